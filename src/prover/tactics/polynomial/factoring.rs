//! Takes a goal apart into its factors, and clears its denominators.

use super::factors;
use super::ring::{self, Fraction, Ring};
use super::sparse::Sparse;
use super::steps::{Prover, by, by_cases};
use crate::certificate::Rule;
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::{Judge, Signs};
use crate::enclosure::Range;
use crate::language::{Op, Term};
use crate::number::{Interval, Rational, ratio};
use crate::prover::engine::attempt::{Attempt, Failure};
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::sample::{self, SMALL_TERM};
use crate::prover::engine::search::Search;
use crate::prover::survey::lagrange;
use num_traits::Signed;

/// Points drawn from the cell to guess the sign of a factor, and how many of those inside the facts are used.
const DRAWS: usize = 60;
const SAMPLES: usize = 12;
/// A draw is one of this many points of a range, and on an infinite one they are this far apart.
const GRID: i64 = 64;
const SPACING: (i64, i64) = (1, 8);

/// What is worth a step.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// A numerator that falls apart.
    Factors,
    /// That, or merely losing a denominator.
    Polynomial,
}

struct Factor {
    base: Sparse,
    exponent: i64,
    /// Whether the rule of signs shows that `base` is not negative.
    is_signed: bool,
}

impl Factor {
    /// Changes the sign of the base, and that of `scale` if the product needs it.
    fn negate(&mut self, scale: &mut Rational) {
        self.base = self.base.negated();
        if self.exponent % 2 != 0 {
            *scale = -&*scale;
        }
    }

    /// Terms with this product, each of which satisfies the goal if the base has the right sign.
    fn pieces(&self, ring: &Ring, is_strict: bool) -> Vec<Term> {
        let base = ring.term(&self.base);
        let power = |exponent: i64| base.pow(ratio(exponent, 1));
        match self.exponent {
            1 => vec![base],
            exponent if self.is_signed || exponent % 2 == 0 && !(is_strict && exponent > 0) => {
                vec![power(exponent)]
            }
            exponent if is_strict && exponent > 0 => vec![base; exponent as usize],
            exponent => vec![power(exponent - 1), base],
        }
    }
}

/// Passes each factor to `prove`. `None` if there is nothing to take apart.
pub fn prove(search: Search, goal: &Goal, aim: Aim, prove: Prover) -> Option<Attempt> {
    let ring = Ring::of(&goal.shows.term)?;
    let fraction = ring.fraction(&goal.shows.term)?;
    let (mut scale, mut factors) = factored(goal, &ring, &fraction)?;
    let above: i64 = factors.iter().map(|factor| factor.exponent.max(0)).sum();
    if above < 2 && (aim == Aim::Factors || fraction.denominators.is_empty()) {
        return None;
    }
    let (mut judge, is_strict) = (Judge::new(&goal.context), goal.shows.strict);
    for factor in &mut factors {
        let signs = judge.signs(&ring.term(&factor.base));
        if !signs.positive && !signs.negative && factor.exponent > 0 {
            return Some(by_a_zero(search, goal, &ring, &fraction, &factor.base));
        }
        let needed = if is_strict && factor.exponent > 0 { Signs::POSITIVE } else { Signs::NONNEGATIVE };
        factor.is_signed = signs.are_among(needed) || signs.negated().are_among(needed);
        if !signs.positive {
            factor.negate(&mut scale);
        }
    }
    let needs_sign = |factor: &Factor| {
        !factor.is_signed && (factor.exponent % 2 != 0 || (is_strict && factor.exponent > 0))
    };
    let (mut open, mut settled): (Vec<_>, Vec<_>) = factors.into_iter().partition(needs_sign);
    if open.len() > 1 || open.iter().any(|factor| factor.exponent != 1) {
        let points = inside(&goal.context);
        for mut factor in std::mem::take(&mut open) {
            match sampled_sign(&goal.context, &ring.term(&factor.base), &points) {
                Some(true) => settled.push(factor),
                Some(false) => {
                    factor.negate(&mut scale);
                    settled.push(factor);
                }
                None => open.push(factor),
            }
        }
    }
    // Factors that change sign do so together. The simplest divides the cell, and is then signed on each side.
    if open.len() > 1 {
        let simplest = open.iter().map(|factor| ring.term(&factor.base)).min_by_key(Term::size)?;
        let again = |search: Search, side: &Goal| {
            self::prove(search, side, aim, prove).unwrap_or(Err(Failure::GaveUp))
        };
        return Some(by_cases(search, goal, &simplest, [&again, &again]));
    }
    if let Some(last) = open.first_mut().filter(|_| scale.is_negative()) {
        last.negate(&mut scale);
    }
    let pieces = settled.iter().chain(&open).flat_map(|factor| factor.pieces(&ring, is_strict));
    let mut pieces: Vec<_> = pieces.filter(|_| scale.is_positive()).collect();
    pieces.extend((scale != ratio(1, 1) && !pieces.is_empty()).then(|| Term::number(scale)));
    let of: Vec<_> = pieces.iter().map(Term::to_string).collect();
    (!of.is_empty()).then(|| by(search, Rule::Product { of }, goal, prove))
}

/// Closes a goal that has a factor which an equation makes 0, whatever the signs of the others.
fn by_a_zero(search: Search, goal: &Goal, ring: &Ring, fraction: &Fraction, zero: &Sparse) -> Attempt {
    let above = ring.term(&fraction.numerator.over(zero).expect("it is a factor"));
    let below =
        fraction.denominators.iter().map(|(base, count)| ring.term(base).pow(ratio(-i64::from(*count), 1)));
    let whole = below.fold(above, |product, factor| product * factor) * ring.term(zero).pow(ratio(1, 1));
    by(search, Rule::Product { of: vec![whole.to_string()] }, goal, &|_, product| by_signs(product))
}

/// A constant and the factors, whose product is `fraction`.
fn factored(goal: &Goal, ring: &Ring, fraction: &Fraction) -> Option<(Rational, Vec<Factor>)> {
    let (_, leading) = fraction.numerator.leading()?;
    let products =
        goal.unguarded().into_iter().filter(|part| matches!(part.op(), Op::Product | Op::Power(_)));
    let written = products.flat_map(Term::args).filter(|factor| *factor.op() == Op::Sum);
    let likely = goal.context.facts.iter().map(|fact| &fact.term).chain(written);
    let likely = likely.filter(|term| term.size() < SMALL_TERM).filter_map(|term| ring.fraction(term));
    let likely = likely.map(|fraction| fraction.numerator.unsigned());
    let mut likely: Vec<_> = likely.chain(fraction.denominators.keys().cloned()).collect();
    likely.sort();
    likely.dedup();
    let above = factors::of(&fraction.numerator, &likely);
    let scale = leading / ring::expanded(&above).leading()?.1;
    let count =
        |factors: &factors::Factors, base: &Sparse| i64::from(factors.get(base).copied().unwrap_or(0));
    let bases = above.keys().chain(fraction.denominators.keys().filter(|base| !above.contains_key(base)));
    let factor = |base: &Sparse| Factor {
        base: base.clone(),
        exponent: count(&above, base) - count(&fraction.denominators, base),
        is_signed: false,
    };
    Some((scale, bases.map(factor).filter(|factor| factor.exponent != 0).collect()))
}

/// Some points of the cell at which no fact fails, unless that is part of an equation.
fn inside(context: &Context) -> Vec<Vec<Range>> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut draw = |range: &Range| {
        let (count, spacing) = (random.i64(1..GRID), ratio(SPACING.0, SPACING.1));
        range.fixed(match (&range.lower, &range.upper) {
            (Some(lower), Some(upper)) => lower + (upper - lower) * ratio(count, GRID),
            (Some(lower), None) => lower + spacing * ratio(count, 1),
            (None, Some(upper)) => upper - spacing * ratio(count, 1),
            (None, None) => spacing * ratio(count - GRID / 2, 1),
        })
    };
    let equations: Vec<_> = lagrange::equations(context).map(|(first, _)| first).collect();
    let is_inside = |point: &Vec<Range>| {
        context.facts.iter().enumerate().all(|(index, fact)| {
            equations.iter().any(|first| (*first..first + 2).contains(&index))
                || !sample::plain(context, &fact.term, point).is_negative()
        })
    };
    (0..DRAWS).map(|_| context.cell.iter().map(&mut draw).collect()).filter(is_inside).take(SAMPLES).collect()
}

/// Whether `term` is positive at `points`, if it has one sign there.
fn sampled_sign(context: &Context, term: &Term, points: &[Vec<Range>]) -> Option<bool> {
    let values: Vec<_> = points.iter().map(|point| sample::plain(context, term, point)).collect();
    let is_positive = values.iter().any(Interval::is_positive);
    (is_positive != values.iter().any(Interval::is_negative)).then_some(is_positive)
}
