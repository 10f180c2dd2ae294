//! What an enclosure is asked for: on which cell, and with how much work.

use crate::language::Term;
use crate::limits::Deadline;
use crate::number::{Interval, Rational};

/// The closed range of a variable, or of a worst case. A missing end is infinite.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub of: Term,
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

impl Range {
    pub fn enclosure<I: Interval>(&self, bits: u32) -> I {
        let zero = I::integer(0);
        let end = |end: &Option<Rational>| end.as_ref().map(|end| I::from_rational(end, bits));
        match (end(&self.lower), end(&self.upper)) {
            (Some(lower), Some(upper)) => lower.hull(&upper),
            (Some(lower), None) => lower.add(&I::whole().max(&zero)),
            (None, Some(upper)) => upper.add(&I::whole().min(&zero)),
            (None, None) => I::whole(),
        }
    }
}

/// How much work an enclosure takes. It affects tightness only.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub bits: u32,
    /// The degree of the Taylor models; 0 is plain interval arithmetic.
    pub order: u32,
    /// Whether models divide, and are bounded in the Bernstein basis. In version 1 they do neither.
    pub is_sharp: bool,
    /// The most pieces into which one integral is cut, unless the cuts are given.
    pub pieces: u32,
    /// A piece of an integral is not cut further once its error is this small.
    pub tolerance: f64,
    pub deadline: Deadline,
}

impl Effort {
    pub fn plain(bits: u32, deadline: Deadline) -> Self {
        Self { bits, order: 0, is_sharp: true, pieces: 1, tolerance: 0.0, deadline }
    }
}
