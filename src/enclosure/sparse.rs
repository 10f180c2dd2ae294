//! The checker's polynomials: sparse, with an interval of MPFR numbers for each coefficient.

use super::polynomial::{Polynomial, Shape, Space};
use crate::number::{Big, Interval};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Ordered by degree first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial {
    degree: u32,
    slot: u32,
    /// One bit for each variable with an odd exponent.
    odd: u32,
}

const CONSTANT: Monomial = Monomial { degree: 0, slot: 0, odd: 0 };
const UNUSED: usize = usize::MAX;

impl Monomial {
    /// The degrees add up to the order at most.
    fn times(self, other: Self) -> Self {
        Self { degree: self.degree + other.degree, slot: self.slot + other.slot, odd: self.odd ^ other.odd }
    }
}

/// Sorted by monomial.
#[derive(Clone, Debug)]
pub struct Sparse(Vec<(Monomial, Big)>);

impl Sparse {
    fn constant_term(&self) -> Option<&Big> {
        self.0.first().filter(|(monomial, _)| *monomial == CONSTANT).map(|(_, value)| value)
    }

    fn other_terms(&self) -> &[(Monomial, Big)] {
        &self.0[usize::from(self.constant_term().is_some())..]
    }

    fn degree(&self) -> u32 {
        self.0.last().map_or(0, |(monomial, _)| monomial.degree)
    }

    /// For each degree from `lowest` up, an interval about zero that holds all its terms together.
    fn sizes_from(&self, lowest: u32) -> Vec<Big> {
        let mut sizes = vec![Big::integer(0); (self.degree() + 1).saturating_sub(lowest) as usize];
        for (monomial, value) in self.0.iter().filter(|(monomial, _)| monomial.degree >= lowest) {
            sizes[(monomial.degree - lowest) as usize].add_magnitude(value);
        }
        sizes
    }

    /// Encloses the terms of the product whose degree is above `order`.
    fn overflow(&self, other: &Self, order: u32) -> Big {
        let mut dropped = Big::integer(0);
        if self.degree() + other.degree() <= order {
            return dropped;
        }
        // Degree `my_lowest + i` of ours exceeds the order with their highest `i + 1` degrees.
        let my_lowest = (order + 1).saturating_sub(other.degree());
        let their_lowest = (order + 1).saturating_sub(self.degree());
        let mut theirs: Vec<_> =
            (their_lowest..=other.degree()).zip(other.sizes_from(their_lowest)).collect();
        let mut tail = Big::integer(0);
        for (degree, size) in (my_lowest..).zip(self.sizes_from(my_lowest)) {
            while let Some((_, next)) = theirs.pop_if(|(their_degree, _)| degree + *their_degree > order) {
                tail.add_magnitude(&next);
            }
            dropped.add_product(&size, &tail);
        }
        dropped
    }
}

impl Polynomial for Sparse {
    type Interval = Big;
    /// For each slot, where the product under way keeps it.
    type Tables = RefCell<Vec<usize>>;

    fn tables(shape: Shape) -> Self::Tables {
        vec![UNUSED; shape.slots().expect("the shape fits")].into()
    }

    fn constant(value: Big) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(CONSTANT, value)] })
    }

    fn linear(space: &Space<Self>, variable: usize, centre: Big, radius: Big) -> Self {
        let mut line = Self::constant(centre);
        line.0.push((Monomial { degree: 1, slot: space.shape.stride(variable), odd: 1 << variable }, radius));
        line
    }

    fn is_constant(&self) -> bool {
        self.other_terms().is_empty()
    }

    fn terms(&self, _: &Space<Self>) -> Vec<(u32, Big)> {
        self.0.iter().map(|(monomial, value)| (monomial.slot, value.clone())).collect()
    }

    fn slope(&self, variable: usize) -> f64 {
        let found = self.0.iter().find(|(monomial, _)| monomial.degree == 1 && monomial.odd == 1 << variable);
        found.and_then(|(_, value)| value.midpoint()).map_or(0.0, |middle| middle.lower_f64())
    }

    fn bound(&self, _: &Space<Self>) -> Big {
        let mut sum = self.constant_term().cloned().unwrap_or_else(|| Big::integer(0));
        let mut unit = None;
        for (monomial, value) in self.other_terms() {
            match monomial.odd {
                0 => sum.add_product(value, unit.get_or_insert_with(|| Big::between(0.0, 1.0))),
                _ => sum.add_magnitude(value),
            }
        }
        sum
    }

    fn add_constant(&mut self, value: &Big) {
        match self.0.first_mut() {
            Some((CONSTANT, constant)) => *constant = constant.add(value),
            _ => self.0.insert(0, (CONSTANT, value.clone())),
        }
    }

    fn take_constant(&mut self) -> Big {
        if self.constant_term().is_some() { self.0.remove(0).1 } else { Big::integer(0) }
    }

    fn scaled(&self, factor: &Big) -> Self {
        Self(self.0.iter().map(|(monomial, value)| (*monomial, value.mul(factor))).collect())
    }

    fn add(&self, other: &Self) -> Self {
        let (mut sum, mut theirs) =
            (Vec::with_capacity(self.0.len().max(other.0.len())), other.0.iter().peekable());
        for (monomial, value) in &self.0 {
            sum.extend(std::iter::from_fn(|| theirs.next_if(|(next, _)| next < monomial).cloned()));
            match theirs.next_if(|(next, _)| next == monomial) {
                Some((_, addend)) => sum.push((*monomial, value.add(addend))),
                None => sum.push((*monomial, value.clone())),
            }
        }
        sum.extend(theirs.cloned());
        Self(sum)
    }

    fn mul(&self, other: &Self, space: &Space<Self>, order: u32) -> (Self, Big) {
        assert!(order <= space.shape.order);
        let mut positions = space.tables.borrow_mut();
        let mut product: Vec<(Monomial, Big)> = Vec::with_capacity(2 * (self.0.len() + other.0.len()));
        for (left, a) in &self.0 {
            for (right, b) in other.0.iter().take_while(|(right, _)| left.degree + right.degree <= order) {
                let monomial = left.times(*right);
                match positions[monomial.slot as usize] {
                    UNUSED => {
                        positions[monomial.slot as usize] = product.len();
                        product.push((monomial, a.mul(b)));
                    }
                    position => product[position].1.add_product(a, b),
                }
            }
        }
        product.iter().for_each(|(monomial, _)| positions[monomial.slot as usize] = UNUSED);
        product.sort_unstable_by_key(|(monomial, _)| *monomial);
        (Self(product), self.overflow(other, order))
    }

    /// Long division from the lowest term up, which leaves nothing up to the order.
    fn div(&self, divisor: &Self, space: &Space<Self>) -> Option<(Self, Big)> {
        let inverse = divisor.constant_term().filter(|constant| !constant.contains_zero())?.recip();
        let (mut rest, mut quotient) = (BTreeMap::from_iter(self.0.iter().cloned()), Self(Vec::new()));
        while let Some((left, value)) = rest.pop_first() {
            let digit = value.mul(&inverse);
            let (taken, room) = (digit.neg(), space.shape.order - left.degree);
            for (right, b) in divisor.other_terms().iter().take_while(|(right, _)| right.degree <= room) {
                let entry = rest.entry(left.times(*right));
                entry.and_modify(|sum| sum.add_product(&taken, b)).or_insert_with(|| taken.mul(b));
            }
            quotient.0.push((left, digit));
        }
        let residue = quotient.overflow(divisor, space.shape.order);
        Some((quotient, residue))
    }

    fn substituted_into(&self, series: &[Big], _: &Space<Self>) -> Option<Self> {
        let [(variable @ Monomial { degree: 1, .. }, slope)] = self.0.as_slice() else { return None };
        let powers = std::iter::successors(Some((CONSTANT, Big::integer(1))), |(monomial, power)| {
            Some((monomial.times(*variable), power.mul(slope)))
        });
        let terms = series.iter().zip(powers).map(|(value, (monomial, power))| (monomial, value.mul(&power)));
        Some(Self(terms.filter(|(_, value)| !value.is_zero()).collect()))
    }

    fn mean(&self, space: &Space<Self>, variable: usize) -> Self {
        let even = self.0.iter().filter(|(monomial, _)| monomial.odd & (1 << variable) == 0);
        let averaged = even.map(|(monomial, value)| {
            let exponent = space.shape.exponent(monomial.slot, variable);
            let rest = Monomial {
                degree: monomial.degree - exponent,
                slot: monomial.slot - exponent * space.shape.stride(variable),
                ..*monomial
            };
            (rest, value.div_integer(i32::try_from(exponent + 1).expect("orders are limited")))
        });
        let mut terms: Vec<_> = averaged.collect();
        terms.sort_by_key(|(monomial, _)| *monomial);
        terms.dedup_by(|(next, addend), (kept, sum)| {
            next == kept && {
                *sum = sum.add(addend);
                true
            }
        });
        Self(terms)
    }
}
