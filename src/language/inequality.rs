//! A term compared with 0.

use super::{Function, Term};
use crate::number::Rational;
use num_traits::{Signed, Zero};

/// `term ≥ 0`, or `term > 0` if it is strict.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub term: Term,
    pub strict: bool,
}

impl Inequality {
    pub fn weak(term: Term) -> Self {
        Self { term, strict: false }
    }

    pub fn strict(term: Term) -> Self {
        Self { term, strict: true }
    }

    /// `term` is an integer.
    pub fn whole(term: &Term) -> Self {
        Self::weak(term.apply(Function::Floor) - term)
    }

    /// The same relation for another term.
    pub fn with(&self, term: Term) -> Self {
        Self { term, strict: self.strict }
    }

    pub fn negated(&self) -> Self {
        Self { term: -&self.term, strict: !self.strict }
    }

    /// Whether a term with this exact value satisfies the relation.
    pub fn accepts(&self, value: &Rational) -> bool {
        value.is_positive() || (value.is_zero() && !self.strict)
    }
}
