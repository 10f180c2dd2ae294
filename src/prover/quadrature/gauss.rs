//! Chooses the ellipse and the number of nodes for one piece.

use crate::enclosure::gauss::{Bound, Inner, Segment, Tape, weighted_mean};
use crate::limits::Deadline;
use crate::number::{Big, Interval};
use std::f64::consts::LN_2;

/// Nodes are dear to find, so only these numbers of them are used.
const DEGREES: [u32; 15] = [2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384];
/// The most nodes are this many, and one for every few bits. Past that, halving the piece is cheaper.
const SPARE_NODES: u32 = 28;
const BITS_A_NODE: u32 = 3;
/// The ellipses that are tried, by the binary logarithm of `ρ`.
const ELLIPSES: [i32; 7] = [1, 2, 3, 5, 8, 16, 32];

/// About the binary logarithm of the largest magnitude in `value`. It guides and never concludes.
pub fn magnitude<I: Interval>(value: &I) -> f64 {
    let size = value.abs();
    match size.upper_f64() {
        top if top.is_normal() || size.is_zero() || !size.is_bounded() => libm::log2(top),
        _ => Big::from_big(&size.to_big(), 0).ln().upper_f64() / LN_2,
    }
}

pub struct Rules {
    pub bits: u32,
    pub deadline: Deadline,
}

impl Rules {
    /// `None` unless a rule is shown to err by less than about `2^tolerance`.
    pub fn mean<I: Interval>(
        &self,
        tape: &Tape,
        outer: &[I],
        segment: &Segment<I>,
        tolerance: f64,
        inner: Inner<I>,
    ) -> Option<I> {
        let mut best: Option<(f64, Bound<I>)> = None;
        for doublings in ELLIPSES {
            let rho = I::integer(2).powi(doublings.into());
            let Some(bound) = Bound::of(tape, outer, segment, rho) else { break };
            let needed = (magnitude(&bound.error(0)) - tolerance) / f64::from(2 * doublings);
            if best.as_ref().is_some_and(|(fewest, ..)| *fewest <= needed) {
                break;
            }
            best = Some((needed, bound));
        }
        let (needed, bound) = best?;
        let most = f64::from(SPARE_NODES + self.bits / BITS_A_NODE);
        let nodes = DEGREES.into_iter().find(|degree| (needed..=most).contains(&f64::from(*degree)))?;
        Some(weighted_mean(tape, outer, segment, nodes, inner, self.deadline)?.add(&bound.error(nodes)))
    }
}
