//! Where each robot is, and when.

use crate::language::algorithm::{Algorithm, Communication, Move, Robot};
use crate::language::{Function, Term};
use crate::number::{Big, Interval, ratio};

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// On the circle.
    Angle(Term),
    Point(Term, Term),
}

impl Place {
    pub fn coordinates(&self) -> (Term, Term) {
        match self {
            Self::Angle(angle) => (angle.apply(Function::Cos), angle.apply(Function::Sin)),
            Self::Point(x, y) => (x.clone(), y.clone()),
        }
    }

    /// The vector from here to `other`.
    pub fn towards(&self, other: &Self) -> (Term, Term) {
        let ((x, y), (other_x, other_y)) = (self.coordinates(), other.coordinates());
        (other_x - x, other_y - y)
    }

    /// The chord between two places on the circle, up to its sign.
    fn signed_chord(&self, other: &Self) -> Option<Term> {
        match (self, other) {
            (Self::Angle(a), Self::Angle(b)) => {
                Some((b - a).half().simplified().apply(Function::Sin).twice())
            }
            _ => None,
        }
    }

    pub fn distance_squared(&self, other: &Self) -> Term {
        self.signed_chord(other).map(|chord| chord.square()).unwrap_or_else(|| {
            let (x, y) = self.towards(other);
            x.square() + y.square()
        })
    }

    pub fn distance(&self, other: &Self) -> Term {
        match self.signed_chord(other) {
            Some(chord) => chord.apply(Function::Abs),
            None => self.distance_squared(other).pow(ratio(1, 2)),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Path {
    /// From the angle `from`, counter-clockwise if `direction` is 1 and clockwise if it is -1.
    Arc {
        from: Term,
        direction: i64,
    },
    Line {
        to: Place,
    },
    Rest,
}

/// One move, placed in time. The last leg of a robot is a rest without end.
#[derive(Clone, Debug)]
pub struct Leg {
    pub start: Term,
    /// 0 for the last leg, where it means nothing.
    pub duration: Term,
    pub place: Place,
    pub path: Path,
}

impl Leg {
    /// For an arc, extended in both directions: the angle at `time`.
    pub fn angle_at(&self, time: &Term) -> Option<Term> {
        match &self.path {
            Path::Arc { from, direction } => Some(from + Term::integer(*direction) * (time - &self.start)),
            _ => None,
        }
    }
}

/// An algorithm at given arguments. Times and angles are in normal form.
#[derive(Clone, Debug)]
pub struct Trajectories {
    pub communication: Communication,
    pub robots: [Vec<Leg>; 2],
}

impl Trajectories {
    /// `enclose` encloses a term on the points of interest; it only serves to drop needless `abs`.
    pub fn new(algorithm: &Algorithm, arguments: &[Term], enclose: impl Fn(&Term) -> Big) -> Self {
        let robots = algorithm.robots_at(arguments).each_ref().map(|robot| legs(robot, &enclose));
        Self { communication: algorithm.communication, robots }
    }
}

fn line_length(from: &Place, to: &Place, enclose: &impl Fn(&Term) -> Big) -> Term {
    match from.signed_chord(to).map(|chord| chord.simplified()).map(|chord| (enclose(&chord), chord)) {
        Some((range, chord)) if range.is_positive() => chord,
        Some((range, chord)) if range.is_negative() => -chord,
        _ => from.distance(to),
    }
}

fn legs(robot: &Robot, enclose: &impl Fn(&Term) -> Big) -> Vec<Leg> {
    let (mut time, mut place, mut legs) =
        (Term::integer(0), Place::Angle(robot.start.simplified()), Vec::new());
    for step in &robot.moves {
        let straight = |to: Place| (Path::Line { to: to.clone() }, line_length(&place, &to, enclose), to);
        let (path, duration, next) = match (step, &place) {
            (Move::Arc { direction, length }, Place::Angle(from)) => {
                let to = (from + Term::integer(*direction) * length).simplified();
                (Path::Arc { from: from.clone(), direction: *direction }, length.clone(), Place::Angle(to))
            }
            (Move::Arc { .. }, Place::Point(..)) => {
                unreachable!("a statement with an arc after a line is not read")
            }
            (Move::Chord { angle }, _) => straight(Place::Angle(angle.simplified())),
            (Move::Line { x, y }, _) => straight(Place::Point(x.simplified(), y.simplified())),
            (Move::Wait { time }, _) => (Path::Rest, time.clone(), place.clone()),
        };
        let end = (&time + &duration).simplified();
        legs.push(Leg { start: time, duration: duration.simplified(), place, path });
        (time, place) = (end, next);
    }
    legs.push(Leg { start: time, duration: Term::integer(0), place, path: Path::Rest });
    legs
}
