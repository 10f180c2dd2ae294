//! Interval arithmetic: one trait, a fast back end on doubles and one on MPFR.

#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap)]
#![deny(clippy::cast_precision_loss, clippy::cast_sign_loss)]

mod big;
pub mod decimal;
pub mod delta;
mod double;
pub mod gamma;
pub mod lambert;
pub mod rational;
#[cfg(test)]
mod tests;
mod trigonometry;

pub use big::Big;
pub use double::{BACK_END, Double, sine};
pub use rational::{Rational, ratio};

use num_traits::ToPrimitive;
use std::cmp::Ordering;

/// `x^n` for `x ≥ 0` and `n ≥ 1`, by repeated squaring.
fn nonnegative_power<I: Interval>(x: &I, n: u64) -> I {
    (0..n.ilog2()).rev().fold(x.clone(), |power, bit| {
        let squared = power.mul(&power);
        if (n >> bit) & 1 == 1 { squared.mul(x) } else { squared }
    })
}

/// A closed, nonempty interval of reals, possibly unbounded, never NaN.
///
/// Every operation encloses its value **at the arguments where it is defined**, and says nothing
/// about whether it is: `sqrt([-1, 4])` is `[0, 2]`. Definedness is proved apart, from
/// `language::domain`. A result has the larger precision of its operands.
pub trait Interval: Clone + std::fmt::Debug + Send + Sync + 'static {
    /// Encloses `value` at a precision of `bits`, where the back end has a choice.
    fn from_big(value: &Big, bits: u32) -> Self;
    fn to_big(&self) -> Big;
    /// Exactly `value`, which must be finite.
    fn from_f64(value: f64) -> Self;
    fn whole() -> Self;
    fn bits(&self) -> u32;

    /// The lower end, rounded down.
    fn lower_f64(&self) -> f64;
    /// The upper end, rounded up.
    fn upper_f64(&self) -> f64;
    /// The lower end compared with zero.
    fn lower_sign(&self) -> Ordering;
    /// The upper end compared with zero.
    fn upper_sign(&self) -> Ordering;
    /// Both ends as single points, if they are finite.
    fn ends(&self) -> Option<(Self, Self)>;
    /// A single point of the interval, near its middle, if it is bounded.
    fn midpoint(&self) -> Option<Self>;
    fn is_bounded(&self) -> bool;

    fn neg(&self) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    /// Zero times an unbounded interval is zero.
    fn mul(&self, other: &Self) -> Self;
    /// Encloses `1/x` for `x ≠ 0`: the whole line across the pole, a half line up to it.
    fn recip(&self) -> Self;
    /// Defined for `x ≥ 0`.
    fn sqrt(&self) -> Self;
    fn min(&self, other: &Self) -> Self;
    fn max(&self, other: &Self) -> Self;
    fn hull(&self, other: &Self) -> Self;
    /// The intersection, or `None` if it is empty.
    fn intersect(&self, other: &Self) -> Option<Self>;
    /// Encloses sine and cosine anywhere, but tightly only on a narrow interval.
    fn narrow_sin_cos(&self) -> (Self, Self);

    fn integer(value: i32) -> Self {
        Self::from_f64(f64::from(value))
    }

    fn from_rational(value: &Rational, bits: u32) -> Self {
        Self::from_big(&Big::from_rational(value, bits), bits)
    }

    fn pi(bits: u32) -> Self {
        Self::from_big(&Big::pi(bits), bits)
    }

    fn is_positive(&self) -> bool {
        self.lower_sign().is_gt()
    }

    fn is_nonnegative(&self) -> bool {
        self.lower_sign().is_ge()
    }

    fn is_negative(&self) -> bool {
        self.upper_sign().is_lt()
    }

    fn is_nonpositive(&self) -> bool {
        self.upper_sign().is_le()
    }

    fn is_zero(&self) -> bool {
        self.is_nonnegative() && self.is_nonpositive()
    }

    fn contains_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    /// The width, rounded up. It guides choices and never concludes.
    fn width(&self) -> f64 {
        self.sub(self).upper_f64()
    }

    /// `2^-bits`, or 0 if no double is that small. It guides choices and never concludes.
    fn rounding_unit(&self) -> f64 {
        i32::try_from(self.bits()).map_or(0.0, |bits| libm::ldexp(1.0, -bits))
    }

    /// Narrows one enclosure of a value by another. Disjoint enclosures mean that the value is
    /// defined nowhere, and then either will do.
    fn meet(&self, other: &Self) -> Self {
        self.intersect(other).unwrap_or_else(|| self.clone())
    }

    /// `self += a * b`.
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.add(&a.mul(b));
    }

    /// `self += other · [-1, 1]`.
    fn add_magnitude(&mut self, other: &Self) {
        *self = self.add(&other.symmetric());
    }

    fn div(&self, other: &Self) -> Self {
        self.mul(&other.recip())
    }

    fn div_integer(&self, divisor: i32) -> Self;

    fn half(&self) -> Self {
        self.mul(&Self::from_f64(0.5))
    }

    fn twice(&self) -> Self {
        self.add(self)
    }

    fn abs(&self) -> Self {
        self.max(&self.neg()).max(&Self::integer(0))
    }

    /// The smallest interval about zero that contains this one.
    fn symmetric(&self) -> Self {
        self.hull(&self.neg())
    }

    fn square(&self) -> Self {
        let magnitude = self.abs();
        magnitude.mul(&magnitude)
    }

    /// `x^n`, with `x^0 = 1`. Defined for `x ≠ 0` when `n < 0`.
    fn powi(&self, n: i64) -> Self {
        match n {
            0 => Self::integer(1),
            1 => self.clone(),
            -1 => self.recip(),
            2 => self.square(),
            _ => {
                let power = |x: &Self| nonnegative_power(x, n.unsigned_abs());
                let above_zero = |x: &Self| x.max(&Self::integer(0));
                let raised = match n % 2 {
                    _ if self.is_nonnegative() => power(self),
                    0 => power(&self.abs()),
                    // Increasing: each side of zero is a product of factors of one sign.
                    _ => power(&above_zero(self)).sub(&power(&above_zero(&self.neg()))),
                };
                if n < 0 { raised.recip() } else { raised }
            }
        }
    }

    /// `x^q`. Unless `q` is an integer it is defined for `x ≥ 0`, or `x > 0` when `q < 0`.
    fn pow(&self, exponent: &Rational) -> Self {
        match (exponent.numer().to_i64(), exponent.denom().to_u32()) {
            (Some(numerator), Some(1)) => self.powi(numerator),
            (Some(1), Some(2)) => self.sqrt(),
            (Some(numerator), Some(2)) => self.sqrt().powi(numerator),
            (Some(numerator), Some(degree)) => self.through_mpfr(|x| x.nth_root(degree)).powi(numerator),
            _ => Self::whole(),
        }
    }

    fn sin_cos(&self) -> (Self, Self) {
        trigonometry::sin_cos(self)
    }

    fn through_mpfr(&self, function: impl FnOnce(&Big) -> Big) -> Self {
        Self::from_big(&function(&self.to_big()), self.bits())
    }

    fn floor(&self) -> Self {
        self.through_mpfr(Big::rounded_down)
    }

    fn exp(&self) -> Self {
        self.through_mpfr(Big::exponential)
    }

    /// Defined for `x > 0`.
    fn ln(&self) -> Self {
        self.through_mpfr(Big::logarithm)
    }

    fn atan(&self) -> Self {
        self.through_mpfr(Big::arctangent)
    }

    fn erfc(&self) -> Self {
        self.through_mpfr(Big::complementary_error)
    }

    /// Defined on `[-1, 1]`.
    fn asin(&self) -> Self {
        self.through_mpfr(Big::arcsine)
    }

    /// Defined on `[-1, 1]`.
    fn acos(&self) -> Self {
        self.through_mpfr(Big::arccosine)
    }
}
