//! Removes a root from a goal, by raising both sides to its degree.

use super::ring::{self, root_degree};
use super::steps::{Prover, by, by_cases};
use crate::certificate::{Rule, Through};
use crate::checker::goal::Goal;
use crate::checker::rules::Judge;
use crate::language::normal::Polynomial;
use crate::language::{Op, Term};
use crate::number::ratio;
use crate::prover::engine::attempt::Attempt;
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::search::Search;

/// Each root doubles the degree, or worse.
const MOST_ROOTS: usize = 4;
const HIGHEST_ROOT: u32 = 6;

/// A goal as `left - right`, where one side is a multiple of a root, is not negative, and the other is free of it.
struct Sides {
    left: Term,
    right: Term,
    degree: u32,
    is_root_on_the_right: bool,
}

/// Passes a goal without that root to `prove`. `None` if no root can be isolated.
pub fn prove(search: Search, goal: &Goal, prove: Prover) -> Option<Attempt> {
    let sides = isolated(goal)?;
    let Sides { left, right, degree, is_root_on_the_right } = &sides;
    let squared = |search: Search, goal: &Goal| {
        let rule =
            Rule::Compare { left: left.to_string(), right: right.to_string(), through: Through::Square };
        by(search, rule, goal, prove)
    };
    let raised = |search: Search, goal: &Goal| {
        let power = |base: &Term, exponent: u32| base.pow(ratio(exponent.into(), 1));
        let cofactor =
            (0..*degree).map(|exponent| power(left, exponent) * power(right, degree - 1 - exponent));
        by(search, Rule::Multiply { by: ring::sum(cofactor.collect()).to_string() }, goal, prove)
    };
    // Only where the right side is positive is there anything to show.
    let divided = |rest: Prover| {
        let sum = Term::new(Op::Sum, vec![(-right).simplified().pow(ratio(1, 1)), left.pow(ratio(1, 1))]);
        let plainly = |search: Search, side: &Goal| {
            by(search, Rule::Product { of: vec![sum.to_string()] }, side, &|_, sum| by_signs(sum))
        };
        by_cases(search, goal, &-right, [&plainly, rest])
    };
    Some(match degree {
        2 if *is_root_on_the_right => squared(search, goal),
        // The squares often compare everywhere, and one fact fewer is much simpler.
        2 => search.trial(i64::MAX, |trial| squared(trial, goal)).or_else(|_| divided(&squared)),
        _ => divided(&raised),
    })
}

fn isolated(goal: &Goal) -> Option<Sides> {
    let normal = goal.shows.term.normal();
    // The root of a variable is itself a fine unknown.
    let is_worth_it = |atom: &Term| {
        root_degree(atom).is_some_and(|degree| degree <= HIGHEST_ROOT)
            && atom.has_variable()
            && !atom.args()[0].args().is_empty()
    };
    let roots: Vec<_> = ring::atoms(&normal)?.into_iter().filter(is_worth_it).collect();
    let mut judge = Judge::new(&goal.context);
    let sides = |root: &Term| {
        let mut parts = std::collections::BTreeMap::<i64, Polynomial>::new();
        for (monomial, coefficient) in normal.terms() {
            let exponent =
                monomial.iter().find(|(atom, _)| atom == root).map_or(0, |(_, exponent)| *exponent);
            let part = parts.entry(exponent).or_default();
            *part = std::mem::take(part).plus(&Polynomial::single(monomial.clone(), coefficient.clone()));
        }
        let free = parts.remove(&0).unwrap_or_default();
        let (_, multiple) = parts.pop_first().filter(|_| parts.is_empty())?;
        let (signs, degree) = (judge.signs(&multiple.to_term()), root_degree(root)?);
        let (left, right) = if signs.positive { (multiple, free) } else { (free, multiple) };
        (!signs.positive || !signs.negative).then(|| Sides {
            left: left.to_term(),
            right: right.negated().to_term(),
            degree,
            is_root_on_the_right: !signs.positive,
        })
    };
    let candidates = roots.iter().filter(|_| roots.len() <= MOST_ROOTS).filter_map(sides);
    candidates.max_by_key(|sides| sides.is_root_on_the_right)
}
