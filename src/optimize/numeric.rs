//! Zeros, maxima and integrals of functions of one variable, in plain floating point.

/// A zero of `f` between two arguments at which its signs differ, by the Illinois method.
pub fn zero(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let (mut old, mut new) = ((from, f(from)), (to, f(to)));
    if old.1 == 0.0 {
        return from;
    }
    if old.1 * new.1 > 0.0 {
        return f64::NAN;
    }
    for _ in 0..200 {
        if new.1 == 0.0 || (new.0 - old.0).abs() <= 2.0 * f64::EPSILON * new.0.abs() {
            break;
        }
        let x = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        let value = f(x);
        if value.is_nan() {
            return f64::NAN;
        }
        if x == new.0 {
            break;
        }
        old = if (value > 0.0) == (new.1 > 0.0) { (old.0, old.1 / 2.0) } else { new };
        new = (x, value);
    }
    new.0
}

/// The greatest value of `f`, which must not turn twice within a sixth of the range.
pub fn maximum(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const LAST: usize = 12;
    let at = |index: usize| from + (to - from) * index as f64 / LAST as f64;
    let values: [f64; LAST + 1] = std::array::from_fn(|index| f(at(index)));
    let refined = (0..=LAST).filter_map(|index| {
        let (before, after) = (index.saturating_sub(1), LAST.min(index + 1));
        let is_peak = values[index] >= values[before].max(values[after]);
        is_peak.then(|| values[index].max(golden_section(&f, at(before), at(after))))
    });
    refined.fold(f64::NEG_INFINITY, f64::max)
}

fn golden_section(f: &impl Fn(f64) -> f64, mut near: f64, mut far: f64) -> f64 {
    const SHORT_PART: f64 = 0.381_966_011_250_105_1;
    let mut best = near + SHORT_PART * (far - near);
    let mut best_value = f(best);
    // Near a smooth peak, six digits of the place give twelve of the value.
    for _ in 0..26 {
        let probe = best + SHORT_PART * (far - best);
        let value = f(probe);
        if value > best_value {
            (near, best, best_value) = (best, probe, value);
        } else {
            (near, far) = (probe, near);
        }
    }
    best_value
}

/// The positive nodes of eight-point Gauss–Legendre quadrature on `[-1, 1]`, with their weights.
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// The integral of `f`, to about 1e-11.
pub fn integral(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const MOST_HALVINGS: usize = 100;
    let gauss = |from: f64, to: f64| {
        let (middle, radius) = ((from + to) / 2.0, (to - from) / 2.0);
        let pair =
            |(node, weight): (f64, f64)| weight * (f(middle - radius * node) + f(middle + radius * node));
        radius * GAUSS.map(pair).iter().sum::<f64>()
    };
    let (mut total, mut halvings) = (0.0, 0);
    let mut pending = std::collections::VecDeque::from([(from, to, gauss(from, to))]);
    while let Some((from, to, whole)) = pending.pop_front() {
        let middle = (from + to) / 2.0;
        let (left, right) = (gauss(from, middle), gauss(middle, to));
        if (left + right - whole).abs() > 1e-11 && halvings < MOST_HALVINGS {
            pending.extend([(from, middle, left), (middle, to, right)]);
            halvings += 1;
        } else {
            total += left + right;
        }
    }
    total
}
