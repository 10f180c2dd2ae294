//! Evaluates integrals of simple integrands by guessing antiderivatives. The checker differentiates each guess.

mod ends;
mod fractions;
mod guess;

use crate::certificate::{Rule, Step};
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::branch_test;
use crate::language::{Function, Op, Term};
use crate::number::{Big, Interval, ratio};
use crate::prover::engine::attempt::{Attempt, Failure, premises};
use crate::prover::engine::sample;
use crate::prover::engine::search::Search;

/// A larger integrand is not tried.
const LARGEST_INTEGRAND: u64 = 200;

/// Cells for the conditions of the steps that show an equation.
const CELLS: i64 = 4_000;

/// An improper integral is dear to enclose, so a goal that its exact value makes 0 is not looked at first.
pub fn at_first(search: Search, goal: &Goal) -> Option<Attempt> {
    let is_piece = |part: &&Term| match (part.op(), part.args()) {
        (Op::Integral, [from, to, body]) => {
            *body.op() == Op::Within && from.is_zero() && *to == Term::integer(1)
        }
        _ => false,
    };
    goal.unguarded().into_iter().find(is_piece).filter(|_| !goal.shows.strict)?;
    let next = |goal: &Goal<'_>| Some(premises(&next_rule(goal)?, goal).ok()?.goals.remove(0).shows.term);
    let last = std::iter::successors(next(goal), |term| next(&goal.with(term.clone()))).last()?;
    let is_tie = !last.has_integral()
        && sample::plain(&goal.context, &last, &sample::centre(&goal.context.cell)).contains_zero();
    is_tie.then(|| search.plain().trial(CELLS, |trial| prove(trial, goal)).ok().map(Ok))?
}

pub fn prove(search: Search, goal: &Goal) -> Attempt {
    by_each(search, goal, next_rule(goal).ok_or(Failure::GaveUp)?)
}

/// Takes one integral after another, with no search between them.
fn by_each(search: Search, goal: &Goal, rule: Rule) -> Attempt {
    search.spend(goal)?;
    let premises = premises(&rule, goal)?;
    let lemmas = search.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
    let left = &premises.goals[0];
    let rest = next_rule(left).map_or_else(|| search.prove(left), |next| by_each(search, left, next))?;
    Ok(Step { by: rule, lemmas, then: vec![rest] })
}

fn next_rule(goal: &Goal) -> Option<Rule> {
    let is_tried = |part: &&Term| *part.op() == Op::Integral && part.args()[2].size() <= LARGEST_INTEGRAND;
    goal.unguarded().into_iter().filter(is_tried).find_map(|integral| rule_for(&goal.context, integral))
}

fn rule_for(context: &Context, integral: &Term) -> Option<Rule> {
    let (variable, from, to) = (context.fresh_variable(), &integral.args()[0], &integral.args()[1]);
    let inside = |term: &Term, eighths: i64| {
        let place = from + (to - from).scaled(ratio(eighths, 8));
        sample::plain(context, &term.at(&variable, &place), &sample::centre(&context.cell))
    };
    let whole = integral.body_at(&variable);
    let (body, bounds) =
        if *whole.op() == Op::Within { (&whole.args()[0], &whole.args()[1..]) } else { (&whole, &[][..]) };
    let straight = straightened(body, &variable, |term| [1, 3, 5, 7].map(|eighths| inside(term, eighths)))?;
    let primitive = guess::antiderivative(&straight, &variable)?;
    let name = integral.to_string();
    if straight != *body {
        let is = if bounds.is_empty() { straight } else { whole.with_args([&[straight], bounds].concat()) };
        return Some(Rule::Integrand { integral: name, is: is.to_string() });
    }
    // `ln(-w)` has the derivative of `ln(w)`.
    let primitive = primitive.rewrite_upward(&|part| {
        let is_negative = *part.op() == Op::Function(Function::Ln)
            && !part.is_under_binder()
            && inside(&part.args()[0], 3).is_negative();
        is_negative.then(|| (-&part.args()[0]).apply(Function::Ln))
    });
    let is = primitive.to_string();
    if bounds.is_empty() || ends::is_defined_at(context, &primitive, &variable, from) {
        return Some(Rule::Antiderivative { integral: name, is });
    }
    let (limit, error) = (ends::limit(context, &primitive, &variable, from), ends::error(context, integral)?);
    Some(Rule::Improper { integral: name, is, limit: limit.to_string(), error: error.to_string() })
}

/// `body` with each kink, choice and floor replaced by what it is at all the `samples`, if those agree.
fn straightened(body: &Term, variable: &Term, samples: impl Fn(&Term) -> [Big; 4]) -> Option<Term> {
    let switches = |part: &&Term| {
        (branch_test(part).is_some() || *part.op() == Op::Function(Function::Floor))
            && !part.is_under_binder()
            && part.contains(variable)
    };
    let Some(part) = body.subterms().into_iter().find(switches) else { return Some(body.clone()) };
    let hull = |term: &Term| samples(term).into_iter().reduce(|hull, next| hull.hull(&next));
    let value = match branch_test(part) {
        None => hull(part).filter(|level| level.width() == 0.0)?.lower_rational().map(Term::number)?,
        Some(test) => match (part.args(), hull(&test).filter(|sign| !sign.contains_zero())?.is_positive()) {
            ([argument], false) => -argument,
            ([first] | [first, _] | [_, first, _], true) => first.clone(),
            (args, _) => args.last()?.clone(),
        },
    };
    straightened(&body.rewrite(&|other| (other == part).then(|| value.clone())), variable, samples)
}
