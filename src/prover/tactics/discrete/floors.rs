//! Floors: by the two facts that define them, by their being integers, or by cases on their value.

use super::solving;
use super::steps::{
    Ready, against, by_contradiction, establishing, forgetting, hand_over, newest, subtracting, whole_trial,
    wholeness,
};
use crate::certificate::Rule;
use crate::checker::goal::Goal;
use crate::language::normal::{Monomial, Polynomial};
use crate::language::{Function, Inequality, Op, Term};
use crate::number::{Interval, Rational, ratio};
use crate::prover::engine::attempt::{Attempt, Failure, first_success, premises, step};
use crate::prover::engine::closing::by_signs;
use crate::prover::engine::sample::{self, SMALL_TERM};
use crate::prover::engine::search::{GLANCE, LONG_TRIAL, Search};
use num_traits::{Signed, Zero};

/// A floor with more values than this is left to subdivision.
const MOST_VALUES: i64 = 20_000;
/// One with infinitely many loses its first values this often.
const MOST_CUTS: u32 = 5;
/// One floor is written by another if its argument is at most this multiple of the other's.
const LARGEST_MULTIPLE: i64 = 12;
/// Cells for everything that the facts of the floors may show.
const CELLS_BY_FACTS: i64 = 2_000;

fn floors(goal: &Goal) -> Vec<Term> {
    let all = goal.unguarded().into_iter().filter(|part| *part.op() == Op::Function(Function::Floor));
    let mut found: Vec<_> = all.cloned().collect();
    found.sort();
    found
}

/// The number of the fact `u - floor(u) ≥ 0`. The next one is `floor(u) + 1 - u > 0`.
fn definition(goal: &Goal, floor: &Term) -> Option<usize> {
    let [below, above] = [
        Inequality::weak(&floor.args()[0] - floor),
        Inequality::strict(floor + Term::integer(1) - &floor.args()[0]),
    ]
    .map(|fact| fact.key());
    goal.context
        .facts
        .windows(2)
        .position(|pair| pair[1].strict && pair[0].key() == below && pair[1].key() == above)
}

fn is(floor: &Term, value: &Term) -> Rule {
    Rule::Floor { term: floor.to_string(), is: Some(value.to_string()) }
}

/// Whether the rule of signs sees that a summand is an integer.
fn is_whole(goal: &Goal, (monomial, coefficient): (&Monomial, &Rational)) -> bool {
    let is_whole =
        |atom: &Term| *atom.op() == Op::Function(Function::Floor) || wholeness(goal, atom).is_some();
    coefficient.is_integer() && monomial.iter().all(|(atom, power)| *power > 0 && is_whole(atom))
}

/// Turns a fact that bounds a floor by a number into a bound on its argument.
pub fn in_a_fact(search: Search, goal: &Goal) -> Option<Attempt> {
    let as_bound = |fact: &Inequality| {
        let normal = (fact.term.size() < SMALL_TERM).then(|| fact.term.normal())?;
        let (floor, _) =
            normal.linear_terms().find(|(atom, _)| *atom.op() == Op::Function(Function::Floor))?;
        let (factor, rest) = normal.split_off(floor);
        let limit = -rest.as_constant()? / &factor;
        // The least integer that is above the floor, or that the floor reaches.
        let next =
            if fact.strict == factor.is_positive() { limit.floor() + ratio(1, 1) } else { limit.ceil() };
        let above = Inequality::weak(&floor.args()[0] - Term::number(next));
        Some(if factor.is_positive() { above } else { above.negated() })
    };
    let (fact, bound) =
        goal.context.facts.iter().enumerate().find_map(|(index, fact)| Some((index, as_bound(fact)?)))?;
    let absurd = |beyond: &Goal| {
        against(beyond, fact, |negation| {
            whole_trial(search.plain(), CELLS_BY_FACTS, |trial| trial.prove(negation))
        })
    };
    let rest = |bounded: &Goal| solving::with_bounds(search, &forgetting(bounded, |other, _| other == fact));
    Some(by_contradiction(search, goal, &bound, absurd, rest))
        .filter(|attempt| !matches!(attempt, Err(Failure::GaveUp)))
}

/// Declines once each floor has its facts, which leaves the goal to subdivision.
pub fn prove(search: Search, goal: &Goal) -> Option<Attempt> {
    let floors = floors(goal);
    if let Some(Ok(proof)) = floors.first().map(|_| by_signs(goal)) {
        return Some(Ok(proof));
    }
    let floor = floors.iter().find(|floor| definition(goal, floor).is_none())?;
    if let Some(simpler) = floors.iter().find_map(|floor| Some(is(floor, &without_whole_part(goal, floor)?)))
    {
        return Some(Ready::new(search, goal, simpler).ok()?.then(search, hand_over));
    }
    let values = sample::plain(&goal.context, floor, &goal.context.cell);
    let ends = [values.lower_rational(), values.upper_rational()];
    let has_too_many = ends[0]
        .as_ref()
        .zip(ends[1].as_ref())
        .is_some_and(|(first, last)| last - first > ratio(MOST_VALUES, 1));
    Some(by_values(search, goal, floor, ends, Some(if has_too_many { MOST_CUTS } else { 0 })))
}

/// `n + floor(x)` for `floor(n + x)`.
fn without_whole_part(goal: &Goal, floor: &Term) -> Option<Term> {
    let argument = floor.args()[0].normal();
    let summands = argument.terms().filter(|summand| !summand.0.is_empty() && is_whole(goal, *summand));
    let whole = summands.fold(Polynomial::default(), |sum, (monomial, coefficient)| {
        sum.plus(&Polynomial::single(monomial.clone(), coefficient.clone()))
    });
    let rest = (*argument).clone().minus(&whole).to_term().apply(Function::Floor);
    (!whole.is_zero()).then(|| (whole.to_term() + rest).simplified())
}

/// The floor lies between `ends`. With `cuts` at its limit it is not divided any more; a finite part has none.
fn by_values(
    search: Search,
    goal: &Goal,
    floor: &Term,
    ends: [Option<Rational>; 2],
    cuts: Option<u32>,
) -> Attempt {
    search.spend(goal)?;
    if let [Some(first), Some(last)] = &ends
        && first == last
    {
        let known = Ready::new(search, goal, is(floor, &Term::number(first.clone())));
        return known
            .map_or_else(|_| for_good(search, goal), |known| known.then(search, solving::with_bounds));
    }
    // What the facts did not show for a finite run of values, they will hardly show for a part of it.
    let attempt = match cuts.is_none() {
        true => Err(Failure::GaveUp),
        false => whole_trial(search, CELLS_BY_FACTS, |trial| with_facts(trial, goal, &by_facts)),
    };
    let cuts = cuts.unwrap_or(0);
    match first_success(goal, [attempt].into_iter()) {
        Err(Failure::GaveUp) if cuts < MOST_CUTS => {}
        Err(Failure::GaveUp) => return for_good(search, goal),
        decided => return decided,
    }
    let reach = ratio(1 << (2 * cuts), 1);
    let (middle, cuts) = match &ends {
        [Some(first), Some(last)] => (((first + last) / ratio(2, 1)).floor() + ratio(1, 1), cuts),
        [Some(first), None] => (first + reach, cuts + 1),
        [None, Some(last)] => (last + ratio(1, 1) - reach, cuts + 1),
        [None, None] => (Rational::zero(), cuts),
    };
    let [first, last] = ends;
    let parts = [[Some(middle.clone()), last], [first, Some(&middle - ratio(1, 1))]];
    search.by_cases(goal, &(&floor.args()[0] - Term::number(middle)), |search, side| {
        let ends = parts[usize::from(side.context.facts[newest(side)].strict)].clone();
        let cuts = ends.iter().any(Option::is_none).then_some(cuts);
        by_values(search, side, floor, ends, cuts)
    })
}

fn for_good(search: Search, goal: &Goal) -> Attempt {
    with_facts(search, goal, &|search, goal| search.prove(goal))
}

/// Adds the facts of every floor.
fn with_facts(search: Search, goal: &Goal, rest: &(dyn Fn(Search, &Goal) -> Attempt + Sync)) -> Attempt {
    let Some(floor) = floors(goal).into_iter().find(|floor| definition(goal, floor).is_none()) else {
        return rest(search, goal);
    };
    let rule = Rule::Floor { term: floor.to_string(), is: None };
    Ready::new(search, goal, rule)?.then(search, |search, goal| with_facts(search, goal, rest))
}

fn by_facts(search: Search, goal: &Goal) -> Attempt {
    let tactics = [as_real_numbers, as_an_integer, by_one_another];
    first_success(
        goal,
        tactics.iter().map(|tactic| whole_trial(search, i64::MAX, |trial| tactic(trial, goal))),
    )
}

fn as_real_numbers(search: Search, goal: &Goal) -> Attempt {
    whole_trial(search, LONG_TRIAL, |trial| by_bounds(trial, goal))
        .or_else(|_| whole_trial(search, GLANCE, |trial| trial.prove(goal)))
}

/// Puts `u` or `u - 1` in place of each `floor(u)` in which the goal is linear, whichever makes it less.
fn by_bounds(search: Search, goal: &Goal) -> Attempt {
    let Some(floor) = floors(goal).pop() else {
        let has_floor = |fact: &Inequality| {
            fact.term.may_jump(|_| true)
                && !goal.context.variables().any(|range| Inequality::whole(&range.of) == *fact)
        };
        return search.prove(&forgetting(goal, |_, fact| has_floor(fact)));
    };
    let at = |value: i64| goal.replacing(&floor, &Term::integer(value)).shows.term;
    let coefficient = (at(1) - at(0)).simplified();
    let is_linear = (&goal.shows.term - at(0) - &coefficient * &floor).normal().is_zero();
    if !is_linear {
        return as_any_value(search, goal, &floor);
    }
    let fact = definition(goal, &floor).ok_or(Failure::GaveUp)?;
    let rest = |left: &Goal| {
        let simplified = &premises(&Rule::Simplify, left)?.goals[0];
        Ok(step(Rule::Simplify, vec![with_facts(search, simplified, &by_bounds)?]))
    };
    let values = sample::plain(&goal.context, &coefficient, &goal.context.cell);
    match () {
        () if coefficient.is_zero() && goal.shows.term != goal.shows.term.simplified() => rest(goal),
        () if values.is_nonnegative() => subtracting(search, goal, (fact + 1, &coefficient), &rest),
        () if values.is_nonpositive() => {
            subtracting(search, goal, (fact, &(-coefficient).simplified()), &rest)
        }
        () => Err(Failure::GaveUp),
    }
}

/// Shows the goal for every real number from about `u - 1` to `u` in place of `floor(u)`, as a minimum over those.
fn as_any_value(search: Search, goal: &Goal, floor: &Term) -> Attempt {
    let (argument, unknown) = (&floor.args()[0], goal.context.fresh_variable());
    let body = goal.replacing(floor, &unknown).shows.term;
    let least = sample::plain(&goal.context, floor, &goal.context.cell).lower_rational().map(Term::number);
    let from = |from: Term| {
        let minimum = Term::binder(Op::Minimum, "t", &unknown, [from, argument.clone()], &body);
        let everywhere = |bound: &Goal| search.prove(&forgetting(bound, |_, fact| fact.term.contains(floor)));
        establishing(search, goal, &goal.shows.with(minimum.clone()), everywhere, |goal| {
            subtracting(search, goal, (newest(goal), &Term::integer(1)), &|left| {
                let rule = Rule::Minimum { term: minimum.to_string(), at: Some(floor.to_string()) };
                let left = forgetting(left, |fact, _| fact == newest(left));
                Ready::new(search, &left, rule)?.then(search, |search, goal| search.prove(goal))
            })
        })
    };
    let mut starts = least.into_iter().chain([argument - Term::integer(1)]);
    starts.find_map(|start| from(start).ok()).ok_or(Failure::GaveUp)
}

/// An integer that is more than -1 is not negative.
fn as_an_integer(search: Search, goal: &Goal) -> Attempt {
    let integer = goal.shows.term.normal().primitive().1;
    if goal.shows.strict || !integer.terms().all(|summand| is_whole(goal, summand)) {
        return Err(Failure::GaveUp);
    }
    let (integer, by_search) = (integer.to_term(), |goal: &Goal| search.prove(goal));
    let above = Inequality::strict(&integer + Term::integer(1));
    let by_being_between = |goal: &Goal| {
        against(goal, newest(goal), |fractional| {
            let value = is(&integer.apply(Function::Floor), &Term::integer(-1));
            Ready::new(search, fractional, value)?.then(search, |_, goal| by_signs(goal))
        })
    };
    establishing(
        search,
        goal,
        &above,
        |goal| with_facts(search, goal, &as_real_numbers),
        |goal| {
            let cases = Ready::new(search, goal, Rule::Cases { on: integer.to_string() })?;
            let negative = establishing(
                search,
                &cases.goals[1],
                &Inequality::whole(&integer),
                by_signs,
                by_being_between,
            )?;
            let then = vec![by_search(&cases.goals[0])?, negative];
            Ok(cases.with(then))
        },
    )
}

/// `floor(c·u + d)` is `c·floor(u)` and one of a few integers, for an integer `c`.
fn by_one_another(search: Search, goal: &Goal) -> Attempt {
    let floors = floors(goal);
    let related = |(base, other): (&Term, &Term)| {
        let (u, v) = (base.args()[0].normal(), other.args()[0].normal());
        let (monomial, coefficient) = u.terms().find(|(monomial, _)| !monomial.is_empty())?;
        let multiple = v.terms().find(|(own, _)| *own == monomial)?.1 / coefficient;
        let offset = (*v).clone().minus(&u.scaled(&multiple)).as_constant()?;
        let is_suitable = base.normal() != other.normal()
            && multiple.is_integer()
            && multiple.abs() <= ratio(LARGEST_MULTIPLE, 1);
        let last =
            if multiple.is_positive() { (&offset + &multiple).ceil() - ratio(1, 1) } else { offset.floor() };
        let first = (offset + multiple.clone().min(Rational::zero())).floor();
        is_suitable.then(|| (other.clone(), base.scaled(multiple), first, last))
    };
    let mut pairs = floors.iter().flat_map(|base| floors.iter().map(move |other| (base, other)));
    let (floor, whole, first, last) = pairs.find_map(related).ok_or(Failure::GaveUp)?;
    by_offsets(search, goal, &floor, &whole, [&first, &last])
}

/// The floor is `whole` and an integer from `first` to `last`.
fn by_offsets(
    search: Search,
    goal: &Goal,
    floor: &Term,
    whole: &Term,
    [first, last]: [&Rational; 2],
) -> Attempt {
    let value = whole + Term::number(last.clone());
    let with_value = |goal: &Goal| {
        Ready::new(search, goal, is(floor, &value))?
            .then(search, |search, goal| with_facts(search, goal, &by_facts))
    };
    if first == last {
        return with_value(goal);
    }
    let cases = Ready::new(search, goal, Rule::Cases { on: (&floor.args()[0] - &value).to_string() })?;
    let lower = by_offsets(search, &cases.goals[1], floor, whole, [first, &(last - ratio(1, 1))])?;
    let then = vec![with_value(&cases.goals[0])?, lower];
    Ok(cases.with(then))
}
