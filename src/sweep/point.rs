//! One point of the grid at a time: enclosures of its variables, and exact answers where those fail.

use super::grid::{Axis, Grid};
use crate::checker::goal::Context;
use crate::fast::{ExactPoint, Question};
use crate::language::scope::Scope;
use crate::language::{Inequality, Term};
use crate::limits::Deadline;
use crate::number::{Double, Interval};
use crate::prover::{pointwise, sample};
use rustc_hash::FxHashMap;

/// The most exact answers that a thread keeps.
const REMEMBERED: usize = 4_096;
/// The most values of one axis that a thread keeps.
const REMEMBERED_VALUES: u32 = 1_024;

/// A value of an axis.
#[derive(Clone)]
struct Tick {
    step: u32,
    enclosure: Double,
    name: Option<String>,
}

/// The latest values of one axis. An inner axis comes back to them again and again.
#[derive(Clone)]
struct Ticks(Vec<Option<Tick>>);

impl Ticks {
    fn at(&mut self, axis: &Axis, step: u32) -> &mut Tick {
        let known = &mut self.0[(step % REMEMBERED_VALUES) as usize];
        known.take_if(|tick| tick.step != step);
        known.get_or_insert_with(|| Tick { step, enclosure: axis.enclosure(step), name: None })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Asked {
    IsZero,
    Holds { strict: bool },
}

pub struct Point<'a> {
    scope: &'a Scope,
    grid: &'a Grid,
    steps: Vec<u32>,
    enclosures: Vec<Double>,
    ticks: Vec<Ticks>,
    /// By the values of the variables that matter: a tie on a face of the grid is settled once.
    answers: FxHashMap<(Asked, Term, u64), Option<bool>>,
}

impl<'a> Point<'a> {
    pub fn new(scope: &'a Scope, grid: &'a Grid) -> Self {
        let count = grid.axes.len();
        let (steps, enclosures) = (vec![0; count], vec![Double::whole(); count]);
        let ticks = vec![Ticks(vec![None; REMEMBERED_VALUES as usize]); count];
        Self { scope, grid, steps, enclosures, ticks, answers: FxHashMap::default() }
    }

    pub fn move_to(&mut self, point: u64) {
        self.grid.locate(point, &mut self.steps);
        for (index, axis) in self.grid.axes.iter().enumerate() {
            self.enclosures[index] = self.ticks[index].at(axis, self.steps[index]).enclosure;
        }
    }

    /// Each variable with its exact value.
    pub fn exact(&self) -> Vec<(Term, Term)> {
        self.grid.exact(&self.steps)
    }

    /// Appends the value of each variable and a comma.
    pub fn write(&mut self, text: &mut String) {
        for ((ticks, axis), step) in self.ticks.iter_mut().zip(&self.grid.axes).zip(&self.steps) {
            text.push_str(ticks.at(axis, *step).name.get_or_insert_with(|| axis.name(*step)));
            text.push(',');
        }
    }

    fn ask(&mut self, asked: Asked, question: &Question) -> Option<bool> {
        let place = self.grid.number(&self.steps, &question.variables);
        if self.answers.len() >= REMEMBERED {
            self.answers.clear();
        }
        *self.answers.entry((asked, question.term.clone(), place)).or_insert_with(|| {
            let term = question.term.substitute(&self.grid.exact(&self.steps));
            match asked {
                Asked::IsZero => Some(term.simplified().is_zero()),
                Asked::Holds { strict } => {
                    let context = Context::new(self.scope, sample::FIRST_BITS, Deadline::NEVER);
                    pointwise::decide(&context, &Inequality { term, strict })
                }
            }
        })
    }
}

impl ExactPoint for Point<'_> {
    fn enclosures(&self) -> &[Double] {
        &self.enclosures
    }

    fn is_zero(&mut self, question: &Question) -> bool {
        question.term.is_zero() || self.ask(Asked::IsZero, question) == Some(true)
    }

    fn holds(&mut self, question: &Question, strict: bool) -> Option<bool> {
        self.ask(Asked::Holds { strict }, question)
    }
}
