//! The exact normal form: a polynomial with rational coefficients over atoms.
//!
//! Wherever a term is defined, so is its normal form, and the two are equal. The normal form may be
//! defined elsewhere too (`x/x` becomes 1), so it never decides definedness.

pub(super) mod algebraic;
mod polynomial;
pub(super) mod trigonometry;
mod vanishing;

pub use algebraic::small_factors;
pub use polynomial::{Monomial, Polynomial};

use super::{Inequality, Op, Term};
use crate::number::ratio;
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// Monomials that the cache of one thread may hold.
const CACHE_WEIGHT: usize = 100_000;

thread_local! {
    static CACHE: RefCell<(FxHashMap<Term, Rc<Known>>, usize)> = RefCell::default();
}

/// A normal form, and the terms made from it so far.
struct Known {
    polynomial: Rc<Polynomial>,
    term: OnceCell<Term>,
    primitive: OnceCell<Term>,
}

impl Known {
    fn term(&self) -> Term {
        self.term.get_or_init(|| self.polynomial.to_term()).clone()
    }
}

impl Term {
    pub fn normal(&self) -> Rc<Polynomial> {
        self.known().polynomial.clone()
    }

    fn known(&self) -> Rc<Known> {
        // Emptied between calls only, so that a shared subterm is always worked out once.
        CACHE.with_borrow_mut(|cache| {
            if cache.1 > CACHE_WEIGHT {
                *cache = Default::default();
            }
        });
        known(self)
    }

    /// The normal form as a term.
    pub fn simplified(&self) -> Self {
        self.known().term()
    }
}

impl Inequality {
    /// Equal for inequalities whose normal forms are positive multiples of each other.
    pub fn key(&self) -> Self {
        let known = self.term.known();
        self.with(known.primitive.get_or_init(|| known.polynomial.primitive().1.to_term()).clone())
    }
}

fn normal(term: &Term) -> Rc<Polynomial> {
    known(term).polynomial.clone()
}

fn known(term: &Term) -> Rc<Known> {
    if let Some(known) = CACHE.with_borrow(|cache| cache.0.get(term).cloned()) {
        return known;
    }
    let result = Rc::new(Known {
        polynomial: compute(term).into(),
        term: OnceCell::new(),
        primitive: OnceCell::new(),
    });
    CACHE.with_borrow_mut(|cache| {
        cache.1 += 1 + result.polynomial.len();
        cache.0.insert(term.clone(), result.clone());
    });
    result
}

fn compute(term: &Term) -> Polynomial {
    let arg = |index: usize| normal(&term.args()[index]);
    match term.op() {
        Op::Number(value) => Polynomial::constant(value.clone()),
        Op::Sum => term.args().iter().fold(Polynomial::default(), |sum, summand| sum.plus(&normal(summand))),
        Op::Product => arg(0).times(&arg(1)),
        Op::Power(exponent) => algebraic::power(&arg(0), exponent),
        Op::Function(function) => function.normal(&arg(0)),
        Op::Min | Op::Max => {
            let gap = algebraic::abs(&Polynomial::clone(&arg(0)).minus(&arg(1)));
            let gap = if *term.op() == Op::Min { gap.negated() } else { gap };
            gap.plus(&arg(0)).plus(&arg(1)).scaled(&ratio(1, 2))
        }
        Op::If => match arg(0).as_constant() {
            Some(test) => Polynomial::clone(&arg(if test.is_negative() { 2 } else { 1 })),
            None if arg(1) == arg(2) => Polynomial::clone(&arg(1)),
            None => Polynomial::atom_of(Op::If, &[&arg(0).primitive().1, &arg(1), &arg(2)]),
        },
        Op::Within | Op::Rising | Op::Only => Polynomial::clone(&arg(0)),
        // Without its `_only`, such a root would claim a change of sign.
        Op::Root if *term.args()[2].op() == Op::Only => {
            let (only, simplified) = (&term.args()[2], |part: &Term| known(part).term());
            match &only.args()[1] {
                zero if !zero.is_under_binder() => Polynomial::clone(&normal(zero)),
                _ => Polynomial::atom(term.with_args(vec![
                    arg(0).to_term(),
                    arg(1).to_term(),
                    only.with_args(only.args().iter().map(simplified).collect()),
                ])),
            }
        }
        Op::Integral if arg(0) == arg(1) => Polynomial::default(),
        op => {
            Polynomial::atom(Term::new(op.clone(), term.args().iter().map(|arg| known(arg).term()).collect()))
        }
    }
}
