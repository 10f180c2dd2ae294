//! One piece, cut where the partner is told on another of its legs.
//!
//! Those cuts are known only to lie in short gaps. Between the gaps one formula gives the catch
//! time; across a gap it is bounded by how fast it can fall.

use super::straight::Cell;
use super::stretches::Piece;
use super::{Course, Leg, Path, Totals, Vector, arc};
use crate::language::algorithm::Communication;
use crate::number::{Double, Interval};

/// How many times the catch time counts in the cost.
pub fn weight(communication: Communication) -> f64 {
    match communication {
        Communication::FaceToFace => 2.0,
        Communication::Wireless => 1.0,
    }
}

/// The catch time of the exit that is found at `time`.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub time: Double,
    pub catch: Double,
}

pub struct Pursuit<'a> {
    pub communication: Communication,
    pub piece: &'a Piece,
    /// The partner's.
    pub legs: &'a [Leg],
}

/// Where the partner starts to be told on some leg or a later one, rather than an earlier one.
#[derive(Clone, Copy)]
struct Handover {
    /// Up to this time it is an earlier one. Infinite if that is always or never known.
    before: f64,
    /// From this time on it is not. Likewise.
    after: f64,
}

impl Handover {
    const PAST: Self = Self { before: f64::NEG_INFINITY, after: f64::NEG_INFINITY };
    const NEVER: Self = Self { before: f64::INFINITY, after: f64::INFINITY };
}

impl<'a> Pursuit<'a> {
    pub fn new(course: &'a Course, piece: &'a Piece) -> Self {
        Self { communication: course.communication, piece, legs: &course.robots[1 - piece.pass.robot] }
    }

    pub fn is_wireless(&self) -> bool {
        self.communication == Communication::Wireless
    }

    /// Where the finder is.
    pub fn exit(&self, time: Double) -> Vector {
        let (y, x) = ((time - self.piece.pass.offset) * self.piece.pass.direction).narrow_sin_cos();
        Vector { x, y }
    }

    pub fn cost(&self, sample: Sample) -> Double {
        sample.time + 1.0 + sample.catch * weight(self.communication)
    }

    /// Counts the cost of an exit of the piece towards the worst case.
    pub fn note(&self, sample: Sample, totals: &mut Totals) {
        if self.piece.has_length {
            totals.reached = totals.reached.max(self.cost(sample).lower_f64());
        }
    }

    /// Narrows the catch time of a partner who is told on the leg `index`.
    pub fn sample(&self, index: usize, time: Double, catch: Double) -> Sample {
        if self.is_wireless() {
            return Sample { time, catch };
        }
        let soonest = (self.legs[index].start - time).lower_f64().max(0.0);
        let latest = self.legs.get(index + 1).map_or(f64::INFINITY, |next| (next.start - time).upper_f64());
        Sample { time, catch: catch.meet(&Double::between(soonest, latest.max(soonest))) }
    }

    /// Encloses the integral of the catch time from one sample to a later one, whatever lies between.
    pub fn rough_integral(&self, first: Sample, last: Sample) -> Double {
        let length = (last.time - first.time).max(&Double::integer(0));
        let fall = length * (1.0 / weight(self.communication));
        let (least, most) = (length * (first.catch - fall), length * (last.catch + fall));
        least.hull(&most)
    }

    /// Bounds the cost from the time `from` up to a sample, whatever lies between.
    pub fn rough_bound(&self, from: Double, last: Sample) -> f64 {
        (self.cost(last) + (last.time - from)).upper_f64()
    }

    /// Adds this piece, whose index is `piece`. The mean catch time may be out by about `tolerance`.
    pub fn add_to(&self, totals: &mut Totals, piece: usize, tolerance: f64) {
        let Piece { start, end, pass, .. } = *self.piece;
        if let Some(lag) = pass.lag {
            let last = Sample { time: end, catch: Double::between(0.0, lag) };
            totals.catching = totals.catching + (end - start) * last.catch;
            totals.bound = totals.bound.max(self.cost(last).upper_f64());
            return self.note(last, totals);
        }
        let exits = [start, end].map(|time| self.exit(time));
        let (mut entry, mut covered, mut is_finished) = (Handover::PAST, None, false);
        for index in 0..self.legs.len() {
            let leaving = self.legs.get(index + 1).map_or(Handover::NEVER, |next| self.handover(next, exits));
            let is_from_start = entry.after == f64::NEG_INFINITY;
            let is_to_end = leaving.before == f64::INFINITY;
            let times = [(entry.after, is_from_start, start), (leaving.before, is_to_end, end)]
                .map(|(cut, is_whole, whole)| if is_whole { Some(whole) } else { finite(cut) });
            if let [Some(from), Some(to)] = times
                && ((to - from).is_positive() || (is_from_start && is_to_end))
                && covered.is_none_or(|last: Sample| (from - last.time).is_nonnegative())
            {
                let [first, last] = match self.legs[index].path {
                    Path::Arc { .. } => arc::add(self, index, [from, to], totals),
                    _ => {
                        let cell = Cell::new(self, index, [from, to]);
                        cell.integrate(self, totals, tolerance);
                        totals.open.push((piece, cell));
                        cell.samples()
                    }
                };
                if !is_from_start || covered.is_some() {
                    self.bridge(covered.unwrap_or_else(|| self.on_any_leg(start, exits[0])), first, totals);
                }
                [first, last].into_iter().for_each(|sample| self.note(sample, totals));
                (covered, is_finished) = (Some(last), is_to_end);
            }
            if is_to_end {
                break;
            }
            entry = leaving;
        }
        if !is_finished {
            let first = covered.unwrap_or_else(|| self.on_any_leg(start, exits[0]));
            let last = match self.piece.ends_together {
                true => Sample { time: end, catch: Double::integer(0) },
                false => self.on_any_leg(end, exits[1]),
            };
            self.bridge(first, last, totals);
        }
    }

    fn bridge(&self, first: Sample, last: Sample, totals: &mut Totals) {
        totals.catching = totals.catching + self.rough_integral(first, last);
        totals.bound = totals.bound.max(self.rough_bound(first.time, last));
        [first, last].into_iter().for_each(|sample| self.note(sample, totals));
    }

    /// The catch time where it is not known on which leg the partner is told.
    fn on_any_leg(&self, time: Double, exit: Vector) -> Sample {
        let lateness = |index: usize| self.lateness(&self.legs[index], time, exit);
        let first = (1..self.legs.len()).rev().find(|index| lateness(*index).is_positive()).unwrap_or(0);
        let is_told_before = |index: &usize| lateness(*index).is_nonpositive();
        let after = (first + 1..self.legs.len()).find(is_told_before).unwrap_or(self.legs.len());
        let catch = |index: usize| match self.legs[index].path {
            Path::Arc { .. } => arc::sample(self, index, time).catch,
            _ => Cell::sample(self, index, time).catch,
        };
        Sample { time, catch: (first + 1..after).fold(catch(first), |hull, index| hull.hull(&catch(index))) }
    }

    /// Positive exactly if the partner is told after it starts `leg`. It increases with the time.
    fn lateness(&self, leg: &Leg, time: Double, exit: Vector) -> Double {
        if self.is_wireless() { time - leg.start } else { time - leg.start + exit.minus(leg.place).length() }
    }

    /// Finite times in the result lie within the piece.
    fn handover(&self, leg: &Leg, exits: [Vector; 2]) -> Handover {
        let Piece { start, end, .. } = *self.piece;
        let at_start = self.lateness(leg, start, exits[0]);
        if at_start.is_positive() {
            return Handover::PAST;
        }
        let at_end = self.lateness(leg, end, exits[1]);
        if at_end.is_nonpositive() {
            return Handover::NEVER;
        }
        let (earliest, latest) = (start.upper_f64(), end.lower_f64());
        let (guess, slope) = match (at_start.contains_zero(), at_end.contains_zero()) {
            (true, _) => (earliest, 1.0),
            (_, true) => (latest, self.approximate_lateness(leg, latest).1),
            _ => {
                self.approximate_handover(leg, [earliest, latest], [at_start, at_end].map(|h| h.lower_f64()))
            }
        };
        // Where the finder walks into the leg's start, the lateness is as flat as a cube.
        let noise = 2.0 * at_start.width().max(at_end.width()).max(f64::EPSILON * (1.0 + guess.abs()));
        let step =
            if slope > 1e-4 { noise / slope } else { (noise / slope.abs()).min(libm::cbrt(24.0 * noise)) };
        let outward = |side: f64, is_sure: fn(&Double) -> bool| {
            std::iter::successors(Some(step), |step| Some(step * 4.0))
                .map(|step| guess + side * step)
                .take_while(|time| (earliest..=latest).contains(time))
                .find(|time| {
                    let time = Double::from_f64(*time);
                    is_sure(&self.lateness(leg, time, self.exit(time)))
                })
                .unwrap_or(side * f64::INFINITY)
        };
        Handover { before: outward(-1.0, Double::is_nonpositive), after: outward(1.0, Double::is_positive) }
    }

    /// The lateness and its slope, in floating point.
    fn approximate_lateness(&self, leg: &Leg, time: f64) -> (f64, f64) {
        let (elapsed, direction) = (time - leg.start.lower_f64(), self.piece.pass.direction);
        if self.is_wireless() {
            return (elapsed, 1.0);
        }
        let (sin, cos) = libm::sincos((time - self.piece.pass.offset.lower_f64()) * direction);
        let (x, y) = (cos - leg.place.x.lower_f64(), sin - leg.place.y.lower_f64());
        let distance = (x * x + y * y).sqrt();
        let receding = if distance > 1e-12 { direction * (y * cos - x * sin) / distance } else { -1.0 };
        (elapsed + distance, 1.0 + receding)
    }

    /// Newton's method, kept within a bracket. Gives the zero and the slope there.
    fn approximate_handover(&self, leg: &Leg, [mut low, mut high]: [f64; 2], values: [f64; 2]) -> (f64, f64) {
        let (mut time, mut slope) = (low - values[0] * (high - low) / (values[1] - values[0]), 1.0);
        for _ in 0..80 {
            if !(low..=high).contains(&time) {
                time = low.midpoint(high);
            }
            let value;
            (value, slope) = self.approximate_lateness(leg, time);
            if value.abs() <= 2.0 * f64::EPSILON * (1.0 + time.abs()) {
                break;
            }
            *(if value < 0.0 { &mut low } else { &mut high }) = time;
            time -= value / slope;
        }
        (time, slope)
    }
}

fn finite(time: f64) -> Option<Double> {
    time.is_finite().then(|| Double::from_f64(time))
}
