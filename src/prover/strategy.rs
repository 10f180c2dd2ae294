//! Which tactic to try when. A goal first loses its measures, and is then subdivided; where
//! subdivision meets a tie, the exact tactics take over.

use super::engine::attempt::{Attempt, Failure, Obstacle, first_success, settled};
use super::engine::sample::{self, SMALL_TERM};
use super::engine::search::{Search, Strategy};
use super::survey::cell::Cell;
use super::survey::measured::{Measured, Planned};
use super::survey::plan::Obstruction;
use super::survey::ties::innermost_test;
use super::survey::trouble::{EXACT_CELLS, Trouble, doubt};
use super::survey::unfolding::{first_open, worst_case_coefficient};
use super::tactics::*;
use crate::checker::goal::Goal;
use crate::language::Term;
use num_traits::Signed;

pub const STRATEGY: Strategy = Strategy(on_goal);

/// A change of variables leaves whole goals to subdivide, so it gets this many times the usual cells.
const ALIGNED: i64 = 4;
/// Cells for a tie that a derivative or two will close, which is shorter than an expansion.
const FIRST_DERIVATIVES: i64 = 20;
/// Tests taken apart before one exit is named for a whole cell.
const CASES_BEFORE_AN_EXIT: usize = 4;

fn on_goal(search: Search, goal: &Goal) -> Attempt {
    match first_open(goal) {
        Some(measure) => on_measure(Measured { search, goal, measure: &measure, depth: 0 }),
        None => (linear::at_once(search, goal).map(Ok))
            .or_else(|| signs::if_tiny(search, goal).or_else(|| signs::not_zero(search, goal)).map(Ok))
            .or_else(|| lemmas::at_first(search, goal))
            .or_else(|| discrete::at_first(search, goal))
            .or_else(|| antiderivative::at_first(search, goal))
            .or_else(|| integrals::quadrature::prove(search, goal))
            .or_else(|| integrals::at_first(search, goal))
            .or_else(|| uniformising::at_first(search, goal).map(Ok))
            .or_else(|| polynomial::at_first(search, goal))
            .unwrap_or_else(|| on_cell(Cell::first(search, goal))),
    }
}

fn on_cell(cell: Cell) -> Attempt {
    let (search, goal) = (cell.search, cell.goal);
    search.spend(goal)?;
    let facts: Vec<_> = goal.context.facts.iter().map(|fact| cell.look_at_fact(fact)).collect();
    if let Some(proof) = emptiness::by_enclosure(goal, &facts) {
        return Ok(proof);
    }
    let survey = cell.survey(&facts)?;
    let closed = enclosing::prove(&survey).or_else(|| multiplier::prove(&survey));
    if let Some(proof) = closed.or_else(|| emptiness::by_measure(&survey)) {
        return Ok(proof);
    }
    (doubt(&survey).map(|point| Err(Failure::FalseAt(point))))
        .or_else(|| Trouble::of(&survey).and_then(|trouble| on_trouble(&trouble)))
        .or_else(|| infinity::prove(&survey))
        .or_else(|| polynomial::narrow(&survey))
        .unwrap_or_else(|| bisection::prove(&survey, on_cell))
}

/// When to try what, the cheapest first.
type Remedy = (fn(&Trouble) -> bool, fn(&Trouble) -> Option<Attempt>);

const REMEDIES: [Remedy; 14] = [
    (|_| true, |it| signs::at_once(it.goal).or_else(|| signs::by_reflection(it.search, it.goal)).map(Ok)),
    (|it| it.may_tie(), |it| linear::prove(it.goal).or_else(|| clearing::identity(it.goal)).map(Ok)),
    (|_| true, |it| settled(it.goal, signs::with_linear_facts(it.search, it.goal))),
    (|it| it.is_lost_in_rounding(), |it| Some(Err(it.search.stuck(it.goal, Obstacle::Precision)))),
    (|it| it.looks_false(), |it| it.trial(1, |trial| emptiness::by_proof(trial, it.goal))),
    (|it| it.may_be_an_identity(), |it| it.trial(1, |trial| logarithms::by_splitting(trial, it.goal))),
    (|_| true, |it| period::prove(it.search, it.goal)),
    (|it| it.may_tie(), |it| it.trial(1, |trial| fixing::prove(trial, it.goal))),
    (|it| it.may_tie_along_a_line(), |it| it.trial(1, |trial| by_formulas(trial.under(FORMULAS), it.goal))),
    (|it| it.ties_at_a_regular_end(), by_a_few_derivatives),
    (|it| it.has_ends_to_expand(), |it| expansion::prove(it.search, it.goal, &it.ends)),
    (|_| true, |it| it.trial(ALIGNED, |trial| alignment::along_a_fact(trial, it.goal, &it.ends))),
    (|it| it.may_tie(), by_exact_steps),
    (|it| it.ties_at_a_point(), |it| it.trial(ALIGNED, |trial| alignment::corner(trial, it.goal, &it.ties))),
];

/// `None` leaves the cell to be cut.
fn on_trouble(trouble: &Trouble) -> Option<Attempt> {
    let mut fitting = REMEDIES.iter().filter(|(fits, _)| trouble.is_worth_trying() && fits(trouble));
    (trouble.ties.counterexample(trouble.goal).map(|point| Err(Failure::FalseAt(point))))
        .or_else(|| fitting.find_map(|(_, remedy)| remedy(trouble)))
        .or_else(|| trouble.is_hopeless().then(|| Err(trouble.search.stuck(trouble.goal, Obstacle::Tie))))
}

fn by_a_few_derivatives(Trouble { search, goal, ties, .. }: &Trouble) -> Option<Attempt> {
    settled(goal, search.trial(FIRST_DERIVATIVES, |trial| monotone::prove(trial, goal, ties)))
}

fn by_exact_steps(trouble @ Trouble { goal, ties, .. }: &Trouble) -> Option<Attempt> {
    let lossless = [implicit::by_its_facts, antiderivative::prove];
    let tactics: [&dyn Fn(Search) -> Attempt; 12] = [
        &|search| branches::prove(search, goal),
        &|search| first_success(goal, lossless.iter().map(|tactic| tactic(search, goal))),
        &|search| interior::prove(search, goal, ties),
        &|search| monotone::prove(search, goal, ties),
        &|search| simplify::prove(search, goal),
        &|search| implicit::by_inverting(search, goal),
        &|search| clearing::prove(search, goal),
        &|search| polynomial::on_tie(search, goal),
        &|search| logarithms::by_splitting(search, goal),
        &|search| logarithms::of_both_sides(search, goal),
        &|search| discrete::on_tie(search, goal),
        &|search| integrals::on_tie(search, goal),
    ];
    // Without variables, taking the branches leaves the later tactics no less to work with.
    let is_forced = !goal.shows.term.has_variable() && innermost_test(goal).is_some();
    let tried = if is_forced { &tactics[..1] } else { &tactics };
    tried.iter().find_map(|tactic| trouble.trial(1, tactic))
}

/// A second strategy, for ties along a line: goals in several variables are rewritten and never subdivided.
const FORMULAS: Strategy = Strategy(on_formula);

fn on_formula(search: Search, goal: &Goal) -> Attempt {
    let search = search.under(FORMULAS);
    let subdivide = |cells: i64| search.under(STRATEGY).trial(cells, |trial| on_goal(trial, goal));
    let closed = (linear::at_once(search, goal))
        .or_else(|| signs::at_once(goal))
        .or_else(|| clearing::identity(goal))
        .or_else(|| signs::not_zero(search, goal))
        .or_else(|| signs::with_linear_facts(search, goal).ok());
    match closed {
        Some(proof) => Ok(proof),
        None if sample::variables_of(goal, &goal.shows.term).len() < 2 => subdivide(EXACT_CELLS),
        None => by_formulas(search, goal).or_else(|_| subdivide(FIRST_DERIVATIVES)),
    }
}

fn by_formulas(search: Search, goal: &Goal) -> Attempt {
    let tactics: [fn(Search, &Goal) -> Attempt; 6] = [
        branches::prove,
        polynomial::on_tie,
        logarithms::of_both_sides,
        derivation::prove,
        derivation::without_denominators,
        logarithms::by_splitting,
    ];
    first_success(goal, tactics.iter().map(|tactic| search.trial(i64::MAX, |trial| tactic(trial, goal))))
}

fn on_measure(task: Measured) -> Attempt {
    let Measured { search, goal, measure, .. } = task;
    search.spend(goal)?;
    let by_facts = (goal.shows.term.size() < SMALL_TERM).then(|| linear::prove(goal)).flatten();
    if let Some(proof) = by_facts.or_else(|| emptiness::plainly(search, goal)) {
        return Ok(proof);
    }
    if measure.args().iter().any(Term::has_measure) {
        return Err(Failure::unsupported(goal, "an algorithm's argument depends on a worst case"));
    }
    if let Some(settled) = averages::prove(task) {
        return settled;
    }
    let planned = match task.is_worst_case() {
        true => on_worst_case(task),
        false => excursion::prove(task).map_or_else(|| formula::prove(task), |proof| Ok(Ok(proof))),
    };
    division::unless_settled(task, planned, on_measure)
}

fn on_worst_case(task: Measured) -> Planned {
    let test = innermost_test(task.goal).filter(|_| !task.goal.shows.term.has_integral());
    let is_lower_bound = worst_case_coefficient(task.goal, task.measure).map(|factor| factor.is_positive());
    match (is_lower_bound, test) {
        // Different exits may be the worst on the two sides of a test.
        (None, Some(test)) => Err(Obstruction::Depends(test)),
        (Some(true), Some(test)) if task.depth < CASES_BEFORE_AN_EXIT => Err(Obstruction::Depends(test)),
        (None, None) => Ok(pinning::prove(task)),
        (Some(true), _) => some_exit::prove(task),
        (Some(false), _) => every_exit::prove(task),
    }
}
