//! Applying a rule whose goals stay with these tactics.

use crate::certificate::{Rule, Step};
use crate::checker::goal::Goal;
use crate::checker::replay;
use crate::language::{Inequality, Op, Term};
use crate::number::ratio;
use crate::prover::engine::attempt::{Attempt, Failure, premises, step};
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::sample::variables_of;
use crate::prover::engine::search::Search;

pub type Prover<'a> = &'a dyn Fn(Search, &Goal) -> Attempt;

/// Applies `rule`, and passes each goal that it leaves to `prove`.
pub fn by(search: Search, rule: Rule, goal: &Goal, prove: Prover) -> Attempt {
    in_turn(search, rule, goal, std::iter::repeat(prove))
}

/// Passes the side on which `test ≥ 0` to the first prover, and the other side to the second.
pub fn by_cases(search: Search, goal: &Goal, test: &Term, provers: [Prover; 2]) -> Attempt {
    in_turn(search, Rule::Cases { on: test.to_string() }, goal, provers.into_iter())
}

/// Shows that none of `parts` is negative, and closes the goal as their sum plus `rest`, whose sign is known.
pub fn by_parts(search: Search, goal: &Goal, parts: &[Term], rest: &Term) -> Attempt {
    // As first powers, the parts stay whole in the text.
    let summands = parts.iter().chain([rest]).map(|part| part.pow(ratio(1, 1)));
    having(search, goal, parts, &Term::new(Op::Sum, summands.collect()))
}

fn having(search: Search, goal: &Goal, parts: &[Term], whole: &Term) -> Attempt {
    let [first, later @ ..] = parts else {
        return by(search, Rule::Product { of: vec![whole.to_string()] }, goal, &|_, sum| by_signs(sum));
    };
    let absurd = |search: Search, side: &Goal| {
        let rule = Rule::Empty { fact: side.context.facts.len() as u32 - 1 };
        let proof = in_isolation(search, &premises(&rule, side)?.goals[0])?;
        Ok(step(rule, vec![proof]))
    };
    let rule = Rule::Cases { on: first.to_string() };
    let sides = premises(&rule, goal)?;
    let lemmas = search.lemmas(&goal.context, &sides.conditions).map_err(|_| Failure::GaveUp)?;
    let absurd = absurd(search, &sides.goals[1])?;
    Ok(Step { by: rule, lemmas, then: vec![having(search, &sides.goals[0], later, whole)?, absurd] })
}

/// Proves a goal without its newest fact, which denies it, or any about other variables: they would only
/// distract the search. A rule may narrow a cell by those facts, so the proof is replayed with them.
fn in_isolation(search: Search, goal: &Goal) -> Attempt {
    let (mut alone, own) = (goal.clone(), variables_of(goal, &goal.shows.term));
    for (index, fact) in alone.context.facts.iter_mut().enumerate() {
        let is_foreign = variables_of(goal, &fact.term).iter().any(|position| !own.contains(position));
        if is_foreign || index + 1 == goal.context.facts.len() {
            *fact = Inequality::weak(Term::integer(1));
        }
    }
    for (_, range) in
        alone.context.cell.iter_mut().enumerate().filter(|(position, _)| !own.contains(position))
    {
        *range = range.centre();
    }
    search.prove(&alone).ok().filter(|proof| replay::check(goal, proof).is_ok()).ok_or(Failure::GaveUp)
}

fn in_turn<'a>(
    search: Search,
    rule: Rule,
    goal: &Goal,
    provers: impl Iterator<Item = Prover<'a>>,
) -> Attempt {
    search.spend(goal)?;
    let premises = premises(&rule, goal)?;
    let then = premises.goals.iter().zip(provers).map(|(goal, prove)| prove(search, goal));
    let then = then.collect::<Result<_, _>>()?;
    let lemmas = search.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
    Ok(Step { by: rule, lemmas, then })
}
