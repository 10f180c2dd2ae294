//! Exact zeros of a term in the variable of a binder. Some may be missed.

use super::place::{Binding, Spot};
use crate::language::{Function, Op, Term};
use crate::number::{Interval, ratio};
use crate::prover::engine::sample;
use std::f64::consts::PI;

const GRID_STEPS: u32 = 256;
/// Each takes a third off the interval that holds a least magnitude.
const NARROWING_STEPS: usize = 90;
/// Dips of the magnitude that are followed up.
const MOST_DIPS: usize = 100;
/// A number is taken for a fraction with at most this denominator, if it is this close to it.
const LARGEST_DENOMINATOR: f64 = 10_000.0;
const CLOSE: f64 = 1e-11;

/// Zeros of `term`, which need not lie in the range.
pub fn of(binding: &Binding, term: &Term, spots: &[Spot]) -> Vec<Term> {
    let (variable, inner) = (&binding.variable, |part: &Term| of(binding, part, spots));
    let is_zero = |value: &Term| term.at(variable, value).vanishes();
    match (term.op(), term.args()) {
        _ if !term.contains(variable)
            || !sample::plain(&binding.inside.context, term, &binding.inside.context.cell)
                .contains_zero() =>
        {
            Vec::new()
        }
        (Op::Product, factors) => factors.iter().flat_map(inner).collect(),
        (Op::Power(exponent), [base]) if *exponent > ratio(0, 1) => inner(base),
        (Op::Power(_) | Op::Function(Function::Exp), _) => Vec::new(),
        (Op::Function(Function::Abs | Function::Atan | Function::Asin), [argument]) => inner(argument),
        (Op::Function(Function::Ln), [argument]) => inner(&(argument - Term::integer(1))),
        _ if term.has_integral() || term.has_root() => Vec::new(),
        _ => linear(term, variable).map_or_else(
            || {
                let others = binding.place.context.variables().filter(|range| term.contains(&range.of));
                let mut guesses: Vec<_> = others.flat_map(|range| [range.of.clone(), -&range.of]).collect();
                guesses
                    .extend(binding.limits.iter().filter(|limit| limit.infinite_sign().is_none()).cloned());
                guesses.retain(is_zero);
                let dips = spots.first().map_or_else(Vec::new, |spot| dips(binding, term, spot));
                guesses.extend(dips.into_iter().filter_map(|dip| exact_forms(dip).into_iter().find(is_zero)));
                guesses
            },
            |zero| vec![zero],
        ),
    }
}

/// The zero of `slope·variable + rest`, for a constant slope.
fn linear(term: &Term, variable: &Term) -> Option<Term> {
    let start = term.at(variable, &Term::integer(0)).simplified();
    let slope = ((term - &start) * variable.recip()).simplified();
    (!slope.has_variable() && !slope.is_zero()).then(|| (-start * slope.recip()).simplified())
}

/// The places inside the range at which `|term|` is locally least.
fn dips(binding: &Binding, term: &Term, spot: &Spot) -> Vec<f64> {
    let size = |x: f64| binding.value(term, spot, x).abs();
    let [low, high] = binding.span(spot).map(|end| [end].into_iter().filter(|end| end.is_finite()));
    let grid: Vec<_> = low.chain(binding.grid(spot, GRID_STEPS)).chain(high).map(|x| (x, size(x))).collect();
    let around = grid.windows(3).filter(|three| {
        let [before, here, after] = [0, 1, 2].map(|index| &three[index].1);
        before.sub(here).is_positive() && !after.sub(here).is_negative()
    });
    let narrowed = |three: &[(f64, _)]| {
        let thirds = |(low, high): (f64, f64), _| {
            let (left, right) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
            if size(left).sub(&size(right)).is_negative() { (low, right) } else { (left, high) }
        };
        (0..NARROWING_STEPS).fold((three[0].0, three[2].0), thirds).0
    };
    around.take(MOST_DIPS).map(narrowed).collect()
}

/// A short fraction near `value`, from its continued fraction.
fn fraction(value: f64) -> Option<Term> {
    let (mut before, mut last, mut rest) = ((0.0, 1.0), (1.0, 0.0), value);
    while last.1 <= LARGEST_DENOMINATOR && rest.abs() < 1.0 / CLOSE {
        let whole = rest.round();
        (before, last) = (last, (whole * last.0 + before.0, whole * last.1 + before.1));
        if (last.0 / last.1 - value).abs() <= CLOSE * value.abs().max(1.0) {
            return Some(Term::number(ratio(last.0 as i64, last.1 as i64)));
        }
        rest = 1.0 / (rest - whole);
    }
    None
}

/// Closed forms that a number may have.
fn exact_forms(value: f64) -> Vec<Term> {
    let sign = Term::integer(value.signum() as i64);
    let forms = [
        fraction(value),
        fraction(value / PI).map(|turns| turns * Term::pi()),
        fraction(value.powi(2)).map(|square| &sign * square.pow(ratio(1, 2))),
        fraction(value.powi(3).abs()).map(|cube| &sign * cube.pow(ratio(1, 3))),
        fraction(libm::log(value)).map(|exponent| exponent.apply(Function::Exp)),
        fraction(libm::exp(value)).filter(|power| !power.is_zero()).map(|power| power.apply(Function::Ln)),
    ];
    forms.into_iter().flatten().collect()
}
