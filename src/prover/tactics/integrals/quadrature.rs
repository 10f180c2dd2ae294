//! Puts narrow unknowns in place of the integrals whose variables are fixed, by Gauss–Legendre quadrature.

use super::gauss;
use crate::certificate::{Rule, Step};
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::Premises;
use crate::enclosure::Range;
use crate::language::{Op, Term, term};
use crate::number::Interval;
use crate::prover::engine::accuracy::{Accuracy, clear_sign};
use crate::prover::engine::attempt::{Attempt, Failure, Obstacle, settled};
use crate::prover::engine::search::Search;
use crate::prover::engine::{closing, pointwise, sample};
use crate::prover::survey::quadrature::{self, Aim, magnitude};
use std::f64::consts::LOG10_2;

const FIRST_DIGITS: u32 = 6;
/// An enclosure of the goal is to be this many bits narrower than its margin.
const CLEAR_BITS: f64 = 3.0;
/// Digits beyond those of the goal's numbers that are likely to show its sign.
const SPARE_DIGITS: u32 = 3;
/// A goal is taken for a tie once it is 0 to this many digits more than its numbers have.
const DIGITS_OF_A_TIE: u32 = 12;
/// A quadrature in fewer pieces is taken at once. Otherwise Taylor models are tried, to these digits and on so many pieces.
const FEW_PIECES: u32 = 10;
const MODEL_DIGITS: [u32; 2] = [4, 9];
const MODEL_PIECES: u32 = 48;
/// Cells for what is left of a goal that has other variables.
const CELLS: i64 = 5_000;

/// Steps that each leave one goal to the next.
type Chain<'a> = Vec<(Rule, Premises<'a>)>;

/// `None` leaves ties, and integrands that the rule does not continue, to other tactics.
pub fn prove(search: Search, goal: &Goal) -> Option<Attempt> {
    let (context, term) = (&goal.context, &goal.shows.term);
    let is_fixed = |part: &Term| {
        let varies = |range: &&Range| range.bounds().is_none_or(|(lower, upper)| lower != upper);
        !context.cell.iter().filter(varies).any(|range| part.contains(&range.of))
    };
    let (unguarded, subterms) = (term.has_integral().then(|| goal.unguarded())?, term.subterms());
    let is_taken = |part: &&Term| *part.op() == Op::Integral && unguarded.contains(part) && is_fixed(part);
    if !subterms.iter().filter(|part| sample::is_cut(part)).all(is_taken) {
        return None;
    }
    if let Some(proof) = closing::plainly(goal) {
        return Some(Ok(proof));
    }
    if is_cheaper_by_models(goal) {
        return None;
    }
    if is_fixed(term) {
        return at_a_point(search, goal);
    }
    let with = |digits: u32| {
        let chain = without_integrals(goal, digits)?;
        settled(
            goal,
            search.trial(CELLS, |trial| linked(trial, goal, &chain, trial.prove(last(goal, &chain))?)),
        )
    };
    (!search.is_trial()).then(|| with(FIRST_DIGITS).or_else(|| with(most_digits(context))))?
}

/// A quadrature needs many pieces where plain intervals are loose, as on a quotient of small differences. Taylor
/// models may need few there, unless many digits are asked for.
fn is_cheaper_by_models(goal: &Goal) -> bool {
    let (context, centre) = (&goal.context, sample::centre(&goal.context.cell));
    let has_few_pieces = |integral: &Term| {
        let aim = Aim { pieces: 2 * FEW_PIECES, ..Aim::usual(context, FIRST_DIGITS) };
        let found =
            quadrature::integrate(integral, &|part| Some(sample::plain(context, part, &context.cell)), aim);
        found.is_some_and(|found| found.pieces.len() < FEW_PIECES as usize)
    };
    let is_clear = |digits: u32| {
        let accuracy = Accuracy { digits, pieces: MODEL_PIECES };
        let range =
            sample::enclosure(&goal.shows.term, &centre, accuracy.effort(context, accuracy.order())).range;
        range.width() < clear_sign(&range)
    };
    context.bits == sample::FIRST_BITS
        && !goal.unguarded().into_iter().filter(|part| *part.op() == Op::Integral).all(has_few_pieces)
        && MODEL_DIGITS.into_iter().any(is_clear)
}

fn most_digits(context: &Context) -> u32 {
    (f64::from(sample::useful_bits(context)) * LOG10_2) as u32
}

/// Raises the digits until the sign of the goal is clear.
fn at_a_point(search: Search, goal: &Goal) -> Option<Attempt> {
    let (context, mut digits, mut width) = (&goal.context, FIRST_DIGITS, f64::INFINITY);
    loop {
        let chain = without_integrals(goal, digits)?;
        let left = last(goal, &chain);
        let range = sample::plain(&left.context, &left.shows.term, &left.context.cell);
        if range.is_negative() {
            let point = sample::as_point(&sample::centre(&context.cell));
            return pointwise::is_feasible(context, &point).then_some(Err(Failure::FalseAt(point)));
        }
        let before = std::mem::replace(&mut width, magnitude(&range.sub(&range)));
        let lacking = width + CLEAR_BITS - magnitude(&range);
        let is_last = digits >= most_digits(context) || width > before - 1.0 || context.deadline.has_passed();
        if range.is_positive() && (lacking <= 0.0 || is_last) {
            return linked(search, goal, &chain, closing::plainly(left)?).ok().map(Ok);
        }
        if is_last {
            let needs_digits = !search.is_trial() && may_clear_with_more_digits(goal);
            return needs_digits.then(|| Err(search.stuck(goal, Obstacle::Precision)));
        }
        let wanted = match written_digits(goal) + SPARE_DIGITS {
            _ if range.is_positive() => digits + (lacking * LOG10_2) as u32 + 1,
            likely if likely > digits + SPARE_DIGITS => likely,
            _ => digits + digits.min(DIGITS_OF_A_TIE.max(digits / 4)),
        };
        digits = wanted.min(most_digits(context));
    }
}

/// The digits of the goal's longest number. A claim that misses a tie by a hair mostly has one that tells by how much.
fn written_digits(goal: &Goal) -> u32 {
    let numbers = goal.shows.term.subterms().into_iter().filter_map(Term::as_number);
    let longest = numbers.map(|number| number.denom().bits().max(term::bits(number) / 2)).max().unwrap_or(0);
    (longest.min(sample::LAST_BITS.into()) as f64 * LOG10_2) as u32
}

fn may_clear_with_more_digits(goal: &Goal) -> bool {
    let (context, written) = (&goal.context, written_digits(goal));
    let is_clear = |digits: u32| {
        let aim = Aim { bits: 2 * context.bits, ..Aim::usual(context, digits) };
        let fixed = goal.shows.term.substitute(&sample::as_point(&context.cell));
        quadrature::enclose(&fixed, &[], aim).is_some_and(|range| !range.contains_zero())
    };
    context.bits < sample::LAST_BITS
        && (written + SPARE_DIGITS > most_digits(context) || is_clear(written + DIGITS_OF_A_TIE))
}

fn last<'g, 'a>(goal: &'g Goal<'a>, chain: &'g Chain<'a>) -> &'g Goal<'a> {
    chain.last().map_or(goal, |(_, left)| &left.goals[0])
}

/// The proof of `goal` by `chain`, where `rest` proves what that leaves.
fn linked(search: Search, goal: &Goal, chain: &[(Rule, Premises)], rest: Step) -> Attempt {
    let Some(((rule, left), later)) = chain.split_first() else { return Ok(rest) };
    let lemmas = search.lemmas(&goal.context, &left.conditions).map_err(|_| Failure::GaveUp)?;
    Ok(Step { by: rule.clone(), lemmas, then: vec![linked(search, &left.goals[0], later, rest)?] })
}

/// A step for each integral, the inner ones first. The sums are not repeated on MPFR, as the checker will do that.
fn without_integrals<'a>(goal: &Goal<'a>, digits: u32) -> Option<Chain<'a>> {
    let mut chain = Chain::new();
    loop {
        let left = last(goal, &chain);
        let is_innermost =
            |part: &&Term| *part.op() == Op::Integral && !part.args().iter().any(Term::has_integral);
        let Some(integral) = left.unguarded().into_iter().find(is_innermost) else { return Some(chain) };
        chain.push(gauss::step(left, integral.to_string(), digits)?);
    }
}
