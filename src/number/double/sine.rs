//! Sine and cosine: values from a table filled by MPFR, plus a small change in plain floating point.
//!
//! If either function has the value `V` and the slope `W` at `kh`, then at `kh + r` it is
//! `V + V·(cos r - 1) + W·sin r`. Comments count relative errors in units of `u = 2^-53`.

use crate::number::{Big, Interval};
use std::f64::consts::TAU;
use std::sync::OnceLock;
use wide::f64x2;

/// Their sum is within `2^-112` of the step `h = π/128`. The first two fit 27 bits; the last is below `2^-59`.
const STEP: [f64; 3] = [0.024543692590668797, 1.5501461225753133e-11, 9.567553118338697e-19];
/// It keeps `k` below `2^26`, so that its products with 27 bits are exact.
const LARGEST_ANGLE: f64 = 1.6e6;
const LARGEST_RADIUS: f64 = 1e-4;
/// `1.5·2^52`. A sum with it is rounded to an integer, which its last bits then hold.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// `16u`: at most `12u` for a term of the change, and `3u` for the sums that follow.
const RELATIVE_ERROR: f64 = 8.0 * f64::EPSILON;
/// Above `2^-96`, for each unit of angle. The entry for `k = 0` is exact. Otherwise the angle is at
/// least `|k|/128`, an entry is out by less than `2^-104`, and `r` by a further `|k|·2^-110`.
const ABSOLUTE_ERROR: f64 = 2e-29;

/// One full turn.
static TABLE: [OnceLock<Entry>; 256] = [const { OnceLock::new() }; 256];

/// Sine and cosine side by side. `V` is `high + low`; `high` and `slope` are out by `2u`.
struct Entry {
    high: f64x2,
    low: f64x2,
    slope: f64x2,
}

impl Entry {
    #[cold]
    fn new(steps: u8) -> Self {
        let (sin, cos) = Big::pi(128).mul(&Big::integer(steps.into())).div_integer(128).narrow_sin_cos();
        let high = [sin.lower_f64(), cos.lower_f64()];
        let low =
            [(sin, high[0]), (cos, high[1])].map(|(value, high)| value.sub(&Big::from_f64(high)).lower_f64());
        Self { high: high.into(), low: low.into(), slope: [high[1], -high[0]].into() }
    }
}

/// The values from `base + least` to `base + most`. The caller adds these up with its own rounding.
#[derive(Clone, Copy, Debug)]
pub struct Offsets {
    pub base: f64,
    pub least: f64,
    pub most: f64,
}

/// Encloses sine and cosine from `lower` to `upper`, unless those are far apart or very large.
#[inline]
pub fn from_table(lower: f64, upper: f64) -> Option<[Offsets; 2]> {
    let (radius, size) = (0.5 * (upper - lower), lower.abs() + (upper - lower));
    if !(radius <= LARGEST_RADIUS && size <= LARGEST_ANGLE) {
        return None;
    }
    let rounded = lower * (256.0 / TAU) + ROUNDER;
    let (k, [steps, ..]) = (rounded - ROUNDER, rounded.to_bits().to_le_bytes());
    let entry = TABLE[usize::from(steps)].get_or_init(|| Entry::new(steps));

    // From `kh` to the centre: below 0.0124, and 2u. The first difference is exact.
    let r = (lower - k * STEP[0] - k * STEP[1]) + (radius - k * STEP[2]);
    let z = r * r;
    // 2u for `r`, 1.1u for the series, 2u for the slope and u for the product.
    let odd = entry.slope * (r + r * z * (-1.0 / 6.0 + z * (1.0 / 120.0 - z * (1.0 / 5040.0))));
    // 5u for `z`, 2.1u for the series, 1.7u for cutting it off, 2u for `high` and u for the product.
    let even = entry.high * (z * (-0.5 + z * (1.0 / 24.0 - z * (1.0 / 720.0))));
    let change = entry.low + (even + odd);

    // The last term is for underflow, and leaves the values at 0 exact.
    let rounding = RELATIVE_ERROR * (entry.low.abs() + even.abs() + odd.abs())
        + (ABSOLUTE_ERROR * size + size.min(f64::MIN_POSITIVE));
    // Taylor's theorem about the centre. The factor covers every error in proportion to the radius.
    let [sin, cos] = (entry.high + change).abs().to_array();
    let error = rounding + (f64x2::new([cos, sin]) + radius) * (1.001 * radius);
    let [base, least, most] = [entry.high, change - error, change + error].map(f64x2::to_array);
    Some([0, 1].map(|lane| Offsets { base: base[lane], least: least[lane], most: most[lane] }))
}
