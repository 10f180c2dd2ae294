//! The polynomials of the search and of `eval`: an array of plain doubles, and one bound on all their rounding.
//!
//! Arithmetic rounds to nearest, so an operation errs by at most `u = 2⁻⁵³` of its result, and a sum of `m`
//! products by at most `1.01·m·u` of the sum of their sizes. The bounds below use `ε = 2u` in its place.
//! A coefficient that overflows makes the error infinite or NaN, and either stands for the whole line.

mod kernels;
mod layout;
#[cfg(test)]
mod tests;

use crate::enclosure::polynomial::{Polynomial, Shape, Space};
use crate::enclosure::{Modelled, Tapes};
use crate::number::{Double, Interval};
use layout::Layout;
use std::cell::RefCell;
use std::rc::Rc;
use std::thread::LocalKey;

const EPSILON: f64 = f64::EPSILON;
/// More than underflow can lose in one operation on polynomials.
const UNDERFLOW: f64 = 1e-290;
/// Covers the rounding of an error bound, none of which takes 2³⁰ operations.
const CAUTION: f64 = 1.000_001;

thread_local! {
    static TAPES: RefCell<Tapes<Double>> = RefCell::default();
}

impl Modelled for Double {
    type Polynomial = Dense;

    fn tapes() -> &'static LocalKey<RefCell<Tapes<Self>>> {
        &TAPES
    }
}

/// At each point, the value is within `error` of the polynomial with these coefficients. There is at least one.
#[derive(Clone, Debug)]
pub struct Dense {
    coefficients: Vec<f64>,
    error: f64,
}

/// At least the exact value of a sum of products of sizes, given the value that was computed.
fn cautious(error: f64) -> f64 {
    error * CAUTION + UNDERFLOW
}

/// The sum of their sizes, rounded to nearest.
fn size(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).sum()
}

fn count(values: usize) -> f64 {
    f64::from(u32::try_from(values).expect("the number of slots is limited"))
}

/// `[-below, above]`.
fn spread(below: f64, above: f64) -> Double {
    if (below + above).is_finite() { Double::between(-below, above) } else { Double::whole() }
}

/// A centre and a radius that cover `value`.
fn ball(value: &Double) -> (f64, f64) {
    let (lower, upper) = (value.lower_f64(), value.upper_f64());
    match lower.midpoint(upper) {
        centre if lower == upper => (centre, 0.0),
        centre if centre.is_finite() => (centre, cautious((upper - centre).max(centre - lower))),
        _ => (0.0, f64::INFINITY),
    }
}

fn interval(centre: f64, below: f64, above: f64) -> Double {
    if centre.is_finite() { Double::from_f64(centre) + spread(below, above) } else { Double::whole() }
}

impl Dense {
    fn new(length: usize, terms: impl IntoIterator<Item = (usize, Double)>) -> Self {
        let (mut coefficients, mut error) = (vec![0.0; length], 0.0);
        for (position, value) in terms {
            let (centre, radius) = ball(&value);
            (coefficients[position], error) = (centre, error + radius);
        }
        Self { coefficients, error: error * CAUTION }
    }

    fn degree(&self, layout: &Layout) -> usize {
        layout.degrees[self.coefficients.len() - 1]
    }

    fn size_of_degree(&self, layout: &Layout, degree: usize) -> f64 {
        let positions = layout.of_degree(degree);
        size(&self.coefficients[positions.start..positions.end.min(self.coefficients.len())])
    }

    /// Bounds the terms of the product whose degree is above `order`.
    fn overflow(&self, other: &Self, layout: &Layout, order: usize) -> f64 {
        let (mut dropped, mut tail, mut lowest) = (0.0, 0.0, other.degree(layout) + 1);
        for degree in (order + 1).saturating_sub(other.degree(layout))..=self.degree(layout) {
            while lowest > 0 && degree + lowest - 1 > order {
                lowest -= 1;
                tail += other.size_of_degree(layout, lowest);
            }
            dropped += self.size_of_degree(layout, degree) * tail;
        }
        cautious(dropped)
    }

    /// Bounds what the two errors, and rounding, do to the product. Its constant term is a single product, and
    /// any other is a sum of no more products than the shorter factor has coefficients.
    fn error_of_product(&self, other: &Self) -> f64 {
        let [(a, a_rest), (b, b_rest)] =
            [self, other].map(|it| (it.coefficients[0].abs(), size(&it.coefficients[1..])));
        let summands = count(self.coefficients.len().min(other.coefficients.len()));
        let rounding = EPSILON * (a * b / 2.0 + summands * (a * b_rest + a_rest * (b + b_rest)));
        cautious(rounding + (a + a_rest) * other.error + self.error * (b + b_rest + other.error))
    }
}

impl Polynomial for Dense {
    type Interval = Double;
    type Tables = Rc<Layout>;

    fn tables(shape: Shape) -> Self::Tables {
        Layout::of(shape)
    }

    fn constant(value: Double) -> Self {
        Self::new(1, [(0, value)])
    }

    fn linear(_: &Space<Self>, variable: usize, centre: Double, radius: Double) -> Self {
        Self::new(variable + 2, [(0, centre), (variable + 1, radius)])
    }

    fn is_constant(&self) -> bool {
        self.coefficients.len() == 1
    }

    fn terms(&self, space: &Space<Self>) -> Vec<(u32, Double)> {
        let terms =
            space.tables.slots.iter().zip(&self.coefficients).filter(|(slot, c)| **slot == 0 || **c != 0.0);
        let term = |(slot, value): (&u32, &f64)| {
            let error = if *slot == 0 { self.error } else { 0.0 };
            (*slot, interval(*value, error, error))
        };
        terms.map(term).collect()
    }

    fn slope(&self, variable: usize) -> f64 {
        self.coefficients.get(variable + 1).copied().filter(|slope| slope.is_finite()).unwrap_or(0.0)
    }

    fn bound(&self, space: &Space<Self>) -> Double {
        let (mut below, mut above, mut all) = (self.error, self.error, 0.0);
        for (value, least) in self.coefficients.iter().zip(&space.tables.least).skip(1) {
            let other_end = value * least;
            below -= if *value < other_end { *value } else { other_end };
            above += if *value > other_end { *value } else { other_end };
            all += value;
        }
        // A NaN would pass the comparisons unseen.
        let room = 1.0 + EPSILON * count(self.coefficients.len()) + 0.0 * all;
        interval(self.coefficients[0], below * room, above * room)
    }

    fn add_constant(&mut self, value: &Double) {
        let (centre, radius) = ball(value);
        self.coefficients[0] += centre;
        self.error = cautious(self.error + radius + EPSILON / 2.0 * self.coefficients[0].abs());
    }

    /// The constant takes the error with it.
    fn take_constant(&mut self) -> Double {
        let error = std::mem::take(&mut self.error);
        interval(std::mem::take(&mut self.coefficients[0]), error, error)
    }

    fn scaled(&self, factor: &Double) -> Self {
        let (centre, radius) = ball(factor);
        let size = size(&self.coefficients);
        let rounding = if centre.abs() == 1.0 { 0.0 } else { EPSILON / 2.0 * (size * centre.abs()) };
        Self {
            coefficients: self.coefficients.iter().map(|value| value * centre).collect(),
            error: cautious(rounding + size * radius + self.error * (centre.abs() + radius)),
        }
    }

    fn add(&self, other: &Self) -> Self {
        let (long, short) =
            if self.coefficients.len() < other.coefficients.len() { (other, self) } else { (self, other) };
        let mut coefficients = long.coefficients.clone();
        coefficients.iter_mut().zip(&short.coefficients).for_each(|(sum, value)| *sum += value);
        let rounding = EPSILON / 2.0 * size(&coefficients[..short.coefficients.len()]);
        Self { coefficients, error: cautious(self.error + other.error + rounding) }
    }

    fn mul(&self, other: &Self, space: &Space<Self>, order: u32) -> (Self, Double) {
        let (layout, order) = (&*space.tables, order as usize);
        let degree = order.min(self.degree(layout) + other.degree(layout));
        // Only the zeros of the first factor are skipped.
        let used = |it: &Self| it.coefficients.iter().filter(|value| **value != 0.0).count();
        let (a, b) = if used(self) <= used(other) { (self, other) } else { (other, self) };
        let coefficients = kernels::product(layout, &a.coefficients, &b.coefficients, degree);
        let dropped = self.overflow(other, layout, order);
        (Self { coefficients, error: self.error_of_product(other) }, spread(dropped, dropped))
    }

    /// Up to the order, each coefficient of `self - q · divisor` is the rounding of one sum of products, which
    /// starts from that of `self` and ends in a division.
    fn div(&self, divisor: &Self, space: &Space<Self>) -> Option<(Self, Double)> {
        let (layout, leading) = (&*space.tables, divisor.coefficients[0]);
        if !leading.is_normal() {
            return None;
        }
        let quotient = Self {
            coefficients: kernels::quotient(layout, &self.coefficients, &divisor.coefficients),
            error: 0.0,
        };
        let own = EPSILON * count(divisor.coefficients.len()) * size(&self.coefficients[1..]) + self.error;
        let dropped = quotient.overflow(divisor, layout, space.shape.order as usize);
        // A digit that underflows is multiplied by the leading coefficient.
        let residue =
            cautious(own + quotient.error_of_product(divisor) + dropped + UNDERFLOW * leading.abs());
        Some((quotient, spread(residue, residue)))
    }

    fn substituted_into(&self, series: &[Double], space: &Space<Self>) -> Option<Self> {
        let mut used = self.coefficients.iter().enumerate().filter(|(_, value)| **value != 0.0);
        let ((position, slope), layout) = (used.next()?, &space.tables);
        if layout.degrees[position] != 1 || used.next().is_some() || self.error != 0.0 || !slope.is_finite() {
            return None;
        }
        let degree = series.iter().rposition(|value| !value.is_zero()).unwrap_or(0);
        let place = |k: usize| layout.positions[k * layout.slots[position] as usize];
        let powers = std::iter::successors(Some(Double::integer(1)), |power| Some(*power * *slope));
        let terms = series[..=degree].iter().zip(powers).map(|(value, power)| *value * power);
        Some(Self::new(place(degree) + 1, terms.enumerate().map(|(k, value)| (place(k), value))))
    }

    /// A coefficient of the mean is a sum of at most `order` quotients.
    fn mean(&self, space: &Space<Self>, variable: usize) -> Self {
        let (Space { shape, tables: layout, .. }, mut coefficients) =
            (space, vec![0.0; self.coefficients.len()]);
        let stride = shape.stride(variable);
        for (value, slot) in self.coefficients.iter().zip(&layout.slots) {
            let exponent = slot / stride % (shape.order + 1);
            if exponent % 2 == 0 {
                coefficients[layout.positions[(slot - exponent * stride) as usize]] +=
                    value / f64::from(exponent + 1);
            }
        }
        coefficients.truncate(coefficients.iter().rposition(|value| *value != 0.0).unwrap_or(0) + 1);
        let rounding = EPSILON * f64::from(shape.order / 2 + 1) * size(&self.coefficients);
        Self { coefficients, error: cautious(self.error + rounding) }
    }
}
