//! Finds the exact points at which a bound may be attained, so that no enclosure can show it.

use super::anchors;
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::branch_test;
use crate::enclosure::{Effort, Range};
use crate::language::{Inequality, Term};
use crate::number::Interval;
use crate::prover::engine::sample::{self, Point, variables_of};
use crate::prover::engine::{accuracy, pointwise};

/// A range narrower than this is the enclosure of one exact value, which only its boundaries give.
const POINT_WIDTH: f64 = 1e-9;
/// With several variables, special values are tried after this many rounds, or at once on a term this small.
const ROUNDS_BEFORE_SPECIAL_VALUES: u32 = 2;
const TINY_TERM: u64 = 30;
/// Ties tested for being counterexamples, which takes a normal form each.
const TESTED_POINTS: usize = 4;
/// Points tried for one cell.
const MOST_POINTS: usize = 200;

/// Exact points of a cell at which the goal's term is within rounding of zero, or below it.
pub struct Ties {
    pub points: Vec<Point>,
    /// Variables with a value inside their range that a tie needs.
    pub interior: Vec<(Term, Term)>,
}

/// A value for each variable so far: as chosen, in terms of earlier variables; exact; and enclosed.
#[derive(Clone)]
struct Probe {
    choices: Point,
    point: Point,
    cell: Vec<Range>,
}

impl Probe {
    fn with(&self, context: &Context, position: usize, value: &Term) -> Option<Self> {
        let range = &context.cell[position];
        let exact = Some(value.substitute(&self.point)).filter(|exact| !exact.has_variable())?;
        let found = sample::plain(context, value, &self.cell).intersect(&range.enclosure(context.bits))?;
        let mut probe = self.clone();
        (probe.cell[position].lower, probe.cell[position].upper) =
            (found.lower_rational(), found.upper_rational());
        probe.choices.push((range.of.clone(), value.clone()));
        probe.point.push((range.of.clone(), exact));
        Some(probe)
    }

    fn differs_only_in(&self, other: &Self, variable: &Term) -> bool {
        self.choices.iter().zip(&other.choices).all(|(mine, theirs)| mine == theirs || mine.0 == *variable)
    }
}

impl Ties {
    /// Tries each variable at its centre, at its boundaries and at special values.
    pub fn near(goal: &Goal, rounds: u32) -> Self {
        let (context, term) = (&goal.context, &goal.shows.term);
        let used = variables_of(goal, term);
        let is_heavy = term.has_integral();
        let mut probes = vec![Probe { choices: Vec::new(), point: Vec::new(), cell: context.cell.clone() }];
        let mut interior = Vec::new();
        for (position, range) in context.cell.iter().enumerate().filter(|(_, range)| range.is_variable()) {
            let mut values: Vec<Term> =
                anchors::boundaries(context, range).into_iter().map(|boundary| boundary.value).collect();
            let binds = |fact: &Inequality| {
                let involved = variables_of(goal, &fact.term);
                involved.len() > 1
                    && involved.contains(&position)
                    && !sample::plain(context, &fact.term, &context.cell).is_positive()
            };
            // A variable that matters neither to the goal nor to another variable needs one value only.
            if !used.contains(&position) && range.width() > POINT_WIDTH && !context.facts.iter().any(binds) {
                values.clear();
            }
            values.extend(range.centre().lower.map(Term::number));
            if used.contains(&position)
                && !is_heavy
                && (rounds >= ROUNDS_BEFORE_SPECIAL_VALUES || used.len() == 1 || term.size() < TINY_TERM)
            {
                let special = anchors::interior(goal, range);
                interior.extend(special.iter().map(|value| (range.of.clone(), value.clone())));
                values.extend(special);
            }
            let extended = probes
                .iter()
                .flat_map(|probe| values.iter().filter_map(|value| probe.with(context, position, value)));
            probes = extended.take(MOST_POINTS).collect();
        }
        let is_outside = |probe: &Probe, fact: &Inequality| {
            !fact.term.has_integral() && sample::plain(context, &fact.term, &probe.cell).is_negative()
        };
        probes.retain(|probe| !context.facts.iter().any(|fact| is_outside(probe, fact)));
        let is_clear = |probe: &Probe| {
            let value = accuracy::value(context, term, &probe.cell);
            // At a pole, only the side within the cell matters.
            let nearby = || sample::plain(context, term, &sample::around(&context.cell, &probe.cell));
            value.is_positive() || (!value.is_bounded() && !is_heavy && nearby().is_positive())
        };
        let (clear, low): (Vec<_>, Vec<_>) = probes.into_iter().partition(is_clear);
        // Along a line of ties, no one value is special.
        interior.retain(|choice| {
            let mut using = low.iter().filter(|tie| tie.choices.contains(choice));
            using.any(|tie| clear.iter().any(|other| tie.differs_only_in(other, &choice.0)))
        });
        interior.retain(|(variable, value)| {
            let along = || sample::plain(context, &term.at(variable, value), &sample::generic(&context.cell));
            !value.has_variable() || !along().is_positive()
        });
        interior.sort_by_key(|(_, value)| !value.has_variable());
        Self { points: low.into_iter().map(|probe| probe.point).collect(), interior }
    }

    /// One of the points, if the goal is false there.
    pub fn counterexample(&self, goal: &Goal) -> Option<Point> {
        self.points.iter().take(TESTED_POINTS).find_map(|point| pointwise::counterexample(goal, point))
    }

    /// Whether the goal's term is zero at one of the points, as far as any precision tells.
    pub fn has_exact(&self, goal: &Goal) -> bool {
        let effort = Effort::plain(sample::LAST_BITS, goal.context.deadline);
        let is_zero = |point: &Point| {
            sample::enclosure(&goal.shows.term.substitute(point), &[], effort).range.contains_zero()
        };
        !goal.shows.term.has_integral() && self.points.iter().any(is_zero)
    }
}

/// The innermost test of an `abs`, `min`, `max` or choice.
pub fn innermost_test(goal: &Goal) -> Option<Term> {
    goal.unguarded().into_iter().filter_map(branch_test).min_by_key(Term::size)
}
