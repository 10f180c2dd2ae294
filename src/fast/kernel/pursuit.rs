//! One piece and the partner who is told of its exits, with the bounds that hold on any leg.

use super::course::{Course, Leg, Vector};
use super::stretches::Piece;
use crate::fast::number::Number;
use crate::language::algorithm::Communication;

/// What the pieces seen so far add up to.
#[derive(Debug)]
pub struct Totals<N> {
    /// The integral of the catch time.
    pub catching: N,
    /// A cost that some exits come arbitrarily close to.
    pub reached: f64,
    /// No exit costs more, apart from those of cells whose peak is yet to be bounded.
    pub bound: f64,
    /// How many more times a cell may be halved.
    pub splits: u32,
}

/// How many times the catch time counts in the cost.
pub fn weight(communication: Communication) -> f64 {
    match communication {
        Communication::FaceToFace => 2.0,
        Communication::Wireless => 1.0,
    }
}

/// The catch time of the exit that is found at `time`.
#[derive(Clone, Copy, Debug)]
pub struct Sample<N> {
    pub time: N,
    pub catch: N,
}

pub struct Pursuit<'a, N> {
    pub communication: Communication,
    pub piece: &'a Piece<N>,
    /// The partner's.
    pub legs: &'a [Leg<N>],
}

impl<'a, N: Number> Pursuit<'a, N> {
    pub fn new(course: &'a Course<N>, piece: &'a Piece<N>) -> Self {
        Self { communication: course.communication, piece, legs: &course.robots[1 - piece.pass.robot] }
    }

    pub fn is_wireless(&self) -> bool {
        self.communication == Communication::Wireless
    }

    /// Where the finder is.
    pub fn exit(&self, time: N) -> Vector<N> {
        let (y, x) = (time - self.piece.pass.offset).directed(self.piece.pass.direction).sin_cos();
        Vector { x, y }
    }

    pub fn cost(&self, sample: Sample<N>) -> N {
        sample.time + 1.0 + sample.catch * weight(self.communication)
    }

    /// Counts the cost of an exit of the piece towards the worst case.
    pub fn note(&self, sample: Sample<N>, totals: &mut Totals<N>) {
        if self.piece.has_length {
            totals.reached = totals.reached.max(self.cost(sample).lower_f64());
        }
    }

    /// Narrows the catch time of a partner who is told on the leg `index`.
    pub fn sample(&self, index: usize, time: N, catch: N) -> Sample<N> {
        if self.is_wireless() {
            return Sample { time, catch };
        }
        let soonest = (self.legs[index].start - time).lower_f64().max(0.0);
        let latest = self.legs.get(index + 1).map_or(f64::INFINITY, |next| (next.start - time).upper_f64());
        Sample { time, catch: catch.meet(&N::between(soonest, latest.max(soonest))) }
    }

    /// Encloses the integral of the catch time from one sample to a later one, whatever lies between.
    pub fn rough_integral(&self, first: Sample<N>, last: Sample<N>) -> N {
        let length = (last.time - first.time).max(&N::integer(0));
        let fall = length * (1.0 / weight(self.communication));
        let (least, most) = (length * (first.catch - fall), length * (last.catch + fall));
        least.hull(&most)
    }

    /// Bounds the cost from the time `from` up to a sample, whatever lies between.
    pub fn rough_bound(&self, from: N, last: Sample<N>) -> f64 {
        (self.cost(last) + (last.time - from)).upper_f64()
    }
}
