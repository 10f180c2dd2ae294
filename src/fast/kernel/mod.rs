//! Average and worst-case cost of one pair of trajectories, over any back end.
//!
//! On intervals, floating point only chooses where to cut. `docs/sweep.md` proves each bound that is used.

mod arc;
mod course;
mod handover;
mod pursuit;
mod straight;
mod stretches;
#[cfg(test)]
mod tests;
mod walk;

pub use course::{Costs, Course, Failure, Leg, Path, Ties, Vector};

use super::number::Number;
use pursuit::{Pursuit, Totals};
use straight::Cell;
use stretches::{Piece, Stretches};

/// Enough for any width that doubles can reach, short of a degenerate case.
const SPLITS_FOR_EACH_PIECE: u32 = 2_000;

/// Working space, kept from one point to the next so that none allocates.
#[derive(Debug)]
pub struct Kernel<N> {
    stretches: Stretches<N>,
    pieces: Vec<Piece<N>>,
    /// Cells on straight legs, with the index of their piece, whose highest cost is yet to be bounded.
    open: Vec<(usize, Cell<N>)>,
}

impl<N> Default for Kernel<N> {
    fn default() -> Self {
        Self { stretches: Stretches::default(), pieces: Vec::new(), open: Vec::new() }
    }
}

impl<N: Number> Kernel<N> {
    /// Encloses both costs. The mean catch time, and the worst case, may be out by about `tolerances`.
    /// An infinite tolerance spares most of the work on that cost.
    pub fn costs(
        &mut self,
        course: &Course<N>,
        ties: impl Ties,
        tolerances: Costs<f64>,
    ) -> Result<Costs<N>, Failure> {
        self.stretches.divide(course, ties, &mut self.pieces)?;
        let (mut searching, weight) = (N::integer(0), pursuit::weight(course.communication));
        let mut totals = Totals {
            catching: N::integer(0),
            reached: 1.0,
            bound: 1.0,
            splits: SPLITS_FOR_EACH_PIECE.saturating_mul(self.pieces.len() as u32),
        };
        for (index, piece) in self.pieces.iter().enumerate() {
            searching = searching + (piece.end - piece.start) * ((piece.start + piece.end).half() + 1.0);
            let open = |cell| self.open.push((index, cell));
            Pursuit::new(course, piece).add_to(&mut totals, tolerances.average, open);
        }
        // Peaks come last, when most cells are already known to be too low to matter.
        while let Some((index, cell)) = self.open.pop() {
            cell.bound_peak(&Pursuit::new(course, &self.pieces[index]), &mut totals, tolerances.worst);
        }
        Ok(Costs {
            average: (searching + totals.catching * weight) / course.angles[1],
            worst: N::between(totals.reached, totals.bound.max(totals.reached)),
        })
    }

    /// About how much of the circle no arc covers; NaN if that is not known. An arc of negative
    /// length covers nothing.
    pub fn unsearched(&mut self, course: &Course<N>, ties: impl Ties) -> f64 {
        self.stretches.unsearched(course, ties).unwrap_or(f64::NAN)
    }
}
