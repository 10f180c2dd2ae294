//! Enclosures on random cells contain reference values, on every back end and at every order.

use super::{Effort, Modelled, Range, enclose};
use crate::language::Term;
use crate::limits::Deadline;
use crate::number::{Big, Double, Interval, Rational, ratio};
use crate::testing::reference::{
    self, ERROR, contains, coordinate, expression, or_reject, read, seeded, value,
};
use proptest::prelude::*;
use proptest::sample::select;

/// A square, with sample points along each side.
#[derive(Clone, Debug)]
struct Cell {
    corner: [Rational; 2],
    side: Rational,
}

const STEPS: i64 = 8;

fn cell() -> impl Strategy<Value = Cell> {
    // Moved back by whole steps, so that a round number is often inside or at an end.
    ([coordinate(), coordinate()], 0..12u32, 0..=STEPS).prop_map(|(point, halvings, steps)| {
        let side = ratio(2, 1i64 << halvings);
        Cell { corner: point.map(|coordinate| coordinate - &side * ratio(steps, STEPS)), side }
    })
}

impl Cell {
    fn at(&self, steps: [i64; 2]) -> [Rational; 2] {
        [0, 1].map(|axis| &self.corner[axis] + &self.side * ratio(steps[axis], STEPS))
    }

    fn samples(&self) -> impl Iterator<Item = [Rational; 2]> {
        (0..=STEPS)
            .map(|step| [step, step])
            .chain([[0, STEPS], [STEPS, 0], [3, 6]])
            .map(|steps| self.at(steps))
    }

    fn enclose<I: Modelled>(&self, term: &Term, bits: u32, order: u32) -> I {
        let range = |(of, lower): (Term, &Rational)| Range {
            of,
            lower: Some(lower.clone()),
            upper: Some(lower + &self.side),
        };
        let ranges: Vec<_> = reference::variables().into_iter().zip(&self.corner).map(range).collect();
        let effort = Effort { order, pieces: 8, tolerance: 1e-9, ..Effort::plain(bits, Deadline::default()) };
        enclose(term, &ranges, effort).range
    }

    /// The enclosures of `term` contain `equal` at each sample where that is defined.
    fn check(&self, term: &Term, equal: &Term, order: u32) -> Result<(), TestCaseError> {
        let values: Vec<_> = self.samples().filter_map(|point| value(equal, &point).ok()).collect();
        prop_assume!(!values.is_empty());
        let double = self.enclose::<Double>(term, 53, order).to_big();
        for range in [double, self.enclose(term, 64, order), self.enclose(term, 128, order)] {
            for value in &values {
                prop_assert!(contains(&range, value, ERROR), "{range:?} misses {value:.30}, for {term}");
            }
        }
        Ok(())
    }

    /// A polynomial in `x` that nearly meets `term` at `degree + 1` samples on the diagonal.
    fn interpolant(&self, term: &Term, degree: usize) -> Result<Term, TestCaseError> {
        let nodes = [4, 1, 7, 3, 6, 2].map(|step| self.at([step, step]));
        let [x, _] = reference::variables();
        let (mut polynomial, mut basis) = (Term::integer(0), Term::integer(1));
        for node in &nodes[..=degree] {
            let missing = or_reject(value(term, node))? - or_reject(value(&polynomial, node))?;
            let coefficient = (missing / or_reject(value(&basis, node))?).to_f64();
            polynomial = polynomial + basis.scaled(Rational::from_float(coefficient).unwrap());
            basis = basis * (&x - Term::number(node[0].clone()));
        }
        Ok(polynomial)
    }
}

/// Integrals and roots with their closed forms, each defined only where the first is.
const CLOSED_FORMS: [(&str, &str); 10] = [
    ("integral(t, x, y, cos(t))", "sin(y) - sin(x)"),
    ("integral(t, 0, 1, exp(x*t))", "(exp(x) - 1)/x"),
    ("integral(t, -1, x, abs(t))", "(x*abs(x) + 1)/2"),
    ("integral(t, 0, x, sqrt(t))", "2*x^1.5/3"),
    ("integral(t, 1, x, 1/t)", "ln(x)"),
    ("integral(t, 0, x, delta(t))", "(1 - cos(x + delta(x)/2))^2"),
    ("integral(t, 0, x, integral(s, y, t, s*t))", "x^4/8 - x^2*y^2/4"),
    ("root(t, -9, 9, exp(t) - 4 - x)", "ln(4 + x)"),
    ("root(t, -9, 9 + y, x - atan(t))", "tan(x) + 0*asin(x)"),
    ("integral(t, 0, x, root(s, -20, 20, 2*s - t))", "x^2/4"),
];

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn enclosures_contain_sampled_values(text in expression(), cell in cell(), order in 0..7u32) {
        cell.check(&read(&text), &read(&text), order)?;
    }

    #[test]
    fn quotients_contain_sampled_values(a in expression(), b in expression(), times in 1..4u32, cell in cell(), order in 1..7u32) {
        for term in [format!("({a})*({b})^-{times}"), format!("({b})^-1*(({a})*({b})) - ({a})")].map(|text| read(&text)) {
            cell.check(&term, &term, order)?;
        }
    }

    /// With the low orders cancelled, a wrong coefficient or remainder has nothing to hide behind.
    #[test]
    fn enclosures_contain_small_residuals(text in expression(), cell in cell(), degree in 1..6usize, order in 1..8u32) {
        let term = read(&text.replace('y', "(1 - x)"));
        prop_assume!(term.has_variable());
        let residual = &term - cell.interpolant(&term, degree)?;
        cell.check(&residual, &residual, order)?;
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn integrals_and_roots_contain_their_closed_forms(
        (text, closed) in select(&CLOSED_FORMS[..]), cell in cell(), order in 0..5u32,
    ) {
        let (term, closed) = (read(text), read(closed));
        cell.check(&term, &closed, order)?;
        cell.check(&(term - &closed), &(&closed - &closed), order)?;
    }
}

#[test]
fn models_of_high_order_cancel_what_plain_intervals_cannot() {
    let cell = Cell { corner: [ratio(1, 2), ratio(1, 4)], side: ratio(1, 32) };
    let identities = [
        "sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y)",
        "ln(exp(x)*y) - x - ln(y)",
        "asin(x) - atan(x/sqrt(1 - x^2))",
        "acos(x) + asin(x) - pi/2",
        "delta(x) - 2*sin(x + delta(x)/2)",
    ];
    for text in identities {
        let (plain, model) =
            (cell.enclose::<Big>(&read(text), 64, 0), cell.enclose::<Big>(&read(text), 64, 10));
        assert!(plain.width() > 1e-4 && model.contains_zero() && model.width() < 1e-10, "{text}: {model:?}");
    }
}

fn widths(text: &str, cell: &Cell, order: u32) -> [f64; 2] {
    [
        cell.enclose::<Double>(&read(text), 53, order).width(),
        cell.enclose::<Big>(&read(text), 64, order).width(),
    ]
}

#[test]
fn a_quotient_stays_tight_where_both_sides_shrink() {
    let cell = Cell { corner: [ratio(1, 100), ratio(0, 1)], side: ratio(1, 2) };
    let widths = widths("sin(x)/x - (1 - x^2/6 + x^4/120 - x^6/5040)", &cell, 8);
    assert!(widths.iter().all(|width| *width < 1e-7), "{widths:?}");
}

#[test]
fn the_bernstein_basis_finds_the_range_of_a_monotone_polynomial() {
    // It runs from 0 to 1, and its terms about the centre have sizes that add up to 1.
    let cell = Cell { corner: [ratio(0, 1), ratio(0, 1)], side: ratio(1, 1) };
    let widths = widths("3*x^2 - 2*x^3 + x*y - y*x", &cell, 3);
    assert!(widths.iter().all(|width| (1.0..1.0 + 1e-12).contains(width)), "{widths:?}");
}

#[test]
fn a_tape_keeps_its_constants_apart_by_precision() {
    let cell = Cell { corner: [ratio(0, 1), ratio(0, 1)], side: ratio(0, 1) };
    let [coarse, fine] = [64, 256].map(|bits| cell.enclose::<Big>(&read("x + exp(1/3)"), bits, 0).width());
    assert!(coarse > 1e-20 && fine < 1e-70);
}
