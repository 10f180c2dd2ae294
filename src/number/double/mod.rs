//! Intervals of doubles, for speed. Both ways of rounding give the tightest result, so a search
//! takes the same course on either.

mod elementary;
#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
mod hardware;
mod operators;
#[cfg(any(test, not(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))))]
pub(super) mod portable;
pub mod sine;

#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
use hardware as rounding;
#[cfg(not(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma"))))]
use portable as rounding;

use super::{Big, Interval, Rational};
use num_traits::ToPrimitive;
use std::cmp::Ordering;
use std::f64::consts::PI;

/// The name of the rounding in use.
pub const BACK_END: &str = rounding::NAME;

#[derive(Clone, Copy, Debug)]
pub struct Double(rounding::Pair);

fn sign(value: f64) -> Ordering {
    value.partial_cmp(&0.0).expect("interval ends are never NaN")
}

impl Double {
    /// The interval between two ordered doubles, which may be infinite.
    #[inline]
    pub fn between(lower: f64, upper: f64) -> Self {
        Self(rounding::Pair::new(lower, upper))
    }

    /// An increasing function, from `quick` at both ends, or else from MPFR.
    fn increasing(&self, quick: fn(f64) -> Option<Self>, slow: fn(&Big) -> Big) -> Self {
        let (lower, upper) = (self.lower_f64(), self.upper_f64());
        let found = quick(lower)
            .and_then(|first| Some(if lower == upper { first } else { first.hull(&quick(upper)?) }));
        found.unwrap_or_else(|| self.through_mpfr(slow))
    }
}

impl Interval for Double {
    fn from_big(value: &Big, _bits: u32) -> Self {
        Self::between(value.lower_f64(), value.upper_f64())
    }

    fn to_big(&self) -> Big {
        Big::between(self.lower_f64(), self.upper_f64())
    }

    #[inline]
    fn from_f64(value: f64) -> Self {
        Self::between(value, value)
    }

    fn from_rational(value: &Rational, _bits: u32) -> Self {
        let exact = |part: &num_bigint::BigInt| {
            let digits = part.bits() - part.trailing_zeros().unwrap_or(0);
            (digits <= 53 && part.bits() <= 500).then(|| part.to_f64())?
        };
        match (exact(value.numer()), exact(value.denom())) {
            (Some(n), Some(d)) => Self(Self::from_f64(n).0.div(Self::from_f64(d).0)),
            _ => Self::from_big(&Big::from_rational(value, 53), 53),
        }
    }

    #[inline]
    fn pi(_bits: u32) -> Self {
        Self::between(PI, PI.next_up())
    }

    fn whole() -> Self {
        Self::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    fn bits(&self) -> u32 {
        53
    }

    #[inline]
    fn lower_f64(&self) -> f64 {
        self.0.lower()
    }

    #[inline]
    fn upper_f64(&self) -> f64 {
        self.0.upper()
    }

    #[inline]
    fn lower_sign(&self) -> Ordering {
        sign(self.lower_f64())
    }

    #[inline]
    fn upper_sign(&self) -> Ordering {
        sign(self.upper_f64())
    }

    fn ends(&self) -> Option<(Self, Self)> {
        self.is_bounded().then(|| (Self::from_f64(self.lower_f64()), Self::from_f64(self.upper_f64())))
    }

    fn midpoint(&self) -> Option<Self> {
        self.is_bounded().then(|| Self::from_f64(self.lower_f64().midpoint(self.upper_f64())))
    }

    #[inline]
    fn is_bounded(&self) -> bool {
        self.lower_f64().is_finite() && self.upper_f64().is_finite()
    }

    #[inline]
    fn neg(&self) -> Self {
        Self::between(-self.upper_f64(), -self.lower_f64())
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        Self(self.0.add(other.0))
    }

    #[inline]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        Self(self.0.mul(other.0))
    }

    #[inline]
    fn recip(&self) -> Self {
        // The lower end of `1/x` for `0 < x ≤ end`.
        let least = |end: f64| if end.is_finite() { Self::from_f64(end).0.recip().lower() } else { 0.0 };
        match (self.lower_sign(), self.upper_sign()) {
            (Ordering::Greater, _) | (_, Ordering::Less) => Self(self.0.recip()),
            (Ordering::Equal, Ordering::Greater) => Self::between(least(self.upper_f64()), f64::INFINITY),
            (Ordering::Less, Ordering::Equal) => Self::between(f64::NEG_INFINITY, -least(-self.lower_f64())),
            _ => Self::whole(),
        }
    }

    #[inline]
    fn div_integer(&self, divisor: i32) -> Self {
        assert!(divisor > 0);
        Self(self.0.div(Self::integer(divisor).0))
    }

    #[inline]
    fn half(&self) -> Self {
        // Nearly always exact, and then there is nothing to round.
        let (lower, upper) = (0.5 * self.lower_f64(), 0.5 * self.upper_f64());
        let is_exact = 2.0 * lower == self.lower_f64() && 2.0 * upper == self.upper_f64();
        if is_exact { Self::between(lower, upper) } else { self.mul(&Self::from_f64(0.5)) }
    }

    fn sqrt(&self) -> Self {
        Self(self.max(&Self::integer(0)).0.sqrt())
    }

    #[inline]
    fn min(&self, other: &Self) -> Self {
        Self::between(self.lower_f64().min(other.lower_f64()), self.upper_f64().min(other.upper_f64()))
    }

    #[inline]
    fn max(&self, other: &Self) -> Self {
        Self::between(self.lower_f64().max(other.lower_f64()), self.upper_f64().max(other.upper_f64()))
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        Self::between(self.lower_f64().min(other.lower_f64()), self.upper_f64().max(other.upper_f64()))
    }

    #[inline]
    fn intersect(&self, other: &Self) -> Option<Self> {
        let (lower, upper) =
            (self.lower_f64().max(other.lower_f64()), self.upper_f64().min(other.upper_f64()));
        (lower <= upper).then(|| Self::between(lower, upper))
    }

    #[inline]
    fn symmetric(&self) -> Self {
        let magnitude = self.upper_f64().max(-self.lower_f64());
        Self::between(-magnitude, magnitude)
    }

    #[inline]
    fn abs(&self) -> Self {
        let (lower, upper) = (self.lower_f64(), self.upper_f64());
        Self::between(lower.max(-upper).max(0.0), upper.max(-lower))
    }

    fn floor(&self) -> Self {
        Self::between(self.lower_f64().floor(), self.upper_f64().floor())
    }

    fn exp(&self) -> Self {
        self.increasing(elementary::exp, Big::exp)
    }

    fn ln(&self) -> Self {
        self.increasing(elementary::ln, Big::ln)
    }

    fn atan(&self) -> Self {
        self.increasing(elementary::atan, Big::atan)
    }

    fn narrow_sin_cos(&self) -> (Self, Self) {
        let Some([sin, cos]) = sine::from_table(self.lower_f64(), self.upper_f64()) else {
            let (sin, cos) = self.to_big().narrow_sin_cos();
            return (Self::from_big(&sin, 53), Self::from_big(&cos, 53));
        };
        let sum = |sine::Offsets { base, least, most }| {
            (Self::from_f64(base) + Self::between(least, most)).meet(&Self::between(-1.0, 1.0))
        };
        (sum(sin), sum(cos))
    }
}
