//! Tactics that take the quantities of algorithms out of a goal.

use super::plan::{Obstruction, Piece, Plan, Planner};
use super::search::{Attempt, Failure, Obstacle, Point, Search, premises, step};
use super::subdivide::variables_of;
use super::{anchors, estimate, linear, sample, ties};
use crate::certificate::Rule;
use crate::checker::goal::{Context, Goal};
use crate::evacuation::trajectory::Trajectories;
use crate::language::domain::Assumption;
use crate::language::{Inequality, Measure, Op, Term};
use crate::number::decimal::{self, Rounding};
use crate::number::{Big, Interval, Rational, ratio};
use num_traits::Signed;

/// The coefficient of a worst case, if the goal uses it only as a summand.
fn worst_case_coefficient(goal: &Goal, worst: &Term) -> Option<Rational> {
    let (coefficient, rest) = goal.linear_in(worst).ok()?;
    (!rest.contains(&worst.simplified())).then_some(coefficient)
}

/// The measure to take out next, an innermost one first. A worst case whose range
/// is known counts as a variable.
pub fn first_open(goal: &Goal) -> Option<Term> {
    let is_ranged =
        |part: &Term| goal.context.cell.iter().any(|range| range.of == *part && range.bounds().is_some());
    let open: Vec<_> = goal
        .unguarded()
        .into_iter()
        .filter(|part| matches!(part.op(), Op::Measure(..)) && !is_ranged(part))
        .collect();
    let rank = |part: &&Term| {
        let is_worst = matches!(part.op(), Op::Measure(Measure::Worst, _));
        let turn = match is_worst.then(|| worst_case_coefficient(goal, part)) {
            // Pinning simplifies the goal, which would spoil the formulas of the others.
            Some(None) => 0,
            None => 1,
            Some(Some(coefficient)) => 2 + u8::from(coefficient.is_negative()),
        };
        (part.args().iter().any(sample::has_measure), turn)
    };
    open.into_iter().min_by_key(rank).cloned()
}

/// The rule that replaces any measure but a worst case, and whether its plan is blurred.
pub fn formula_rule(
    context: &Context,
    measure: &Term,
    trajectories: &Trajectories,
) -> Result<(Rule, bool), Obstruction> {
    let (planner, term) = (Planner::new(context, trajectories), measure.to_string());
    match measure.op() {
        Op::Measure(Measure::Unsearched, _) => {
            planner.plan(false).map(|plan| (Rule::Cover { term, stretches: plan.stretches }, false))
        }
        Op::Measure(Measure::Average, _) => planner
            .plan(true)
            .map(|plan| (Rule::Average { term, stretches: plan.stretches }, plan.is_blurred)),
        _ => {
            let (finder, rivals, meeting) =
                planner.visit(measure.args().last().expect("these take an exit"))?;
            Ok((Rule::Visit { term, finder, rivals, meeting }, false))
        }
    }
}

pub fn prove(search: Search, goal: &Goal, measure: &Term) -> Attempt {
    Task { goal, measure, depth: 0 }.prove(search)
}

#[derive(Clone, Copy)]
struct Task<'a, 'c> {
    goal: &'a Goal<'c>,
    measure: &'a Term,
    /// Cuts and cases made for this measure.
    depth: usize,
}

impl<'c> Task<'_, 'c> {
    fn prove(self, search: Search) -> Attempt {
        let (goal, measure) = (self.goal, self.measure);
        search.spend(goal)?;
        if goal.shows.term.size() < linear::SMALL
            && let Some((proof, _)) = linear::combine(goal)
        {
            return Ok(proof);
        }
        if let Some(proof) = self.by_emptiness(search) {
            return Ok(proof);
        }
        if measure.args().iter().any(sample::has_measure) {
            return Err(Failure::unsupported(goal, "an algorithm's argument depends on a worst case"));
        }
        let Op::Measure(kind, _) = measure.op() else { unreachable!("it is a measure") };
        let trajectories = goal.context.trajectories(measure);
        let outcome = match kind {
            Measure::Worst => self.worst_case(search, &trajectories),
            _ => self.by_formula(search, &trajectories),
        };
        match outcome {
            Ok(Err(Failure::GaveUp)) if !search.is_trial() => self.by_halving(search, Obstacle::Tie),
            Ok(attempt) => attempt,
            Err(Obstruction::Depends(test)) if self.depth < 60 => self.by_cases(search, &test),
            Err(Obstruction::Depends(_)) => Err(Failure::stuck(goal, Obstacle::Tie)),
            Err(Obstruction::Gap(from, to)) => {
                let closed = goal.context.goal(Inequality::weak(from - to));
                match search.plain().trial(200, |trial| trial.prove(&closed)) {
                    Err(Failure::FalseAt(point)) => Err(Failure::FalseAt(point)),
                    _ => self.by_halving(
                        search,
                        Obstacle::Unsupported("the circle is not shown to be searched".to_owned()),
                    ),
                }
            }
            Err(Obstruction::Unsupported(reason)) => {
                self.by_halving(search, Obstacle::Unsupported(reason.to_owned()))
            }
        }
    }

    fn by_emptiness(self, search: Search) -> Option<crate::certificate::Step> {
        let context = &self.goal.context;
        let fact = context
            .facts
            .iter()
            .position(|fact| sample::plain(context, &fact.term, &context.cell).is_negative())?;
        search.plain().by(Rule::Empty { fact: fact as u32 }, self.goal).ok()
    }

    fn deeper(self, search: Search, goal: &Goal) -> Attempt {
        match first_open(goal) {
            Some(measure) => Task { goal, measure: &measure, depth: self.depth + 1 }.prove(search),
            None => search.prove(goal),
        }
    }

    fn by_cases(self, search: Search, test: &Term) -> Attempt {
        search.by_cases(self.goal, test, |search, side| self.deeper(search, side))
    }

    /// Halves each variable in turn.
    fn by_halving(self, search: Search, otherwise: Obstacle) -> Attempt {
        let (goal, used) = (self.goal, variables_of(self.goal, &self.goal.shows.term));
        let range = used.get(self.depth % used.len().max(1)).map(|position| &goal.context.cell[*position]);
        let cut = range
            .filter(|range| range.width() > 0.0 && self.depth < 24 * used.len())
            .and_then(|range| Some((range, decimal::exact(range.centre().lower.as_ref()?)?)));
        let Some((range, at)) = cut else { return Err(Failure::stuck(goal, otherwise)) };
        let rule = Rule::Split { variable: range.of.to_string(), at: at.to_string() };
        let halves = premises(&rule, goal).map_err(|_| Failure::stuck(goal, otherwise))?.goals;
        Ok(step(rule, search.each(&halves, |search, half| self.deeper(search, half))?))
    }

    fn by_formula(self, search: Search, trajectories: &Trajectories) -> Result<Attempt, Obstruction> {
        let dimension = variables_of(self.goal, self.measure).len();
        // The lemma is on paper, so it is kept for families, where the alternative may not end.
        let by_lemma =
            |trial: Search| trial.by(Rule::Excursion { term: self.measure.to_string() }, self.goal);
        if dimension > 0
            && self.depth == 0
            && let Ok(proof) = search.trial(200, by_lemma)
        {
            return Ok(Ok(proof));
        }
        let (rule, is_blurred) = formula_rule(&self.goal.context, self.measure, trajectories)?;
        Ok(if is_blurred && self.depth < 3 * dimension.min(2) {
            self.by_halving(search, Obstacle::Tie)
        } else {
            search.by(rule, self.goal)
        })
    }

    fn worst_case(self, search: Search, trajectories: &Trajectories) -> Result<Attempt, Obstruction> {
        let goal = self.goal;
        let coefficient = worst_case_coefficient(goal, self.measure);
        let test = ties::innermost_test(goal).filter(|_| !sample::has_integral(&goal.shows.term));
        let plan = || Planner::new(&goal.context, trajectories).plan(true);
        Ok(match (coefficient, test) {
            // Different exits may be the worst on the two sides of a test.
            (None, Some(test)) => self.by_cases(search, &test),
            (Some(coefficient), Some(test)) if coefficient.is_positive() && self.depth < 4 => {
                self.by_cases(search, &test)
            }
            (None, None) => self.by_pinning(search),
            (Some(coefficient), _) if coefficient.is_positive() => {
                self.by_some_exit(search, trajectories, &plan()?)
            }
            (Some(_), _) if goal.shows.strict => self.by_slack(search),
            (Some(_), _) => search
                .by(Rule::EveryExit { term: self.measure.to_string(), stretches: plan()?.stretches }, goal),
        })
    }

    /// The goal's term at `point`, or the failure if the goal looks false there.
    fn value_at(self, point: &Point) -> Result<Big, Failure> {
        let (goal, context) = (self.goal, &self.goal.context);
        let own: Point = point
            .iter()
            .filter(|(variable, _)| context.variables().any(|range| range.of == *variable))
            .cloned()
            .collect();
        let value = estimate::signed(context, &goal.shows.term.substitute(&own));
        let is_false =
            value.is_negative() || (goal.shows.strict && value.is_bounded() && !value.is_positive());
        if is_false && sample::is_feasible(context, &own) { Err(Failure::FalseAt(own)) } else { Ok(value) }
    }

    fn centre(self) -> Point {
        sample::as_point(&sample::centre(&self.goal.context.cell))
    }

    /// A strict bound on a supremum follows from a weak bound with some slack.
    fn by_slack(self, search: Search) -> Attempt {
        let mut point = self.centre();
        for _ in 0..8 {
            let value =
                self.value_at(&point)?.lower_rational().filter(Signed::is_positive).ok_or(Failure::GaveUp)?;
            let slack = Term::number(decimal::significant(&(value / ratio(2, 1)), 1, Rounding::Down).value);
            let conclude = |side: &Goal| {
                search.by(
                    Rule::Subtract { fact: side.context.facts.len() as u32 - 1, times: "1".to_owned() },
                    side,
                )
            };
            match search.having(self.goal, &(&self.goal.shows.term - slack), conclude) {
                Err(Failure::FalseAt(lower)) => point = lower,
                decided => return decided,
            }
        }
        Err(Failure::GaveUp)
    }

    /// For a worst case inside a formula: proves bounds on it that are close enough for the goal.
    fn by_pinning(self, search: Search) -> Attempt {
        let (goal, atom) = (self.goal, self.measure.simplified());
        if goal.shows.term != goal.shows.term.simplified() {
            return search.by(Rule::Simplify, goal);
        }
        let value = self.value_at(&self.centre())?;
        let digits = (2.0 - libm::log10(sample::middle(&value).abs().min(1.0))).clamp(2.0, 250.0) as u32;
        let worst = estimate::enclose(&goal.context, &atom.substitute(&self.centre()), digits + 3);
        let (lower, upper) = worst.lower_rational().zip(worst.upper_rational()).ok_or(Failure::GaveUp)?;
        let pin = |place: i32| {
            let [lower, upper] = [
                (&lower - decimal::power_of_ten(place), Rounding::Down),
                (&upper + decimal::power_of_ten(place), Rounding::Up),
            ]
            .map(|(end, rounding)| Term::number(decimal::round(&end, place - 1, rounding).value));
            search
                .plain()
                .trial(400, |trial| {
                    trial.having(goal, &(&atom - lower), |above| {
                        trial.having(above, &(upper - &atom), |between| {
                            trial.trial(100, |rest| rest.prove(between))
                        })
                    })
                })
                .ok()
        };
        // A constant needs only the width that the margin allows; a range must also hold its variation.
        let widest = if atom.has_variable() { 0 } else { 1 - digits as i32 };
        (-2 - digits as i32..=widest).rev().find_map(pin).ok_or(Failure::GaveUp)
    }

    /// Names an exit that costs enough, trying the highest peaks at the centre of the cell.
    fn by_some_exit(self, search: Search, trajectories: &Trajectories, plan: &Plan) -> Attempt {
        let (context, centre) = (&self.goal.context, self.centre());
        let attempt = |piece: &Piece, time: &Term| {
            let Piece { finder, rivals, meeting, start, end } = piece.clone();
            let rule = Rule::SomeExit {
                term: self.measure.to_string(),
                finder,
                rivals,
                from: start.to_string(),
                to: end.to_string(),
                meeting,
                time: time.to_string(),
            };
            search.trial(400, |trial| trial.by(rule, self.goal)).ok()
        };
        let mut digits = 3;
        loop {
            let peaks = estimate::peaks(context, trajectories, &plan.pieces, &centre, digits);
            let best = peaks.iter().fold(Big::integer(0), |best, peak| best.max(&peak.cost));
            let mut highest: Vec<_> = plan
                .pieces
                .iter()
                .zip(&peaks)
                .filter(|(_, peak)| peak.cost.intersect(&best).is_some() && peak.cost.is_positive())
                .collect();
            highest.sort_by(|(_, a), (_, b)| b.cost.lower_f64().total_cmp(&a.cost.lower_f64()));
            for (piece, peak) in highest.into_iter().take(4) {
                let numeric =
                    (&piece.start + (&piece.end - &piece.start).scaled(peak.fraction.clone())).simplified();
                let exact = if digits == 3 && !peak.fraction.is_integer() {
                    self.tying_times(trajectories, piece, &best)
                } else {
                    Vec::new()
                };
                if let Some(proof) = exact.iter().chain([&numeric]).find_map(|time| attempt(piece, time)) {
                    return Ok(proof);
                }
            }
            let value = self.value_at(&centre)?;
            let needed = (1.0 - libm::log10(sample::middle(&value).abs())).ceil().min(280.0) as u32;
            if value.contains_zero()
                && value.is_bounded()
                && context.bits < 256
                && !self.goal.shows.term.has_variable()
            {
                return Err(Failure::stuck(self.goal, Obstacle::Precision));
            }
            if !value.is_positive() || needed <= digits {
                return Err(Failure::GaveUp);
            }
            digits = needed;
        }
    }

    /// Exact search times inside `piece` at which the cost may reach `worst`.
    fn tying_times(self, trajectories: &Trajectories, piece: &Piece, worst: &Big) -> Vec<Term> {
        let context = &self.goal.context;
        let time = context.fresh_variable();
        let Ok(pursuit) =
            trajectories.pass(piece.finder).and_then(|pass| trajectories.pursuit(&pass, &piece.meeting))
        else {
            return Vec::new();
        };
        let on_piece = context.assuming(&[Assumption::Variable {
            variable: time.clone(),
            from: piece.start.clone(),
            to: piece.end.clone(),
            strictly: false,
        }]);
        let excess = on_piece.goal(self.goal.replacing(self.measure, &pursuit.cost(&time)).shows);
        let Some(range) = on_piece.cell.iter().find(|range| range.of == time) else { return Vec::new() };
        let is_tie = |value: &Term| {
            let cost = pursuit.cost(&time).at(&time, value);
            sample::plain(context, &cost, &sample::centre(&context.cell)).intersect(worst).is_some()
        };
        anchors::interior(&excess, range).into_iter().filter(is_tie).collect()
    }
}
