//! An algorithm's moves on a tape, and the course that they make at one point.

use super::kernel::{Course, Leg, Path, Vector};
use super::number::{Number, Value};
use super::tape::{Compiler, Slot};
use crate::evacuation::trajectory::Place;
use crate::language::Term;
use crate::language::algorithm::{Algorithm, Communication, Move, Robot};

#[derive(Clone, Debug)]
enum Step {
    Arc { from: Slot, direction: f64, ends: [usize; 2], duration: Slot },
    Line,
    Rest { duration: Slot },
}

/// For each leg of a robot, the coordinates of its start and what it does.
type Route = Vec<([Slot; 2], Step)>;

#[derive(Clone, Debug)]
pub struct Program {
    communication: Communication,
    is_mirrored: bool,
    robots: [Route; 2],
    /// Those of `Course::angles`.
    pub angles: Vec<Term>,
    angle_slots: Vec<Slot>,
}

/// What must be defined for an algorithm to be well formed, and the lengths that must not be negative.
pub fn requirements(algorithm: &Algorithm, arguments: &[Term]) -> (Vec<Term>, Vec<Term>) {
    let (mut terms, mut lengths) = (arguments.to_vec(), Vec::new());
    for robot in algorithm.robots_at(arguments) {
        terms.push(robot.start);
        for step in robot.moves {
            terms.extend(step.terms().into_iter().cloned());
            if let Move::Arc { length, .. } | Move::Wait { time: length } = step {
                lengths.push(length);
            }
        }
    }
    (terms, lengths)
}

impl Program {
    /// Fails with a subterm that the tape cannot hold.
    pub fn new<N: Value>(
        compiler: &mut Compiler<N>,
        algorithm: &Algorithm,
        arguments: &[Term],
    ) -> Result<Self, Term> {
        let Algorithm { communication, is_mirrored, .. } = *algorithm;
        let mut angles = vec![Term::integer(0), if is_mirrored { Term::pi() } else { Term::turns(1) }];
        let [first, second] =
            algorithm.robots_at(arguments).map(|robot| route(compiler, &robot, &mut angles));
        let robots = [first?, second?];
        Ok(Self { communication, is_mirrored, robots, angle_slots: compiler.slots(&angles)?, angles })
    }

    /// Fills `course` from the `values` of the tape. `None` if a time is too large or too vague to work with.
    pub fn lay_out<N: Number>(&self, values: &[impl Value], course: &mut Course<N>) -> Option<()> {
        let value = |slot: Slot| values[slot].converted::<N>();
        (course.communication, course.is_mirrored) = (self.communication, self.is_mirrored);
        course.angles.clear();
        course.angles.extend(self.angle_slots.iter().map(|slot| value(*slot)));
        let place = |[x, y]: [Slot; 2]| Vector { x: value(x), y: value(y) };
        for (steps, legs) in self.robots.iter().zip(&mut course.robots) {
            legs.clear();
            legs.reserve(steps.len());
            let mut start = N::integer(0);
            for (index, (from, step)) in steps.iter().enumerate() {
                let (path, duration) = match *step {
                    Step::Arc { from, direction, ends, duration } => {
                        (Path::Arc { from: value(from), direction, ends }, value(duration))
                    }
                    Step::Line => line(place(steps[index + 1].0).minus(place(*from))),
                    Step::Rest { duration } => (Path::Rest, value(duration)),
                };
                legs.push(Leg { start, place: place(*from), path });
                start = start + duration;
            }
            (start.width() < 1e-3).then_some(())?;
        }
        Some(())
    }
}

/// Adds the ends of the robot's arcs to `angles`.
fn route<N: Value>(compiler: &mut Compiler<N>, robot: &Robot, angles: &mut Vec<Term>) -> Result<Route, Term> {
    // Normal forms show exact ties. A guess needs none, and expanding a square would cost it digits.
    let tidy = |term: &Term| if N::IS_GUESS { term.clone() } else { term.simplified() };
    let (mut place, mut route) = (Place::Angle(tidy(&robot.start)), Vec::new());
    for step in robot.moves.iter().chain([&Move::Wait { time: Term::integer(0) }]) {
        let (step, next) = match (step, &place) {
            (Move::Arc { direction, length }, Place::Angle(from)) => {
                let to = tidy(&(from + Term::integer(*direction) * length));
                let ends = if *direction > 0 { [from, &to] } else { [&to, from] };
                let step = Step::Arc {
                    from: compiler.slot(from)?,
                    direction: *direction as f64,
                    ends: ends.map(|end| position_in(angles, end)),
                    duration: compiler.slot(&tidy(length))?,
                };
                (step, Place::Angle(to))
            }
            (Move::Arc { length, .. }, Place::Point(..)) => return Err(length.clone()),
            (Move::Chord { angle }, _) => (Step::Line, Place::Angle(tidy(angle))),
            (Move::Line { x, y }, _) => (Step::Line, Place::Point(tidy(x), tidy(y))),
            (Move::Wait { time }, _) => (Step::Rest { duration: compiler.slot(&tidy(time))? }, place.clone()),
        };
        let (x, y) = place.coordinates();
        route.push(([compiler.slot(&tidy(&x))?, compiler.slot(&tidy(&y))?], step));
        place = next;
    }
    Ok(route)
}

/// The path along `vector`, and its duration. One that may have length 0 may have any direction.
fn line<N: Number>(vector: Vector<N>) -> (Path<N>, N) {
    let (length, unit) = (vector.length(), N::between(-1.0, 1.0));
    let velocity =
        if length.is_positive() { vector.scaled(length.recip()) } else { Vector { x: unit, y: unit } };
    (Path::Line { velocity }, length)
}

/// The position of `term` in `terms`, to which it is added if it is new.
fn position_in(terms: &mut Vec<Term>, term: &Term) -> usize {
    terms.iter().position(|known| known == term).unwrap_or_else(|| {
        terms.push(term.clone());
        terms.len() - 1
    })
}
