//! Hints for a root whose function has no slope at its zero.

use super::place::{Binding, Spot};
use super::zeros;
use crate::certificate::Treatment;
use crate::language::derivative::{self, Derivative, Kinks};
use crate::language::{Inequality, Op, Term};
use crate::number::Interval;
use crate::prover::engine::sample;

/// A slope below this part of the mean slope is taken for none.
const FLAT: f64 = 1e-6;
/// Points at which the function is looked at for a second change of sign.
const GRID_STEPS: u32 = 16;

pub fn choose(binding: &Binding) -> Option<Treatment> {
    let Binding { place, inside, variable, limits, body } = binding;
    let slope = derivative::of(body, variable, Kinks::Excluded).ok();
    let is_never_zero =
        |term: &Term| !sample::plain(&inside.context, term, &inside.context.cell).contains_zero();
    if slope.as_ref().is_some_and(|slope| body.has_integral() || parts(slope).all(is_never_zero)) {
        return None;
    }
    let spots = binding.spots();
    if slope.is_some_and(|slope| spots.iter().all(|spot| crosses_steeply(binding, &slope, spot))) {
        return None;
    }
    // The ordinary conditions tell what is wrong with several zeros.
    if spots.iter().any(|spot| sign_changes(binding, spot) > 1) {
        return None;
    }
    let is_in_range = |zero: &Term| {
        spots.iter().all(|spot| {
            let [low, high] = binding.span(spot);
            (low..=high).contains(&place.position(zero, spot))
        })
    };
    if let Some(zero) = zeros::of(binding, body, &spots).into_iter().find(is_in_range) {
        return Some(Treatment::At(zero.to_string()));
    }
    let [first, last] = limits.each_ref().map(|limit| body.at(variable, limit));
    let spot = spots.first()?;
    let changes_sign = !place.value(&(&first * &last), spot).is_positive();
    changes_sign.then(|| {
        if place.value(&(last - first), spot).is_negative() { Treatment::Falling } else { Treatment::Rising }
    })
}

fn sign_changes(binding: &Binding, spot: &Spot) -> usize {
    let [low, high] = binding.span(spot);
    let places = [vec![low], binding.grid(spot, GRID_STEPS), vec![high]].concat();
    let values = places.into_iter().map(|x| binding.value(&binding.body, spot, x));
    let signs: Vec<_> =
        values.filter(|value| !value.contains_zero()).map(|value| value.is_positive()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// What must not be 0 at the root.
fn parts(slope: &Derivative) -> impl Iterator<Item = &Term> {
    slope.smooth_where.iter().map(|smooth: &Inequality| &smooth.term).chain([&slope.term])
}

fn crosses_steeply(binding: &Binding, slope: &Derivative, spot: &Spot) -> bool {
    let Binding { place, variable, limits, body, .. } = binding;
    let [first, last] = limits.each_ref().map(|limit| place.value(&body.at(variable, limit), spot));
    let root = Term::binder(Op::Root, "x", variable, limits.clone(), body);
    let [low, high] = binding.span(spot);
    let least = FLAT * last.sub(&first).abs().lower_f64() / (high - low);
    let at_root = |term: &Term| place.value(&term.at(variable, &root), spot).abs();
    !first.mul(&last).is_positive()
        && parts(slope).all(|part| at_root(part).is_positive())
        && (low == high || at_root(&slope.term).lower_f64() > least)
}
