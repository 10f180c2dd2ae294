//! Rules that divide the points of a goal, and those that close one by an enclosure.

use super::{Applied, Premises, number, read_defined, require};
use crate::certificate::Quadrature;
use crate::checker::goal::{Context, Goal};
use crate::enclosure::{Effort, enclose};
use crate::language::domain::Assumption;
use crate::language::{Function, Inequality, Op, Term};
use crate::limits;
use crate::number::{Big, Interval};

pub fn evident<'a>(goal: &Goal<'a>) -> Applied<'a> {
    goal.evident_margin()
        .map(Premises::closed)
        .ok_or_else(|| not_shown(&goal.context.range_of(&goal.shows.term)))
}

pub fn taylor<'a>(goal: &Goal<'a>, order: u32, quadrature: Option<&Quadrature>) -> Applied<'a> {
    let range =
        enclose::<Big>(&goal.shows.term, &goal.context.cell, effort(&goal.context, order, quadrature)?).range;
    goal.margin(&range).map(Premises::closed).ok_or_else(|| not_shown(&range))
}

fn not_shown(range: &Big) -> String {
    format!("the goal is only known to lie in about [{:.3e}, {:.3e}]", range.lower_f64(), range.upper_f64())
}

pub fn effort(context: &Context, order: u32, quadrature: Option<&Quadrature>) -> Result<Effort, String> {
    let mut effort = Effort { order, ..Effort::plain(context.bits, context.deadline) };
    if let Some(Quadrature { pieces, tolerance }) = quadrature {
        (effort.pieces, effort.tolerance) =
            (*pieces, Big::from_rational(&number(tolerance)?, 53).lower_f64());
    }
    require(
        order <= limits::TAYLOR_ORDER && effort.pieces <= limits::QUADRATURE_PIECES,
        "the order or the number of pieces is past its limit",
    )?;
    Ok(effort)
}

pub fn split<'a>(goal: &Goal<'a>, variable: &str, at: &str) -> Applied<'a> {
    let (position, at) = (goal.context.position(variable)?, number(at)?);
    let range = &goal.context.cell[position];
    let is_inside = range.lower.as_ref().is_none_or(|lower| *lower < at)
        && range.upper.as_ref().is_none_or(|upper| at < *upper);
    require(is_inside, "the point is not inside the variable's range")?;
    let (mut below, mut above) = (goal.clone(), goal.clone());
    below.context.cell[position].upper = Some(at.clone());
    above.context.cell[position].lower = Some(at);
    Ok(Premises::bounded_by([below, above]))
}

/// The term by whose sign `abs`, `min`, `max` or a choice takes its first value.
pub fn branch_test(term: &Term) -> Option<Term> {
    let args = term.args();
    match term.op() {
        Op::Function(Function::Abs) | Op::If => Some(args[0].clone()),
        Op::Max => Some(&args[0] - &args[1]),
        Op::Min => Some(&args[1] - &args[0]),
        _ => None,
    }
}

pub fn cases<'a>(goal: &Goal<'a>, on: &str) -> Applied<'a> {
    let mut conditions = Vec::new();
    let key = Inequality::weak(goal.context.read(on)?).key();
    // A test of the goal's own is defined already.
    let test = match goal
        .unguarded()
        .into_iter()
        .filter_map(branch_test)
        .find(|test| Inequality::weak(test.clone()).key() == key)
    {
        Some(test) => test,
        None => read_defined(goal, on, &mut conditions)?,
    };
    let holds = Inequality::weak(test);
    let goals = [holds.clone(), holds.negated()].map(|fact| {
        let term = resolve(&goal.shows.term, &fact.key(), &fact.negated().key().term);
        goal.context.assuming(&[Assumption::Fact(fact)]).goal(goal.shows.with(term))
    });
    Ok(Premises::bounded_by(goals).provided(conditions))
}

/// Takes every branch that `fact` decides; `opposite` is the key of its negated term.
fn resolve(term: &Term, fact: &Inequality, opposite: &Term) -> Term {
    term.rewrite_upward(&|part| {
        let test = Inequality::weak(branch_test(part)?).key().term;
        let (args, is_choice) = (part.args(), *part.op() == Op::If);
        let takes_first = match () {
            () if test == fact.term => true,
            // Where the test is 0, only a choice differs between its branches.
            () if test == *opposite && (fact.strict || !is_choice) => false,
            () => return None,
        };
        Some(match part.op() {
            Op::Function(Function::Abs) if !takes_first => -&args[0],
            _ => args[usize::from(is_choice) + usize::from(!takes_first)].clone(),
        })
    })
}
