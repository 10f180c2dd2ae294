//! The arithmetic of `Interval` as operators, for formulas written on doubles alone.

use super::Double;
use crate::number::Interval;

/// A bare `f64` operand stands for exactly that number.
macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl std::ops::$name for Double {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Interval::$method(&self, &other)
            }
        }
        impl std::ops::$name<f64> for Double {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                Interval::$method(&self, &Self::from_f64(other))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl std::ops::Neg for Double {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Interval::neg(&self)
    }
}
