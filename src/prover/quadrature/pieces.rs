//! Cuts the range of an integral into pieces, the least certain first. Each piece always has an
//! enclosure, so work that is cut short still gives one for the whole.

use super::gauss::{Rules, magnitude};
use crate::enclosure::gauss::{Branching, Slot, Span, Tape};
use crate::number::Interval;
use std::cell::Cell;
use std::collections::BTreeMap;

/// Pieces that one enclosure may work on. Nested integrals multiply theirs, and Taylor models do better on
/// those that need many.
const MOST_PIECES: u32 = 1_000_000;
const MOST_NESTED_PIECES: u32 = 100_000;
/// The `n`-th piece to be settled may err by `1/n` of the tolerance, less this many bits.
const BITS_FOR_THE_SUM: f64 = 6.0;
/// Open pieces are left once they err by this many bits less than the settled ones.
const BITS_BELOW_NOISE: f64 = 3.0;
/// Cutting is in vain where the values at single points are uncertain to within this many bits of the range.
const BITS_OF_A_STALL: f64 = 0.4;
/// A sum this many bits below its largest piece is worked out again.
const BITS_OF_CANCELLING: f64 = 2.0;
/// Errors are ranked to this part of a bit.
const RANKS_A_BIT: f64 = 16.0;
/// Steps of the secant method towards the point at which an integrand changes its branch.
const SECANT_STEPS: usize = 24;

pub struct Integrator {
    rules: Rules,
    pieces: Cell<u32>,
    most_pieces: u32,
}

/// One integral. Its pieces are given by fractions of the way from `from` to `to`.
struct Task<'a, I> {
    integrator: &'a Integrator,
    body: &'a Tape,
    outer: &'a [I],
    span: Span<I>,
}

struct Piece<I> {
    start: I,
    end: I,
    /// Encloses the body on it.
    values: I,
}

impl<I: Interval> Piece<I> {
    fn share(&self) -> I {
        self.values.mul(&self.end.sub(&self.start))
    }
}

fn uncertainty<I: Interval>(value: &I) -> f64 {
    magnitude(&value.sub(value))
}

impl Integrator {
    pub fn new(rules: Rules, is_nested: bool) -> Self {
        Self {
            rules,
            pieces: Cell::new(0),
            most_pieces: if is_nested { MOST_NESTED_PIECES } else { MOST_PIECES },
        }
    }

    /// Encloses the integral of `body` in its last input, if the body is defined almost everywhere between
    /// the limits, and integrable. Aims for a width of `2^tolerance`, times the value if that is larger than 1.
    pub fn integral<I: Interval>(&self, body: &Tape, [from, to]: [&I; 2], outer: &[I], tolerance: f64) -> I {
        let task = Task { integrator: self, body, outer, span: Span::new(from, to) };
        if task.span.length.is_zero() || !task.span.length.is_bounded() {
            return task.span.length.mul(&I::whole());
        }
        // The tolerance is relative to the largest piece at first, and to the sum if the pieces cancel.
        let (floor, mut ceiling) = (-magnitude(&task.span.length), f64::INFINITY);
        loop {
            let (mean, size) = task.mean(tolerance, ceiling);
            ceiling = (magnitude(&mean) - 1.0).max(floor);
            if size <= ceiling + BITS_OF_CANCELLING || !self.may_go_on() {
                return mean.mul(&task.span.length);
            }
        }
    }

    fn may_go_on(&self) -> bool {
        self.pieces.set(self.pieces.get().saturating_add(1));
        self.pieces.get() < self.most_pieces && !self.rules.deadline.has_passed()
    }
}

impl<I: Interval> Task<'_, I> {
    /// The mean, and the binary logarithm of the size to which `tolerance` was relative, which is at most `ceiling`.
    fn mean(&self, tolerance: f64, ceiling: f64) -> (I, f64) {
        let [zero, one] =
            [0, 1].map(|end| I::from_big(&I::integer(end).to_big(), self.integrator.rules.bits));
        let (mut settled, mut count, scale) = (zero.clone(), 1.0, magnitude(&self.span.length));
        let rank = |piece: &Piece<I>| (uncertainty(&piece.share()) * RANKS_A_BIT) as i64;
        let whole = self.piece(zero, one, tolerance - scale);
        let mut size = -scale;
        let grown = |size: f64, share: &I| {
            share.abs().ends().map_or(size, |(least, _)| size.max(magnitude(&least).min(ceiling)))
        };
        // Among equals the oldest comes first.
        let (mut open, mut age) = (BTreeMap::from([((rank(&whole), 0), whole)]), 0);
        while let Some(((worst, _), _)) = open.last_key_value() {
            let left = *worst as f64 / RANKS_A_BIT + libm::log2(open.len() as f64);
            let allowed = tolerance + size;
            if left <= (allowed - 1.0).max(uncertainty(&settled) - BITS_BELOW_NOISE)
                || !self.integrator.may_go_on()
            {
                break;
            }
            let (_, piece) = open.pop_last().expect("it was just seen");
            let own =
                allowed - BITS_FOR_THE_SUM - libm::log2(count) - magnitude(&piece.end.sub(&piece.start));
            match self.improve(&piece, own) {
                Ok(values) => {
                    let share = Piece { values, ..piece }.share();
                    (settled, count, size) = (settled.add(&share), count + 1.0, grown(size, &share));
                }
                Err(cuts) => {
                    for ends in [vec![piece.start], cuts, vec![piece.end]].concat().windows(2) {
                        let mut part = self.piece(ends[0].clone(), ends[1].clone(), own);
                        part.values = part.values.meet(&piece.values);
                        (age, size) = (age - 1, grown(size, &part.share()));
                        open.insert((rank(&part), age), part);
                    }
                }
            }
        }
        (open.values().fold(settled, |sum, piece| sum.add(&piece.share())), size)
    }

    fn inputs(&self, fraction: &I) -> Vec<I> {
        [self.outer, &[self.span.at(fraction)]].concat()
    }

    fn values(&self, fraction: &I, tolerance: f64) -> I {
        let inner = |body: &Tape, limits: [&I; 2], outer: &[I]| {
            self.integrator.integral(body, limits, outer, tolerance)
        };
        self.body.rerun(&mut Vec::new(), &self.inputs(fraction), &inner).clone()
    }

    fn piece(&self, start: I, end: I, tolerance: f64) -> Piece<I> {
        Piece { values: self.values(&start.hull(&end), tolerance), start, end }
    }

    /// An enclosure of the mean on the piece that is as good as it will get, or else where to cut it.
    fn improve(&self, piece: &Piece<I>, tolerance: f64) -> Result<I, Vec<I>> {
        let Piece { start, end, values } = piece;
        match self.body.straightened(&self.inputs(&start.hull(end))) {
            Ok(straight) => {
                let inner = |body: &Tape, limits: [&I; 2], outer: &[I]| {
                    self.integrator.integral(body, limits, outer, tolerance)
                };
                let found = self.integrator.rules.mean(
                    &straight,
                    self.outer,
                    &self.span.segment(start, end),
                    tolerance,
                    &inner,
                );
                if let Some(mean) = found {
                    return Ok(mean.meet(values));
                }
            }
            Err(Branching::At(slot, level)) => {
                self.around_crossing(piece, slot, &level, tolerance).map_or(Ok(()), Err)?
            }
            Err(Branching::Elsewhere) => {}
        }
        let middle = start.hull(end).midpoint().expect("fractions are bounded");
        let is_vague =
            |at: &I| uncertainty(&self.values(at, tolerance)) >= uncertainty(values) - BITS_OF_A_STALL;
        let is_stalled =
            !is_increasing(&[start, &middle, end]) || [&middle, start, end].into_iter().all(is_vague);
        if is_stalled { Ok(values.clone()) } else { Err(vec![middle]) }
    }

    /// Two cuts, about a guess at where `slot` passes `level`, so close that what lies between does not matter.
    fn around_crossing(&self, piece: &Piece<I>, slot: Slot, level: &I, tolerance: f64) -> Option<Vec<I>> {
        let Piece { start, end, values } = piece;
        let gap = |at: &I| self.body.run_plainly(&self.inputs(at))[slot].sub(level);
        let (mut before, mut last) = ((start.clone(), gap(start)), (end.clone(), gap(end)));
        if !before.1.mul(&last.1).is_negative() {
            return None;
        }
        let halvings = (uncertainty(values) - tolerance).clamp(2.0, f64::from(self.integrator.rules.bits));
        let reach = end.sub(start).mul(&I::from_f64(0.5).powi(halvings as i64 + 1));
        for _ in 0..SECANT_STEPS {
            let slope = last.1.sub(&before.1).div(&last.0.sub(&before.0));
            let step = last.1.div(&slope);
            let next = last.0.sub(&step).midpoint().filter(|next| is_increasing(&[start, next, end]))?;
            if last.1.contains_zero() || reach.sub(&step.abs()).is_positive() {
                // Clear of the rounding, so that the branch on each side is plain.
                let room = reach.add(&step.sub(&step).abs().twice().twice());
                let (low, high) = next.add(&room.symmetric()).ends()?;
                return is_increasing(&[start, &low, &high, end]).then(|| vec![low, high]);
            }
            before = std::mem::replace(&mut last, (next.clone(), gap(&next)));
        }
        None
    }
}

fn is_increasing<I: Interval>(points: &[&I]) -> bool {
    points.windows(2).all(|pair| pair[1].sub(pair[0]).is_positive())
}
