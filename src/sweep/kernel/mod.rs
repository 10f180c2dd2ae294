//! Average and worst-case cost of one pair of trajectories, in interval arithmetic on doubles.
//!
//! Floating point only chooses where to cut. `docs/sweep.md` proves each bound that is used.

mod arc;
mod pursuit;
mod straight;
mod stretches;
#[cfg(test)]
mod tests;

use crate::language::algorithm::Communication;
use crate::number::{Double, Interval};
use pursuit::Pursuit;
use straight::Cell;
use stretches::{Piece, Stretches};

#[derive(Clone, Copy, Debug)]
pub struct Vector {
    pub x: Double,
    pub y: Double,
}

impl Vector {
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    pub fn scaled(self, factor: Double) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    pub fn length(self) -> Double {
        (self.x.square() + self.y.square()).sqrt()
    }

    fn dot(self, other: Self) -> Double {
        self.x * other.x + self.y * other.y
    }

    /// The components along the unit vector `axis` and across it.
    fn in_frame(self, axis: Self) -> Self {
        Self { x: axis.dot(self), y: axis.x * self.y - axis.y * self.x }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Path {
    /// `direction` is 1 or -1. `ends` are the positions in `Course::angles` of its lowest and highest angle.
    Arc {
        from: Double,
        direction: f64,
        ends: [usize; 2],
    },
    /// `velocity` has length 1.
    Line {
        velocity: Vector,
    },
    Rest,
}

/// One move. It lasts until the next one starts, and the last is a rest without end.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub start: Double,
    pub place: Vector,
    pub path: Path,
}

/// A well-formed algorithm at one point.
#[derive(Clone, Debug, Default)]
pub struct Course {
    pub communication: Communication,
    pub robots: [Vec<Leg>; 2],
    pub is_mirrored: bool,
    /// First 0; then 2π, or π if the robots mirror each other; then the ends of the arcs.
    pub angles: Vec<Double>,
}

/// Whether one angle of a course is exactly another plus so many turns. "No" may mean "not known".
pub trait Ties: FnMut(usize, usize, i32) -> bool {}

impl<T: FnMut(usize, usize, i32) -> bool> Ties for T {}

#[derive(Clone, Copy, Debug)]
pub struct Costs {
    pub average: Double,
    pub worst: Double,
}

/// Why there are no costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// It is certain that the algorithm is not defined.
    Undefined,
    /// Doubles do not tell.
    Unsure,
}

/// What the pieces seen so far add up to.
#[derive(Debug)]
struct Totals {
    /// The integral of the catch time.
    catching: Double,
    /// A cost that some exits come arbitrarily close to.
    reached: f64,
    /// No exit outside `open` costs more.
    bound: f64,
    /// Cells on straight legs, with the index of their piece, whose highest cost is yet to be bounded.
    open: Vec<(usize, Cell)>,
    /// How many more times a cell may be halved.
    splits: u32,
}

/// Enough for any width that doubles can reach, short of a degenerate case.
const SPLITS_FOR_EACH_PIECE: u32 = 2_000;

/// Working space, kept from one point to the next so that none allocates.
#[derive(Debug, Default)]
pub struct Kernel {
    stretches: Stretches,
    pieces: Vec<Piece>,
    open: Vec<(usize, Cell)>,
}

impl Kernel {
    /// Encloses both costs, and aims for bounds no further apart than `width`.
    pub fn costs(&mut self, course: &Course, ties: impl Ties, width: f64) -> Result<Costs, Failure> {
        self.stretches.divide(course, ties, &mut self.pieces)?;
        let (mut searching, weight) = (Double::integer(0), pursuit::weight(course.communication));
        let mut totals = Totals {
            catching: Double::integer(0),
            reached: 1.0,
            bound: 1.0,
            open: std::mem::take(&mut self.open),
            splits: SPLITS_FOR_EACH_PIECE.saturating_mul(self.pieces.len() as u32),
        };
        for (index, piece) in self.pieces.iter().enumerate() {
            searching = searching + (piece.end - piece.start) * ((piece.start + piece.end).half() + 1.0);
            Pursuit::new(course, piece).add_to(&mut totals, index, width / 4.0);
        }
        // Peaks come last, when most cells are already known to be too low to matter.
        while let Some((index, cell)) = totals.open.pop() {
            cell.bound_peak(&Pursuit::new(course, &self.pieces[index]), &mut totals, width / 2.0);
        }
        self.open = totals.open;
        Ok(Costs {
            average: (searching + totals.catching * weight) / course.angles[1],
            worst: Double::between(totals.reached, totals.bound.max(totals.reached)),
        })
    }
}
