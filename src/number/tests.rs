//! One suite, run against every back end: each operation contains a value of far higher precision.

use super::decimal::{self, Rounding};
use super::delta::{delta, delta_and_cotangent};
use super::double::portable;
use super::{Big, Double, Interval, ratio};
use crate::language::Function;
use crate::testing::reference::{self, contains, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;
use rug::float::Round;
use std::f64::consts::{FRAC_PI_2, PI};

/// Enough for δ at the least double, where 700 bits cancel.
const BITS: u32 = 1536;
const INFINITY: f64 = f64::INFINITY;

fn float(value: f64) -> Float {
    Float::with_val(BITS, value)
}

fn finite() -> impl Strategy<Value = f64> {
    let edges = vec![0.0, 5e-324, f64::MIN_POSITIVE, 1e-290, 1e-160, 1.0, 2.0, PI, 709.8, 1e154, f64::MAX];
    let magnitude = prop_oneof![
        4 => 0.0..4.0,
        1 => 0.0..40.0,
        2 => select(edges),
        1 => (0..f64::MAX.to_bits()).prop_map(f64::from_bits),
        1 => (-70..70).prop_map(|exponent| 2f64.powi(exponent)),
        1 => (0..24).prop_map(|quarters| f64::from(quarters) * FRAC_PI_2),
        // The entries of the sine table, and the points halfway between them.
        1 => (0..2100).prop_map(|step| f64::from(step) * PI / 256.0),
    ];
    (magnitude, -1..=1, any::<bool>()).prop_map(|(value, nudge, is_negative): (f64, i32, bool)| {
        let value = match nudge {
            -1 => value.next_down(),
            1 => value.next_up().min(f64::MAX),
            _ => value,
        };
        if is_negative { -value } else { value }
    })
}

fn ends() -> impl Strategy<Value = (f64, f64)> {
    prop_oneof![
        3 => finite().prop_map(|point| (point, point)),
        3 => (finite(), finite()).prop_map(|(a, b)| (a.min(b), a.max(b))),
        2 => (finite(), 1..1u64 << 30).prop_map(|(lower, steps)| {
            let other = f64::from_bits(lower.to_bits().saturating_add(steps >> (steps % 30))).clamp(f64::MIN, f64::MAX);
            (lower.min(other), lower.max(other))
        }),
        3 => (finite(), -55..3).prop_map(|(lower, width)| (lower, lower + 2f64.powi(width))),
        1 => finite().prop_map(|lower| (lower, INFINITY)),
        1 => finite().prop_map(|upper| (-INFINITY, upper)),
        1 => select(vec![(0.0, 0.0), (-0.0, 1.0), (-1.0, 0.0), (0.0, INFINITY), (-INFINITY, INFINITY)]),
    ]
}

/// An interval of doubles over a divisor, so that its ends can fill any precision.
#[derive(Clone, Debug)]
struct Operand {
    ends: (f64, f64),
    divisor: i32,
    inner: f64,
}

fn operand() -> impl Strategy<Value = Operand> {
    (ends(), select(vec![1, 1, 3]), 0.0..1.0).prop_map(|(ends, divisor, inner)| Operand {
        ends,
        divisor,
        inner,
    })
}

impl Operand {
    fn interval<I: Interval>(&self, bits: u32) -> I {
        between::<I>(self.ends.0, self.ends.1, bits).div_integer(self.divisor)
    }

    /// Its ends, a point between them, and those of its points where a function turns or stops.
    fn points(&self) -> Vec<Float> {
        let [lower, upper] =
            [self.ends.0, self.ends.1].map(|end| float(end.clamp(f64::MIN, f64::MAX)) / self.divisor);
        let quarter = reference::pi(BITS) / 2u32;
        let first_turn = (lower.clone() / &quarter).ceil();
        let mut points = vec![float(0.0), float(1.0), float(-1.0), quarter.clone() - 1u32];
        points.extend((0..4).map(|turn| (first_turn.clone() + turn) * &quarter));
        points.extend([(upper.clone() - &lower) * self.inner + &lower, lower.clone(), upper.clone()]);
        points.retain(|point| lower <= *point && *point <= upper);
        points.dedup();
        points
    }
}

fn between<I: Interval>(lower: f64, upper: f64, bits: u32) -> I {
    I::from_big(&Big::between(lower, upper), bits)
}

type Unary<I> = (&'static str, fn(&I) -> I, fn(&Float) -> Option<Float>);

fn unary_operations<I: Interval>() -> [Unary<I>; 15] {
    [
        ("neg", I::neg, |x| Some(-x.clone())),
        ("half", I::half, |x| Some(x.clone() / 2)),
        ("twice", I::twice, |x| Some(x.clone() * 2)),
        ("seventh", |x| x.div_integer(7), |x| Some(x.clone() / 7)),
        ("square", I::square, |x| reference::power(x, &ratio(2, 1))),
        ("recip", I::recip, |x| reference::power(x, &ratio(-1, 1))),
        ("sqrt", I::sqrt, |x| reference::power(x, &ratio(1, 2))),
        ("abs", I::abs, |x| reference::function(Function::Abs, x)),
        ("exp", I::exp, |x| reference::function(Function::Exp, x)),
        ("ln", I::ln, |x| reference::function(Function::Ln, x)),
        ("sin", |x| x.sin_cos().0, |x| reference::function(Function::Sin, x)),
        ("cos", |x| x.sin_cos().1, |x| reference::function(Function::Cos, x)),
        ("asin", I::asin, |x| reference::function(Function::Asin, x)),
        ("acos", I::acos, |x| reference::function(Function::Acos, x)),
        ("atan", I::atan, |x| reference::function(Function::Atan, x)),
    ]
}

#[track_caller]
fn assert_contains<I: Interval>(name: &str, range: &I, value: Option<Float>) {
    if let Some(value) = value {
        assert!(contains(range, &value, 0.0), "{name}: {range:?} misses {value:.40}");
    }
}

#[track_caller]
fn assert_tight<I: Interval>(name: &str, range: &I, bits: u32) {
    let allowed = libm::ldexp(range.abs().upper_f64().max(1.0), 10 - i32::try_from(bits).unwrap());
    assert!(range.is_bounded() && range.width() <= allowed, "{name}: {range:?} is too wide");
}

fn unary_operations_contain<I: Interval>(bits: u32, x: &Operand) {
    let (interval, points) = (x.interval::<I>(bits), x.points());
    for (name, operation, exact) in unary_operations::<I>() {
        let range = operation(&interval);
        points.iter().for_each(|point| assert_contains(name, &range, exact(point)));
    }
}

fn binary_operations_contain<I: Interval>(bits: u32, x: &Operand, y: &Operand) {
    let (a, b) = (x.interval::<I>(bits), y.interval::<I>(bits));
    let mut accumulated = a.clone();
    accumulated.add_product(&a, &b);
    let others = y.points();
    for (p, q) in x.points().iter().flat_map(|p| others.iter().map(move |q| (p, q))) {
        let results = [
            ("add", a.add(&b), Some(p.clone() + q)),
            ("sub", a.sub(&b), Some(p.clone() - q)),
            ("mul", a.mul(&b), Some(p.clone() * q)),
            ("div", a.div(&b), (*q != 0).then(|| p.clone() / q)),
            ("min", a.min(&b), Some(p.clone().min(q))),
            ("max", a.max(&b), Some(p.clone().max(q))),
            ("hull", a.hull(&b), Some(p.clone())),
            ("hull", a.hull(&b), Some(q.clone())),
            ("meet", a.meet(&b), contains(&b, p, 0.0).then(|| p.clone())),
            ("add_product", accumulated.clone(), Some(p.clone().mul_add(q, p))),
        ];
        results.into_iter().for_each(|(name, range, value)| assert_contains(name, &range, value));
        assert!(!contains(&b, p, 0.0) || a.intersect(&b).is_some());
    }
}

fn powers_contain<I: Interval>(bits: u32, x: &Operand, numerator: i64, denominator: i64) {
    let exponent = ratio(numerator, denominator);
    let range = x.interval::<I>(bits).pow(&exponent);
    x.points().iter().for_each(|point| assert_contains("pow", &range, reference::power(point, &exponent)));
}

fn signs_and_ends_are_true<I: Interval>(bits: u32, x: &Operand) {
    let interval = x.interval::<I>(bits);
    for point in x.points() {
        assert!(!interval.is_positive() || point > 0);
        assert!(!interval.is_nonnegative() || point >= 0);
        assert!(!interval.is_negative() || point < 0);
        assert!(!interval.is_nonpositive() || point <= 0);
    }
    assert_eq!(interval.is_bounded(), x.ends.0.is_finite() && x.ends.1.is_finite());
    if let Some(middle) = interval.midpoint() {
        assert!(middle.sub(&middle).is_zero() && interval.intersect(&middle).is_some());
    }
}

/// Unlike `sin_cos`, this reads the table for an interval that is not a point.
fn narrow_sine_contains<I: Interval>(bits: u32, x: &Operand) {
    let (sin, cos) = x.interval::<I>(bits).narrow_sin_cos();
    for point in x.points() {
        assert_contains("sin", &sin, reference::function(Function::Sin, &point));
        assert_contains("cos", &cos, reference::function(Function::Cos, &point));
    }
}

fn delta_contains<I: Interval>(bits: u32, x: &Operand) {
    let (range, cotangent) = delta_and_cotangent(&x.interval::<I>(bits));
    for point in x.points() {
        let value = reference::function(Function::Delta, &point);
        let is_inside = point > 0 && point < reference::pi(BITS);
        let half_angle = value.clone().filter(|_| is_inside).map(|value| (value / 2u32 + &point) / 2u32);
        assert_contains("delta", &range, value);
        assert_contains("cotangent", &cotangent, half_angle.map(Float::cot));
    }
}

const SPECIAL: [Function; 5] =
    [Function::Floor, Function::Erfc, Function::Gamma, Function::Digamma, Function::LambertW];

fn special_functions_contain<I: Interval>(bits: u32, x: &Operand) {
    let mut points = x.points();
    // Where Γ turns, and just after the branch point of W.
    let (lower, upper) = (x.ends.0 / f64::from(x.divisor), x.ends.1 / f64::from(x.divisor));
    let turns =
        [1.461_632_144_968_362_3, -0.504_083_008_264_455_4, -1.573_498_473_162_390_4, -0.367_879_441_171];
    points.extend(turns.into_iter().filter(|turn| lower < *turn && *turn < upper).map(float));
    for function in SPECIAL {
        let range = function.range(&x.interval::<I>(bits));
        // MPFR itself overflows or underflows on the rest.
        let values = points.iter().filter_map(|point| reference::function(function, point));
        values
            .filter(Float::is_normal)
            .for_each(|value| assert_contains(function.name(), &range, Some(value)));
    }
}

fn special_functions_are_tight<I: Interval>(bits: u32) {
    let ends = |function: Function, lower: f64, upper: f64| {
        let range = function.range(&between::<I>(lower, upper, bits));
        (range.lower_f64(), range.upper_f64())
    };
    assert_eq!(ends(Function::Gamma, 2.0, 5.0), (1.0, 24.0));
    assert_eq!(ends(Function::Gamma, 0.0, 1.0), (1.0, INFINITY));
    assert_eq!(ends(Function::Gamma, -0.5, 0.5), (-INFINITY, INFINITY));
    assert_eq!(ends(Function::Gamma, 1e300, INFINITY), (f64::MAX, INFINITY));
    assert_eq!(ends(Function::Erfc, 0.0, INFINITY), (0.0, 1.0));
    assert_eq!(ends(Function::LambertW, -INFINITY, 0.0), (-1.0, 0.0));
    assert!((ends(Function::Gamma, 0.0, INFINITY).0 - 0.885_603_194_410_888_7).abs() < 1e-15);
    assert!((ends(Function::Gamma, -1.0, 0.0).1 + 3.544_643_611_155_005).abs() < 1e-13);
    let tiny = between::<Big>(-7e8, -7e8, bits).exp().midpoint().unwrap();
    let at_the_branch = crate::number::lambert::branch_point::<I>(bits).ends().unwrap().1;
    assert_tight("lambertw", &Function::LambertW.range(&at_the_branch), bits);
    for x in [tiny.neg(), tiny.recip().midpoint().unwrap(), tiny] {
        assert!(Function::Digamma.range(&x).is_bounded() && Function::Erfc.range(&x).is_bounded());
        assert!(!Function::Gamma.range(&x).contains_zero());
        assert_tight("lambertw", &Function::LambertW.range(&x), bits);
    }
}

fn points_give_tight_results<I: Interval>(bits: u32, numerator: i64) {
    let x = I::from_rational(&ratio(numerator, 1009), bits);
    assert_contains("from_rational", &x, Some(float(i32::try_from(numerator).unwrap().into()) / 1009));
    unary_operations::<I>().iter().for_each(|(name, operation, _)| assert_tight(name, &operation(&x), bits));
    assert_tight("delta", &delta(&x.mul(&I::integer(3))), bits);
    SPECIAL.iter().for_each(|function| assert_tight(function.name(), &function.range(&x), bits));
    assert_tight("pow", &x.pow(&ratio(-5, 3)), bits);
}

fn constants_are_right<I: Interval>(bits: u32) {
    assert_contains("pi", &I::pi(bits), Some(reference::pi(BITS)));
    assert_tight("pi", &I::pi(bits), bits);
    let known = [
        ("1e-12", "0.0003634241167664279320612647"),
        ("0.001", "0.3616244021090202643554315"),
        ("1", "1.869126421504048535126523"),
        ("3", "0.1415334542840804708776536"),
    ];
    for (x, value) in known {
        let range = delta(&I::from_rational(&decimal::parse(x).unwrap().value, bits));
        assert!(contains(&range, &Float::with_val(BITS, Float::parse(value).unwrap()), 1e-24), "delta({x})");
        assert_tight("delta", &range, bits);
    }
    assert!(delta(&I::integer(0)).is_zero() && delta(&I::pi(bits)).contains_zero());
}

fn zero_times_infinity_is_zero<I: Interval>(bits: u32) {
    for (lower, upper) in [(-INFINITY, INFINITY), (1.0, INFINITY), (-INFINITY, 0.0)] {
        let (zero, unbounded) = (between::<I>(-0.0, 0.0, bits), between::<I>(lower, upper, bits));
        assert!(zero.mul(&unbounded).is_zero() && unbounded.mul(&zero).is_zero());
    }
    let product = between::<I>(0.0, 1.0, bits).mul(&between(1.0, INFINITY, bits));
    assert_eq!((product.lower_f64(), product.upper_f64()), (0.0, INFINITY));
}

fn delta_operand() -> impl Strategy<Value = Operand> {
    let on_domain = |end: f64| if end.abs() <= 3.2 { end.abs() } else { end.abs().min(f64::MAX) % PI };
    let folded = operand().prop_map(move |x| {
        let (a, b) = (on_domain(x.ends.0), on_domain(x.ends.1));
        Operand { ends: (a.min(b), a.max(b)), ..x }
    });
    prop_oneof![3 => folded, 1 => operand()]
}

macro_rules! suite {
    ($name:ident, $back_end:ty, $bits:expr) => {
        mod $name {
            use super::*;

            proptest! {
                #![proptest_config(seeded(200))]

                #[test]
                fn unary(x in operand()) {
                    unary_operations_contain::<$back_end>($bits, &x);
                }

                #[test]
                fn binary(x in operand(), y in operand()) {
                    binary_operations_contain::<$back_end>($bits, &x, &y);
                }

                #[test]
                fn powers(x in operand(), numerator in -9..=9i64, denominator in 1..=4i64) {
                    powers_contain::<$back_end>($bits, &x, numerator, denominator);
                }

                #[test]
                fn signs(x in operand()) {
                    signs_and_ends_are_true::<$back_end>($bits, &x);
                }

                #[test]
                fn narrow_sine(x in operand()) {
                    narrow_sine_contains::<$back_end>($bits, &x);
                }

                #[test]
                fn delta(x in delta_operand()) {
                    delta_contains::<$back_end>($bits, &x);
                }

                #[test]
                fn special(x in operand()) {
                    special_functions_contain::<$back_end>($bits, &x);
                }

                #[test]
                fn tightness(numerator in 10..1000i64) {
                    points_give_tight_results::<$back_end>($bits, numerator);
                }
            }

            #[test]
            fn constants() {
                constants_are_right::<$back_end>($bits);
            }

            #[test]
            fn special_values() {
                special_functions_are_tight::<$back_end>($bits);
            }

            #[test]
            fn zero_times_infinity() {
                zero_times_infinity_is_zero::<$back_end>($bits);
            }
        }
    };
}

suite!(double, Double, 53);
suite!(big_53, Big, 53);
suite!(big_64, Big, 64);
suite!(big_300, Big, 300);

#[test]
fn the_sine_table_is_right_and_tight_round_every_entry() {
    let mut random = fastrand::Rng::with_seed(1);
    for step in -20_000..=20_000 {
        let near = (f64::from(step) + if step % 3 == 0 { 0.0 } else { random.f64() }) * PI / 256.0;
        let (far, tiny) = (f64::from(step * 50) * FRAC_PI_2, libm::exp2(-f64::from(step).abs() / 18.0));
        for x in [near, near * 6_000.0, far, tiny] {
            let (sin, cos) = Double::from_f64(x).narrow_sin_cos();
            for (range, function) in [(sin, Function::Sin), (cos, Function::Cos)] {
                let value = reference::function(function, &Float::with_val(128, x)).unwrap();
                let allowed =
                    (60.0 * f64::EPSILON * value.to_f64().abs()).min(4e-16) + 1e-28 * x.abs() + 1e-307;
                assert!(range.lower_f64() <= value && value <= range.upper_f64(), "{range:?} at {x}");
                assert!(range.width() <= allowed, "{range:?} at {x}");
            }
        }
    }
    let (sin, cos) = Double::integer(0).narrow_sin_cos();
    assert!(sin.is_zero() && cos.sub(&Double::integer(1)).is_zero());
}

#[test]
fn the_elementary_tables_are_right_and_tight_round_every_entry() {
    let mut random = fastrand::Rng::with_seed(1);
    for step in -33_000..=33_000 {
        let even = (f64::from(step) + if step % 3 == 0 { 0.0 } else { random.f64() }) / 256.0;
        let (spread, near_one) =
            (libm::exp2(even / 2.0), 1.0 + libm::exp2(-even.abs() / 2.0) * even.signum() / 2.0);
        let cases = [
            (Function::Exp, [even, near_one - 1.0]),
            (Function::Ln, [spread, near_one]),
            (Function::Atan, [spread, even]),
        ];
        for (function, x) in cases.into_iter().flat_map(|(function, points)| points.map(|x| (function, x))) {
            let range = function.range(&Double::from_f64(x));
            let value = reference::function(function, &Float::with_val(128, x)).unwrap();
            assert!(
                range.lower_f64() <= value && value <= range.upper_f64(),
                "{function:?} at {x}: {range:?}"
            );
            assert!(
                range.width() <= 12.0 * f64::EPSILON * value.to_f64().abs(),
                "{function:?} at {x}: {range:?}"
            );
        }
    }
    let (zero, one) = (Double::integer(0), Double::integer(1));
    assert!(zero.exp().sub(&one).is_zero() && one.ln().is_zero() && zero.atan().is_zero());
}

/// Portable rounding is that of MPFR, but for one step outward close to underflow.
#[track_caller]
fn assert_directed(name: &str, found: portable::Pair, values: &[Float], operands: &[f64]) {
    let rounded = |round: Round| values.iter().map(move |value| value.to_f64_round(round));
    let lower = rounded(Round::Down).fold(INFINITY, f64::min);
    let upper = rounded(Round::Up).fold(-INFINITY, f64::max);
    let is_tiny = |value: &f64| value.abs() < 1e-280;
    let may_step = is_tiny(&lower) || is_tiny(&upper) || operands.iter().any(is_tiny);
    let is_right = |found: f64, tight: f64, outward: f64| found == tight || (may_step && found == outward);
    assert!(
        is_right(found.lower(), lower, lower.next_down()) && is_right(found.upper(), upper, upper.next_up()),
        "{name}: {found:?} is not [{lower:e}, {upper:e}]"
    );
}

proptest! {
    #![proptest_config(seeded(5_000))]

    #[test]
    fn portable_rounding_is_directed((a, b) in ends(), (c, d) in ends(), divisor in finite()) {
        let exact = |value: f64| Float::with_val(2200, value);
        let times = |p: f64, q: f64| if p == 0.0 || q == 0.0 { exact(0.0) } else { exact(p) * q };
        let (x, y) = (portable::Pair::new(a, b), portable::Pair::new(c, d));
        assert_directed("add", x.add(y), &[exact(a) + c, exact(b) + d], &[]);
        assert_directed("mul", x.mul(y), &[times(a, c), times(a, d), times(b, c), times(b, d)], &[]);
        if divisor != 0.0 {
            let quotient = x.div(portable::Pair::new(divisor, divisor));
            assert_directed("div", quotient, &[exact(a) / divisor, exact(b) / divisor], &[a, b]);
        }
        if a > 0.0 || b < 0.0 {
            assert_directed("recip", x.recip(), &[exact(a).recip(), exact(b).recip()], &[]);
        }
        if a >= 0.0 {
            assert_directed("sqrt", x.sqrt(), &[exact(a).sqrt(), exact(b).sqrt()], &[a, b]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn decimals_are_read_exactly(digits in any::<i64>(), places in 1..30usize, exponent in -400..400) {
        let text = format!("{digits}.{:0>places$}e{exponent}", 7);
        let parsed = Float::with_val(BITS, reference::exact(&decimal::parse(&text).unwrap().value));
        prop_assert_eq!(parsed, Float::with_val(BITS, Float::parse(&text).unwrap()));
    }

    #[test]
    fn printed_bounds_are_rounded_outward(n in any::<i64>(), d in 1..i64::MAX, scale in -30..30, digits in 1..25) {
        let value = ratio(n, d) * decimal::power_of_ten(scale);
        let [lower, upper] = [Rounding::Down, Rounding::Up]
            .map(|rounding| decimal::parse(&decimal::significant(&value, digits, rounding).to_string()).unwrap().value);
        prop_assert!(lower <= value && value <= upper);
        prop_assert!(upper - lower <= num_traits::Signed::abs(&value) * decimal::power_of_ten(1 - digits));
    }
}

#[test]
fn a_narrow_interval_is_tight_and_does_not_pass_an_exact_value() {
    for bits in [64, 300] {
        let third = Big::from_rational(&ratio(1, 3), bits);
        let tiny = third.powi(400);
        assert!(Big::integer(1).sub(&tiny.neg().exp()).is_nonnegative());
        assert!(tiny.atan().is_positive() && tiny.sin_cos().0.is_positive());
        let below_one = Big::integer(1).sub(&Big::from_f64(0.5).powi(bits.into()).hull(&tiny));
        assert!(below_one.ln().is_nonpositive());
        // As wide as an interval may be for its slope to be used.
        let x = third.add(&Big::from_f64(0.5).powi((bits / 2 + 4).into()).symmetric());
        for (name, operation, _) in unary_operations::<Big>() {
            let (lower, upper) = x.ends().unwrap();
            let (range, by_ends) = (operation(&x), operation(&lower).hull(&operation(&upper)));
            let finer = |end: &Big| operation(&Big::from_big(end, 2 * bits));
            assert!([&lower, &upper].iter().all(|end| range.intersect(&finer(end)).is_some()), "{name}");
            assert!(range.width() <= by_ends.width() * (1.0 + 1e-7), "{name}: {range:?}");
        }
    }
}
