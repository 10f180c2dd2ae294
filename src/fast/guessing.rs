//! Terms and costs in plain floating point, for a search. What is undefined comes out as NaN.

use super::guess::Guess;
use super::kernel::{Costs, Course, Failure, Kernel};
use super::number::Number;
use super::numeric;
use super::program::{self, Program};
use super::tape::{Compiler, Routine, Slot, Supplier, Tape};
use crate::language::algorithm::Algorithm;
use crate::language::{Iteration, Measure, Op, Term};
use crate::limits;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// For each piece of an integral in a term.
const INTEGRAL_TOLERANCE: f64 = 1e-11;
/// That of the worst case only says when to stop halving and climb to the peak.
const TOLERANCES: Costs<f64> = Costs { average: 1e-10, worst: 1e-4 };

/// Works out everything from its parts.
pub struct Guesser;

impl Supplier<Guess> for Guesser {
    fn constant(&self, term: &Term) -> Result<Guess, Term> {
        let mut compiler = Compiler::new(self, &[]);
        let slot = compiler.operation(term)?;
        Ok(run(&compiler.tape, &[])[slot])
    }

    fn routine(&self, term: &Term, variables: &[Term]) -> Result<Arc<dyn Routine<Guess>>, Term> {
        let body = || {
            let bound = Term::variable(&format!("#bound{}", variables.len()));
            Formulas::new([&term.body_at(&bound)], &[variables, &[bound]].concat())
        };
        let branch = |index: usize| Formulas::new([&term.args()[index]], variables);
        let family =
            |algorithm: &Algorithm| Guessing::new(&algorithm.parameters, algorithm, &algorithm.parameters);
        Ok(Arc::new(match term.op() {
            Op::Integral => Inner::Integral(body()?),
            Op::Root => Inner::Root(body()?),
            Op::Minimum => Inner::Minimum(body()?),
            Op::Iterated(iteration) => Inner::Iterated(*iteration, body()?),
            Op::If => Inner::Choice([branch(1)?, branch(2)?]),
            Op::Measure(Measure::Average, algorithm) => Inner::Average(family(algorithm)?),
            Op::Measure(Measure::Worst, algorithm) => Inner::Worst(family(algorithm)?),
            _ => return Err(term.clone()),
        }))
    }
}

/// A body takes the bound variable after the others.
#[derive(Debug)]
enum Inner {
    Integral(Formulas),
    Root(Formulas),
    Minimum(Formulas),
    Iterated(Iteration, Formulas),
    /// Each branch has a tape of its own, since the other need not be defined.
    Choice([Formulas; 2]),
    Average(Guessing),
    Worst(Guessing),
}

impl Routine<Guess> for Inner {
    fn run(&self, operands: &[Guess], variables: &[Guess]) -> Guess {
        let operands: Vec<_> = operands.iter().map(|operand| operand.middle()).collect();
        let at = |formula: &Formulas, point: &[Guess]| {
            let mut values = Vec::new();
            formula.tape.run(point, &mut values);
            values[formula.results[0]].middle()
        };
        let along = |body: &Formulas, x: f64| at(body, &[variables, &[Guess::from_f64(x)]].concat());
        let costs = |family: &Guessing, average: bool| {
            let undefined = Costs { average: f64::NAN, worst: f64::NAN };
            family.costs(&operands, Wanted { average, worst: !average }).unwrap_or(undefined)
        };
        Guess::from_f64(match self {
            Self::Integral(body) => {
                numeric::integral(|x| along(body, x), operands[0], operands[1], INTEGRAL_TOLERANCE)
            }
            Self::Root(body) => numeric::zero(|x| along(body, x), operands[0], operands[1]),
            Self::Minimum(body) => numeric::least(|x| along(body, x), operands[0], operands[1]),
            Self::Iterated(iteration, body) => {
                iterate(*iteration, |x| along(body, x), operands[0], operands[1])
            }
            Self::Choice(_) if operands[0].is_nan() => f64::NAN,
            Self::Choice(branches) => at(&branches[usize::from(operands[0] < 0.0)], variables),
            Self::Average(family) => costs(family, true).average,
            Self::Worst(family) => costs(family, false).worst,
        })
    }
}

/// NaN if there are too many terms.
fn iterate(iteration: Iteration, body: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let limits = from.ceil().to_i32().zip(to.floor().to_i32());
    let Some((first, last)) =
        limits.filter(|(first, last)| i64::from(*last) - i64::from(*first) < limits::ITERATIONS)
    else {
        return f64::NAN;
    };
    let terms = (first..=last).map(|index| body(index.into()));
    if iteration == Iteration::Sum { terms.sum() } else { terms.product() }
}

fn run(tape: &Tape<Guess>, point: &[f64]) -> Vec<Guess> {
    let mut values = Vec::new();
    tape.run(&point.iter().copied().map(Guess::from_f64).collect::<Vec<_>>(), &mut values);
    values
}

/// Several terms in the same variables.
#[derive(Debug)]
pub struct Formulas {
    tape: Tape<Guess>,
    results: Vec<Slot>,
}

impl Formulas {
    /// Fails with a subterm that cannot be guessed.
    pub fn new<'a>(terms: impl IntoIterator<Item = &'a Term>, variables: &[Term]) -> Result<Self, Term> {
        let mut compiler = Compiler::new(&Guesser, variables);
        Ok(Self { results: compiler.slots(terms)?, tape: compiler.tape })
    }

    /// The value of each term, in order.
    pub fn at(&self, point: &[f64]) -> impl Iterator<Item = f64> + use<'_> {
        let values = run(&self.tape, point);
        self.results.iter().map(move |slot| values[*slot].middle())
    }
}

/// The costs that are worked out in full. Another is only roughly right.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub average: bool,
    pub worst: bool,
}

impl Wanted {
    pub const BOTH: Self = Self { average: true, worst: true };
}

/// An algorithm is ill formed: by this much negative or unsearched length, or by NaN if one of its
/// moves is undefined.
#[derive(Clone, Copy, Debug)]
pub struct Defect(pub f64);

/// A family of algorithms, ready to have its costs guessed at many points.
#[derive(Debug)]
pub struct Guessing {
    tape: Tape<Guess>,
    lengths: Vec<Slot>,
    program: Program,
}

impl Guessing {
    /// Fails with a subterm that cannot be guessed.
    pub fn new(variables: &[Term], algorithm: &Algorithm, arguments: &[Term]) -> Result<Self, Term> {
        let mut compiler = Compiler::new(&Guesser, variables);
        let (terms, lengths) = program::requirements(algorithm, arguments);
        compiler.slots(&terms)?;
        let program = Program::new(&mut compiler, algorithm, arguments)?;
        Ok(Self { lengths: compiler.slots(&lengths)?, tape: compiler.tape, program })
    }

    /// The costs at `point`, to about 1e-10.
    pub fn costs(&self, point: &[f64], wanted: Wanted) -> Result<Costs<f64>, Defect> {
        const UNDEFINED: Defect = Defect(f64::NAN);
        let values = run(&self.tape, point);
        let (mut course, mut kernel) = (Course::<Guess>::default(), Kernel::default());
        if !values.iter().all(Guess::is_bounded) {
            return Err(UNDEFINED);
        }
        self.program.lay_out(&values, &mut course).ok_or(UNDEFINED)?;
        // Angles that the signs of guesses do not separate are taken to be the same.
        let ties = |_, _, _| true;
        let negative = self.lengths.iter().map(|slot| values[*slot]).filter(Guess::is_negative);
        let excess: f64 = negative.map(|length| -length.middle()).sum();
        let tolerance = |is_wanted: bool, tolerance: f64| if is_wanted { tolerance } else { f64::INFINITY };
        let tolerances = Costs {
            average: tolerance(wanted.average, TOLERANCES.average),
            worst: tolerance(wanted.worst, TOLERANCES.worst),
        };
        let found =
            if excess > 0.0 { Err(Failure::Undefined) } else { kernel.costs(&course, ties, tolerances) };
        match found {
            // The lower end of the worst case is the highest cost that was met.
            Ok(Costs { average, worst }) if average.is_bounded() && worst.lower_f64().is_finite() => {
                Ok(Costs { average: average.middle(), worst: worst.lower_f64() })
            }
            Err(Failure::Undefined) => Err(Defect(excess + kernel.unsearched(&course, ties))),
            _ => Err(UNDEFINED),
        }
    }
}
