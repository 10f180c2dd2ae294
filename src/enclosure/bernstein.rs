//! Bounds a polynomial by its coefficients in the Bernstein basis, whose members are not negative and add up to 1.

use super::polynomial::Shape;
use crate::limits;
use crate::number::{Big, Interval};

/// Encloses the values of a polynomial given by its slots. `None` if it is linear, so that nothing is to be
/// gained, or if the basis is too large.
pub fn bound<I: Interval>(terms: Vec<(u32, I)>, shape: Shape) -> Option<I> {
    let exponents =
        |slot: u32| (0..shape.variables).map(move |variable| shape.exponent(slot, variable) as usize);
    let mut lengths = vec![1; shape.variables];
    for (slot, _) in &terms {
        lengths.iter_mut().zip(exponents(*slot)).for_each(|(length, k)| *length = (k + 1).max(*length));
    }
    // At most the number of slots.
    let size: usize = lengths.iter().product();
    if size > limits::BERNSTEIN_BASIS || terms.iter().all(|(slot, _)| exponents(*slot).sum::<usize>() < 2) {
        return None;
    }
    let mut table = vec![I::integer(0); size];
    for (slot, value) in terms {
        let index = exponents(slot).zip(&lengths).rev().fold(0, |index, (k, length)| index * length + k);
        table[index] = value;
    }
    let mut stride = 1;
    for length in lengths {
        for first in (0..size).filter(|index| index / stride % length == 0) {
            convert(&mut table[first..], stride, length - 1);
        }
        stride *= length;
    }
    table.into_iter().reduce(|hull, value| hull.hull(&value))
}

/// Changes the basis in one variable, whose coefficients lie `stride` apart.
///
/// With `x = 2z - 1`, let the polynomial be `Σ cₖzᵏ`. Its Bernstein coefficients are `bⱼ = Σ C(j, k)·cₖ/C(n, k)`.
fn convert<I: Interval>(line: &mut [I], stride: usize, degree: usize) {
    let at = |k: usize| k * stride;
    let highest = (0..=degree).rfind(|k| !line[at(*k)].is_zero()).unwrap_or(0);
    // Horner's rule, again and again, moves the origin to -1.
    for lowest in 0..highest {
        for k in (lowest..highest).rev() {
            line[at(k)] = line[at(k)].sub(&line[at(k + 1)]);
        }
    }
    let small = |k: usize| i32::try_from(k).expect("orders are limited");
    let mut weight = I::from_big(&Big::integer(1), line[at(highest)].bits());
    for k in 1..=highest {
        weight = weight.mul(&I::integer(2 * small(k))).div_integer(small(degree + 1 - k));
        line[at(k)] = line[at(k)].mul(&weight);
    }
    // Pascal's triangle.
    for row in 0..degree {
        for k in (row + 1..=degree).rev() {
            line[at(k)] = line[at(k)].add(&line[at(k - 1)]);
        }
    }
}
