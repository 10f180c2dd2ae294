//! The nodes and weights of Gauss–Legendre rules, enclosed.

use crate::limits::Deadline;
use crate::number::{Big, Interval};
use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

/// The coefficients of `Pₙ` add up to less than `(1 + √2)ⁿ` in magnitude, so Horner's rule loses fewer bits than this for
/// every three degrees.
const BITS_FOR_THREE_DEGREES: u32 = 4;
/// Newton's method on doubles takes the first guess to this many bits, in this many steps.
const FIRST_BITS: u32 = 48;
const FIRST_STEPS: usize = 3;
/// Rules are forgotten once their nodes times their precision add up to this.
const REMEMBERED_BITS: u64 = 1 << 26;

/// The positive nodes of a rule, each with its weight. The other nodes are their negatives.
pub type Nodes = Arc<[(Big, Big)]>;

/// By degree and precision. They are dear to find, and every piece needs them.
static KNOWN: Mutex<BTreeMap<(u32, u32), Nodes>> = Mutex::new(BTreeMap::new());

/// For an even `degree` from 2 to the limit. `None` if the time runs out.
pub fn positive(degree: u32, bits: u32, deadline: Deadline) -> Option<Nodes> {
    // Doubles share those of the checker's usual precision.
    let bits = bits.max(64);
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(nodes) = known().get(&(degree, bits)) {
        return Some(nodes.clone());
    }
    let nodes: Nodes = find(degree, bits, deadline)?.into();
    let mut known = known();
    if known.keys().map(|(degree, bits)| u64::from(*degree) * u64::from(*bits)).sum::<u64>() > REMEMBERED_BITS
    {
        known.clear();
    }
    known.insert((degree, bits), nodes.clone());
    Some(nodes)
}

/// `P′/P` is the sum of `1/(x - z)` over the zeros `z` of `P = Pₙ`, so one of them is within `n·|P/P′|` of any `x`.
/// Disjoint intervals of that kind hold one each. The weight of `z` is `2/((1 - z²)·P′(z)²)`, and `|P″| ≤ n⁴` on
/// `[-1, 1]` by Markov's inequality.
fn find(degree: u32, bits: u32, deadline: Deadline) -> Option<Vec<(Big, Big)>> {
    // The spare bits cover those powers of `n`.
    let accuracy = bits + 5 * (degree.ilog2() + 1);
    let legendre = Legendre::new(degree, accuracy);
    let (one, n) = (Big::integer(1), Big::from_f64(degree.into()));
    let (curvature, mut ceiling, mut nodes) = (n.powi(4), one.clone(), Vec::new());
    for index in 0..degree / 2 {
        if deadline.has_passed() {
            return None;
        }
        let x = legendre.approach(index, accuracy)?;
        let (value, slope) = legendre.at(&x, accuracy);
        let distance = value.div(&slope).mul(&n).symmetric();
        let node = x.add(&distance);
        if !node.is_positive() || !ceiling.sub(&node).is_positive() {
            return None;
        }
        let slope = slope.add(&distance.mul(&curvature));
        let weight = one.sub(&node.square()).mul(&slope.square()).recip().twice();
        nodes.push((Big::from_big(&node, bits), Big::from_big(&weight, bits)));
        ceiling = node;
    }
    Some(nodes)
}

/// A Legendre polynomial of even degree.
struct Legendre {
    degree: u32,
    /// Of the powers of `x²`, the highest first.
    coefficients: Vec<Big>,
    lost_bits: u32,
}

impl Legendre {
    /// The coefficient of `xⁿ` is `1·3···(2n - 1)/n!`, and Legendre's equation gives each from the one above.
    fn new(degree: u32, bits: u32) -> Self {
        let lost_bits = degree.div_ceil(3) * BITS_FOR_THREE_DEGREES + degree.ilog2();
        let n = i32::try_from(degree).expect("degrees are limited");
        let scaled = |value: &Big, above: i32, below: i32| value.mul(&Big::integer(above)).div_integer(below);
        let one = Big::from_big(&Big::integer(1), bits + lost_bits);
        let mut coefficients = vec![(1..=n).fold(one, |leading, k| scaled(&leading, 2 * k - 1, k))];
        for k in (2..=n).rev().step_by(2) {
            let above = &coefficients[coefficients.len() - 1];
            coefficients.push(scaled(above, -k * (k - 1), (n - k + 2) * (n + k - 1)));
        }
        Self { degree, coefficients, lost_bits }
    }

    /// `P(x)` and `P′(x)`, to about `bits` binary places.
    fn at(&self, x: &Big, bits: u32) -> (Big, Big) {
        let bits = bits + self.lost_bits;
        let square = Big::from_big(x, bits).square();
        let (mut value, mut slope) = (Big::integer(0), Big::integer(0));
        for coefficient in &self.coefficients {
            let mut next = Big::from_big(coefficient, bits);
            next.add_product(&value, &square);
            value.add_product(&slope, &square);
            (slope, value) = (value, next);
        }
        (value, slope.mul(x).twice())
    }

    /// A point that agrees with a zero to about `bits`, counting zeros from the largest.
    fn approach(&self, index: u32, bits: u32) -> Option<Big> {
        if bits <= FIRST_BITS {
            return Some(Big::from_f64(self.first_guess(index)));
        }
        // A step of Newton's method doubles the bits, less a few for the curvature.
        let x = self.approach(index, bits / 2 + self.degree.ilog2() + 1)?;
        let (value, slope) = self.at(&x, bits);
        Big::from_big(&x.sub(&value.div(&slope)), bits).midpoint()
    }

    /// From Tricomi's approximation.
    fn first_guess(&self, index: u32) -> f64 {
        let n = f64::from(self.degree);
        let near =
            libm::cos(PI * (f64::from(index) + 0.75) / (n + 0.5)) * (1.0 - (n - 1.0) / (8.0 * n * n * n));
        (0..FIRST_STEPS).fold(near, |x, _| {
            let (before, last) = (1..self.degree).map(f64::from).fold((1.0, x), |(before, last), k| {
                (last, ((2.0 * k + 1.0) * x * last - k * before) / (k + 1.0))
            });
            x - last * (1.0 - x * x) / (n * (before - x * last))
        })
    }
}
