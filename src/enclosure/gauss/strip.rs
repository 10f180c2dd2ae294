//! Rectangles of complex numbers that are symmetric about the real line, with bounds on the modulus.
//!
//! An operation encloses the analytic continuation of its real namesake. `None` means that it is not
//! known to have one on the whole strip.

use crate::number::{Interval, Rational};
use num_traits::{Signed, ToPrimitive};

/// The numbers whose real part, imaginary part and modulus all lie in these.
#[derive(Clone, Debug)]
pub struct Strip<I> {
    pub re: I,
    /// Symmetric about 0.
    pub im: I,
    /// It keeps a number such as `1 + exp(z)` from 0 after its rectangle has wound around that.
    pub modulus: I,
}

impl<I: Interval> Strip<I> {
    /// The whole of a rectangle.
    pub fn new(re: I, im: &I) -> Self {
        let (im, size) = (im.symmetric(), re.abs());
        Self { modulus: size.add(&im.abs()), re, im }
    }

    pub fn real(re: I) -> Self {
        Self { modulus: re.abs(), re, im: I::integer(0) }
    }

    /// Each of the rectangle and the modulus narrows the other.
    fn within(re: I, im: &I, modulus: &I) -> Self {
        let Self { re, im, modulus: own } = Self::new(re, im);
        let (reach, modulus) = (modulus.symmetric(), own.meet(modulus));
        Self { re: re.meet(&reach), im: im.meet(&reach), modulus }
    }

    /// Unlike the strip itself, it holds every mean of its points, and the way from each to the real line.
    pub fn rectangle(&self) -> Self {
        Self::new(self.re.clone(), &self.im)
    }

    /// The rectangle around both.
    pub fn hull(&self, other: &Self) -> Self {
        Self::new(self.re.hull(&other.re), &self.im.hull(&other.im))
    }

    pub fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.clone(), modulus: self.modulus.clone() }
    }

    pub fn add(&self, other: &Self) -> Self {
        let modulus = self.modulus.sub(&other.modulus).abs().hull(&self.modulus.add(&other.modulus));
        Self::within(self.re.add(&other.re), &self.im.add(&other.im), &modulus)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::within(
            self.re.mul(&other.re).sub(&self.im.mul(&other.im)),
            &self.re.mul(&other.im).add(&self.im.mul(&other.re)),
            &self.modulus.mul(&other.modulus),
        )
    }

    pub fn square(&self) -> Self {
        let (re, im) = (self.re.square().sub(&self.im.square()), self.re.mul(&self.im).twice());
        Self::within(re, &im, &self.modulus.square())
    }

    /// The imaginary part of `1/(x + it)` is `-t/(x² + t²)`, which is at most `|t|/x²` and `1/|2x|` in magnitude.
    pub fn recip(&self) -> Option<Self> {
        let modulus = self.modulus.is_positive().then(|| self.modulus.recip())?;
        if self.re.contains_zero() {
            return Some(Self::within(I::whole(), &I::whole(), &modulus));
        }
        let inverse = self.re.recip();
        let im = self.im.mul(&inverse.square()).meet(&inverse.half().symmetric());
        Some(Self::within(self.re.add(&self.im.square().mul(&inverse)).recip(), &im, &modulus))
    }

    fn polar(modulus: &I, angle: &I) -> Self {
        let (sin, cos) = angle.abs().sin_cos();
        Self::within(modulus.mul(&cos), &modulus.mul(&sin), modulus)
    }

    /// The square of the modulus, and the magnitude of the angle, in the right half plane.
    fn norm_and_angle(&self) -> Option<(I, I)> {
        self.re
            .is_positive()
            .then(|| (self.re.square().add(&self.im.square()), self.im.abs().div(&self.re).atan()))
    }

    pub fn pow(&self, exponent: &Rational) -> Option<Self> {
        match exponent.numer().magnitude().to_u64().filter(|_| exponent.is_integer()) {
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
                Some(Self::polar(&norm.sqrt().pow(exponent), &turned))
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
