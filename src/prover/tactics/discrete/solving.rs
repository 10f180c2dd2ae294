//! Solves an equation for a variable, and so turns a fact such as `ln(x) > 0` into the bound `x > 1`.

use super::steps::{against, by_contradiction, forgetting, hand_over};
use crate::checker::goal::Goal;
use crate::language::derivative::{self, Kinks};
use crate::language::normal::Polynomial;
use crate::language::{Function, Inequality, Op, Term};
use crate::number::{Interval, ratio};
use crate::prover::engine::attempt::{Attempt, Failure};
use crate::prover::engine::sample::{self, variables_of};
use crate::prover::engine::search::{SHORT_TRIAL, Search};
use std::collections::BTreeMap;

/// Larger facts are not solved.
const LARGEST_FACT: u64 = 40;

/// Gives a fact in one variable, whose boundary crosses the cell, as a bound on that variable.
pub fn for_a_bound(search: Search, goal: &Goal) -> Option<Attempt> {
    let mut facts = goal.context.facts.iter().enumerate().rev();
    let (fact, bound) = facts.find_map(|(index, fact)| Some((index, as_bound(goal, fact)?)))?;
    let absurd = |beyond: &Goal| {
        against(beyond, fact, |negation| search.trial(SHORT_TRIAL, |trial| trial.prove(negation)))
    };
    let rest = |bounded: &Goal| with_bounds(search, &forgetting(bounded, |other, _| other == fact));
    Some(by_contradiction(search, goal, &bound, absurd, rest))
}

/// Does so for each such fact that it can, and leaves the rest to the search.
pub fn with_bounds(search: Search, goal: &Goal) -> Attempt {
    match for_a_bound(search, goal) {
        None | Some(Err(Failure::GaveUp)) => hand_over(search, goal),
        Some(decided) => decided,
    }
}

fn as_bound(goal: &Goal, fact: &Inequality) -> Option<Inequality> {
    let (context, term) = (&goal.context, Some(&fact.term).filter(|term| term.size() <= LARGEST_FACT)?);
    let [position] = variables_of(goal, term)[..] else { return None };
    let range = &context.cell[position];
    if !term.normal().split_off(&range.of).1.to_term().contains(&range.of) || term.has_measure() {
        return None;
    }
    let is_inside = |zero: &Term| {
        let value = sample::plain(context, zero, &[]);
        value.is_bounded() && value.intersect(&range.enclosure(context.bits)).is_some()
    };
    let [zero] = &zeros(term, &range.of).into_iter().filter(is_inside).collect::<Vec<_>>()[..] else {
        return None;
    };
    let slope = derivative::of(term, &range.of, Kinks::Allowed).ok()?.term;
    let slope = sample::plain(context, &slope.at(&range.of, zero), &[]);
    let above = (&range.of - zero).simplified();
    (!slope.contains_zero()).then(|| fact.with(if slope.is_positive() { above } else { -above }))
}

/// Some values of `x` at which `term` may vanish, if it has `x` in only two kinds of summand.
pub fn zeros(term: &Term, x: &Term) -> Vec<Term> {
    let mut kinds = BTreeMap::<Term, Term>::new();
    for (monomial, coefficient) in term.normal().terms() {
        let (varying, fixed) = monomial.iter().cloned().partition(|(atom, _)| atom.contains(x));
        let kind = kinds
            .entry(Polynomial::single(varying, ratio(1, 1)).to_term())
            .or_insert_with(|| Term::integer(0));
        *kind = &*kind + Polynomial::single(fixed, coefficient.clone()).to_term();
    }
    let constant = (kinds.len() == 1).then(|| (Term::integer(1), Term::integer(0)));
    let kinds: Vec<_> = constant.into_iter().chain(kinds).collect();
    let [(first, a), (second, b)] = kinds.as_slice() else { return Vec::new() };
    let (quotient, value) = ((second * first.recip()).normal(), -(a * b.recip()));
    let Some(([(atom, power)], factor)) =
        quotient.as_single().map(|(monomial, factor)| (monomial.as_slice(), factor))
    else {
        return Vec::new();
    };
    let root =
        value.scaled(factor.recip()).pow(ratio(power.signum(), 1)).simplified().pow(ratio(1, power.abs()));
    let values = if power % 2 == 0 { vec![-&root, root] } else { vec![root] };
    let solved = |value: Term| {
        let argument = match atom.op() {
            Op::Variable(_) => return vec![value],
            Op::Power(exponent) => value.pow(exponent.recip()),
            Op::Function(Function::Exp) => value.apply(Function::Ln),
            Op::Function(Function::Ln) => value.apply(Function::Exp),
            Op::Function(Function::Sin) => value.apply(Function::Asin),
            Op::Function(Function::Cos) => value.apply(Function::Acos),
            _ => return Vec::new(),
        };
        zeros(&(&atom.args()[0] - argument), x)
    };
    values.into_iter().flat_map(solved).collect()
}
