//! Evaluates a term to a Taylor model, operation by operation.

use super::effort::{Effort, Range};
use super::model::{Model, Space};
use super::polynomial::{Polynomial, Shape};
use super::series::Smooth;
use super::tape::{Modelled, Node, Quotient, Tape};
use crate::language::{Function, Iteration, Op, Term};
use crate::limits;
use crate::number::{Big, Interval};
use num_traits::{Signed, ToPrimitive};
use std::rc::Rc;

/// The clock is read once the operations since the last reading have had this many bits of coefficients.
const BITS_BETWEEN_READINGS: usize = 1 << 16;
/// What an end of a coefficient takes beside its digits.
const OVERHEAD_BITS: usize = 512;

/// What is known of a term on a cell. Only `range` is a bound; the rest guides a search.
#[derive(Clone, Debug)]
pub struct Enclosure<I> {
    /// Holds the value at every point of the cell where the term is defined.
    pub range: I,
    /// For each range of the cell, about how much the value rises from its middle to its top.
    pub rises: Vec<f64>,
    pub choices: Vec<Choice>,
}

/// Fractions of its range, chosen by an enclosure: the cuts of an integral, or two bounds on a root.
#[derive(Clone, Debug)]
pub struct Choice {
    pub binder: Term,
    pub fractions: Vec<Big>,
}

/// Decides where an integral is cut and where the body of a root is tested.
pub(super) trait Cutter<I: Modelled> {
    /// The mean of the body over the range.
    fn mean(&self, evaluator: &mut Evaluator<I>, integral: &Node<I>) -> Model<I>;
    /// The least value of the body on the range.
    fn least(&self, evaluator: &mut Evaluator<I>, minimum: &Node<I>) -> I;
    /// The fraction of the range at which the root lies.
    fn locate(&self, evaluator: &mut Evaluator<I>, root: &Node<I>) -> I;
}

pub(super) fn evaluate<I: Modelled>(
    term: &Term,
    cell: &[Range],
    effort: Effort,
    cutter: &dyn Cutter<I>,
) -> Enclosure<I> {
    let tape = Tape::<I>::of(term, effort.bits);
    let (nodes, whole) = (&tape.nodes[..], tape.nodes.len() - 1);
    // Every subterm keeps its value, so a huge term gets fewer bits.
    let affordable = u32::try_from(limits::ENCLOSURE_BITS / nodes.len()).expect("the limit fits");
    let effort = Effort { bits: effort.bits.min(affordable.max(64)), ..effort };
    let used: Vec<_> = cell.iter().filter_map(|range| Some((*tape.numbers.get(&range.of)?, range))).collect();
    let most_monomials = limits::MODEL_BITS / nodes.len() / (effort.bits as usize + OVERHEAD_BITS);
    let shape = Shape::fitting(used.len() + nodes[whole].nesting, effort.order, most_monomials);
    let space = &Space::<I> { shape, is_sharp: effort.is_sharp, tables: I::Polynomial::tables(shape) };
    let mut known = vec![None; nodes.len()];
    for (index, (number, range)) in used.iter().enumerate() {
        known[*number] = Some((0, Rc::new(Model::variable(space, index, range.enclosure(effort.bits)))));
    }
    let mut evaluator = Evaluator {
        nodes,
        space,
        effort,
        cutter,
        known,
        overwritten: Vec::new(),
        bound: Vec::new(),
        variables: used.len(),
        patience: 0,
        choices: Vec::new(),
    };
    let model = evaluator.model(whole);
    let rise = |range: &Range| {
        let index = used.iter().position(|(_, other)| other.of == range.of)?;
        Some(model.expansion.as_ref()?.polynomial.slope(index))
    };
    Enclosure {
        range: model.sharpened(space).range.clone(),
        rises: cell.iter().map(|range| rise(range).unwrap_or(0.0)).collect(),
        choices: evaluator.choices,
    }
}

/// A model, with the number of binders around it if it uses any of their variables, or else 0.
type Known<I> = Option<(usize, Rc<Model<I>>)>;

pub(super) struct Evaluator<'a, I: Modelled> {
    nodes: &'a [Node<I>],
    pub space: &'a Space<I>,
    pub effort: Effort,
    cutter: &'a dyn Cutter<I>,
    known: Vec<Known<I>>,
    /// What was known before the binders that are open, to be put back as each closes.
    overwritten: Vec<(usize, Known<I>)>,
    /// The values of their variables, the outermost first.
    bound: Vec<Rc<Model<I>>>,
    /// Variables of the space in use: those of the cell, and one for each open integral.
    variables: usize,
    /// Operations left before the clock is read.
    patience: usize,
    pub choices: Vec<Choice>,
}

impl<I: Modelled> Evaluator<'_, I> {
    fn model(&mut self, number: usize) -> Rc<Model<I>> {
        let node = &self.nodes[number];
        if let Some(constant) = &node.constant {
            return constant.get_or_init(|| self.compute(node)).clone();
        }
        let level = if node.term.is_under_binder() { self.bound.len() } else { 0 };
        if let Some((_, model)) = self.known[number].as_ref().filter(|(known_at, _)| *known_at == level) {
            return model.clone();
        }
        let model = self.compute(node);
        let before = self.known[number].replace((level, model.clone()));
        if level > 0 {
            self.overwritten.push((number, before));
        }
        model
    }

    fn is_out_of_time(&mut self) -> bool {
        if self.patience > 0 {
            self.patience -= 1;
        } else if self.effort.deadline.has_passed() {
            return true;
        } else {
            self.patience =
                BITS_BETWEEN_READINGS / (self.space.shape.monomials() * self.effort.bits as usize);
        }
        false
    }

    /// By dividing, where the tape has seen a quotient and each division can be made.
    fn product(&mut self, node: &Node<I>) -> Model<I> {
        if let Some(Quotient { dividend, divisor, times }) = node.quotient.filter(|_| self.effort.is_sharp)
            && let dividend = self.model(dividend)
            && dividend.expansion.is_some()
            && let divisor = self.model(divisor)
            && let divisor = divisor.as_divisor(self.space)
            && let Some(first) = dividend.div(&divisor, self.space)
            && let Some(last) = (1..times).try_fold(first, |rest, _| rest.div(&divisor, self.space))
        {
            return last;
        }
        self.model(node.args[0]).mul(&self.model(node.args[1]), self.space)
    }

    fn compute(&mut self, node: &Node<I>) -> Rc<Model<I>> {
        let (Node { term, args, .. }, space, bits) = (node, self.space, self.effort.bits);
        let varies = term.has_variable() || term.is_under_binder();
        // Arithmetic on constants is cheap, and keeps what a quadrature had reached.
        if space.shape.order > 0 && varies && self.is_out_of_time() {
            return Rc::new(Model::flat(I::whole()));
        }
        Rc::new(match term.op() {
            Op::Number(value) => Model::flat(I::from_rational(value, bits)),
            Op::Pi => Model::flat(I::pi(bits)),
            Op::Bound(index) => return self.bound[self.bound.len() - 1 - *index as usize].clone(),
            Op::Variable(_) | Op::Measure(..) | Op::Infinity => Model::flat(I::whole()),
            Op::Sum => {
                let first = self.model(args[0]);
                return args[1..].iter().fold(first, |sum, next| Rc::new(sum.add(&self.model(*next), space)));
            }
            Op::Product if term.args()[0].as_number().is_some() => {
                self.model(args[1]).scaled(&self.model(args[0]).range)
            }
            Op::Product => self.product(node),
            Op::Power(exponent) if exponent.is_integer() && exponent.numer().to_i32() == Some(2) => {
                let base = self.model(args[0]);
                base.mul(&base, space).narrowed(&base.range.square())
            }
            Op::Power(exponent) if exponent.is_integer() && !exponent.is_negative() => {
                self.model(args[0]).compose(Smooth::Power(exponent), space)
            }
            Op::Power(exponent) => {
                self.model(args[0]).as_divisor(space).compose(Smooth::Power(exponent), space)
            }
            Op::Function(Function::Abs) => self.model(args[0]).as_test(space).abs(),
            Op::Function(function) => self.model(args[0]).compose(Smooth::Function(*function), space),
            Op::Min => self.model(args[0]).min(&self.model(args[1]), space),
            Op::Max => self.model(args[0]).max(&self.model(args[1]), space),
            Op::If => match &self.model(args[0]).as_test(space).range {
                test if test.is_nonnegative() => return self.model(args[1]),
                test if test.is_negative() => return self.model(args[2]),
                _ => self.model(args[1]).either(&self.model(args[2]), space),
            },
            Op::Within => {
                let (value, limits) =
                    (self.model(args[0]), self.model(args[1]).either(&self.model(args[2]), space));
                if value.error() <= limits.error() {
                    value.narrowed(&limits.range)
                } else {
                    limits.narrowed(&value.range)
                }
            }
            Op::Integral => {
                let length = self.length(node);
                self.cutter.mean(self, node).mul(&length, space)
            }
            Op::Minimum => Model::flat(self.cutter.least(self, node)),
            Op::Iterated(iteration) => self.iterated(node, *iteration),
            Op::Rising | Op::Only => return self.model(args[0]),
            // Such a root need not change sign, so it cannot be bracketed.
            Op::Root if *term.args()[2].op() == Op::Only => match self.nodes[args[2]].args[1] {
                zero if !self.nodes[zero].term.is_under_binder() => return self.model(zero),
                _ => Model::flat(self.model(args[0]).range.hull(&self.model(args[1]).range)),
            },
            Op::Root => {
                let fraction = self.cutter.locate(self, node);
                self.point(node, &Model::flat(fraction))
            }
        })
    }

    /// `from + fraction · (to - from)`, for the limits of `binder`.
    fn point(&mut self, binder: &Node<I>, fraction: &Model<I>) -> Model<I> {
        let (from, to) = (self.model(binder.args[0]), self.model(binder.args[1]));
        from.add(&to.sub(&from, self.space).mul(fraction, self.space), self.space)
            .narrowed(&from.range.hull(&to.range))
    }

    fn body(&mut self, binder: &Node<I>, fraction: &Model<I>) -> Rc<Model<I>> {
        let point = self.point(binder, fraction);
        self.body_at(binder, point)
    }

    fn body_at(&mut self, binder: &Node<I>, point: Model<I>) -> Rc<Model<I>> {
        let outer = self.overwritten.len();
        self.bound.push(Rc::new(point));
        let body = self.model(binder.args[2]);
        self.bound.pop();
        self.overwritten.drain(outer..).rev().for_each(|(number, known)| self.known[number] = known);
        body
    }

    fn iterated(&mut self, binder: &Node<I>, iteration: Iteration) -> Model<I> {
        let (from, to) = (self.model(binder.args[0]).range.clone(), self.model(binder.args[1]).range.clone());
        let (first, last) = (from.neg().floor().neg(), to.floor());
        let single = |end: &I| (end.lower_f64() == end.upper_f64()).then(|| end.lower_f64().to_i32())?;
        let indices = single(&first).zip(single(&last));
        let Some((first, last)) =
            indices.filter(|(first, last)| i64::from(*last) - i64::from(*first) < limits::ITERATIONS)
        else {
            let count = last.sub(&first).add(&I::integer(1)).max(&I::integer(0));
            return Model::flat(match iteration {
                Iteration::Sum => count.mul(&self.body_at(binder, Model::flat(from.hull(&to))).range),
                Iteration::Product => I::whole(),
            });
        };
        let (bits, space) = (self.effort.bits, self.space);
        let exactly = |value: i32| Model::flat(I::from_big(&Big::integer(value), bits));
        let mut total = exactly((iteration == Iteration::Product).into());
        for index in first..=last {
            if self.effort.deadline.has_passed() {
                return Model::flat(I::whole());
            }
            let next = self.body_at(binder, exactly(index));
            total =
                if iteration == Iteration::Sum { total.add(&next, space) } else { total.mul(&next, space) };
        }
        total
    }

    /// The body on the piece from `start` to `end`, as fractions of the range, in one more variable.
    pub(super) fn piece(&mut self, binder: &Node<I>, start: &I, end: &I) -> Rc<Model<I>> {
        self.variables += 1;
        let body = self.body(binder, &Model::between(self.space, self.variables - 1, start, end));
        self.variables -= 1;
        body
    }

    /// What that piece adds to the mean of the body.
    pub(super) fn share(&mut self, integral: &Node<I>, start: &I, end: &I) -> Model<I> {
        self.piece(integral, start, end).mean(self.space, self.variables).scaled(&end.sub(start))
    }

    /// The body at a fraction of the range.
    pub(super) fn value(&mut self, binder: &Node<I>, fraction: &I) -> I {
        self.body(binder, &Model::flat(fraction.clone())).range.clone()
    }

    /// The upper limit less the lower.
    pub(super) fn length(&mut self, binder: &Node<I>) -> Model<I> {
        self.model(binder.args[1]).sub(&self.model(binder.args[0]), self.space)
    }

    /// 0 and 1, at the working precision.
    pub(super) fn whole_range(&self) -> [I; 2] {
        [0, 1].map(|end| I::from_big(&Big::integer(end), self.effort.bits))
    }

    /// The body of `root` at its upper limit, less that at its lower.
    pub(super) fn rise(&mut self, root: &Node<I>) -> I {
        let [first, last] = self.whole_range().map(|end| self.body(root, &Model::flat(end)));
        last.sub(&first, self.space).range
    }

    /// A defined root is the body's only zero, and the body has no other change of sign. So this is
    /// negative only if the root lies beyond `fraction` of its range, and positive only if before.
    pub(super) fn side(&mut self, root: &Node<I>, rise: &I, fraction: &I) -> I {
        self.value(root, fraction).mul(rise)
    }
}

/// Encloses a number that is at least one of `below` and at most one of `above`.
pub(super) fn from_lower_to_upper<I: Interval>(below: &I, above: &I) -> I {
    let nonnegative = I::whole().abs();
    below.add(&nonnegative).meet(&above.sub(&nonnegative))
}
