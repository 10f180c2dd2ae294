//! The quick rigorous back end: both ends are rounded to nearest at once, and then padded outward.
//!
//! A result is a few doubles wider than that of [`Double`], and is seldom exact unless it is 0. In
//! return nothing changes the rounding mode or needs more than a processor's oldest vector
//! instructions, and every processor gives the same bits. `docs/sweep.md` proves the padding.

#[cfg(test)]
mod tests;

use super::number::Number;
use crate::limits;
use crate::number::delta::approximate_theta;
use crate::number::{Double, sine};
use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Neg, Sub};
use wide::{CmpLt, f64x2};

/// More than underflow can lose. Its square and its padding are normal, since subnormal numbers are slow.
const UNDERFLOW: f64 = 1e-140;

/// Minus the lower end, and the upper end, so that outward is upward for both. Neither is NaN or `-∞`.
#[derive(Clone, Copy, Debug)]
pub struct Padded(f64x2);

#[inline(always)]
fn swapped(pair: f64x2) -> f64x2 {
    let [first, second] = pair.to_array();
    f64x2::new([second, first])
}

#[inline(always)]
fn first_negated(pair: f64x2) -> f64x2 {
    pair ^ f64x2::new([-0.0, 0.0])
}

impl Padded {
    /// From ends that were rounded once, by an operation that loses nothing to underflow.
    #[inline(always)]
    fn around_sum(nearest: f64x2) -> Self {
        Self(nearest.fast_max(f64x2::splat(f64::MIN)) + nearest.abs() * f64::EPSILON)
    }

    /// From ends that were rounded once.
    #[inline(always)]
    fn around_product(nearest: f64x2) -> Self {
        Self((nearest.fast_max(f64x2::splat(f64::MIN)) + UNDERFLOW) + nearest.abs() * f64::EPSILON)
    }

    /// Sine and cosine of θ/2 for all of a narrow range, by the step of Newton's method that
    /// `number::delta` proves. `None` near 0, where `θ - sin θ` cancels.
    fn half_angle(&self) -> Option<(Self, Self)> {
        let x = self.meet(&Self::between(0.0, PI.next_up()));
        let theta =
            (x.lower_f64() > 1e-6 && x.upper_f64() < 3.2).then(|| approximate_theta(x.lower_f64()))?;
        let (sin, cos) = Self::from_f64(theta).half().sin_cos();
        let shift = ((-(sin * cos).twice() + theta - x) / sin.square().twice()).symmetric();
        ((0.01..3.3).contains(&theta) && shift.upper_f64() < 1e-9).then(|| (sin + shift, cos + shift))
    }

    /// What is too rare to be worth a quick way.
    #[cold]
    fn through_double(self, function: fn(&Double) -> (Double, Double)) -> (Self, Self) {
        let (first, second) = function(&self.converted());
        (first.converted(), second.converted())
    }
}

impl Neg for Padded {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(swapped(self.0))
    }
}

impl Add for Padded {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::around_sum(self.0 + other.0)
    }
}

impl Sub for Padded {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Padded {
    type Output = Self;
    /// Rounding keeps order, so it is enough to pad the extremes of the four products.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        // Zero times infinity would be NaN.
        if !self.0.fast_max(other.0).cmp_lt(f64x2::splat(f64::INFINITY)).all() {
            return Self::whole();
        }
        let (first, second) = (self.0 * other.upper_f64(), swapped(self.0) * -other.upper_f64());
        let (third, fourth) = (self.0 * other.lower_f64(), swapped(self.0) * -other.lower_f64());
        Self::around_product(first.fast_max(second).fast_max(third.fast_max(fourth)))
    }
}

impl Div for Padded {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

/// A bare `f64` operand stands for exactly that number.
macro_rules! with_a_double {
    ($name:ident, $method:ident) => {
        impl $name<f64> for Padded {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::from_f64(other))
            }
        }
    };
}

with_a_double!(Add, add);
with_a_double!(Sub, sub);
with_a_double!(Div, div);

impl Mul<f64> for Padded {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        assert!(factor.is_finite());
        if factor == 0.0 {
            Self::integer(0)
        } else {
            Self::around_product(self.directed(factor).0 * factor.abs())
        }
    }
}

impl Number for Padded {
    const IS_GUESS: bool = false;
    const TIE: f64 = 0.0;
    const MOST_TURNS: i32 = limits::TURNS;

    #[inline(always)]
    fn between(lower: f64, upper: f64) -> Self {
        assert!(lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY);
        Self(f64x2::new([-lower, upper]))
    }

    #[inline(always)]
    fn constant(enclosure: Double) -> Self {
        Self(f64x2::new([-enclosure.lower_f64(), enclosure.upper_f64()]))
    }

    #[inline(always)]
    fn pi() -> Self {
        Self::between(PI, PI.next_up())
    }

    #[inline(always)]
    fn lower_f64(&self) -> f64 {
        -self.0.to_array()[0]
    }

    #[inline(always)]
    fn upper_f64(&self) -> f64 {
        self.0.to_array()[1]
    }

    #[inline(always)]
    fn min(&self, other: &Self) -> Self {
        -(-*self).max(&-*other)
    }

    #[inline(always)]
    fn max(&self, other: &Self) -> Self {
        Self(first_negated(first_negated(self.0).fast_max(first_negated(other.0))))
    }

    #[inline(always)]
    fn hull(&self, other: &Self) -> Self {
        Self(self.0.fast_max(other.0))
    }

    #[inline(always)]
    fn meet(&self, other: &Self) -> Self {
        let common = Self(self.0.fast_min(other.0));
        if common.lower_f64() <= common.upper_f64() { common } else { *self }
    }

    #[inline(always)]
    fn abs(&self) -> Self {
        let [nearer, _] = self.0.fast_min(swapped(self.0)).fast_min(f64x2::ZERO).to_array();
        Self(f64x2::new([nearer, self.symmetric().upper_f64()]))
    }

    #[inline(always)]
    fn square(&self) -> Self {
        let magnitude = self.abs().0;
        Self::around_product(first_negated(magnitude * magnitude))
    }

    #[inline(always)]
    fn half(&self) -> Self {
        // Exact but for underflow. The allowance for that leaves 0 as it is.
        Self(self.0 * 0.5 + self.0.abs().fast_min(f64x2::splat(UNDERFLOW)))
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        if self.contains_zero() { Self::whole() } else { Self::around_product(-1.0 / swapped(self.0)) }
    }

    fn div_integer(&self, divisor: i32) -> Self {
        assert!(divisor > 0);
        Self::around_product(self.0 / f64::from(divisor))
    }

    #[inline(always)]
    fn sqrt(&self) -> Self {
        Self::around_sum(first_negated(first_negated(self.0).fast_max(f64x2::ZERO).sqrt()))
    }

    #[inline]
    fn sin_cos(&self) -> (Self, Self) {
        let Some([sin, cos]) = sine::from_table(self.lower_f64(), self.upper_f64()) else {
            return self.through_double(Double::sin_cos);
        };
        let sum = |sine::Offsets { base, least, most }| {
            Self::around_sum(f64x2::new([-(base + least), base + most]))
        };
        (sum(sin), sum(cos))
    }

    fn delta_and_cotangent(&self) -> (Self, Self) {
        if self.is_nonpositive() {
            return (Self::integer(0), Self::between(0.0, f64::INFINITY));
        }
        let Some((sin, cos)) = self.half_angle() else {
            return self.through_double(Double::delta_and_cotangent);
        };
        let zero = Self::integer(0);
        ((sin * cos * 4.0).max(&zero), (cos / sin).max(&zero))
    }
}
