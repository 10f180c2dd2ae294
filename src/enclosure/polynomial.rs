//! What a Taylor model asks of its polynomial, whose variables range over `[-1, 1]`.

use crate::number::Interval;
use std::fmt::Debug;

/// Polynomials up to a total degree, in a number of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub variables: usize,
    pub order: u32,
}

impl Shape {
    /// Lowers `order` until it has at most `most_monomials`, and within the limit on slots.
    pub fn fitting(variables: usize, order: u32, most_monomials: usize) -> Self {
        let fits = |shape: &Self| {
            shape.slots().is_some_and(|slots| slots <= crate::limits::TAYLOR_SLOTS)
                && shape.monomials() <= most_monomials.max(1)
        };
        (0..=order).rev().map(|order| Self { variables, order }).find(fits).expect("order 0 has one slot")
    }

    /// A monomial's *slot* has its exponents as digits in base `order + 1`, so that multiplying adds slots.
    pub fn slots(self) -> Option<usize> {
        (self.order as usize + 1).checked_pow(self.variables.try_into().unwrap_or(u32::MAX))
    }

    /// A binomial coefficient, which is at most the number of slots at every step.
    pub fn monomials(self) -> usize {
        (1..=self.variables).fold(1, |count, k| count * (self.order as usize + k) / k)
    }

    /// The slot of one variable by itself.
    pub fn stride(self, variable: usize) -> u32 {
        std::iter::repeat_n(self.order + 1, variable).product()
    }

    pub fn exponent(self, slot: u32, variable: usize) -> u32 {
        slot / self.stride(variable) % (self.order + 1)
    }
}

/// A shape, with the tables that polynomials of one kind need for it.
pub struct Space<P: Polynomial> {
    pub shape: Shape,
    /// Whether models divide, and are bounded in the Bernstein basis.
    pub is_sharp: bool,
    pub tables: P::Tables,
}

/// A set of polynomials. At each point, the result of an operation holds the value that it would have for any
/// choice from its operands.
pub trait Polynomial: Clone + Debug + 'static {
    type Interval: Interval;
    type Tables;

    fn tables(shape: Shape) -> Self::Tables;

    fn constant(value: Self::Interval) -> Self;
    /// `centre + radius · variable`, in a space of order 1 or more.
    fn linear(space: &Space<Self>, variable: usize, centre: Self::Interval, radius: Self::Interval) -> Self;

    fn is_constant(&self) -> bool;
    /// Each slot that is in use, with its coefficient.
    fn terms(&self, space: &Space<Self>) -> Vec<(u32, Self::Interval)>;
    /// About the coefficient of one variable by itself. It guides and never concludes.
    fn slope(&self, variable: usize) -> f64;
    /// Encloses the values. A monomial ranges over `[0, 1]` if all its exponents are even.
    fn bound(&self, space: &Space<Self>) -> Self::Interval;

    fn add_constant(&mut self, value: &Self::Interval);
    /// Removes the constant term and returns it.
    fn take_constant(&mut self) -> Self::Interval;
    fn scaled(&self, factor: &Self::Interval) -> Self;
    fn add(&self, other: &Self) -> Self;
    /// The product up to degree `order`, and an enclosure of the rest of it.
    fn mul(&self, other: &Self, space: &Space<Self>, order: u32) -> (Self, Self::Interval);
    /// The quotient `q` as a power series, and an enclosure of `self - q · divisor`. `None` if the divisor's
    /// constant term may be 0.
    fn div(&self, divisor: &Self, space: &Space<Self>) -> Option<(Self, Self::Interval)>;
    /// `Σ series[k] · self^k`, if `self` is a multiple of one variable and `series` fits the space.
    fn substituted_into(&self, series: &[Self::Interval], space: &Space<Self>) -> Option<Self>;
    /// The mean over one variable.
    fn mean(&self, space: &Space<Self>, variable: usize) -> Self;
}
