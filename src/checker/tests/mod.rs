//! Each rule accepts what it should, and each side condition is the one thing that stops some proof.
//! The claim of such a proof is false unless a comment says otherwise.

mod algebra;
mod calculus;
mod certificates;
mod definedness;
mod examples;
mod expansions;
mod factors;
mod formulas;
mod guidance;
mod hints;
mod integers;
mod integrals;
mod itineraries;
mod lemmas;
mod notation;
mod quadrature;
mod sizes;
mod smooth_average;
mod statements;
mod subdivision;

use super::goal::Goal;
use super::{replay, rules};
use crate::certificate::{Quadrature, Rule, Step};
use crate::language::domain::Condition;
use crate::language::{Inequality, Term};
use notation::{goal, goals, inequalities, typed};
use serde_json::Value;

/// A step that closes `goal` by an enclosure, if it is easy.
fn closing(goal: &Goal) -> Step {
    let quadrature = Some(Quadrature { pieces: 16, tolerance: "1e-5".to_owned() });
    let by = match goal.evident_margin() {
        Some(_) => Rule::Evident,
        None => Rule::Taylor { order: 4, cuts: Vec::new(), brackets: Vec::new(), quadrature },
    };
    Step { by, lemmas: Vec::new(), then: Vec::new() }
}

/// Checks a proof by `rule` that has no lemmas and closes every goal left by an enclosure.
fn attempt(goal: &Goal, rule: &Value) -> Result<f64, String> {
    let by: Rule = typed(rule);
    let then = rules::apply(&by, goal).map(|left| left.goals.iter().map(closing).collect());
    let step = Step { by, lemmas: Vec::new(), then: then.unwrap_or_default() };
    replay::check(goal, &step).map_err(|rejection| rejection.to_string())
}

#[track_caller]
fn assert_error<T: std::fmt::Debug>(result: Result<T, String>, reason: &str) {
    assert!(result.as_ref().is_err_and(|error| error.contains(reason)), "{result:?} is not `{reason}`");
}

/// `rule` proves every inequality of `claim`. Returns the margin.
#[track_caller]
fn accepts(claim: &str, rule: Value) -> f64 {
    let margins: Result<Vec<_>, _> = goals(claim).iter().map(|goal| attempt(goal, &rule)).collect();
    assert!(margins.is_ok(), "{claim}: {margins:?}");
    margins.unwrap().into_iter().fold(f64::INFINITY, f64::min)
}

/// `rule` does not apply to `claim`.
#[track_caller]
fn refuses(claim: &str, rule: Value, reason: &str) {
    assert_error(attempt(&goal(claim), &rule), reason);
}

/// The facts that `left` has beyond those of `goal`, then what it shows.
fn beyond(goal: &Goal, left: &Goal) -> Vec<Inequality> {
    left.context.facts[goal.context.facts.len()..].iter().chain([&left.shows]).cloned().collect()
}

/// Compares lists of inequalities with their texts, each taken through `form`.
#[track_caller]
fn assert_same(goal: &Goal, found: &[Vec<Inequality>], texts: &[&str], form: fn(&Inequality) -> Inequality) {
    let formed = |list: &[Inequality]| list.iter().map(|one| form(one).to_string()).collect::<Vec<_>>();
    let mut distinct: Vec<_> = found.iter().map(|list| formed(list)).collect();
    let mut seen = std::collections::BTreeSet::new();
    distinct.retain(|list| seen.insert(list.clone()));
    let wanted: Vec<_> = texts.iter().map(|text| formed(&inequalities(&goal.context, text))).collect();
    assert_eq!(distinct, wanted);
}

/// `rule` applies and all that it leaves is easy, except `missing`; so the proof is rejected.
#[track_caller]
fn lacks(claim: &str, rule: Value, missing: &[&str]) {
    let goal = goal(claim);
    let left = rules::apply(&typed(&rule), &goal).unwrap();
    let conditions = left.conditions.iter().map(|condition| goal.context.goal_for(condition));
    let open: Vec<_> = (conditions.filter(|condition| condition.evident_margin().is_none()))
        .chain(left.goals.into_iter().filter(|goal| replay::check(goal, &closing(goal)).is_err()))
        .map(|open| beyond(&goal, &open))
        .collect();
    assert_same(&goal, &open, missing, Inequality::key);
    assert!(attempt(&goal, &rule).is_err());
}

/// `rule` leaves exactly these goals, up to the normal form.
#[track_caller]
fn leaves(claim: &str, rule: Value, texts: &[&str]) {
    let goal = goal(claim);
    let left = rules::apply(&typed(&rule), &goal).unwrap().goals;
    let left: Vec<_> = left.iter().map(|left| beyond(&goal, left)).collect();
    assert_same(&goal, &left, texts, |one| one.with(Term::simplified(&one.term)));
}

/// `rule` has exactly these side conditions.
#[track_caller]
fn requires(claim: &str, rule: Value, texts: &[&str]) {
    let goal = goal(claim);
    let conditions = rules::apply(&typed(&rule), &goal).unwrap().conditions;
    assert_same(&goal, &conditions.iter().map(Condition::key).collect::<Vec<_>>(), texts, Inequality::key);
}
