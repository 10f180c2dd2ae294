//! Terms compiled to a list of interval operations, each shared subterm once.

use crate::language::scope::Scope;
use crate::language::{Function, Op, Term};
use crate::limits::Deadline;
use crate::number::delta::delta;
use crate::number::{Double, Interval, Rational};
use crate::prover::{sample, value};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// The position of a value on a tape.
pub type Slot = usize;

#[derive(Clone, Debug)]
enum Step {
    Constant(Double),
    Variable(usize),
    Sum(Slot, Slot),
    Product(Slot, Slot),
    Min(Slot, Slot),
    Max(Slot, Slot),
    IntegerPower(Slot, i64),
    Power(Slot, Rational),
    Function(Function, Slot),
}

#[derive(Clone, Debug, Default)]
pub struct Tape(Vec<Step>);

/// Whether each further digit of `term` takes much more work.
pub fn is_costly(term: &Term) -> bool {
    sample::has_integral(term) || sample::has_measure(term)
}

impl Tape {
    /// Fills `values` with an enclosure for each slot, which holds where its term is defined.
    pub fn run(&self, variables: &[Double], values: &mut Vec<Double>) {
        values.clear();
        for step in &self.0 {
            values.push(match *step {
                Step::Constant(value) => value,
                Step::Variable(index) => variables[index],
                Step::Sum(a, b) => values[a] + values[b],
                Step::Product(a, b) => values[a] * values[b],
                Step::Min(a, b) => values[a].min(&values[b]),
                Step::Max(a, b) => values[a].max(&values[b]),
                Step::IntegerPower(base, exponent) => values[base].powi(exponent),
                Step::Power(base, ref exponent) => values[base].pow(exponent),
                Step::Function(function, argument) => apply(function, &values[argument]),
            });
        }
    }
}

fn apply(function: Function, x: &Double) -> Double {
    let waves = || if x.width() < 1e-9 { x.narrow_sin_cos() } else { x.sin_cos() };
    match function {
        Function::Abs => x.abs(),
        Function::Sin => waves().0,
        Function::Cos => waves().1,
        Function::Asin => x.asin(),
        Function::Acos => x.acos(),
        Function::Atan => x.atan(),
        Function::Exp => x.exp(),
        Function::Ln => x.ln(),
        Function::Delta => delta(x),
    }
}

pub struct Compiler<'a> {
    scope: &'a Scope,
    variables: &'a [Term],
    deadline: Deadline,
    slots: FxHashMap<Term, Slot>,
    pub tape: Tape,
}

impl<'a> Compiler<'a> {
    pub fn new(scope: &'a Scope, variables: &'a [Term], deadline: Deadline) -> Self {
        Self { scope, variables, deadline, slots: FxHashMap::default(), tape: Tape::default() }
    }

    /// `None` if a root, integral or measure in `term` has a variable, or if a part with no
    /// variable is not shown to be defined.
    pub fn slot(&mut self, term: &Term) -> Option<Slot> {
        if let Some(slot) = self.slots.get(term) {
            return Some(*slot);
        }
        let args = term.args();
        let step = match term.op() {
            _ if !term.has_variable() => Step::Constant(self.constant(term)?),
            Op::Variable(_) => Step::Variable(self.variables.iter().position(|variable| variable == term)?),
            Op::Sum => {
                let (last, others) = args.split_last()?;
                let first = self.slot(others.first()?)?;
                let sum = others[1..].iter().try_fold(first, |sum, summand| {
                    let step = Step::Sum(sum, self.slot(summand)?);
                    Some(self.push(step))
                })?;
                Step::Sum(sum, self.slot(last)?)
            }
            Op::Product => Step::Product(self.slot(&args[0])?, self.slot(&args[1])?),
            Op::Min => Step::Min(self.slot(&args[0])?, self.slot(&args[1])?),
            Op::Max => Step::Max(self.slot(&args[0])?, self.slot(&args[1])?),
            Op::Power(exponent) if exponent.is_integer() => {
                Step::IntegerPower(self.slot(&args[0])?, exponent.to_i64()?)
            }
            Op::Power(exponent) => Step::Power(self.slot(&args[0])?, exponent.clone()),
            Op::Function(function) => Step::Function(*function, self.slot(&args[0])?),
            _ => return None,
        };
        let slot = self.push(step);
        self.slots.insert(term.clone(), slot);
        Some(slot)
    }

    fn push(&mut self, step: Step) -> Slot {
        self.tape.0.push(step);
        self.tape.0.len() - 1
    }

    fn constant(&self, term: &Term) -> Option<Double> {
        if let Some(number) = term.as_number() {
            return Some(Double::from_rational(number, 53));
        }
        let value =
            value::enclose(self.scope, term, if is_costly(term) { 12 } else { 18 }, self.deadline).ok()?;
        Some(
            Double::from_rational(&value.lower?.value, 53)
                .hull(&Double::from_rational(&value.upper?.value, 53)),
        )
    }
}
