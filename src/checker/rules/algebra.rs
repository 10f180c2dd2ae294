//! Rules of exact arithmetic on a goal and its facts.

use super::premises::{Applied, Premises, require};
use crate::checker::error::RuleError;
use crate::checker::goal::Goal;
use crate::language::normal::Polynomial;
use crate::language::{Inequality, Op, Term};
use crate::number::ratio;
use num_traits::Signed;

pub fn empty<'a>(goal: &Goal<'a>, fact: u32) -> Applied<'a> {
    let refutation = goal.context.goal(goal.context.fact(fact)?.negated());
    Ok(Premises { bounding: 0, ..Premises::bounded_by([refutation]) })
}

pub fn subtract<'a>(goal: &Goal<'a>, fact: u32, times: &str) -> Applied<'a> {
    let (fact, times) = (goal.context.fact(fact)?, goal.context.read(times)?);
    require(times.as_number().is_some_and(Signed::is_positive), RuleError::MultipleNotPositive)?;
    let rest =
        Inequality { term: &goal.shows.term - times * &fact.term, strict: goal.shows.strict && !fact.strict };
    Ok(Premises::bounded_by([goal.context.goal(rest)]))
}

pub fn simplify<'a>(goal: &Goal<'a>) -> Premises<'a> {
    Premises::bounded_by([goal.with(goal.shows.term.simplified())])
}

pub fn normalise<'a>(goal: &Goal<'a>, term: &str) -> Applied<'a> {
    let found = goal.occurrence(term)?;
    Ok(Premises::bounded_by([goal.replacing(&found, &found.simplified())]))
}

pub fn clear<'a>(goal: &Goal<'a>, reciprocal: &str) -> Applied<'a> {
    let reciprocal = goal.context.read(reciprocal)?.normal();
    let atom = match reciprocal.as_single().map(|(monomial, _)| monomial.as_slice()) {
        Some([(atom, 1)]) if *atom.op() == Op::Power(ratio(-1, 1)) => atom,
        _ => return Err(RuleError::NotAReciprocal),
    };
    let normal = goal.shows.term.normal();
    let power_in = |monomial: &[(Term, i64)]| {
        monomial.iter().find(|(other, _)| other == atom).map_or(0, |(_, power)| *power)
    };
    let highest = normal.terms().map(|(monomial, _)| power_in(monomial)).max().unwrap_or(0);
    require(highest > 0, RuleError::NotAFactor)?;
    let cleared = normal.terms().map(|(monomial, coefficient)| {
        let others = monomial.iter().filter(|(other, _)| other != atom).cloned().collect();
        let denominators = atom.args()[0].pow(ratio(highest + highest % 2 - power_in(monomial), 1));
        Polynomial::single(others, coefficient.clone()).to_term() * denominators
    });
    Ok(Premises::same_sign(goal.with(Term::new(Op::Sum, cleared.collect()))))
}
