//! Each operation holds what MPFR finds, and on ordinary operands little more.

use super::Padded;
use crate::fast::number::Number;
use crate::number::{Big, Interval, delta};
use fastrand::Rng;
use std::f64::consts::{FRAC_PI_2, PI};

const INFINITY: f64 = f64::INFINITY;

fn double(random: &mut Rng) -> f64 {
    let edges = [0.0, 5e-324, f64::MIN_POSITIVE, 1e-292, 1e-162, 1e-140, 1.0, 3.0, 1.4e154, f64::MAX];
    let size = match random.u8(..5) {
        0 => edges[random.usize(..edges.len())],
        1 => f64::from_bits(random.u64(..f64::MAX.to_bits())),
        2 => libm::ldexp(1.0, random.i32(-1074..1024)),
        _ => 8.0 * random.f64(),
    };
    let size = [size, size, size.next_down(), size.next_up().min(f64::MAX)][random.usize(..4)];
    if random.bool() { size } else { -size }
}

fn range(random: &mut Rng) -> Padded {
    let (a, b) = (double(random), double(random));
    match random.u8(..12) {
        0 => Padded::whole(),
        1 => Padded::between(a, INFINITY),
        2 => Padded::between(-INFINITY, a),
        3 => Padded::integer(0),
        4..8 => Padded::from_f64(a),
        _ => Padded::between(a.min(b), a.max(b)),
    }
}

fn big(range: Padded) -> Big {
    Big::from_big(&Big::between(range.lower_f64(), range.upper_f64()), 256)
}

fn holds(found: Padded, exact: &Big) -> bool {
    found.lower_f64() <= exact.lower_f64() && exact.upper_f64() <= found.upper_f64()
}

#[test]
fn arithmetic_holds_the_exact_range() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..40_000 {
        let (a, b, factor) = (range(random), range(random), double(random));
        let (x, y) = (big(a), big(b));
        let results = [
            ("neg", -a, x.neg()),
            ("add", a + b, x.add(&y)),
            ("sub", a - b, x.sub(&y)),
            ("mul", a * b, x.mul(&y)),
            ("div", a / b, x.div(&y)),
            ("scale", a * factor, x.mul(&Big::from_f64(factor))),
            ("directed", a.directed(-1.0), x.neg()),
            ("half", a.half(), x.half()),
            ("seventh", a.div_integer(7), x.div_integer(7)),
            ("square", a.square(), x.square()),
            ("sqrt", a.sqrt(), x.sqrt()),
            ("recip", a.recip(), x.recip()),
            ("abs", a.abs(), x.abs()),
            ("min", a.min(&b), x.min(&y)),
            ("max", a.max(&b), x.max(&y)),
            ("hull", a.hull(&b), x.hull(&y)),
            ("meet", a.meet(&b), x.meet(&y)),
        ];
        let is_ordinary = |end: f64| (1e-30..1e30).contains(&end.abs());
        let are_ordinary = [a, b, Padded::from_f64(factor)]
            .iter()
            .all(|range| is_ordinary(range.lower_f64()) && is_ordinary(range.upper_f64()));
        for (name, found, exact) in results {
            let context = || format!("{name} of {a:?}, {b:?} and {factor:e} is {exact:?}, not {found:?}");
            assert!(holds(found, &exact), "{}", context());
            assert!(found.lower_f64() < INFINITY && found.upper_f64() > -INFINITY, "{}", context());
            let ends = [(found.lower_f64(), exact.lower_f64()), (found.upper_f64(), exact.upper_f64())];
            let is_near =
                |(end, best): (f64, f64)| end == best || (end - best).abs() <= 2e-15 * best.abs() + 1e-100;
            assert!(!are_ordinary || ends.into_iter().all(is_near), "{}", context());
        }
    }
}

/// A robot that starts at the angle 0 at the time 0 then needs no exact arithmetic.
#[test]
fn zero_stays_exact() {
    let (zero, one) = (Padded::integer(0), Padded::integer(1));
    for result in [
        zero + zero,
        one - Padded::integer(1),
        zero.half(),
        zero.sqrt(),
        Padded::whole() * 0.0,
        zero.sin_cos().0,
    ] {
        assert!(result.is_zero(), "{result:?}");
    }
}

/// The ends of `range` and a point between them.
fn points(range: Padded) -> impl Iterator<Item = Big> {
    let points =
        [range.lower_f64(), range.middle().clamp(range.lower_f64(), range.upper_f64()), range.upper_f64()];
    points.into_iter().filter(|point| point.is_finite()).map(|point| big(Padded::from_f64(point)))
}

fn narrow(lower: f64, random: &mut Rng) -> Padded {
    Padded::between(lower, lower + if random.bool() { 0.0 } else { libm::exp2(-60.0 * random.f64()) })
}

#[test]
fn sine_and_cosine_hold_and_are_tight() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..20_000 {
        let lower = match random.u8(..4) {
            0 => double(random).clamp(-1e9, 1e9),
            1 => f64::from(random.i32(-1_000_000..1_000_000) >> random.u8(..20)) * FRAC_PI_2,
            // Where one entry of the table gives way to the next.
            2 => (f64::from(random.i32(-600..600)) + 0.5) * PI / 128.0,
            _ => (random.f64() - 0.5) * libm::exp2(23.0 * random.f64()),
        };
        let angle = narrow(lower, random);
        let (sin, cos) = angle.sin_cos();
        for (exact_sin, exact_cos) in points(angle).map(|point| point.narrow_sin_cos()) {
            assert!(holds(sin, &exact_sin) && holds(cos, &exact_cos), "{angle:?}: {sin:?}, {cos:?}");
        }
        assert!(sin.width().max(cos.width()) <= 1e-15 + 2.1 * angle.width(), "{angle:?}: {sin:?}, {cos:?}");
    }
}

#[test]
fn delta_holds_and_is_tight() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..3_000 {
        let small = libm::exp2(-70.0 * random.f64());
        let lower =
            [0.0, small, -small, PI - small, PI, PI * random.f64(), PI * random.f64()][random.usize(..7)];
        let x = narrow(lower, random);
        let (value, cotangent) = x.delta_and_cotangent();
        for point in points(x).filter(|point| point.is_nonnegative() && point.upper_f64() <= PI) {
            let exact = delta::delta_and_cotangent(&point);
            assert!(holds(value, &exact.0), "{x:?}: {value:?}");
            assert!(point.is_zero() || holds(cotangent, &exact.1), "{x:?}: {cotangent:?}");
        }
        let allowed =
            if lower > 0.1 { 1e-13 + 40.0 * x.width() } else { 4.0 * libm::cbrt(6.0 * (x.width() + 1e-28)) };
        assert!(value.width() <= allowed, "{x:?}: {value:?}");
    }
}
