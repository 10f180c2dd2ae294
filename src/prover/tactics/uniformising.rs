//! Near 0, δ grows like a cube root, and a Taylor model of it needs a cell for every halving of its argument. With
//! `θ - sin θ` for the argument it is `2 sin θ`, and a few cells do.

use crate::certificate::{Rule, Step};
use crate::checker::goal::Goal;
use crate::language::{Function, Op, Term};
use crate::number::Interval;
use crate::prover::engine::chain::Chain;
use crate::prover::engine::change::Change;
use crate::prover::engine::search::Search;
use crate::prover::engine::{accuracy, sample};
use num_traits::Zero;

/// An argument is near 0 if it varies by this factor on the cell.
const SPREAD: f64 = 8.0;

/// `None` unless the goal has an integral, which makes cells dear, and the new variable leads to a proof.
pub fn at_first(search: Search, goal: &Goal) -> Option<Step> {
    if !goal.shows.term.has_integral() {
        return None;
    }
    let (delta, change) =
        goal.unguarded().into_iter().find_map(|part| Some((part, change_for(goal, part)?)))?;
    // An identity is left in the terms in which it was written.
    if !accuracy::value(&goal.context, &goal.shows.term, &sample::centre(&goal.context.cell)).is_positive() {
        return None;
    }
    let mut chain = Chain::new(goal);
    change.apply(&mut chain).ok()?;
    chain.apply(Rule::Normalise { term: delta.at(&change.variable, &change.by).to_string() }).ok()?;
    chain.finish(search).ok()
}

/// For δ of `c·x + d`, with constants `c` and `d`.
fn change_for(goal: &Goal, delta: &Term) -> Option<Change> {
    let argument = delta.args().first().filter(|_| *delta.op() == Op::Function(Function::Delta))?;
    let range = sample::plain(&goal.context, argument, &goal.context.cell);
    let (normal, is_near_zero) = (argument.normal(), SPREAD * range.lower_f64() < range.upper_f64());
    goal.context.variables().filter(|_| is_near_zero).find_map(|range| {
        let (theta, (factor, rest)) = (&range.of, normal.split_off(&range.of));
        let rest = Some(rest.to_term()).filter(|rest| !factor.is_zero() && !rest.has_variable())?;
        Some(Change {
            variable: theta.clone(),
            by: (theta - theta.apply(Function::Sin) - rest).scaled(factor.recip()),
            inverse: argument + delta.half(),
        })
    })
}
