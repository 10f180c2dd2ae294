//! Evacuation in plain floating point, straight from the definitions. It shares no code and no
//! closed form with the library.

use crate::random::{Algorithm, Move, Robot};
use std::f64::consts::TAU;

/// Closer than this, two places count as one, so that rounding does not part robots that meet.
const TOUCHING: f64 = 1e-12;

type Point = [f64; 2];

fn cycle(angle: f64) -> Point {
    [angle.cos(), angle.sin()]
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

enum Path {
    Arc { from: f64, direction: f64 },
    Straight { from: Point, to: Point },
}

struct Leg {
    start: f64,
    duration: f64,
    path: Path,
}

impl Leg {
    fn position(&self, time: f64) -> Point {
        let elapsed = (time - self.start).min(self.duration);
        match self.path {
            Path::Arc { from, direction } => cycle(from + direction * elapsed),
            Path::Straight { to, .. } if elapsed >= self.duration => to,
            Path::Straight { from, to } => {
                [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * elapsed / self.duration)
            }
        }
    }

    /// When this leg first searches the exit at `angle`, if it does.
    fn searches(&self, angle: f64) -> Option<f64> {
        let Path::Arc { from, direction } = self.path else { return None };
        let ahead = (direction * (angle - from) + TOUCHING).rem_euclid(TAU) - TOUCHING;
        (self.duration > TOUCHING && ahead <= self.duration + TOUCHING).then(|| self.start + ahead.max(0.0))
    }
}

/// With `side` -1, of the mirror image.
fn legs(robot: &Robot, side: f64, parameter: f64) -> Vec<Leg> {
    let mut angle = side * robot.start.at(parameter);
    let (mut start, mut place) = (0.0, cycle(angle));
    let mut legs = vec![Leg { start, duration: 0.0, path: Path::Straight { from: place, to: place } }];
    for step in &robot.moves {
        let straight = |to: Point| (distance(place, to), Path::Straight { from: place, to });
        let (duration, path) = match step {
            Move::Arc { direction, length } => {
                let (from, direction, length) = (angle, side * direction, length.at(parameter));
                angle += direction * length;
                (length, Path::Arc { from, direction })
            }
            Move::Chord(to) => {
                angle = side * to.at(parameter);
                straight(cycle(angle))
            }
            Move::Line(x, y) => straight([x.at(parameter), side * y.at(parameter)]),
            Move::Wait(time) => (time.at(parameter), straight(place).1),
        };
        let leg = Leg { start, duration, path };
        (start, place) = (start + duration, leg.position(f64::INFINITY));
        legs.push(leg);
    }
    legs
}

/// What happens for one exit.
pub struct Run {
    pub search_time: f64,
    pub catch_time: f64,
    pub cost: f64,
}

pub struct Performance {
    pub average: f64,
    pub worst: f64,
}

pub struct Simulator {
    robots: [Vec<Leg>; 2],
    is_wireless: bool,
}

impl Simulator {
    pub fn new(algorithm: &Algorithm, parameter: f64) -> Self {
        let partner = match &algorithm.robot2 {
            Some(robot) => legs(robot, 1.0, parameter),
            None => legs(&algorithm.robot1, -1.0, parameter),
        };
        Self {
            robots: [legs(&algorithm.robot1, 1.0, parameter), partner],
            is_wireless: algorithm.is_wireless,
        }
    }

    /// `None` if the exit is never searched.
    pub fn run(&self, exit: f64) -> Option<Run> {
        let visits = (0..2).flat_map(|robot| {
            self.robots[robot].iter().filter_map(move |leg| Some((leg.searches(exit)?, robot)))
        });
        let (search_time, finder) = visits.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let exit = cycle(exit);
        let partner_distance = |time: f64| {
            let leg = self.robots[1 - finder].iter().rfind(|leg| leg.start <= time);
            distance(leg.expect("the first leg starts at 0").position(time), exit)
        };
        if self.is_wireless {
            let catch_time = partner_distance(search_time);
            return Some(Run { search_time, catch_time, cost: 1.0 + search_time + catch_time });
        }
        // The partner is no faster than the finder, so once within reach it stays so.
        let is_in_reach = |chase: f64| partner_distance(search_time + chase) <= chase + TOUCHING;
        let (mut early, mut catch_time) = (0.0, if is_in_reach(0.0) { 0.0 } else { 8.0 });
        while catch_time - early > 1e-10 {
            let middle = (early + catch_time) / 2.0;
            *(if is_in_reach(middle) { &mut catch_time } else { &mut early }) = middle;
        }
        Some(Run { search_time, catch_time, cost: 1.0 + search_time + 2.0 * catch_time })
    }

    /// The circle, cut at the ends of every arc.
    fn stretches(&self) -> Vec<(f64, f64)> {
        let mut cuts = vec![0.0, TAU];
        for leg in self.robots.iter().flatten() {
            if let Path::Arc { from, direction } = leg.path {
                cuts.extend([from, from + direction * leg.duration].map(|angle| angle.rem_euclid(TAU)));
            }
        }
        cuts.sort_by(f64::total_cmp);
        let inset = 100.0 * TOUCHING;
        cuts.windows(2)
            .map(|ends| (ends[0] + inset, ends[1] - inset))
            .filter(|(from, to)| from < to)
            .collect()
    }

    pub fn searches_everything(&self) -> bool {
        self.stretches().iter().all(|(from, to)| self.run((from + to) / 2.0).is_some())
    }

    /// By adaptive Simpson quadrature, whose samples also crowd round every jump and kink.
    pub fn performance(&self) -> Performance {
        const PANELS: u32 = 64;
        let (mut total, mut worst) = (0.0, 0.0f64);
        let mut cost = |exit: f64| {
            let cost = self.run(exit).expect("every exit is searched").cost;
            worst = worst.max(cost);
            cost
        };
        for (from, to) in self.stretches() {
            let width = (to - from) / f64::from(PANELS);
            let mut panels: Vec<_> =
                (0..PANELS).map(|panel| (from + f64::from(panel) * width, width)).collect();
            while let Some((from, width)) = panels.pop() {
                let [a, b, c, d, e] = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| cost(from + share * width));
                let (coarse, fine) = ((a + 4.0 * c + e) / 6.0, (a + 4.0 * b + 2.0 * c + 4.0 * d + e) / 12.0);
                if (coarse - fine).abs() > 1e-7 && width > 1e-9 {
                    panels.extend([(from, width / 2.0), (from + width / 2.0, width / 2.0)]);
                } else {
                    total += fine * width;
                }
            }
        }
        Performance { average: total / TAU, worst }
    }
}
