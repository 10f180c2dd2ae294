//! Which measure of an algorithm to take out of a goal next, and by which rule.

use super::plan::{Obstruction, Planner};
use crate::certificate::Rule;
use crate::checker::goal::{Context, Goal};
use crate::evacuation::trajectory::Trajectories;
use crate::language::{Measure, Op, Term};
use crate::number::Rational;
use crate::prover::engine::search::Strategy;
use num_traits::Signed;

/// The coefficient of a worst case, if the goal uses it only as a summand.
pub fn worst_case_coefficient(goal: &Goal, worst: &Term) -> Option<Rational> {
    let (coefficient, rest) = goal.linear_in(worst).ok()?;
    (!rest.contains(&worst.simplified())).then_some(coefficient)
}

/// The measure to take out next, an innermost one first. A worst case whose range
/// is known counts as a variable.
pub fn first_open(goal: &Goal) -> Option<Term> {
    let is_ranged =
        |part: &Term| goal.context.cell.iter().any(|range| range.of == *part && range.bounds().is_some());
    let open: Vec<_> = goal
        .unguarded()
        .into_iter()
        .filter(|part| matches!(part.op(), Op::Measure(..)) && !is_ranged(part))
        .collect();
    let rank = |part: &&Term| {
        let is_worst = matches!(part.op(), Op::Measure(Measure::Worst, _));
        let turn = match is_worst.then(|| worst_case_coefficient(goal, part)) {
            // Pinning simplifies the goal, which would spoil the formulas of the others.
            Some(None) => 0,
            None => 1,
            Some(Some(coefficient)) => 2 + u8::from(coefficient.is_negative()),
        };
        (part.args().iter().any(Term::has_measure), turn)
    };
    open.into_iter().min_by_key(rank).cloned()
}

/// The rule that replaces any measure but a worst case, and whether its plan is blurred.
pub fn formula_rule(
    strategy: Strategy,
    context: &Context,
    measure: &Term,
    trajectories: &Trajectories,
) -> Result<(Rule, bool), Obstruction> {
    let (planner, term) = (Planner::new(strategy, context, trajectories), measure.to_string());
    match measure.op() {
        Op::Measure(Measure::Unsearched, _) => {
            planner.plan(false).map(|plan| (Rule::Cover { term, stretches: plan.stretches }, false))
        }
        Op::Measure(Measure::Average, _) => planner.plan(true).map(|plan| {
            let together = plan.together(trajectories);
            (Rule::Average { term, stretches: plan.stretches, together }, plan.is_blurred)
        }),
        _ => {
            let (finder, rivals, meeting) =
                planner.visit(measure.args().last().expect("these take an exit"))?;
            Ok((Rule::Visit { term, finder, rivals, meeting }, false))
        }
    }
}
