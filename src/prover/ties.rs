//! Exact reasoning, for bounds that are attained and that no enclosure can therefore show.

use super::anchors::{self, Boundary};
use super::search::{Attempt, Failure, Point, Search, leaf, premises, step};
use super::subdivide::variables_of;
use super::{linear, primitives, sample};
use crate::certificate::{Direction, Rule, Step};
use crate::checker::goal::{Context, Goal};
use crate::checker::rules::branch_test;
use crate::enclosure::{Effort, Range};
use crate::language::{Function, Inequality, Op, Term};
use crate::number::{Interval, ratio};

/// Points tried for one cell.
const MOST_POINTS: usize = 200;

/// Exact points of a cell at which the goal's term is within rounding of zero, or below it.
pub struct Ties {
    points: Vec<Point>,
    /// Variables with a value inside their range that a tie needs.
    interior: Vec<(Term, Term)>,
}

/// A value for each variable so far: as chosen, in terms of earlier variables; exact; and enclosed.
#[derive(Clone)]
struct Probe {
    choices: Point,
    point: Point,
    cell: Vec<Range>,
}

impl Probe {
    fn with(&self, context: &Context, position: usize, value: &Term) -> Option<Self> {
        let range = &context.cell[position];
        let exact = Some(value.substitute(&self.point)).filter(|exact| !exact.has_variable())?;
        let found = sample::plain(context, value, &self.cell).intersect(&range.enclosure(context.bits))?;
        let mut probe = self.clone();
        (probe.cell[position].lower, probe.cell[position].upper) =
            (found.lower_rational(), found.upper_rational());
        probe.choices.push((range.of.clone(), value.clone()));
        probe.point.push((range.of.clone(), exact));
        Some(probe)
    }

    fn differs_only_in(&self, other: &Self, variable: &Term) -> bool {
        self.choices.iter().zip(&other.choices).all(|(mine, theirs)| mine == theirs || mine.0 == *variable)
    }
}

impl Ties {
    /// Tries each variable at its centre, at its boundaries and at special values.
    pub fn near(goal: &Goal, rounds: u32) -> Self {
        let (context, term) = (&goal.context, &goal.shows.term);
        let used = variables_of(goal, term);
        let is_heavy = sample::has_integral(term);
        let mut probes = vec![Probe { choices: Vec::new(), point: Vec::new(), cell: context.cell.clone() }];
        let mut interior = Vec::new();
        for (position, range) in context.cell.iter().enumerate().filter(|(_, range)| range.is_variable()) {
            let mut values: Vec<Term> =
                anchors::boundaries(context, range).into_iter().map(|boundary| boundary.value).collect();
            let binds = |fact: &Inequality| {
                let involved = variables_of(goal, &fact.term);
                involved.len() > 1
                    && involved.contains(&position)
                    && !sample::plain(context, &fact.term, &context.cell).is_positive()
            };
            // A variable that matters neither to the goal nor to another variable needs one value only.
            if !used.contains(&position) && range.width() > 1e-9 && !context.facts.iter().any(binds) {
                values.clear();
            }
            values.extend(range.centre().lower.map(Term::number));
            if used.contains(&position) && !is_heavy && (rounds >= 2 || used.len() == 1 || term.size() < 30) {
                let special = anchors::interior(goal, range);
                interior.extend(special.iter().map(|value| (range.of.clone(), value.clone())));
                values.extend(special);
            }
            let extended = probes
                .iter()
                .flat_map(|probe| values.iter().filter_map(|value| probe.with(context, position, value)));
            probes = extended.take(MOST_POINTS).collect();
        }
        let is_outside = |probe: &Probe, fact: &Inequality| {
            !sample::has_integral(&fact.term) && sample::plain(context, &fact.term, &probe.cell).is_negative()
        };
        probes.retain(|probe| !context.facts.iter().any(|fact| is_outside(probe, fact)));
        let (clear, low): (Vec<_>, Vec<_>) =
            probes.into_iter().partition(|probe| sample::value(context, term, &probe.cell).is_positive());
        // Along a line of ties, no one value is special.
        interior.retain(|choice| {
            let mut using = low.iter().filter(|tie| tie.choices.contains(choice));
            using.any(|tie| clear.iter().any(|other| tie.differs_only_in(other, &choice.0)))
        });
        interior.sort_by_key(|(_, value)| !value.has_variable());
        Self { points: low.into_iter().map(|probe| probe.point).collect(), interior }
    }

    /// Whether the goal's term is zero at one of the points, as far as any precision tells.
    pub fn has_exact(&self, goal: &Goal) -> bool {
        let effort = Effort::plain(sample::LAST_BITS, goal.context.deadline);
        let is_zero = |point: &Point| {
            sample::enclosure(&goal.shows.term.substitute(point), &[], effort).range.contains_zero()
        };
        !sample::has_integral(&goal.shows.term) && self.points.iter().any(is_zero)
    }
}

/// Tries each exact tactic in turn. `rounds` is how often every variable has been halved.
pub fn prove(search: Search, goal: &Goal, ties: &Ties, rounds: u32) -> Attempt {
    // A cell that stays troublesome may hold a tie where two boundaries cross, which no probe hits.
    let is_suspect =
        rounds >= 8 && !sample::has_integral(&goal.shows.term) && goal.context.variables().count() > 1;
    let is_worth_trying = rounds <= 24 && (is_suspect || !ties.points.is_empty());
    if let Some(point) = ties.points.iter().take(4).find_map(|point| sample::counterexample(goal, point)) {
        return Err(Failure::FalseAt(point));
    }
    if !is_worth_trying {
        return Err(Failure::GaveUp);
    }
    if let Some((proof, _)) = linear::combine(goal) {
        return Ok(proof);
    }
    // An identity between fractions needs no search at all.
    if let Ok(proof) = by_clearing(goal, 0, &|cleared| {
        if cleared.shows.term.normal().is_zero() && !cleared.shows.strict {
            Ok(leaf(Rule::Evident))
        } else {
            Err(Failure::GaveUp)
        }
    }) {
        return Ok(proof);
    }
    let tactics: [&dyn Fn(Search) -> Attempt; 7] = [
        &|search| by_branches(search, goal),
        &|search| by_algebra(search, goal),
        &|search| by_interior(search, goal, ties),
        &|search| by_monotonicity(search, goal, ties),
        &|search| by_simplifying(search, goal),
        &|search| by_inverting(search, goal),
        &|search| {
            if search.level > 1 {
                Err(Failure::GaveUp)
            } else {
                by_clearing(goal, 0, &|cleared| search.by(Rule::Simplify, cleared))
            }
        },
    ];
    let fuel = 600 + 300 * i64::from(rounds.min(10));
    // Without variables, a step that loses nothing leaves the later tactics no less to work with.
    let is_forced = !goal.shows.term.has_variable() && innermost_test(goal).is_some();
    first_success(
        goal,
        tactics
            .iter()
            .take(if is_forced { 1 } else { tactics.len() })
            .map(|tactic| search.plain().trial(fuel, tactic)),
    )
}

/// The first proof, or the first counterexample that is one for `goal` too.
fn first_success(goal: &Goal, attempts: impl Iterator<Item = Attempt>) -> Attempt {
    for attempt in attempts {
        match attempt {
            Ok(proof) => return Ok(proof),
            Err(Failure::FalseAt(point)) => {
                sample::counterexample(goal, &point).map_or(Ok(()), |point| Err(Failure::FalseAt(point)))?
            }
            Err(_) => {}
        }
    }
    Err(Failure::GaveUp)
}

/// The innermost test of an `abs`, `min`, `max` or choice.
pub fn innermost_test(goal: &Goal) -> Option<Term> {
    goal.unguarded().into_iter().filter_map(branch_test).min_by_key(Term::size)
}

fn by_branches(search: Search, goal: &Goal) -> Attempt {
    let test = innermost_test(goal).ok_or(Failure::GaveUp)?;
    let context = &goal.context;
    // `cases` makes its second side strict, so the likelier sign goes on the first.
    let is_choice = goal.unguarded().iter().any(|part| *part.op() == Op::If && part.args()[0] == test);
    let is_mostly_negative =
        sample::middle(&sample::plain(context, &test, &sample::centre(&context.cell))) < 0.0;
    let test = if is_mostly_negative && !is_choice { -test } else { test };
    search.by_cases(goal, &test, |search, side| {
        if innermost_test(side).is_some() { by_branches(search, side) } else { search.prove(side) }
    })
}

/// Steps that lose nothing: the facts of a root, or an antiderivative.
fn by_algebra(search: Search, goal: &Goal) -> Attempt {
    let parts = goal.unguarded();
    let is_new_root = |part: &&&Term| {
        *part.op() == Op::Root
            && !goal.context.facts.iter().any(|fact| fact.term.normal() == part.body_at(part).normal())
    };
    let zero = parts.iter().find(is_new_root).map(|root| Rule::Zero { root: root.to_string() });
    let antiderivative = parts.iter().filter(|part| *part.op() == Op::Integral).find_map(|integral| {
        let variable = goal.context.fresh_variable();
        Some(Rule::Antiderivative {
            integral: integral.to_string(),
            is: primitives::antiderivative(&integral.body_at(&variable), &variable)?.to_string(),
        })
    });
    let rules = [zero, antiderivative].into_iter().flatten();
    first_success(goal, rules.map(|rule| search.trial(200, |trial| trial.by(rule, goal))))
}

/// Clears every denominator, and passes what is left to `finish`.
fn by_clearing(goal: &Goal, cleared: u32, finish: &dyn Fn(&Goal) -> Attempt) -> Attempt {
    let normal = goal.shows.term.normal();
    let reciprocals = normal
        .terms()
        .flat_map(|(monomial, _)| monomial)
        .filter(|(atom, _)| *atom.op() == Op::Power(ratio(-1, 1)));
    match reciprocals.max_by_key(|(atom, _)| atom.size()) {
        Some((atom, _)) if cleared < 8 && normal.len() < 200 => {
            let rule = Rule::Clear { reciprocal: atom.to_string() };
            let rest = by_clearing(&premises(&rule, goal)?.goals[0], cleared + 1, finish)?;
            Ok(step(rule, vec![rest]))
        }
        None if cleared > 0 => finish(goal),
        _ => Err(Failure::GaveUp),
    }
}

/// Makes an interior tie a boundary of two cases.
fn by_interior(search: Search, goal: &Goal, ties: &Ties) -> Attempt {
    let (variable, value) = ties.interior.first().ok_or(Failure::GaveUp)?;
    search.by_cases(goal, &(variable - value), |search, side| search.prove(side))
}

fn by_simplifying(search: Search, goal: &Goal) -> Attempt {
    let simplified = goal.shows.term.simplified();
    let atoms = |term: &Term| {
        term.subterms()
            .iter()
            .filter(|part| !matches!(part.op(), Op::Number(_) | Op::Sum | Op::Product) && part.has_variable())
            .count()
    };
    if atoms(&simplified) >= atoms(&goal.shows.term) {
        return Err(Failure::GaveUp);
    }
    search.by(Rule::Simplify, goal)
}

fn by_inverting(search: Search, goal: &Goal) -> Attempt {
    let is_implicit = |part: &&Term| matches!(part.op(), Op::Root | Op::Function(Function::Delta));
    let implicit: Vec<_> = goal.unguarded().into_iter().filter(is_implicit).collect();
    match implicit.as_slice() {
        [only]
            if goal
                .linear_in(only)
                .is_ok_and(|(_, rest)| !rest.contains(&only.simplified()) || *only.op() != Op::Root) =>
        {
            search.by(Rule::Invert { term: only.to_string() }, goal)
        }
        _ => Err(Failure::GaveUp),
    }
}

/// Moves a variable to the boundary towards which the goal falls.
fn by_monotonicity(search: Search, goal: &Goal, ties: &Ties) -> Attempt {
    let context = &goal.context;
    let candidates = variables_of(goal, &goal.shows.term).into_iter().rev().flat_map(|position| {
        let range = &context.cell[position];
        // The slope across a small neighbourhood of the centre.
        let mut around = sample::centre(&context.cell);
        if let Some((lower, upper)) = range.bounds() {
            (around[position].lower, around[position].upper) = (
                Some(sample::decimal_at(lower, upper, ratio(63, 128))),
                Some(sample::decimal_at(lower, upper, ratio(65, 128))),
            );
        }
        let rise = sample::enclosure(
            &goal.shows.term,
            &around,
            Effort { order: 2, ..Effort::plain(context.bits, context.deadline) },
        )
        .rises[position];
        let is_tied = move |boundary: &Boundary| {
            let is_there =
                |point: &Point| point.contains(&(range.of.clone(), boundary.value.substitute(point)));
            ties.points.is_empty() || boundary.value.has_variable() || ties.points.iter().any(is_there)
        };
        let fits = move |boundary: &Boundary| {
            (rise == 0.0 || (rise > 0.0) == (boundary.direction == Direction::Up)) && is_tied(boundary)
        };
        anchors::boundaries(context, range)
            .into_iter()
            .filter(fits)
            .take(2)
            .map(move |boundary| (range, boundary))
    });
    first_success(
        goal,
        candidates
            .map(|(range, boundary)| search.trial(i64::MAX, |trial| towards(trial, goal, range, &boundary))),
    )
}

fn towards(search: Search, goal: &Goal, range: &Range, boundary: &Boundary) -> Attempt {
    let strictly = goal.shows.strict && boundary.strict;
    let rule = Rule::Monotone {
        variable: range.of.to_string(),
        from: boundary.value.to_string(),
        direction: boundary.direction,
        strictly,
    };
    let premises = premises(&rule, goal)?;
    let [base, slope] = &premises.goals[..] else { unreachable!("the rule leaves two goals") };
    let lemmas = search.lemmas(&goal.context, &premises.conditions).map_err(|_| Failure::GaveUp)?;
    let slope = search.prove(slope).map_err(|_| Failure::GaveUp)?;
    let base = search.prove(base).map_err(|failure| match failure {
        Failure::FalseAt(point) => {
            let moved = boundary.value.substitute(&point);
            Failure::FalseAt(
                point
                    .into_iter()
                    .map(
                        |(variable, value)| {
                            if variable == range.of { (variable, moved.clone()) } else { (variable, value) }
                        },
                    )
                    .collect(),
            )
        }
        other => other,
    })?;
    Ok(Step { lemmas, ..step(rule, vec![base, slope]) })
}
