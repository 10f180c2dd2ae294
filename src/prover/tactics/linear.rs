//! Closes a goal at once, or by taking off multiples of a few facts.

use crate::certificate::{Rule, Step};
use crate::checker::goal::Goal;
use crate::language::normal::Polynomial;
use crate::language::{Op, Term};
use crate::number::{Interval, Rational};
use crate::prover::engine::attempt::{leaf, step};
use crate::prover::engine::closing::{self, is_evident};
use crate::prover::engine::sample::{self, SMALL_TERM};
use crate::prover::engine::search::Search;
use num_traits::Signed;

/// Each further fact multiplies the combinations to try.
const MOST_FACTS: usize = 3;
/// Facts of this size are not put in normal form.
const LARGE_FACT: u64 = 10 * SMALL_TERM;

/// A proof that takes next to no work. With a margin to report, only a tight goal is closed so.
pub fn at_once(search: Search, goal: &Goal) -> Option<Step> {
    if goal.shows.term.size() >= SMALL_TERM {
        return (!search.polishes).then(|| closing::plainly(goal))?;
    }
    combine(goal).filter(|(_, is_tight)| *is_tight || !search.polishes).map(|(proof, _)| proof)
}

pub fn prove(goal: &Goal) -> Option<Step> {
    combine(goal).map(|(proof, _)| proof)
}

/// A proof, and whether it leaves no margin.
fn combine(goal: &Goal) -> Option<(Step, bool)> {
    let normal = goal.shows.term.normal();
    if is_evident(goal) {
        return Some((leaf(Rule::Evident), normal.is_zero() || goal.evident_margin() == Some(0.0)));
    }
    let mut used = Vec::new();
    let is_tight = eliminate(goal, &normal, goal.shows.strict, &mut used)?;
    let subtract = |proof: Step, (fact, times): (usize, Rational)| {
        step(Rule::Subtract { fact: fact as u32, times: Term::number(times).to_string() }, vec![proof])
    };
    Some((used.into_iter().rev().fold(leaf(Rule::Evident), subtract), is_tight))
}

/// Cancels monomials of `rest` against facts until what is left is evident.
fn eliminate(
    goal: &Goal,
    rest: &Polynomial,
    strict: bool,
    used: &mut Vec<(usize, Rational)>,
) -> Option<bool> {
    let context = &goal.context;
    if !used.is_empty() {
        let left = rest.to_term();
        let range = match left.has_root() {
            true => context.range_of(&left),
            false => sample::plain(context, &left, &context.cell),
        };
        if range.is_positive() || (!strict && range.is_nonnegative()) {
            return Some(!range.is_positive());
        }
        if range.is_negative() || used.len() == MOST_FACTS {
            return None;
        }
    }
    let mut options = Vec::new();
    // Later facts are the more specific.
    for (index, fact) in
        context.facts.iter().enumerate().rev().filter(|(index, fact)| {
            fact.term.size() < LARGE_FACT && used.iter().all(|(other, _)| other != index)
        })
    {
        let normal = fact.term.normal();
        let varies = |(atom, _): &(Term, i64)| atom.has_variable() || *atom.op() != Op::Pi;
        let shared = rest.terms().filter(|(monomial, _)| monomial.iter().any(varies)).filter_map(
            |(monomial, mine)| {
                normal.terms().find(|(other, _)| *other == monomial).map(|(_, theirs)| mine / theirs)
            },
        );
        if let Some(times) = shared.filter(Signed::is_positive).last() {
            options.push((rest.clone().minus(&normal.scaled(&times)), index, times, fact.strict));
        }
    }
    options.sort_by_key(|(left, ..)| left.len());
    options.into_iter().take(MOST_FACTS + 1 - used.len()).find_map(|(left, index, times, is_strict)| {
        used.push((index, times));
        let found = eliminate(goal, &left, strict && !is_strict, used);
        if found.is_none() {
            used.pop();
        }
        found
    })
}
