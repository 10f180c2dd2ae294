//! Rigorous costs and conditions, compiled once so that each point costs only arithmetic.

use super::conditions::{ExactPoint, Question, Tests};
use super::kernel::{Costs, Course, Failure, Kernel, Ties};
use super::number::{Number, Value};
use super::padded::Padded;
use super::program::{self, Program};
use super::tape::{Compiler, Routine, Supplier, Tape};
use crate::language::algorithm::Algorithm;
use crate::language::{Inequality, Op, Term};
use crate::number::Double;
use crate::number::decimal::Decimal;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Bounds a term that has no variable from below and above, to about so many digits. It gives
/// `None` unless the term is shown to be defined.
pub trait Constants: Fn(&Term, u32) -> Option<(Decimal, Decimal)> {}

impl<T: Fn(&Term, u32) -> Option<(Decimal, Decimal)>> Constants for T {}

/// Whether each further digit of `term` takes much more work.
pub fn is_costly(term: &Term) -> bool {
    term.subterms().iter().any(|part| matches!(part.op(), Op::Integral | Op::Minimum | Op::Measure(..)))
}

/// Takes binders, choices and measures only where they are constant.
pub struct Rigorous<C>(pub C);

impl<C: Constants> Supplier<Double> for Rigorous<C> {
    fn constant(&self, term: &Term) -> Result<Double, Term> {
        let (lower, upper) =
            self.0(term, if is_costly(term) { 12 } else { 18 }).ok_or_else(|| term.clone())?;
        Ok(Double::rational(&lower.value).hull(&Double::rational(&upper.value)))
    }

    fn routine(&self, term: &Term, _: &[Term]) -> Result<Arc<dyn Routine<Double>>, Term> {
        Err(term.clone())
    }
}

/// Inequalities that select points.
#[derive(Clone, Debug)]
pub struct Filter {
    tape: Tape<Double>,
    tests: Tests,
}

impl Filter {
    /// `sides` are the terms that the inequalities were made from. `None` as for [`Enclosing::new`].
    pub fn new(
        constants: impl Constants,
        variables: &[Term],
        sides: &[Term],
        inequalities: &[Inequality],
    ) -> Option<Self> {
        let supplier = Rigorous(constants);
        let mut compiler = Compiler::new(&supplier, variables);
        let tests = Tests::new(&mut compiler, sides, inequalities)?;
        Some(Self { tape: compiler.tape, tests })
    }

    /// Whether the inequalities are defined and true; `None` if that is not known.
    pub fn admits(&self, point: &mut impl ExactPoint, values: &mut Vec<Double>) -> Option<bool> {
        self.tape.run(point.enclosures(), values);
        self.tests.hold(point, values)
    }
}

/// A family of algorithms, ready to have its costs enclosed at many points.
#[derive(Clone, Debug)]
pub struct Enclosing {
    variables: Vec<Term>,
    tape: Tape<Double>,
    /// They hold exactly where the moves are defined and no length is negative.
    tests: Tests,
    program: Program,
}

/// What a thread keeps between the points of one family.
#[derive(Debug, Default)]
pub struct Workspace {
    values: Vec<Double>,
    quick: Stage<Padded>,
    tight: Stage<Double>,
    /// The normal form of one angle less another and so many turns.
    differences: FxHashMap<(usize, usize, i32), Question>,
}

#[cfg(test)]
impl Workspace {
    pub fn has_needed_double(&self) -> bool {
        !self.tight.course.angles.is_empty()
    }
}

/// The kernel on one back end.
#[derive(Debug)]
struct Stage<N> {
    course: Course<N>,
    kernel: Kernel<N>,
}

impl<N> Default for Stage<N> {
    fn default() -> Self {
        Self { course: Course::default(), kernel: Kernel::default() }
    }
}

impl<N: Number> Stage<N> {
    fn costs(
        &mut self,
        program: &Program,
        values: &[Double],
        ties: impl Ties,
        width: f64,
    ) -> Result<Costs<Double>, Failure> {
        program.lay_out(values, &mut self.course).ok_or(Failure::Unsure)?;
        let costs =
            self.kernel.costs(&self.course, ties, Costs { average: width / 4.0, worst: width / 2.0 })?;
        Ok(Costs { average: costs.average.converted(), worst: costs.worst.converted() })
    }
}

impl Enclosing {
    /// `None` if a binder, a choice or a measure has a variable, or if a part with no variable is
    /// not shown to be defined.
    pub fn new(
        constants: impl Constants,
        variables: &[Term],
        algorithm: &Algorithm,
        arguments: &[Term],
    ) -> Option<Self> {
        let supplier = Rigorous(constants);
        let mut compiler = Compiler::new(&supplier, variables);
        let (terms, lengths) = program::requirements(algorithm, arguments);
        let lengths: Vec<_> = lengths.into_iter().map(Inequality::weak).collect();
        let tests = Tests::new(&mut compiler, &terms, &lengths)?;
        let program = Program::new(&mut compiler, algorithm, arguments).ok()?;
        Some(Self { variables: variables.to_vec(), tape: compiler.tape, tests, program })
    }

    /// Encloses both costs at `point`, and aims for bounds no further apart than `width`.
    pub fn costs(
        &self,
        point: &mut impl ExactPoint,
        workspace: &mut Workspace,
        width: f64,
    ) -> Result<Costs<Double>, Failure> {
        let Workspace { values, quick, tight, differences } = workspace;
        self.tape.run(point.enclosures(), values);
        if !self.tests.hold(point, values).ok_or(Failure::Unsure)? {
            return Err(Failure::Undefined);
        }
        let angles = &self.program.angles;
        let mut ties = |first: usize, second: usize, turns: i32| {
            let difference = || (&angles[first] - &angles[second] - Term::turns(turns)).simplified();
            let question = differences
                .entry((first, second, turns))
                .or_insert_with(|| Question::new(difference(), &self.variables));
            point.is_zero(question)
        };
        // A tenth of the width is left for rounding to decimals.
        let is_narrow = |range: Double| range.upper_f64() - range.lower_f64() <= 0.9 * width;
        match quick.costs(&self.program, values, &mut ties, width) {
            Ok(costs) if is_narrow(costs.average) && is_narrow(costs.worst) => Ok(costs),
            Err(Failure::Undefined) => Err(Failure::Undefined),
            // Padding may have hidden a sign or an exact tie.
            _ => tight.costs(&self.program, values, ties, width),
        }
    }
}
