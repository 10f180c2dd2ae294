//! Adaptive Gauss–Legendre quadrature: for `eval`, for estimates, and to plan the pieces of a `gauss` step.
//!
//! `pieces` cuts the range. Where the integrand keeps to one branch and is analytic around a piece, `choice` picks a
//! rule, which `enclosure::gauss` applies. Any other piece is enclosed by plain intervals.

mod choice;
mod pieces;
mod regions;
mod roots;
#[cfg(test)]
mod tests;

pub use choice::{Rule, magnitude};
pub use pieces::Quadrature;

use crate::checker::goal::Context;
use crate::enclosure::gauss::Tape;
use crate::enclosure::{Effort, Range};
use crate::language::{Op, Term};
use crate::limits::Deadline;
use crate::number::{Big, Double, Interval};
use crate::prover::engine::sample::{self, FIRST_BITS};
use pieces::Integrator;
use std::f64::consts::LOG2_10;

/// Nested integrals multiply their pieces, and Taylor models do better on those that need more than this.
const MOST_NESTED_PIECES: u32 = 100_000;

/// How closely each integral is to be enclosed, and with how much work.
#[derive(Clone, Copy)]
pub struct Aim {
    /// Decimal places, or significant digits of a value larger than 1.
    pub digits: u32,
    pub bits: u32,
    /// The most that one integral may work on.
    pub pieces: u32,
    pub deadline: Deadline,
}

impl Aim {
    /// With pieces enough for singular ends and some thousand waves, where another method is at hand if they are not.
    pub fn usual(context: &Context, digits: u32) -> Self {
        Self { digits, bits: context.bits, pieces: 2_000 + 100 * digits, deadline: context.deadline }
    }
}

/// Encloses a defined term without variables, whose measures have ranges in `cell`. `None` if it has a minimum, an
/// integral under a sum, or any other binder or a measure that varies under an integral.
pub fn enclose(term: &Term, cell: &[Range], aim: Aim) -> Option<Big> {
    let plainly = |term: &Term, cell: &[Range]| {
        sample::enclosure(term, cell, Effort::plain(aim.bits, aim.deadline)).range
    };
    if let Some(number) = term.as_number() {
        return Some(Big::from_rational(number, aim.bits));
    }
    let integrals: Vec<_> = (term.reachable(|part| if part.op().is_binder() { &[] } else { part.args() }))
        .into_iter()
        .filter(|part| match part.op() {
            Op::Root => part.has_integral() && *part.args()[2].op() != Op::Only,
            op => *op == Op::Integral,
        })
        .collect();
    let value = |integral: &Term| match integral.op() {
        Op::Root => roots::locate(integral, aim.digits, aim.bits, aim.deadline, |term| {
            enclose(term, cell, Aim { digits: aim.digits + 1, ..aim })
        }),
        _ => Some(integrate(&regions::separated(integral), &|part| enclose(part, cell, aim), aim)?.value),
    };
    if integrals == [term] {
        return value(term);
    }
    let name = |index: usize| Term::variable(&format!("#integral{index}"));
    let rest = term.rewrite(&|part| integrals.iter().position(|integral| *integral == part).map(name));
    if rest.has_integral() {
        return None;
    }
    let mut cell = cell.to_vec();
    for (index, integral) in integrals.iter().enumerate() {
        let value = value(integral)?;
        cell.push(Range { of: name(index), lower: value.lower_rational(), upper: value.upper_rational() });
    }
    Some(plainly(&rest, &cell))
}

/// Encloses a defined integral. `constant` encloses its limits, and the parts of its body that do not use its variable.
pub fn integrate(
    integral: &Term,
    constant: &dyn Fn(&Term) -> Option<Big>,
    aim: Aim,
) -> Option<Quadrature<Big>> {
    let constant = |term: &Term| Some(Big::from_big(&constant(term)?, aim.bits));
    let (body, limits) = (Tape::of(integral, &constant)?, integral.args());
    let limits = [constant(&limits[0])?, constant(&limits[1])?];
    let pieces = if body.is_nested() { aim.pieces.min(MOST_NESTED_PIECES) } else { aim.pieces };
    let integrator = Integrator { bits: aim.bits, deadline: aim.deadline, pieces: pieces.into() };
    let tolerance = -f64::from(aim.digits) * LOG2_10;
    if aim.bits > FIRST_BITS {
        return Some(integrator.integral(&body, limits.each_ref(), &[], tolerance));
    }
    let limits = limits.map(|limit| Double::from_big(&limit, aim.bits));
    let Quadrature { value, pieces } = integrator.integral(&body, limits.each_ref(), &[], tolerance);
    let pieces = pieces.into_iter().map(|(end, rule)| (end.to_big(), rule)).collect();
    Some(Quadrature { value: value.to_big(), pieces })
}
