//! Nodes and strips contain values that are known by other means.

use super::strip::Strip;
use super::{Tape, continuation, nodes};
use crate::enclosure::{Effort, enclose};
use crate::language::{Function, Term};
use crate::limits::Deadline;
use crate::number::{Big, Interval, ratio};
use crate::testing::reference::{read, seeded};
use proptest::prelude::*;

type Complex = nalgebra::Complex<f64>;

const BITS: u32 = 192;

fn constant(term: &Term) -> Option<Big> {
    Some(enclose(term, &[], Effort::plain(BITS, Deadline::NEVER)).range)
}

#[test]
fn a_rule_is_exact_below_twice_its_degree_and_no_further() {
    for degree in [2, 6, 32, 96, 400] {
        let nodes = nodes::positive(degree, 300, Deadline::NEVER).unwrap();
        let error = |power: u32| {
            let terms = nodes.iter().map(|(node, weight)| node.powi(power.into()).mul(weight));
            terms.fold(Big::from_rational(&ratio(-1, i64::from(power) + 1), 400), |sum, term| sum.add(&term))
        };
        for power in [0, degree, 2 * degree - 2] {
            assert!(error(power).contains_zero() && error(power).width() < 1e-85, "{degree}, {power}");
        }
        assert!(degree > 100 || error(2 * degree).is_negative(), "{degree}");
    }
}

/// The Taylor series about a real point gives the continuation above that point.
#[test]
fn strips_hold_the_continuation_of_each_function() {
    let mut checked = 0;
    for function in Function::ALL.iter().filter(|function| !function.jumps() && **function != Function::Abs) {
        for (centre, height) in [(0.5, 0.05), (0.25, 0.01), (0.75, 0.03), (2.5, 0.1), (-0.125, 0.02)] {
            let [x, y] = [centre, height].map(|part| Big::from_big(&Big::from_f64(part), BITS));
            let Some(found) = continuation::apply(*function, &Strip::new(x.clone(), &y)) else { continue };
            let mut parts = [Big::integer(0), Big::integer(0)];
            for (k, coefficient) in (0..).zip(function.series(&x, 40)) {
                let term = coefficient.mul(&y.powi(k));
                let part = &mut parts[usize::from(k % 2 == 1)];
                *part = if k % 4 < 2 { part.add(&term) } else { part.sub(&term) };
            }
            let slack = Big::from_f64(1e-25).symmetric();
            let holds = |range: &Big, part: &Big| range.intersect(&part.add(&slack)).is_some();
            assert!(holds(&found.re, &parts[0]) && holds(&found.im, &parts[1]), "{function:?} at {centre}");
            assert!(holds(&found.modulus, &parts[0].square().add(&parts[1].square()).sqrt()), "{function:?}");
            checked += 1;
        }
    }
    assert!(checked >= 30, "{checked}");
}

#[test]
fn a_strip_that_holds_a_singularity_is_refused() {
    for text in [
        "1/(1 + x^2)",
        "atan(x)",
        "ln(x + 0.4)",
        "sqrt(x^2 + 0.9)",
        "asin(2.1*x)",
        "delta(x + 2.7)",
        "1/(1 + exp(4*x))",
        "1/(x^3 + 0.7)",
    ] {
        let tape = Tape::of(&read(&format!("integral(x, 0, 1, {text})")), &constant).unwrap();
        let around = Strip::new(Big::between(-0.5, 0.5), &Big::integer(1));
        assert!(continuation::run(&tape, &[around]).is_none(), "{text}");
    }
}

#[test]
fn the_largest_rule_is_found() {
    let nodes = nodes::positive(crate::limits::GAUSS_NODES, 64, Deadline::NEVER).unwrap();
    let excess = nodes.iter().fold(Big::integer(-1), |sum, (_, weight)| sum.add(weight));
    assert!(excess.contains_zero() && excess.width() < 1e-16, "{excess:?}");
}

#[test]
fn the_modulus_keeps_a_winding_sum_from_zero() {
    let tape = Tape::of(&read("integral(x, 0, 1, 1/(exp(x) + exp(-x)))"), &constant).unwrap();
    let found = continuation::run(&tape, &[Strip::new(Big::between(10.0, 20.0), &Big::integer(9))]).unwrap();
    assert!(found.modulus.upper_f64() < 5e-5, "{found:?}");
}

/// A text, and its value on complex doubles.
type Formula = (&'static str, fn(Complex) -> Complex);

const FORMULAS: [Formula; 8] = [
    ("1/(1 + exp(3*x))", |z| (1.0 + (3.0 * z).exp()).inv()),
    ("(x^2 + 1)^-3*x^7", |z| (z * z + 1.0).powi(-3) * z.powi(7)),
    ("(exp(x) + exp(-x))^-2 - x", |z| (z.exp() + (-z).exp()).powi(-2) - z),
    ("sin(x*x)/cos(x)", |z| (z * z).sin() / z.cos()),
    ("ln(x + 4)*(x + 4)^(-7/3)", |z| (z + 4.0).ln() * (z + 4.0).powf(-7.0 / 3.0)),
    ("sqrt(9 - x^2)^5", |z| (9.0 - z * z).sqrt().powi(5)),
    ("atan(exp(x)/9)", |z| (z.exp() / 9.0).atan()),
    ("asin(x/4) - acos(1/(x + 5))", |z| (z / 4.0).asin() - (z + 5.0).inv().acos()),
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn wide_strips_hold_the_values_at_their_points(centre in -3.0..3.0, width in 0.0..1.0f64, height in 0.0..2.0f64) {
        let z = Strip::new(Big::between(centre - width, centre + width), &Big::from_f64(height));
        for (text, formula) in FORMULAS {
            let tape = Tape::of(&read(&format!("integral(x, 0, 1, {text})")), &constant).unwrap();
            let Some(found) = continuation::run(&tape, std::slice::from_ref(&z)) else { continue };
            for (across, up) in (-2..=2).flat_map(|across| (0..=2).map(move |up| (across, up))) {
                let value = formula(Complex::new(centre + width * f64::from(across) / 2.0, height * f64::from(up) / 2.0));
                let rounding = 1e-9 * (1.0 + value.norm());
                for (range, part) in [(&found.re, value.re), (&found.im, value.im), (&found.modulus, value.norm())] {
                    let near = Big::between(part - rounding, part + rounding);
                    prop_assert!(range.intersect(&near).is_some(), "{text}: {found:?} misses {value}");
                }
            }
        }
    }
}
