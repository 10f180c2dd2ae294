//! An integrand as a list of operations, run on real intervals, and rid of its branches on a piece.

use crate::language::{Function, Op, Term};
use crate::number::{Big, Interval, Rational};
use num_traits::One;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::rc::Rc;

pub type Slot = usize;

#[derive(Clone)]
pub(super) enum Step {
    Constant(Rc<Big>),
    /// The variable of an integral, counted from the outermost.
    Input(usize),
    Same(Slot),
    Negative(Slot),
    /// Of two or more, from the left. The partial sums are not kept.
    Sum(Rc<[Slot]>),
    Product([Slot; 2]),
    Power(Slot, Rc<Rational>),
    Function(Function, Slot),
    /// `exp` of the first slot, where the second is `exp` of its negative. Dividing is cheaper.
    OtherExp([Slot; 2]),
    /// The first of the two less the second, and the two.
    Max([Slot; 3]),
    If([Slot; 3]),
    Within([Slot; 3]),
    /// For `eval`. The rule of a certificate refuses a tape that has one.
    Integral([Slot; 2], Rc<Tape>),
}

/// The value is that of the last step.
#[derive(Clone)]
pub struct Tape {
    pub(super) steps: Vec<Step>,
    has_branches: bool,
}

/// Encloses an inner integral, given its body, its limits and the variables around it.
pub type Inner<'a, I> = &'a dyn Fn(&Tape, [&I; 2], &[I]) -> I;

/// Why a piece has no one formula.
pub enum Branching<I> {
    /// This slot may pass this level.
    At(Slot, I),
    Elsewhere,
}

struct Compiler<'a> {
    inputs: usize,
    constant: &'a dyn Fn(&Term) -> Option<Big>,
    slots: FxHashMap<Term, Slot>,
    steps: Vec<Step>,
}

impl Compiler<'_> {
    fn slot(&mut self, term: &Term) -> Option<Slot> {
        if let Some(slot) = self.slots.get(term) {
            return Some(*slot);
        }
        let slot = match term.is_under_binder() {
            true => self.operation(term)?,
            false => self.push(Step::Constant((self.constant)(term)?.into())),
        };
        self.slots.insert(term.clone(), slot);
        Some(slot)
    }

    fn push(&mut self, step: Step) -> Slot {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn larger(&mut self, a: Slot, b: Slot) -> Slot {
        let less = self.push(Step::Negative(b));
        let test = self.push(Step::Sum([a, less].into()));
        self.push(Step::Max([test, a, b]))
    }

    /// Its slot is the last so far.
    fn operation(&mut self, term: &Term) -> Option<Slot> {
        let step = match (term.op(), term.args()) {
            (Op::Bound(index), _) => Step::Input(self.inputs.checked_sub(*index as usize + 1)?),
            (Op::Sum, [only]) => Step::Same(self.slot(only)?),
            (Op::Sum, summands @ [_, _, ..]) => {
                Step::Sum(summands.iter().map(|summand| self.slot(summand)).collect::<Option<_>>()?)
            }
            (Op::Product, [sign, a]) if is_minus_one(sign) => Step::Negative(self.slot(a)?),
            (Op::Product, [a, b]) => Step::Product([self.slot(a)?, self.slot(b)?]),
            (Op::Power(exponent), [base]) => Step::Power(self.slot(base)?, exponent.clone().into()),
            (Op::Function(Function::Exp), [argument]) => {
                match self.slots.get(&opposite(argument).apply(Function::Exp)) {
                    Some(&inverse) => Step::OtherExp([self.slot(argument)?, inverse]),
                    None => Step::Function(Function::Exp, self.slot(argument)?),
                }
            }
            (Op::Function(function), [argument]) => Step::Function(*function, self.slot(argument)?),
            (Op::Max, [a, b]) => {
                let (a, b) = (self.slot(a)?, self.slot(b)?);
                return Some(self.larger(a, b));
            }
            (Op::Min, [a, b]) => {
                let [a, b] = [self.slot(a)?, self.slot(b)?].map(|slot| self.push(Step::Negative(slot)));
                Step::Negative(self.larger(a, b))
            }
            (Op::If, [a, b, c]) => Step::If([self.slot(a)?, self.slot(b)?, self.slot(c)?]),
            (Op::Within, [a, b, c]) => Step::Within([self.slot(a)?, self.slot(b)?, self.slot(c)?]),
            (Op::Integral, [from, to, body]) => {
                let body = Tape::of_body(body, self.inputs + 1, self.constant)?;
                Step::Integral([self.slot(from)?, self.slot(to)?], body.into())
            }
            _ => return None,
        };
        Some(self.push(step))
    }
}

pub(super) fn sum<T>(slots: &[Slot], values: &[T], add: impl Fn(&T, &T) -> T) -> T {
    slots[2..].iter().fold(add(&values[slots[0]], &values[slots[1]]), |sum, slot| add(&sum, &values[*slot]))
}

fn is_minus_one(term: &Term) -> bool {
    term.as_number().is_some_and(|number| (-number).is_one())
}

fn opposite(term: &Term) -> Term {
    match (term.op(), term.args()) {
        (Op::Product, [sign, a]) if is_minus_one(sign) => a.clone(),
        _ => -term,
    }
}

impl Step {
    fn operands(&self) -> &[Slot] {
        match self {
            Self::Constant(_) | Self::Input(_) => &[],
            Self::Same(a) | Self::Negative(a) | Self::Power(a, _) | Self::Function(_, a) => {
                std::slice::from_ref(a)
            }
            Self::Sum(slots) => slots,
            Self::Product(slots) | Self::OtherExp(slots) | Self::Integral(slots, _) => slots,
            Self::Max(slots) | Self::If(slots) | Self::Within(slots) => slots,
        }
    }

    fn branches(&self) -> bool {
        match self {
            Self::Max(_) | Self::If(_) | Self::Within(_) => true,
            Self::Function(function, _) => matches!(function, Function::Abs | Function::Floor),
            Self::Integral(_, body) => body.has_branches,
            _ => false,
        }
    }

    /// Encloses its value wherever that is defined, from those of the steps before it.
    fn value<I: Interval>(&self, values: &[I], inputs: &[I], inner: Inner<I>) -> I {
        match *self {
            Self::Constant(ref value) => I::from_big(value, value.bits()),
            Self::Input(depth) => inputs[depth].clone(),
            Self::Same(a) => values[a].clone(),
            Self::Negative(a) => values[a].neg(),
            Self::Sum(ref slots) => sum(slots, values, I::add),
            Self::Product([a, b]) => values[a].mul(&values[b]),
            Self::Power(a, ref exponent) => values[a].pow(exponent),
            Self::Function(function, a) => function.range(&values[a]),
            Self::OtherExp([_, inverse]) if values[inverse].is_positive() && values[inverse].is_bounded() => {
                values[inverse].recip()
            }
            Self::OtherExp([a, _]) => values[a].exp(),
            Self::Max([_, a, b]) => values[a].max(&values[b]),
            Self::If([test, a, _]) if values[test].is_nonnegative() => values[a].clone(),
            Self::If([test, _, b]) if values[test].is_negative() => values[b].clone(),
            Self::If([_, a, b]) => values[a].hull(&values[b]),
            Self::Within([a, least, most]) => values[a].meet(&values[least].hull(&values[most])),
            Self::Integral([from, to], ref body) => inner(body, [&values[from], &values[to]], inputs),
        }
    }
}

impl Tape {
    /// The body of an integral that is under no binder. `constant` encloses the largest parts that do not use its
    /// variable. `None` if it refuses one, or if that variable is in a measure or in any binder but an integral.
    pub fn of(integral: &Term, constant: &dyn Fn(&Term) -> Option<Big>) -> Option<Self> {
        Self::of_body(&integral.args()[2], 1, constant)
    }

    fn of_body(body: &Term, inputs: usize, constant: &dyn Fn(&Term) -> Option<Big>) -> Option<Self> {
        let mut compiler = Compiler { inputs, constant, slots: FxHashMap::default(), steps: Vec::new() };
        compiler.slot(body)?;
        Some(Self { has_branches: compiler.steps.iter().any(Step::branches), steps: compiler.steps })
    }

    pub fn is_nested(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Integral(..)))
    }

    /// Encloses the value wherever it is defined. `values` is empty, or is from an earlier run, whose constants serve again.
    pub fn rerun<'a, I: Interval>(&self, values: &'a mut Vec<I>, inputs: &[I], inner: Inner<I>) -> &'a I {
        for (slot, step) in self.steps.iter().enumerate() {
            if slot == values.len() {
                values.push(step.value(values, inputs, inner));
            } else if !matches!(step, Step::Constant(_)) {
                values[slot] = step.value(values, inputs, inner);
            }
        }
        &values[self.steps.len() - 1]
    }

    /// The same for each slot, with each inner integral in one piece.
    pub fn run_plainly<I: Interval>(&self, inputs: &[I]) -> Vec<I> {
        let mut values = Vec::with_capacity(self.steps.len());
        self.rerun(&mut values, inputs, &Self::in_one_piece);
        values
    }

    /// Encloses the integral of this body by its length times its range.
    pub fn in_one_piece<I: Interval>(&self, [from, to]: [&I; 2], outer: &[I]) -> I {
        self.run_plainly(&[outer, &[from.hull(to)]].concat())[self.steps.len() - 1].mul(&to.sub(from))
    }

    /// A tape without branches that agrees with this one wherever it is defined on `inputs`.
    pub fn straightened<I: Interval>(
        &self,
        inputs: &dyn Fn() -> Vec<I>,
    ) -> Result<Cow<'_, Self>, Branching<I>> {
        if !self.has_branches {
            return Ok(Cow::Borrowed(self));
        }
        let inputs = inputs();
        let values = self.run_plainly(&inputs);
        let mut steps = vec![Step::Constant(Big::integer(0).into()); self.steps.len()];
        let mut is_reached = vec![false; self.steps.len()];
        is_reached[self.steps.len() - 1] = true;
        for (slot, step) in self.steps.iter().enumerate().rev() {
            if !is_reached[slot] {
                continue;
            }
            steps[slot] = match *step {
                Step::Within([a, ..]) => Step::Same(a),
                Step::Max([test, a, _]) | Step::If([test, a, _]) if values[test].is_nonnegative() => {
                    Step::Same(a)
                }
                Step::Max([test, _, b]) if values[test].is_nonpositive() => Step::Same(b),
                Step::If([test, _, b]) if values[test].is_negative() => Step::Same(b),
                Step::Function(Function::Abs, a) if values[a].is_nonnegative() => Step::Same(a),
                Step::Function(Function::Abs, a) if values[a].is_nonpositive() => Step::Negative(a),
                Step::Max([test, ..]) | Step::If([test, ..]) | Step::Function(Function::Abs, test) => {
                    return Err(Branching::At(test, I::integer(0)));
                }
                Step::Function(Function::Floor, a) => match values[slot].ends() {
                    Some((low, high)) if high.sub(&low).is_zero() => Step::Constant(low.to_big().into()),
                    Some((low, high)) if high.sub(&low).upper_f64() <= 1.0 => {
                        return Err(Branching::At(a, high));
                    }
                    _ => return Err(Branching::Elsewhere),
                },
                Step::Integral([from, to], ref body) => {
                    let body =
                        body.straightened(&|| [&inputs[..], &[values[from].hull(&values[to])]].concat());
                    Step::Integral([from, to], body.map_err(|_| Branching::Elsewhere)?.into_owned().into())
                }
                _ => step.clone(),
            };
            steps[slot].operands().iter().for_each(|operand| is_reached[*operand] = true);
        }
        // What no longer uses the variable need not be analytic, as `sqrt(max(x, 0))` is not below 0.
        for slot in (0..steps.len()).filter(|slot| is_reached[*slot]) {
            let is_constant = |operand: &Slot| matches!(steps[*operand], Step::Constant(_));
            let is_kept = matches!(steps[slot], Step::Constant(_) | Step::Input(_) | Step::Integral(..));
            if !is_kept && steps[slot].operands().iter().all(is_constant) {
                steps[slot] = Step::Constant(values[slot].to_big().into());
            }
        }
        Ok(Cow::Owned(Self { steps, has_branches: false }))
    }
}
