//! Shows that a fact fails on the whole cell, which leaves no point to consider.

use crate::certificate::{Rule, Step};
use crate::checker::goal::Goal;
use crate::enclosure::{Enclosure, Range};
use crate::language::Inequality;
use crate::number::Interval;
use crate::prover::engine::attempt::{Attempt, Failure, step};
use crate::prover::engine::search::{GLANCE, Search};
use crate::prover::engine::{closing, sample};
use crate::prover::survey::cell::{Look, Survey};

/// A Taylor model keeps this part of its width as room for another checker's.
const SLACK: f64 = 0.01;

fn empty(fact: usize) -> Rule {
    Rule::Empty { fact: fact as u32 }
}

/// By `looks`, which enclose the facts in order.
pub fn by_enclosure(goal: &Goal, looks: &[Look]) -> Option<Step> {
    goal.context.facts.iter().zip(looks).enumerate().find_map(|(index, (fact, Look { effort, found }))| {
        let has_slack = effort.order == 0 || found.range.upper_f64() < -SLACK * found.range.width();
        let negated = (has_slack && found.range.is_nonpositive())
            .then(|| Enclosure { range: found.range.neg(), ..found.clone() })?;
        let proof = closing::by_enclosure(&goal.context.goal(fact.negated()), effort.order, &negated)?;
        Some(step(empty(index), vec![proof]))
    })
}

/// By the first fact that plain intervals show to fail.
pub fn plainly(search: Search, goal: &Goal) -> Option<Step> {
    let context = &goal.context;
    let fact = context
        .facts
        .iter()
        .position(|fact| sample::plain(context, &fact.term, &context.cell).is_negative())?;
    search.plain().by(empty(fact), goal).ok()
}

/// By a fact about an algorithm, which no enclosure can judge. Worth its cost where the goal looks false.
pub fn by_measure(survey: &Survey) -> Option<Step> {
    let (search, goal) = (survey.cell.search, survey.cell.goal);
    if search.is_trial() || !survey.centre.is_negative() {
        return None;
    }
    let mut measured = survey.cutting.iter().filter(|fact| goal.context.facts[**fact].term.has_measure());
    measured.find_map(|fact| search.plain().trial(GLANCE, |trial| trial.by(empty(*fact), goal)).ok())
}

/// By a proof that a fact fails, which may take exact steps: it may fail only just, at an end of the cell.
pub fn by_proof(search: Search, goal: &Goal) -> Attempt {
    let context = &goal.context;
    let near_ends =
        [true, false].map(|is_lower| context.cell.iter().map(|range| range.near_end(is_lower)).collect());
    let generic = sample::generic(&context.cell);
    let seems_to_fail = |fact: &Inequality| {
        let value = |point: &Vec<Range>| sample::plain(context, &fact.term, point);
        !fact.term.has_integral()
            && value(&generic).is_negative()
            && !near_ends.iter().any(|point| value(point).is_positive())
    };
    let fact = context.facts.iter().rposition(seems_to_fail).ok_or(Failure::GaveUp)?;
    search.by(empty(fact), goal).map_err(|_| Failure::GaveUp)
}
