//! Chooses the ellipse and the number of nodes for one piece.

use crate::enclosure::gauss::{self, Segment, Tape};
use crate::number::{Big, Interval};
use std::f64::consts::LN_2;

/// The ellipses that are tried, from the first that most pieces have room for.
const ELLIPSES: [f64; 14] = [1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0, 16.0, 32.0, 100.0, 1e4, 1e8];
const FIRST_ELLIPSE: usize = 5;
/// Each is tested at this many times its size, which leaves slack for another checker.
const ENLARGED: f64 = 1.0 + 1.0 / 1024.0;
/// The part of a segment on which an integrand that is analytic at its centre is taken to be seen so.
const TINY: f64 = 1e-6;
/// The most nodes are this many, and one for every few bits. Nodes are dear to find.
const SPARE_NODES: u32 = 32;
const BITS_A_NODE: u32 = 3;
const MOST_NODES: u32 = 384;
/// For the same reason, a number of nodes has only this many leading bits.
const LEADING_BITS: u32 = 3;
/// On doubles, a piece with more nodes than this is compared with its halves, which must save this many.
const FEW_NODES: f64 = 20.0;
const NODES_OF_A_CUT: f64 = 6.0;

/// About the binary logarithm of the largest magnitude in `value`. It guides and never concludes.
pub fn magnitude<I: Interval>(value: &I) -> f64 {
    match value.upper_f64().max(-value.lower_f64()) {
        top if top.is_normal() || value.is_zero() || !value.is_bounded() => libm::log2(top),
        _ => Big::from_big(&value.abs().to_big(), 0).ln().upper_f64() / LN_2,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    pub nodes: u32,
    pub ellipse: f64,
}

/// The choice for a tape without branches. Its mean is to err by less than about `2^tolerance`.
pub struct Chooser<'a, I> {
    pub tape: &'a Tape,
    pub outer: &'a [I],
    pub tolerance: f64,
    /// The precision at which the rule will be used.
    pub bits: u32,
}

struct Trial<I> {
    ellipse: f64,
    modulus: I,
    nodes: f64,
}

impl<I: Interval> Chooser<'_, I> {
    /// A rule, and an enclosure of its error. `None` if the segment had better be halved.
    pub fn rule<J: Interval>(&self, segment: &Segment<I>) -> Option<(Rule, J)> {
        let Trial { ellipse, modulus, nodes } = self.cheapest(segment)?;
        let radius = segment.radius.half();
        let half = |centre: I| Some(self.cheapest(&Segment { centre, radius: radius.clone() })?.nodes);
        let halves = || Some(half(segment.centre.sub(&radius))? + half(segment.centre.add(&radius))?);
        let is_cheap = segment.centre.bits() == f64::MANTISSA_DIGITS;
        if is_cheap && nodes > FEW_NODES && halves().is_some_and(|halves| halves + NODES_OF_A_CUT < nodes) {
            return None;
        }
        let nodes = (nodes.ceil() as u32).max(2);
        let nodes = nodes.next_multiple_of(1 << (nodes.ilog2() + 1).saturating_sub(LEADING_BITS).max(1));
        // A bound needs few digits, but more range than doubles have.
        let error = gauss::error(&J::from_big(&modulus.to_big(), 0), &J::from_f64(ellipse), nodes);
        Some((Rule { nodes, ellipse }, error))
    }

    /// Whether rounding alone may be why no ellipse passes: not even a tiny one about the centre does.
    pub fn is_blind(&self, segment: &Segment<I>) -> bool {
        let tiny = Segment { centre: segment.centre.clone(), radius: segment.radius.mul(&I::from_f64(TINY)) };
        self.trial(&tiny, ELLIPSES[0]).is_none()
    }

    /// Larger ellipses gain more from each node, until the integrand grows too fast or has a singularity.
    fn cheapest(&self, segment: &Segment<I>) -> Option<Trial<I>> {
        let most = f64::from((SPARE_NODES + self.bits / BITS_A_NODE).min(MOST_NODES));
        let segment =
            Segment { centre: segment.centre.clone(), radius: segment.radius.mul(&I::from_f64(ENLARGED)) };
        let mut best = self.trial(&segment, ELLIPSES[FIRST_ELLIPSE]);
        let mut has_grown = false;
        for ellipse in &ELLIPSES[FIRST_ELLIPSE + 1..] {
            let Some(fewest) = best.as_ref().map(|best| best.nodes).filter(|nodes| *nodes > 2.0) else {
                break;
            };
            let Some(next) = self.trial(&segment, *ellipse).filter(|next| next.nodes < fewest) else { break };
            (best, has_grown) = (Some(next), true);
        }
        for ellipse in ELLIPSES[..FIRST_ELLIPSE].iter().rev().filter(|_| !has_grown) {
            match (&best, self.trial(&segment, *ellipse)) {
                (Some(best), Some(next)) if best.nodes <= next.nodes => break,
                (_, next) => best = next.or(best),
            }
        }
        best.filter(|best| best.nodes <= most)
    }

    fn trial(&self, segment: &Segment<I>, ellipse: f64) -> Option<Trial<I>> {
        let modulus = gauss::modulus(self.tape, self.outer, segment, &I::from_f64(ellipse))?;
        let factor = 8.0 / 3.0 / (1.0 - 1.0 / (ellipse * ellipse));
        let nodes = (magnitude(&modulus) + libm::log2(factor) - self.tolerance) / (2.0 * libm::log2(ellipse));
        (nodes < f64::INFINITY).then_some(Trial { ellipse, modulus, nodes })
    }
}
