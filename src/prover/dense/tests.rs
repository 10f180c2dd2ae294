//! Each operation on dense polynomials holds, at random points, the value that MPFR gives for its operands.

use super::Dense;
use crate::enclosure::bernstein;
use crate::enclosure::polynomial::{Polynomial, Shape, Space};
use crate::number::{Big, Double, Interval, ratio};
use fastrand::Rng;

/// Enough for sums of products of any doubles to be exact, or as good as.
const BITS: u32 = 8_000;

fn exactly(value: f64) -> Big {
    Big::from_big(&Big::from_f64(value), BITS)
}

fn space(variables: usize, order: u32) -> Space<Dense> {
    let shape = Shape { variables, order };
    Space { shape, is_sharp: true, tables: Dense::tables(shape) }
}

struct Case {
    random: Rng,
    space: Space<Dense>,
    point: Vec<Big>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (variables, most) = [(1, 16), (2, 7), (3, 4), (6, 2)][random.usize(..4)];
        let coordinate = |_| exactly([-1.0, 1.0, 1.0, 0.0, 2.0 * random.f64() - 1.0][random.usize(..5)]);
        let point = (0..variables).map(coordinate).collect();
        Self { space: space(variables, random.u32(1..=most)), random, point }
    }

    /// Mostly of ordinary size, with terms that fall fast enough for rounding to be the largest error.
    fn polynomial(&mut self) -> Dense {
        let random = &mut self.random;
        let scale = [1.0, 1.0, 1.0, 1e-9, 1e20, 1e-160, 1e-310, 1e150, 1e305][random.usize(..9)];
        let decay: f64 = [1.0, 0.3, 1e-3, 1e-9][random.usize(..4)];
        let degrees = &self.space.tables.degrees;
        let most = if random.bool() { degrees.len() } else { degrees.len().min(3) };
        let length = random.usize(1..=most);
        let coefficient = |degree: &usize| match random.u8(..5) {
            0 => 0.0,
            _ => (2.0 * random.f64() - 0.7) * scale * decay.powi(i32::try_from(*degree).unwrap()),
        };
        let coefficients = degrees[..length].iter().map(coefficient).collect();
        Dense { coefficients, error: if random.u8(..4) == 0 { scale * 1e-12 } else { 0.0 } }
    }

    /// The coefficients' own value, where `power` gives that of a variable's power.
    fn sum(&self, of: &Dense, power: impl Fn(usize, u32) -> Big) -> Big {
        let terms = of.coefficients.iter().zip(&self.space.tables.slots);
        terms.fold(exactly(0.0), |sum, (value, slot)| {
            let powers =
                (0..self.point.len()).map(|axis| power(axis, self.space.shape.exponent(*slot, axis)));
            sum.add(&powers.fold(exactly(*value), |product, power| product.mul(&power)))
        })
    }

    fn centre(&self, of: &Dense) -> Big {
        self.sum(of, |axis, exponent| self.point[axis].powi(exponent.into()))
    }

    /// One of the two extreme values that it stands for.
    fn value(&mut self, of: &Dense) -> Big {
        self.centre(of).add(&exactly(if self.random.bool() { of.error } else { -of.error }))
    }

    #[track_caller]
    fn holds(&self, result: &Dense, rest: Double, value: &Big) {
        let claims_nothing = !result.bound(&self.space).is_bounded();
        if !claims_nothing {
            let range = self.centre(result).add(&exactly(result.error).symmetric()).add(&rest.to_big());
            assert!(range.intersect(value).is_some(), "{result:?} + {rest:?} misses {:?}", value.lower_f64());
        }
    }
}

fn cases(check: impl Fn(&mut Case, Dense, Dense)) {
    for seed in 0..1_500 {
        let mut case = Case::new(seed);
        let (a, b) = (case.polynomial(), case.polynomial());
        check(&mut case, a, b);
    }
}

fn nothing() -> Double {
    Double::integer(0)
}

#[test]
fn sums_and_multiples() {
    cases(|case, mut a, b| {
        let (x, y) = (case.value(&a), case.value(&b));
        case.holds(&a.add(&b), nothing(), &x.add(&y));
        let factor =
            Double::from_f64(b.coefficients[0]) * Double::from_rational(&ratio(1, case.random.i64(1..4)), 53);
        for end in [factor.lower_f64(), factor.upper_f64()] {
            case.holds(&a.scaled(&factor), nothing(), &x.mul(&exactly(end)));
        }
        a.add_constant(&factor);
        let moved = x.add(&exactly(factor.upper_f64()));
        case.holds(&a, nothing(), &moved);
        let constant = a.take_constant();
        case.holds(&a, constant, &moved);
    });
}

#[test]
fn products_up_to_any_degree() {
    cases(|case, a, b| {
        let (value, order) = (case.value(&a).mul(&case.value(&b)), case.space.shape.order);
        for order in [order, case.random.u32(..=order)] {
            let (product, dropped) = a.mul(&b, &case.space, order);
            case.holds(&product, dropped, &value);
        }
    });
}

#[test]
fn quotients_and_their_residues() {
    cases(|case, a, b| {
        let found = a.div(&b, &case.space);
        assert_eq!(found.is_some(), b.coefficients[0].is_normal());
        if let Some((quotient, residue)) = found.filter(|(_, residue)| residue.is_bounded()) {
            let left = case.value(&a).sub(&case.centre(&quotient).mul(&case.value(&b)));
            assert!(residue.to_big().intersect(&left).is_some(), "{a:?} over {b:?}");
        }
    });
}

#[test]
fn both_bounds() {
    cases(|case, a, _| {
        let (value, sharp) = (case.value(&a), bernstein::bound(a.terms(&case.space), case.space.shape));
        for bound in sharp.into_iter().chain([a.bound(&case.space)]) {
            assert!(bound.to_big().intersect(&value).is_some(), "{bound:?} for {a:?}");
        }
    });
}

#[test]
fn means() {
    cases(|case, a, _| {
        let over = case.random.usize(..case.point.len());
        let mean = case.sum(&a, |axis, exponent| match axis == over {
            true => exactly(f64::from(1 - exponent % 2)).div(&exactly(f64::from(exponent + 1))),
            false => case.point[axis].powi(exponent.into()),
        });
        case.holds(&a.mean(&case.space, over), nothing(), &mean.add(&exactly(a.error)));
    });
}

#[test]
fn series_in_one_variable() {
    cases(|case, a, _| {
        let (axis, slope) = (case.random.usize(..case.point.len()), case.random.f64() + 0.1);
        let step = Dense::linear(&case.space, axis, nothing(), Double::from_f64(slope));
        let series = &a.coefficients[..a.coefficients.len().min(case.space.shape.order as usize + 1)];
        let x = case.point[axis].mul(&exactly(slope));
        let value = series.iter().rev().fold(exactly(0.0), |sum, next| sum.mul(&x).add(&exactly(*next)));
        let series: Vec<_> = series.iter().copied().map(Double::from_f64).collect();
        case.holds(&step.substituted_into(&series, &case.space).unwrap(), nothing(), &value);
    });
}

#[test]
fn an_overflow_bounds_nothing() {
    let space = space(1, 2);
    let huge = Dense::linear(&space, 0, Double::from_f64(1e300), Double::from_f64(1e300));
    let (square, _) = huge.mul(&huge, &space, 2);
    let undefined = square.add(&square.scaled(&Double::integer(-1)));
    for polynomial in [&square, &undefined, &undefined.scaled(&nothing()), &Dense::constant(Double::whole())]
    {
        let bound = polynomial.bound(&space);
        assert_eq!((bound.lower_f64(), bound.upper_f64()), (f64::NEG_INFINITY, f64::INFINITY));
    }
}
