//! Terms compiled to a list of operations, each shared subterm once.

use super::number::{Exponent, Value};
use crate::language::{Function, Op, Term};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The position of a value on a tape.
pub type Slot = usize;

/// Works out a binder, a choice or a measure.
pub trait Routine<N>: std::fmt::Debug + Send + Sync {
    /// The operands are the ends of the range, the test, or the algorithm's arguments.
    fn run(&self, operands: &[N], variables: &[N]) -> N;
}

/// What a back end does with the terms that are more than arithmetic. An error is the subterm that
/// it can do nothing with.
pub trait Supplier<N> {
    /// The value of a term that has no variable.
    fn constant(&self, term: &Term) -> Result<N, Term>;
    fn routine(&self, term: &Term, variables: &[Term]) -> Result<Arc<dyn Routine<N>>, Term>;
}

#[derive(Clone, Debug)]
enum Step<N> {
    Constant(N),
    Variable(usize),
    Sum(Slot, Slot),
    Negative(Slot),
    Product(Slot, Slot),
    Min(Slot, Slot),
    Max(Slot, Slot),
    Power(Slot, Box<Exponent>),
    Function(Function, Slot),
    Routine(Arc<dyn Routine<N>>, Vec<Slot>),
}

#[derive(Clone, Debug)]
pub struct Tape<N>(Vec<Step<N>>);

impl<N: Value> Tape<N> {
    /// Fills `values` with one for each slot. An enclosure holds where its term is defined.
    pub fn run(&self, variables: &[N], values: &mut Vec<N>) {
        values.clear();
        values.reserve(self.0.len());
        for step in &self.0 {
            let value = match *step {
                Step::Constant(value) => value,
                Step::Variable(index) => variables[index],
                Step::Sum(a, b) => values[a] + values[b],
                Step::Negative(a) => -values[a],
                Step::Product(a, b) => values[a] * values[b],
                Step::Min(a, b) => values[a].min(&values[b]),
                Step::Max(a, b) => values[a].max(&values[b]),
                Step::Power(base, ref exponent) => values[base].pow(exponent),
                Step::Function(function, argument) => values[argument].apply(function),
                Step::Routine(ref routine, ref operands) => {
                    routine.run(&operands.iter().map(|slot| values[*slot]).collect::<Vec<_>>(), variables)
                }
            };
            values.push(value.recorded());
        }
    }
}

pub struct Compiler<'a, N> {
    supplier: &'a dyn Supplier<N>,
    pub variables: &'a [Term],
    slots: FxHashMap<Term, Slot>,
    pub tape: Tape<N>,
}

impl<'a, N: Value> Compiler<'a, N> {
    pub fn new(supplier: &'a dyn Supplier<N>, variables: &'a [Term]) -> Self {
        Self { supplier, variables, slots: FxHashMap::default(), tape: Tape(Vec::new()) }
    }

    /// Fails with a subterm that the supplier refuses.
    pub fn slot(&mut self, term: &Term) -> Result<Slot, Term> {
        if let Some(slot) = self.slots.get(term) {
            return Ok(*slot);
        }
        let slot = match term.has_variable() || term.as_number().is_some() {
            true => self.operation(term)?,
            false => self.push(Step::Constant(self.supplier.constant(term)?)),
        };
        self.slots.insert(term.clone(), slot);
        Ok(slot)
    }

    pub fn slots<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Result<Vec<Slot>, Term> {
        terms.into_iter().map(|term| self.slot(term)).collect()
    }

    /// Adds the outermost operation of `term`, even if that is constant.
    pub fn operation(&mut self, term: &Term) -> Result<Slot, Term> {
        let args = term.args();
        let step = match term.op() {
            Op::Number(value) => Step::Constant(N::rational(value)),
            Op::Pi => Step::Constant(N::pi()),
            Op::Variable(_) => {
                let index = self.variables.iter().position(|variable| variable == term);
                Step::Variable(index.ok_or_else(|| term.clone())?)
            }
            Op::Sum => {
                let summands = self.slots(args)?.into_iter();
                return summands
                    .reduce(|sum, next| self.push(Step::Sum(sum, next)))
                    .ok_or_else(|| term.clone());
            }
            Op::Product if args[0] == Term::integer(-1) => Step::Negative(self.slot(&args[1])?),
            Op::Product => Step::Product(self.slot(&args[0])?, self.slot(&args[1])?),
            Op::Min => Step::Min(self.slot(&args[0])?, self.slot(&args[1])?),
            Op::Max => Step::Max(self.slot(&args[0])?, self.slot(&args[1])?),
            Op::Power(exact) => {
                let whole = exact.to_i64().filter(|_| exact.is_integer());
                let nearest = exact.to_f64().unwrap_or(f64::NAN);
                Step::Power(self.slot(&args[0])?, Box::new(Exponent { exact: exact.clone(), whole, nearest }))
            }
            Op::Function(function) => Step::Function(*function, self.slot(&args[0])?),
            Op::Rising | Op::Only => return self.slot(&args[0]),
            other => {
                let operands = match other {
                    Op::If => &args[..1],
                    _ if other.is_binder() => &args[..2],
                    _ => args,
                };
                Step::Routine(self.supplier.routine(term, self.variables)?, self.slots(operands)?)
            }
        };
        Ok(self.push(step))
    }

    fn push(&mut self, step: Step<N>) -> Slot {
        self.tape.0.push(step);
        self.tape.0.len() - 1
    }
}
