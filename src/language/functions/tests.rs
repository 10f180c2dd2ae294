//! The Taylor coefficients and exact values of the special functions, against plain MPFR arithmetic.

use super::Function::{self, Digamma, Erfc, Gamma, LambertW, Sinc};
use crate::number::{Big, Double, Interval, ratio};
use crate::testing::reference::{self, contains, exact, read, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;

const HIGHEST: u32 = 7;
/// The step of the differences is 2 to the minus this, and their relative error about as small.
const STEP_BITS: u32 = 200;

/// `f⁽ᵏ⁾(x)/k!` up to `HIGHEST`, from forward differences.
fn coefficients(function: Function, x: &crate::number::Rational) -> Vec<Float> {
    let bits = 2 * STEP_BITS * (HIGHEST + 2);
    let point = |step: u32| (Float::with_val(bits, step) >> STEP_BITS) + exact(x);
    let mut row: Vec<_> =
        (0..=HIGHEST).map(|step| reference::function(function, &point(step)).unwrap()).collect();
    let mut found = Vec::new();
    for k in 1..=HIGHEST + 1 {
        found.push(row[0].clone());
        row = row.windows(2).map(|pair| ((pair[1].clone() - &pair[0]) << STEP_BITS) / k).collect();
    }
    found
}

fn series_hold<I: Interval>(function: Function, x: &Big, bits: u32, values: &[Float], tolerance: f64) {
    let series = function.series(&I::from_big(x, bits), HIGHEST as usize);
    assert_eq!(series.len(), values.len());
    let scale = values.iter().map(|value| value.to_f64().abs()).fold(0.0, f64::max);
    for (range, value) in series.iter().zip(values) {
        assert!(contains(range, value, scale * 1e-50), "{function:?}: {range:?} misses {value:.40}");
        assert!(range.width() <= scale * tolerance, "{function:?}: {range:?} is too wide");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn series_contain_the_derivatives(
        (function, start) in select(vec![(Erfc, -300), (Gamma, 0), (Digamma, 0), (LambertW, -36)]),
        steps in prop_oneof![1..20i64, 1..600i64, 1..2_000i64],
        reach in 1..30i32,
    ) {
        let x = ratio(start + steps, 100);
        let (values, point) = (coefficients(function, &x), Big::from_rational(&x, 150));
        series_hold::<Double>(function, &point, 53, &values, 1e-10);
        series_hold::<Big>(function, &point, 64, &values, 1e-13);
        series_hold::<Big>(function, &point, 150, &values, 1e-38);
        let wide = point.add(&Big::between(-0.005 / f64::from(reach), 2f64.powi(3 - reach)));
        series_hold::<Double>(function, &wide, 53, &values, f64::INFINITY);
        series_hold::<Big>(function, &wide, 100, &values, f64::INFINITY);
    }

    #[test]
    fn the_series_of_sinc_is_tight_up_to_pi_and_sound_beyond(steps in prop_oneof![Just(0), -314..314i64, -2_000..2_000i64]) {
        let x = ratio(steps, 100);
        let (values, point) = (coefficients(Sinc, &x), Big::from_rational(&x, 150));
        let loosened = if steps.abs() <= 314 { 1.0 } else { f64::INFINITY };
        series_hold::<Double>(Sinc, &point, 53, &values, 1e-12 * loosened);
        series_hold::<Big>(Sinc, &point, 150, &values, 1e-38 * loosened);
        series_hold::<Big>(Sinc, &point.add(&Big::between(-0.4, 1.3)), 64, &values, f64::INFINITY);
    }

    #[test]
    fn guesses_are_close(function in select(vec![Erfc, Gamma, Digamma, LambertW, Sinc]), x in -9.0..30.0f64) {
        match reference::function(function, &Float::with_val(128, x)).map(|value| value.to_f64()) {
            Some(value) => prop_assert!((function.guess(x) - value).abs() <= 1e-12 * value.abs().max(1.0)),
            None => prop_assert!(function.guess(x).is_nan()),
        }
    }
}

#[test]
fn the_normal_form_knows_the_exact_values() {
    let equal = [
        ("erfc(0)", "1"),
        ("gamma(1) + gamma(2)", "2"),
        ("gamma(22)", "51090942171709440000"),
        ("gamma(1/2)", "sqrt(pi)"),
        ("gamma(7/2)", "15*sqrt(pi)/8"),
        ("gamma(1000)", "999*gamma(999)"),
        ("gamma(1000.5)", "999.5*gamma(999.5)"),
        ("lambertw(0)", "0"),
        ("lambertw(exp(1))", "1"),
        ("lambertw(-exp(-1))", "-1"),
        ("lambertw(exp(1/2)/2)", "1/2"),
    ];
    for (text, value) in equal {
        assert_eq!(read(text).simplified(), read(value).simplified(), "{text}");
    }
    for text in
        ["gamma(0)", "gamma(-1/2)", "gamma(1001)", "gamma(1/3)", "lambertw(-2*exp(-2))", "lambertw(1)"]
    {
        assert!(read(text).normal().as_atom().is_some(), "{text}");
    }
}
