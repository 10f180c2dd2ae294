//! Takes off the multiple of a fact that levels the goal across the fact's boundary, as Lagrange would.

use crate::certificate::{Rule, Step};
use crate::enclosure::Effort;
use crate::language::Term;
use crate::number::decimal::{self, Rounding};
use crate::number::{Interval, Rational};
use crate::prover::engine::attempt::{premises, step};
use crate::prover::engine::{accuracy, sample};
use crate::prover::survey::cell::{Cell, Levelled, Survey};
use num_traits::Signed;

/// Three halvings make a cell about ten times smaller, and the multiple then needs another digit.
const ROUNDS_A_DIGIT: u32 = 3;

pub fn prove(survey: &Survey) -> Option<Step> {
    match survey.cell.descent.is_crowded {
        true => all_at_once(&survey.cell, survey.levelled.as_ref()?),
        // An integral is too dear to enclose again while no value seen calls for a fact.
        false if survey.cell.has_integral() && survey.least.is_positive() => None,
        false => survey.cutting.iter().find_map(|fact| level(survey, *fact)),
    }
}

fn all_at_once(cell: &Cell, Levelled { multiples, term, look, centre }: &Levelled) -> Option<Step> {
    let closing = cell.accepts(look, centre).then(|| look.closing(&cell.goal.with(term.clone())))??;
    Some(multiples.iter().rev().fold(closing, |proof, (fact, times)| {
        step(
            Rule::Subtract { fact: *fact as u32, times: Term::number(times.clone()).to_string() },
            vec![proof],
        )
    }))
}

fn level(Survey { cell, look, .. }: &Survey, fact: usize) -> Option<Step> {
    let context = &cell.goal.context;
    let normal =
        sample::enclosure(&context.facts[fact].term, &context.cell, Effort { order: 1, ..look.effort }).rises;
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let times = Rational::from_float(dot(&look.found.rises, &normal) / dot(&normal, &normal))
        .filter(Signed::is_positive)?;
    let digits = 2 + cell.rounds() / ROUNDS_A_DIGIT;
    let rule = Rule::Subtract {
        fact: fact as u32,
        times: decimal::significant(&times, digits as i32, Rounding::Down).to_string(),
    };
    let rest = premises(&rule, cell.goal).ok()?.goals.remove(0);
    let levelled = Cell::new(cell.search, &rest, cell.descent.clone());
    let centre = accuracy::value(context, &rest.shows.term, &sample::centre(&context.cell));
    let look = centre.is_positive().then(|| levelled.look(&centre))?;
    Some(step(rule, vec![levelled.accepts(&look, &centre).then(|| look.closing(&rest))??]))
}
