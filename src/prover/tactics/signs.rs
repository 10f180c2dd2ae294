//! Closes a goal by the rule of signs, or reduces it to what decides its sign.

use crate::certificate::{Identity, Rule, Step};
use crate::checker::goal::Goal;
use crate::checker::rules::Judge;
use crate::language::{Function, Inequality, Op, Term};
use crate::number::Interval;
use crate::prover::engine::attempt::{Attempt, Failure};
use crate::prover::engine::chain::Chain;
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::sample::{self, SMALL_TERM};
use crate::prover::engine::search::{LONG_TRIAL, ONE_GOAL, Search};

/// The rule encloses every part of a term, which takes time quadratic in its size.
const LARGEST_TERM: u64 = 1_000;
/// From this size on it is first tried on doubles.
const WORTH_A_GLANCE: u64 = 30;
const TINY_TERM: u64 = 12;

pub fn at_once(goal: &Goal) -> Option<Step> {
    let term = &goal.shows.term;
    let is_fit = term.size() < LARGEST_TERM && !term.has_integral() && !term.has_root();
    let on_doubles =
        || Judge::with_enclosures(&goal.context, |context, term| sample::plain(context, term, &context.cell));
    let is_likely = || term.size() < WORTH_A_GLANCE || on_doubles().shows(&goal.shows);
    (is_fit && is_likely()).then(|| by_signs(goal).ok())?
}

/// For a side condition as small as `x - 0.1 >= 0`, which only rounding keeps from being evident.
pub fn if_tiny(search: Search, goal: &Goal) -> Option<Step> {
    (!search.polishes && goal.shows.term.size() <= TINY_TERM).then(|| at_once(goal))?
}

/// First notes the signs that several facts together give to the goal's linear parts.
pub fn with_linear_facts(search: Search, goal: &Goal) -> Attempt {
    let (context, mut chain) = (&goal.context, Chain::new(goal));
    let is_linear = |part: &Term| {
        let normal = (part.size() <= TINY_TERM && part.has_variable() && !part.is_under_binder())
            .then(|| part.normal());
        normal.is_some_and(|normal| {
            normal.terms().all(|(monomial, _)| matches!(monomial.as_slice(), [] | [(_, 1)]))
                && normal.linear_terms().all(|(atom, _)| matches!(atom.op(), Op::Variable(_) | Op::Pi))
        })
    };
    let term = Some(&goal.shows.term).filter(|term| term.size() < SMALL_TERM).ok_or(Failure::GaveUp)?;
    let parts =
        term.reachable(|part| if is_linear(part) || *part.op() == Op::If { &[] } else { part.args() });
    let mut judge = Judge::new(context);
    for part in parts.into_iter().filter(|part| is_linear(part) && *part != term) {
        let signs = judge.signs(part);
        if signs.zero && signs.positive != signs.negative {
            let positive =
                context.goal(Inequality::strict(if signs.positive { part.clone() } else { -part }));
            if search.trial(ONE_GOAL, |trial| trial.prove(&positive)).is_ok() {
                chain.have_positive(&positive.shows.term)?;
            }
        }
    }
    let last = (chain.len() > 0).then(|| at_once(&chain.goal)).flatten().ok_or(Failure::GaveUp)?;
    chain.close(search, last)
}

/// Rounding soon loses `2 - erfc(u)`, which is `erfc(-u)`.
pub fn by_reflection(search: Search, goal: &Goal) -> Option<Step> {
    let erfc = goal.unguarded().into_iter().find(|part| *part.op() == Op::Function(Function::Erfc))?;
    let mut chain = Chain::new(goal);
    chain.apply(Rule::Identity { term: erfc.to_string(), name: Identity::Reflection }).ok()?;
    let last = at_once(&chain.goal)?;
    search.trial(LONG_TRIAL, |trial| chain.close(trial, last)).ok()
}

/// That a product or a power is not 0, as a division needs: each factor by itself.
pub fn not_zero(search: Search, goal: &Goal) -> Option<Step> {
    fn factors(term: &Term) -> Vec<Term> {
        match term.op() {
            Op::Product => term.args().iter().flat_map(factors).collect(),
            _ => vec![term.clone()],
        }
    }
    let term = &goal.shows.term;
    let inner =
        term.args().first().filter(|_| goal.shows.strict && *term.op() == Op::Function(Function::Abs))?;
    let signed = |factor: Term| {
        let value = sample::plain(&goal.context, &factor, &sample::centre(&goal.context.cell));
        (!value.contains_zero()).then(|| if value.is_positive() { factor } else { -factor })
    };
    let base = |factor: Term| match factor.op() {
        Op::Power(exponent) if exponent.is_integer() => factor.args()[0].clone(),
        _ => factor,
    };
    let mut chain = Chain::new(goal);
    for factor in factors(inner).into_iter().map(base).filter(Term::has_variable) {
        let positive = goal.context.goal(Inequality::strict(signed(factor)?));
        if at_once(&positive).is_none() {
            chain.have_positive(&positive.shows.term).ok()?;
        }
    }
    let last = at_once(&chain.goal)?;
    search.trial(LONG_TRIAL, |trial| chain.close(trial, last)).ok()
}
