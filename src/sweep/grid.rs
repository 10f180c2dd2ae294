//! The points of a sweep, numbered so that the last variable changes fastest.

use super::units::Units;
use crate::claims::InputError;
use crate::fast::is_costly;
use crate::language::Term;
use crate::language::scope::{self, Scope};
use crate::language::syntax;
use crate::limits::Deadline;
use crate::number::{Big, Double, Interval, Rational, decimal, ratio};
use crate::prover::value;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use std::ops::Range;

const MOST_VALUES: u32 = 1_000_000_000;
const MOST_POINTS: u64 = 1_000_000_000_000_000;
/// Significant digits of the larger end in the name of a value; enough to pick out a double.
const DIGITS: i32 = 17;
/// The ends of a range are enclosed to this many digits.
const END_DIGITS: u32 = 60;
/// Places beyond those printed to which values are worked out.
const GUARD: u32 = 6;

/// A variable with evenly spaced values.
#[derive(Clone, Debug)]
pub struct Axis {
    pub variable: Term,
    ends: [Term; 2],
    count: u32,
    enclosures: [Double; 2],
    /// Decimal places in the name of a value.
    places: u32,
    /// The ends, in units of `10^-(places + GUARD)`.
    units: [BigInt; 2],
    /// Takes a weighted sum of `units` to units of `10^-places`.
    divisor: BigInt,
}

impl Axis {
    /// Reads `NAME=FROM:TO:COUNT`.
    pub fn read(scope: &Scope, text: &str, deadline: Deadline) -> Result<Self, InputError> {
        let error = |cause: &str, fix: &str| InputError::new(format!("--grid {text:.200}"), cause, fix);
        let parts = text.split_once('=').map(|(name, range)| (name, range.split(':').collect::<Vec<_>>()));
        let Some((name, &[from, to, count])) = parts.as_ref().map(|(name, range)| (name, &range[..])) else {
            return Err(error("this is not NAME=FROM:TO:COUNT", "write a range such as `alpha=0:pi:100`"));
        };
        let variable = scope.read_typed("--grid", name, &[], |_, name| {
            Ok(Term::variable(scope::new_name(&syntax::expression(name)?)?))
        })?;
        let count = (count.trim().parse().ok())
            .filter(|count| (1..=MOST_VALUES).contains(count))
            .ok_or_else(|| {
                error(
                    &format!("COUNT is not a whole number from 1 to {MOST_VALUES}"),
                    "give the number of values, ends included",
                )
            })?;
        let ends = [scope.typed_term("--grid", from, &[])?, scope.typed_term("--grid", to, &[])?];
        let enclose = |end: &Term| {
            let digits = if is_costly(end) { 20 } else { END_DIGITS };
            match value::enclose(scope, end, digits, deadline) {
                Ok(value::Value { lower: Some(lower), upper: Some(upper), shortfall: None }) => {
                    Ok([lower.value, upper.value])
                }
                Ok(_) => {
                    Err(error("an end of the range could not be enclosed", "give it as a decimal number"))
                }
                Err(undefined) => Err(error(
                    &format!("an end of the range is not defined: {}", undefined.cause),
                    "change it",
                )),
            }
        };
        let bounds = [enclose(&ends[0])?, enclose(&ends[1])?];
        match (count, (&ends[1] - &ends[0]).simplified().is_zero()) {
            (1, false) => {
                Err(error("one value cannot include two ends", "make FROM and TO the same, or raise COUNT"))
            }
            (2.., true) => Err(error("the range has only one value", "make COUNT 1, or change an end")),
            _ => Ok(Self::new(variable, ends, &bounds, count)),
        }
    }

    fn new(variable: Term, ends: [Term; 2], bounds: &[[Rational; 2]; 2], count: u32) -> Self {
        let (from, to, steps) = (&bounds[0][0], &bounds[1][0], (count - 1).max(1));
        let spacing = (to - from) / ratio(steps.into(), 1);
        let last_place = decimal::first_place(&from.abs().max(to.abs())) + 1 - DIGITS;
        let places = last_place.min(decimal::first_place(&spacing) - 2).min(0).unsigned_abs();
        let scale = decimal::power_of_ten((places + GUARD) as i32);
        Self {
            variable,
            ends,
            count,
            enclosures: bounds.each_ref().map(|[lower, upper]| {
                Double::from_big(&Big::from_rational(lower, 64).hull(&Big::from_rational(upper, 64)), 53)
            }),
            places,
            units: [from, to].map(|end| (end * &scale).round().to_integer()),
            divisor: BigInt::from(10).pow(GUARD) * steps,
        }
    }

    pub fn ends(&self) -> &[Term; 2] {
        &self.ends
    }

    /// How much of each end the value number `step` has, and the sum of the two.
    fn shares(&self, step: u32) -> ([u32; 2], u32) {
        let steps = (self.count - 1).max(1);
        ([steps - step, step], steps)
    }

    pub fn exact(&self, step: u32) -> Term {
        let (shares, steps) = self.shares(step);
        let part = |end: usize| self.ends[end].scaled(ratio(shares[end].into(), steps.into()));
        (part(0) + part(1)).simplified()
    }

    pub fn enclosure(&self, step: u32) -> Double {
        match self.shares(step) {
            ([_, 0], _) => self.enclosures[0],
            ([0, _], _) => self.enclosures[1],
            ([first, last], steps) => (self.enclosures[0] * f64::from(first)
                + self.enclosures[1] * f64::from(last))
            .div_integer(steps as i32),
        }
    }

    /// The value rounded to a decimal, which differs from that of every other value.
    pub fn name(&self, step: u32) -> String {
        let ([first, last], _) = self.shares(step);
        let sum: BigInt = &self.units[0] * first + &self.units[1] * last + (&self.divisor >> 1);
        let mut name = String::new();
        Units::from(sum.div_floor(&self.divisor)).write(self.places, &mut name);
        if self.places > 0 {
            name.truncate(name.trim_end_matches('0').trim_end_matches('.').len());
        }
        name
    }
}

impl std::fmt::Display for Axis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}={}:{}:{}", self.variable, self.ends[0], self.ends[1], self.count)
    }
}

#[derive(Clone, Debug)]
pub struct Grid {
    pub axes: Vec<Axis>,
    points: u64,
}

impl Grid {
    pub fn new(axes: Vec<Axis>) -> Result<Self, InputError> {
        let error = |cause: String, fix: &str| InputError::new("--grid", cause, fix);
        for (index, axis) in axes.iter().enumerate() {
            let name = axis.variable.to_string();
            if axes[..index].iter().any(|other| other.variable == axis.variable)
                || super::row::COLUMNS.contains(&&*name)
            {
                return Err(error(
                    format!("two columns would be called `{name}`"),
                    "give each variable one range and a name of its own",
                ));
            }
        }
        let points = axes.iter().try_fold(1u64, |points, axis| points.checked_mul(axis.count.into()));
        let points = (points.filter(|points| *points <= MOST_POINTS))
            .ok_or_else(|| error(format!("the grid has more than {MOST_POINTS} points"), "lower a COUNT"))?;
        Ok(Self { axes, points })
    }

    pub fn variables(&self) -> Vec<Term> {
        self.axes.iter().map(|axis| axis.variable.clone()).collect()
    }

    /// Sets `steps` to the number of each variable's value at `point`.
    pub fn locate(&self, mut point: u64, steps: &mut [u32]) {
        for (axis, step) in self.axes.iter().zip(steps).rev() {
            (point, *step) = (point / u64::from(axis.count), (point % u64::from(axis.count)) as u32);
        }
    }

    /// The number of a point in the grid of the given axes alone.
    pub fn number(&self, steps: &[u32], axes: &[usize]) -> u64 {
        axes.iter()
            .fold(0, |number, axis| number * u64::from(self.axes[*axis].count) + u64::from(steps[*axis]))
    }

    /// Each variable with its exact value.
    pub fn exact(&self, steps: &[u32]) -> Vec<(Term, Term)> {
        self.axes.iter().zip(steps).map(|(axis, step)| (axis.variable.clone(), axis.exact(*step))).collect()
    }

    pub fn points(&self, shard: Shard) -> Range<u64> {
        let edge =
            |number: u32| (u128::from(self.points) * u128::from(number) / u128::from(shard.count)) as u64;
        edge(shard.number - 1)..edge(shard.number)
    }
}

/// One of `count` runs of consecutive points, counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: u32,
    count: u32,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = |(number, count): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, count: count.parse().ok()? })
        };
        (text.split_once('/').and_then(read).filter(|shard| (1..=shard.count).contains(&shard.number)))
            .ok_or("give I/N with I from 1 to N, such as 1/8")
    }
}

impl std::fmt::Display for Shard {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
