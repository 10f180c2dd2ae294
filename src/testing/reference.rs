//! For property tests: random expressions, and values from plain MPFR arithmetic at high
//! precision. No value here comes from an interval or a normal form.

use crate::language::scope::Scope;
use crate::language::{Function, Op, Term};
use crate::number::{Interval, Rational, ratio};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

/// The same cases in every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for more, or others.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 1_000_000,
        ..ProptestConfig::default()
    }
}

pub fn exact(value: &Rational) -> rug::Rational {
    let part = |part: &num_bigint::BigInt| rug::Integer::from_str_radix(&part.to_str_radix(16), 16).unwrap();
    (part(value.numer()), part(value.denom())).into()
}

/// Whether `value` is within `slack` of `range`, by both ways of reading its ends.
pub fn contains<I: Interval>(range: &I, value: &Float, slack: f64) -> bool {
    let (least, most, big) = (value.clone() - slack, value.clone() + slack, range.to_big());
    (range.lower_f64() <= most && least <= range.upper_f64())
        && big.lower_rational().is_none_or(|lower| exact(&lower) <= most)
        && big.upper_rational().is_none_or(|upper| least <= exact(&upper))
}

pub fn pi(bits: u32) -> Float {
    Float::with_val(bits, Constant::Pi)
}

/// Newton's method on `θ - sin θ = x`, which is convex, so it descends to the root.
fn delta(x: &Float) -> Float {
    if x.is_zero() || *x == pi(x.prec()) {
        return Float::new(x.prec());
    }
    let mut theta = (x.clone() * 12u32).cbrt().min(&pi(x.prec()));
    loop {
        let (sin, cos) = theta.clone().sin_cos(x.clone());
        let step = (theta.clone() - &sin - x) / (1u32 - cos);
        if step <= theta.clone() >> (x.prec() / 2) {
            return (theta - step).sin() * 2u32;
        }
        theta -= step;
    }
}

/// Newton's method on `w·exp(w) = x`, which is convex, so it descends to the root from `ln(1 + x)`.
fn lambert_w(x: &Float) -> Float {
    let mut w = x.clone().ln_1p();
    loop {
        let step = (w.clone() - x.clone() / w.clone().exp()) / (w.clone() + 1u32);
        if step <= w.clone().abs() >> (x.prec() / 2) {
            return w - step;
        }
        w -= step;
    }
}

/// `None` outside the function's domain.
pub fn function(function: Function, x: &Float) -> Option<Float> {
    let (x, is_pole) = (x.clone(), *x <= 0 && x.is_integer());
    match function {
        Function::Erfc => Some(x.erfc()),
        Function::Gamma => (!is_pole).then(|| x.gamma()),
        Function::Digamma => (!is_pole).then(|| x.digamma()),
        Function::LambertW => (x >= -Float::with_val(x.prec(), -1).exp()).then(|| lambert_w(&x)),
        Function::Sinc => Some(if x == 0 { x + 1u32 } else { x.clone().sin() / x }),
        Function::Abs => Some(x.abs()),
        Function::Floor => Some(x.floor()),
        Function::Sin => Some(x.sin()),
        Function::Cos => Some(x.cos()),
        Function::Atan => Some(x.atan()),
        Function::Exp => Some(x.exp()),
        Function::Ln => (x > 0).then(|| x.ln()),
        Function::Asin => (-1.0..=1.0).contains(&x).then(|| x.asin()),
        Function::Acos => (-1.0..=1.0).contains(&x).then(|| x.acos()),
        Function::Delta => (x >= 0 && x <= pi(x.prec())).then(|| delta(&x)),
    }
}

/// `None` where the power is not defined.
pub fn power(x: &Float, exponent: &Rational) -> Option<Float> {
    let (numerator, degree) = exact(exponent).into_numer_denom();
    let is_defined = (degree == 1 || *x >= 0) && (numerator >= 0 || *x != 0);
    is_defined.then(|| x.clone().root(degree.to_u32().unwrap()).pow(numerator))
}

/// The precision of [`value`], and a bound on its error.
pub const BITS: u32 = 640;
pub const ERROR: f64 = 1e-60;

#[derive(Debug, PartialEq)]
pub enum NoValue {
    Undefined,
    /// Some part is so large or small that rounding could mislead.
    Unsure,
}

/// A test case that meets no value is not counted.
pub fn or_reject(value: Result<Float, NoValue>) -> Result<Float, TestCaseError> {
    value.map_err(|reason| TestCaseError::reject(format!("{reason:?}")))
}

/// The value of a term with no integral, root or measure, where `[x, y]` is `point`.
pub fn value(term: &Term, point: &[Rational; 2]) -> Result<Float, NoValue> {
    let arg = |index: usize| value(&term.args()[index], point);
    let number = |value: &Rational| Float::with_val(BITS, exact(value));
    let result = match term.op() {
        Op::Number(value) => return Ok(number(value)),
        Op::Pi => pi(BITS),
        Op::Variable(name) => number(&point[usize::from(&**name == "y")]),
        Op::Sum => (1..term.args().len()).try_fold(arg(0)?, |sum, index| Ok(sum + arg(index)?))?,
        Op::Product => arg(0)? * arg(1)?,
        Op::Power(exponent) => power(&arg(0)?, exponent).ok_or(NoValue::Undefined)?,
        Op::Function(applied) => function(*applied, &arg(0)?).ok_or(NoValue::Undefined)?,
        Op::Min => arg(0)?.min(&arg(1)?),
        Op::Max => arg(0)?.max(&arg(1)?),
        Op::If => arg(if arg(0)? >= 0 { 1 } else { 2 })?,
        other => unreachable!("{other:?} has no reference value"),
    };
    // What differs from the edge of a domain by rounding alone is on it.
    let edges = [0, 1, -1].map(|edge| Float::with_val(BITS, edge)).into_iter().chain([pi(BITS)]);
    let is_moderate = (1e-12..1e12).contains(&result.clone().abs());
    let may_vanish = matches!(term.op(), Op::Sum | Op::Function(Function::Sin | Function::Cos));
    let may_underflow = matches!(term.op(), Op::Function(Function::Exp | Function::Erfc | Function::Gamma));
    match edges.into_iter().find(|edge| (result.clone() - edge).abs() < 1e-140) {
        Some(edge) if is_moderate || may_vanish => Ok(edge),
        _ if is_moderate || (result.is_zero() && !may_underflow) => Ok(result),
        _ => Err(NoValue::Unsure),
    }
}

pub fn variables() -> [Term; 2] {
    ["x", "y"].map(Term::variable)
}

/// Reads an expression in `x` and `y`.
pub fn read(text: &str) -> Term {
    crate::checker::goal::read(&Scope::default(), variables().into_iter(), text).unwrap()
}

/// A multiple of 1/8, which is often a kink, a pole or the edge of a domain; or of 1/97, which is not.
pub fn coordinate() -> impl Strategy<Value = Rational> {
    prop_oneof![(-12..=20i64).prop_map(|n| ratio(n, 8)), (-150..=300i64).prop_map(|n| ratio(n, 97))]
}

/// Expressions in `x` and `y`, rich in the shapes that the normal form rewrites.
pub fn expression() -> impl Strategy<Value = String> {
    const LEAVES: &str = "x; x; x; x; y; y; 0; 1; 2; -1; 0.5; 0.1; 2/3; 12; pi; pi/2; pi/3; -3*pi/4";
    const SHAPES: &str = "A + B; A - B; A*B; A + B; A - B; A*B; A/B; -A; A/2; A - A; A/A; 0*A; A^0; A^2; A^3; \
        A^-1; A^-2; A^(1/3); A^1.5; A^-0.5; A^B; sqrt(A); abs(A); min(A, B); max(A, B); sin(A); cos(A); \
        tan(A); asin(A); acos(A); atan(A); exp(A); ln(A); delta(A); _if(A, B, A); _if(A - B, sqrt(A - B), 1); \
        sqrt(A^2); sqrt(A)^2; sqrt(A^2*B^4); sqrt(A*B); sqrt(A)*sqrt(B); abs(A)*abs(B); abs(A)^3; ln(exp(A)); \
        exp(ln(A)); exp(A)*exp(B); sin(A)*cos(B); sin(A)^2; cos(A + 5*pi/2); sin(asin(A) + B); \
        cos(2*acos(A)); asin(sin(A)); sin(A + delta(A)/2); cos(pi/2 - A - delta(A)/2); delta(A - sin(A)); \
        erfc(A); gamma(A); lambertw(A); lambertw(A*exp(A))";
    let choice = |list: &'static str| select(list.split("; ").collect::<Vec<_>>());
    choice(LEAVES).prop_map(str::to_owned).prop_recursive(3, 12, 2, move |inner| {
        (choice(SHAPES), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('A', &format!("({a})")).replace('B', &format!("({b})")))
    })
}
