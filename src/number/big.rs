//! Intervals with MPFR ends, rounded outward at any precision. The checker uses no others.

use super::{Interval, Rational, trigonometry};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use rug::float::{Constant, Round, Special};
use rug::integer::Order;
use rug::ops::{AddAssignRound, AssignRound, SubAssignRound};
use rug::{Float, Integer};
use std::borrow::Cow;
use std::cmp::Ordering;

/// Holds every double exactly. MPFR is fastest when all operands have one precision, and this is the
/// checker's usual one.
const LEAST_BITS: u32 = 64;
/// Larger arguments of sine and cosine would take unbounded time to reduce.
const LARGEST_ANGLE_EXPONENT: i32 = 40_000;

/// `[lower, upper]` with `lower < +∞` and `upper > -∞`.
#[derive(Clone, Debug, PartialEq)]
pub struct Big {
    lower: Float,
    upper: Float,
}

thread_local! {
    /// Room for one intermediate value, which saves allocating it.
    static SCRATCH: std::cell::RefCell<Float> = Float::new(LEAST_BITS).into();
}

/// A value of MPFR that is still to be rounded.
trait Roundable {
    fn rounded(self, bits: u32, round: Round) -> Float;
}

impl<T> Roundable for T
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    fn rounded(self, bits: u32, round: Round) -> Float {
        Float::with_val_round(bits, self, round).0
    }
}

fn sign(value: &Float) -> Ordering {
    value.cmp0().expect("interval ends are never NaN")
}

fn lesser<'a>(a: &'a Float, b: &'a Float) -> &'a Float {
    if a <= b { a } else { b }
}

fn greater<'a>(a: &'a Float, b: &'a Float) -> &'a Float {
    if a >= b { a } else { b }
}

fn to_integer(value: &BigInt) -> Integer {
    let (sign, digits) = value.to_u64_digits();
    let magnitude = Integer::from_digits(&digits, Order::Lsf);
    if sign == Sign::Minus { -magnitude } else { magnitude }
}

fn from_integer(value: &Integer) -> BigInt {
    let sign = if value.is_negative() { Sign::Minus } else { Sign::Plus };
    BigInt::from_slice(sign, &value.to_digits::<u32>(Order::Lsf))
}

/// The exact value of `end`, after rounding exponents too extreme to write out towards `round`.
fn to_rational(end: &Float, round: Round) -> Option<Rational> {
    const EXTREME: i32 = 200_000;
    let exact = match end.get_exp() {
        Some(exponent) if exponent > EXTREME => return None,
        Some(exponent) if exponent < -EXTREME => {
            let tiny = Float::with_val(2, 1) >> EXTREME;
            match (round, end.is_sign_positive()) {
                (Round::Up, true) => tiny.to_rational()?,
                (Round::Down, false) => (-tiny).to_rational()?,
                _ => rug::Rational::new(),
            }
        }
        _ => end.to_rational()?,
    };
    Some(Rational::new_raw(from_integer(exact.numer()), from_integer(exact.denom())))
}

impl Big {
    fn outward(bits: u32, lower: impl Roundable, upper: impl Roundable) -> Self {
        let bits = bits.max(LEAST_BITS);
        let (lower, upper) = (lower.rounded(bits, Round::Down), upper.rounded(bits, Round::Up));
        Self::new(lower, upper)
    }

    /// Each caller has the ends in order by construction; comparing them would cost as much as a sum.
    fn new(lower: Float, upper: Float) -> Self {
        assert!(!lower.is_nan() && !upper.is_nan(), "interval ends are never NaN");
        debug_assert!(lower <= upper, "interval ends are ordered");
        Self { lower, upper }
    }

    /// The interval between two doubles, which may be infinite.
    pub fn between(lower: f64, upper: f64) -> Self {
        assert!(lower <= upper, "interval ends are ordered and never NaN");
        Self::outward(LEAST_BITS, lower, upper)
    }

    /// A rational that is at most the lower end, and equal to it unless it is astronomically small.
    pub fn lower_rational(&self) -> Option<Rational> {
        to_rational(&self.lower, Round::Down)
    }

    /// The counterpart of [`Self::lower_rational`].
    pub fn upper_rational(&self) -> Option<Rational> {
        to_rational(&self.upper, Round::Up)
    }

    /// Encloses a value that was rounded down to `lower`, with the sign of that error.
    fn just_above((lower, error): (Float, Ordering)) -> Self {
        let mut upper = lower.clone();
        if error.is_ne() {
            upper.next_up();
        }
        Self::new(lower, upper)
    }

    /// As a single point, if it is finite.
    pub(super) fn lower_end(&self) -> Option<Self> {
        self.lower.is_finite().then(|| Self { lower: self.lower.clone(), upper: self.lower.clone() })
    }

    /// Likewise.
    pub(super) fn upper_end(&self) -> Option<Self> {
        self.upper.is_finite().then(|| Self { lower: self.upper.clone(), upper: self.upper.clone() })
    }

    fn bits_with(&self, other: &Self) -> u32 {
        self.bits().max(other.bits())
    }

    /// The part within `[least, most]`, or the nearer of the two if there is none.
    fn clipped(mut self, least: i32, most: i32) -> Self {
        self.lower.clamp_mut(&least, &most);
        self.upper.clamp_mut(&least, &most);
        self
    }

    /// The part from 0 on, or 0 if there is none.
    fn nonnegative_part(&self) -> Cow<'_, Self> {
        if self.is_nonnegative() { Cow::Borrowed(self) } else { Cow::Owned(self.max(&Self::integer(0))) }
    }

    /// `[0, width]`, if the width is so small, beside both 1 and the values, that its square is lost in rounding.
    /// A function is then enclosed as tightly from its slope and one value as from two values, which are dear.
    fn narrow_step(&self) -> Option<Self> {
        let scale = self.lower.get_exp().filter(|scale| Some(*scale) == self.upper.get_exp())?.min(0);
        let step = Self::outward(self.bits(), Special::Zero, &self.upper - &self.lower);
        let is_lost = |size: i32| i64::from(size) < i64::from(scale) - i64::from(self.bits() / 2);
        step.upper.get_exp().is_none_or(is_lost).then_some(step)
    }

    /// An increasing function, from its rounded value `at` an end. On a narrow interval, `slope` encloses its derivative,
    /// given the step and its value at the lower end. `exact` is the one value that it takes at a number without rounding.
    fn increasing(
        &self,
        at: fn(&mut Float, Round) -> Ordering,
        slope: impl FnOnce(&Self, &Self) -> Self,
        exact: i32,
    ) -> Self {
        let rounded = |end: &Float, round: Round| {
            let mut value = end.clone();
            let error = at(&mut value, round);
            (value, error)
        };
        let mut value = Self::just_above(rounded(&self.lower, Round::Down));
        if self.lower == self.upper {
            return value;
        }
        if let Some(step) = self.narrow_step() {
            value.add_product(&step, &slope(&step, &value));
            // A proof may rest on not passing that value.
            if value.upper < exact || value.lower > exact {
                return value;
            }
        }
        Self::new(value.lower, rounded(&self.upper, Round::Up).0)
    }

    /// Sine and cosine at the lower end, unless that is too large.
    fn first_sin_cos(&self) -> Option<(Self, Self)> {
        (self.is_bounded() && self.lower.get_exp().is_none_or(|size| size <= LARGEST_ANGLE_EXPONENT)).then(
            || {
                let (mut sin, mut cos) = (self.lower.clone(), Float::new(self.bits()));
                let (sin_error, cos_error) = sin.sin_cos_round(&mut cos, Round::Down);
                (Self::just_above((sin, sin_error)), Self::just_above((cos, cos_error)))
            },
        )
    }

    /// The two pairs of ends whose products are the least and the greatest. `None` when both
    /// intervals straddle zero, and when one is zero, so that `0·∞` never arises.
    fn extreme_factors<'a>(&'a self, other: &'a Self) -> Option<[(&'a Float, &'a Float); 2]> {
        if self.is_zero() || other.is_zero() {
            return None;
        }
        let side = |x: &Self| i8::from(x.is_nonnegative()) - i8::from(x.is_nonpositive());
        let (a, b, c, d) = (&self.lower, &self.upper, &other.lower, &other.upper);
        Some(match (side(self), side(other)) {
            (1, 1) => [(a, c), (b, d)],
            (1, 0) => [(b, c), (b, d)],
            (1, _) => [(b, c), (a, d)],
            (-1, 1) => [(a, d), (b, c)],
            (-1, 0) => [(a, d), (a, c)],
            (-1, _) => [(b, d), (a, c)],
            (_, 1) => [(a, d), (b, d)],
            (_, -1) => [(b, c), (a, c)],
            _ => return None,
        })
    }

    pub(super) fn nth_root(&self, n: u32) -> Self {
        let x = self.nonnegative_part();
        Self::outward(x.bits(), x.lower.root_ref(n), x.upper.root_ref(n))
    }

    pub(super) fn rounded_down(&self) -> Self {
        // The floor of a floating-point number is one of the same precision.
        Self { lower: self.lower.clone().floor(), upper: self.upper.clone().floor() }
    }

    pub(super) fn exponential(&self) -> Self {
        // `exp(t) ≤ 1 + 2t` on `[0, 1]`.
        self.increasing(Float::exp_round, |step, first| first.add(&first.mul(step).twice()), 1)
    }

    pub(super) fn logarithm(&self) -> Self {
        if self.is_nonpositive() {
            return Self::whole();
        }
        self.nonnegative_part().increasing(Float::ln_round, |_, _| self.recip(), 0)
    }

    pub(super) fn arctangent(&self) -> Self {
        self.increasing(Float::atan_round, |_, _| self.square().add(&Self::integer(1)).recip(), 0)
    }

    pub(super) fn complementary_error(&self) -> Self {
        // Decreasing.
        Self::outward(self.bits(), self.upper.erfc_ref(), self.lower.erfc_ref())
    }

    /// For a single point that is not a pole.
    pub(super) fn gamma_of_point(&self) -> Self {
        Self::just_above(Float::with_val_round(self.bits(), self.lower.gamma_ref(), Round::Down))
    }

    /// Likewise.
    pub(super) fn digamma_of_point(&self) -> Self {
        Self::just_above(Float::with_val_round(self.bits(), self.lower.digamma_ref(), Round::Down))
    }

    pub(super) fn arcsine(&self) -> Self {
        let x = self.clone().clipped(-1, 1);
        Self::outward(x.bits(), x.lower.asin_ref(), x.upper.asin_ref())
    }

    pub(super) fn arccosine(&self) -> Self {
        let x = self.clone().clipped(-1, 1);
        // Decreasing.
        Self::outward(x.bits(), x.upper.acos_ref(), x.lower.acos_ref())
    }
}

impl Interval for Big {
    fn from_big(value: &Big, bits: u32) -> Self {
        Self::outward(bits, &value.lower, &value.upper)
    }

    fn to_big(&self) -> Big {
        self.clone()
    }

    fn from_f64(value: f64) -> Self {
        assert!(value.is_finite());
        Self::between(value, value)
    }

    fn integer(value: i32) -> Self {
        Self::outward(LEAST_BITS, value, value)
    }

    fn from_rational(value: &Rational, bits: u32) -> Self {
        if let (Some(numerator), Some(denominator)) = (value.numer().to_i64(), value.denom().to_u64()) {
            // The least precision holds the numerator exactly.
            let numerator = Float::with_val(LEAST_BITS, numerator);
            return Self::outward(bits, &numerator / denominator, &numerator / denominator);
        }
        let (numerator, denominator) = (to_integer(value.numer()), to_integer(value.denom()));
        let numerator = Float::with_val(numerator.significant_bits().max(LEAST_BITS), numerator);
        Self::just_above(Float::with_val_round(bits.max(LEAST_BITS), &numerator / &denominator, Round::Down))
    }

    fn pi(bits: u32) -> Self {
        Self::outward(bits, Constant::Pi, Constant::Pi)
    }

    fn whole() -> Self {
        Self::outward(LEAST_BITS, Special::NegInfinity, Special::Infinity)
    }

    fn bits(&self) -> u32 {
        self.lower.prec()
    }

    fn lower_f64(&self) -> f64 {
        self.lower.to_f64_round(Round::Down)
    }

    fn upper_f64(&self) -> f64 {
        self.upper.to_f64_round(Round::Up)
    }

    fn lower_sign(&self) -> Ordering {
        sign(&self.lower)
    }

    fn upper_sign(&self) -> Ordering {
        sign(&self.upper)
    }

    fn ends(&self) -> Option<(Self, Self)> {
        self.lower_end().zip(self.upper_end())
    }

    fn midpoint(&self) -> Option<Self> {
        self.is_bounded().then(|| {
            let middle = (&self.lower + &self.upper).rounded(self.bits(), Round::Nearest) >> 1u32;
            let middle = middle.clamp(&self.lower, &self.upper);
            Self { lower: middle.clone(), upper: middle }
        })
    }

    fn is_bounded(&self) -> bool {
        self.lower.is_finite() && self.upper.is_finite()
    }

    fn width(&self) -> f64 {
        SCRATCH.with_borrow_mut(|difference| {
            difference.set_prec(self.bits());
            difference.assign_round(&self.upper - &self.lower, Round::Up);
            difference.to_f64_round(Round::Up)
        })
    }

    fn add_magnitude(&mut self, other: &Self) {
        if self.bits() < other.bits() {
            *self = Self::from_big(self, other.bits());
        }
        let (least, most) = (other.lower.as_abs(), other.upper.as_abs());
        let magnitude = greater(&least, &most);
        self.lower.sub_assign_round(magnitude, Round::Down);
        self.upper.add_assign_round(magnitude, Round::Up);
    }

    fn neg(&self) -> Self {
        Self::outward(self.bits(), -&self.upper, -&self.lower)
    }

    fn add(&self, other: &Self) -> Self {
        Self::outward(self.bits_with(other), &self.lower + &other.lower, &self.upper + &other.upper)
    }

    fn sub(&self, other: &Self) -> Self {
        Self::outward(self.bits_with(other), &self.lower - &other.upper, &self.upper - &other.lower)
    }

    fn mul(&self, other: &Self) -> Self {
        let bits = self.bits_with(other);
        match self.extreme_factors(other) {
            Some([(a, b), (c, d)]) => Self::outward(bits, a * b, c * d),
            None if self.is_zero() || other.is_zero() => Self::outward(bits, 0, 0),
            None => {
                let (a, b, c, d) = (&self.lower, &self.upper, &other.lower, &other.upper);
                Self::outward(bits, a * d, a * c).hull(&Self::outward(bits, b * c, b * d))
            }
        }
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        match a.extreme_factors(b) {
            // In place: this is the inner loop of Taylor models.
            Some([(p, q), (r, s)]) if self.bits() >= a.bits_with(b) => {
                SCRATCH.with_borrow_mut(|product| {
                    if product.prec() != self.bits() {
                        product.set_prec(self.bits());
                    }
                    for (end, factors, round) in
                        [(&mut self.lower, p * q, Round::Down), (&mut self.upper, r * s, Round::Up)]
                    {
                        product.assign_round(factors, round);
                        end.add_assign_round(&*product, round);
                    }
                });
            }
            _ => *self = self.add(&a.mul(b)),
        }
    }

    fn recip(&self) -> Self {
        let (bits, lower, upper) = (self.bits(), self.upper.recip_ref(), self.lower.recip_ref());
        match (self.lower_sign(), self.upper_sign()) {
            (Ordering::Greater, _) | (_, Ordering::Less) => Self::outward(bits, lower, upper),
            (Ordering::Equal, Ordering::Greater) => Self::outward(bits, lower, Special::Infinity),
            (Ordering::Less, Ordering::Equal) => Self::outward(bits, Special::NegInfinity, upper),
            _ => Self::whole(),
        }
    }

    fn div_integer(&self, divisor: i32) -> Self {
        assert!(divisor > 0);
        Self::outward(self.bits(), &self.lower / divisor, &self.upper / divisor)
    }

    fn half(&self) -> Self {
        self.div_integer(2)
    }

    fn abs(&self) -> Self {
        match (self.is_nonnegative(), self.is_nonpositive()) {
            (true, _) => self.clone(),
            (_, true) => self.neg(),
            _ => Self::outward(self.bits(), Special::Zero, greater(&self.lower.as_neg(), &self.upper)),
        }
    }

    fn symmetric(&self) -> Self {
        let depth = self.lower.as_neg();
        let magnitude = greater(&depth, &self.upper);
        Self::outward(self.bits(), -magnitude, magnitude)
    }

    fn square(&self) -> Self {
        let magnitude = if self.contains_zero() { &self.abs() } else { self };
        magnitude.mul(magnitude)
    }

    fn sqrt(&self) -> Self {
        let x = self.nonnegative_part();
        Self::outward(x.bits(), x.lower.sqrt_ref(), x.upper.sqrt_ref())
    }

    fn min(&self, other: &Self) -> Self {
        Self::outward(
            self.bits_with(other),
            lesser(&self.lower, &other.lower),
            lesser(&self.upper, &other.upper),
        )
    }

    fn max(&self, other: &Self) -> Self {
        Self::outward(
            self.bits_with(other),
            greater(&self.lower, &other.lower),
            greater(&self.upper, &other.upper),
        )
    }

    fn hull(&self, other: &Self) -> Self {
        Self::outward(
            self.bits_with(other),
            lesser(&self.lower, &other.lower),
            greater(&self.upper, &other.upper),
        )
    }

    fn intersect(&self, other: &Self) -> Option<Self> {
        let (lower, upper) = (greater(&self.lower, &other.lower), lesser(&self.upper, &other.upper));
        (lower <= upper).then(|| Self::outward(self.bits_with(other), lower, upper))
    }

    fn narrow_sin_cos(&self) -> (Self, Self) {
        let Some((sin, cos)) = self.first_sin_cos() else {
            return (Self::between(-1.0, 1.0), Self::between(-1.0, 1.0));
        };
        // Both functions have slope at most 1.
        let spread = self.sub(self);
        (sin.add(&spread).clipped(-1, 1), cos.add(&spread).clipped(-1, 1))
    }

    fn sin_cos(&self) -> (Self, Self) {
        let Some((step, (sin, cos))) =
            self.narrow_step().and_then(|step| Some((step, self.first_sin_cos()?)))
        else {
            return trigonometry::sin_cos(self);
        };
        // Taylor's theorem: the second derivatives are at most 1.
        let (mut sine, mut cosine, rest) = (cos.mul(&step), sin.mul(&step).neg(), step.square());
        sine.add_magnitude(&rest);
        cosine.add_magnitude(&rest);
        (sine.add(&sin).clipped(-1, 1), cosine.add(&cos).clipped(-1, 1))
    }

    fn through_mpfr(&self, function: impl FnOnce(&Big) -> Big) -> Self {
        let value = function(self);
        if value.bits() == self.bits() { value } else { Self::from_big(&value, self.bits()) }
    }
}
