//! A minimum is at least a bound if every value is, and at most one if some value is.

use super::solving::zeros;
use super::steps::{Ready, somewhere, whole_trial};
use crate::certificate::Rule;
use crate::checker::goal::Goal;
use crate::checker::rules::branch_test;
use crate::enclosure::Range;
use crate::language::derivative::{self, Kinks};
use crate::language::{Op, Term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Rational, ratio};
use crate::prover::engine::attempt::{Attempt, Failure};
use crate::prover::engine::sample;
use crate::prover::engine::search::Search;
use num_traits::Signed;

/// Cells for one point at which the minimum may be taken.
const CELLS_A_POINT: i64 = 1_000;
/// The lowest point is sought on a grid of so many steps, and then on finer ones round it.
const FIRST_STEPS: i64 = 128;
const LATER_STEPS: [i64; 12] = [8; 12];
/// It is recognised as a fraction, or as one of π, with a denominator up to this.
const LARGEST_DENOMINATOR: i64 = 24;
/// A value this close to the least that was found, in proportion, may be the least.
const CLOSE: f64 = 1e-9;

pub fn prove(search: Search, goal: &Goal) -> Option<Attempt> {
    let minima = goal.unguarded().into_iter().filter(|part| *part.op() == Op::Minimum);
    let linear = minima.filter_map(|minimum| Some((goal.linear_in(minimum).ok()?.0.is_negative(), minimum)));
    // All the values first, since a good point for another minimum may depend on them.
    let (needs_point, minimum) = linear.min_by_key(|(needs_point, _)| *needs_point)?;
    let rule = |at: Option<&Term>| Rule::Minimum { term: minimum.to_string(), at: at.map(Term::to_string) };
    if !needs_point {
        return Some(search.by(rule(None), goal).map_err(|failure| match failure {
            Failure::FalseAt(mut point) => {
                point.retain(|(variable, _)| goal.context.variables().any(|range| range.of == *variable));
                Failure::FalseAt(point)
            }
            other => other,
        }));
    }
    let at = |point: &Term| {
        whole_trial(search, CELLS_A_POINT, |trial| {
            Ready::new(trial, goal, rule(Some(point)))?.then(trial, |search, goal| search.prove(goal))
        })
    };
    points(goal, minimum).iter().find_map(|point| at(point).ok()).map(Ok).or_else(|| {
        // No enclosure refutes a strict bound that is attained.
        let negation = goal.context.goal(goal.shows.negated());
        let is_false = goal.context.cell.is_empty()
            && negation.linear_in(minimum).is_ok_and(|(_, rest)| !rest.has_integral())
            && whole_trial(search.plain(), CELLS_A_POINT, |trial| trial.by(rule(None), &negation)).is_ok();
        is_false.then(|| Err(Failure::FalseAt(Vec::new())))
    })
}

/// Points at which the body is about least, in the middle of the cell; exact ones first.
fn points(goal: &Goal, minimum: &Term) -> Vec<Term> {
    let (context, x) = (&goal.context, goal.context.fresh_variable());
    let (body, centre) = (minimum.body_at(&x), somewhere(&context.cell));
    let value = |term: &Term| sample::middle(&sample::plain(context, term, &centre));
    let at = |point: f64| {
        let own = Rational::from_float(point).map(|point| Range {
            of: x.clone(),
            lower: Some(point.clone()),
            upper: Some(point),
        });
        let cell: Vec<_> = centre.iter().cloned().chain(own).collect();
        sample::middle(&sample::plain(context, &body, &cell))
    };
    let (from, to) = (&minimum.args()[0], &minimum.args()[1]);
    let (place, least) = lowest(at, value(from), value(to));

    let slope = derivative::of(&body, &x, Kinks::Allowed).ok();
    let stationary = slope.map_or_else(Vec::new, |slope| zeros(&slope.term, &x));
    let kinks = body
        .subterms()
        .into_iter()
        .filter(|part| !part.is_under_binder())
        .filter_map(branch_test)
        .flat_map(|test| zeros(&test, &x));
    let fractions = [Term::integer(1), Term::pi()].into_iter().flat_map(|unit| {
        let part = place / value(&unit);
        let nearest = move |denominator: i64| {
            ratio((part * denominator as f64).round().clamp(-1e15, 1e15) as i64, denominator)
        };
        (1..=LARGEST_DENOMINATOR).map(move |denominator| unit.scaled(nearest(denominator)))
    });
    let exact = [from.clone(), to.clone()].into_iter().chain(stationary).chain(kinks).chain(fractions);
    let is_least = |point: &Term| {
        let point = value(point);
        value(from) <= point && point <= value(to) && at(point) <= least + CLOSE * least.abs().max(1.0)
    };
    let near = Rational::from_float(place)
        .map(|place| Term::number(decimal::significant(&place, 12, Rounding::Down).value));
    // The newest variable may stand for the points of another minimum.
    let other = context.variables().last().map(|range| range.of.clone());
    let mut found = Vec::new();
    for point in exact.filter(is_least).chain(near).chain(other).map(|point| point.simplified()) {
        if !found.contains(&point) {
            found.push(point);
        }
    }
    found
}

/// Where `f` is least, and its value there.
fn lowest(f: impl Fn(f64) -> f64, mut from: f64, mut to: f64) -> (f64, f64) {
    let mut best = (from, f64::INFINITY);
    for steps in [FIRST_STEPS].into_iter().chain(LATER_STEPS) {
        let step = (to - from) / steps as f64;
        let points = (0..steps).map(|index| from + step * index as f64).chain([to]);
        best = points.map(|x| (x, f(x))).fold(best, |best, next| if next.1 < best.1 { next } else { best });
        (from, to) = (from.max(best.0 - step), to.min(best.0 + step));
    }
    best
}
