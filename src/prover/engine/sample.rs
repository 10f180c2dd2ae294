//! Quick numerical looks at a term, on doubles unless the precision has been raised.

use crate::checker::goal::{Context, Goal};
use crate::enclosure::{Effort, Enclosure, Range, enclose_and_record};
use crate::language::{Op, Term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Big, Double, Interval, Rational, ratio};
use num_traits::{Signed, ToPrimitive, Zero};

/// Exact values for variables.
pub type Point = Vec<(Term, Term)>;

/// Terms below this size are put in normal form without a second thought.
pub const SMALL_TERM: u64 = 300;
/// A fraction with a denominator of fewer bits is short: doubles hold it if it is binary, and a reader can.
pub const SHORT_BITS: u64 = 40;
/// The checker's precision for a proof found on doubles.
pub const FIRST_BITS: u32 = 64;
/// A search is repeated at doubled precision up to this.
pub const LAST_BITS: u32 = 1024;

pub fn enclosure(term: &Term, cell: &[Range], effort: Effort) -> Enclosure<Big> {
    if effort.bits > FIRST_BITS {
        return enclose_and_record(term, cell, effort);
    }
    let Enclosure { range, rises, choices } = enclose_and_record::<Double>(term, cell, effort);
    Enclosure { range: range.to_big(), rises, choices }
}

pub fn plain(context: &Context, term: &Term, cell: &[Range]) -> Big {
    enclosure(term, cell, Effort::plain(context.bits, context.deadline)).range
}

/// Bits that arithmetic at the context's precision can be trusted with.
pub fn useful_bits(context: &Context) -> i32 {
    if context.bits > FIRST_BITS { context.bits as i32 - 8 } else { 47 }
}

/// Whether it is enclosed piece by piece.
pub fn is_cut(binder: &Term) -> bool {
    matches!(binder.op(), Op::Integral | Op::Minimum)
}

pub fn middle(range: &Big) -> f64 {
    range.midpoint().map_or(f64::NAN, |middle| middle.lower_f64())
}

/// The positions in the goal's cell of the variables that `term` uses.
pub fn variables_of(goal: &Goal, term: &Term) -> Vec<usize> {
    let cell = &goal.context.cell;
    (0..cell.len())
        .filter(|position| cell[*position].is_variable() && term.contains(&cell[*position].of))
        .collect()
}

/// To within a few roundings, or else not finite.
fn roughly(value: &Rational) -> f64 {
    let part = |part: &num_bigint::BigInt| part.to_f64().filter(|part| part.is_finite()).unwrap_or(f64::NAN);
    part(value.numer()) / part(value.denom())
}

/// The lower end and the width, if doubles tell the ends well apart.
fn span(lower: &Rational, upper: &Rational) -> Option<(f64, f64)> {
    const RESOLVED: f64 = 1e-7;
    let (lower, upper) = (roughly(lower), roughly(upper));
    (upper - lower > RESOLVED * lower.abs() && (upper - lower).is_finite()).then_some((lower, upper - lower))
}

fn decimal_by_doubles(lower: &Rational, upper: &Rational, fraction: f64) -> Option<Rational> {
    /// Breaks a tie as exact arithmetic would.
    const NUDGE: f64 = 1e-6;
    let (lower, width) = span(lower, upper)?;
    let room = (1.0 - fraction).min(fraction) * width;
    let unit = 10i64.checked_pow((-(libm::log10(room / 2.0) + NUDGE).floor()).to_u32()?)?;
    Some(ratio(((lower + width * fraction) * unit as f64 + 0.5 + NUDGE).floor().to_i64()?, unit))
}

/// Very nearly the given fraction of the way.
pub fn near(lower: &Rational, upper: &Rational, fraction: Rational) -> Rational {
    let quick = span(lower, upper)
        .and_then(|(lower, width)| Big::from_f64(lower + width * roughly(&fraction)).lower_rational());
    quick.unwrap_or_else(|| lower + (upper - lower) * fraction)
}

/// The short decimal nearest to the given fraction of a range.
pub fn decimal_at(lower: &Rational, upper: &Rational, fraction: Rational) -> Rational {
    if let Some(decimal) = decimal_by_doubles(lower, upper, roughly(&fraction)) {
        return decimal;
    }
    let width = upper - lower;
    if width.is_zero() {
        return lower.clone();
    }
    let room = (ratio(1, 1) - &fraction).min(fraction.clone()) * &width;
    let place = decimal::first_place(&(room / ratio(2, 1)));
    decimal::round(
        &(lower + width * fraction + decimal::power_of_ten(place) / ratio(2, 1)),
        place,
        Rounding::Down,
    )
    .value
}

impl Range {
    pub fn bounds(&self) -> Option<(&Rational, &Rational)> {
        self.lower.as_ref().zip(self.upper.as_ref())
    }

    pub fn width(&self) -> f64 {
        self.bounds()
            .and_then(|(lower, upper)| {
                span(lower, upper).map_or_else(|| (upper - lower).to_f64(), |(_, width)| Some(width))
            })
            .unwrap_or(f64::INFINITY)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.of.op(), Op::Variable(_))
    }

    pub fn fixed(&self, value: Rational) -> Self {
        Self { of: self.of.clone(), lower: Some(value.clone()), upper: Some(value) }
    }

    /// A variable fixed near the middle of its range, or well inside one that is infinite.
    pub fn centre(&self) -> Self {
        let beyond = |end: &Rational| end.abs().ceil() + ratio(3, 2);
        match (&self.lower, &self.upper) {
            _ if !self.is_variable() => self.clone(),
            (Some(lower), Some(upper)) => self.fixed(decimal_at(lower, upper, ratio(1, 2))),
            (Some(lower), None) => self.fixed(beyond(lower)),
            (None, Some(upper)) => self.fixed(-beyond(upper)),
            (None, None) => self.fixed(ratio(3, 4)),
        }
    }

    /// A variable fixed at one end, or just inside it unless that end is a short decimal.
    pub fn near_end(&self, is_lower: bool) -> Self {
        let Some((lower, upper)) = self.bounds().filter(|_| self.is_variable()) else { return self.centre() };
        let end = if is_lower { lower } else { upper };
        let is_short = end.denom().bits() < SHORT_BITS && end.numer().abs().bits() < SHORT_BITS + 5;
        self.fixed(if is_short {
            end.clone()
        } else {
            decimal_at(lower, upper, ratio(if is_lower { 1 } else { 255 }, 256))
        })
    }
}

pub fn centre(cell: &[Range]) -> Vec<Range> {
    cell.iter().map(Range::centre).collect()
}

/// A point at which nothing special is likely to hold, as it may at the centre or on a diagonal.
pub fn generic(cell: &[Range]) -> Vec<Range> {
    const PERCENTS: [i64; 5] = [59, 37, 71, 43, 29];
    let place = |(range, percent): (&Range, &i64)| match range.bounds().filter(|_| range.is_variable()) {
        Some((lower, upper)) => range.fixed(near(lower, upper, ratio(*percent, 100))),
        None => range
            .centre()
            .lower
            .filter(|_| range.is_variable())
            .map_or_else(|| range.clone(), |centre| range.fixed(centre * ratio(100 + percent, 100))),
    };
    cell.iter().zip(PERCENTS.iter().cycle()).map(place).collect()
}

/// The part of `cell` within a hair of `point`, which has a narrow range for each variable.
pub fn around(cell: &[Range], point: &[Range]) -> Vec<Range> {
    /// The hair, as a part of the range.
    const PARTS: i64 = 1 << 40;
    let widened = |(range, place): (&Range, &Range)| {
        let hair = range.bounds().map_or(ratio(1, 1), |(lower, upper)| upper - lower) / ratio(PARTS, 1);
        let lower = place.lower.as_ref().map(|lower| lower - &hair).max(range.lower.clone());
        let upper =
            place.upper.as_ref().map(|upper| upper + &hair).into_iter().chain(range.upper.clone()).min();
        match (lower, upper) {
            (Some(lower), Some(upper)) if lower > upper => place.clone(),
            (lower, upper) => Range { of: range.of.clone(), lower, upper },
        }
    };
    cell.iter().zip(point).map(widened).collect()
}

/// The values of a cell whose variables are all fixed.
pub fn as_point(cell: &[Range]) -> Point {
    cell.iter()
        .filter(|range| range.is_variable())
        .filter_map(|range| Some((range.of.clone(), Term::number(range.lower.clone()?))))
        .collect()
}
