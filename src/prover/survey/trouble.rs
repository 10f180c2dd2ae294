//! A cell that its enclosure leaves open, and what kind of tie or singularity it seems to hold.

use super::cell::Survey;
use super::ends::{self, TroubledEnd};
use super::points::Points;
use super::ties::{Ties, innermost_test};
use crate::checker::goal::Goal;
use crate::number::Interval;
use crate::prover::engine::attempt::{Attempt, settled};
use crate::prover::engine::search::Search;
use crate::prover::engine::{pointwise, sample};

// A round halves every variable of a cell once.

/// Exact tactics are dear, so they are tried once in this many rounds.
const ROUNDS_BETWEEN_TRIES: u32 = 2;
/// They do better once a singularity has been cut away from the tie, so inside this many trials
const PATIENT_TRIALS: u32 = 2;
/// they wait this long for a bounded enclosure.
const ROUNDS_FOR_A_SINGULARITY: u32 = 4;
/// A cell that is still open after this many may hold a tie where two boundaries cross, which no probe hits.
const ROUNDS_TO_SUSPECT: u32 = 8;
/// By now any margin would have shown: an exact tie that no tactic closes ends the search.
const ROUNDS_TO_DESPAIR: u32 = 12;
/// Past this, the exact tactics have failed too often to be tried again.
const LAST_EXACT_ROUND: u32 = 24;
/// Cells for each exact tactic. A smaller cell has fewer other ways out, so it gets more, up to a point.
pub const EXACT_CELLS: i64 = 600;
const EXACT_CELLS_A_ROUND: i64 = 300;
const ROUNDS_OF_MORE_CELLS: u32 = 10;

/// Points at which a trial's goal is tested before any tactic for ties is spent on it.
const DOUBTING_POINTS: usize = 3;

/// A point at which the goal of a trial fails. Most do, and where facts bind the variables, the centre and the
/// corners of the cell seldom show it.
pub fn doubt(Survey { cell, closing, cutting, .. }: &Survey) -> Option<sample::Point> {
    let (goal, facts) = (cell.goal, &cell.goal.context.facts);
    let is_cheap =
        facts.iter().chain([&goal.shows]).all(|it| !it.term.has_integral() && !it.term.has_measure());
    let is_due =
        cell.search.is_trial() && cell.descent.depth == 0 && closing.is_none() && !cutting.is_empty();
    let points = (is_due && is_cheap).then(|| Points::some(&goal.context, DOUBTING_POINTS))?;
    pointwise::counterexample(goal, &points.below_zero(&goal.shows.term)?)
}

pub struct Trouble<'a, 'c> {
    pub search: Search<'a>,
    pub goal: &'a Goal<'c>,
    pub ties: Ties,
    pub ends: Vec<TroubledEnd>,
    rounds: u32,
    dimension: usize,
    /// Whether a fact or a test draws a boundary through the cell.
    is_divided: bool,
}

impl<'a, 'c> Trouble<'a, 'c> {
    /// `None` unless it is time to look for ties.
    pub fn of(survey @ Survey { cell, centre, look, closing, cutting, .. }: &Survey<'a, 'c>) -> Option<Self> {
        let (goal, rounds, dimension) = (cell.goal, cell.rounds(), cell.used.len());
        let is_due = cell.descent.depth % (ROUNDS_BETWEEN_TRIES * cell.dimension()) == 0
            && !survey.is_far_from_a_tie();
        let is_regular = look.found.range.is_bounded()
            || cell.search.level < PATIENT_TRIALS
            || (cell.descent.depth == 0 && dimension == 1 && ends::is_expandable(goal))
            || rounds >= ROUNDS_FOR_A_SINGULARITY;
        // Probing an integral is dear, and it seldom ties.
        let is_worthwhile = !cell.has_integral() || !centre.is_positive() || rounds >= ROUNDS_TO_DESPAIR;
        let is_time = closing.is_none() && (dimension == 0 || (is_due && is_regular && is_worthwhile));
        is_time.then(|| Self {
            search: cell.search.plain(),
            goal,
            ties: Ties::near(goal, rounds),
            ends: ends::troubled(goal),
            rounds,
            dimension,
            is_divided: !cutting.is_empty() || innermost_test(goal).is_some(),
        })
    }

    /// Runs `tactic` on this many times the usual cells.
    pub fn trial(&self, times: i64, tactic: impl FnOnce(Search) -> Attempt) -> Option<Attempt> {
        let cells = EXACT_CELLS + EXACT_CELLS_A_ROUND * i64::from(self.rounds.min(ROUNDS_OF_MORE_CELLS));
        settled(self.goal, self.search.trial(times * cells, tactic))
    }

    pub fn is_worth_trying(&self) -> bool {
        self.rounds <= LAST_EXACT_ROUND
    }

    pub fn is_hopeless(&self) -> bool {
        self.rounds >= ROUNDS_TO_DESPAIR && self.ties.has_exact(self.goal)
    }

    /// What looks like a tie everywhere is then only a margin below the precision.
    pub fn is_lost_in_rounding(&self) -> bool {
        self.rounds == 0 && !self.search.is_trial() && pointwise::is_lost_in_rounding(self.goal)
    }

    /// Only the facts can then save the goal.
    pub fn looks_false(&self) -> bool {
        let (context, term) = (&self.goal.context, &self.goal.shows.term);
        self.rounds == 0
            && self.is_divided
            && ends::is_expandable(self.goal)
            && sample::plain(context, term, &sample::generic(&context.cell)).is_negative()
    }

    pub fn may_tie(&self) -> bool {
        let is_overdue = self.rounds >= if self.is_divided { ROUNDS_TO_SUSPECT } else { ROUNDS_TO_DESPAIR }
            && !self.goal.shows.term.has_integral()
            && self.goal.context.variables().filter(|range| range.width() > 0.0).count() > 1;
        is_overdue || !self.ties.points.is_empty()
    }

    pub fn may_be_an_identity(&self) -> bool {
        let (context, term) = (&self.goal.context, &self.goal.shows.term);
        self.rounds == 0
            && self.may_tie()
            && sample::plain(context, term, &sample::generic(&context.cell)).contains_zero()
    }

    pub fn may_tie_along_a_line(&self) -> bool {
        let is_first_look = self.rounds == 0 && self.search.level < PATIENT_TRIALS;
        is_first_look
            && self.dimension > 1
            && ends::is_expandable(self.goal)
            && (self.may_tie() || !self.ends.is_empty())
    }

    pub fn ties_at_a_regular_end(&self) -> bool {
        !self.ties.points.is_empty() && self.ends.iter().any(|end| !end.is_singular)
    }

    /// An expansion chooses its own reach, so a smaller cell helps it only in the other variables.
    pub fn has_ends_to_expand(&self) -> bool {
        self.rounds == 0 || self.dimension > 1
    }

    pub fn ties_at_a_point(&self) -> bool {
        self.rounds >= ROUNDS_BETWEEN_TRIES && self.ends.is_empty()
    }
}
