//! Turns a point at which a claim looks false into a checked counterexample.

use super::domain::{POINTS_TRIED, is_out_of_range, meets_constraints, scientific, written};
use super::engine::closing;
use super::engine::sample::{self, Point};
use super::hinted::Hinted;
use super::points::{Chart, descend};
use super::strategy::STRATEGY;
use super::survey::estimate;
use crate::certificate::Counterexample;
use crate::checker::goal::Context;
use crate::checker::meaning::{Claim, Variable};
use crate::checker::{Setting, side_bounds};
use crate::language::syntax::Comparison;
use crate::language::{Op, Term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Big, Interval, ratio};
use num_traits::Signed;
use std::collections::BTreeMap;

/// Decimal places in the bounds on the two sides, unless it takes more to tell them apart.
const PLACES: i32 = 7;
/// Samples before the search for a proof and after it, of a formula and of an integral, a sum or a measure.
const CHEAP_SAMPLES: [usize; 2] = [32, 2_000];
const COSTLY_SAMPLES: [usize; 2] = [12, 64];
/// How near their ends, and how far out, the ranges are tried, as powers of ten. The mildest witness comes first.
const EXTREMES: [i32; 12] = [1, 2, 3, 4, 6, 10, 15, 20, 30, 50, 100, 300];
/// A sum is taken term by term, and an integral piece by piece, so they get only the first few.
const EXTREMES_OF_BINDERS: usize = 3;
/// A point at which a sum has more terms than this is passed over, before the search and after it.
const SUMMANDS: [f64; 2] = [300.0, 3_000.0];
/// A sign at such a point is sought at up to this precision.
const MOST_BITS: u32 = 8_192;
/// Starts of a descent, before the search for a proof and after it.
const STARTS: [usize; 2] = [2, 12];
/// With fewer variables than this, on closed ranges, subdivision finds a dip sooner than a descent does.
const MANY_VARIABLES: usize = 3;
/// Bounds on a side have at most this many significant digits, unless it takes more to tell the sides apart.
const SIGNIFICANT: i32 = 12;

/// Looks through the domain for a counterexample: briefly before the search for a proof, which might never
/// reach it, and `at_length` once that search is stuck.
pub fn hunt(outside: &Context, hinted: &Hinted, at_length: bool) -> Option<Counterexample> {
    let claim = &hinted.claim;
    if !claim.witnesses.is_empty() || outside.bits != sample::FIRST_BITS {
        return None;
    }
    let terms: Vec<_> = claim.inequalities().into_iter().map(|(_, inequality)| inequality.term).collect();
    let has_measure = terms.iter().any(Term::has_measure);
    let has_sum = terms.iter().flat_map(Term::subterms).any(|part| matches!(part.op(), Op::Iterated(_)));
    let is_costly = has_measure || has_sum || terms.iter().any(Term::has_integral);
    let is_plain = claim.variables.iter().all(Variable::is_plain);
    let count = match is_costly {
        // With one variable the search samples as much itself.
        true if !at_length && claim.variables.len() < 2 && is_plain => 0,
        true => COSTLY_SAMPLES[usize::from(at_length)],
        false => CHEAP_SAMPLES[usize::from(at_length)],
    };
    let chart = Chart::new(outside, claim);
    let is_affordable =
        |point: &Point| !has_sum || longest_sum(outside, &terms, point) <= SUMMANDS[usize::from(at_length)];
    let spread = chart.counted(count).chain(chart.spread(count)).filter(is_affordable);
    let spread = among(outside, hinted, spread, outside.bits);
    let sides = || claim.conditions.iter().flat_map(|condition| [&condition.left, &condition.right]);
    if spread.is_some() || has_measure || sides().any(Term::has_measure) {
        return spread;
    }

    let has_binder = terms.iter().chain(sides()).flat_map(Term::subterms).any(|part| part.op().is_binder());
    let axes = 0..claim.variables.len();
    let axes: Vec<_> = axes.filter(|axis| at_length || !claim.variables[*axis].is_plain()).collect();
    let powers = if has_binder { &EXTREMES[..EXTREMES_OF_BINDERS] } else { &EXTREMES };
    let extremes = powers.iter().flat_map(|power| chart.towards_ends(&axes, *power)).filter(is_affordable);
    let descends = !has_binder && (at_length || !is_plain || claim.variables.len() >= MANY_VARIABLES);
    let descended = terms.iter().filter(|term| descends && term.has_variable());
    let dips = descended.flat_map(|term| descend(&chart, term, STARTS[usize::from(at_length)]));
    let most_bits = if has_binder { outside.bits } else { MOST_BITS };
    among(outside, hinted, extremes, most_bits).or_else(|| among(outside, hinted, dips, most_bits))
}

/// How many terms the longest sum or product of `terms` has at `point`, leaving aside those inside others.
fn longest_sum(outside: &Context, terms: &[Term], point: &Point) -> f64 {
    let sums = terms
        .iter()
        .flat_map(Term::subterms)
        .filter(|part| matches!(part.op(), Op::Iterated(_)) && !part.is_under_binder());
    let length = |sum: &Term| {
        sample::plain(outside, &(&sum.args()[1] - &sum.args()[0]).substitute(point), &[]).upper_f64()
    };
    sums.map(length).fold(0.0, f64::max)
}

fn among(
    outside: &Context,
    hinted: &Hinted,
    points: impl Iterator<Item = Point>,
    most_bits: u32,
) -> Option<Counterexample> {
    let claim = &hinted.claim;
    let is_equality = claim.relations.iter().all(|relation| relation.comparison == Comparison::Equal);
    let failing = |point: Point| {
        // No precision shows the sign of an identity.
        let most_bits = most_bits.min(if is_equality { sample::FIRST_BITS * 4 } else { MOST_BITS });
        let context = meets_constraints(outside, claim, &point)
            .then(|| precision_of_failure(outside, claim, &point, most_bits))??;
        (!is_out_of_range(&context, claim, &point)).then_some((context, point))
    };
    let points = points.take_while(|_| !outside.deadline.has_passed());
    points.filter_map(failing).take(POINTS_TRIED).find_map(|(context, point)| at(&context, hinted, &point))
}

/// `outside` at a precision that shows the claim to fail at `point`, with some to spare if it had to be raised.
fn precision_of_failure<'a>(
    outside: &Context<'a>,
    claim: &Claim,
    point: &Point,
    most_bits: u32,
) -> Option<Context<'a>> {
    let inequalities = claim.inequalities().into_iter();
    let mut open: Vec<_> = inequalities.map(|(_, shows)| shows.with(shows.term.substitute(point))).collect();
    let with_bits = |bits| Context { bits, ..outside.clone() };
    for bits in
        std::iter::successors(Some(outside.bits), |bits| Some(bits * 2)).take_while(|bits| *bits <= most_bits)
    {
        let mut unclear = Vec::new();
        for shows in open {
            let range = estimate::enclose(STRATEGY, &with_bits(bits), &shows.term, 6);
            let is_tie = bits == outside.bits && range.contains_zero() && is_exactly_zero(&shows.term);
            if range.is_negative() || (is_tie && shows.strict) {
                return Some(with_bits(if bits == outside.bits { bits } else { 2 * bits }));
            }
            // What MPFR cannot bound has overflowed, or is undefined.
            let may_clear =
                range.contains_zero() && !is_tie && (range.is_bounded() || bits < sample::LAST_BITS);
            unclear.extend(may_clear.then_some(shows));
        }
        open = unclear;
    }
    None
}

fn is_exactly_zero(term: &Term) -> bool {
    term.size() < sample::SMALL_TERM && !term.has_measure() && term.simplified().is_zero()
}

/// A counterexample at `point`, or at short decimals near it if those will do.
pub fn at(outside: &Context, hinted: &Hinted, point: &Point) -> Option<Counterexample> {
    let claim = &hinted.claim;
    let rounded = |digits: i32| {
        let round = |(variable, value): &(Term, Term)| {
            let near = sample::plain(outside, value, &[]).midpoint()?.lower_rational()?;
            let half_unit = decimal::power_of_ten(decimal::first_place(&near) - digits)
                * ratio(5, 1)
                * near.abs().signum();
            Some((
                variable.clone(),
                Term::number(decimal::significant(&(near + half_unit), digits, Rounding::Down).value),
            ))
        };
        point.iter().map(round).collect::<Option<Point>>()
    };
    let is_decimal = point.iter().all(|(_, value)| value.as_number().and_then(decimal::exact).is_some());
    let simpler = [2, 5]
        .into_iter()
        .filter(|_| !is_decimal)
        .filter_map(rounded)
        .filter(|near| !is_out_of_range(outside, claim, near))
        .filter(|near| meets_constraints(outside, claim, near) && looks_false(outside, claim, near));
    let exact = point.iter().map(|(variable, value)| (variable.clone(), value.simplified())).collect();
    simpler.chain([exact]).find_map(|point| exactly_at(outside, hinted, &point))
}

fn looks_false(outside: &Context, claim: &Claim, point: &Point) -> bool {
    claim.inequalities().iter().any(|(_, inequality)| {
        estimate::enclose(STRATEGY, outside, &inequality.term.substitute(point), 6).is_negative()
    })
}

fn exactly_at(outside: &Context, hinted: &Hinted, point: &Point) -> Option<Counterexample> {
    let claim = &hinted.claim;
    let (point, witness) = written(outside, claim, point).filter(|_| claim.witnesses.is_empty())?;
    let failure = |(index, inequality)| Some((index, claim.failure_at(&point, &inequality).ok()?));
    let mut failures: Vec<_> = claim.inequalities().into_iter().enumerate().filter_map(failure).collect();
    let gaps: BTreeMap<usize, Big> = failures
        .iter()
        .map(|(index, (_, _, failure))| (*index, estimate::signed(STRATEGY, outside, &failure.term)))
        .collect();
    failures.retain(|(index, _)| !gaps[index].is_negative());
    failures.sort_by_key(|(index, _)| !gaps[index].is_positive());
    failures.into_iter().find_map(|(index, (conditions, relation, failure))| {
        let search = STRATEGY.search();
        let lemmas = search.lemmas(outside, &conditions).ok()?;
        let gap = gaps[&index].lower_rational().filter(Signed::is_positive);
        let [left, right] = [&relation.left, &relation.right].map(|side| {
            let size = sample::plain(outside, side, &[]).abs().lower_rational();
            let usual =
                size.map_or(-PLACES, |size| (decimal::first_place(&size) + 1 - SIGNIFICANT).max(-PLACES));
            bounds(
                outside,
                side,
                gap.as_ref().map_or(usual, |gap| (decimal::first_place(gap) - 2).min(usual)),
            )
        });
        let (left, right) = (left?, right?);
        let goals: Vec<_> = [failure]
            .into_iter()
            .chain(side_bounds(&relation, &left, &right).ok()?)
            .map(|shows| outside.goal(shows))
            .collect();
        let counterexample = Counterexample {
            claim: claim.id.clone(),
            witness: witness.clone(),
            inequality: index as u32,
            left,
            right,
            precision: outside.bits,
            brackets: closing::shared_decimals(outside),
            hints: hinted.hints.clone(),
            lemmas,
            goals: search.each(&goals, |search, goal| search.prove(goal)).ok()?,
        };
        let checked = Setting::current(outside)
            .check_counterexample(std::slice::from_ref(hinted.stated), &counterexample);
        checked.ok().map(|()| counterexample)
    })
}

/// Decimals about `side`, far enough from it to be proved without effort.
fn bounds(context: &Context, side: &Term, place: i32) -> Option<[String; 2]> {
    if let Some(exact) =
        side.simplified().as_number().and_then(decimal::exact).filter(|exact| exact.last_place >= place - 40)
    {
        let text = scientific(&exact.value).unwrap_or_else(|| exact.to_string());
        return Some([text.clone(), text]);
    }
    let range = estimate::enclose(STRATEGY, context, side, (2 - place).max(0) as u32);
    let (lower, upper) = range.lower_rational().zip(range.upper_rational())?;
    let place = if lower == upper { place } else { place.max(decimal::first_place(&(&upper - &lower)) + 1) };
    let room = decimal::power_of_ten(place) / ratio(10, 1);
    Some(
        [(lower - &room, Rounding::Down), (upper + &room, Rounding::Up)]
            .map(|(end, rounding)| decimal::round(&end, place, rounding).to_string()),
    )
}
