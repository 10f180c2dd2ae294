//! Polynomials over atoms, and their product.

use super::{algebraic, normal, trigonometry};
use crate::language::term::bits;
use crate::language::{Function, Op, Term};
use crate::limits;
use crate::number::{Rational, ratio, rational};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// Atoms in increasing order, each with an exponent other than 0. An atom is a term whose
/// arguments are in normal form. Only products and powers raise an exponent, and both first check
/// that it stays within `limits::MONOMIAL_POWER`, so none can overflow.
pub type Monomial = Vec<(Term, i64)>;

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub fn single(monomial: Monomial, coefficient: Rational) -> Self {
        Self((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub fn constant(value: Rational) -> Self {
        Self::single(Vec::new(), value)
    }

    pub fn one() -> Self {
        Self::constant(Rational::one())
    }

    pub fn atom(atom: Term) -> Self {
        Self::single(vec![(atom, 1)], Rational::one())
    }

    pub fn atom_of(op: Op, args: &[&Self]) -> Self {
        Self::atom(Term::new(op, args.iter().map(|arg| arg.to_term()).collect()))
    }

    pub fn pi_times(factor: Rational) -> Self {
        Self::single(vec![(Term::pi(), 1)], factor)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    /// The atoms that are monomials by themselves, with their coefficients.
    pub fn linear_terms(&self) -> impl Iterator<Item = (&Term, &Rational)> {
        self.terms().filter_map(|(monomial, coefficient)| match monomial.as_slice() {
            [(atom, 1)] => Some((atom, coefficient)),
            _ => None,
        })
    }

    pub fn as_single(&self) -> Option<(&Monomial, &Rational)> {
        self.terms().next().filter(|_| self.len() == 1)
    }

    pub fn as_atom(&self) -> Option<&Term> {
        self.linear_terms()
            .next()
            .filter(|(_, coefficient)| self.len() == 1 && coefficient.is_one())
            .map(|(atom, _)| atom)
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self.as_single() {
            Some((monomial, value)) => monomial.is_empty().then(|| value.clone()),
            None => self.is_zero().then(Rational::zero),
        }
    }

    pub fn rational_summand(&self) -> Rational {
        self.0.get(&Vec::new()).cloned().unwrap_or_default()
    }

    /// `(c, rest)` with `self = c·atom + rest`, where `c` is the coefficient of `atom` by itself.
    pub fn split_off(&self, atom: &Term) -> (Rational, Self) {
        let mut rest = self.clone();
        (rest.0.remove(&vec![(atom.clone(), 1)]).unwrap_or_default(), rest)
    }

    pub fn plus(mut self, other: &Self) -> Self {
        for (monomial, coefficient) in other.terms() {
            match self.0.entry(monomial.clone()) {
                Entry::Vacant(entry) => drop(entry.insert(coefficient.clone())),
                Entry::Occupied(mut entry) => {
                    *entry.get_mut() = rational::sum(entry.get(), coefficient);
                    if entry.get().is_zero() {
                        entry.remove();
                    }
                }
            }
        }
        self
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Self {
        Self(self.terms().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)).collect())
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        match factor {
            _ if factor.is_zero() => Self::default(),
            _ if factor.is_one() => self.clone(),
            _ => Self(
                self.terms()
                    .map(|(monomial, coefficient)| (monomial.clone(), rational::product(coefficient, factor)))
                    .collect(),
            ),
        }
    }

    /// `(c, p)` with `self = c·p`, `c > 0`, and coprime integer coefficients in `p`.
    pub fn primitive(&self) -> (Rational, Self) {
        if self.is_zero() {
            return (Rational::one(), Self::default());
        }
        let numerator = self.0.values().fold(BigInt::zero(), |gcd, value| rational::gcd(&gcd, value.numer()));
        let denominator = self
            .0
            .values()
            .fold(BigInt::one(), |lcm, value| value.denom() / rational::gcd(&lcm, value.denom()) * lcm);
        let content = Rational::new_raw(numerator, denominator);
        let primitive = self.scaled(&content.recip());
        (content, primitive)
    }

    /// `(s, p)` with `self = s·p` and `s = ±1`, where `p` is the same for `self` and its negative.
    pub fn unsigned(&self) -> (Rational, Self) {
        match self.0.values().next_back() {
            Some(leading) if leading.is_negative() => (ratio(-1, 1), self.negated()),
            _ => (Rational::one(), self.clone()),
        }
    }

    fn coefficient_bits(&self) -> u64 {
        self.0.values().map(bits).max().unwrap_or(0)
    }

    /// The largest magnitude of an exponent.
    pub fn highest_power(&self) -> i64 {
        self.0.keys().flatten().map(|(_, power)| power.abs()).max().unwrap_or(0)
    }

    fn most_atoms(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    /// The expanded product, unless it would be too large.
    pub fn expanded_product(&self, other: &Self) -> Option<Self> {
        if self.coefficient_bits() + other.coefficient_bits() > limits::RATIONAL_BITS {
            return None;
        }
        match (self.as_constant(), other.as_constant()) {
            (Some(factor), _) => return Some(other.scaled(&factor)),
            (_, Some(factor)) => return Some(self.scaled(&factor)),
            _ => {}
        }
        if self.len().checked_mul(other.len())? > limits::PRODUCT_TERMS
            || self.most_atoms().checked_add(other.most_atoms())? > limits::MONOMIAL_ATOMS
            || self.highest_power().checked_add(other.highest_power())? > limits::MONOMIAL_POWER
        {
            return None;
        }
        let pairs = self.terms().flat_map(|left| other.terms().map(move |right| (left, right)));
        Some(pairs.fold(Self::default(), |sum, ((a, p), (b, q))| {
            sum.plus(&Self::product_of(a.iter().chain(b).cloned()).scaled(&rational::product(p, q)))
        }))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.expanded_product(other).unwrap_or_else(|| Self::atom_of(Op::Product, &[self, other]))
    }

    /// The normal form of a product of powers of atoms.
    pub fn product_of(factors: impl IntoIterator<Item = (Term, i64)>) -> Self {
        let mut exponents = BTreeMap::<Term, i64>::new();
        factors.into_iter().for_each(|(atom, exponent)| *exponents.entry(atom).or_default() += exponent);
        let (mut kept, mut others, mut waves, mut growth) =
            (Monomial::new(), Vec::new(), Vec::new(), Vec::new());
        for (atom, mut exponent) in exponents.into_iter().filter(|(_, exponent)| *exponent != 0) {
            // Takes out whole periods: `atom^period = inner^gain`.
            let mut wrap = |period: i64, gain: i64| {
                let (whole, left) = exponent.div_mod_floor(&period);
                if whole != 0 {
                    others.push(algebraic::power(&normal(&atom.args()[0]), &ratio(whole * gain, 1)));
                }
                exponent = left;
            };
            match atom.op() {
                Op::Function(Function::Abs) => wrap(2, 2),
                Op::Power(power) if !power.is_integer() => {
                    wrap(power.denom().to_i64().expect("root degrees are limited"), 1)
                }
                Op::Power(power) if *power == ratio(-1, 1) && exponent < 0 => {
                    others.push(algebraic::power(
                        &normal(&atom.args()[0]),
                        &ratio(-std::mem::take(&mut exponent), 1),
                    ));
                }
                Op::Function(Function::Exp) => {
                    growth.push(normal(&atom.args()[0]).scaled(&ratio(std::mem::take(&mut exponent), 1)))
                }
                Op::Function(Function::Sin | Function::Cos) if exponent > 0 => {
                    waves.push((atom.clone(), std::mem::take(&mut exponent)))
                }
                _ => {}
            }
            if exponent != 0 {
                kept.push((atom, exponent));
            }
        }
        if !growth.is_empty() {
            let merged = algebraic::exp(&growth.iter().fold(Self::default(), Self::plus));
            match merged.as_atom().filter(|atom| *atom.op() == Op::Function(Function::Exp)) {
                Some(atom) => kept.push((atom.clone(), 1)),
                None => others.push(merged),
            }
        }
        match waves.as_slice() {
            [(a, 2)] => others.push(trigonometry::product_to_sum(a, a)),
            [(a, 1), (b, 1)] => others.push(trigonometry::product_to_sum(a, b)),
            _ => kept.extend(waves),
        }
        kept.sort();
        others.iter().fold(Self::single(kept, Rational::one()), |product, factor| product.times(factor))
    }

    pub fn to_term(&self) -> Term {
        let power = |(atom, exponent): &(Term, i64)| {
            if *exponent == 1 { atom.clone() } else { atom.pow(ratio(*exponent, 1)) }
        };
        let summand = |(monomial, coefficient): (&Monomial, &Rational)| {
            monomial
                .iter()
                .map(power)
                .fold(Term::integer(1), |product, factor| product * factor)
                .scaled(coefficient.clone())
        };
        // Positive summands first: it reads better.
        let (positive, negative): (Vec<_>, Vec<_>) =
            self.terms().partition(|(_, coefficient)| coefficient.is_positive());
        let mut summands: Vec<_> = positive.into_iter().chain(negative).map(summand).collect();
        if summands.len() == 1 { summands.remove(0) } else { Term::new(Op::Sum, summands) }
    }
}
