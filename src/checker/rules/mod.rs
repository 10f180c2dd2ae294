//! The rules. Each is a function from a goal to what remains to be shown, and is stated and proved
//! under the same name in `docs/certificate-format.md`.

mod algebra;
mod calculus;
mod evacuation;
mod subdivision;

pub use subdivision::{branch_test, effort};

use super::goal::Goal;
use crate::certificate::Rule;
use crate::language::Term;
use crate::language::domain::{Condition, Domain};
use crate::number::{Rational, decimal};

/// What remains after a rule: if the conditions and goals all hold, so does the rule's goal.
#[derive(Debug)]
pub struct Premises<'a> {
    pub conditions: Vec<Condition>,
    pub goals: Vec<Goal<'a>>,
    /// The goal's term is at least the least of `margin` and the terms of the first `bounding` goals.
    pub margin: f64,
    pub bounding: usize,
}

type Applied<'a> = Result<Premises<'a>, String>;

impl<'a> Premises<'a> {
    /// For goals whose terms bound the original term from below.
    fn bounded_by(goals: impl Into<Vec<Goal<'a>>>) -> Self {
        let goals = goals.into();
        Self { conditions: Vec::new(), bounding: goals.len(), goals, margin: f64::INFINITY }
    }

    /// For a goal whose term shares only its sign with the original.
    fn same_sign(goal: Goal<'a>) -> Self {
        Self { margin: 0.0, ..Self::bounded_by([goal]) }
    }

    fn closed(margin: f64) -> Self {
        Self { margin, ..Self::bounded_by([]) }
    }

    fn provided(self, conditions: Vec<Condition>) -> Self {
        Self { conditions, ..self }
    }
}

pub fn apply<'a>(rule: &Rule, goal: &Goal<'a>) -> Applied<'a> {
    match rule {
        Rule::Evident => subdivision::evident(goal),
        Rule::Taylor { order, quadrature } => subdivision::taylor(goal, *order, quadrature.as_ref()),
        Rule::Split { variable, at } => subdivision::split(goal, variable, at),
        Rule::Cases { on } => subdivision::cases(goal, on),
        Rule::Empty { fact } => algebra::empty(goal, *fact),
        Rule::Subtract { fact, times } => algebra::subtract(goal, *fact, times),
        Rule::Simplify => Ok(algebra::simplify(goal)),
        Rule::Clear { reciprocal } => algebra::clear(goal, reciprocal),
        Rule::Monotone { variable, from, direction, strictly } => {
            calculus::monotone(goal, variable, from, *direction, *strictly)
        }
        Rule::Invert { term } => calculus::invert(goal, term),
        Rule::Zero { root } => calculus::zero(goal, root),
        Rule::Antiderivative { integral, is } => calculus::antiderivative(goal, integral, is),
        Rule::Cover { term, stretches } => evacuation::cover(goal, term, stretches),
        Rule::Average { term, stretches } => evacuation::average(goal, term, stretches),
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

pub fn number(text: &str) -> Result<Rational, String> {
    decimal::parse(text).map(|number| number.value)
}

/// Reads an expression of the proof, and adds the conditions under which it is defined.
fn read_defined(goal: &Goal, text: &str, conditions: &mut Vec<Condition>) -> Result<Term, String> {
    let term = goal.context.read(text)?;
    conditions.extend(Domain::of(goal.context.variables().count(), [&term])?);
    Ok(term)
}

fn require(holds: bool, otherwise: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise.to_owned()) }
}
