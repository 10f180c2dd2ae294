//! The inner loops, compiled for each width of vector and chosen when first run. They never fuse a product with
//! a sum, nor reorder one, so every processor gives the same bits.

use super::layout::{Layout, Run};
use multiversion::multiversion;

/// `sum += factor · monomial · terms`, for the monomial that has these runs.
#[inline(always)]
fn add_multiple(sum: &mut [f64], factor: f64, runs: &[Run], terms: &[f64]) {
    for run in runs.iter().take_while(|run| run.factors.start < terms.len()) {
        let terms = &terms[run.factors.start..run.factors.end.min(terms.len())];
        let sum = &mut sum[run.first_product..][..terms.len()];
        sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
    }
}

/// The product up to `degree`.
#[multiversion(targets("x86_64+avx2"))]
pub fn product(layout: &Layout, a: &[f64], b: &[f64], degree: usize) -> Vec<f64> {
    let mut product = vec![0.0; layout.up_to(degree)];
    for (position, factor) in a.iter().enumerate().take(product.len()).filter(|(_, factor)| **factor != 0.0) {
        let terms = &b[..b.len().min(layout.up_to(degree - layout.degrees[position]))];
        add_multiple(&mut product, *factor, &layout.runs[position], terms);
    }
    product
}

/// The power series of `a/b`, by long division from the lowest term up.
#[multiversion(targets("x86_64+avx2"))]
pub fn quotient(layout: &Layout, a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut digits = a.to_vec();
    digits.resize(layout.slots.len(), 0.0);
    for position in 0..digits.len() {
        let digit = digits[position] / b[0];
        if digit != 0.0 {
            add_multiple(&mut digits, -digit, &layout.runs[position], b);
        }
        digits[position] = digit;
    }
    digits
}
