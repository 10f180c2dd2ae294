//! Evaluates a term to a Taylor model, operation by operation.

use super::model::Model;
use super::polynomial::Space;
use super::series::Smooth;
use super::{Effort, Range};
use crate::language::{Function, Op, Term};
use crate::limits;
use crate::number::{Big, Interval};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// What is known of a term on a cell. Only `range` is a bound; the rest guides a search.
#[derive(Clone, Debug)]
pub struct Enclosure<I> {
    /// Holds the value at every point of the cell where the term is defined.
    pub range: I,
    /// For each range of the cell, about how much the value rises from its middle to its top.
    pub rises: Vec<f64>,
    /// The most pieces into which an integral was cut.
    pub pieces: u32,
}

pub fn enclose<I: Interval>(term: &Term, cell: &[Range], effort: Effort) -> Enclosure<I> {
    let subterms = term.subterms();
    // Every subterm keeps its value, so a huge term gets fewer bits.
    let effort =
        Effort { bits: effort.bits.min((limits::ENCLOSURE_BITS / subterms.len()).max(64) as u32), ..effort };
    let used: Vec<&Range> = cell.iter().filter(|range| subterms.contains(&&range.of)).collect();
    let space = Space::new(used.len() + nested_integrals(term, &mut FxHashMap::default()), effort.order);
    let variable = |(index, range): (usize, &&Range)| {
        (range.of.clone(), Rc::new(Model::variable(&space, index, range.enclosure(effort.bits))))
    };
    let outermost = Frame { bound: None, known: used.iter().enumerate().map(variable).collect() };
    let mut evaluator =
        Evaluator { space: &space, effort, frames: vec![outermost], variables: used.len(), pieces: 0 };
    let model: Rc<Model<I>> = evaluator.model(term);
    let rise = |range: &Range| {
        let index = used.iter().position(|other| other.of == range.of)?;
        Some(model.expansion.as_ref()?.polynomial.slope(index).midpoint()?.lower_f64())
    };
    Enclosure {
        range: model.range.clone(),
        rises: cell.iter().map(|range| rise(range).unwrap_or(0.0)).collect(),
        pieces: evaluator.pieces,
    }
}

fn nested_integrals(term: &Term, done: &mut FxHashMap<Term, usize>) -> usize {
    if let Some(depth) = done.get(term) {
        return *depth;
    }
    let inner = term.args().iter().map(|arg| nested_integrals(arg, done)).max().unwrap_or(0);
    *done.entry(term.clone()).or_insert(inner + usize::from(*term.op() == Op::Integral))
}

/// The outermost level, or one value of the variable of an integral or root.
struct Frame<I> {
    bound: Option<Rc<Model<I>>>,
    known: FxHashMap<Term, Rc<Model<I>>>,
}

struct Evaluator<'a, I> {
    space: &'a Space,
    effort: Effort,
    frames: Vec<Frame<I>>,
    /// Variables of the space in use: those of the cell, and one for each open integral.
    variables: usize,
    pieces: u32,
}

thread_local! {
    /// Constant roots by back end and precision: slow to find, and the same on every cell.
    static ROOTS: RefCell<FxHashMap<(Term, std::any::TypeId, u32), Big>> = RefCell::default();
}

impl<I: Interval> Evaluator<'_, I> {
    fn model(&mut self, term: &Term) -> Rc<Model<I>> {
        let level = if term.is_under_binder() { self.frames.len() - 1 } else { 0 };
        if let Some(model) = self.frames[level].known.get(term) {
            return model.clone();
        }
        let model = self.compute(term);
        self.frames[level].known.insert(term.clone(), model.clone());
        model
    }

    fn compute(&mut self, term: &Term) -> Rc<Model<I>> {
        let (args, space, bits) = (term.args(), self.space, self.effort.bits);
        Rc::new(match term.op() {
            _ if space.order > 0 && self.effort.deadline.has_passed() => Model::flat(I::whole()),
            Op::Number(value) => Model::flat(I::from_rational(value, bits)),
            Op::Pi => Model::flat(I::pi(bits)),
            Op::Bound(index) => {
                return self.frames[self.frames.len() - 1 - *index as usize]
                    .bound
                    .clone()
                    .expect("it is bound");
            }
            Op::Variable(_) | Op::Measure(..) => Model::flat(I::whole()),
            Op::Sum => {
                let first = self.model(&args[0]);
                return args[1..].iter().fold(first, |sum, summand| Rc::new(sum.add(&self.model(summand))));
            }
            Op::Product if args[0].as_number().is_some() => {
                self.model(&args[1]).scaled(&self.model(&args[0]).range)
            }
            Op::Product => self.model(&args[0]).mul(&self.model(&args[1]), space),
            Op::Power(exponent) if *exponent == crate::number::ratio(2, 1) => {
                let base = self.model(&args[0]);
                base.mul(&base, space).narrowed(&base.range.square())
            }
            Op::Power(exponent) => self.model(&args[0]).compose(Smooth::Power(exponent), space),
            Op::Function(Function::Abs) => self.model(&args[0]).abs(),
            Op::Function(function) => self.model(&args[0]).compose(Smooth::Function(*function), space),
            Op::Min => self.model(&args[0]).min(&self.model(&args[1])),
            Op::Max => self.model(&args[0]).max(&self.model(&args[1])),
            Op::If => match &self.model(&args[0]).range {
                test if test.is_nonnegative() => return self.model(&args[1]),
                test if test.is_negative() => return self.model(&args[2]),
                _ => self.model(&args[1]).either(&self.model(&args[2])),
            },
            Op::Within => {
                let (value, limits) =
                    (self.model(&args[0]), self.model(&args[1]).either(&self.model(&args[2])));
                if value.error() <= limits.error() {
                    value.narrowed(&limits.range)
                } else {
                    limits.narrowed(&value.range)
                }
            }
            Op::Integral => self.integral(term),
            Op::Root => self.root(term),
        })
    }

    /// The body of `binder` at `from + fraction · (to - from)`.
    fn body(&mut self, binder: &Term, fraction: &Model<I>) -> Rc<Model<I>> {
        let (from, to) = (self.model(&binder.args()[0]), self.model(&binder.args()[1]));
        let point = from.add(&to.sub(&from).mul(fraction, self.space)).narrowed(&from.range.hull(&to.range));
        let known = FxHashMap::with_capacity_and_hasher(binder.size().min(100) as usize, Default::default());
        self.frames.push(Frame { bound: Some(Rc::new(point)), known });
        let body = self.model(&binder.args()[2]);
        self.frames.pop();
        body
    }

    /// The length times the mean of the body, whose pieces are halved in turn while they are too
    /// uncertain and the effort allows.
    fn integral(&mut self, integral: &Term) -> Model<I> {
        let length = self.model(&integral.args()[1]).sub(&self.model(&integral.args()[0]));
        let scale = length.range.abs().upper_f64();
        let variable = self.variables;
        self.variables += 1;
        let precise_zero = I::from_big(&Big::integer(0), self.effort.bits);
        let mut pending = VecDeque::from([(precise_zero.clone(), precise_zero.add(&I::integer(1)))]);
        let (mut mean, mut pieces) = (Model::flat(precise_zero), 1);
        while let Some((start, end)) = pending.pop_front() {
            let fraction = Model::variable(self.space, variable, start.hull(&end));
            let share = self.body(integral, &fraction).mean(self.space, variable).scaled(&end.sub(&start));
            if share.error() * scale > self.effort.tolerance
                && pieces < self.effort.pieces
                && !self.effort.deadline.has_passed()
            {
                let middle = start.hull(&end).midpoint().expect("fractions are bounded");
                pending.extend([(start, middle.clone()), (middle, end)]);
                pieces += 1;
            } else {
                mean = mean.add(&share);
            }
        }
        self.variables -= 1;
        self.pieces = self.pieces.max(pieces);
        mean.mul(&length, self.space)
    }

    fn root(&mut self, root: &Term) -> Model<I> {
        let is_plain = |part: &&Term| !matches!(part.op(), Op::Integral | Op::Measure(..));
        if root.has_variable() || root.is_under_binder() || !root.subterms().iter().all(is_plain) {
            return self.bisect(root);
        }
        let key = (root.clone(), std::any::TypeId::of::<I>(), self.effort.bits);
        if let Some(known) = ROOTS.with_borrow(|roots| roots.get(&key).cloned()) {
            return Model::flat(I::from_big(&known, self.effort.bits));
        }
        let found = self.bisect(root);
        if !self.effort.deadline.has_passed() {
            ROOTS.with_borrow_mut(|roots| {
                if roots.len() > 1_000 {
                    roots.clear();
                }
                roots.insert(key, found.range.to_big());
            });
        }
        found
    }

    /// Narrows two fractions about the root by testing the signs on both sides of the secant's zero,
    /// ever closer to it while that succeeds.
    fn by_secants(&mut self, root: &Term, rise: &I, (mut below, mut above): (I, I)) -> (I, I) {
        let mut value = |fraction: &I| self.body(root, &Model::flat(fraction.clone())).range.mul(rise);
        let (mut low, mut high) = (value(&below), value(&above));
        let mut gain = 2;
        for _ in 0..64 {
            let span = above.sub(&below);
            let guess = below.sub(&span.mul(&low).div(&high.sub(&low)));
            let radius = span.mul(&I::from_f64(0.5).powi(gain));
            let mut successes = 0;
            for probe in [guess.sub(&radius), guess.add(&radius)].iter().filter_map(I::midpoint) {
                let is_inside = probe.sub(&below).is_positive() && above.sub(&probe).is_positive();
                match is_inside.then(|| value(&probe)) {
                    Some(found) if found.is_negative() => (below, low) = (probe, found),
                    Some(found) if found.is_positive() => (above, high) = (probe, found),
                    _ => continue,
                }
                successes += 1;
            }
            let has_closed_in = radius.twice().twice().sub(&above.sub(&below)).is_positive();
            gain = if has_closed_in && successes > 0 {
                (2 * gain).min(i64::from(span.bits()))
            } else {
                gain / 2
            };
            if gain < 2 && successes == 0 {
                break;
            }
            gain = gain.max(2);
        }
        (below, above)
    }

    /// A defined root is the body's only zero, and the body has no other change of sign. So its
    /// sign at a fraction of the range tells on which side the root lies.
    fn bisect(&mut self, root: &Term) -> Model<I> {
        let zero = I::from_big(&Big::integer(0), self.effort.bits);
        let one = zero.add(&I::integer(1));
        let rise = self
            .body(root, &Model::flat(one.clone()))
            .sub(&self.body(root, &Model::flat(zero.clone())))
            .range;
        let (below, above) = self.by_secants(root, &rise, (zero, one));
        // The root lies between `lower.0` and `upper.0`; each is pushed towards its `.1`.
        let (mut lower, mut upper) = ((below.clone(), above.clone()), (above, below));
        for _ in 0..self.effort.bits + 8 {
            let span = upper.0.sub(&lower.0).abs();
            let is_settled =
                |(sure, limit): &(I, I)| span.div_integer(16).sub(&sure.sub(limit).abs()).is_positive();
            if rise.contains_zero()
                || (is_settled(&lower) && is_settled(&upper))
                || self.effort.deadline.has_passed()
            {
                break;
            }
            let mut last: Option<(I, I)> = None;
            for (bracket, is_lower) in [(&mut lower, true), (&mut upper, false)] {
                let middle = bracket.0.hull(&bracket.1).midpoint().expect("fractions are bounded");
                let value = match last.take() {
                    Some((point, value)) if point.sub(&middle).is_zero() => value,
                    _ => self.body(root, &Model::flat(middle.clone())).range.mul(&rise),
                };
                let is_sure = if is_lower { value.is_negative() } else { value.is_positive() };
                *(if is_sure { &mut bracket.0 } else { &mut bracket.1 }) = middle.clone();
                last = Some((middle, value));
            }
        }
        let (from, to) = (self.model(&root.args()[0]), self.model(&root.args()[1]));
        from.add(&to.sub(&from).mul(&Model::flat(lower.0.hull(&upper.0)), self.space))
            .narrowed(&from.range.hull(&to.range))
    }
}
