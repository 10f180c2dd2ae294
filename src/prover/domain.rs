//! Points of a claim's domain: samples of it, and one that is proved to be in it.

use super::engine::attempt::Failure;
use super::engine::pointwise;
use super::engine::sample::{self, Point};
use super::engine::search::{SHORT_TRIAL, Search};
use super::outcome::{Setback, Undecided, Undefined, at};
use super::points::Chart;
use super::strategy::STRATEGY;
use super::survey::estimate;
use crate::certificate::{Assignment, DomainPoint};
use crate::checker::goal::Context;
use crate::checker::meaning::{Claim, Variable};
use crate::language::syntax::Comparison;
use crate::language::{Function, Inequality, Term};
use crate::number::{Interval, Rational};

/// Samples tried before the search proper looks for a point; it finds narrow domains sooner.
const SAMPLES: usize = 64;
/// If this many points look right and none can be proved so, further ones will fail alike.
pub const POINTS_TRIED: usize = 3;
/// How near their ends the ranges are tried, as powers of ten.
const NEARNESS: [i32; 4] = [2, 6, 20, 100];

/// Whether `point`, which need not be inside a closed real range, satisfies all else.
pub fn meets_constraints(context: &Context, claim: &Claim, point: &Point) -> bool {
    let has_equation = claim.conditions.iter().any(|condition| condition.comparison == Comparison::Equal);
    let has_root = has_equation && point.iter().any(|(_, value)| value.has_root());
    let ranges = claim.variables.iter().filter(|range| !range.is_plain()).flat_map(Variable::facts);
    ranges.chain(claim.conditions.iter().flat_map(|condition| condition.inequalities())).all(|fact| {
        match fact.term.has_measure() {
            true => estimate::signed(STRATEGY, context, &fact.term.substitute(point)).is_positive(),
            // No enclosure shows that a root satisfies its equation.
            false => pointwise::holds_at(context, &fact, point).unwrap_or(has_root && !fact.strict),
        }
    })
}

/// Whether `point` is plainly outside a range.
pub fn is_out_of_range(context: &Context, claim: &Claim, point: &Point) -> bool {
    let mut facts = claim.variables.iter().flat_map(Variable::facts);
    facts.any(|fact| sample::plain(context, &fact.term.substitute(point), &[]).is_negative())
}

/// Whether a range with constant ends, which are in order, is shown to have no point.
fn is_empty(outside: &Context, range: &Variable) -> bool {
    if range.finite_ends().filter(|end| !end.has_variable() && !end.has_measure()).count() < 2 {
        return false;
    }
    let floor = |term: &Term| term.apply(Function::Floor);
    let fails = match (range.is_integer, range.open) {
        (true, [is_above, is_below]) => {
            let first = if is_above { floor(&range.from) + Term::integer(1) } else { -floor(&-&range.from) };
            Inequality { term: first - &range.to, strict: !is_below }
        }
        (false, open) => Inequality { term: &range.from - &range.to, strict: open == [false; 2] },
    };
    pointwise::decide(outside, &fails) == Some(true)
}

/// `1e50` for an integer that ends in many zeros.
pub fn scientific(value: &Rational) -> Option<String> {
    const MANY_ZEROS: usize = 10;
    let digits = value.is_integer().then(|| value.to_string())?;
    let leading = digits.trim_end_matches('0');
    let zeros = digits.len() - leading.len();
    (zeros >= MANY_ZEROS).then(|| format!("{leading}e{zeros}"))
}

/// The values that `point` gives the claim's variables, as a checker will read them and as text.
pub fn written(outside: &Context, claim: &Claim, point: &Point) -> Option<(Point, Vec<Assignment>)> {
    let entry = |variable: &Term| {
        let value = point.iter().find(|(other, _)| other == variable)?.1.clone();
        let value = value.as_number().and_then(scientific).unwrap_or_else(|| value.to_string());
        Some((
            (variable.clone(), outside.read(&value).ok()?),
            Assignment { variable: variable.to_string(), value },
        ))
    };
    claim.variables.iter().map(|range| entry(&range.variable)).collect()
}

/// A point of the domain, with its proof. A claim about no point at all is true, but almost surely a mistake.
pub fn inhabitant(outside: &Context, context: &Context, claim: &Claim) -> Result<DomainPoint, Setback> {
    let (task, emptiness, fix) = match claim.conditions.is_empty() {
        true => ("no point of the ranges was found: ", "the ranges have no point", "widen them"),
        false => (
            "no point that satisfies `where` was found: ",
            "no point of the ranges satisfies `where`",
            "correct the condition or widen the ranges",
        ),
    };
    let says_nothing = |cause: &str, fix| {
        Setback::Undefined(Undefined { cause: format!("{cause}, so the claim says nothing"), fix })
    };
    if let Some(range) = claim.variables.iter().find(|range| !range.is_plain() && is_empty(outside, range)) {
        let cause = format!(
            "the range of `{}` {}",
            range.name(),
            if range.is_integer { "holds no integer" } else { "is empty" }
        );
        return Err(says_nothing(&cause, "widen it, or include an end with `[` or `]`"));
    }
    let proved = |point: &Point| {
        let (point, values) = written(outside, claim, point)?;
        let lemmas = STRATEGY.search().lemmas(outside, &claim.membership(&point).ok()?.conditions).ok()?;
        Some(DomainPoint { values, lemmas })
    };
    let (chart, axes): (_, Vec<_>) = (Chart::new(context, claim), (0..claim.variables.len()).collect());
    let is_cheap = !context.facts.iter().any(|fact| fact.term.has_measure());
    let extremes =
        NEARNESS.into_iter().filter(|_| is_cheap).flat_map(|power| chart.towards_ends(&axes, power));
    let samples = chart.spread(SAMPLES).chain(chart.counted(SAMPLES)).chain(extremes);
    let is_inside =
        |point: &Point| meets_constraints(context, claim, point) && !is_out_of_range(context, claim, point);
    let mut inside =
        samples.take_while(|_| !context.deadline.has_passed()).filter(is_inside).take(POINTS_TRIED);
    if let Some(point) = inside.find_map(|point| proved(&point)) {
        return Ok(point);
    }
    let absurd = context.goal(Inequality::weak(Term::integer(-1)));
    let newest_fails = |trial: Search| trial.by_newest_fact_failing(&absurd);
    match STRATEGY.search().trial(SHORT_TRIAL, newest_fails).or_else(|_| STRATEGY.search().prove(&absurd)) {
        Ok(_) => Err(says_nothing(emptiness, fix)),
        Err(Failure::FalseAt(point)) => proved(&point).ok_or_else(|| {
            let reason = format!("{task}it seems to hold{}, but that could not be proved", at(&point));
            Setback::Undecided(Undecided::because(reason, "loosen the condition"), true)
        }),
        Err(failure) => Err(Setback::of(failure, task)),
    }
}
