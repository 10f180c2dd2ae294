//! Rules that look inside a minimum or an integral.

use super::premises::{Applied, Premises, read_beside, require, require_vanishing};
use crate::checker::error::RuleError;
use crate::checker::goal::Goal;
use crate::language::derivative::{self, Kinks};
use crate::language::domain::{Assumption, Condition, Domain};
use crate::language::{Inequality, Op, Term};
use num_traits::Signed;

/// The integral of the goal that `text` names, and its limits.
pub(super) fn find_integral(goal: &Goal, text: &str) -> Result<[Term; 3], RuleError> {
    let integral = goal.occurrence(text)?;
    require(*integral.op() == Op::Integral, RuleError::WrongKind("an integral"))?;
    Ok([integral.clone(), integral.args()[0].clone(), integral.args()[1].clone()])
}

fn has_length(from: &Term, to: &Term) -> Condition {
    Condition::new(Inequality::strict(to - from), "the range is empty or reversed")
}

pub fn minimum<'a>(goal: &Goal<'a>, term: &str, at: Option<&str>) -> Applied<'a> {
    let term = goal.occurrence(term)?;
    let (Op::Minimum, [from, to, _]) = (term.op(), term.args()) else {
        return Err(RuleError::WrongKind("a minimum"));
    };
    let (coefficient, rest) = goal.linear_in(&term)?;
    require(at.is_some() == coefficient.is_negative(), RuleError::PointMisplaced)?;
    let shows = |point: &Term| goal.shows.with(&rest + term.body_at(point).scaled(coefficient.clone()));
    let Some(at) = at else {
        let point = goal.context.fresh_variable();
        let context = goal.context.assuming(&[Assumption::between(&point, from, to)]);
        return Ok(Premises::bounded_by([context.goal(shows(&point))]));
    };
    const OUTSIDE: &str = "the point is outside the range";
    let mut conditions = Vec::new();
    let point = read_beside(goal, at, &mut conditions)?;
    conditions.extend([Condition::at_most(from, &point, OUTSIDE), Condition::at_most(&point, to, OUTSIDE)]);
    Ok(Premises::bounded_by([goal.context.goal(shows(&point))]).provided(conditions))
}

pub fn pointwise<'a>(goal: &Goal<'a>, integral: &str) -> Applied<'a> {
    let [_, from, to] = find_integral(goal, integral)?;
    let (normal, point, limits) =
        (goal.shows.term.normal(), goal.context.fresh_variable(), [from.simplified(), to.simplified()]);
    let alike =
        normal.linear_terms().filter(|(atom, _)| *atom.op() == Op::Integral && atom.args()[..2] == limits);
    let (mut rest, mut integrands) = ((*normal).clone(), Vec::new());
    for (atom, coefficient) in alike {
        rest = rest.split_off(atom).1;
        integrands.push(atom.body_at(&point).scaled(coefficient.clone()));
    }
    let context = goal.context.assuming(&[Assumption::strictly_between(&point, &from, &to)]);
    let shows = goal.shows.with(rest.to_term() + (&to - &from) * Term::new(Op::Sum, integrands));
    Ok(Premises::bounded_by([context.goal(shows)]).provided(vec![has_length(&from, &to)]))
}

pub fn integrand<'a>(goal: &Goal<'a>, integral: &str, is: &str) -> Applied<'a> {
    let [integral, from, to] = find_integral(goal, integral)?;
    let (point, body) = (goal.context.fresh_variable(), goal.context.read_with_fresh(is, 1)?);
    let rewritten = Term::binder(Op::Integral, "t", &point, [from.clone(), to.clone()], &body);
    let mut domain = Domain::new(goal.context.variables().count());
    domain.require(Inequality::weak(&to - &from), "the range is reversed");
    domain.trust(&from);
    domain.trust(&to);
    domain.add(&rewritten)?;
    domain.assume([Assumption::strictly_between(&point, &from, &to)]);
    let original = integral.body_at(&point);
    domain.between(&original, &body, &original, "the two integrands differ");
    Ok(Premises::bounded_by([goal.replacing(&integral, &rewritten)]).provided(domain.conditions))
}

/// `texts` are the antiderivative, its limit at the lower end, and a bound on its distance from that.
pub fn improper<'a>(goal: &Goal<'a>, integral: &str, [is, limit, error]: [&str; 3]) -> Applied<'a> {
    let ([integral, from, to], context, mut conditions) =
        (find_integral(goal, integral)?, &goal.context, Vec::new());
    let (point, primitive, error) =
        (context.fresh_variable(), context.read_with_fresh(is, 1)?, context.read_with_fresh(error, 1)?);
    let limit = read_beside(goal, limit, &mut conditions)?;
    let slope = derivative::of(&primitive, &point, Kinks::Allowed)?;
    require(!error.may_jump(|part| part.contains(&point)), RuleError::ErrorMayJump)?;
    require_vanishing(&error.at(&point, &from), "the error at the lower end")?;
    require_vanishing(&(slope.term - integral.body_at(&point)), "the derivative less the integrand")?;

    conditions.push(has_length(&from, &to));
    let mut domain = Domain::new(context.variables().count());
    domain.assuming(vec![Assumption::between(&point, &from, &to)], |domain| {
        domain.add(&error)?;
        domain.assume([Assumption::Fact(Inequality::strict(&point - &from))]);
        domain.add(&primitive)
    })?;
    domain.assume([Assumption::strictly_between(&point, &from, &to)]);
    slope.smooth_where.into_iter().for_each(|smooth| domain.require(smooth, "the derivative is undefined"));
    domain.between(&-&error, &(&primitive - &limit), &error, "the antiderivative is too far from its limit");
    conditions.extend(domain.conditions);
    Ok(Premises::bounded_by([goal.replacing(&integral, &(primitive.at(&point, &to) - limit))])
        .provided(conditions))
}
