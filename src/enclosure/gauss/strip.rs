//! Rectangles of complex numbers that are symmetric about the real line.
//!
//! An operation encloses the analytic continuation of its real namesake. `None` means that it is not
//! known to have one on the whole rectangle.

use crate::number::{Interval, Rational, ratio};
use num_traits::{Signed, ToPrimitive};

#[derive(Clone, Debug)]
pub struct Strip<I> {
    pub re: I,
    /// Symmetric about 0.
    pub im: I,
}

impl<I: Interval> Strip<I> {
    pub fn new(re: I, im: &I) -> Self {
        Self { re, im: im.symmetric() }
    }

    pub fn real(re: I) -> Self {
        Self { re, im: I::integer(0) }
    }

    /// Its upper end bounds the modulus.
    pub fn size(&self) -> I {
        self.re.abs().add(&self.im)
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self { re: self.re.hull(&other.re), im: self.im.hull(&other.im) }
    }

    pub fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.clone() }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self { re: self.re.add(&other.re), im: self.im.add(&other.im) }
    }

    pub fn sub(&self, other: &Self) -> Self {
        Self { re: self.re.sub(&other.re), im: self.im.add(&other.im) }
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self {
            re: self.re.mul(&other.re).sub(&self.im.mul(&other.im)),
            im: self.re.mul(&other.im).add(&self.im.mul(&other.re)),
        }
    }

    pub fn square(&self) -> Self {
        Self { re: self.re.square().sub(&self.im.square()), im: self.re.mul(&self.im).twice() }
    }

    /// The imaginary part of `1/(x + it)` is `-t/(x² + t²)`, which is at most `|t|/x²` and `1/|2x|` in magnitude.
    pub fn recip(&self) -> Option<Self> {
        (!self.re.contains_zero()).then(|| {
            let inverse = self.re.recip();
            let (spread, most) = (self.im.mul(&inverse.square()), inverse.half().symmetric());
            Self { re: self.re.add(&self.im.square().mul(&inverse)).recip(), im: spread.meet(&most) }
        })
    }

    fn polar(modulus: &I, angle: &I) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(modulus.mul(&cos), &modulus.mul(&sin))
    }

    /// The square of the modulus, and the angle, in the right half plane.
    fn norm_and_angle(&self) -> Option<(I, I)> {
        self.re.is_positive().then(|| (self.re.square().add(&self.im.square()), self.im.div(&self.re).atan()))
    }

    pub fn pow(&self, exponent: &Rational) -> Option<Self> {
        let count = exponent.abs().to_u64().filter(|_| exponent.is_integer());
        match count {
            Some(0) => Some(Self::real(I::integer(1))),
            Some(count) => {
                let base = if exponent.is_negative() { self.recip()? } else { self.clone() };
                Some((0..count.ilog2()).rev().fold(base.clone(), |power, bit| {
                    if (count >> bit) & 1 == 1 { power.square().mul(&base) } else { power.square() }
                }))
            }
            None => {
                let (norm, angle) = self.norm_and_angle()?;
                let turned = angle.mul(&I::from_rational(exponent, angle.bits()));
                Some(Self::polar(&norm.pow(&(exponent / ratio(2, 1))), &turned))
            }
        }
    }

    pub fn exp(&self) -> Self {
        Self::polar(&self.re.exp(), &self.im)
    }

    pub fn ln(&self) -> Option<Self> {
        self.norm_and_angle().map(|(norm, angle)| Self::new(norm.ln().half(), &angle))
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        let ((sin, cos), growth) = (self.re.sin_cos(), self.im.exp());
        // `sinh` and `cosh` are greatest at the top, and `cosh² = 1 + sinh²`.
        let sinh = growth.sub(&growth).half();
        let cosh = sinh.square().add(&I::integer(1)).sqrt();
        (Self::new(sin.mul(&cosh), &cos.mul(&sinh)), Self::new(cos.mul(&cosh), &sin.mul(&sinh)))
    }
}
