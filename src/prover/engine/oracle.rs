//! Answers questions about signs in one context, remembering the answers.

use super::sample;
use super::search::{LONG_TRIAL, Strategy};
use crate::checker::goal::Context;
use crate::enclosure::Range;
use crate::language::{Inequality, Term};
use crate::number::Interval;
use rustc_hash::FxHashMap;

pub struct Oracle<'a, 'c> {
    pub strategy: Strategy,
    pub context: &'a Context<'c>,
    /// A point of the context, if its centre is one.
    centre: Option<Vec<Range>>,
    answers: FxHashMap<Inequality, bool>,
}

impl<'a, 'c> Oracle<'a, 'c> {
    pub fn new(strategy: Strategy, context: &'a Context<'c>) -> Self {
        let is_inside = |centre: &Vec<Range>| {
            context.facts.iter().all(|fact| sample::plain(context, &fact.term, centre).is_positive())
        };
        Self {
            strategy,
            context,
            centre: Some(sample::centre(&context.cell)).filter(is_inside),
            answers: FxHashMap::default(),
        }
    }

    /// Whether a short trial proves `inequality`.
    pub fn proves(&mut self, inequality: &Inequality) -> bool {
        let context = self.context;
        let centre = &self.centre;
        // Most questions are this easy, and a normal form would be the greater part of their cost.
        let range = sample::plain(context, &inequality.term, &context.cell);
        if !range.contains_zero() {
            return range.is_positive();
        }
        *self.answers.entry(inequality.key()).or_insert_with_key(|key| {
            let goal = context.goal(key.clone());
            let range = sample::plain(context, &key.term, &context.cell);
            let fails = || {
                range.is_negative()
                    || centre
                        .as_ref()
                        .is_some_and(|centre| sample::plain(context, &key.term, centre).is_negative())
            };
            goal.margin(&range).is_some()
                || (!fails() && self.strategy.search().trial(LONG_TRIAL, |trial| trial.prove(&goal)).is_ok())
        })
    }

    pub fn at_most(&mut self, small: &Term, large: &Term) -> bool {
        self.proves(&Inequality::weak(large - small))
    }
}
