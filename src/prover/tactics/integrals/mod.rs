//! Compares integrals over one range by comparing their integrands, and takes fixed ones by `quadrature`.

mod gauss;
pub mod quadrature;

use crate::certificate::{Direction, Rule, Step};
use crate::checker::goal::Goal;
use crate::checker::meaning::LATER;
use crate::language::{Op, Term};
use crate::prover::engine::attempt::{Attempt, Failure, premises};
use crate::prover::engine::search::Search;

/// Cells for the integrands of improper integrals, which have a singular end.
const CELLS: i64 = 3_000;

/// The pieces of an improper integral have no derivative in a parameter, and are dear to enclose on a cell.
pub fn at_first(search: Search, goal: &Goal) -> Option<Attempt> {
    let is_piece = |part: &&Term| match (part.op(), part.args()) {
        (Op::Integral, [from, to, body]) => {
            *body.op() == Op::Within && body.has_variable() && from.is_zero() && *to == Term::integer(1)
        }
        _ => false,
    };
    let piece = goal.unguarded().into_iter().find(is_piece)?;
    search.plain().trial(CELLS, |trial| pointwise(trial, goal, piece)).ok().map(Ok)
}

pub fn on_tie(search: Search, goal: &Goal) -> Attempt {
    let integral = goal.unguarded().into_iter().find(|part| *part.op() == Op::Integral);
    pointwise(search, goal, integral.ok_or(Failure::GaveUp)?)
}

fn pointwise(search: Search, goal: &Goal, integral: &Term) -> Attempt {
    goal.linear_in(integral).map_err(|_| Failure::GaveUp)?;
    let rule = Rule::Pointwise { integral: integral.to_string() };
    let compared = premises(&rule, goal)?;
    let lemmas = search.lemmas(&goal.context, &compared.conditions).map_err(|_| Failure::GaveUp)?;
    let (left, point) = (&compared.goals[0], goal.context.fresh_variable());
    // The rule leaves normal forms. As they were written, the integrands show the signs of their factors.
    let written = goal.shows.term.rewrite(&|part| {
        let is_alike =
            *part.op() == Op::Integral && part.args()[..2] == integral.args()[..2] && !part.is_under_binder();
        is_alike.then(|| (&part.args()[1] - &part.args()[0]) * without_bounds(part.body_at(&point)))
    });
    let rewriting = Rule::Product { of: vec![written.to_string()] };
    let rewritten = premises(&rewriting, left)?;
    let defined = search.lemmas(&left.context, &rewritten.conditions).map_err(|_| Failure::GaveUp)?;
    let last = &rewritten.goals[0];
    // The integrands may cross though the integrals do not.
    let proof = by_slope(search, last).or_else(|_| search.prove(last)).map_err(|_| Failure::GaveUp)?;
    Ok(Step { by: rule, lemmas, then: vec![Step { by: rewriting, lemmas: defined, then: vec![proof] }] })
}

/// For a claim of monotonicity. Its tie comes first, since the singular end troubles the slope much less.
fn by_slope(search: Search, goal: &Goal) -> Attempt {
    let later = Term::variable(LATER);
    let is_earlier =
        |variable: &&Term| **variable != later && goal.shows.term.at(&later, variable).normal().is_zero();
    let mut variables =
        goal.context.variables().map(|range| &range.of).filter(|_| goal.shows.term.contains(&later));
    let from = variables.find(is_earlier).ok_or(Failure::GaveUp)?.to_string();
    search.by(
        Rule::Monotone {
            variable: LATER.to_owned(),
            from,
            direction: Direction::Up,
            strictly: goal.shows.strict,
        },
        goal,
    )
}

fn without_bounds(body: Term) -> Term {
    if *body.op() == Op::Within { body.args()[0].clone() } else { body }
}
