//! Exact decimals: reading them, and writing rationals rounded in a chosen direction.

use super::Rational;
use crate::limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A number as typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Decimal {
    pub value: Rational,
    /// The power of ten of the last digit: -4 for `5.1172`.
    pub last_place: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Up,
}

/// A count of digits or bits, of a number that fits in memory.
fn places(count: impl TryInto<i32>) -> i32 {
    count.try_into().ok().expect("no number has 2^31 digits")
}

pub fn power_of_ten(exponent: i32) -> Rational {
    let magnitude = Rational::from_integer(BigInt::from(10).pow(exponent.unsigned_abs()));
    if exponent < 0 { magnitude.recip() } else { magnitude }
}

/// Reads `[-]digits[.digits][e[+-]digits]`.
pub fn parse(text: &str) -> Result<Decimal, String> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix('-').unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if whole.len() + fraction.len() > limits::LITERAL_DIGITS {
        return Err(format!("a number may have at most {} digits", limits::LITERAL_DIGITS));
    }
    let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let has_fraction = unsigned.contains('.');
    let unsigned_exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if !are_digits(whole) || (has_fraction && !are_digits(fraction)) || !are_digits(unsigned_exponent) {
        let shown: String = text.chars().take(40).collect();
        return Err(format!("`{shown}` is not a decimal number"));
    }
    let exponent = (exponent.parse::<i32>().ok())
        .filter(|exponent| exponent.unsigned_abs() <= limits::EXPONENT)
        .ok_or_else(|| format!("an exponent may be at most {} in magnitude", limits::EXPONENT))?;
    let digits: BigInt = mantissa.replace('.', "").parse().expect("the digits were checked");
    let last_place = exponent - places(fraction.len());
    Ok(Decimal { value: of_units(digits, last_place), last_place })
}

/// `value` rounded to a multiple of `10^place`.
pub fn round(value: &Rational, place: i32, rounding: Rounding) -> Decimal {
    let (above, below) = in_units(value, place);
    let units = if rounding == Rounding::Down { above.div_floor(&below) } else { above.div_ceil(&below) };
    Decimal { value: of_units(units, place), last_place: place }
}

/// `value / 10^place`, as a numerator and a positive denominator. Reducing them would take most of the time.
fn in_units(value: &Rational, place: i32) -> (BigInt, BigInt) {
    let (scale, above, below) = (BigInt::from(10).pow(place.unsigned_abs()), value.numer(), value.denom());
    if place < 0 { (above * scale, below.clone()) } else { (above.clone(), below * scale) }
}

/// `units · 10^place`. Only twos and fives can cancel.
fn of_units(mut units: BigInt, place: i32) -> Rational {
    if place >= 0 || units.is_zero() {
        return Rational::from_integer(units * BigInt::from(10).pow(place.unsigned_abs()));
    }
    let (all, mut fives) = (u64::from(place.unsigned_abs()), place.unsigned_abs());
    while fives > 0 && (&units % 5u32).is_zero() {
        units /= 5u32;
        fives -= 1;
    }
    let cancelled = units.trailing_zeros().unwrap_or(0).min(all);
    Rational::new_raw(units >> cancelled, BigInt::from(5).pow(fives) << (all - cancelled))
}

/// The power of ten of the first digit; 0 for zero.
pub fn first_place(value: &Rational) -> i32 {
    if value.is_zero() {
        return 0;
    }
    // The value is below 2^bits, and log10(2) is just under 0.30103.
    let bits = i64::from(places(value.numer().bits())) - i64::from(places(value.denom().bits())) + 1;
    let mut place = places(bits * 30_103 / 100_000 + bits.abs() / 1_000_000 + 1);
    let is_less_than_one = |(above, below): (BigInt, BigInt)| above.magnitude() < below.magnitude();
    while is_less_than_one(in_units(value, place)) {
        place -= 1;
    }
    place
}

/// `value` rounded to a number of significant digits.
pub fn significant(value: &Rational, digits: i32, rounding: Rounding) -> Decimal {
    round(value, first_place(value) + 1 - digits, rounding)
}

/// `value` as a decimal with no needless digit, if it has a finite expansion.
pub fn exact(value: &Rational) -> Option<Decimal> {
    let twos = value.denom().trailing_zeros().unwrap_or(0);
    let (mut rest, mut fives) = (value.denom() >> twos, 0);
    while (&rest % 5u32).is_zero() {
        rest /= 5u32;
        fives += 1;
    }
    (rest == 1.into()).then(|| Decimal { value: value.clone(), last_place: -places(twos.max(fives)) })
}

impl std::fmt::Display for Decimal {
    /// Plain notation, except where that would be mostly zeros.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let sign = if self.value.is_negative() { "-" } else { "" };
        let (above, below) = in_units(&self.value, self.last_place);
        let digits = (above / below).magnitude().to_string();
        let first = places(digits.len()) - 1 + self.last_place;
        let text = if self.value.is_zero() {
            "0".to_owned()
        } else if first < -5 || self.last_place > 5 {
            let point = if digits.len() > 1 { "." } else { "" };
            format!("{sign}{}{point}{}e{first}", &digits[..1], &digits[1..])
        } else if self.last_place >= 0 {
            format!("{sign}{digits}{}", "0".repeat(self.last_place.unsigned_abs() as usize))
        } else {
            let places = self.last_place.unsigned_abs() as usize;
            let padded = format!("{digits:0>width$}", width = places + 1);
            let (whole, fraction) = padded.split_at(padded.len() - places);
            format!("{sign}{whole}.{fraction}")
        };
        formatter.pad(&text)
    }
}
