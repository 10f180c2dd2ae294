//! A search under way: its budget, its threads, and the ways in which it applies a rule.

use super::attempt::{Attempt, Failure, Obstacle, premises};
use super::closing;
use crate::certificate::{Lemma, Rule, Step};
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::Premises;
use crate::language::domain::Condition;
use crate::language::{Inequality, Term};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};

/// Enough for a proof by linear combination, and no more.
pub const ONE_GOAL: i64 = 1;
/// Cells for a trial that either works almost at once or not at all.
pub const GLANCE: i64 = 100;
/// Cells for a trial of one exact step, with a little subdivision after it.
pub const SHORT_TRIAL: i64 = 200;
/// Cells for a trial on whose answer a whole plan rests.
pub const LONG_TRIAL: i64 = 400;
/// Trials within trials, past which a tie is of too high an order for repeated steps.
const DEEPEST_TRIAL: u32 = 9;
/// Deep enough that tactics reserved for the main search and its own trials stay out.
const PASSED_ON_LEVEL: u32 = 2;
/// Stops any cycle of tactics.
const TALLEST_PROOF: usize = 100;

/// Cells examined by all searches of this process, for showing progress.
pub static CELLS: AtomicU64 = AtomicU64::new(0);

/// What to do with a goal. The engine calls it for each goal that a rule leaves.
#[derive(Clone, Copy)]
pub struct Strategy(pub fn(Search, &Goal) -> Attempt);

impl Strategy {
    /// A search of its own, with no budget but the time.
    pub fn search(self) -> Search<'static> {
        Search { strategy: self, fuel: None, cancellation: None, level: 0, height: 0, polishes: false }
    }
}

/// Set once a branch is no longer needed, and so are those below it.
#[derive(Default)]
pub struct Cancellation<'a> {
    is_set: AtomicBool,
    outer: Option<&'a Cancellation<'a>>,
}

/// How a goal is being attacked. Results never depend on timing or on the number of threads.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub strategy: Strategy,
    /// Cells left to a *trial*: a sequential attempt that may well fail. The main search has none.
    fuel: Option<&'a AtomicI64>,
    cancellation: Option<&'a Cancellation<'a>>,
    /// Trials around this one.
    pub level: u32,
    /// Goals between the claim and this one.
    height: usize,
    /// Whether to work on for a margin within half of the true one.
    pub polishes: bool,
}

impl Search<'_> {
    pub fn polishing(self) -> Self {
        Self { polishes: true, ..self }
    }

    pub fn plain(self) -> Self {
        Self { polishes: false, ..self }
    }

    /// The same trial, under another strategy and with room for trials of its own.
    pub fn under(self, strategy: Strategy) -> Self {
        Self { strategy, level: self.level.min(PASSED_ON_LEVEL), ..self }
    }

    pub fn is_trial(self) -> bool {
        self.fuel.is_some()
    }

    /// Why this search ends at `goal`. A trial owes no account of it.
    pub fn stuck(self, goal: &Goal, obstacle: Obstacle) -> Failure {
        if self.is_trial() { Failure::GaveUp } else { Failure::stuck(goal, obstacle) }
    }

    /// Accounts for one cell.
    pub fn spend(self, goal: &Goal) -> Result<(), Failure> {
        CELLS.fetch_add(1, Relaxed);
        let is_cancelled =
            std::iter::successors(self.cancellation, |flag| flag.outer).any(|flag| flag.is_set.load(Relaxed));
        if is_cancelled || self.fuel.is_some_and(|fuel| fuel.fetch_sub(1, Relaxed) <= 0) {
            return Err(Failure::GaveUp);
        }
        if goal.context.deadline.has_passed() {
            return Err(self.stuck(goal, Obstacle::Time));
        }
        Ok(())
    }

    /// Runs `work` on at most `cells` cells, and at most two thirds of what this search has left.
    pub fn trial<T>(self, cells: i64, work: impl FnOnce(Search) -> Result<T, Failure>) -> Result<T, Failure> {
        let allowed = self.fuel.map_or(cells, |fuel| cells.min(fuel.load(Relaxed) * 2 / 3));
        if self.level >= DEEPEST_TRIAL || allowed <= 0 {
            return Err(Failure::GaveUp);
        }
        let fuel = AtomicI64::new(allowed);
        let result = work(Search { fuel: Some(&fuel), level: self.level + 1, ..self });
        self.fuel.map(|own| own.fetch_sub(1 + allowed - fuel.into_inner().max(0), Relaxed));
        result
    }

    /// Runs `work` on each item, in parallel outside trials. The earliest failure is reported.
    pub fn each<T: Sync, R: Send>(
        self,
        items: &[T],
        work: impl Fn(Search, &T) -> Result<R, Failure> + Sync,
    ) -> Result<Vec<R>, Failure> {
        if self.is_trial() || items.len() < 2 {
            return items.iter().map(|item| work(self, item)).collect();
        }
        let flags: Vec<_> =
            items.iter().map(|_| Cancellation { is_set: false.into(), outer: self.cancellation }).collect();
        let run = |(index, item): (usize, &T)| {
            let result = work(Search { cancellation: Some(&flags[index]), ..self }, item);
            if result.is_err() {
                flags[index + 1..].iter().for_each(|flag| flag.is_set.store(true, Relaxed));
            }
            result
        };
        items.par_iter().enumerate().map(run).collect::<Vec<_>>().into_iter().collect()
    }

    pub fn prove(mut self, goal: &Goal) -> Attempt {
        self.spend(goal)?;
        self.height += 1;
        if self.height > TALLEST_PROOF {
            return Err(Failure::GaveUp);
        }
        (self.strategy.0)(self, goal)
    }

    /// Applies `rule` and proves all that it leaves.
    pub fn by(self, rule: Rule, goal: &Goal) -> Attempt {
        let premises = premises(&rule, goal)?;
        self.finish(rule, goal, &premises)
    }

    pub fn finish(self, rule: Rule, goal: &Goal, premises: &Premises) -> Attempt {
        let lemmas =
            self.lemmas(&goal.context, &premises.conditions).map_err(|(_, failure)| match failure {
                // A false side condition says nothing about the goal.
                Failure::FalseAt(_) => Failure::GaveUp,
                other => other,
            })?;
        Ok(Step { by: rule, lemmas, then: self.each(&premises.goals, |search, goal| search.prove(goal))? })
    }

    /// Lemmas for the conditions that are not evident, or the first that could not be proved.
    pub fn lemmas<'c>(
        self,
        context: &Context,
        conditions: &'c [Condition],
    ) -> Result<Vec<Lemma>, (&'c Condition, Failure)> {
        self.lemmas_by(context, conditions, |goal| self.plain().prove(goal))
    }

    /// The same, with the proofs from `prove`.
    pub fn lemmas_by<'c>(
        self,
        context: &Context,
        conditions: &'c [Condition],
        prove: impl Fn(&Goal) -> Attempt,
    ) -> Result<Vec<Lemma>, (&'c Condition, Failure)> {
        let mut seen = FxHashSet::default();
        let mut open: Vec<_> = conditions
            .iter()
            .filter(|condition| seen.insert(condition.key()))
            .map(|condition| (condition, context.goal_for(condition)))
            .collect();
        open.retain(|(_, goal)| !closing::is_evident(goal));
        let mut lemmas = Vec::new();
        // In order, since each proof may assume that the conditions before it hold.
        for (condition, goal) in open {
            let proof = prove(&goal).map_err(|failure| (condition, failure))?;
            let mut given: Vec<_> = condition.key().iter().map(Inequality::to_string).collect();
            lemmas.push(Lemma { shows: given.pop().expect("a key ends with its inequality"), given, proof });
        }
        Ok(lemmas)
    }

    /// Divides by the sign of `test`, and passes each side that is not empty to `prove`.
    pub fn by_cases(
        self,
        goal: &Goal,
        test: &Term,
        prove: impl Fn(Search, &Goal) -> Attempt + Sync,
    ) -> Attempt {
        let rule = Rule::Cases { on: test.simplified().to_string() };
        let premises = premises(&rule, goal)?;
        let lemmas = self.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
        let side = |search: Search, side: &Goal| {
            search.trial(GLANCE, |trial| trial.by_newest_fact_failing(side)).or_else(|_| prove(search, side))
        };
        Ok(Step { by: rule, lemmas, then: self.each(&premises.goals, side)? })
    }

    pub fn by_newest_fact_failing(self, goal: &Goal) -> Attempt {
        self.plain().by(Rule::Empty { fact: goal.context.facts.len() as u32 - 1 }, goal)
    }

    /// Proves `bound` and then, with it as the newest fact, the goal by `rest`.
    pub fn having(self, goal: &Goal, bound: &Term, rest: impl FnOnce(&Goal) -> Attempt) -> Attempt {
        let rule = Rule::Cases { on: bound.to_string() };
        let premises = premises(&rule, goal)?;
        let lemmas = self.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
        let then = vec![rest(&premises.goals[0])?, self.by_newest_fact_failing(&premises.goals[1])?];
        Ok(Step { by: rule, lemmas, then })
    }
}
