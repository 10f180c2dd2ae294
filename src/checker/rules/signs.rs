//! The rule of signs, which sees a strict inequality where an enclosure only reaches 0.

use super::premises::{Applied, Premises, require};
use crate::checker::error::RuleError;
use crate::checker::goal::{Context, Goal};
use crate::language::{Function, Inequality, Op, Term};
use crate::number::{Big, Interval, Rational};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn signs<'a>(goal: &Goal<'a>) -> Applied<'a> {
    require(Judge::new(&goal.context).shows(&goal.shows), RuleError::SignsUnknown)?;
    Ok(Premises::closed(0.0))
}

/// The signs that a term may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs {
    pub negative: bool,
    pub zero: bool,
    pub positive: bool,
}

impl Signs {
    const ANY: Self = Self { negative: true, zero: true, positive: true };
    const ZERO: Self = Self { negative: false, zero: true, positive: false };
    pub const NONZERO: Self = Self { zero: false, ..Self::ANY };
    pub const NONNEGATIVE: Self = Self { negative: false, ..Self::ANY };
    pub const POSITIVE: Self = Self { zero: false, ..Self::NONNEGATIVE };

    pub fn are_among(self, allowed: Self) -> bool {
        self.meet(allowed) == self
    }

    pub fn negated(self) -> Self {
        Self { negative: self.positive, positive: self.negative, ..self }
    }

    fn meet(self, other: Self) -> Self {
        Self {
            negative: self.negative && other.negative,
            zero: self.zero && other.zero,
            positive: self.positive && other.positive,
        }
    }

    fn plus(self, other: Self) -> Self {
        let may_cancel = (self.negative && other.positive) || (self.positive && other.negative);
        Self {
            negative: self.negative || other.negative,
            zero: may_cancel || (self.zero && other.zero),
            positive: self.positive || other.positive,
        }
    }

    fn times(self, other: Self) -> Self {
        Self {
            negative: (self.negative && other.positive) || (self.positive && other.negative),
            zero: self.zero || other.zero,
            positive: (self.positive && other.positive) || (self.negative && other.negative),
        }
    }

    fn abs(self) -> Self {
        Self { negative: false, zero: self.zero, positive: self.negative || self.positive }
    }

    fn power(self, exponent: &Rational) -> Self {
        let signs = match () {
            () if exponent.is_zero() => Self::POSITIVE,
            () if !exponent.is_integer() => self.meet(Self::NONNEGATIVE),
            () if exponent.numer().is_even() => self.abs(),
            () => self,
        };
        if exponent.is_negative() { signs.meet(Self::NONZERO) } else { signs }
    }

    /// Of the numbers between two ends, where a missing one is infinite.
    fn between(lower: Option<Rational>, upper: Option<Rational>) -> Self {
        Self {
            negative: lower.as_ref().is_none_or(Signed::is_negative),
            zero: !lower.is_some_and(|lower| lower.is_positive())
                && !upper.as_ref().is_some_and(Signed::is_negative),
            positive: upper.as_ref().is_none_or(Signed::is_positive),
        }
    }
}

/// Finds the signs of terms that are defined throughout one context.
pub struct Judge<'a, 'c> {
    context: &'a Context<'c>,
    range_of: fn(&Context<'c>, &Term) -> Big,
    keys: FxHashSet<Inequality>,
    known: FxHashMap<Term, Signs>,
}

impl<'a, 'c> Judge<'a, 'c> {
    pub fn new(context: &'a Context<'c>) -> Self {
        Self::with_enclosures(context, Context::range_of)
    }

    /// For a search, which has quicker ones.
    pub fn with_enclosures(context: &'a Context<'c>, range_of: fn(&Context<'c>, &Term) -> Big) -> Self {
        Self {
            context,
            range_of,
            keys: context.facts.iter().map(Inequality::key).collect(),
            known: FxHashMap::default(),
        }
    }

    pub fn shows(&mut self, Inequality { term, strict }: &Inequality) -> bool {
        let allowed = if *strict { Signs::POSITIVE } else { Signs::NONNEGATIVE };
        self.signs(term).are_among(allowed) || self.signs(&term.simplified()).are_among(allowed)
    }

    pub fn signs(&mut self, term: &Term) -> Signs {
        if let Some(known) = self.known.get(term) {
            return *known;
        }
        let enclosed = self.enclosed(term);
        let signs = match enclosed.zero {
            true => enclosed.meet(self.as_a_whole(term)).meet(self.by_parts(term)),
            false => enclosed,
        };
        *self.known.entry(term.clone()).or_insert(signs)
    }

    fn enclosed(&self, term: &Term) -> Signs {
        let range = if self.context.deadline.has_passed() {
            Big::whole()
        } else {
            (self.range_of)(self.context, term)
        };
        Signs {
            negative: !range.is_nonnegative(),
            zero: range.contains_zero(),
            positive: !range.is_nonpositive(),
        }
    }

    fn as_a_whole(&self, term: &Term) -> Signs {
        let is_nonzero = self.keys.contains(&Inequality::strict(term.apply(Function::Abs)).key());
        let by_facts = self.by_a_fact(term).meet(self.by_a_fact(&-term).negated());
        by_facts.meet(self.exactly(term)).meet(if is_nonzero { Signs::NONZERO } else { Signs::ANY })
    }

    fn by_a_fact(&self, term: &Term) -> Signs {
        let key = Inequality::strict(term.clone()).key();
        match () {
            () if self.keys.contains(&key) => Signs::POSITIVE,
            () if self.keys.contains(&Inequality::weak(key.term)) => Signs::NONNEGATIVE,
            () => Signs::ANY,
        }
    }

    /// For a term that is linear in one variable, whose range has exact ends, or that says an integer is whole.
    fn exactly(&self, term: &Term) -> Signs {
        let normal = term.normal();
        if let Some(value) = normal.as_constant() {
            return Signs::between(Some(value.clone()), Some(value));
        }
        if normal
            .linear_terms()
            .any(|(atom, coefficient)| self.is_floor_of_an_integer(atom, coefficient, term))
        {
            return Signs::ZERO;
        }
        let on_range = self.context.variables().find_map(|range| {
            let (slope, rest) = normal.split_off(&range.of);
            let offset = rest.as_constant()?;
            let [first, last] =
                [&range.lower, &range.upper].map(|end| Some(end.as_ref()? * &slope + &offset));
            Some(if slope.is_positive() { Signs::between(first, last) } else { Signs::between(last, first) })
        });
        on_range.unwrap_or(Signs::ANY)
    }

    /// Whether `term` is `coefficient·(floor(p) - p)`, where `atom` is `floor(p)` and `p` is plainly whole.
    fn is_floor_of_an_integer(&self, atom: &Term, coefficient: &Rational, term: &Term) -> bool {
        let is_floor = |atom: &Term| *atom.op() == Op::Function(Function::Floor);
        let is_whole = |(atom, power): &(Term, i64)| {
            *power > 0 && (is_floor(atom) || self.keys.contains(&Inequality::whole(atom).key()))
        };
        is_floor(atom) && {
            let argument = &atom.args()[0];
            (argument.normal().terms())
                .all(|(monomial, factor)| factor.is_integer() && monomial.iter().all(is_whole))
                && (term - (atom - argument).scaled(coefficient.clone())).normal().is_zero()
        }
    }

    fn by_parts(&mut self, term: &Term) -> Signs {
        let args = term.args();
        match term.op() {
            Op::Sum => args.iter().fold(Signs::ZERO, |sum, summand| sum.plus(self.signs(summand))),
            Op::Product => self.signs(&args[0]).times(self.signs(&args[1])),
            Op::Power(exponent) => self.signs(&args[0]).power(exponent),
            Op::Function(Function::Abs) => self.signs(&args[0]).abs(),
            Op::Function(Function::Exp | Function::Erfc) => Signs::POSITIVE,
            Op::Function(Function::Atan | Function::Asin | Function::LambertW) | Op::Within => {
                self.signs(&args[0])
            }
            Op::Function(Function::Ln) => {
                let excess = &args[0] - Term::integer(1);
                self.enclosed(&excess).meet(self.as_a_whole(&excess))
            }
            Op::Function(Function::Gamma) if self.signs(&args[0]).are_among(Signs::POSITIVE) => {
                Signs::POSITIVE
            }
            _ => Signs::ANY,
        }
    }
}
