//! Enclosures that choose their own cuts and brackets: for a search, and for certificates of version 1.

use super::effort::{Effort, Range};
use super::evaluate::{Choice, Cutter, Enclosure, Evaluator, evaluate, from_lower_to_upper};
use super::model::Model;
use super::tape::{Modelled, Node};
use crate::language::{Op, Term};
use crate::limits;
use crate::number::Big;
use rustc_hash::FxHashMap;
use std::any::TypeId;
use std::cell::RefCell;
use std::collections::VecDeque;

const CACHED_ROOTS: usize = 1_000;

thread_local! {
    /// Where constant roots lie, by back end and precision: slow to find, and the same on every cell.
    static ROOTS: RefCell<FxHashMap<(Term, TypeId, u32), Big>> = RefCell::default();
}

pub fn enclose<I: Modelled>(term: &Term, cell: &[Range], effort: Effort) -> Enclosure<I> {
    evaluate(term, cell, effort, &Adaptive { records: false })
}

/// The same, with its choices, from which a search writes a step.
pub fn enclose_and_record<I: Modelled>(term: &Term, cell: &[Range], effort: Effort) -> Enclosure<I> {
    evaluate(term, cell, effort, &Adaptive { records: true })
}

struct Adaptive {
    records: bool,
}

impl Adaptive {
    fn record<I: Modelled>(&self, evaluator: &mut Evaluator<I>, binder: &Node<I>, fractions: &[I]) {
        if self.records {
            let fractions = fractions.iter().map(I::to_big).collect();
            evaluator.choices.push(Choice { binder: binder.term.clone(), fractions });
        }
    }
}

impl<I: Modelled> Cutter<I> for Adaptive {
    /// Halves pieces in turn, while they are too uncertain and the effort allows.
    fn mean(&self, evaluator: &mut Evaluator<I>, integral: &Node<I>) -> Model<I> {
        let Effort { bits, pieces, tolerance, deadline, .. } = evaluator.effort;
        let pieces = (pieces as usize).min(limits::ENCLOSURE_BITS / (bits as usize).max(1));
        let scale = evaluator.length(integral).range.abs().upper_f64();
        let [zero, one] = evaluator.whole_range();
        let (mut mean, mut cuts) = (Model::flat(zero.clone()), Vec::new());
        // The ends of the parts of a piece, and what was known of the piece itself.
        let mut pending = VecDeque::from([(vec![zero, one], None)]);
        while let Some((ends, known)) = pending.pop_front() {
            let parts = ends.windows(2).take_while(|_| known.is_none() || !deadline.has_passed());
            let shares: Vec<_> = parts.map(|part| evaluator.share(integral, &part[0], &part[1])).collect();
            if let Some(known) = known.filter(|_| deadline.has_passed()) {
                mean = mean.add(&Model::flat(known), evaluator.space);
                continue;
            }
            for (part, share) in ends.windows(2).zip(shares) {
                if share.error() * scale > tolerance && cuts.len() + 1 < pieces {
                    let middle = part[0].hull(&part[1]).midpoint().expect("fractions are bounded");
                    cuts.push(middle.clone());
                    pending.push_back((vec![part[0].clone(), middle, part[1].clone()], Some(share.range)));
                } else {
                    mean = mean.add(&share, evaluator.space);
                }
            }
        }
        self.record(evaluator, integral, &cuts);
        mean
    }

    /// Halves the pieces that may go lower than any value seen.
    fn least(&self, evaluator: &mut Evaluator<I>, minimum: &Node<I>) -> I {
        let Effort { pieces, tolerance, deadline, .. } = evaluator.effort;
        let [zero, one] = evaluator.whole_range();
        let mut reached = evaluator.value(minimum, &zero).min(&evaluator.value(minimum, &one));
        let (mut bound, mut cuts) = (reached.clone(), Vec::new());
        let mut pending = VecDeque::from([(zero, one)]);
        while let Some((start, end)) = pending.pop_front() {
            let range = evaluator.piece(minimum, &start, &end).range.clone();
            // No cut narrows what is uncertain at a single point.
            let is_open = reached.sub(&range).upper_f64() > tolerance.max(2.0 * reached.width());
            if is_open && cuts.len() + 1 < pieces as usize && !deadline.has_passed() {
                let middle = start.hull(&end).midpoint().expect("fractions are bounded");
                reached = reached.min(&evaluator.value(minimum, &middle));
                cuts.push(middle.clone());
                pending.extend([(start, middle.clone()), (middle, end)]);
            } else {
                bound = bound.min(&range);
            }
        }
        self.record(evaluator, minimum, &cuts);
        from_lower_to_upper(&bound, &reached)
    }

    fn locate(&self, evaluator: &mut Evaluator<I>, root: &Node<I>) -> I {
        // The cache would hide the choices made for an integral or root inside.
        let is_plain = |part: &&Term| !part.op().is_binder() && !matches!(part.op(), Op::Measure(..));
        let is_constant = !root.term.has_variable()
            && !root.term.is_under_binder()
            && root.term.subterms()[1..].iter().all(is_plain);
        let fraction = if is_constant { remembered(evaluator, root) } else { bisect(evaluator, root) };
        self.record(evaluator, root, &<[I; 2]>::from(fraction.ends().expect("fractions are bounded")));
        fraction
    }
}

fn remembered<I: Modelled>(evaluator: &mut Evaluator<I>, root: &Node<I>) -> I {
    let Effort { bits, deadline, .. } = evaluator.effort;
    let key = (root.term.clone(), TypeId::of::<I>(), bits);
    if let Some(known) = ROOTS.with_borrow(|roots| roots.get(&key).cloned()) {
        return I::from_big(&known, bits);
    }
    let found = bisect(evaluator, root);
    if !deadline.has_passed() {
        ROOTS.with_borrow_mut(|roots| {
            if roots.len() > CACHED_ROOTS {
                roots.clear();
            }
            roots.insert(key, found.to_big());
        });
    }
    found
}

fn bisect<I: Modelled>(evaluator: &mut Evaluator<I>, root: &Node<I>) -> I {
    let Effort { bits, deadline, .. } = evaluator.effort;
    let (rise, whole) = (evaluator.rise(root), evaluator.whole_range());
    let (below, above) = by_secants(evaluator, root, &rise, whole.into());
    // The root lies between `lower.0` and `upper.0`; each is pushed towards its `.1`.
    let (mut lower, mut upper) = ((below.clone(), above.clone()), (above, below));
    for _ in 0..bits + 8 {
        let span = upper.0.sub(&lower.0).abs();
        let is_settled =
            |(sure, limit): &(I, I)| span.div_integer(16).sub(&sure.sub(limit).abs()).is_positive();
        if rise.contains_zero() || (is_settled(&lower) && is_settled(&upper)) || deadline.has_passed() {
            break;
        }
        let mut last: Option<(I, I)> = None;
        for (bracket, is_lower) in [(&mut lower, true), (&mut upper, false)] {
            let middle = bracket.0.hull(&bracket.1).midpoint().expect("fractions are bounded");
            let value = match last.take() {
                Some((point, value)) if point.sub(&middle).is_zero() => value,
                _ => evaluator.side(root, &rise, &middle),
            };
            let is_sure = if is_lower { value.is_negative() } else { value.is_positive() };
            *(if is_sure { &mut bracket.0 } else { &mut bracket.1 }) = middle.clone();
            last = Some((middle, value));
        }
    }
    lower.0.hull(&upper.0)
}

/// Narrows two fractions about the root by testing the signs on both sides of the secant's zero,
/// ever closer to it while that succeeds.
fn by_secants<I: Modelled>(
    evaluator: &mut Evaluator<I>,
    root: &Node<I>,
    rise: &I,
    (mut below, mut above): (I, I),
) -> (I, I) {
    let deadline = evaluator.effort.deadline;
    let mut value = |fraction: &I| evaluator.side(root, rise, fraction);
    let (mut low, mut high) = (value(&below), value(&above));
    let mut gain = 2;
    for _ in (0..64).take_while(|_| !deadline.has_passed()) {
        let span = above.sub(&below);
        let guess = below.sub(&span.mul(&low).div(&high.sub(&low)));
        let radius = span.mul(&I::from_f64(0.5).powi(gain));
        let mut successes = 0;
        for probe in [guess.sub(&radius), guess.add(&radius)].iter().filter_map(I::midpoint) {
            let is_inside = probe.sub(&below).is_positive() && above.sub(&probe).is_positive();
            match is_inside.then(|| value(&probe)) {
                Some(found) if found.is_negative() => (below, low) = (probe, found),
                Some(found) if found.is_positive() => (above, high) = (probe, found),
                _ => continue,
            }
            successes += 1;
        }
        let has_closed_in = radius.twice().twice().sub(&above.sub(&below)).is_positive();
        gain = if has_closed_in && successes > 0 { (2 * gain).min(i64::from(span.bits())) } else { gain / 2 };
        if gain < 2 && successes == 0 {
            break;
        }
        gain = gain.max(2);
    }
    (below, above)
}
