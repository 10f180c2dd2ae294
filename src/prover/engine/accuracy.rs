//! How accurately integrals are taken, and raising that until a value is clear.

use super::sample::{self, FIRST_BITS};
use crate::checker::goal::Context;
use crate::enclosure::{Effort, Enclosure, Range};
use crate::language::Term;
use crate::limits;
use crate::number::{Big, Interval, decimal};

/// Enough for an integrand with a kink or a singular end, whose pieces grow with the digits.
const PIECES_A_DIGIT: u32 = 1_000;
/// Past this many digits doubles are near their rounding, where more pieces than these only chase noise.
const NOISY_DIGITS: u32 = 12;
const NOISY_PIECES: u32 = 400;
/// Tolerances are doubles, which end near `1e-308`.
const MOST_DIGITS: u32 = 290;
/// More pieces that leave this part of the width have met rounding, or the range of a worst case.
const STALLED: f64 = 0.9;
/// A shortfall of more digits than this may be only that the model has not begun to converge.
const FORESEEN_DIGITS: u32 = 4;

/// How accurately integrals are taken: to about `10^-digits` on each piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accuracy {
    pub digits: u32,
    pub pieces: u32,
}

impl Accuracy {
    pub fn new(digits: u32) -> Self {
        Self { digits, pieces: (PIECES_A_DIGIT * digits).min(limits::QUADRATURE_PIECES / 2) }
    }

    /// Enough to tell the sign of most values, and where every search starts.
    pub fn rough() -> Self {
        Self::new(3)
    }

    pub fn order(self) -> u32 {
        (2 + self.digits * 4 / 5).min(limits::TAYLOR_ORDER)
    }

    pub fn effort(self, context: &Context, order: u32) -> Effort {
        let tolerance = decimal::power_of_ten(-(self.digits as i32));
        Effort {
            order: order.min(limits::TAYLOR_ORDER),
            pieces: self.pieces,
            tolerance: Big::from_rational(&tolerance, 53).lower_f64(),
            ..Effort::plain(context.bits, context.deadline)
        }
    }
}

/// The most pieces into which an integral was cut.
fn most_pieces(found: &Enclosure<Big>) -> u32 {
    let integrals = found.choices.iter().filter(|choice| sample::is_cut(&choice.binder));
    integrals.map(|choice| choice.fractions.len() as u32 + 1).max().unwrap_or(0)
}

/// Encloses `term` at a point. Raises `accuracy` for as long as the digits still to be had could give
/// the wanted width.
pub fn refine(
    context: &Context,
    term: &Term,
    point: &[Range],
    accuracy: &mut Accuracy,
    wanted_width: impl Fn(&Big) -> f64,
) -> Big {
    let most_digits = (sample::useful_bits(context) as u32 * 3 / 10 + 1).min(MOST_DIGITS);
    let (mut width_before, mut pieces_before) = (f64::INFINITY, 0);
    loop {
        let mut asked = Accuracy::new(accuracy.digits);
        if context.bits == FIRST_BITS && asked.digits > NOISY_DIGITS {
            asked.pieces = NOISY_PIECES;
        }
        let found = sample::enclosure(term, point, asked.effort(context, asked.order()));
        let (width, pieces) = (found.range.width(), most_pieces(&found));
        *accuracy = Accuracy { pieces: pieces.max(1), ..asked };

        let excess = width / wanted_width(&found.range);
        let lacking = excess.is_finite().then(|| libm::log10(excess).ceil() as u32);
        let is_spent =
            (width > STALLED * width_before && pieces > pieces_before) || context.deadline.has_passed();
        let to_be_had = if is_spent { 0 } else { most_digits.saturating_sub(asked.digits) };
        if !(1..=to_be_had).contains(&lacking.map_or(1, |digits| digits.min(FORESEEN_DIGITS))) {
            return found.range;
        }
        // With no width to aim at, the steps grow with the digits.
        accuracy.digits = (asked.digits + lacking.unwrap_or(2 + asked.digits / 10 * 4)).min(most_digits);
        (width_before, pieces_before) = (width, pieces);
    }
}

/// A width that leaves the sign and size of a value clear.
pub fn clear_sign(range: &Big) -> f64 {
    if range.contains_zero() { 0.0 } else { sample::middle(range).abs() / 5.0 }
}

/// The value of `term` at a point, accurately enough to tell its sign if possible.
pub fn value(context: &Context, term: &Term, point: &[Range]) -> Big {
    if term.has_integral() {
        refine(context, term, point, &mut Accuracy::rough(), clear_sign)
    } else {
        sample::plain(context, term, point)
    }
}
