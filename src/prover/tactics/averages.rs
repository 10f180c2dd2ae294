//! Shows that an average is monotone in a parameter, by differentiating its formula.

use crate::certificate::{Direction, Rule, Step};
use crate::checker::goal::Goal;
use crate::checker::meaning::LATER;
use crate::language::{Measure, Op, Term};
use crate::prover::engine::attempt::{Attempt, Failure, leaf, premises};
use crate::prover::engine::search::Search;
use crate::prover::survey::measured::Measured;
use crate::prover::survey::plan::Planner;
use crate::prover::survey::unfolding::first_open;

/// `None` unless the goal compares averages at two values of a variable, and one formula serves its whole range.
pub fn prove(task: Measured) -> Option<Attempt> {
    let (goal, later) = (task.goal, Term::variable(LATER));
    if !matches!(task.measure.op(), Op::Measure(Measure::Average, _))
        || task.depth > 0
        || !goal.shows.term.contains(&later)
    {
        return None;
    }
    let is_earlier =
        |variable: &&Term| **variable != later && goal.shows.term.at(&later, variable).normal().is_zero();
    let earlier = goal.context.variables().map(|range| &range.of).find(is_earlier)?;
    match by_formulas(task.search, goal, earlier) {
        Err(Failure::GaveUp | Failure::FalseAt(_)) => None,
        settled => Some(settled),
    }
}

fn by_formulas(search: Search, goal: &Goal, earlier: &Term) -> Attempt {
    let Some(measure) = first_open(goal) else { return by_slope(search, goal, earlier) };
    let trajectories = goal.context.trajectories(&measure);
    let plan = Planner::new(search.strategy, &goal.context, &trajectories)
        .plan(true)
        .map_err(|_| Failure::GaveUp)?;
    let together = plan.together(&trajectories);
    let rule = Rule::SmoothAverage { term: measure.to_string(), stretches: plan.stretches, together };
    let premises = premises(&rule, goal)?;
    let lemmas = search.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
    Ok(Step { by: rule, lemmas, then: vec![by_formulas(search, &premises.goals[0], earlier)?] })
}

fn by_slope(search: Search, goal: &Goal, earlier: &Term) -> Attempt {
    let (variable, from) = (LATER.to_owned(), earlier.to_string());
    let rule = Rule::Monotone { variable, from, direction: Direction::Up, strictly: goal.shows.strict };
    let premises = premises(&rule, goal)?;
    let [base, slope] = &premises.goals[..] else { unreachable!("the rule leaves two goals") };
    // A search would first enclose the two equal formulas as closely as it can.
    if !base.shows.term.normal().is_zero() {
        return Err(Failure::GaveUp);
    }
    let lemmas = search.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
    Ok(Step { by: rule, lemmas, then: vec![leaf(Rule::Evident), search.plain().prove(slope)?] })
}
