//! The back end of plain floating point. Nothing rounds outward, so nothing here concludes.

use super::number::{Exponent, Number, Value};
use crate::language::Function;
use crate::number::delta::approximate_theta;
use crate::number::{Double, Rational};
use num_traits::ToPrimitive;
use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Smaller lengths and leads are what rounding leaves of an exact tie, as when a jumper lands on
/// its partner. δ grows like a cube root, so it would magnify them to 1e-5.
pub const TIE: f64 = 1e-13;

/// One double, NaN if it is undefined. It has two ends because the kernel also speaks of ranges,
/// such as that of a slope across a cell.
#[derive(Clone, Copy, Debug)]
pub struct Guess {
    lower: f64,
    upper: f64,
}

/// One instruction, where `f64::min` takes several. NaN if `b` is.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Add for Guess {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::between(self.lower + other.lower, self.upper + other.upper)
    }
}

impl Sub for Guess {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::between(self.lower - other.upper, self.upper - other.lower)
    }
}

impl Mul for Guess {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (first, second) = (self * other.lower, self * other.upper);
        Self::between(lesser(first.lower, second.lower), greater(first.upper, second.upper))
    }
}

impl Div for Guess {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

impl Neg for Guess {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::between(-self.upper, -self.lower)
    }
}

macro_rules! with_a_double {
    ($name:ident, $method:ident) => {
        impl $name<f64> for Guess {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                let (a, b) = (self.lower.$method(other), self.upper.$method(other));
                Self::between(lesser(a, b), greater(a, b))
            }
        }
    };
}

with_a_double!(Add, add);
with_a_double!(Sub, sub);
with_a_double!(Mul, mul);
with_a_double!(Div, div);

impl Number for Guess {
    const IS_GUESS: bool = true;
    const TIE: f64 = TIE;
    const MOST_TURNS: i32 = 100_000_000;

    #[inline]
    fn between(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    #[inline]
    fn constant(enclosure: Double) -> Self {
        Self::from_f64(enclosure.middle())
    }

    #[inline]
    fn pi() -> Self {
        Self::from_f64(PI)
    }

    #[inline]
    fn lower_f64(&self) -> f64 {
        self.lower
    }

    #[inline]
    fn upper_f64(&self) -> f64 {
        self.upper
    }

    #[inline]
    fn min(&self, other: &Self) -> Self {
        let least = Self::between(lesser(self.lower, other.lower), lesser(self.upper, other.upper));
        if self.lower.is_nan() { *self } else { least }
    }

    #[inline]
    fn max(&self, other: &Self) -> Self {
        -(-*self).min(&-*other)
    }

    #[inline]
    fn abs(&self) -> Self {
        Self::between(greater(0.0, greater(self.lower, -self.upper)), greater(self.upper, -self.lower))
    }

    #[inline]
    fn recip(&self) -> Self {
        if self.lower <= 0.0 && self.upper >= 0.0 {
            return Self::whole();
        }
        Self::between(1.0 / self.upper, 1.0 / self.lower)
    }

    #[inline]
    fn div_integer(&self, divisor: i32) -> Self {
        *self / f64::from(divisor)
    }

    #[inline]
    fn sqrt(&self) -> Self {
        Self::between(greater(0.0, self.lower).sqrt(), greater(0.0, self.upper).sqrt())
    }

    #[inline]
    fn sin_cos(&self) -> (Self, Self) {
        let (sin, cos) = libm::sincos(self.middle());
        (Self::from_f64(sin), Self::from_f64(cos))
    }

    fn delta_and_cotangent(&self) -> (Self, Self) {
        let x = if self.is_positive() { self.middle().min(PI) } else { 0.0 };
        let (sin, cos) = libm::sincos(approximate_theta(x) / 2.0);
        (Self::from_f64(4.0 * sin * cos), Self::from_f64(cos / sin))
    }
}

impl Value for Guess {
    fn rational(value: &Rational) -> Self {
        Self::from_f64(value.to_f64().unwrap_or(f64::NAN))
    }

    fn pow(&self, exponent: &Exponent) -> Self {
        let base = self.middle();
        Self::from_f64(match exponent.nearest {
            2.0 => base * base,
            0.5 => base.sqrt(),
            _ if base.is_nan() => base,
            other => libm::pow(base, other),
        })
    }

    fn apply(&self, function: Function) -> Self {
        Self::from_f64(function.guess(self.middle()))
    }

    /// An infinity comes from a pole or an overflow, and a later step must not make it finite.
    fn recorded(self) -> Self {
        if self.is_bounded() { self } else { Self::from_f64(f64::NAN) }
    }
}
