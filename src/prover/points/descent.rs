//! Walks downhill from the lowest samples of a term, to find where it is negative by a hair.

use super::chart::{Chart, spread_fraction, stretched};
use super::equations::Solution;
use crate::enclosure::Range;
use crate::language::scope::Relation;
use crate::language::syntax::Comparison;
use crate::language::{Inequality, Term};
use crate::number::{Interval, Rational};
use crate::prover::engine::sample::{self, Point};
use num_traits::ToPrimitive;

/// Samples for each start.
const SAMPLES_A_START: usize = 16;
/// The first and last steps, as fractions of a range.
const FIRST_STEP: f64 = 0.125;
const LAST_STEP: f64 = 1e-9;
/// Rounds of trying a step in every variable, from each start.
const ROUNDS: usize = 60;
/// A walk ends once its value is this many times what its last few rounds gained.
const HOPELESS: f64 = 1e3;
const RECENT_ROUNDS: usize = 6;
/// The digits to which a point that was found is offered, shortest first.
const DIGITS: [i32; 4] = [3, 6, 10, 17];

/// Points at which `term` seems negative, from walks that begin at this many `starts`.
pub fn descend<'a>(chart: &'a Chart, term: &'a Term, starts: usize) -> impl Iterator<Item = Point> + 'a {
    let solutions =
        chart.solutions.iter().filter(|solution| !solution.iter().any(|(_, value)| value.has_root()));
    solutions.flat_map(move |solution| {
        let slope = Slope::new(chart, solution, term);
        let lowest = slope.lowest_samples(starts);
        let found = lowest.into_iter().find_map(|start| slope.walk(start));
        found.into_iter().flat_map(move |fractions| {
            DIGITS.into_iter().filter_map(move |digits| chart.at_fractions(solution, &fractions, digits))
        })
    })
}

/// An upper bound on the term, and the fractions of the ranges at which it holds.
type Height = (f64, Vec<f64>);

struct Slope<'a> {
    chart: &'a Chart<'a>,
    solution: &'a Solution,
    term: Term,
    /// What the place of a free variable in its range does not ensure.
    facts: Vec<Inequality>,
}

impl<'a> Slope<'a> {
    fn new(chart: &'a Chart, solution: &'a Solution, term: &Term) -> Self {
        let ranges =
            chart.claim.variables.iter().filter(|range| !solution.is_empty() || range.open != [false; 2]);
        let conditions =
            chart.claim.conditions.iter().filter(|condition| condition.comparison != Comparison::Equal);
        let facts = ranges.flat_map(|range| range.facts()).chain(conditions.flat_map(Relation::inequalities));
        let facts = facts.map(|fact| fact.with(fact.term.substitute(solution))).collect();
        Self { chart, solution, term: term.substitute(solution), facts }
    }

    /// Infinite outside the domain.
    fn height(&self, fractions: Vec<f64>) -> Height {
        let context = self.chart.context;
        let value = || {
            let mut cell: Vec<Range> = Vec::new();
            for (range, fraction) in self.chart.claim.variables.iter().zip(&fractions) {
                let [from, to] =
                    [&range.from, &range.to].map(|end| match (end.infinite_sign(), end.as_number()) {
                        (Some(sign), _) => sign as f64 * f64::INFINITY,
                        (_, Some(number)) => number.to_f64().unwrap_or(f64::NAN),
                        _ => sample::middle(&sample::plain(context, end, &cell)),
                    });
                let value = if (to - from).is_finite() {
                    from + (to - from) * fraction
                } else {
                    stretched(from, to, *fraction)
                };
                let value = Some(Rational::from_float(if range.is_integer { value.round() } else { value })?);
                cell.push(Range { of: range.variable.clone(), lower: value.clone(), upper: value });
            }
            let holds = |fact: &Inequality| {
                let range = sample::plain(context, &fact.term, &cell);
                if fact.strict { range.is_positive() } else { !range.is_negative() }
            };
            self.facts.iter().all(holds).then(|| sample::plain(context, &self.term, &cell).upper_f64())
        };
        (value().unwrap_or(f64::INFINITY), fractions)
    }

    fn lowest_samples(&self, count: usize) -> Vec<Height> {
        let axes = self.chart.claim.variables.len();
        let fractions =
            |index| (0..axes).filter_map(|axis| spread_fraction(axes, index, axis).to_f64()).collect();
        let samples = (0..(count * SAMPLES_A_START) as i64).map(|index| self.height(fractions(index)));
        let mut samples: Vec<_> = samples.filter(|(value, _)| value.is_finite()).collect();
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        samples.truncate(count);
        samples
    }

    /// A search along the axes, each with a step that grows while it helps and shrinks when it does not.
    fn walk(&self, mut best: Height) -> Option<Vec<f64>> {
        let ranges = &self.chart.claim.variables;
        let is_free =
            |axis: &usize| self.solution.iter().all(|(solved, _)| *solved != ranges[*axis].variable);
        let mut steps: Vec<_> = (0..ranges.len()).filter(is_free).map(|axis| (axis, FIRST_STEP)).collect();
        let mut history = Vec::new();
        while best.0 >= 0.0
            && history.len() < ROUNDS
            && !steps.is_empty()
            && !self.chart.context.deadline.has_passed()
        {
            history.push(best.0);
            for (axis, step) in &mut steps {
                let moved = |step: f64| {
                    let mut fractions = best.1.clone();
                    fractions[*axis] = (fractions[*axis] + step).clamp(0.0, 1.0);
                    (fractions != best.1)
                        .then(|| (self.height(fractions), step))
                        .filter(|(next, _)| next.0 < best.0)
                };
                match moved(*step).or_else(|| moved(-*step)) {
                    Some((next, taken)) => (best, *step) = (next, (2.0 * taken).clamp(-0.5, 0.5)),
                    None => *step /= 3.0,
                }
            }
            steps.retain(|(_, step)| step.abs() > LAST_STEP);
            if history
                .iter()
                .nth_back(RECENT_ROUNDS)
                .is_some_and(|before| best.0 > HOPELESS * (before - best.0))
            {
                break;
            }
        }
        (best.0 < 0.0).then_some(best.1)
    }
}
