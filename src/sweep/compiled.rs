//! An algorithm and a condition, compiled once so that each point costs only arithmetic.

use super::grid::Grid;
use super::kernel::{self, Costs, Course, Failure, Kernel, Vector};
use super::point::{Point, Question, Test};
use super::tape::{Compiler, Slot, Tape};
use crate::evacuation::trajectory::{Path, Trajectories};
use crate::language::algorithm::{Algorithm, Communication, Move};
use crate::language::scope::Scope;
use crate::language::{Inequality, Term};
use crate::limits::Deadline;
use crate::number::{Big, Double, Interval};
use rustc_hash::FxHashMap;

/// Inequalities that select points.
#[derive(Clone, Debug)]
pub struct Filter {
    tape: Tape,
    tests: Vec<Test>,
}

impl Filter {
    /// `sides` are the terms that the inequalities were made from.
    pub fn new(
        scope: &Scope,
        grid: &Grid,
        sides: &[Term],
        inequalities: &[Inequality],
        deadline: Deadline,
    ) -> Option<Self> {
        let variables = grid.variables();
        let mut compiler = Compiler::new(scope, &variables, deadline);
        let tests = Test::all(&mut compiler, grid, sides, inequalities)?;
        Some(Self { tape: compiler.tape, tests })
    }

    /// Whether the inequalities are defined and true; `None` if that is not known.
    pub fn admits(&self, point: &mut Point, values: &mut Vec<Double>) -> Option<bool> {
        self.tape.run(&point.enclosures, values);
        point.passes(&self.tests, values)
    }
}

#[derive(Clone, Debug)]
enum Step {
    Arc { from: Slot, direction: f64, ends: [usize; 2], duration: Slot },
    Line,
    Rest { duration: Slot },
}

#[derive(Clone, Debug)]
pub struct Program {
    communication: Communication,
    is_mirrored: bool,
    tape: Tape,
    /// They hold exactly where the algorithm is well formed.
    tests: Vec<Test>,
    /// For each leg of each robot, the coordinates of its start and what it does.
    robots: [Vec<([Slot; 2], Step)>; 2],
    /// Those of `Course::angles`.
    angles: Vec<(Term, Slot)>,
}

/// What a thread keeps between the points of one program.
#[derive(Debug, Default)]
pub struct Workspace {
    values: Vec<Double>,
    course: Course,
    kernel: Kernel,
    /// The normal form of one angle less another and so many turns.
    differences: FxHashMap<(usize, usize, i32), Question>,
}

impl Program {
    /// `None` if the algorithm has a term that a tape cannot hold.
    pub fn new(
        scope: &Scope,
        grid: &Grid,
        algorithm: &Algorithm,
        arguments: &[Term],
        deadline: Deadline,
    ) -> Option<Self> {
        let variables = grid.variables();
        let mut compiler = Compiler::new(scope, &variables, deadline);
        let (mut terms, mut lengths) = (arguments.to_vec(), Vec::new());
        for robot in algorithm.robots_at(arguments) {
            terms.push(robot.start);
            for step in robot.moves {
                terms.extend(step.terms().into_iter().cloned());
                if let Move::Arc { length, .. } | Move::Wait { time: length } = step {
                    lengths.push(Inequality::weak(length));
                }
            }
        }
        let tests = Test::all(&mut compiler, grid, &terms, &lengths)?;

        let trajectories = Trajectories::new(algorithm, arguments, |_| Big::whole());
        let mut angles =
            vec![Term::integer(0), if algorithm.is_mirrored { Term::pi() } else { Term::turns(1) }];
        let mut robots = [Vec::new(), Vec::new()];
        for (legs, steps) in trajectories.robots.iter().zip(&mut robots) {
            for leg in legs {
                let step = match &leg.path {
                    Path::Arc { from, direction } => {
                        let to = (from + Term::integer(*direction) * &leg.duration).simplified();
                        let ends = if *direction > 0 { [from.clone(), to] } else { [to, from.clone()] };
                        Step::Arc {
                            from: compiler.slot(from)?,
                            direction: *direction as f64,
                            ends: ends.map(|end| position_in(&mut angles, end)),
                            duration: compiler.slot(&leg.duration)?,
                        }
                    }
                    Path::Line { .. } => Step::Line,
                    Path::Rest => Step::Rest { duration: compiler.slot(&leg.duration)? },
                };
                let (x, y) = leg.place.coordinates();
                steps.push(([compiler.slot(&x.simplified())?, compiler.slot(&y.simplified())?], step));
            }
        }
        let angles = angles
            .into_iter()
            .map(|angle| compiler.slot(&angle).map(|slot| (angle, slot)))
            .collect::<Option<_>>()?;
        let Algorithm { communication, is_mirrored, .. } = *algorithm;
        Some(Self { communication, is_mirrored, tape: compiler.tape, tests, robots, angles })
    }

    /// Encloses both costs at `point`, aiming for `width`.
    pub fn costs(&self, point: &mut Point, workspace: &mut Workspace, width: f64) -> Result<Costs, Failure> {
        let Workspace { values, course, kernel, differences } = workspace;
        self.tape.run(&point.enclosures, values);
        if !point.passes(&self.tests, values).ok_or(Failure::Unsure)? {
            return Err(Failure::Undefined);
        }
        self.lay_out(values, course).ok_or(Failure::Unsure)?;
        let ties = |first: usize, second: usize, turns: i32| {
            let difference =
                || (&self.angles[first].0 - &self.angles[second].0 - Term::turns(turns)).simplified();
            let question = differences
                .entry((first, second, turns))
                .or_insert_with(|| Question::new(difference(), point.grid()));
            point.is_zero(question)
        };
        kernel.costs(course, ties, width)
    }

    /// `None` if a time is too large or too vague to work with.
    fn lay_out(&self, values: &[Double], course: &mut Course) -> Option<()> {
        (course.communication, course.is_mirrored) = (self.communication, self.is_mirrored);
        course.angles.clear();
        course.angles.extend(self.angles.iter().map(|(_, slot)| values[*slot]));
        let place = |[x, y]: [Slot; 2]| Vector { x: values[x], y: values[y] };
        for (steps, legs) in self.robots.iter().zip(&mut course.robots) {
            legs.clear();
            let mut start = Double::integer(0);
            for (index, (from, step)) in steps.iter().enumerate() {
                let (path, duration) = match *step {
                    Step::Arc { from, direction, ends, duration } => {
                        (kernel::Path::Arc { from: values[from], direction, ends }, values[duration])
                    }
                    Step::Line => line(place(steps[index + 1].0).minus(place(*from))),
                    Step::Rest { duration } => (kernel::Path::Rest, values[duration]),
                };
                legs.push(kernel::Leg { start, place: place(*from), path });
                start = start + duration;
            }
            (start.width() < 1e-3).then_some(())?;
        }
        Some(())
    }
}

/// The path along `vector`, and its duration. One that may have length 0 may have any direction.
fn line(vector: Vector) -> (kernel::Path, Double) {
    let (length, unit) = (vector.length(), Double::between(-1.0, 1.0));
    let velocity =
        if length.is_positive() { vector.scaled(length.recip()) } else { Vector { x: unit, y: unit } };
    (kernel::Path::Line { velocity }, length)
}

/// The position of `term` in `terms`, to which it is added if it is new.
fn position_in(terms: &mut Vec<Term>, term: Term) -> usize {
    terms.iter().position(|known| *known == term).unwrap_or_else(|| {
        terms.push(term);
        terms.len() - 1
    })
}
