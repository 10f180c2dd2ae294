//! A term as a numbered list of its distinct subterms. It is compiled once and enclosed on many cells.

use super::model::Model;
use super::polynomial::Polynomial;
use super::sparse::Sparse;
use crate::language::{Op, Term};
use crate::number::{Big, Interval};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::thread::LocalKey;

/// Bound on the nodes of the tapes that one thread keeps, times their precision.
const CACHED_BITS: usize = 1 << 21;
/// A product with a reciprocal power up to this is enclosed by dividing that often.
const MOST_DIVISIONS: i32 = 4;

/// Intervals that have Taylor models.
pub trait Modelled: Interval {
    type Polynomial: Polynomial<Interval = Self>;
    fn tapes() -> &'static LocalKey<RefCell<Tapes<Self>>>;
}

thread_local! {
    static TAPES: RefCell<Tapes<Big>> = RefCell::default();
}

impl Modelled for Big {
    type Polynomial = Sparse;

    fn tapes() -> &'static LocalKey<RefCell<Tapes<Self>>> {
        &TAPES
    }
}

/// The value of a term with no variable, binder or measure, once that is known.
type Constant<I> = Rc<OnceCell<Rc<Model<I>>>>;

/// What a thread keeps, by term and precision.
pub struct Tapes<I: Modelled> {
    tapes: FxHashMap<(Term, u32), Rc<Tape<I>>>,
    constants: FxHashMap<(Term, u32), Constant<I>>,
    weight: usize,
}

impl<I: Modelled> Default for Tapes<I> {
    fn default() -> Self {
        Self { tapes: FxHashMap::default(), constants: FxHashMap::default(), weight: 0 }
    }
}

/// Arguments come before their operations, and the term itself is last.
pub struct Tape<I: Modelled> {
    pub nodes: Vec<Node<I>>,
    pub numbers: FxHashMap<Term, usize>,
}

pub struct Node<I: Modelled> {
    pub term: Term,
    pub args: Vec<usize>,
    /// The depth to which integrals and minima nest.
    pub nesting: usize,
    pub quotient: Option<Quotient>,
    pub constant: Option<Constant<I>>,
}

/// A product that is `dividend · divisor^-times`.
#[derive(Clone, Copy)]
pub struct Quotient {
    pub dividend: usize,
    pub divisor: usize,
    pub times: i32,
}

impl<I: Modelled> Tape<I> {
    /// Its constants are only for this precision.
    pub fn of(term: &Term, bits: u32) -> Rc<Self> {
        I::tapes().with_borrow_mut(|kept| {
            let key = (term.clone(), bits);
            if let Some(tape) = kept.tapes.get(&key) {
                return tape.clone();
            }
            if kept.weight > CACHED_BITS {
                *kept = Tapes::default();
            }
            let mut tape = Self { nodes: Vec::new(), numbers: FxHashMap::default() };
            tape.number(term, &mut |constant| {
                kept.constants.entry((constant.clone(), bits)).or_default().clone()
            });
            kept.weight += tape.nodes.len() * bits as usize;
            kept.tapes.entry(key).or_insert(tape.into()).clone()
        })
    }

    fn number(&mut self, term: &Term, shared: &mut impl FnMut(&Term) -> Constant<I>) -> usize {
        if let Some(number) = self.numbers.get(term) {
            return *number;
        }
        let args: Vec<_> = term.args().iter().map(|arg| self.number(arg, shared)).collect();
        let (op, parts) = (term.op(), args.iter().map(|arg| &self.nodes[*arg]));
        let is_constant = !op.is_binder()
            && !matches!(op, Op::Variable(_) | Op::Bound(_) | Op::Measure(..))
            && parts.clone().all(|part| part.constant.is_some());
        self.nodes.push(Node {
            term: term.clone(),
            nesting: parts.map(|part| part.nesting).max().unwrap_or(0)
                + usize::from(matches!(op, Op::Integral | Op::Minimum)),
            quotient: match (op, args.as_slice()) {
                (Op::Product, [a, b]) => self.quotient(*a, *b).or_else(|| self.quotient(*b, *a)),
                _ => None,
            },
            constant: is_constant.then(|| shared(term)),
            args,
        });
        *self.numbers.entry(term.clone()).or_insert(self.nodes.len() - 1)
    }

    fn quotient(&self, dividend: usize, power: usize) -> Option<Quotient> {
        let Op::Power(exponent) = self.nodes[power].term.op() else { return None };
        let times = exponent.is_integer().then(|| exponent.numer().to_i32()?.checked_neg())??;
        (1..=MOST_DIVISIONS).contains(&times).then(|| Quotient {
            dividend,
            divisor: self.nodes[power].args[0],
            times,
        })
    }
}
