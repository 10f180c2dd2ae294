//! What the kernel is given, and what it answers.

use crate::fast::number::Number;
use crate::language::algorithm::Communication;

#[derive(Clone, Copy, Debug)]
pub struct Vector<N> {
    pub x: N,
    pub y: N,
}

impl<N: Number> Vector<N> {
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }

    /// A quarter turn, counterclockwise unless `direction` is negative.
    #[inline(always)]
    pub fn turned(self, direction: f64) -> Self {
        Self { x: -self.y.directed(direction), y: self.x.directed(direction) }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn scaled(self, factor: N) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    #[inline(always)]
    pub fn length(self) -> N {
        (self.x.square() + self.y.square()).sqrt()
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> N {
        self.x * other.x + self.y * other.y
    }

    /// The components along the unit vector `axis` and across it.
    #[inline(always)]
    pub fn in_frame(self, axis: Self) -> Self {
        Self { x: axis.dot(self), y: axis.x * self.y - axis.y * self.x }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Path<N> {
    /// `direction` is 1 or -1. `ends` are the positions in `Course::angles` of its lowest and highest angle.
    Arc {
        from: N,
        direction: f64,
        ends: [usize; 2],
    },
    /// `velocity` has length 1.
    Line {
        velocity: Vector<N>,
    },
    Rest,
}

/// One move. It lasts until the next one starts, and the last is a rest without end.
#[derive(Clone, Copy, Debug)]
pub struct Leg<N> {
    pub start: N,
    pub place: Vector<N>,
    pub path: Path<N>,
}

/// A well-formed algorithm at one point.
#[derive(Clone, Debug)]
pub struct Course<N> {
    pub communication: Communication,
    pub robots: [Vec<Leg<N>>; 2],
    pub is_mirrored: bool,
    /// First 0; then 2π, or π if the robots mirror each other; then the ends of the arcs.
    pub angles: Vec<N>,
}

impl<N> Default for Course<N> {
    fn default() -> Self {
        let (communication, robots) = Default::default();
        Self { communication, robots, is_mirrored: false, angles: Vec::new() }
    }
}

/// Whether one angle of a course is exactly another plus so many turns. "No" may mean "not known".
pub trait Ties: FnMut(usize, usize, i32) -> bool {}

impl<T: FnMut(usize, usize, i32) -> bool> Ties for T {}

#[derive(Clone, Copy, Debug)]
pub struct Costs<N> {
    pub average: N,
    pub worst: N,
}

/// Why there are no costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// It is certain that the algorithm is not defined.
    Undefined,
    /// Doubles do not tell.
    Unsure,
}
