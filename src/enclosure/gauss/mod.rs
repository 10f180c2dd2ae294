//! Gauss–Legendre quadrature on one piece, with a proved bound on its error. The rule `gauss` of
//! `docs/certificate-format.md` has the formulas and their proofs.
//!
//! The integrand becomes a `tape`, which is rid of its branches on the piece. Its `continuation` to a `strip`
//! around an ellipse bounds the error, and its values at the `nodes` give the sum.

mod continuation;
mod nodes;
mod strip;
mod tape;
#[cfg(test)]
mod tests;

pub use tape::{Branching, Inner, Tape};

use crate::limits::Deadline;
use crate::number::{Big, Interval};
use strip::Strip;

/// The range of an integral. Its pieces are given by fractions of the way through it.
pub struct Span<I> {
    from: I,
    pub length: I,
    hull: I,
}

impl<I: Interval> Span<I> {
    pub fn new(from: &I, to: &I) -> Self {
        Self { from: from.clone(), length: to.sub(from), hull: from.hull(to) }
    }

    /// The points at these fractions, which lie between 0 and 1.
    pub fn at(&self, fraction: &I) -> I {
        self.from.add(&self.length.mul(fraction)).meet(&self.hull)
    }

    pub fn segment(&self, start: &I, end: &I) -> Segment<I> {
        let centre = self.from.add(&self.length.mul(&start.add(end).half()));
        Segment { centre, radius: self.length.mul(&end.sub(start).half()) }
    }
}

/// The points `centre + radius·t`, for `t` from -1 to 1.
pub struct Segment<I> {
    pub centre: I,
    pub radius: I,
}

/// Encloses the modulus of a tape without branches, if that is analytic in its last input on an ellipse around the
/// segment. `ellipse > 1` is the sum of its half axes when its foci are ±1, and `outer` has the other inputs.
pub fn modulus<I: Interval>(tape: &Tape, outer: &[I], segment: &Segment<I>, ellipse: &I) -> Option<I> {
    let (inverse, scale) = (ellipse.recip(), segment.radius.half());
    let [across, up] = [ellipse.add(&inverse), ellipse.sub(&inverse)].map(|axis| axis.mul(&scale));
    let around = Strip::new(segment.centre.add(&across.symmetric()), &up);
    let inputs: Vec<_> = outer.iter().cloned().map(Strip::real).chain([around]).collect();
    Some(continuation::run(tape, &inputs)?.modulus)
}

/// Holds the mean of an integrand less its [`weighted_mean`] over this many nodes, given its [`modulus`] on an ellipse.
pub fn error<I: Interval>(modulus: &I, ellipse: &I, nodes: u32) -> I {
    let decay = ellipse.square().recip();
    let tail = decay.powi(nodes.into()).div(&I::integer(1).sub(&decay));
    modulus.mul(&tail).mul(&I::integer(8)).div_integer(3).symmetric()
}

/// The weighted mean of a tape without branches over an even number of nodes, at the precision of the segment.
/// `None` if the time runs out.
pub fn weighted_mean<I: Interval>(
    tape: &Tape,
    outer: &[I],
    Segment { centre, radius }: &Segment<I>,
    nodes: u32,
    inner: Inner<I>,
    deadline: Deadline,
) -> Option<I> {
    let bits = centre.bits();
    let rounded = |value: &Big| I::from_big(value, bits);
    let (mut total, mut inputs, mut values) = (I::integer(0), outer.to_vec(), Vec::new());
    for (node, weight) in nodes::positive(nodes, bits, deadline)?.iter() {
        if deadline.has_passed() {
            return None;
        }
        let (offset, weight) = (radius.mul(&rounded(node)), rounded(weight));
        for x in [centre.sub(&offset), centre.add(&offset)] {
            inputs.push(x);
            total.add_product(&weight, tape.rerun(&mut values, &inputs, inner));
            inputs.pop();
        }
    }
    Some(total.half())
}
