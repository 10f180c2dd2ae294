//! The average and worst case of an algorithm in plain floating point, to about 1e-10. The circle
//! is cut wherever the finder or the partner's move changes, so the cost is smooth on each piece.

use super::formula::Formulas;
use super::numeric;
use crate::language::Term;
use crate::language::algorithm::{Algorithm, Communication, Move};
use crate::number::delta::approximate_theta;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// Smaller lengths and leads are what rounding leaves of an exact tie, as when a jumper lands on
/// its partner. δ grows like a cube root, so it would magnify them to 1e-5.
pub const TIE: f64 = 1e-13;

/// Where `x + 2δ(x)` peaks: `acos(-1/3) - 2√2/3`.
const COSTLIEST_HALF_LEAD: f64 = 0.967_824_194_666_955_1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Performance {
    pub average: f64,
    pub worst: f64,
}

/// An algorithm is ill formed: by this much negative or unsearched length, or by NaN if one of its
/// moves is undefined.
#[derive(Clone, Copy, Debug)]
pub struct Defect(pub f64);

/// An algorithm, ready to be run at many arguments.
#[derive(Debug)]
pub struct Family {
    algorithm: Arc<Algorithm>,
    /// For each robot, its start and then the arguments of its moves.
    numbers: Formulas,
}

type Point = [f64; 2];

#[derive(Clone, Copy)]
enum Path {
    Arc {
        from: f64,
        direction: f64,
    },
    /// A rest has no velocity.
    Straight {
        velocity: Point,
    },
}

#[derive(Clone, Copy)]
struct Leg {
    start: f64,
    end: f64,
    place: Point,
    path: Path,
}

/// An arc, and the times at which it searches.
#[derive(Clone, Copy)]
struct Pass {
    robot: usize,
    start: f64,
    end: f64,
    /// Where the arc, extended backward, is at time 0.
    origin: f64,
    direction: f64,
}

pub fn delta(x: f64) -> f64 {
    2.0 * libm::sin(approximate_theta(x))
}

fn cycle(angle: f64) -> Point {
    let (sin, cos) = libm::sincos(angle);
    [cos, sin]
}

fn towards(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn length(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

impl Family {
    pub fn compile(algorithm: &Arc<Algorithm>) -> Result<Self, Term> {
        let terms = (algorithm.robots.iter())
            .flat_map(|robot| [&robot.start].into_iter().chain(robot.moves.iter().flat_map(Move::terms)));
        Ok(Self { numbers: Formulas::compile(terms, &algorithm.parameters)?, algorithm: algorithm.clone() })
    }

    pub fn at(&self, arguments: &[f64]) -> Result<Performance, Defect> {
        let numbers = self.numbers.at(arguments);
        if numbers.iter().chain(arguments).any(|number| number.is_nan()) {
            return Err(Defect(f64::NAN));
        }
        let (mut numbers, mut defect) = (numbers.into_iter(), 0.0);
        let robots =
            self.algorithm.robots.each_ref().map(|robot| legs(&robot.moves, &mut numbers, &mut defect));
        let stretches = stretches(&passes(&robots), &mut defect);
        if defect > 0.0 {
            return Err(Defect(defect));
        }
        let (mut total, mut worst) = (0.0, 1.0f64);
        for stretch in &stretches {
            for piece in pieces(stretch, &robots[1 - stretch.robot], self.algorithm.communication) {
                let (integral, highest) = piece.integral_and_maximum();
                (total, worst) = (total + integral, worst.max(highest));
            }
        }
        let found = Performance { average: total / TAU, worst };
        (total + worst).is_finite().then_some(found).ok_or(Defect(f64::NAN))
    }
}

/// The legs that take time, then a rest without end. Negative lengths are added to `defect`.
fn legs(moves: &[Move], numbers: &mut impl Iterator<Item = f64>, defect: &mut f64) -> Vec<Leg> {
    const REST: Path = Path::Straight { velocity: [0.0; 2] };
    let mut next = || numbers.next().expect("each argument was compiled");
    let mut angle = next();
    let (mut time, mut place, mut legs) = (0.0, cycle(angle), Vec::with_capacity(moves.len() + 1));
    let straight = |from: Point, to: Point| {
        let (along, distance) = (towards(from, to), length(towards(from, to)));
        (Path::Straight { velocity: along.map(|part| part / distance) }, distance, to)
    };
    for step in moves {
        let (path, duration, target) = match step {
            Move::Arc { direction, .. } => {
                let (from, direction, length) = (angle, *direction as f64, next());
                angle += direction * length;
                (Path::Arc { from, direction }, length, cycle(angle))
            }
            Move::Chord { .. } => {
                angle = next();
                straight(place, cycle(angle))
            }
            Move::Line { .. } => straight(place, [next(), next()]),
            Move::Wait { .. } => (REST, next(), place),
        };
        if duration > TIE {
            legs.push(Leg { start: time, end: time + duration, place, path });
            time += duration;
        } else if duration < -TIE {
            *defect -= duration;
        }
        place = target;
    }
    legs.push(Leg { start: time, end: f64::INFINITY, place, path: REST });
    legs
}

fn passes(robots: &[Vec<Leg>; 2]) -> Vec<Pass> {
    let pass = |robot: usize, leg: &Leg| match leg.path {
        Path::Arc { from, direction } => Some(Pass {
            robot,
            start: leg.start,
            // A second lap finds nothing.
            end: leg.end.min(leg.start + TAU),
            origin: from - direction * leg.start,
            direction,
        }),
        Path::Straight { .. } => None,
    };
    (0..2).flat_map(|robot| robots[robot].iter().filter_map(move |leg| pass(robot, leg))).collect()
}

impl Pass {
    fn angle_at(&self, time: f64) -> f64 {
        self.origin + self.direction * time
    }

    fn time_at(&self, angle: f64) -> Option<f64> {
        let time = self.start + (self.direction * (angle - self.angle_at(self.start))).rem_euclid(TAU);
        (time <= self.end).then_some(time)
    }

    /// The angles at which two arcs meet head on.
    fn meetings(&self, other: &Self) -> impl Iterator<Item = f64> {
        let (start, end) = (self.start.max(other.start), self.end.min(other.end));
        let first =
            start + (self.direction * (other.angle_at(start) - self.angle_at(start))).rem_euclid(TAU) / 2.0;
        let times = [first, first + PI].into_iter();
        times
            .filter(move |time| self.direction > other.direction && *time < end)
            .map(|time| self.angle_at(time))
    }
}

/// The parts of the passes that are first at their exits. Unsearched length is added to `defect`.
fn stretches(passes: &[Pass], defect: &mut f64) -> Vec<Pass> {
    let ends = passes.iter().flat_map(|pass| [pass.start, pass.end].map(|time| pass.angle_at(time)));
    let meetings = passes.iter().flat_map(|pass| passes.iter().flat_map(|other| pass.meetings(other)));
    let mut cuts: Vec<f64> = ends.chain(meetings).map(|angle| angle.rem_euclid(TAU)).collect();
    cuts.sort_by(f64::total_cmp);
    if cuts.is_empty() {
        cuts.push(0.0);
    }
    cuts.push(cuts[0] + TAU);
    let mut found = Vec::new();
    for pair in cuts.windows(2).filter(|pair| pair[1] - pair[0] > TIE) {
        let (middle, radius) = ((pair[0] + pair[1]) / 2.0, (pair[1] - pair[0]) / 2.0);
        let visits = passes.iter().filter_map(|pass| Some((pass.time_at(middle)?, pass)));
        match visits.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((time, pass)) => found.push(Pass { start: time - radius, end: time + radius, ..*pass }),
            None => *defect += 2.0 * radius,
        }
    }
    found
}

/// Exits found on one pass, of which the partner learns on one leg.
struct Piece<'a> {
    pass: Pass,
    leg: &'a Leg,
    communication: Communication,
}

fn pieces<'a>(stretch: &Pass, partner: &'a [Leg], communication: Communication) -> Vec<Piece<'a>> {
    let (mut start, mut found) = (stretch.start, Vec::new());
    for (index, leg) in partner.iter().enumerate() {
        // Positive once news of the exit comes too late for this leg. It increases with time.
        let lateness = |time: f64| match (partner.get(index + 1), communication) {
            (None, _) => -1.0,
            (Some(next), Communication::Wireless) => time - next.start,
            (Some(next), Communication::FaceToFace) => {
                time - next.start + length(towards(next.place, cycle(stretch.angle_at(time))))
            }
        };
        let is_last = lateness(stretch.end) <= TIE;
        if is_last || lateness(start) < 0.0 {
            let end = if is_last { stretch.end } else { numeric::zero(lateness, start, stretch.end) };
            found.push(Piece { pass: Pass { start, end, ..*stretch }, leg, communication });
            start = end;
        }
        if is_last {
            break;
        }
    }
    found.retain(|piece| piece.pass.end - piece.pass.start > TIE);
    found
}

impl Piece<'_> {
    fn integral_and_maximum(&self) -> (f64, f64) {
        let Pass { start, end, .. } = self.pass;
        match (self.communication, self.leg.path) {
            (Communication::FaceToFace, Path::Arc { from, direction }) => self.chased_on_arc(from, direction),
            _ => {
                let cost = |time: f64| 1.0 + time + self.delay(time);
                (numeric::integral(cost, start, end), numeric::maximum(cost, start, end))
            }
        }
    }

    /// From the sighting until both robots are at the exit, where there is no closed form.
    fn delay(&self, time: f64) -> f64 {
        let (leg, exit) = (self.leg, cycle(self.pass.angle_at(time)));
        let (to_exit, head_start) = (towards(leg.place, exit), leg.start - time);
        match (self.communication, leg.path) {
            (_, Path::Arc { from, direction }) => length(towards(cycle(from - direction * head_start), exit)),
            (Communication::Wireless, Path::Straight { velocity }) => {
                length(towards(velocity.map(|part| -part * head_start), to_exit))
            }
            (_, Path::Straight { velocity: [0.0, 0.0] }) => 2.0 * length(to_exit),
            (_, Path::Straight { velocity }) => {
                let gap = towards(velocity.map(|part| -part * head_start), to_exit);
                let catch_time = dot(gap, gap) / (2.0 * dot(velocity, gap));
                // Where the partner lands on the finder that is 0/0, and the leg's ends decide.
                2.0 * catch_time.max(head_start.max(0.0)).min(leg.end - time)
            }
        }
    }

    /// The catch time is δ of half the angle by which the partner is ahead.
    fn chased_on_arc(&self, from: f64, direction: f64) -> (f64, f64) {
        let Pass { start, end, .. } = self.pass;
        let (middle, radius) = ((start + end) / 2.0, (end - start) / 2.0);
        let lead = direction * (from - self.pass.angle_at(middle)) + middle - self.leg.start;
        let half_lead = lead.rem_euclid(TAU) / 2.0;
        let snapped = |half_lead: f64| if half_lead < TIE { 0.0 } else { half_lead.min(PI) };
        let searching = 2.0 * radius * (1.0 + middle);
        if direction == self.pass.direction {
            let chasing = 2.0 * delta(snapped(half_lead));
            return (searching + 2.0 * radius * chasing, 1.0 + end + chasing);
        }
        let [first, last] = [half_lead - radius, half_lead + radius].map(snapped);
        let area = |half_lead: f64| (1.0 - libm::cos(approximate_theta(half_lead))).powi(2);
        let peak = COSTLIEST_HALF_LEAD.clamp(first, last);
        (searching + 2.0 * (area(last) - area(first)), 1.0 + start + (peak - first) + 2.0 * delta(peak))
    }
}
