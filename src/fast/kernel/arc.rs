//! A partner who is told on an arc: closed forms in half its lead, `y`.

use super::course::Path;
use super::pursuit::{Pursuit, Sample, Totals};
use crate::fast::number::{Number, Value};
use crate::language::Function;
use crate::language::algorithm::Communication;
use crate::number::Double;
use std::f64::consts::PI;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// Half the lead at `time`, and whether it grows, which it does at rate 1, or stays the same.
fn half_lead<N: Number>(pursuit: &Pursuit<N>, index: usize, time: N) -> (N, bool) {
    let (leg, pass) = (&pursuit.legs[index], &pursuit.piece.pass);
    let Path::Arc { from, direction, .. } = leg.path else { unreachable!("the leg is an arc") };
    let head_start = from.directed(direction) - leg.start;
    if direction == pass.direction {
        ((head_start + pass.offset).half(), false)
    } else {
        ((head_start - pass.offset).half() + time, true)
    }
}

/// Every `n` for which some value of `y` lies from `nπ` up to `(n + 1)π`, unless there are many.
fn periods<N: Number>(y: N) -> Option<RangeInclusive<i32>> {
    if 0.0 <= y.lower_f64() && y.upper_f64() < PI {
        return Some(0..=0);
    }
    let count = y / N::pi();
    (count.abs().upper_f64() < 1e9 && count.width() < 1.0)
        .then(|| count.lower_f64().floor() as i32..=count.upper_f64().floor() as i32)
}

/// The catch time, which has the period π in `y`, and its integral from 0, which gains 4 in each.
pub(super) fn catch_and_integral<N: Number>(communication: Communication, y: N) -> (N, N) {
    let in_period = |period: i32| {
        let y = y - N::pi() * f64::from(period);
        let (catch, integral) = match communication {
            Communication::FaceToFace => {
                let (delta, cotangent) = y.delta_and_cotangent();
                // At 0 the cotangent says nothing, but δ ≤ 2 does.
                let most = y.twice().max(&N::integer(0));
                (delta, (cotangent.square() + 1.0).recip().twice().square().min(&most))
            }
            Communication::Wireless => {
                let (sin, cos) = y.sin_cos();
                (sin.twice().max(&N::integer(0)), (-cos + 1.0).twice())
            }
        };
        (catch, integral + 4.0 * f64::from(period))
    };
    let both = periods(y).and_then(|all| all.map(in_period).reduce(|a, b| (a.0.hull(&b.0), a.1.hull(&b.1))));
    both.unwrap_or((N::between(0.0, 2.0), N::whole()))
}

/// The `y` in `[0, π]` at which the cost of a growing lead peaks, and the catch time there.
fn peak<N: Number>(communication: Communication) -> (N, N) {
    static FACE_TO_FACE: LazyLock<(Double, Double)> = LazyLock::new(|| {
        let theta = Double::integer(-1).div_integer(3).apply(Function::Acos);
        let sine = Double::integer(8).sqrt().div_integer(3);
        (theta - sine, sine.twice())
    });
    match communication {
        Communication::FaceToFace => (N::constant(FACE_TO_FACE.0), N::constant(FACE_TO_FACE.1)),
        Communication::Wireless => (N::pi().twice().div_integer(3), N::integer(3).sqrt()),
    }
}

/// The catch time if the partner is told on the arc `index`.
pub fn sample<N: Number>(pursuit: &Pursuit<N>, index: usize, time: N) -> Sample<N> {
    pursuit.sample(
        index,
        time,
        catch_and_integral(pursuit.communication, half_lead(pursuit, index, time).0).0,
    )
}

/// Adds the exits between two times, throughout which the partner is told on the arc `index`.
pub fn add<N: Number>(
    pursuit: &Pursuit<N>,
    index: usize,
    [from, to]: [N; 2],
    totals: &mut Totals<N>,
) -> [Sample<N>; 2] {
    let (first_lead, grows) = half_lead(pursuit, index, from);
    let (first_catch, first_integral) = catch_and_integral(pursuit.communication, first_lead);
    let (last_catch, integral) = if grows {
        let last_lead = half_lead(pursuit, index, to).0;
        let (catch, last_integral) = catch_and_integral(pursuit.communication, last_lead);
        add_peaks(pursuit, from, [first_lead, last_lead], totals);
        (catch, last_integral - first_integral)
    } else {
        (first_catch, (to - from) * first_catch)
    };
    let ends = [pursuit.sample(index, from, first_catch), pursuit.sample(index, to, last_catch)];
    totals.catching = totals.catching + integral;
    totals.bound = ends.iter().fold(totals.bound, |bound, end| bound.max(pursuit.cost(*end).upper_f64()));
    ends
}

/// The cost is concave in each period, so apart from the ends only the last peak can be highest.
fn add_peaks<N: Number>(pursuit: &Pursuit<N>, from: N, [first, last]: [N; 2], totals: &mut Totals<N>) {
    let (peak, catch) = peak::<N>(pursuit.communication);
    let Some(candidates) = periods(last - peak) else { return totals.bound = f64::INFINITY };
    for period in candidates {
        let lead = peak + N::pi() * f64::from(period);
        let top = Sample { time: from + (lead - first), catch };
        if !(lead - first).is_negative() {
            totals.bound = totals.bound.max(pursuit.cost(top).upper_f64());
        }
        if (lead - first).is_nonnegative() && (last - lead).is_nonnegative() {
            pursuit.note(top, totals);
        }
    }
}
