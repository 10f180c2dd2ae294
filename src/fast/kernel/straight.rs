//! A partner who is told on a straight leg or at rest: Gauss quadrature with a bound from complex
//! analysis for the average, and slopes for the worst case.
//!
//! `(X, Y)` leads from where the leg, extended, puts the partner at the search time to the exit.
//! `X` is along the leg. The catch time is `(X² + Y²)/2X` for a chase and `√(X² + Y²)` otherwise.

use super::course::{Path, Vector};
use super::pursuit::{Pursuit, Sample, Totals, weight};
use crate::fast::number::Number;
use crate::fast::numeric;
use crate::number::Double;
use std::f64::consts::TAU;
use std::sync::LazyLock;

/// Five-point Gauss–Legendre on `[-1, 1]`: the weight of 0, and the positive nodes with theirs.
pub(super) static GAUSS: LazyLock<(Double, [(Double, Double); 2])> = LazyLock::new(|| {
    let root = Double::integer(70).sqrt();
    let node = |side: f64| {
        let position = ((root * (2.0 * side)).div_integer(7) + 5.0).sqrt().div_integer(3);
        (position, (root * (-13.0 * side) + 322.0).div_integer(900))
    };
    (Double::integer(128).div_integer(225), [node(-1.0), node(1.0)])
});

/// Cells shorter than this many roundings of their ends are not halved.
const SHORTEST: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
struct Node<N> {
    sample: Sample<N>,
    /// `(X, Y)`.
    gap: Vector<N>,
    /// `(X′, Y′)`. Every higher derivative of either is at most 1 in magnitude.
    drift: Vector<N>,
    /// The finder's velocity, in the same frame.
    heading: Vector<N>,
}

/// The formula of one leg.
struct Formula<'a, N> {
    pursuit: &'a Pursuit<'a, N>,
    leg: usize,
    velocity: Option<Vector<N>>,
}

impl<'a, N: Number> Formula<'a, N> {
    fn new(pursuit: &'a Pursuit<N>, leg: usize) -> Self {
        let velocity =
            if let Path::Line { velocity } = pursuit.legs[leg].path { Some(velocity) } else { None };
        Self { pursuit, leg, velocity }
    }

    fn is_chase(&self) -> bool {
        self.velocity.is_some() && !self.pursuit.is_wireless()
    }

    /// A vector in the frame of `X` and `Y`. A length needs none, and a very short leg has no clear direction.
    #[inline(always)]
    fn framed(&self, vector: Vector<N>) -> Vector<N> {
        match self.velocity {
            Some(velocity) if self.is_chase() => vector.in_frame(velocity),
            _ => vector,
        }
    }

    /// A vector in that frame, less the partner's way in the time `elapsed`.
    #[inline(always)]
    fn ahead(&self, vector: Vector<N>, elapsed: N) -> Vector<N> {
        match self.velocity {
            Some(_) if self.is_chase() => Vector { x: vector.x - elapsed, ..vector },
            Some(velocity) => vector.minus(velocity.scaled(elapsed)),
            None => vector,
        }
    }

    #[inline(always)]
    fn gap(&self, time: N, exit: Vector<N>) -> Vector<N> {
        let leg = &self.pursuit.legs[self.leg];
        self.ahead(self.framed(exit.minus(leg.place)), time - leg.start)
    }

    #[inline]
    fn catch(&self, gap: Vector<N>) -> N {
        match self.is_chase() {
            true if gap.x.is_positive() => (gap.x + gap.y.square() / gap.x).half(),
            true => N::between(0.0, f64::INFINITY),
            false => gap.length(),
        }
    }

    fn node(&self, time: N) -> Node<N> {
        let exit = self.pursuit.exit(time);
        let heading = self.framed(exit.turned(self.pursuit.piece.pass.direction));
        let (gap, drift) = (self.gap(time, exit), self.ahead(heading, N::integer(1)));
        Node { sample: self.pursuit.sample(self.leg, time, self.catch(gap)), gap, drift, heading }
    }

    /// Bounds the error of the quadrature within `radius` of `centre`, if the catch time is shown
    /// to be analytic on an ellipse around that cell.
    ///
    /// Plain floating point is enough. Any reach will do. The radius exceeds a rounding, so nothing that
    /// counts underflows, and no difference magnifies an error more than 40 times. So rounding changes
    /// the result by less than `1e-12` of it, which the step from 64/15 to 4.27 covers.
    fn quadrature_error(&self, centre: &Node<N>, radius: f64) -> Option<f64> {
        let (room, speed) = match self.is_chase() {
            true => (centre.gap.x, centre.drift.x.abs().upper_f64()),
            false => (centre.sample.catch, centre.drift.length().upper_f64()),
        };
        // As far as leaves about a tenth of the room.
        let most = 0.9 * room.lower_f64();
        let reach = |bend: f64| 2.0 * most / (speed + (speed * speed + 4.0 * bend * most).sqrt());
        let reach = reach(0.5 + 0.3 * reach(0.5)).min(1.99).min(1e6 * radius);
        // At least e^R - 1 - R, for R up to 2.
        let bend = reach * reach * (0.5 + 0.3125 * reach);
        let (change, ratio) = (speed * reach + bend, reach / radius);
        if !(ratio > 1.1 && change <= 0.95 * room.lower_f64()) {
            return None;
        }
        let mut largest = room.upper_f64() + change;
        if self.is_chase() {
            let across = centre.gap.y.abs().upper_f64() + centre.drift.y.abs().upper_f64() * reach + bend;
            largest = 0.5 * (largest + across * across / (room.lower_f64() - change));
        }
        let square = |x: f64| x * x;
        let rho_squared = square(ratio + (ratio * ratio - 1.0).sqrt());
        Some(4.27 * radius * largest / (square(square(rho_squared)) * (rho_squared - 1.0)))
    }

    /// The quadrature within `radius` of `centre`.
    fn quadrature(&self, centre: &Node<N>, radius: N) -> N {
        let (central, others) = &*GAUSS;
        let (heading, direction) = (centre.heading, self.pursuit.piece.pass.direction);
        let inward = heading.turned(direction);
        let mut sum = centre.sample.catch * N::constant(*central);
        for (position, weight) in others {
            let step = radius * N::constant(*position);
            let (sin, cos) = step.sin_cos();
            // The parts of the gap that are even and odd in the step.
            let even = centre.gap.minus(inward.scaled(cos - 1.0));
            let odd = self.ahead(heading.scaled(sin), step);
            sum = sum + (self.catch(even.plus(odd)) + self.catch(even.minus(odd))) * N::constant(*weight);
        }
        sum * radius
    }

    fn integrate(&self, first: Sample<N>, last: Sample<N>, totals: &mut Totals<N>, tolerance: f64) {
        let radius = (last.time - first.time).half().max(&N::integer(0));
        // The second share is for the few cells that close in on a singularity.
        let allowed = tolerance * (radius.upper_f64() + 1.0 / 256.0);
        let mut integral = self.pursuit.rough_integral(first, last);
        if integral.width() > allowed && can_halve(first, last, totals) {
            let centre = self.node((first.time + last.time).half());
            self.pursuit.note(centre.sample, totals);
            let Some(error) =
                self.quadrature_error(&centre, radius.upper_f64()).filter(|error| *error <= allowed)
            else {
                self.integrate(first, centre.sample, totals, tolerance);
                return self.integrate(centre.sample, last, totals, tolerance);
            };
            integral = integral.meet(&(self.quadrature(&centre, radius) + N::between(-error, error)));
        }
        totals.catching = totals.catching + integral;
    }

    /// Guesses the integral. It takes fewer steps than a bound on the error would, above all next
    /// to a landing, where `X` and `Y` vanish together.
    fn estimate(&self, first: Sample<N>, last: Sample<N>, tolerance: f64) -> N {
        let catch = |time: f64| {
            let time = N::from_f64(time);
            let catch = self.catch(self.gap(time, self.pursuit.exit(time)));
            self.pursuit.sample(self.leg, time, catch).catch.upper_f64()
        };
        let [from, to] = [first, last].map(|sample| sample.time.lower_f64());
        let integral = |from, to| numeric::integral(catch, from, to, tolerance);
        // The distance has a corner where the finder walks through a partner at rest.
        let (place, pass) = (self.pursuit.legs[self.leg].place, self.pursuit.piece.pass);
        let corner = self.velocity.is_none().then(|| {
            let angle = libm::atan2(place.y.lower_f64(), place.x.lower_f64());
            from + (pass.offset.lower_f64() + pass.direction * angle - from).rem_euclid(TAU)
        });
        N::from_f64(match corner.filter(|corner| from + N::TIE < *corner && *corner < to - N::TIE) {
            Some(corner) => integral(from, corner) + integral(corner, to),
            None => integral(from, to),
        })
    }

    /// Encloses the slope of the cost between two nodes, if it is shown to have one.
    fn slope(&self, first: &Node<N>, last: &Node<N>) -> Option<N> {
        let sag = ((last.sample.time - first.sample.time).square() * 0.125).symmetric();
        let range = |a: Vector<N>, b: Vector<N>| Vector { x: a.x.hull(&b.x) + sag, y: a.y.hull(&b.y) + sag };
        let (gap, drift) = (range(first.gap, last.gap), range(first.drift, last.drift));
        let of_catch = if self.is_chase() {
            // X never increases.
            let along = Some(first.gap.x.hull(&last.gap.x)).filter(N::is_positive)?;
            let tangent = gap.y / along;
            (drift.x * (-tangent.square() + 1.0)).half() + tangent * drift.y
        } else {
            gap.dot(drift) / Some(gap.length()).filter(N::is_positive)?
        };
        Some(of_catch * weight(self.pursuit.communication) + 1.0).filter(N::is_bounded)
    }

    /// Bounds the cost between two nodes by the lines that rise from them as steeply as it can.
    fn tent(&self, first: &Node<N>, last: &Node<N>) -> Option<f64> {
        let slope = self.slope(first, last)?;
        let [left, right] = [first, last].map(|node| self.pursuit.cost(node.sample));
        let (rise, fall) = (slope.upper_f64(), -slope.lower_f64().max(-1.0));
        let top = match (rise > 0.0, fall > 0.0) {
            (false, _) => left,
            (_, false) => right,
            _ => {
                let length = last.sample.time - first.sample.time;
                ((left + length * rise) * fall + right * rise) / (N::from_f64(rise) + fall)
            }
        };
        Some(top.upper_f64())
    }

    /// Notes the cost where it turns from rising to falling, which takes fewer steps than halving.
    fn climb(&self, first: &Node<N>, last: &Node<N>, totals: &mut Totals<N>) {
        let slope = |node: &Node<N>| self.slope(node, node).map_or(f64::NAN, |slope| slope.lower_f64());
        if slope(first) > 0.0 && slope(last) < 0.0 {
            let node = |time: f64| self.node(N::from_f64(time));
            let [from, to] = [first, last].map(|node| node.sample.time.lower_f64());
            let top = numeric::zero(|time| slope(&node(time)), from, to);
            if (from..=to).contains(&top) {
                self.pursuit.note(node(top).sample, totals);
            }
        }
    }

    fn bound_peak(&self, first: &Node<N>, last: &Node<N>, totals: &mut Totals<N>, tolerance: f64) {
        let mut bound = self.pursuit.rough_bound(first.sample.time, last.sample);
        if bound > totals.reached {
            bound = self.tent(first, last).map_or(bound, |tent| tent.min(bound));
        }
        if bound <= totals.reached + tolerance || !can_halve(first.sample, last.sample, totals) {
            if N::IS_GUESS && tolerance.is_finite() && bound > totals.reached {
                self.climb(first, last, totals);
            }
            return totals.bound = totals.bound.max(bound);
        }
        let centre = self.node((first.sample.time + last.sample.time).half());
        self.pursuit.note(centre.sample, totals);
        let mut halves = [(first, &centre), (&centre, last)];
        if self.pursuit.cost(last.sample).lower_f64() > self.pursuit.cost(first.sample).lower_f64() {
            halves.reverse();
        }
        halves.into_iter().for_each(|(first, last)| self.bound_peak(first, last, totals, tolerance));
    }
}

/// Takes one split from the budget, unless it is spent or the cell is lost in rounding.
fn can_halve<N: Number>(first: Sample<N>, last: Sample<N>, totals: &mut Totals<N>) -> bool {
    let length = last.time - first.time;
    let rounding = length.width().max(f64::EPSILON).max(N::TIE * last.time.lower_f64());
    let is_worthwhile = totals.splits > 0 && length.lower_f64() > SHORTEST * rounding;
    totals.splits -= u32::from(is_worthwhile);
    is_worthwhile
}

/// The exits between two times, throughout which the partner is told on one leg that is no arc.
#[derive(Clone, Copy, Debug)]
pub struct Cell<N> {
    leg: usize,
    ends: [Node<N>; 2],
}

impl<N: Number> Cell<N> {
    pub fn new(pursuit: &Pursuit<N>, leg: usize, times: [N; 2]) -> Self {
        Self { leg, ends: times.map(|time| Formula::new(pursuit, leg).node(time)) }
    }

    /// The catch time if the partner is told on `leg`.
    pub fn sample(pursuit: &Pursuit<N>, leg: usize, time: N) -> Sample<N> {
        Formula::new(pursuit, leg).node(time).sample
    }

    pub fn samples(&self) -> [Sample<N>; 2] {
        self.ends.map(|node| node.sample)
    }

    /// Adds the integral of the catch time, whose mean may be out by about `tolerance`.
    pub fn integrate(&self, pursuit: &Pursuit<N>, totals: &mut Totals<N>, tolerance: f64) {
        let (formula, [first, last]) = (Formula::new(pursuit, self.leg), self.samples());
        if N::IS_GUESS && tolerance.is_finite() {
            totals.catching = totals.catching + formula.estimate(first, last, tolerance);
        } else {
            formula.integrate(first, last, totals, tolerance);
        }
    }

    /// Raises the bound on the worst case, if possible to within `tolerance` of a cost that is reached.
    pub fn bound_peak(&self, pursuit: &Pursuit<N>, totals: &mut Totals<N>, tolerance: f64) {
        Formula::new(pursuit, self.leg).bound_peak(&self.ends[0], &self.ends[1], totals, tolerance);
    }
}
