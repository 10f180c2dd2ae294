//! Cuts the range of an integral into pieces, the least certain first. Each piece always has an
//! enclosure, so work that is cut short still gives one for the whole.
//!
//! Only the values at the nodes need all the digits. Ranges and bounds on errors come from doubles, wherever those
//! can make out the integrand.

use super::choice::{Chooser, Rule, magnitude};
use crate::enclosure::gauss::{self, Branching, Span, Tape};
use crate::limits::Deadline;
use crate::number::{Double, Interval};
use std::cell::Cell;
use std::collections::BTreeMap;

/// The `n`-th piece to be settled may err by `1/n` of the tolerance, less this many bits.
const BITS_FOR_THE_SUM: f64 = 5.0;
/// Open pieces are left once they err by this many bits less than the settled ones.
const BITS_BELOW_NOISE: f64 = 3.0;
/// Cutting is in vain where the values at single points are uncertain to within this many bits of the range.
const BITS_OF_A_STALL: f64 = 0.4;
/// Doubles make out a piece if their value at its middle is at most this part as wide as their range on it.
const CLEAR: f64 = 1.0 / 4096.0;
/// A sum this many bits below its largest piece is worked out again.
const BITS_OF_CANCELLING: f64 = 2.0;
/// Errors are ranked to this part of a bit.
const RANKS_A_BIT: f64 = 16.0;
/// Steps of the secant method towards the point at which an integrand changes its branch.
const SECANT_STEPS: usize = 24;
/// A cut beside that point leaves this many bits of room, and stands for at most so many halvings.
const BITS_BESIDE_A_CROSSING: f64 = 0.25;
const MOST_HALVINGS: f64 = 8.0;

pub struct Integrator {
    pub bits: u32,
    pub deadline: Deadline,
    /// How many more pieces it may work on, those of inner integrals included.
    pub pieces: Cell<u32>,
}

/// An enclosure, and how it was reached.
pub struct Quadrature<I> {
    pub value: I,
    /// In no order: the fraction at which each piece ends, and its rule unless plain intervals enclose it.
    pub pieces: Vec<(I, Option<Rule>)>,
}

/// One integral. Its pieces are given by fractions of its span.
struct Task<'a, I> {
    integrator: &'a Integrator,
    body: &'a Tape,
    exact: View<I>,
    /// Unless `exact` is on doubles itself, or the body has an integral.
    rough: Option<View<Double>>,
}

/// The span and the variables around an integral, in one kind of interval.
struct View<I> {
    span: Span<I>,
    outer: Vec<I>,
}

impl<I: Interval> View<I> {
    fn inputs(&self, fraction: &I) -> Vec<I> {
        self.outer.iter().cloned().chain([self.span.at(fraction)]).collect()
    }
}

struct Piece<I> {
    start: I,
    end: I,
    /// Encloses the body on it.
    values: I,
    is_clear_on_doubles: bool,
}

impl<I: Interval> Piece<I> {
    fn share(&self) -> I {
        self.values.mul(&self.end.sub(&self.start))
    }
}

fn uncertainty<I: Interval>(value: &I) -> f64 {
    match value.width() {
        width if width.is_normal() => libm::log2(width),
        _ => magnitude(&value.sub(value)),
    }
}

fn on_doubles<I: Interval>(value: &I) -> Double {
    Double::between(value.lower_f64(), value.upper_f64())
}

impl Integrator {
    /// Encloses the integral of `body` in its last input, if the body is defined almost everywhere between
    /// the limits, and integrable. Aims for a width of `2^tolerance`, times the value if that is larger than 1.
    pub fn integral<I: Interval>(
        &self,
        body: &Tape,
        [from, to]: [&I; 2],
        outer: &[I],
        tolerance: f64,
    ) -> Quadrature<I> {
        let rough = (from.bits() > f64::MANTISSA_DIGITS && !body.is_nested()).then(|| View {
            span: Span::new(&on_doubles(from), &on_doubles(to)),
            outer: outer.iter().map(on_doubles).collect(),
        });
        let exact = View { span: Span::new(from, to), outer: outer.to_vec() };
        let task = Task { integrator: self, body, exact, rough };
        let length = &task.exact.span.length;
        if length.is_zero() || !length.is_bounded() {
            return Quadrature { value: length.mul(&I::whole()), pieces: vec![(I::integer(1), None)] };
        }
        // The tolerance is relative to the largest piece at first, and to the sum if the pieces cancel.
        let (floor, mut ceiling) = (-magnitude(length), f64::INFINITY);
        loop {
            let (Quadrature { value: mean, pieces }, size) = task.mean(tolerance, ceiling);
            ceiling = (magnitude(&mean) - 1.0).max(floor);
            if size <= ceiling + BITS_OF_CANCELLING || !self.may_go_on() {
                return Quadrature { value: mean.mul(length), pieces };
            }
        }
    }

    fn may_go_on(&self) -> bool {
        self.pieces.replace(self.pieces.get().saturating_sub(1)) > 0 && !self.deadline.has_passed()
    }

    fn inner<I: Interval>(&self, tolerance: f64) -> impl Fn(&Tape, [&I; 2], &[I]) -> I {
        move |body, limits, outer| self.integral(body, limits, outer, tolerance).value
    }
}

impl<I: Interval> Task<'_, I> {
    /// The mean, and the binary logarithm of the size to which `tolerance` was relative, which is at most `ceiling`.
    fn mean(&self, tolerance: f64, ceiling: f64) -> (Quadrature<I>, f64) {
        let [zero, one] = [0, 1].map(|end| I::from_big(&I::integer(end).to_big(), self.integrator.bits));
        let (mut settled, mut pieces, scale) = (zero.clone(), Vec::new(), magnitude(&self.exact.span.length));
        let rank = |share: &I| (uncertainty(share) * RANKS_A_BIT) as i64;
        let whole = self.piece(zero, one, tolerance - scale);
        let mut size = -scale;
        let grown = |size: f64, share: &I| {
            let least = share.ends().filter(|_| !share.contains_zero());
            least.map_or(size, |(lower, upper)| {
                size.max(magnitude(&lower).min(magnitude(&upper)).min(ceiling))
            })
        };
        // Among equals the oldest comes first.
        let (mut open, mut age) = (BTreeMap::from([((rank(&whole.values), 0), whole)]), 0);
        while let Some(((worst, _), _)) = open.last_key_value() {
            let left = *worst as f64 / RANKS_A_BIT + libm::log2(open.len() as f64);
            let allowed = tolerance + size;
            if left <= (allowed - 1.0).max(uncertainty(&settled) - BITS_BELOW_NOISE)
                || !self.integrator.may_go_on()
            {
                break;
            }
            let (_, piece) = open.pop_last().expect("it was just seen");
            let (width, count) = (piece.end.sub(&piece.start), pieces.len() as f64 + 1.0);
            let own = allowed - BITS_FOR_THE_SUM - libm::log2(count) - magnitude(&width);
            match self.improve(&piece, own) {
                Ok((values, rule)) => {
                    let share = values.mul(&width);
                    (settled, size) = (settled.add(&share), grown(size, &share));
                    pieces.push((piece.end, rule));
                }
                Err(cuts) => {
                    let mut start = piece.start;
                    for end in cuts.into_iter().chain([piece.end]) {
                        let mut part = self.piece(std::mem::replace(&mut start, end.clone()), end, own);
                        part.values = part.values.meet(&piece.values);
                        let share = part.share();
                        (age, size) = (age - 1, grown(size, &share));
                        open.insert((rank(&share), age), part);
                    }
                }
            }
        }
        for piece in open.into_values() {
            settled = settled.add(&piece.share());
            pieces.push((piece.end, None));
        }
        (Quadrature { value: settled, pieces }, size)
    }

    fn values(&self, fraction: &I, tolerance: f64) -> I {
        self.body
            .rerun(&mut Vec::new(), &self.exact.inputs(fraction), &self.integrator.inner(tolerance))
            .clone()
    }

    fn piece(&self, start: I, end: I, tolerance: f64) -> Piece<I> {
        let rough = self.rough.as_ref().and_then(|view| {
            let ([start, end], mut values) = ([&start, &end].map(on_doubles), Vec::new());
            let [range, middle] = [start.hull(&end), start.add(&end).half()]
                .map(|fraction| *self.body.rerun(&mut values, &view.inputs(&fraction), &Tape::in_one_piece));
            (middle.is_bounded() && middle.width() <= CLEAR * range.width()).then_some(range)
        });
        let values = match rough {
            Some(range) => I::from_big(&range.to_big(), 0),
            None => self.values(&start.hull(&end), tolerance),
        };
        Piece { start, end, values, is_clear_on_doubles: rough.is_some() }
    }

    /// An enclosure of the mean on the piece that is as good as it will get, or else where to cut it.
    fn improve(&self, piece: &Piece<I>, tolerance: f64) -> Result<(I, Option<Rule>), Vec<I>> {
        let Piece { start, end, values, .. } = piece;
        let whole = start.hull(end);
        match self.body.straightened(&|| self.exact.inputs(&whole)) {
            Ok(straight) => match self.by_nodes(&straight, piece, tolerance) {
                Some((mean, rule)) if uncertainty(&mean) < uncertainty(values) => {
                    return Ok((mean, Some(rule)));
                }
                Some(_) => return Ok((values.clone(), None)),
                None => {}
            },
            Err(Branching::At(slot, level)) => {
                let gap = |at: &I| self.body.run_plainly(&self.exact.inputs(at))[slot].sub(&level);
                let at_ends = [start, end].map(gap);
                let cuts = match at_ends[0].mul(&at_ends[1]).is_negative() {
                    true => self.around_crossing(piece, &gap, at_ends, tolerance),
                    false => beside_crossing(piece, &gap(&whole), &at_ends),
                };
                cuts.map_or(Ok(()), Err)?
            }
            Err(Branching::Elsewhere) => {}
        }
        let middle = whole.midpoint().expect("fractions are bounded");
        let is_vague =
            |at: &I| uncertainty(&self.values(at, tolerance)) >= uncertainty(values) - BITS_OF_A_STALL;
        let is_stalled = !piece.is_clear_on_doubles
            && (!is_increasing(&[start, &middle, end]) || [&middle, start, end].into_iter().all(is_vague));
        if is_stalled { Ok((values.clone(), None)) } else { Err(vec![middle]) }
    }

    /// Encloses the mean of a tape without branches, unless the piece had better be cut.
    fn by_nodes(&self, tape: &Tape, piece: &Piece<I>, tolerance: f64) -> Option<(I, Rule)> {
        let Integrator { bits, deadline, .. } = *self.integrator;
        let (outer, segment) = (&self.exact.outer, || self.exact.span.segment(&piece.start, &piece.end));
        let roughly =
            self.rough.as_ref().filter(|_| piece.is_clear_on_doubles).and_then(|View { span, outer }| {
                let chooser = Chooser { tape, outer, tolerance, bits };
                let segment = span.segment(&on_doubles(&piece.start), &on_doubles(&piece.end));
                Some(chooser.rule(&segment)).filter(|rule| rule.is_some() || !chooser.is_blind(&segment))
            });
        let (rule, error) =
            roughly.unwrap_or_else(|| Chooser { tape, outer, tolerance, bits }.rule(&segment()))?;
        let inner = self.integrator.inner(tolerance);
        Some((gauss::weighted_mean(tape, outer, &segment(), rule.nodes, &inner, deadline)?.add(&error), rule))
    }

    /// Two cuts, about a guess at where `gap` is 0, so close that what lies between does not matter.
    fn around_crossing(
        &self,
        piece: &Piece<I>,
        gap: &dyn Fn(&I) -> I,
        [first, last]: [I; 2],
        tolerance: f64,
    ) -> Option<Vec<I>> {
        let Piece { start, end, values, .. } = piece;
        let (mut before, mut last) = ((start.clone(), first), (end.clone(), last));
        let halvings = (uncertainty(values) - tolerance).clamp(2.0, f64::from(self.integrator.bits));
        let reach = I::from_f64(0.5).powi((halvings - magnitude(&end.sub(start))) as i64 + 2);
        for _ in 0..SECANT_STEPS {
            let slope = last.1.sub(&before.1).div(&last.0.sub(&before.0));
            let step = last.1.div(&slope);
            let next = last.0.sub(&step).midpoint().filter(|next| is_increasing(&[start, next, end]))?;
            if last.1.contains_zero() || reach.sub(&step.abs()).is_positive() {
                // Clear of the rounding, so that the branch on each side is plain, and with no needless digits.
                let room = reach.add(&step.sub(&step).abs().twice().twice());
                let multiples = next.add(&room.symmetric()).div(&reach);
                let (low, high) =
                    multiples.floor().hull(&multiples.neg().floor().neg()).mul(&reach).ends()?;
                return is_increasing(&[start, &low, &high, end]).then(|| vec![low, high]);
            }
            before = std::mem::replace(&mut last, (next.clone(), gap(&next)));
        }
        None
    }
}

/// A cut nearer one end than the middle, where a test that is nearly 0 at that end is enclosed a little too widely.
/// Beyond the cut its slope is likely to outweigh that.
fn beside_crossing<I: Interval>(piece: &Piece<I>, range: &I, at_ends: &[I; 2]) -> Option<Vec<I>> {
    let [first, last] = at_ends.each_ref().map(magnitude);
    let (lower, upper) = range.ends()?;
    let excess = magnitude(&lower).min(magnitude(&upper));
    let halvings = (uncertainty(range) - excess - BITS_BESIDE_A_CROSSING).min(MOST_HALVINGS).floor();
    let step = piece.end.sub(&piece.start).mul(&I::from_f64(libm::exp2(-halvings.max(0.0))));
    let cut = if first < last { piece.start.add(&step) } else { piece.end.sub(&step) }.midpoint()?;
    let is_promising = halvings >= 2.0 && first.min(last) < first.max(last) - halvings;
    (is_promising && is_increasing(&[&piece.start, &cut, &piece.end])).then(|| vec![cut])
}

fn is_increasing<I: Interval>(points: &[&I]) -> bool {
    points.windows(2).all(|pair| pair[1].sub(pair[0]).is_positive())
}
