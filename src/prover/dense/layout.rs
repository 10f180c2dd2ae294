//! Where each monomial of a shape lies in a dense array, and where its multiples lie.

use crate::enclosure::polynomial::Shape;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

/// Runs that the layouts kept by one thread may have.
const CACHED_RUNS: usize = 1 << 20;

thread_local! {
    static LAYOUTS: RefCell<FxHashMap<Shape, Rc<Layout>>> = RefCell::default();
}

/// Monomials are in order of degree, and then of slot. So a polynomial of low degree is a short array, and
/// variable `i` by itself is at position `i + 1`.
pub struct Layout {
    pub slots: Vec<u32>,
    pub degrees: Vec<usize>,
    /// For each slot of a monomial, its position.
    pub positions: Vec<usize>,
    /// The least value of each monomial but the constant: 0 or -1.
    pub least: Vec<f64>,
    /// For each degree, the position past its last monomial.
    ends: Vec<usize>,
    /// For each monomial, its products with all others that stay within the order.
    pub runs: Vec<Vec<Run>>,
}

/// Neighbouring factors whose products with one monomial are neighbours too.
pub struct Run {
    pub factors: Range<usize>,
    pub first_product: usize,
}

impl Layout {
    pub fn of(shape: Shape) -> Rc<Self> {
        LAYOUTS.with_borrow_mut(|known| {
            if let Some(layout) = known.get(&shape) {
                return layout.clone();
            }
            if known.values().flat_map(|layout| &layout.runs).map(Vec::len).sum::<usize>() > CACHED_RUNS {
                known.clear();
            }
            known.entry(shape).or_insert(Rc::new(Self::new(shape))).clone()
        })
    }

    fn new(shape: Shape) -> Self {
        let mut monomials = vec![(0, 0, -0.0)];
        for variable in 0..shape.variables {
            let raised = |&(degree, slot, least): &(u32, u32, f64)| {
                (0..=shape.order - degree).map(move |k| {
                    (degree + k, slot + k * shape.stride(variable), if k % 2 == 1 { -1.0 } else { least })
                })
            };
            monomials = monomials.iter().flat_map(raised).collect();
        }
        monomials.sort_unstable_by_key(|(degree, slot, _)| (*degree, *slot));
        let ends: Vec<_> =
            (0..=shape.order).map(|most| monomials.partition_point(|it| it.0 <= most)).collect();
        let slots: Vec<_> = monomials.iter().map(|(_, slot, _)| *slot).collect();
        let mut positions = vec![0; shape.slots().expect("the shape fits")];
        slots.iter().enumerate().for_each(|(position, slot)| positions[*slot as usize] = position);
        let runs = |(degree, slot, _): &(u32, u32, f64)| {
            let mut runs: Vec<Run> = Vec::new();
            for (factor, other) in slots[..ends[(shape.order - degree) as usize]].iter().enumerate() {
                let product = positions[(slot + other) as usize];
                match runs.last_mut() {
                    Some(run) if run.first_product + run.factors.len() == product => run.factors.end += 1,
                    _ => runs.push(Run { factors: factor..factor + 1, first_product: product }),
                }
            }
            runs
        };
        Self {
            runs: monomials.iter().map(runs).collect(),
            degrees: monomials.iter().map(|(degree, ..)| *degree as usize).collect(),
            least: monomials.iter().map(|(.., least)| *least).collect(),
            slots,
            positions,
            ends,
        }
    }

    /// How many monomials have at most this degree, which is at most the order.
    pub fn up_to(&self, degree: usize) -> usize {
        self.ends[degree]
    }

    pub fn of_degree(&self, degree: usize) -> Range<usize> {
        degree.checked_sub(1).map_or(0, |lower| self.ends[lower])..self.ends[degree]
    }
}
