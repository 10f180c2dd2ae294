//! Short runs of rules that the tactics of this folder share.

use crate::certificate::{Lemma, Rule, Step};
use crate::checker::goal::Goal;
use crate::checker::rules::Premises;
use crate::enclosure::Range;
use crate::language::{Inequality, Term};
use crate::number::ratio;
use crate::prover::engine::attempt::{Attempt, Failure, premises, step};
use crate::prover::engine::search::{LONG_TRIAL, Search};

/// Cells for the conditions of one rule.
const CONDITION_CELLS: i64 = 2_000;

/// A rule that applies, with its conditions proved.
pub struct Ready<'c> {
    by: Rule,
    lemmas: Vec<Lemma>,
    pub goals: Vec<Goal<'c>>,
}

impl<'c> Ready<'c> {
    pub fn new(search: Search, goal: &Goal<'c>, by: Rule) -> Result<Self, Failure> {
        let Premises { conditions, goals, .. } = premises(&by, goal)?;
        let lemmas = match conditions.is_empty() {
            true => Vec::new(),
            false => whole_trial(search, CONDITION_CELLS, |trial| {
                trial.lemmas(&goal.context, &conditions).map_err(|_| Failure::GaveUp)
            })?,
        };
        Ok(Self { by, lemmas, goals })
    }

    /// Passes each goal that is left to `prove`.
    pub fn then(self, search: Search, prove: impl Fn(Search, &Goal) -> Attempt + Sync) -> Attempt {
        let then = search.each(&self.goals, prove)?;
        Ok(self.with(then))
    }

    pub fn with(self, then: Vec<Step>) -> Step {
        Step { by: self.by, lemmas: self.lemmas, then }
    }
}

/// A trial of a goal that is as hard as a whole claim, so that its own tactics may nest as deeply.
pub fn whole_trial<T>(
    search: Search,
    cells: i64,
    work: impl FnOnce(Search) -> Result<T, Failure>,
) -> Result<T, Failure> {
    search.trial(cells, |mut trial| {
        trial.level = search.level;
        work(trial)
    })
}

/// The goal with `1 ≥ 0` for each unwanted fact. The others keep their numbers, so its proofs are proofs of `goal`.
pub fn forgetting<'c>(goal: &Goal<'c>, is_unwanted: impl Fn(usize, &Inequality) -> bool) -> Goal<'c> {
    let mut goal = goal.clone();
    for (index, fact) in goal.context.facts.iter_mut().enumerate() {
        if is_unwanted(index, fact) {
            *fact = Inequality::weak(Term::integer(1));
        }
    }
    goal
}

pub fn newest(goal: &Goal) -> usize {
    goal.context.facts.len() - 1
}

/// Shows that there is no point, where `prove` shows the negation of a fact from the others.
pub fn against(goal: &Goal, fact: usize, prove: impl FnOnce(&Goal) -> Attempt) -> Attempt {
    let rule = Rule::Empty { fact: fact as u32 };
    let proof = prove(&forgetting(&premises(&rule, goal)?.goals[0], |index, _| index == fact))?;
    Ok(step(rule, vec![proof]))
}

/// Proves `fact` by `prove`, and then the goal by `rest`, with that as its newest fact.
pub fn establishing(
    search: Search,
    goal: &Goal,
    fact: &Inequality,
    prove: impl FnOnce(&Goal) -> Attempt,
    rest: impl FnOnce(&Goal) -> Attempt,
) -> Attempt {
    by_contradiction(search, goal, fact, |fails| against(fails, newest(fails), prove), rest)
}

/// The same, where `absurd` proves the goal with the negation of `fact` as its newest.
pub fn by_contradiction(
    search: Search,
    goal: &Goal,
    fact: &Inequality,
    absurd: impl FnOnce(&Goal) -> Attempt,
    rest: impl FnOnce(&Goal) -> Attempt,
) -> Attempt {
    let test = if fact.strict { -&fact.term } else { fact.term.clone() };
    let cases = Ready::new(search, goal, Rule::Cases { on: test.to_string() })?;
    let (holds, fails) = (&cases.goals[usize::from(fact.strict)], &cases.goals[usize::from(!fact.strict)]);
    let mut then = vec![absurd(fails).map_err(|_| Failure::GaveUp)?, rest(holds)?];
    if !fact.strict {
        then.reverse();
    }
    Ok(cases.with(then))
}

/// Proves a goal whose term is at least that of the newest fact, which has just been established.
pub fn from_newest(search: Search, goal: &Goal) -> Attempt {
    subtracting(search, goal, (newest(goal), &Term::integer(1)), &|left| {
        let left = forgetting(left, |fact, _| fact == newest(left));
        Ready::new(search, &left, Rule::Simplify)?.then(search.plain(), |search, goal| search.prove(goal))
    })
}

/// Takes `times` a fact off the goal, where that term is not negative, and passes what is left to `rest`.
pub fn subtracting(
    search: Search,
    goal: &Goal,
    (fact, times): (usize, &Term),
    rest: &dyn Fn(&Goal) -> Attempt,
) -> Attempt {
    if times.as_number().is_some() {
        let rule = Rule::Subtract { fact: fact as u32, times: times.to_string() };
        let proof = rest(&premises(&rule, goal)?.goals[0])?;
        return Ok(step(rule, vec![proof]));
    }
    let known = &goal.context.facts[fact];
    let with_sign = |strict: bool| {
        let by_factors = |product: &Goal| {
            let rule = Rule::Product { of: vec![times.to_string(), known.term.to_string()] };
            whole_trial(search.plain(), LONG_TRIAL, |trial| trial.by(rule, product))
        };
        establishing(search, goal, &Inequality { term: times * &known.term, strict }, by_factors, |goal| {
            subtracting(search, goal, (newest(goal), &Term::integer(1)), rest)
        })
    };
    match known.strict && goal.shows.strict {
        true => with_sign(true).or_else(|_| with_sign(false)),
        false => with_sign(false),
    }
}

/// Puts its value in place of a variable whose range is one number. `None` unless `matters` for one.
pub fn pinning(search: Search, goal: &Goal, matters: impl Fn(&Term) -> bool) -> Option<Attempt> {
    let (variable, value) = goal.context.variables().find_map(|range| {
        let (value, _) = range.bounds().filter(|(lower, upper)| lower == upper && matters(&range.of))?;
        Some((range.of.to_string(), Term::number(value.clone()).to_string()))
    })?;
    let rule = Rule::Substitute { variable, by: value.clone(), inverse: value };
    Some(Ready::new(search, goal, rule).ok()?.then(search, hand_over))
}

/// Leaves one case to the search, with exact values for the variables that it has pinned.
pub fn hand_over(search: Search, goal: &Goal) -> Attempt {
    pinning(search, goal, |variable| goal.shows.term.contains(variable)).unwrap_or_else(|| search.prove(goal))
}

/// The number of the fact that says that `variable` is whole.
pub fn wholeness(goal: &Goal, variable: &Term) -> Option<usize> {
    let whole = Inequality::whole(variable);
    goal.context.facts.iter().position(|fact| *fact == whole)
}

/// The centre of a cell, or a point one unit inside a range with an infinite end.
pub fn somewhere(cell: &[Range]) -> Vec<Range> {
    let inside = |range: &Range| match (&range.lower, &range.upper) {
        (Some(_), Some(_)) => range.centre(),
        (Some(lower), None) => range.fixed(lower + ratio(1, 1)),
        (None, upper) => range.fixed(upper.clone().unwrap_or_default() - ratio(1, 1)),
    };
    cell.iter().map(inside).collect()
}
