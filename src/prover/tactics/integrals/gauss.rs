//! Writes a quadrature down as a `gauss` step: briefly, and with slack for another checker.

use crate::certificate::{GaussPiece, Rule};
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::{Premises, branch_test, share_by_model, with_unknown};
use crate::language::{Function, Op, Term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Big, Interval, Rational, ratio};
use crate::prover::engine::sample;
use crate::prover::survey::quadrature::{self, Aim, Quadrature};

/// A cut may move by less than 10 to this power of the pieces beside it, for which their ellipses have room.
const PLACES_OF_A_CUT: i32 = -4;

struct Piece {
    ends: [Rational; 2],
    rule: Option<quadrature::Rule>,
}

/// The step for the integral that `text` names, and what it leaves. The sums are not repeated on MPFR, since the
/// checker will do that.
pub fn step<'a>(goal: &Goal<'a>, text: String, digits: u32) -> Option<(Rule, Premises<'a>)> {
    let (context, integral) = (&goal.context, goal.occurrence(&text).ok()?);
    let Quadrature { value, pieces } =
        quadrature::integrate(&integral, &|part| Some(context.range_of(part)), Aim::usual(context, digits))?;
    // Another checker's enclosure may be twice as wide, and round where this one is exact.
    let rounding = value.abs().mul(&Big::from_f64(0.5).powi(sample::useful_bits(context).into()));
    let slack = value.sub(&value).abs().add(&rounding).ends()?.1;
    let (wider, place) = (value.add(&slack.symmetric()), decimal::first_place(&slack.upper_rational()?) - 1);
    let within = [(wider.lower_rational()?, Rounding::Down), (wider.upper_rational()?, Rounding::Up)]
        .map(|(end, rounding)| decimal::round(&end, place, rounding));

    let pieces = joined(context, &integral, in_order(pieces)?, &slack.div_integer(4));
    let has_branches =
        |part: &Term| branch_test(part).is_some() || *part.op() == Op::Function(Function::Floor);
    let pieces = written(&pieces, !integral.subterms().into_iter().any(has_branches))?;
    let rule = Rule::Gauss { integral: text, pieces, within: within.each_ref().map(ToString::to_string) };
    Some((rule, with_unknown(goal, &integral, within.map(|end| end.value)).ok()?))
}

fn in_order(mut pieces: Vec<(Big, Option<quadrature::Rule>)>) -> Option<Vec<Piece>> {
    pieces.sort_by(|(a, _), (b, _)| a.sub(b).lower_sign());
    let mut start = ratio(0, 1);
    let piece = |(end, rule): (Big, _)| {
        let end = end.lower_rational()?;
        Some(Piece { ends: [std::mem::replace(&mut start, end.clone()), end], rule })
    };
    pieces.into_iter().map(piece).collect()
}

/// Joins neighbours without a rule, where all that this loses is within `allowed`. Halving towards a singular end
/// leaves many on which the integrand is negligible.
fn joined(context: &Context, integral: &Term, pieces: Vec<Piece>, allowed: &Big) -> Vec<Piece> {
    let allowed = allowed.div_integer(pieces.len() as i32);
    let is_negligible = |ends: &[Rational; 2]| {
        let share = share_by_model(context, integral, ends, 0);
        allowed.sub(&share.sub(&share)).is_nonnegative()
    };
    let mut joined: Vec<Piece> = Vec::new();
    for piece in pieces {
        let before = joined.last_mut().filter(|before| before.rule.is_none() && piece.rule.is_none());
        match before.map(|before| ([before.ends[0].clone(), piece.ends[1].clone()], before)) {
            Some((both, before)) if is_negligible(&both) => before.ends = both,
            _ => joined.push(piece),
        }
    }
    joined
}

/// If `may_move`, a cut between two rules loses its needless digits.
fn written(pieces: &[Piece], may_move: bool) -> Option<Vec<GaussPiece>> {
    let cut = |piece: &Piece, next: &Piece| {
        let exact = decimal::exact(&piece.ends[1])?;
        let [before, after] = [piece, next].map(|piece| &piece.ends[1] - &piece.ends[0]);
        let place = decimal::first_place(&before.min(after)) + PLACES_OF_A_CUT;
        let moves = may_move && piece.rule.is_some() && next.rule.is_some() && exact.last_place < place;
        Some(if moves { decimal::round(&exact.value, place, Rounding::Down) } else { exact }.to_string())
    };
    let write = |(index, piece): (usize, &Piece)| {
        Some(GaussPiece {
            to: pieces.get(index + 1).map_or(Some(None), |next| cut(piece, next).map(Some))?,
            nodes: piece.rule.map(|rule| rule.nodes),
            ellipse: piece.rule.map(|rule| rule.ellipse.to_string()),
            order: piece.rule.is_none().then_some(0),
        })
    };
    pieces.iter().enumerate().map(write).collect()
}
