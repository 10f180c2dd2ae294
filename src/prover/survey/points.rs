//! Points of a context, at which to guess the sign of a term.

use super::anchors::boundaries;
use crate::certificate::Direction;
use crate::checker::goal::Context;
use crate::enclosure::Range;
use crate::language::Term;
use crate::number::{Big, Interval, Rational, ratio};
use crate::prover::engine::sample;

const DRAWS_A_POINT: usize = 3;
const POINTS: usize = 16;
/// A draw is one of this many places in a range. It is odd, so that none is the centre.
const PLACES: i64 = 101;
/// The length of an infinite range that is drawn from.
const WINDOW: i64 = 6;

pub struct Points<'a, 'c> {
    context: &'a Context<'c>,
    cells: Vec<Vec<Range>>,
}

impl<'a, 'c> Points<'a, 'c> {
    /// The same in every run.
    pub fn of(context: &'a Context<'c>) -> Self {
        Self::some(context, POINTS)
    }

    /// At most this many.
    pub fn some(context: &'a Context<'c>, count: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let ends: Vec<_> = context.cell.iter().map(|range| boundaries(context, range)).collect();
        let draw = |_| {
            let mut cell = context.cell.clone();
            for position in (0..cell.len()).filter(|position| context.cell[*position].is_variable()) {
                let (mut lower, mut upper) = (cell[position].lower.clone(), cell[position].upper.clone());
                // The earlier variables are fixed by now, which narrows what the facts leave to this one.
                for end in &ends[position] {
                    let value = sample::plain(context, &end.value, &cell);
                    match end.direction {
                        Direction::Up => lower = lower.max(value.lower_rational()),
                        Direction::Down => upper = upper.into_iter().chain(value.upper_rational()).min(),
                    }
                }
                let window = ratio(WINDOW, 1);
                let lower = lower
                    .unwrap_or_else(|| upper.clone().unwrap_or_default().min(ratio(WINDOW / 2, 1)) - &window);
                let upper: Rational =
                    upper.unwrap_or_else(|| lower.clone().max(ratio(-WINDOW / 2, 1)) + window);
                let fraction = ratio(random.i64(1..PLACES), PLACES);
                cell[position] = cell[position].fixed(sample::near(&lower, &upper, fraction));
            }
            cell
        };
        let is_inside = |cell: &Vec<Range>| {
            context.facts.iter().all(|fact| !sample::plain(context, &fact.term, cell).is_negative())
        };
        Self { context, cells: (0..DRAWS_A_POINT * count).map(draw).filter(is_inside).take(count).collect() }
    }

    pub fn values<'t>(&'t self, term: &'t Term) -> impl Iterator<Item = Big> + 't {
        self.cells.iter().map(|cell| sample::plain(self.context, term, cell))
    }

    /// A point at which `term` is negative.
    pub fn below_zero(&self, term: &Term) -> Option<sample::Point> {
        let position = self.values(term).position(|value| value.is_negative())?;
        Some(sample::as_point(&self.cells[position]))
    }

    pub fn never_negative(&self, term: &Term) -> bool {
        self.values(term).all(|value| !value.is_negative())
    }

    /// Whether it is 0 at each point, as far as rounding lets one tell.
    pub fn always_zero(&self, term: &Term) -> bool {
        !self.cells.is_empty() && self.values(term).all(|value| value.contains_zero() && value.is_bounded())
    }

    /// 1 or -1, if `term` has that sign at every point.
    pub fn sign(&self, term: &Term) -> Option<Term> {
        [1, -1]
            .into_iter()
            .map(Term::integer)
            .find(|sign| !self.cells.is_empty() && self.never_negative(&(sign * term)))
    }
}
