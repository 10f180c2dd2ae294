//! Terms compiled for evaluation in plain floating point. What is undefined comes out as NaN.

use super::numeric;
use super::simulate::{self, Family};
use crate::language::{Function, Measure, Op, Term};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::f64::consts::PI;

/// Several terms in the same variables, with each shared subterm computed once.
#[derive(Debug)]
pub struct Formulas {
    /// Each step fills one slot from earlier ones. The variables take the first slots.
    steps: Vec<(Step, Vec<usize>)>,
    results: Vec<usize>,
}

#[derive(Debug)]
enum Step {
    Constant(f64),
    Sum,
    Product,
    Power(f64),
    Function(Function),
    Min,
    Max,
    /// The body takes the bound variable after the others.
    Integral(Formulas),
    Root(Formulas),
    Average(Family),
    Worst(Family),
}

struct Compiler<'a> {
    variables: &'a [Term],
    steps: Vec<(Step, Vec<usize>)>,
    slots: FxHashMap<Term, usize>,
}

impl Formulas {
    /// Fails with the subterm that has no floating-point form.
    pub fn compile<'a>(terms: impl IntoIterator<Item = &'a Term>, variables: &[Term]) -> Result<Self, Term> {
        let slots = variables.iter().cloned().zip(0..).collect();
        let mut compiler = Compiler { variables, steps: Vec::new(), slots };
        let results = terms.into_iter().map(|term| compiler.slot(term)).collect::<Result<_, _>>()?;
        Ok(Self { steps: compiler.steps, results })
    }

    /// The value of each term, in order.
    pub fn at(&self, point: &[f64]) -> Vec<f64> {
        let mut slots = Vec::with_capacity(point.len() + self.steps.len());
        slots.extend(point);
        for (step, operands) in &self.steps {
            let value = step.apply(operands.iter().map(|slot| slots[*slot]), point);
            slots.push(if value.is_finite() { value } else { f64::NAN });
        }
        self.results.iter().map(|slot| slots[*slot]).collect()
    }
}

impl Compiler<'_> {
    fn slot(&mut self, term: &Term) -> Result<usize, Term> {
        if let Some(slot) = self.slots.get(term) {
            return Ok(*slot);
        }
        let step = if term.has_variable() {
            self.step(term)?
        } else {
            let mut constant = Compiler { variables: &[], steps: Vec::new(), slots: FxHashMap::default() };
            let last = constant.step(term)?;
            constant.steps.push(last);
            let formula = Formulas { results: vec![constant.steps.len() - 1], steps: constant.steps };
            (Step::Constant(formula.at(&[])[0]), Vec::new())
        };
        let slot = self.variables.len() + self.steps.len();
        self.steps.push(step);
        self.slots.insert(term.clone(), slot);
        Ok(slot)
    }

    fn step(&mut self, term: &Term) -> Result<(Step, Vec<usize>), Term> {
        let body = || {
            let bound = Term::variable(&format!("#bound{}", self.variables.len()));
            Formulas::compile([&term.body_at(&bound)], &[self.variables, &[bound]].concat())
        };
        let step = match term.op() {
            Op::Number(value) => Step::Constant(value.to_f64().unwrap_or(f64::NAN)),
            Op::Pi => Step::Constant(PI),
            Op::Sum => Step::Sum,
            Op::Product => Step::Product,
            Op::Power(exponent) => Step::Power(exponent.to_f64().unwrap_or(f64::NAN)),
            Op::Function(function) => Step::Function(*function),
            Op::Min => Step::Min,
            Op::Max => Step::Max,
            Op::Integral => Step::Integral(body()?),
            Op::Root => Step::Root(body()?),
            Op::Measure(Measure::Average, algorithm) => Step::Average(Family::compile(algorithm)?),
            Op::Measure(Measure::Worst, algorithm) => Step::Worst(Family::compile(algorithm)?),
            _ => return Err(term.clone()),
        };
        let count = if matches!(step, Step::Integral(_) | Step::Root(_)) { 2 } else { term.args().len() };
        Ok((step, term.args()[..count].iter().map(|arg| self.slot(arg)).collect::<Result<_, _>>()?))
    }
}

impl Step {
    fn apply(&self, mut operands: impl Iterator<Item = f64>, point: &[f64]) -> f64 {
        let mut next = || operands.next().expect("a step has its operands");
        let along = |body: &Formulas, x: f64| body.at(&[point, &[x]].concat())[0];
        match self {
            Self::Constant(value) => *value,
            Self::Sum => operands.sum(),
            Self::Product => operands.product(),
            Self::Power(exponent) => libm::pow(next(), *exponent),
            Self::Function(function) => evaluate(*function, next()),
            Self::Min | Self::Max => match (next(), next()) {
                (a, b) if a.is_nan() || b.is_nan() => f64::NAN,
                (a, b) if matches!(self, Self::Min) => a.min(b),
                (a, b) => a.max(b),
            },
            Self::Integral(body) => numeric::integral(|x| along(body, x), next(), next()),
            Self::Root(body) => numeric::zero(|x| along(body, x), next(), next()),
            Self::Average(family) => {
                family.at(&operands.collect::<Vec<_>>()).map_or(f64::NAN, |cost| cost.average)
            }
            Self::Worst(family) => {
                family.at(&operands.collect::<Vec<_>>()).map_or(f64::NAN, |cost| cost.worst)
            }
        }
    }
}

fn evaluate(function: Function, x: f64) -> f64 {
    match function {
        Function::Abs => x.abs(),
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Asin => libm::asin(x),
        Function::Acos => libm::acos(x),
        Function::Atan => libm::atan(x),
        Function::Exp => libm::exp(x),
        Function::Ln => libm::log(x),
        Function::Delta if (0.0..=PI).contains(&x) => simulate::delta(x),
        Function::Delta => f64::NAN,
    }
}
