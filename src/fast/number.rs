//! What the tape and the kernel ask of a number, and the tightest rigorous back end.

use crate::language::Function;
use crate::limits;
use crate::number::{self, Double, Rational, delta};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The four operations, with a right operand of this type.
pub trait Arithmetic<Right>:
    Sized
    + Add<Right, Output = Self>
    + Sub<Right, Output = Self>
    + Mul<Right, Output = Self>
    + Div<Right, Output = Self>
{
}

impl<T, Right> Arithmetic<Right> for T where
    T: Add<Right, Output = T> + Sub<Right, Output = T> + Mul<Right, Output = T> + Div<Right, Output = T>
{
}

/// The exponent of a power, in the form that each back end wants.
#[derive(Clone, Debug)]
pub struct Exponent {
    pub exact: Rational,
    pub whole: Option<i64>,
    pub nearest: f64,
}

/// A range of reals between two doubles. Each operation means what it does in `number::Interval`.
pub trait Number: Copy + std::fmt::Debug + Arithmetic<Self> + Arithmetic<f64> + Neg<Output = Self> {
    /// Whether a range may miss the value that it stands for.
    const IS_GUESS: bool;
    /// The tests of sign take anything this small for 0.
    const TIE: f64;
    /// The kernel gives up on an angle of this many turns.
    const MOST_TURNS: i32;

    fn between(lower: f64, upper: f64) -> Self;
    /// The value that `enclosure` holds to within a few roundings.
    fn constant(enclosure: Double) -> Self;
    fn pi() -> Self;
    fn lower_f64(&self) -> f64;
    fn upper_f64(&self) -> f64;

    fn min(&self, other: &Self) -> Self;
    fn max(&self, other: &Self) -> Self;
    fn abs(&self) -> Self;
    fn recip(&self) -> Self;
    fn div_integer(&self, divisor: i32) -> Self;
    /// Of the part that is not negative.
    fn sqrt(&self) -> Self;
    /// Tight only on a narrow range.
    fn sin_cos(&self) -> (Self, Self);
    /// δ and `cot(θ/2)`, of the part in `[0, π]`.
    fn delta_and_cotangent(&self) -> (Self, Self);

    /// The same range on another back end.
    #[inline]
    fn converted<N: Number>(&self) -> N {
        N::between(self.lower_f64(), self.upper_f64())
    }

    /// Exactly this, or minus this if `direction` is negative.
    #[inline]
    fn directed(self, direction: f64) -> Self {
        if direction < 0.0 { -self } else { self }
    }

    #[inline]
    fn from_f64(value: f64) -> Self {
        Self::between(value, value)
    }

    #[inline]
    fn integer(value: i32) -> Self {
        Self::from_f64(f64::from(value))
    }

    #[inline]
    fn whole() -> Self {
        Self::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    #[inline]
    fn is_positive(&self) -> bool {
        self.lower_f64() > Self::TIE
    }

    #[inline]
    fn is_nonnegative(&self) -> bool {
        self.lower_f64() >= -Self::TIE
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.upper_f64() < -Self::TIE
    }

    #[inline]
    fn is_nonpositive(&self) -> bool {
        self.upper_f64() <= Self::TIE
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.is_nonnegative() && self.is_nonpositive()
    }

    #[inline]
    fn contains_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    #[inline]
    fn is_bounded(&self) -> bool {
        self.lower_f64().is_finite() && self.upper_f64().is_finite()
    }

    /// In floating point.
    #[inline]
    fn middle(&self) -> f64 {
        0.5 * self.lower_f64() + 0.5 * self.upper_f64()
    }

    #[inline]
    fn width(&self) -> f64 {
        (*self + -*self).upper_f64()
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        Self::between(self.min(other).lower_f64(), self.max(other).upper_f64())
    }

    /// The common part. Two guesses that rounding has parted meet at the nearer end of `other`.
    #[inline]
    fn meet(&self, other: &Self) -> Self {
        self.max(&Self::from_f64(other.lower_f64())).min(&Self::from_f64(other.upper_f64()))
    }

    #[inline]
    fn symmetric(&self) -> Self {
        self.hull(&-*self)
    }

    #[inline]
    fn half(&self) -> Self {
        *self * 0.5
    }

    #[inline]
    fn twice(&self) -> Self {
        *self + *self
    }

    #[inline]
    fn square(&self) -> Self {
        let magnitude = self.abs();
        magnitude * magnitude
    }
}

/// A number that a tape can run on.
pub trait Value: Number {
    fn rational(value: &Rational) -> Self;
    /// Outside the domain, an enclosure is arbitrary and a guess is NaN.
    fn pow(&self, exponent: &Exponent) -> Self;
    /// Likewise.
    fn apply(&self, function: Function) -> Self;
    /// What a tape keeps of the result of a step.
    fn recorded(self) -> Self {
        self
    }
}

/// Methods that are those of `number::Interval` with the same name.
macro_rules! from_interval {
    ($($method:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method(&self $(, $argument: $kind)*) -> $result {
            number::Interval::$method(self $(, $argument)*)
        }
    )*};
}

impl Number for Double {
    const IS_GUESS: bool = false;
    const TIE: f64 = 0.0;
    const MOST_TURNS: i32 = limits::TURNS;

    from_interval! {
        lower_f64() -> f64;
        upper_f64() -> f64;
        min(other: &Self) -> Self;
        max(other: &Self) -> Self;
        hull(other: &Self) -> Self;
        meet(other: &Self) -> Self;
        symmetric() -> Self;
        abs() -> Self;
        recip() -> Self;
        div_integer(divisor: i32) -> Self;
        sqrt() -> Self;
    }

    #[inline]
    fn between(lower: f64, upper: f64) -> Self {
        Double::between(lower, upper)
    }

    #[inline]
    fn constant(enclosure: Double) -> Self {
        enclosure
    }

    #[inline]
    fn pi() -> Self {
        number::Interval::pi(53)
    }

    #[inline]
    fn sin_cos(&self) -> (Self, Self) {
        number::Interval::narrow_sin_cos(self)
    }

    fn delta_and_cotangent(&self) -> (Self, Self) {
        delta::delta_and_cotangent(self)
    }
}

impl Value for Double {
    fn rational(value: &Rational) -> Self {
        number::Interval::from_rational(value, 53)
    }

    fn pow(&self, exponent: &Exponent) -> Self {
        match exponent.whole {
            Some(whole) => number::Interval::powi(self, whole),
            None => number::Interval::pow(self, &exponent.exact),
        }
    }

    fn apply(&self, function: Function) -> Self {
        let is_narrow = self.upper_f64() - self.lower_f64() < 1e-9;
        match function {
            // One look-up instead of one for each end.
            Function::Sin if is_narrow => self.sin_cos().0,
            Function::Cos if is_narrow => self.sin_cos().1,
            _ => function.range(self),
        }
    }
}
