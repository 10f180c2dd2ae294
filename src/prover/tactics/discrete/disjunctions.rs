//! Takes apart the facts that come from `or`, `!=` and `if`, which exact steps cannot use as they are.

use super::steps::{Ready, against, by_contradiction, forgetting, hand_over, newest};
use crate::certificate::Rule;
use crate::checker::goal::Goal;
use crate::language::{Function, Inequality, Op, Term};
use crate::number::Interval;
use crate::prover::engine::attempt::{Attempt, leaf, premises, step};
use crate::prover::engine::sample::{self, SMALL_TERM};
use crate::prover::engine::search::{GLANCE, Search};

pub fn prove(search: Search, goal: &Goal) -> Option<Attempt> {
    let (fact, test) = (goal.context.facts.iter().enumerate())
        .find_map(|(index, fact)| Some((index, deciding_test(goal, fact)?)))?;
    split(search, goal, fact, &test)
}

/// The test of a choice in `fact`, or the difference in a `!=`, unless the fact says nothing on this cell.
fn deciding_test(goal: &Goal, fact: &Inequality) -> Option<Term> {
    let test = match fact.term.op() {
        Op::If => fact.term.args()[0].clone(),
        Op::Function(Function::Abs) if fact.strict => fact.term.args()[0].clone(),
        _ if fact.term.size() >= SMALL_TERM || fact.term.has_measure() => return None,
        _ if !fact.term.subterms().iter().any(|part| *part.op() == Op::If) => return None,
        _ => {
            let about = goal.context.goal(fact.clone());
            about.unguarded().into_iter().find(|part| *part.op() == Op::If)?.args()[0].clone()
        }
    };
    (!sample::plain(&goal.context, &fact.term, &goal.context.cell).is_positive()).then_some(test)
}

/// On each side of `test`, the fact gives way to the branch that it takes there.
fn split(search: Search, goal: &Goal, fact: usize, test: &Term) -> Option<Attempt> {
    let rule = Rule::Cases { on: test.to_string() };
    let cases = Ready::new(search, goal, rule.clone()).ok()?;
    let branches = premises(&rule, &goal.context.goal(goal.context.facts[fact].clone())).ok()?.goals;
    let on_side = |search: Search, index: &usize| {
        let (side, branch) = (&cases.goals[*index], &branches[*index].shows);
        // Where the branch fails so does the fact, as the same cases show.
        let contradiction = |goal: &Goal| {
            against(goal, fact, |negation| {
                let other = &premises(&rule, negation)?.goals[1 - index];
                let mut then =
                    vec![leaf(Rule::Evident), against(other, newest(other), |_| Ok(leaf(Rule::Evident)))?];
                then.rotate_left(*index);
                Ok(step(rule.clone(), then))
            })
        };
        let rest = |goal: &Goal| with_equality_apart(search, &forgetting(goal, |other, _| other == fact));
        match branch.term.as_number() {
            Some(value) if branch.accepts(value) => rest(side),
            Some(_) => contradiction(side),
            None => by_contradiction(search, side, branch, contradiction, rest),
        }
    };
    Some(search.each(&[0, 1], on_side).map(|then| cases.with(then)))
}

/// An operand `l == r` has become the newest fact `-abs(l - r) ≥ 0`, and is of more use as two.
fn with_equality_apart(search: Search, goal: &Goal) -> Attempt {
    let normal = goal.context.facts[newest(goal)].term.normal();
    let absolute = normal.linear_terms().find(|(atom, _)| *atom.op() == Op::Function(Function::Abs));
    let apart = absolute.and_then(|(atom, _)| split(search, goal, newest(goal), &atom.args()[0]));
    apart.unwrap_or_else(|| {
        let is_empty = |trial: Search| against(goal, newest(goal), |negation| trial.prove(negation));
        search.plain().trial(GLANCE, is_empty).or_else(|_| hand_over(search, goal))
    })
}
