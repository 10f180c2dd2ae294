//! Rigorous Gauss–Legendre quadrature, for `eval`.
//!
//! `pieces` cuts the range. Where the `tape` of the integrand keeps to one branch, and its `continuation` is
//! analytic around the piece, `gauss` takes the mean there. Any other piece is enclosed by plain intervals.

mod gauss;
mod pieces;
mod regions;
mod roots;
#[cfg(test)]
mod tests;

use super::engine::sample::{self, FIRST_BITS};
use crate::enclosure::gauss::Tape;
use crate::enclosure::{Effort, Range};
use crate::language::{Op, Term};
use crate::limits::Deadline;
use crate::number::{Big, Double, Interval};
use gauss::Rules;
use pieces::Integrator;
use std::f64::consts::LOG2_10;

/// Encloses a defined term without variables, with each integral good to about `digits` places if the time
/// allows. `None` if it has a measure or a minimum, an integral under a sum, or any other binder under an integral.
pub fn enclose(term: &Term, digits: u32, bits: u32, deadline: Deadline) -> Option<Big> {
    let integrals: Vec<_> = (term.reachable(|part| if part.op().is_binder() { &[] } else { part.args() }))
        .into_iter()
        .filter(|part| match part.op() {
            Op::Root => sample::has_integral(part) && *part.args()[2].op() != Op::Only,
            op => *op == Op::Integral,
        })
        .collect();
    let name = |index: usize| Term::variable(&format!("#integral{index}"));
    let rest = term.rewrite(&|part| integrals.iter().position(|integral| *integral == part).map(name));
    if sample::has_integral(&rest) || sample::has_measure(&rest) {
        return None;
    }
    let range = |(index, integral): (usize, &&Term)| {
        let by = if bits > FIRST_BITS { integrate::<Big> } else { integrate::<Double> };
        let value = match integral.op() {
            Op::Root => roots::locate(integral, digits, bits, deadline, |term| {
                enclose(term, digits + 1, bits, deadline)
            })?,
            _ => by(integral, digits, bits, deadline)?,
        };
        Some(Range { of: name(index), lower: value.lower_rational(), upper: value.upper_rational() })
    };
    let cell = integrals.iter().enumerate().map(range).collect::<Option<Vec<_>>>()?;
    Some(sample::enclosure(&rest, &cell, Effort::plain(bits, deadline)).range)
}

fn integrate<I: Interval>(integral: &Term, digits: u32, bits: u32, deadline: Deadline) -> Option<Big> {
    let constant = |term: &Term| Some(Big::from_big(&enclose(term, digits, bits, deadline)?, bits));
    let body = Tape::of(&regions::separated(integral), &constant)?;
    let limit = |index: usize| Some(I::from_big(&constant(&integral.args()[index])?, bits));
    let (from, to) = (limit(0)?, limit(1)?);
    let integrator = Integrator::new(Rules { bits, deadline }, body.is_nested());
    Some(integrator.integral(&body, [&from, &to], &[], -f64::from(digits) * LOG2_10).to_big())
}
