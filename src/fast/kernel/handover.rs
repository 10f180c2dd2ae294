//! Where in a piece the partner starts to be told on another of its legs.

use super::course::{Leg, Vector};
use super::pursuit::Pursuit;
use super::stretches::Piece;
use crate::fast::number::Number;

/// Where the partner starts to be told on some leg or a later one, rather than an earlier one.
#[derive(Clone, Copy)]
pub struct Handover {
    /// Up to this time it is an earlier one. Infinite if that is always or never known.
    pub before: f64,
    /// From this time on it is not. Likewise.
    pub after: f64,
}

impl Handover {
    pub const PAST: Self = Self { before: f64::NEG_INFINITY, after: f64::NEG_INFINITY };
    pub const NEVER: Self = Self { before: f64::INFINITY, after: f64::INFINITY };
}

impl<N: Number> Pursuit<'_, N> {
    /// Positive exactly if the partner is told after it starts `leg`. It increases with the time.
    pub fn lateness(&self, leg: &Leg<N>, time: N, exit: Vector<N>) -> N {
        if self.is_wireless() { time - leg.start } else { time - leg.start + exit.minus(leg.place).length() }
    }

    /// Finite times in the result lie within the piece.
    pub fn handover(&self, leg: &Leg<N>, exits: [Vector<N>; 2]) -> Handover {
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
        let outward = |side: f64, is_sure: fn(&N) -> bool| {
            std::iter::successors(Some(step), |step| Some(step * 4.0))
                .map(|step| guess + side * step)
                .take_while(|time| (earliest..=latest).contains(time))
                .find(|time| {
                    let time = N::from_f64(*time);
                    is_sure(&self.lateness(leg, time, self.exit(time)))
                })
                .unwrap_or(side * f64::INFINITY)
        };
        Handover { before: outward(-1.0, N::is_nonpositive), after: outward(1.0, N::is_positive) }
    }

    /// By how much the lateness exceeds a tie, and its slope, in floating point.
    fn approximate_lateness(&self, leg: &Leg<N>, time: f64) -> (f64, f64) {
        let (elapsed, direction) = (time - leg.start.lower_f64() - N::TIE, self.piece.pass.direction);
        if self.is_wireless() {
            return (elapsed, 1.0);
        }
        let (sin, cos) = N::from_f64((time - self.piece.pass.offset.lower_f64()) * direction).sin_cos();
        let (sin, cos) = (sin.middle(), cos.middle());
        let (x, y) = (cos - leg.place.x.lower_f64(), sin - leg.place.y.lower_f64());
        let distance = (x * x + y * y).sqrt();
        let receding = if distance > 1e-12 { direction * (y * cos - x * sin) / distance } else { -1.0 };
        (elapsed + distance, 1.0 + receding)
    }

    /// Newton's method, kept within a bracket. Gives the zero and the slope there.
    fn approximate_handover(
        &self,
        leg: &Leg<N>,
        [mut low, mut high]: [f64; 2],
        values: [f64; 2],
    ) -> (f64, f64) {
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
