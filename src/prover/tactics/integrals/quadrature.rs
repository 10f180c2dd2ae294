//! Puts narrow unknowns in place of the integrals whose variables are fixed, by Gauss–Legendre quadrature.

use crate::certificate::{GaussPiece, Rule, Step};
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::{Premises, with_unknown};
use crate::language::{Op, Term, term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Big, Interval, ratio};
use crate::prover::engine::attempt::{Attempt, Failure, Obstacle, premises, settled};
use crate::prover::engine::search::{LONG_TRIAL, Search};
use crate::prover::engine::{closing, pointwise, sample};
use crate::prover::survey::measured::Measured;
use crate::prover::survey::quadrature::{self, Aim, Quadrature, magnitude};
use crate::prover::survey::unfolding::rule_for_many_digits;
use std::f64::consts::LOG10_2;

const FIRST_DIGITS: u32 = 6;
/// An enclosure of the goal is to be this many bits narrower than its margin.
const CLEAR_BITS: f64 = 3.0;
/// A goal is taken for a tie once it is 0 to this many digits more than its numbers have.
const DIGITS_OF_A_TIE: u32 = 12;
/// Cells for what is left of a goal that has other variables.
const CELLS: i64 = 5_000;

/// Steps that each leave one goal to the next.
type Chain<'a> = Vec<(Rule, Premises<'a>)>;

/// `None` leaves ties, and integrands that the rule does not continue, to other tactics.
pub fn prove(search: Search, goal: &Goal) -> Option<Attempt> {
    let (context, term) = (&goal.context, &goal.shows.term);
    let is_fixed = |part: &Term| {
        let varies =
            |range: &&crate::enclosure::Range| range.bounds().is_none_or(|(lower, upper)| lower != upper);
        !context.cell.iter().filter(varies).any(|range| part.contains(&range.of))
    };
    let (unguarded, subterms) = (sample::has_integral(term).then(|| goal.unguarded())?, term.subterms());
    let is_taken = |part: &&Term| *part.op() == Op::Integral && unguarded.contains(part) && is_fixed(part);
    if !subterms.iter().filter(|part| sample::is_cut(part)).all(is_taken) {
        return None;
    }
    if let Some(proof) = closing::plainly(goal) {
        return Some(Ok(proof));
    }
    if is_fixed(term) {
        return at_a_point(search, goal);
    }
    let chain = (!search.is_trial()).then(|| without_integrals(goal, most_digits(context)))??;
    let rest = |trial: Search| linked(trial, goal, &chain, trial.prove(last(goal, &chain))?);
    settled(goal, search.trial(CELLS, rest))
}

/// Beyond doubles, an average is first given the formula on which quadrature is quick.
pub fn of_an_average(task @ Measured { search, goal, measure, .. }: Measured) -> Option<Attempt> {
    let trajectories = (goal.context.bits > sample::FIRST_BITS).then(|| task.trajectories())?;
    let rule = rule_for_many_digits(search.strategy, &goal.context, measure, &trajectories)?;
    let left = premises(&rule, goal).ok()?;
    let lemmas = |trial: Search| trial.lemmas(&goal.context, &left.conditions).map_err(|_| Failure::GaveUp);
    let lemmas = search.trial(LONG_TRIAL, lemmas).ok()?;
    Some(search.prove(&left.goals[0]).map(|rest| Step { by: rule, lemmas, then: vec![rest] }))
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
            let needs_digits = !search.is_trial() && is_clear_with_more_digits(goal);
            return needs_digits.then(|| Err(search.stuck(goal, Obstacle::Precision)));
        }
        let more = if range.is_positive() { (lacking * LOG10_2) as u32 + 1 } else { digits };
        // Short of half the precision's digits, a lower one would have done.
        digits = (digits + more).max(most_digits(context) / 2).min(most_digits(context));
    }
}

/// A claim that misses a tie by a hair mostly has a long number in it, which tells how far to look.
fn is_clear_with_more_digits(goal: &Goal) -> bool {
    let (context, shown) = (&goal.context, &goal.shows.term);
    let numbers = shown.subterms().into_iter().filter_map(Term::as_number);
    let longest = numbers.map(|number| number.denom().bits().max(term::bits(number) / 2)).max().unwrap_or(0);
    let digits = (longest.min(sample::LAST_BITS.into()) as f64 * LOG10_2) as u32 + DIGITS_OF_A_TIE;
    let (bits, point) = (4 * digits + sample::FIRST_BITS, sample::as_point(&context.cell));
    let aim = Aim { digits, bits, pieces: Aim::usual_pieces(digits), deadline: context.deadline };
    let is_clear = || {
        quadrature::enclose(&shown.substitute(&point), &[], aim).is_some_and(|range| !range.contains_zero())
    };
    context.bits < sample::LAST_BITS && is_clear()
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
            |part: &&Term| *part.op() == Op::Integral && !part.args().iter().any(sample::has_integral);
        let Some(integral) = left.unguarded().into_iter().find(is_innermost) else { return Some(chain) };
        chain.push(step(left, integral.to_string(), digits)?);
    }
}

fn step<'a>(goal: &Goal<'a>, text: String, digits: u32) -> Option<(Rule, Premises<'a>)> {
    let (context, integral) = (&goal.context, goal.occurrence(&text).ok()?);
    let aim =
        Aim { digits, bits: context.bits, pieces: Aim::usual_pieces(digits), deadline: context.deadline };
    let Quadrature { value, mut pieces } =
        quadrature::integrate(&integral, &|part| Some(context.range_of(part)), aim)?;
    // Another checker's enclosure may be twice as wide, and round where this one is exact.
    let rounding = value.abs().mul(&Big::from_f64(0.5).powi(sample::useful_bits(context).into()));
    let room = value.sub(&value).abs().add(&rounding).upper_rational()?;
    let place = decimal::first_place(&room) - 1;
    let ends =
        [(value.lower_rational()? - &room, Rounding::Down), (value.upper_rational()? + &room, Rounding::Up)];
    let within = ends.map(|(end, rounding)| decimal::round(&end, place, rounding));

    pieces.sort_by(|(a, _), (b, _)| a.sub(b).lower_sign());
    let written = |(end, rule): &(Big, Option<quadrature::Rule>)| {
        let end = end.lower_rational()?;
        Some(GaussPiece {
            to: if end == ratio(1, 1) { None } else { Some(decimal::exact(&end)?.to_string()) },
            nodes: rule.map(|rule| rule.nodes),
            ellipse: rule.map(|rule| rule.ellipse.to_string()),
            order: rule.is_none().then_some(0),
        })
    };
    let pieces = pieces.iter().map(written).collect::<Option<_>>()?;
    let rule = Rule::Gauss { integral: text, pieces, within: within.each_ref().map(ToString::to_string) };
    Some((rule, with_unknown(goal, &integral, within.map(|end| end.value)).ok()?))
}
