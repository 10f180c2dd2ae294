//! The rules. Each is a function from a goal to what remains to be shown, and is stated and proved
//! under the same name in `docs/certificate-format.md`.

mod algebra;
mod calculus;
mod claims;
mod evacuation;
mod expansions;
mod factors;
mod identities;
mod integers;
mod integrals;
mod premises;
mod quadrature;
mod signs;
mod subdivision;

pub use expansions::coefficients;
pub use premises::{Premises, fractions, number, require_count};
pub use quadrature::{share_by_model, with_unknown};
pub use signs::{Judge, Signs};
pub use subdivision::branch_test;

use super::goal::Goal;
use crate::certificate::Rule;
use crate::language::domain::Condition;
use premises::Applied;

/// Applies `rule`, and holds every term that it leaves to the limits.
pub fn apply<'a>(rule: &Rule, goal: &Goal<'a>) -> Applied<'a> {
    let premises = dispatch(rule, goal)?;
    premises.conditions.iter().try_for_each(Condition::check_limits)?;
    for left in &premises.goals {
        let new_facts = &left.context.facts[goal.context.facts.len()..];
        new_facts.iter().chain([&left.shows]).try_for_each(|inequality| inequality.term.check_limits())?;
    }
    Ok(premises)
}

fn dispatch<'a>(rule: &Rule, goal: &Goal<'a>) -> Applied<'a> {
    match rule {
        Rule::Evident => subdivision::evident(goal),
        Rule::Taylor { order, cuts, brackets, quadrature } => {
            subdivision::taylor(goal, *order, cuts, brackets, quadrature.as_ref())
        }
        Rule::Split { variable, at } => subdivision::split(goal, variable, at),
        Rule::Cases { on } => subdivision::cases(goal, on),
        Rule::Empty { fact } => algebra::empty(goal, *fact),
        Rule::Subtract { fact, times } => algebra::subtract(goal, *fact, times),
        Rule::Simplify => Ok(algebra::simplify(goal)),
        Rule::Normalise { term } => algebra::normalise(goal, term),
        Rule::Clear { reciprocal } => algebra::clear(goal, reciprocal),
        Rule::Monotone { variable, from, direction, strictly } => {
            calculus::monotone(goal, variable, from, *direction, *strictly)
        }
        Rule::Periodic { variable, period } => calculus::periodic(goal, variable, period),
        Rule::Invert { term } => calculus::invert(goal, term),
        Rule::Zero { root } => calculus::zero(goal, root),
        Rule::Antiderivative { integral, is } => calculus::antiderivative(goal, integral, is),
        Rule::Signs => signs::signs(goal),
        Rule::Product { of } => factors::product(goal, of),
        Rule::Multiply { by } => factors::multiply(goal, by),
        Rule::Compare { left, right, through } => factors::compare(goal, left, right, *through),
        Rule::Distribute { term, over } => identities::distribute(goal, term, over),
        Rule::Identity { term, name } => identities::identity(goal, term, *name),
        Rule::Substitute { variable, by, inverse } => expansions::substitute(goal, variable, by, inverse),
        Rule::Remainder { term, at, order, within } => expansions::remainder(goal, term, at, *order, within),
        Rule::Asymptotic { term, order } => expansions::asymptotic(goal, term, *order),
        Rule::Integers { variable, at } => integers::integers(goal, variable, at),
        Rule::Floor { term, is } => integers::floor(goal, term, is.as_deref()),
        Rule::Induction { variable, from } => integers::induction(goal, variable, from),
        Rule::Peel { term } => integers::peel(goal, term),
        Rule::Minimum { term, at } => integrals::minimum(goal, term, at.as_deref()),
        Rule::Pointwise { integral } => integrals::pointwise(goal, integral),
        Rule::Integrand { integral, is } => integrals::integrand(goal, integral, is),
        Rule::Improper { integral, is, limit, error } => {
            integrals::improper(goal, integral, [is, limit, error])
        }
        Rule::Gauss { integral, pieces, within } => quadrature::gauss(goal, integral, pieces, within),
        Rule::Use { claim, at } => claims::use_claim(goal, claim, at),
        Rule::Cover { term, stretches } => evacuation::cover(goal, term, stretches),
        Rule::Average { term, stretches, together } => evacuation::average(goal, term, stretches, together),
        Rule::SmoothAverage { term, stretches, together } => {
            evacuation::smooth_average(goal, term, stretches, together)
        }
        Rule::EveryExit { term, stretches } => evacuation::every_exit(goal, term, stretches),
        Rule::SomeExit { term, finder, rivals, from, to, meeting, time } => {
            evacuation::some_exit(goal, term, *finder, rivals, [from, to, time], meeting)
        }
        Rule::Visit { term, finder, rivals, meeting } => {
            evacuation::visit(goal, term, *finder, rivals, meeting)
        }
        Rule::Excursion { term } => evacuation::excursion(goal, term),
    }
}
