//! Rules that replace a quantity of an algorithm by formulas.

use super::premises::{Applied, Premises, read_defined, require};
use crate::certificate::{Finder, Meeting, Stretch};
use crate::checker::error::{NotAnExcursion, RuleError};
use crate::checker::goal::Goal;
use crate::evacuation::ItineraryError;
use crate::evacuation::catch::Pursuit;
use crate::evacuation::trajectory::{Path, Trajectories};
use crate::language::algorithm::Communication;
use crate::language::domain::{Assumption, Condition, Domain};
use crate::language::{Inequality, Measure, Op, Term};
use num_traits::Signed;

const TOGETHER: &str = "face-to-face pieces with one straight move, in order, under `together`";

/// The occurrence of `text` in the goal, which must be one of `wanted`, and its trajectories.
fn measured(goal: &Goal, text: &str, wanted: &[Measure]) -> Result<(Term, Trajectories), RuleError> {
    let term = goal.occurrence(text)?;
    match term.op() {
        Op::Measure(measure, algorithm) if wanted.contains(measure) => {
            algorithm.check_limits_at(term.args())?;
            Ok((term.clone(), goal.context.trajectories(&term)))
        }
        _ => Err(RuleError::WrongKind("its own measure")),
    }
}

fn read_all<'t>(
    goal: &Goal,
    texts: impl IntoIterator<Item = &'t String>,
    conditions: &mut Vec<Condition>,
) -> Result<Vec<Term>, RuleError> {
    texts.into_iter().map(|text| read_defined(goal, text, conditions)).collect()
}

/// Pieces of search time, from and to, that between them find every exit once and first.
fn pieces<'t>(
    goal: &Goal,
    trajectories: &'t Trajectories,
    stretches: &[Stretch],
    conditions: &mut Vec<Condition>,
) -> Result<Vec<(Pursuit<'t>, Term, Term)>, RuleError> {
    let starts = read_all(goal, stretches.iter().map(|stretch| &stretch.from), conditions)?;
    let passes = trajectories.cover(stretches, &starts, conditions)?;
    let mut pieces = Vec::new();
    for ((stretch, from), (pass, to)) in stretches.iter().zip(&starts).zip(passes) {
        require(stretch.meetings.len() == stretch.cuts.len() + 1, ItineraryError::MeetingCount)?;
        conditions.extend(trajectories.first_on_stretch(&pass, from, &to, &stretch.rivals)?);
        let (start, end) = pass.times(from, &to);
        let times = [vec![start], read_all(goal, &stretch.cuts, conditions)?, vec![end]].concat();
        for (meeting, span) in stretch.meetings.iter().zip(times.windows(2)) {
            let pursuit = trajectories.pursuit(&pass, meeting)?;
            conditions.extend(pursuit.conditions(&span[0], &span[1], false));
            pieces.push((pursuit, span[0].clone(), span[1].clone()));
        }
        require(conditions.len() <= crate::limits::ITINERARY_CONDITIONS, ItineraryError::TooManyConditions)?;
    }
    Ok(pieces)
}

pub fn cover<'a>(goal: &Goal<'a>, term: &str, stretches: &[Stretch]) -> Applied<'a> {
    let (term, trajectories) = measured(goal, term, &[Measure::Unsearched])?;
    let mut conditions = Vec::new();
    let starts = read_all(goal, stretches.iter().map(|stretch| &stretch.from), &mut conditions)?;
    trajectories.cover(stretches, &starts, &mut conditions)?;
    Ok(Premises::bounded_by([goal.replacing(&term, &Term::integer(0))]).provided(conditions))
}

pub fn average<'a>(goal: &Goal<'a>, term: &str, stretches: &[Stretch], together: &[u32]) -> Applied<'a> {
    by_formula(goal, term, stretches, together, false)
}

pub fn smooth_average<'a>(
    goal: &Goal<'a>,
    term: &str,
    stretches: &[Stretch],
    together: &[u32],
) -> Applied<'a> {
    by_formula(goal, term, stretches, together, true)
}

fn by_formula<'a>(
    goal: &Goal<'a>,
    term: &str,
    stretches: &[Stretch],
    together: &[u32],
    is_smooth: bool,
) -> Applied<'a> {
    let (term, trajectories) = measured(goal, term, &[Measure::Average])?;
    let (mut conditions, mut totals) = (Vec::new(), Vec::new());
    let pieces = pieces(goal, &trajectories, stretches, &mut conditions)?;
    let are_pieces =
        together.is_sorted_by(|a, b| a < b) && together.iter().all(|index| (*index as usize) < pieces.len());
    require(are_pieces, RuleError::WrongKind(TOGETHER))?;
    let mut domain = Domain::new(goal.context.variables().count());
    for (index, (pursuit, start, end)) in (0..).zip(&pieces) {
        let catching = if together.binary_search(&index).is_ok() {
            let (zero, gaps) =
                (Term::integer(0), pursuit.gaps_at_arrival(end).ok_or(RuleError::WrongKind(TOGETHER))?);
            gaps.iter()
                .for_each(|gap| domain.between(&zero, gap, &zero, "the robots may not arrive together"));
            pursuit.catching_together(start, end, is_smooth)
        } else {
            is_smooth.then(|| pursuit.smooth_catching(start, end)).flatten()
        };
        catching.iter().filter(|_| is_smooth).try_for_each(|catching| domain.add(catching))?;
        totals.push(match catching {
            Some(catching) => pursuit.total(start, end, catching),
            None => pursuit.total_cost(start, end),
        });
    }
    conditions.extend(domain.conditions);
    let mean = Term::new(Op::Sum, totals) * Term::turns(1).recip();
    Ok(Premises::bounded_by([goal.replacing(&term, &mean)]).provided(conditions))
}

pub fn every_exit<'a>(goal: &Goal<'a>, term: &str, stretches: &[Stretch]) -> Applied<'a> {
    let (term, trajectories) = measured(goal, term, &[Measure::Worst])?;
    let (coefficient, rest) = goal.linear_in(&term)?;
    require(coefficient.is_negative(), RuleError::WrongSide { measure: "worst case", side: "above" })?;
    require(!goal.shows.strict, RuleError::StrictSupremum)?;
    let (mut conditions, time) = (Vec::new(), goal.context.fresh_variable());
    let on_piece = |(pursuit, from, to): (Pursuit, Term, Term)| {
        let context = goal.context.assuming(&[Assumption::Variable {
            variable: time.clone(),
            from,
            to,
            open: [false; 2],
        }]);
        context.goal(Inequality::weak(&rest + pursuit.cost(&time).scaled(coefficient.clone())))
    };
    let goals: Vec<_> =
        pieces(goal, &trajectories, stretches, &mut conditions)?.into_iter().map(on_piece).collect();
    Ok(Premises::bounded_by(goals).provided(conditions))
}

/// `texts` are the first and last search time of a piece, and a time between them.
pub fn some_exit<'a>(
    goal: &Goal<'a>,
    term: &str,
    finder: Finder,
    rivals: &[[i32; 2]],
    texts: [&String; 3],
    meeting: &Meeting,
) -> Applied<'a> {
    let (term, trajectories) = measured(goal, term, &[Measure::Worst])?;
    let (coefficient, rest) = goal.linear_in(&term)?;
    require(coefficient.is_positive(), RuleError::WrongSide { measure: "worst case", side: "below" })?;
    let mut conditions = Vec::new();
    let [start, end, time] = &read_all(goal, texts, &mut conditions)?[..] else {
        unreachable!("there are three texts")
    };
    const OUTSIDE: &str = "the time is outside its piece";
    conditions.extend([
        Condition::new(Inequality::strict(end - start), "the piece is empty"),
        Condition::at_most(start, time, OUTSIDE),
        Condition::at_most(time, end, OUTSIDE),
    ]);

    let pass = trajectories.pass(finder)?;
    let (first, last) = (pass.at_time(start).angle, pass.at_time(end).angle);
    let (from, to) = if pass.direction > 0 { (first, last) } else { (last, first) };
    conditions.extend(pass.spans(&from, &to));
    conditions.extend(trajectories.first_on_stretch(&pass, &from, &to, rivals)?);
    let pursuit = trajectories.pursuit(&pass, meeting)?;
    conditions.extend(pursuit.conditions(start, end, false));
    Ok(Premises::bounded_by([goal.with(rest + pursuit.cost(time).scaled(coefficient))]).provided(conditions))
}

pub fn visit<'a>(
    goal: &Goal<'a>,
    term: &str,
    finder: Finder,
    rivals: &[[i32; 2]],
    meeting: &Meeting,
) -> Applied<'a> {
    let (term, trajectories) =
        measured(goal, term, &[Measure::SearchTime, Measure::CatchTime, Measure::Cost])?;
    let (pass, exit) = (trajectories.pass(finder)?, term.args().last().expect("these take an exit"));
    let (time, pursuit) = (pass.time_at(exit), trajectories.pursuit(&pass, meeting)?);
    let mut conditions = trajectories.first_at_exit(&pass, exit, rivals)?;
    conditions.extend(pursuit.conditions(&time, &time, true));
    let value = match term.op() {
        Op::Measure(Measure::SearchTime, _) => time,
        Op::Measure(Measure::CatchTime, _) => pursuit.catch_time(&time),
        _ => pursuit.cost(&time),
    };
    Ok(Premises::bounded_by([goal.replacing(&term, &value)]).provided(conditions))
}

/// Mirrored robots that search from 0 to π, and leave the circle once to come back where they
/// left it, do no better on average than if they had gone straight on.
pub fn excursion<'a>(goal: &Goal<'a>, term: &str) -> Applied<'a> {
    let (term, trajectories) = measured(goal, term, &[Measure::Average])?;
    let (coefficient, rest) = goal.linear_in(&term)?;
    require(coefficient.is_positive(), RuleError::WrongSide { measure: "average", side: "below" })?;
    require(trajectories.communication == Communication::FaceToFace, NotAnExcursion::Wireless)?;
    let Op::Measure(_, algorithm) = term.op() else { unreachable!("it was measured") };
    require(algorithm.is_mirrored, NotAnExcursion::NotMirrored)?;

    let [before, away @ .., after, _rest] = &trajectories.robots[0][..] else {
        return Err(NotAnExcursion::TooFewMoves.into());
    };
    require(away.iter().all(|leg| !matches!(leg.path, Path::Arc { .. })), NotAnExcursion::Searches)?;
    let (Path::Arc { from: start, direction: 1 }, Path::Arc { from: resumed, direction: 1 }) =
        (&before.path, &after.path)
    else {
        return Err(NotAnExcursion::NotArcs.into());
    };
    let misfits = [start.clone(), resumed - &before.duration, resumed + &after.duration - Term::pi()];
    require(misfits.iter().all(|misfit| misfit.normal().is_zero()), NotAnExcursion::NotEndToEnd)?;

    let straight_on = Term::integer(1) + Term::pi().half() + Term::integer(8) * Term::pi().recip();
    Ok(Premises::bounded_by([goal.with(rest + straight_on.scaled(coefficient))]))
}
