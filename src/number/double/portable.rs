//! Outward rounding on any processor: round to nearest, find the sign of the error exactly, and
//! step to the neighbouring double if it points outward.

use std::hint::select_unpredictable;

#[cfg_attr(test, allow(dead_code))]
pub const NAME: &str = "portable";

/// Below this, the error of a product may itself underflow.
const TINY: f64 = 1e-290;

#[derive(Clone, Copy, Debug)]
pub struct Pair(f64, f64);

/// `nearest` rounded down, given the sign of `exact - nearest`; NaN stands for an unknown sign.
#[inline]
fn down(nearest: f64, error: f64) -> f64 {
    if error >= 0.0 { nearest } else { nearest.next_down() }
}

/// The error of `result`, unless underflow or overflow may have spoilt it.
#[inline]
fn trusted(error: f64, result: f64) -> f64 {
    if result.abs() >= TINY && result.is_finite() { error } else { f64::NAN }
}

/// [`down`] for a known error, which is 0 unless `nearest` is finite and not 0. It has no branch,
/// since the sign of an error cannot be predicted.
#[inline]
fn ordinary_down(nearest: f64, error: f64) -> f64 {
    let bits = nearest.to_bits();
    let step = select_unpredictable(nearest.is_sign_negative(), 1, -1);
    f64::from_bits(bits.wrapping_add_signed(select_unpredictable(error < 0.0, step, 0)))
}

#[inline]
fn add_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let (large, small) = select_unpredictable(a.abs() >= b.abs(), (a, b), (b, a));
    if sum.is_finite() { ordinary_down(sum, small - (sum - large)) } else { sum.min(f64::MAX) }
}

#[inline]
fn mul_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if (TINY..=f64::MAX).contains(&product.abs()) {
        ordinary_down(product, a.mul_add(b, -product))
    } else if a == 0.0 || b == 0.0 {
        0.0
    } else {
        keep_sign(product.next_down(), a, b)
    }
}

fn div_down(a: f64, b: f64) -> f64 {
    if a == 0.0 {
        return 0.0;
    }
    let quotient = a / b;
    let error = (-quotient).mul_add(b, a) * b.signum();
    keep_sign(down(quotient, trusted(trusted(error, a), quotient)), a, b)
}

/// A positive product or quotient is not rounded down past zero.
#[inline]
fn keep_sign(lower: f64, a: f64, b: f64) -> f64 {
    if (a > 0.0) == (b > 0.0) { lower.max(0.0) } else { lower }
}

impl Pair {
    #[inline]
    pub fn new(lower: f64, upper: f64) -> Self {
        let is_interval = lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        assert!(is_interval, "interval ends are ordered and never NaN");
        Self(lower, upper)
    }

    #[inline]
    pub fn lower(self) -> f64 {
        self.0
    }

    #[inline]
    pub fn upper(self) -> f64 {
        self.1
    }

    #[inline]
    pub fn add(self, other: Self) -> Self {
        Self(add_down(self.0, other.0), -add_down(-self.1, -other.1))
    }

    #[inline]
    pub fn mul(self, other: Self) -> Self {
        let least = |a: f64, b: f64| {
            let with = |x: f64| mul_down(x, if x >= 0.0 { other.0 } else { other.1 });
            match (other.0 >= 0.0, other.1 <= 0.0) {
                (true, _) => with(a),
                (_, true) => with(b),
                _ => with(a).min(with(b)),
            }
        };
        Self(least(self.0, self.1), -least(-self.1, -self.0))
    }

    /// Divides by a finite point other than zero.
    pub fn div(self, point: Self) -> Self {
        let (first, last) = if point.0 > 0.0 { (self.0, self.1) } else { (self.1, self.0) };
        Self(div_down(first, point.0), -div_down(-last, point.0))
    }

    /// For an interval without zero.
    #[inline]
    pub fn recip(self) -> Self {
        let inverse = |end: f64| if end.is_finite() { div_down(1.0, end) } else { 0.0 };
        Self(inverse(self.1), -inverse(-self.0))
    }

    /// For an interval with no negative part.
    pub fn sqrt(self) -> Self {
        let error = |x: f64| if x == 0.0 { 0.0 } else { trusted((-x.sqrt()).mul_add(x.sqrt(), x), x) };
        Self(down(self.0.sqrt(), error(self.0)), -down(-self.1.sqrt(), -error(self.1)))
    }
}
