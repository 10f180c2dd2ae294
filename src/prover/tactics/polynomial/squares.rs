//! Rewrites a goal as a sum of squares times products of facts, which the rule of signs closes.

use super::gram::{self, Summand};
use super::hypotheses::Question;
use super::ring;
use super::shapes::{Limits, Shape};
use super::span::Span;
use super::sparse::Sparse;
use super::steps::{by, by_cases};
use crate::certificate::Rule;
use crate::checker::goal::Goal;
use crate::language::{Op, Term};
use crate::number::ratio;
use crate::prover::engine::attempt::{Attempt, Failure};
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::search::Search;

/// Variables that are put in order, in every way.
const MOST_ORDERED: usize = 4;
const MOST_EXTRA_DEGREE: u32 = 2;
/// Reducing this many multiples of equations is about the work of a cell.
const MULTIPLES_A_CELL: usize = 8;

pub fn prove(search: Search, goal: &Goal) -> Attempt {
    search.spend(goal)?;
    let question = Question::of(goal).filter(|question| !question.looks_false(&goal.context));
    let mut attempts =
        Attempts { search, goal, question: &question.ok_or(Failure::GaveUp)?, tried: Vec::new() };
    let Question { conditions, with_bounds, .. } = attempts.question;
    let one = Sparse::one();
    (attempts.with(&[], 0, &one))
        .or_else(|_| attempts.with(conditions, 0, &one))
        .or_else(|_| attempts.in_every_order())
        .or_else(|_| attempts.with(with_bounds, 0, &one))
        .or_else(|_| attempts.of_higher_degree())
}

struct Attempts<'a, 'c> {
    search: Search<'a>,
    goal: &'a Goal<'c>,
    question: &'a Question,
    tried: Vec<Shape>,
}

impl Attempts<'_, '_> {
    fn of_higher_degree(&mut self) -> Attempt {
        let Question { ring, conditions, with_bounds, .. } = self.question;
        let one = Sparse::one();
        let raised = (1..=MOST_EXTRA_DEGREE).flat_map(|extra| [(conditions, extra), (with_bounds, extra)]);
        if let Some(proof) = raised.into_iter().find_map(|(given, extra)| self.with(given, extra, &one).ok())
        {
            return Ok(proof);
        }
        // Not every polynomial that is never negative is a sum of squares, but a multiple of it may be.
        let unknowns = || (0..ring.unknowns.len()).map(Sparse::unknown);
        let are_signed = unknowns().all(|unknown| conditions.contains(&unknown));
        let multiplier =
            unknowns().fold(one, |sum, unknown| sum.plus(&unknown.power(if are_signed { 1 } else { 2 })));
        self.with(conditions, 0, &multiplier)
    }

    /// Writes the goal times `multiplier`, which is plainly positive, with these conditions.
    fn with(&mut self, conditions: &[Sparse], extra_degree: u32, multiplier: &Sparse) -> Attempt {
        let Self { search, goal, question, .. } = *self;
        let target = question.target.times(multiplier);
        for is_symmetric in [true, false] {
            let shape = Shape::of(question, &target, Limits { conditions, extra_degree, is_symmetric });
            let Some(shape) = shape.filter(|shape| !self.tried.contains(shape) || !multiplier.is_constant())
            else {
                continue;
            };
            self.tried.push(shape.clone());
            let pay = |cells: usize| (0..cells).all(|_| search.spend(goal).is_ok());
            let Some(sum) = pay(1).then(|| written(question, &target, shape, &pay)).flatten() else {
                continue;
            };
            let divisor = (!multiplier.is_constant()).then(|| question.ring.term(multiplier).recip());
            let of = [sum].iter().chain(&divisor).map(Term::to_string).collect();
            if let Ok(proof) = by(search, Rule::Product { of }, goal, &|_, factor| by_signs(factor)) {
                return Ok(proof);
            }
        }
        Err(Failure::GaveUp)
    }

    /// A goal that treats its variables alike tends to tie where they are equal. Once they are in order,
    /// their differences are conditions, and the ties lie on the boundary.
    fn in_every_order(&self) -> Attempt {
        let Question { ring, target, .. } = self.question;
        let count = ring.unknowns.len();
        let is_cyclic = target.renamed(|unknown| (unknown + 1) % count) == *target;
        let is_alike = is_cyclic || target.renamed(|_| 0).is_zero();
        let are_variables = ring.unknowns.iter().all(|unknown| matches!(unknown.op(), Op::Variable(_)));
        if !(is_alike && are_variables && (2..=MOST_ORDERED).contains(&count)) {
            return Err(Failure::GaveUp);
        }
        sorted(self.search, self.goal, &ring.unknowns, 1, 1)
    }
}

/// Sorts by insertion. The first `done` of `variables` fall, and so do they with the one at `place`, from there on.
fn sorted(search: Search, goal: &Goal, variables: &[Term], done: usize, place: usize) -> Attempt {
    if done == variables.len() {
        let question = &Question::of(goal).ok_or(Failure::GaveUp)?;
        let (mut attempts, one) = (Attempts { search, goal, question, tried: Vec::new() }, Sparse::one());
        return (attempts.with(&question.conditions, 0, &one))
            .or_else(|_| attempts.with(&question.with_bounds, 0, &one));
    }
    let next = |search: Search, goal: &Goal| sorted(search, goal, variables, done + 1, done + 1);
    if place == 0 {
        return next(search, goal);
    }
    let mut swapped = variables.to_vec();
    swapped.swap(place - 1, place);
    let further = |search: Search, goal: &Goal| sorted(search, goal, &swapped, done, place - 1);
    by_cases(search, goal, &(&variables[place - 1] - &variables[place]), [&next, &further])
}

/// A term with the normal form of `target`, whose summands have known signs.
fn written(question: &Question, target: &Sparse, shape: Shape, pay: &impl Fn(usize) -> bool) -> Option<Term> {
    let Question { ring, equations, relations, .. } = question;
    let given: Vec<_> = equations.iter().chain(relations).collect();
    let multiples: Vec<_> =
        shape.multiples.iter().map(|(index, cofactor)| given[*index].times(cofactor)).collect();
    let zeros = pay(multiples.len() / MULTIPLES_A_CELL).then(|| Span::of(&multiples))?;
    let summands = gram::decompose(target, shape.blocks, &zeros, pay)?;

    let left = summands.iter().fold(target.clone(), |left, summand| left.minus(&summand.expanded()));
    let mut cofactors = vec![Sparse::default(); given.len()];
    for (multiple, times) in zeros.express(&left)? {
        let (index, cofactor) = &shape.multiples[multiple];
        cofactors[*index].add_multiple(&times, cofactor);
    }
    // Each factor must stay whole in the text, where the rule of signs is to recognise it.
    let times = |product: Term, factor: &Sparse| Term::new(Op::Product, vec![product, ring.term(factor)]);
    let summand = |Summand { factors, squares }: &Summand| {
        let squares =
            squares.iter().map(|(times, base)| ring.term(base).pow(ratio(2, 1)).scaled(times.clone()));
        factors.iter().fold(ring::sum(squares.collect()), times)
    };
    let vanishing = cofactors.iter().zip(equations).filter(|(cofactor, _)| !cofactor.is_zero());
    let vanishing = vanishing.map(|(cofactor, equation)| times(ring.term(cofactor), equation));
    Some(ring::sum(summands.iter().map(summand).chain(vanishing).collect()))
}
