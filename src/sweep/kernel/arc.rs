//! A partner who is told on an arc: closed forms in half its lead, `y`.

use super::pursuit::{Pursuit, Sample};
use super::{Path, Totals};
use crate::language::algorithm::Communication;
use crate::number::delta::delta_and_cotangent;
use crate::number::{Double, Interval};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// Half the lead at `time`, and whether it grows, which it does at rate 1, or stays the same.
fn half_lead(pursuit: &Pursuit, index: usize, time: Double) -> (Double, bool) {
    let (leg, pass) = (&pursuit.legs[index], &pursuit.piece.pass);
    let Path::Arc { from, direction, .. } = leg.path else { unreachable!("the leg is an arc") };
    let head_start = from * direction - leg.start;
    if direction == pass.direction {
        ((head_start + pass.offset).half(), false)
    } else {
        ((head_start - pass.offset).half() + time, true)
    }
}

/// Every `n` for which some value of `y` lies from `nπ` up to `(n + 1)π`, unless there are many.
fn periods(y: Double) -> Option<RangeInclusive<i32>> {
    let count = y / Double::pi(53);
    (count.abs().upper_f64() < 1e9 && count.width() < 1.0)
        .then(|| count.lower_f64().floor() as i32..=count.upper_f64().floor() as i32)
}

/// The catch time, which has the period π in `y`, and its integral from 0, which gains 4 in each.
pub(super) fn catch_and_integral(communication: Communication, y: Double) -> (Double, Double) {
    let in_period = |period: i32| {
        let y = y - Double::pi(53) * f64::from(period);
        let (catch, integral) = match communication {
            Communication::FaceToFace => {
                let (delta, cotangent) = delta_and_cotangent(&y);
                // At 0 the cotangent says nothing, but δ ≤ 2 does.
                let most = y.twice().max(&Double::integer(0));
                (delta, (cotangent.square() + 1.0).recip().twice().square().min(&most))
            }
            Communication::Wireless => {
                let (sin, cos) = y.narrow_sin_cos();
                (sin.twice().max(&Double::integer(0)), (-cos + 1.0).twice())
            }
        };
        (catch, integral + 4.0 * f64::from(period))
    };
    let both = periods(y).and_then(|all| all.map(in_period).reduce(|a, b| (a.0.hull(&b.0), a.1.hull(&b.1))));
    both.unwrap_or((Double::between(0.0, 2.0), Double::whole()))
}

/// The `y` in `[0, π]` at which the cost of a growing lead peaks, and the catch time there.
fn peak(communication: Communication) -> (Double, Double) {
    static FACE_TO_FACE: LazyLock<(Double, Double)> = LazyLock::new(|| {
        let (theta, sine) =
            (Double::integer(-1).div_integer(3).acos(), Double::integer(8).sqrt().div_integer(3));
        (theta - sine, sine.twice())
    });
    match communication {
        Communication::FaceToFace => *FACE_TO_FACE,
        Communication::Wireless => (Double::pi(53).twice().div_integer(3), Double::integer(3).sqrt()),
    }
}

/// The catch time if the partner is told on the arc `index`.
pub fn sample(pursuit: &Pursuit, index: usize, time: Double) -> Sample {
    pursuit.sample(
        index,
        time,
        catch_and_integral(pursuit.communication, half_lead(pursuit, index, time).0).0,
    )
}

/// Adds the exits between two times, throughout which the partner is told on the arc `index`.
pub fn add(pursuit: &Pursuit, index: usize, [from, to]: [Double; 2], totals: &mut Totals) -> [Sample; 2] {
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
fn add_peaks(pursuit: &Pursuit, from: Double, [first, last]: [Double; 2], totals: &mut Totals) {
    let (peak, catch) = peak(pursuit.communication);
    let Some(candidates) = periods(last - peak) else { return totals.bound = f64::INFINITY };
    for period in candidates {
        let lead = peak + Double::pi(53) * f64::from(period);
        let top = Sample { time: from + (lead - first), catch };
        if !(lead - first).is_negative() {
            totals.bound = totals.bound.max(pursuit.cost(top).upper_f64());
        }
        if (lead - first).is_nonnegative() && (last - lead).is_nonnegative() {
            pursuit.note(top, totals);
        }
    }
}
