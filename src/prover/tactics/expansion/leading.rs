//! The leading term of an expanded goal, and the proof that factors out its scale.

use super::unfolding;
use crate::certificate::{Direction, Rule, Step};
use crate::checker::goal::Goal;
use crate::enclosure::Range;
use crate::language::normal::Polynomial;
use crate::language::{Inequality, Term};
use crate::number::{Big, Interval};
use crate::prover::engine::attempt::{Attempt, Failure, premises};
use crate::prover::engine::chain::Chain;
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::sample;
use crate::prover::engine::search::{ONE_GOAL, Search};
use crate::prover::survey::scales::{Group, Limit, quotient};
use num_traits::Signed;

/// With more summands than this, the next order would take seconds.
const SWOLLEN: usize = 400;

pub struct Leading<'c> {
    chain: Chain<'c>,
    variable: Term,
    /// The bases of its scale with their powers, and last the goal divided by them.
    factors: Vec<Term>,
    /// Its coefficient, and that last factor at the far end, with the goal's other variables fixed.
    coefficient: Big,
    at_far_end: Big,
}

/// Why an expansion does not tell the sign of the leading term.
#[derive(PartialEq)]
pub enum Unclear {
    /// A higher order may.
    SoFar,
    ForGood,
}

/// Adds the fact that `variable` is positive, if it takes several facts to see that.
pub fn note_if_positive(search: Search, chain: &mut Chain, variable: &Term) -> Result<(), Failure> {
    let positive = chain.goal.context.goal(Inequality::strict(variable.clone()));
    let is_news =
        by_signs(&positive).is_err() && search.trial(ONE_GOAL, |trial| trial.prove(&positive)).is_ok();
    if is_news { chain.have_positive(variable) } else { Ok(()) }
}

impl<'c> Leading<'c> {
    /// As `variable` falls to 0 in the last goal of `chain`.
    pub fn of(chain: &Chain<'c>, variable: &Term, order: u32) -> Result<Self, Unclear> {
        let (goal, mut chain) = (&chain.goal, chain.clone());
        unfolding::unfold(&mut chain, variable, order)
            .map_err(|_| if order > 2 { Unclear::ForGood } else { Unclear::SoFar })?;
        let (context, limit) = (&chain.goal.context, Limit::new(&chain.goal.context, variable));
        let mut groups = limit.groups(&chain.goal.shows.term.normal());
        groups.retain(|group| !limit.is_null(&group.coefficient));
        let nothing = Group { scale: Polynomial::one(), coefficient: Polynomial::default() };
        let Group { scale, coefficient } = groups.first().unwrap_or(&nothing);

        // A remainder keeps its whole range.
        let is_free =
            |range: &Range| range.of != *variable && goal.context.cell.iter().any(|own| own.of == range.of);
        let value = |term: &Term, cell: &[Range]| {
            let places = cell.iter().zip(sample::generic(cell));
            let fixed: Vec<_> =
                places.map(|(range, place)| if is_free(range) { place } else { range.clone() }).collect();
            sample::plain(context, term, &fixed)
        };
        let is_swollen = chain.goal.shows.term.normal().len() > SWOLLEN;
        let is_exact =
            context.variables().all(|range| is_free(range) || !coefficient.to_term().contains(&range.of));
        let coefficient = value(&limit.bounded(&coefficient.to_term()), &context.cell);
        let is_all = groups.len() <= 1 && coefficient.is_nonnegative() && !goal.shows.strict;
        if !is_all && (coefficient.contains_zero() || !coefficient.is_bounded()) {
            return Err(if (is_exact && order > 0) || is_swollen {
                Unclear::ForGood
            } else {
                Unclear::SoFar
            });
        }
        let divided = groups.iter().map(|group| group.coefficient.times(&quotient(&group.scale, scale)));
        let rest = limit.bounded(&divided.fold(Polynomial::default(), |sum, next| sum.plus(&next)).to_term());
        // A singularity may hide in a function that is not yet expanded.
        if !is_all && !value(&rest, &context.cell).is_bounded() {
            return Err(Unclear::SoFar);
        }
        let at_far_end =
            if is_all { Big::integer(1) } else { value(&rest, &limit.far_end().ok_or(Unclear::ForGood)?) };
        // If nothing has changed, the search would only come back here.
        let is_progress = scale.as_constant().is_none() || rest.to_string() != goal.shows.term.to_string();
        let factors =
            limit.bases(scale).into_iter().map(|(base, power)| base.pow(power)).chain([rest]).collect();
        is_progress
            .then(|| Self { chain, variable: variable.clone(), factors, coefficient, at_far_end })
            .ok_or(Unclear::SoFar)
    }

    pub fn is_negative(&self) -> bool {
        self.coefficient.is_negative()
    }

    /// Whether it seems to outweigh the other terms on the whole cell.
    pub fn dominates(&self) -> bool {
        !self.is_negative() && self.at_far_end.is_positive()
    }

    pub fn prove(self, search: Search) -> Attempt {
        let (goal, rule) =
            (&self.chain.goal, Rule::Product { of: self.factors.iter().map(Term::to_string).collect() });
        let left = premises(&rule, goal)?;
        let factor = |factor: &Goal| by_signs(factor).or_else(|_| search.prove(factor));
        let then = left.goals.iter().map(factor).collect::<Result<_, _>>()?;
        let condition = |condition: &Goal| {
            (by_signs(condition).or_else(|_| below_its_cap(search, condition, &self.variable)))
                .or_else(|_| search.prove(condition))
        };
        let lemmas =
            search.lemmas_by(&goal.context, &left.conditions, condition).map_err(|_| Failure::GaveUp)?;
        self.chain.close(search, Step { by: rule, lemmas, then })
    }
}

/// That a scale stays below a number: it rises all the way to the far end.
fn below_its_cap(search: Search, goal: &Goal, variable: &Term) -> Attempt {
    let (context, normal) = (&goal.context, goal.shows.term.normal());
    let is_cap = normal.len() == 2 && normal.rational_summand().is_positive() && !goal.shows.strict;
    let range = context.cell.iter().find(|range| range.of == *variable && is_cap);
    let far_end = Term::number(range.and_then(|range| range.upper.clone()).ok_or(Failure::GaveUp)?);
    let rule = Rule::Monotone {
        variable: variable.to_string(),
        from: far_end.to_string(),
        direction: Direction::Down,
        strictly: false,
    };
    let left = premises(&rule, goal)?;
    let (moving, mut slope) = (context.fresh_variable(), Chain::new(&left.goals[1]));
    note_if_positive(search, &mut slope, &moving)?;
    let slope = Leading::of(&slope, &moving, 0).ok().filter(Leading::dominates).ok_or(Failure::GaveUp)?;
    let then = vec![search.prove(&left.goals[0])?, slope.prove(search)?];
    let lemmas = search.lemmas(context, &left.conditions).map_err(|_| Failure::GaveUp)?;
    Ok(Step { by: rule, lemmas, then })
}
