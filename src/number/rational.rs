//! Exact fractions. Most are short, and for those machine integers are many times faster than `num-rational`.

use num_bigint::BigInt;
use num_integer::Integer;
pub use num_rational::BigRational as Rational;
use num_rational::Ratio;
use num_traits::ToPrimitive;

/// The rational `numerator / denominator`.
pub fn ratio(numerator: i64, denominator: i64) -> Rational {
    if numerator == i64::MIN || denominator == i64::MIN {
        return Rational::new(numerator.into(), denominator.into());
    }
    let (numerator, denominator) = Ratio::new(numerator, denominator).into_raw();
    Rational::new_raw(numerator.into(), denominator.into())
}

/// Two of these can be added or multiplied in 64 bits.
fn short(value: &Rational) -> Option<(i64, i64)> {
    Some((value.numer().to_i32()?.into(), value.denom().to_i32()?.into()))
}

pub fn sum(a: &Rational, b: &Rational) -> Rational {
    short(a).zip(short(b)).map_or_else(|| a + b, |((p, q), (r, s))| ratio(p * s + r * q, q * s))
}

pub fn product(a: &Rational, b: &Rational) -> Rational {
    short(a).zip(short(b)).map_or_else(|| a * b, |((p, q), (r, s))| ratio(p * r, q * s))
}

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    a.magnitude().to_u64().zip(b.magnitude().to_u64()).map_or_else(|| a.gcd(b), |(a, b)| a.gcd(&b).into())
}

#[cfg(test)]
#[test]
fn short_cuts_agree_with_long_arithmetic() {
    let edges = [0, 1, -1, 6, -35, i32::MAX.into(), i32::MIN.into(), 1 << 31, i64::MAX, i64::MIN];
    let pairs = || edges.into_iter().flat_map(|a| edges.map(|b| (a, b)));
    let values: Vec<_> = pairs()
        .filter(|(_, b)| *b != 0)
        .map(|(a, b)| (ratio(a, b), Rational::new(a.into(), b.into())))
        .collect();
    for (a, long) in &values {
        assert_eq!((a.numer(), a.denom()), (long.numer(), long.denom()));
        for (b, _) in &values {
            assert_eq!(sum(a, b).into_raw(), (a + b).into_raw());
            assert_eq!(product(a, b).into_raw(), (a * b).into_raw());
            assert_eq!(gcd(a.numer(), b.denom()), a.numer().gcd(b.denom()));
        }
    }
}
