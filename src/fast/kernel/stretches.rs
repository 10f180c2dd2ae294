//! Who finds which exit first.
//!
//! The worst case jumps when an arc of length 0 grows, or two arcs that touch move apart. So the
//! ends of the arcs are put in their exact order, and only ties that hold exactly count.

use super::course::{Course, Failure, Leg, Path, Ties};
use crate::fast::number::Number;
use std::f64::consts::TAU;

/// A robot on an arc, which is at the angle `x` at the time `offset + direction · x`.
#[derive(Clone, Copy, Debug)]
pub struct Pass<N> {
    pub robot: usize,
    pub direction: f64,
    pub offset: N,
    /// Set if the robots pass too close together to tell which leads: the most time between them.
    pub lag: Option<f64>,
}

/// The exits that one pass finds from the time `start` to `end`, which is no earlier.
#[derive(Clone, Copy, Debug)]
pub struct Piece<N> {
    pub pass: Pass<N>,
    pub start: N,
    pub end: N,
    /// If not, it may hold no exit at all.
    pub has_length: bool,
    /// Whether the partner is known to be exactly where the finder is at the time `end`.
    pub ends_together: bool,
}

impl<N: Number> Pass<N> {
    /// `together` tells for each of the two angles whether the robots are there at the same time.
    fn between(self, [low, high]: [N; 2], together: [bool; 2]) -> Piece<N> {
        let (start, end) = if self.direction > 0.0 { (low, high) } else { (-high, -low) };
        let has_length = (high - low).is_positive();
        let ends_together = together[usize::from(self.direction > 0.0)];
        Piece { pass: self, start: self.offset + start, end: self.offset + end, has_length, ends_together }
    }
}

#[derive(Debug)]
pub struct Stretches<N> {
    /// Angles that are not whole turns: what is left of each after its turns, its index, and its turns.
    inside: Vec<(N, usize, i32)>,
    /// The distinct angles from 0 to 2π, in order.
    marks: Vec<N>,
    /// For each angle of the course, its turns and its mark.
    ranks: Vec<(i32, usize)>,
}

impl<N> Default for Stretches<N> {
    fn default() -> Self {
        Self { inside: Vec::new(), marks: Vec::new(), ranks: Vec::new() }
    }
}

fn turns<N: Number>(count: i32) -> N {
    N::pi() * f64::from(2 * count)
}

impl<N: Number> Stretches<N> {
    /// Fills `pieces` so that they tile the exits from 0 to `course.angles[1]`.
    pub fn divide(
        &mut self,
        course: &Course<N>,
        ties: impl Ties,
        pieces: &mut Vec<Piece<N>>,
    ) -> Result<(), Failure> {
        self.rank(&course.angles, ties).ok_or(Failure::Unsure)?;
        pieces.clear();
        let count = self.count();
        for mark in 0..count {
            let (low, high) = (self.marks[mark], self.marks[mark + 1]);
            // Mirror images coincide on the axis.
            let together = [mark == 0, mark + 1 == count].map(|is_on_axis| is_on_axis && course.is_mirrored);
            match [0, 1].map(|robot| self.first_pass(robot, &course.robots[robot], mark)) {
                [None, None] => return Err(Failure::Undefined),
                [Some(only), None] | [None, Some(only)] => pieces.push(only.between([low, high], together)),
                [Some(a), Some(b)] if a.direction == b.direction => {
                    pieces.push(leader(a, b).between([low, high], together))
                }
                [Some(a), Some(b)] => {
                    let (rising, falling) = if a.direction > 0.0 { (a, b) } else { (b, a) };
                    let crossing = (falling.offset - rising.offset).half();
                    let cut = crossing.max(&low).min(&high);
                    let (below, above) = (crossing - low, high - crossing);
                    if !below.is_nonpositive() {
                        pieces.push(rising.between([low, cut], [false, together[1] || above.is_positive()]));
                    }
                    if !above.is_nonpositive() {
                        pieces
                            .push(falling.between([cut, high], [together[0] || below.is_positive(), false]));
                    }
                }
            }
        }
        Ok(())
    }

    /// About how much of the circle no arc covers.
    pub fn unsearched(&mut self, course: &Course<N>, ties: impl Ties) -> Option<f64> {
        self.rank(&course.angles, ties)?;
        let is_missed =
            |mark: &usize| (0..2).all(|robot| self.first_pass(robot, &course.robots[robot], *mark).is_none());
        let length = |mark: usize| (self.marks[mark + 1] - self.marks[mark]).upper_f64();
        let missed: f64 = (0..self.count()).filter(is_missed).map(length).sum();
        Some(if course.is_mirrored { 2.0 * missed } else { missed })
    }

    /// How many marks lie below `course.angles[1]`.
    fn count(&self) -> usize {
        if self.ranks[1].0 == 0 { self.ranks[1].1 } else { self.marks.len() - 1 }
    }

    /// `None` if two angles can be neither told apart nor shown to be the same.
    fn rank(&mut self, angles: &[N], mut ties: impl Ties) -> Option<()> {
        self.inside.clear();
        self.ranks.clear();
        for (index, angle) in angles.iter().enumerate() {
            let is_moderate =
                angle.abs().upper_f64() < TAU * f64::from(N::MOST_TURNS) && angle.width() < 1e-3;
            let nearest = is_moderate.then(|| (angle.lower_f64() / TAU).round() as i32)?;
            let rest = *angle - turns::<N>(nearest);
            self.ranks.push((nearest, 0));
            if rest.is_positive() {
                self.inside.push((rest, index, nearest));
            } else if rest.is_negative() {
                self.inside.push((rest + turns::<N>(1), index, nearest - 1));
            } else if !rest.is_zero() && !ties(index, 0, nearest) {
                return None;
            }
        }
        self.inside.sort_unstable_by(|a, b| a.0.lower_f64().total_cmp(&b.0.lower_f64()).then(a.1.cmp(&b.1)));
        self.marks.clear();
        self.marks.push(N::integer(0));
        let mut previous: Option<(N, usize, i32)> = None;
        for &(rest, index, count) in &self.inside {
            match previous {
                Some((before, other, other_count)) if !(rest - before).is_positive() => {
                    ties(index, other, count - other_count).then_some(())?
                }
                _ => self.marks.push(rest),
            }
            self.ranks[index] = (count, self.marks.len() - 1);
            previous = Some((rest, index, count));
        }
        self.marks.push(turns(1));
        Some(())
    }

    /// A robot's first pass over the exits between `mark` and the next one.
    fn first_pass(&self, robot: usize, legs: &[Leg<N>], mark: usize) -> Option<Pass<N>> {
        legs.iter().find_map(|leg| {
            let Path::Arc { from, direction, ends } = leg.path else { return None };
            let [low, high] = ends.map(|end| self.ranks[end]);
            let (first, last) = (low.0 + i32::from(mark < low.1), high.0 - i32::from(mark >= high.1));
            (first <= last).then(|| {
                let turns: N = turns(if direction > 0.0 { first } else { last });
                Pass { robot, direction, offset: leg.start + (turns - from).directed(direction), lag: None }
            })
        })
    }
}

/// The earlier of two passes in one direction.
fn leader<N: Number>(a: Pass<N>, b: Pass<N>) -> Pass<N> {
    match b.offset - a.offset {
        lead if lead.is_positive() => a,
        lead if lead.is_negative() => b,
        lead => Pass { offset: a.offset.min(&b.offset), lag: Some(lead.abs().upper_f64()), ..a },
    }
}
