//! Powers and functions, as Taylor models see them alike.

use crate::language::Function;
use crate::number::{Interval, Rational, ratio, rational};
use num_traits::Signed;

/// Each method means what that of `Function` does.
#[derive(Clone, Copy)]
pub enum Smooth<'a> {
    Power(&'a Rational),
    Function(Function),
}

impl Smooth<'_> {
    pub fn range<I: Interval>(self, x: &I) -> I {
        match self {
            Self::Power(exponent) => x.pow(exponent),
            Self::Function(function) => function.range(x),
        }
    }

    pub fn analytic_part<I: Interval>(self, x: &I, centre: &I) -> Option<I> {
        let x = x.hull(centre);
        match self {
            Self::Power(exponent) if exponent.is_integer() => {
                (!exponent.is_negative() || !x.contains_zero()).then_some(x)
            }
            Self::Power(_) => centre.is_positive().then(|| x.max(&I::integer(0))),
            Self::Function(function) => function.analytic_part(x, centre),
        }
    }

    pub fn nearest_defined<I: Interval>(self, end: &I) -> I {
        match self {
            Self::Power(_) => end.clone(),
            Self::Function(function) => function.nearest_defined(end),
        }
    }

    pub fn oscillates(self) -> bool {
        matches!(self, Self::Function(function) if function.oscillates())
    }

    pub fn series<I: Interval>(self, x: &I, highest: usize) -> Vec<I> {
        match self {
            Self::Power(exponent) => power_series(x, exponent, highest),
            Self::Function(function) => function.series(x, highest),
        }
    }
}

/// `binomial(q, k) x^(q - k)`.
fn power_series<I: Interval>(x: &I, exponent: &Rational, highest: usize) -> Vec<I> {
    let (q, inverse) = (I::from_rational(exponent, x.bits()), x.recip());
    let (mut binomial, mut power, mut series) = (I::integer(1), x.pow(exponent), Vec::new());
    for k in (0..).take(highest + 1) {
        series.push(binomial.mul(&power));
        binomial = binomial.mul(&q.sub(&I::integer(k))).div_integer(k + 1);
        // Dividing by x is tight only once the exponent is negative.
        let is_negative = q.sub(&I::integer(k)).is_negative();
        power = if is_negative {
            power.mul(&inverse)
        } else {
            x.pow(&rational::sum(exponent, &ratio(-1 - i64::from(k), 1)))
        };
    }
    series
}
