//! Tactics for polynomials over the atoms, and for many variables.

mod elimination;
mod factoring;
mod factors;
mod gram;
mod harmonics;
mod hypotheses;
mod parts;
mod ring;
mod roots;
mod semidefinite;
mod separation;
mod shapes;
mod span;
mod sparse;
mod squares;
mod steps;
mod tangents;

use crate::checker::goal::Goal;
use crate::language::{Function, Op, Term};
use crate::prover::engine::attempt::{Attempt, Failure, settled};
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::sample::{self, SMALL_TERM};
use crate::prover::engine::search::{SHORT_TRIAL, Search};
use crate::prover::survey::cell::{Cell, Survey};
use crate::prover::survey::lagrange;
use crate::prover::survey::ties::{Ties, innermost_test};
use factoring::Aim;
use separation::Separation;

/// Cells for algebra on a goal that subdivision cannot prove, and on one that it probably can, but slowly.
const THOROUGH: i64 = 12_000;
const HOPEFUL: i64 = 1_000;
/// Larger terms are not put in normal form.
const LARGE_TERM: u64 = 5 * SMALL_TERM;
/// Ties are looked for as they are after this many rounds of subdivision.
const ROUNDS_OF_PROBES: u32 = 2;

/// Tried on each goal before it is subdivided. `None` declines; a failure is final.
pub fn at_first(search: Search, goal: &Goal) -> Option<Attempt> {
    let term = Some(&goal.shows.term).filter(|term| term.size() <= LARGE_TERM && term.has_variable())?;
    let used = sample::variables_of(goal, term);
    let is_unbounded = used.iter().any(|position| goal.context.cell[*position].bounds().is_none());
    let trial = |cells: i64, tactic: &dyn Fn(Search, &Goal) -> Attempt| {
        settled(goal, search.plain().trial(cells, |trial| tactic(trial, goal)))
    };
    // Subdivision goes first where it may do, since it also finds a margin.
    let subdivided = || settled(goal, search.trial(SHORT_TRIAL, |trial| trial.prove(goal)));
    let is_coupled = used.len() > 1;
    let found = match (is_algebraic(term), is_unbounded) {
        (true, true) => trial(THOROUGH, &by_algebra),
        _ if search.is_trial() => return None,
        (false, true) => trial(HOPEFUL, &on_tie),
        (false, false) => Separation::of(search, goal).and_then(|sum| subdivided().or_else(|| sum.prove())),
        (true, false) if is_coupled && !Ties::near(goal, ROUNDS_OF_PROBES).points.is_empty() => {
            trial(THOROUGH, &by_algebra)
        }
        (true, false) => subdivided()
            .or_else(|| Separation::of(search, goal)?.prove())
            // No probe hits a tie on an equation.
            .or_else(|| trial(if lagrange::is_bound(goal) { THOROUGH } else { HOPEFUL }, &by_algebra)),
    };
    found.or_else(|| (is_coupled && !search.is_trial()).then(|| trial(THOROUGH, &tangents::prove))?)
}

/// Tried, as a trial, where subdivision meets a tie.
pub fn on_tie(search: Search, goal: &Goal) -> Attempt {
    let term = &goal.shows.term;
    match () {
        () if term.size() > LARGE_TERM || !term.has_variable() => Err(Failure::GaveUp),
        () if is_algebraic(term) => by_algebra(search, goal),
        () => factoring::prove(search, goal, Aim::Factors, &piece)
            .unwrap_or_else(|| squares::prove(search, goal)),
    }
}

/// Tried on each open cell before it is cut. What it leaves has fewer variables, and goes to the search.
pub fn narrow(Survey { cell, .. }: &Survey) -> Option<Attempt> {
    let Cell { search, goal, .. } =
        *Some(cell).filter(|cell| cell.descent.depth == 0 && cell.descent.is_crowded)?;
    elimination::prove(search, goal, &|search, goal| search.prove(goal))
}

/// Whether it is made of variables and constants by arithmetic, roots and choices.
fn is_algebraic(term: &Term) -> bool {
    let is_allowed = |part: &&Term| match part.op() {
        Op::Variable(_) | Op::Sum | Op::Product | Op::Power(_) => true,
        Op::Min | Op::Max | Op::If | Op::Function(Function::Abs) => true,
        op => !part.has_variable() && !op.is_binder() && !matches!(op, Op::Measure(..)),
    };
    term.size() <= LARGE_TERM && term.subterms().iter().all(is_allowed)
}

/// Brings the goal down to polynomials without factors, and those to sums of squares.
fn by_algebra(search: Search, goal: &Goal) -> Attempt {
    if let Ok(proof) = by_signs(goal) {
        return Ok(proof);
    }
    if let Some(test) = innermost_test(goal) {
        return search.by_cases(goal, &test, piece);
    }
    let reduced = factoring::prove(search, goal, Aim::Polynomial, &piece)
        .or_else(|| roots::prove(search, goal, &piece));
    reduced.unwrap_or_else(|| {
        let eliminated = || elimination::prove(search, goal, &piece).unwrap_or(Err(Failure::GaveUp));
        match lagrange::is_bound(goal) {
            true => search.trial(i64::MAX, |trial| squares::prove(trial, goal)).or_else(|_| eliminated()),
            false => squares::prove(search, goal),
        }
    })
}

/// Proves what a step of algebra leaves: by more algebra, or else by the search.
fn piece(search: Search, goal: &Goal) -> Attempt {
    match is_algebraic(&goal.shows.term) {
        true => (by_signs(goal))
            .or_else(|_| search.trial(i64::MAX, |trial| by_algebra(trial, goal)))
            .or_else(|_| search.trial(HOPEFUL, |trial| trial.prove(goal))),
        false => by_signs(goal).or_else(|_| search.prove(goal)),
    }
}
