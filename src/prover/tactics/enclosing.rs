//! Closes a cell by its enclosure. The checker pays many times what a look costs the search, so where there is room
//! to spare, a cheaper look is written down.

use crate::certificate::Step;
use crate::enclosure::{Choice, Effort};
use crate::number::Interval;
use crate::prover::engine::sample;
use crate::prover::survey::cell::{Look, Survey};

/// From this order on, a lower one is tried.
const DEAR_ORDER: u32 = 4;
/// Failing that, the pieces of an integral may err by this many times more.
const COARSER: f64 = 8.0;
/// There is room if the bound is this part of the least value seen, or that part where the margin is reported.
const SPARE: f64 = 0.4;
const SPARE_OF_A_MARGIN: f64 = 0.85;
/// A margin that is reported keeps this part of its size.
const KEPT_OF_A_MARGIN: f64 = 0.6;

/// `None` unless the margin is good enough.
pub fn prove(survey @ Survey { cell, look, least, .. }: &Survey) -> Option<Step> {
    let closing = survey.closing.as_ref().filter(|_| cell.accepts(look, least))?;
    let cheapest = std::iter::successors(cheaper(survey, look), |look| cheaper(survey, look)).last();
    cheapest.and_then(|look| look.closing(cell.goal)).or_else(|| Some(closing.clone()))
}

fn cheaper(survey @ Survey { cell, least, .. }: &Survey, look: &Look) -> Option<Look> {
    let (goal, floor, Effort { order, tolerance, .. }) = (cell.goal, cell.descent.floor, look.effort);
    let (spare, wanted) = match cell.search.polishes {
        true => (SPARE_OF_A_MARGIN, (KEPT_OF_A_MARGIN * bound(&survey.look)).min(floor)),
        false => (SPARE, 0.0),
    };
    let lower = (order >= DEAR_ORDER).then(|| Effort { order: order - order.div_ceil(5), ..look.effort });
    let coarser = (pieces(look) > 1).then_some(Effort { tolerance: COARSER * tolerance, ..look.effort });
    (lower.into_iter().chain(coarser))
        .filter(|_| bound(look) > spare * least.upper_f64().min(floor))
        .map(|effort| Look { effort, found: sample::enclosure(&goal.shows.term, &goal.context.cell, effort) })
        .find(|next| cell.accepts(next, least) && bound(next) >= wanted && cost(next) < cost(look))
}

fn bound(look: &Look) -> f64 {
    look.found.range.lower_f64()
}

fn pieces(look: &Look) -> usize {
    let cuts = |choice: &Choice| if sample::is_cut(&choice.binder) { choice.fractions.len() } else { 0 };
    1 + look.found.choices.iter().map(cuts).sum::<usize>()
}

/// About what the checker will spend on it, in some unit that depends on the term.
fn cost(look: &Look) -> usize {
    pieces(look) * (look.effort.order as usize + 1).pow(2)
}
