//! Writes down the cuts and brackets that an enclosure chose, so that a checker need choose nothing.

use super::attempt::{Attempt, leaf, premises};
use super::sample;
use crate::certificate::{CutsText, Rule, Step};
use crate::checker::goal::{Context, Goal};
use crate::checker::meaning::Claim;
use crate::checker::rules;
use crate::enclosure::{Choice, Effort, Enclosure, Fractions, enclose_and_record};
use crate::language::algorithm::Robot;
use crate::language::{Inequality, Op, Term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Big, Interval, Rational, ratio};
use num_traits::{One, Signed};
use std::collections::BTreeSet;

/// A bracket is widened by this part of itself on each side, which gives the signs there some slack.
const BRACKET_SLACK: i64 = 32;
/// One as narrow as this many roundings is instead tripled, since another checker rounds differently.
const ROUNDINGS: f64 = 8.0;
/// The part of its margin that an enclosure must keep when its brackets are widened.
const KEPT_MARGIN: f64 = 0.5;

/// The step that has the checker repeat `found`, an enclosure of this order, if that shows the goal.
/// A Taylor model that ends at exactly 0 owes that to its rounding, and shows nothing.
pub fn by_enclosure(goal: &Goal, order: u32, found: &Enclosure<Big>) -> Option<Step> {
    let margin = goal.margin(&found.range).filter(|_| order == 0 || found.range.is_positive())?;
    let cuts = cuts(&found.choices);
    let rule = |brackets: Vec<String>| match order == 0 && cuts.is_empty() && brackets.is_empty() {
        true => Rule::Evident,
        false => Rule::Taylor { order, cuts: cuts.clone(), brackets, quadrature: None },
    };
    let brackets = brackets(&goal.context, &found.choices);
    if brackets.values().is_empty() || goal.context.brackets.is_none() {
        return Some(leaf(rule(Vec::new())));
    }
    let keeps_margin =
        |rule: &Rule| rules::apply(rule, goal).is_ok_and(|closed| closed.margin >= KEPT_MARGIN * margin);
    [Vec::new(), decimals(brackets.values())].into_iter().map(rule).find(keeps_margin).map(leaf)
}

/// Closes the goal by plain interval arithmetic on its term.
pub fn plainly(goal: &Goal) -> Option<Step> {
    let context = &goal.context;
    by_enclosure(
        goal,
        0,
        &sample::enclosure(&goal.shows.term, &context.cell, Effort::plain(context.bits, context.deadline)),
    )
}

pub fn by_signs(goal: &Goal) -> Attempt {
    premises(&Rule::Signs, goal).map(|_| leaf(Rule::Signs))
}

/// Whether the checker will find the goal evident. Doubles are no tighter than its intervals.
pub fn is_evident(goal: &Goal) -> bool {
    let shown = |term: &Term| goal.margin(&sample::plain(&goal.context, term, &goal.context.cell)).is_some();
    let is_fact = |key: Inequality| {
        goal.context.facts.iter().any(|fact| fact.key().term == key.term && (fact.strict || !key.strict))
    };
    let looks_evident =
        shown(&goal.shows.term) || shown(&goal.shows.term.simplified()) || is_fact(goal.shows.key());
    // The checker does not look for a root, as `shown` does.
    looks_evident && (!goal.shows.term.has_root() || goal.evident_margin().is_some())
}

/// The brackets that every enclosure of the proof shares.
pub fn shared_decimals(context: &Context) -> Vec<String> {
    decimals(context.brackets.iter().flat_map(|brackets| brackets.values()))
}

fn decimals<'a>(fractions: impl IntoIterator<Item = &'a Rational>) -> Vec<String> {
    fractions.into_iter().filter_map(decimal::exact).map(|decimal| decimal.to_string()).collect()
}

fn is_inside(fraction: &Rational) -> bool {
    fraction.is_positive() && *fraction < Rational::one()
}

/// Integrals with the same limits share their cuts. Limits that use a bound variable cannot be named.
fn cuts(choices: &[Choice]) -> Vec<CutsText> {
    let mut groups: Vec<(Option<&[Term]>, BTreeSet<Rational>)> = Vec::new();
    for choice in choices.iter().filter(|choice| sample::is_cut(&choice.binder)) {
        let limits =
            Some(&choice.binder.args()[..2]).filter(|limits| !limits.iter().any(Term::is_under_binder));
        let normal = |limits: Option<&[Term]>| limits.map(|limits| [0, 1].map(|end| limits[end].normal()));
        let position =
            groups.iter().position(|(known, _)| normal(*known) == normal(limits)).unwrap_or_else(|| {
                groups.push((limits, BTreeSet::new()));
                groups.len() - 1
            });
        groups[position].1.extend(choice.fractions.iter().filter_map(Big::lower_rational).filter(is_inside));
    }
    // One entry may go without its limits, unless it would then be taken by an integral that has no cuts.
    let has_room = groups.iter().all(|(limits, at)| limits.is_some() && !at.is_empty());
    let length = |limits: &[Term]| limits[0].size() + limits[1].size();
    let unnamed = groups
        .iter()
        .filter_map(|(limits, _)| *limits)
        .max_by_key(|limits| length(limits))
        .filter(|_| has_room);
    let text = |(limits, at): (Option<&[Term]>, BTreeSet<Rational>)| CutsText {
        limits: limits.filter(|_| limits != unnamed).map(|limits| [0, 1].map(|end| limits[end].to_string())),
        at: decimals(&at),
    };
    groups.into_iter().filter(|(_, at)| !at.is_empty()).map(text).collect()
}

/// Short decimals a little outside the bounds that were found on roots.
fn brackets(context: &Context, choices: &[Choice]) -> Fractions {
    let widened = |choice: &Choice| {
        let (lower, upper) = (choice.fractions[0].lower_rational()?, choice.fractions[1].upper_rational()?);
        let width = &upper - &lower;
        let rounding = Rational::from_float(libm::ldexp(ROUNDINGS, -sample::useful_bits(context)))?;
        let slack = &width / ratio(BRACKET_SLACK, 1) + width.min(rounding);
        let place = decimal::first_place(&slack);
        let ends = [(lower - &slack, Rounding::Down), (upper + &slack, Rounding::Up)];
        Some(ends.map(|(end, rounding)| decimal::round(&end, place, rounding).value))
    };
    let roots = choices.iter().filter(|choice| *choice.binder.op() == Op::Root);
    let ends: BTreeSet<_> = roots.filter_map(widened).flatten().filter(is_inside).collect();
    Fractions::new(ends.into_iter().collect()).expect("a set is in order")
}

/// Brackets for the constant roots of a claim, as close as the checker's precision allows. They serve
/// every enclosure of its proof, among them those of the ends of its ranges.
pub fn shared_brackets(outside: &Context, claim: &Claim) -> Fractions {
    let ranges = claim.variables.iter().flat_map(|range| [&range.from, &range.to]);
    let sides = claim
        .conditions
        .iter()
        .chain(&claim.relations)
        .flat_map(|relation| [&relation.left, &relation.right]);
    let mut terms: Vec<Term> = ranges.chain(sides).chain(&claim.witnesses).cloned().collect();
    let robots = terms.iter().flat_map(Term::subterms).filter_map(|part| match part.op() {
        Op::Measure(_, algorithm) if !part.is_under_binder() => Some(algorithm.robots_at(part.args())),
        _ => None,
    });
    let robots: Vec<Robot> = robots.flatten().collect();
    terms.extend(robots.iter().flat_map(Robot::terms).cloned());
    let is_constant_root =
        |part: &&Term| *part.op() == Op::Root && !part.has_variable() && !part.is_under_binder();
    let roots: BTreeSet<_> = terms.iter().flat_map(Term::subterms).filter(is_constant_root).collect();
    let effort = Effort::plain(outside.bits, outside.deadline);
    let choices: Vec<_> =
        roots.into_iter().flat_map(|root| enclose_and_record::<Big>(root, &[], effort).choices).collect();
    brackets(outside, &choices)
}
