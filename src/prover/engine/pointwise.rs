//! Whether inequalities hold at a point.

use super::accuracy::value;
use super::sample::{Point, generic, plain};
use crate::checker::goal::{Context, Goal};
use crate::enclosure::{Effort, enclose};
use crate::language::{Inequality, Term};
use crate::number::{Big, Interval};

/// Whether an inequality without variables holds; `None` if thrice the precision cannot tell.
pub fn decide(context: &Context, inequality: &Inequality) -> Option<bool> {
    let verdict = |range: Big| (!range.contains_zero()).then(|| range.is_positive());
    let quick = |term: &Term| verdict(value(context, term, &[]));
    quick(&inequality.term).or_else(|| {
        let simplified = inequality.term.simplified();
        match simplified.as_number() {
            Some(exact) => Some(inequality.accepts(exact)),
            None if simplified.has_integral() => None,
            None => {
                verdict(enclose(&simplified, &[], Effort::plain(3 * context.bits, context.deadline)).range)
            }
        }
    })
}

pub fn holds_at(context: &Context, inequality: &Inequality, point: &Point) -> Option<bool> {
    decide(context, &inequality.with(inequality.term.substitute(point)))
}

/// Whether `point` satisfies the facts. Facts about algorithms are given the benefit of the doubt.
pub fn is_feasible(context: &Context, point: &Point) -> bool {
    context.facts.iter().all(|fact| fact.term.has_measure() || holds_at(context, fact, point) == Some(true))
}

/// `point`, without variables that a proof step added, if the goal fails there.
pub fn counterexample(goal: &Goal, point: &Point) -> Option<Point> {
    let own: Point = point
        .iter()
        .filter(|(variable, _)| goal.context.cell.iter().any(|range| range.of == *variable))
        .cloned()
        .collect();
    (holds_at(&goal.context, &goal.shows, &own) == Some(false) && is_feasible(&goal.context, &own))
        .then_some(own)
}

/// Whether the goal has a margin at a typical point that only a higher precision sees.
pub fn is_lost_in_rounding(goal: &Goal) -> bool {
    let (context, term, point) = (&goal.context, &goal.shows.term, generic(&goal.context.cell));
    let finely = || enclose::<Big>(term, &point, Effort::plain(3 * context.bits, context.deadline)).range;
    let rough = (term.has_variable() && !term.has_integral()).then(|| plain(context, term, &point));
    rough.is_some_and(|rough| rough.contains_zero() && rough.is_bounded()) && finely().is_positive()
}
