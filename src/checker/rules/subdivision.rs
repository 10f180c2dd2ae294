//! Rules that divide the points of a goal, and those that close one by an enclosure.

use super::premises::{Applied, Premises, fractions, number, read_defined, require};
use crate::certificate::{CutsText, Quadrature};
use crate::checker::error::RuleError;
use crate::checker::goal::{Context, Goal};
use crate::enclosure::{Cuts, Effort, Guide, enclose};
use crate::language::domain::Assumption;
use crate::language::{Function, Inequality, Op, Term};
use crate::limits;
use crate::number::{Big, Interval};

pub fn evident<'a>(goal: &Goal<'a>) -> Applied<'a> {
    goal.evident_margin()
        .map(Premises::closed)
        .ok_or_else(|| not_shown(&goal.context.range_of(&goal.shows.term)))
}

pub fn taylor<'a>(
    goal: &Goal<'a>,
    order: u32,
    cuts: &[CutsText],
    brackets: &[String],
    quadrature: Option<&Quadrature>,
) -> Applied<'a> {
    require(order <= limits::TAYLOR_ORDER, RuleError::TooMuchEffort)?;
    let (context, term) = (&goal.context, &goal.shows.term);
    let effort = Effort { order, ..Effort::plain(context.bits, context.deadline) };
    let range = if let Some(shared) = &context.brackets {
        require(quadrature.is_none(), RuleError::OtherVersion("quadrature"))?;
        let cuts = cuts.iter().map(|cuts| read_cuts(context, cuts)).collect::<Result<Vec<_>, _>>()?;
        let own = fractions(brackets)?;
        let both = (!own.values().is_empty()).then(|| shared.union(&own));
        Guide { cuts: &cuts, brackets: both.as_ref().unwrap_or(shared) }.enclose(term, &context.cell, effort)
    } else {
        require(cuts.is_empty(), RuleError::OtherVersion("cuts"))?;
        require(brackets.is_empty(), RuleError::OtherVersion("brackets"))?;
        enclose(term, &context.cell, with_quadrature(Effort { is_sharp: false, ..effort }, quadrature)?).range
    };
    goal.margin(&range).map(Premises::closed).ok_or_else(|| not_shown(&range))
}

fn not_shown(range: &Big) -> RuleError {
    RuleError::NotShown { lower: range.lower_f64(), upper: range.upper_f64() }
}

/// The limits are only compared, so they need not be defined.
fn read_cuts(context: &Context, text: &CutsText) -> Result<Cuts, RuleError> {
    let limits = match &text.limits {
        Some([from, to]) => Some([context.read(from)?, context.read(to)?]),
        None => None,
    };
    Ok(Cuts { limits, at: fractions(&text.at)? })
}

fn with_quadrature(effort: Effort, quadrature: Option<&Quadrature>) -> Result<Effort, RuleError> {
    let Some(Quadrature { pieces, tolerance }) = quadrature else { return Ok(effort) };
    require(*pieces <= limits::QUADRATURE_PIECES, RuleError::TooMuchEffort)?;
    Ok(Effort {
        pieces: *pieces,
        tolerance: Big::from_rational(&number(tolerance)?, 53).lower_f64(),
        ..effort
    })
}

pub fn split<'a>(goal: &Goal<'a>, variable: &str, at: &str) -> Applied<'a> {
    let (position, at) = (goal.context.position(variable)?, number(at)?);
    let range = &goal.context.cell[position];
    let is_inside = range.lower.as_ref().is_none_or(|lower| *lower < at)
        && range.upper.as_ref().is_none_or(|upper| at < *upper);
    require(is_inside, RuleError::SplitOutside)?;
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
