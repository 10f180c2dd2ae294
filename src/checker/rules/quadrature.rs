//! The rule that encloses an integral by Gauss–Legendre quadrature.

use super::integrals::find_integral;
use super::premises::{Applied, Premises, fractions, number, require, require_count};
use crate::certificate::GaussPiece;
use crate::checker::error::RuleError;
use crate::checker::goal::{Context, Goal};
use crate::enclosure::gauss::{Span, Tape, error, modulus, weighted_mean};
use crate::enclosure::{Effort, Guide};
use crate::language::domain::{Assumption, Domain};
use crate::language::{Op, Term};
use crate::limits;
use crate::number::{Big, Interval, Rational, ratio};

enum Method {
    Gauss { nodes: u32, ellipse: Rational },
    Taylor { order: u32 },
}

struct Piece {
    /// Fractions of the range.
    ends: [Rational; 2],
    method: Method,
}

pub fn gauss<'a>(
    goal: &Goal<'a>,
    integral: &str,
    pieces: &[GaussPiece],
    within: &[String; 2],
) -> Applied<'a> {
    let ([integral, ..], context) = (find_integral(goal, integral)?, &goal.context);
    let (least, most) = (number(&within[0])?, number(&within[1])?);
    let value = enclosure(context, &integral, &read_pieces(pieces)?)?;
    let is_within = value.lower_rational().is_some_and(|lower| least <= lower)
        && value.upper_rational().is_some_and(|upper| upper <= most);
    require(is_within, RuleError::NotWithin { lower: value.lower_f64(), upper: value.upper_f64() })?;
    with_unknown(goal, &integral, [least, most])
}

/// What the rule leaves, once `integral` is known to lie between these bounds.
pub fn with_unknown<'a>(goal: &Goal<'a>, integral: &Term, bounds: [Rational; 2]) -> Applied<'a> {
    let (unknown, [least, most]) = (goal.context.fresh_variable(), bounds.map(Term::number));
    let (range, shows) =
        ([Assumption::between(&unknown, &least, &most)], goal.replacing(integral, &unknown).shows);
    let mut domain = Domain::new(goal.context.variables().count());
    goal.unguarded().into_iter().for_each(|part| domain.trust(part));
    domain.assume(range.clone());
    domain.add(&shows.term)?;
    Ok(Premises::bounded_by([goal.context.assuming(&range).goal(shows)]).provided(domain.conditions))
}

fn read_pieces(pieces: &[GaussPiece]) -> Result<Vec<Piece>, RuleError> {
    let (_, earlier) =
        pieces.split_last().filter(|(last, _)| last.to.is_none()).ok_or(RuleError::BadGaussPiece)?;
    let cuts: Option<Vec<_>> = earlier.iter().map(|piece| piece.to.clone()).collect();
    let cuts = fractions(&cuts.ok_or(RuleError::BadGaussPiece)?)?;
    let nodes: u64 = pieces.iter().filter_map(|piece| piece.nodes).map(u64::from).sum();
    require(nodes <= limits::GAUSS_VALUES, RuleError::TooManyNodes)?;
    let ends = [&[ratio(0, 1)], cuts.values(), &[ratio(1, 1)]].concat();
    let read = |(piece, ends): (&GaussPiece, &[Rational])| {
        Ok(Piece { ends: [ends[0].clone(), ends[1].clone()], method: read_method(piece)? })
    };
    pieces.iter().zip(ends.windows(2)).map(read).collect()
}

fn read_method(piece: &GaussPiece) -> Result<Method, RuleError> {
    match (piece.nodes, &piece.ellipse, piece.order) {
        (Some(nodes), Some(ellipse), None) => {
            let ellipse = number(ellipse)?;
            require_count(nodes, limits::GAUSS_NODES, "the number of nodes")?;
            require(nodes.is_multiple_of(2) && ellipse > ratio(1, 1), RuleError::BadGaussRule)?;
            Ok(Method::Gauss { nodes, ellipse })
        }
        (None, None, Some(order)) => {
            require(order <= limits::TAYLOR_ORDER, RuleError::TooMuchEffort)?;
            Ok(Method::Taylor { order })
        }
        _ => Err(RuleError::BadGaussPiece),
    }
}

/// Holds the value of `integral` at every point of the context.
fn enclosure(context: &Context, integral: &Term, pieces: &[Piece]) -> Result<Big, RuleError> {
    // Every subterm keeps its value, so a huge term gets fewer bits.
    let affordable =
        u32::try_from(limits::ENCLOSURE_BITS / integral.subterms().len()).expect("the limit fits");
    let context = &Context { bits: context.bits.min(affordable.max(64)), ..context.clone() };
    let (bits, deadline) = (context.bits, context.deadline);
    let constant = |term: &Term| (!deadline.has_passed()).then(|| context.range_of(term));
    let tape = Tape::of(integral, &constant).filter(|tape| !tape.is_nested());
    let span = Span::new(&context.range_of(&integral.args()[0]), &context.range_of(&integral.args()[1]));
    let mut total = Big::integer(0);
    for (index, Piece { ends, method }) in pieces.iter().enumerate() {
        require(!deadline.has_passed(), RuleError::OutOfTime)?;
        let share = match method {
            Method::Taylor { order } => share_by_model(context, integral, ends, *order),
            Method::Gauss { nodes, ellipse } => {
                let [start, end] = ends.each_ref().map(|end| Big::from_rational(end, bits));
                let tape = tape.as_ref().ok_or(RuleError::NestedBinder)?;
                let tape = tape.straightened(&|| vec![span.at(&start.hull(&end))]);
                let (tape, segment) =
                    (tape.map_err(|_| RuleError::MayBranch(index))?, span.segment(&start, &end));
                let ellipse = Big::from_rational(ellipse, bits);
                let modulus = modulus(&tape, &[], &segment, &ellipse).ok_or(RuleError::NotAnalytic(index))?;
                let mean = weighted_mean(&tape, &[], &segment, *nodes, &Tape::in_one_piece, deadline);
                mean.ok_or(RuleError::OutOfTime)?
                    .add(&error(&modulus, &ellipse, *nodes))
                    .mul(&segment.radius.twice())
            }
        };
        total = total.add(&share);
    }
    Ok(total)
}

/// The share of the piece between these fractions.
pub fn share_by_model(context: &Context, integral: &Term, ends: &[Rational; 2], order: u32) -> Big {
    let [from, to, body] = integral.args() else { unreachable!("an integral has limits and a body") };
    let [start, end] = ends.clone().map(|fraction| from + (to - from).scaled(fraction));
    let effort = Effort { order, ..Effort::plain(context.bits, context.deadline) };
    let brackets = context.brackets.clone().unwrap_or_default();
    let part = Term::new(Op::Integral, vec![start, end, body.clone()]);
    Guide { cuts: &[], brackets: &brackets }.enclose(&part, &context.cell, effort)
}
