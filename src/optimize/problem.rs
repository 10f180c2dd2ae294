//! What is to be minimised, over which points, and how good a point is.

use super::formula::Formulas;
use super::simulate::{Defect, Family, Performance, TIE};
use crate::language::algorithm::Algorithm;
use crate::language::{Inequality, Term};
use std::sync::Arc;

/// More than the simulator's error: a bound that it meets by this much is true.
pub const MARGIN: f64 = 1e-9;
/// The price of a unit by which a point breaks a condition or a bound.
const PENALTY: f64 = 100.0;
/// The score of an algorithm that is only just ill formed; above that of any sensible one.
const ILL_FORMED: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Objective {
    /// The worst case
    Wrs,
    /// The average
    Avg,
}

/// The objective, and the most that each measure may be, which is infinite if it is free.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub objective: Objective,
    pub average: f64,
    pub worst: f64,
}

/// A family of algorithms over a box of variables.
#[derive(Debug)]
pub struct Problem {
    family: Family,
    arguments: Formulas,
    conditions: Formulas,
    are_strict: Vec<bool>,
    pub ranges: Vec<[f64; 2]>,
}

/// A point and what the simulator says of it.
#[derive(Clone, Debug)]
pub struct Trial {
    pub point: Vec<f64>,
    /// `None` if the algorithm is ill formed there.
    pub performance: Option<Performance>,
    /// Whether the point meets every condition and bound. A tie counts; the proof settles it.
    pub is_feasible: bool,
    pub objective: f64,
    /// The objective with penalties, which slope towards the feasible points.
    pub score: f64,
}

impl Trial {
    /// Any feasible point beats any other.
    pub fn rank(&self, other: &Self) -> std::cmp::Ordering {
        other.is_feasible.cmp(&self.is_feasible).then(self.score.total_cmp(&other.score))
    }
}

/// The value of a term with no variable; NaN if it has none.
pub fn constant(term: &Term) -> Result<f64, Term> {
    Ok(Formulas::compile([term], &[])?.at(&[])[0])
}

impl Problem {
    /// Fails with a subterm that the simulator cannot evaluate.
    pub fn new(
        (algorithm, arguments): &(Arc<Algorithm>, Vec<Term>),
        variables: &[Term],
        ranges: Vec<[f64; 2]>,
        conditions: &[Inequality],
    ) -> Result<Self, Term> {
        Ok(Self {
            family: Family::compile(algorithm)?,
            arguments: Formulas::compile(arguments, variables)?,
            conditions: Formulas::compile(conditions.iter().map(|condition| &condition.term), variables)?,
            are_strict: conditions.iter().map(|condition| condition.strict).collect(),
            ranges,
        })
    }

    pub fn try_point(&self, point: Vec<f64>, target: &Target) -> Trial {
        let (mut is_feasible, mut penalty) = (true, 0.0);
        // The penalty begins a little early, to leave room for rounding the point.
        let mut require = |slack: f64, is_strict: bool| {
            is_feasible &= slack > if is_strict { TIE } else { -TIE };
            penalty += PENALTY * if slack.is_nan() { ILL_FORMED } else { (2.0 * MARGIN - slack).max(0.0) };
        };
        for (slack, is_strict) in self.conditions.at(&point).into_iter().zip(&self.are_strict) {
            require(slack, *is_strict);
        }
        let performance = self.family.at(&self.arguments.at(&point));
        let objective = match performance {
            Ok(Performance { average, worst }) => {
                require(target.average - average, false);
                require(target.worst - worst, false);
                if target.objective == Objective::Avg { average } else { worst }
            }
            Err(Defect(size)) => ILL_FORMED * (1.0 + if size.is_nan() { PENALTY } else { size }),
        };
        let score = (objective + penalty).min(1e100);
        Trial {
            point,
            performance: performance.ok(),
            is_feasible: is_feasible && performance.is_ok(),
            objective,
            score,
        }
    }
}
