//! The catch time, by the leg on which the partner is when it learns of the exit. In the wireless
//! model the "catch time" is the partner's distance from the exit at the search time.

use super::ItineraryError;
use super::search::{Pass, Sighting, moderate};
use super::trajectory::{Leg, Path, Place, Trajectories};
use crate::certificate::Meeting;
use crate::language::algorithm::Communication;
use crate::language::domain::Condition;
use crate::language::{Function, Inequality, Op, Term};
use crate::number::ratio;

const WRONG_LEG: &str = "the partner may learn of an exit on another of its moves";

/// The finder's arc, and a run of the partner's legs on one of which the partner is told.
pub struct Pursuit<'a> {
    communication: Communication,
    pub pass: Pass,
    legs: &'a [Leg],
    first: usize,
    /// For each leg of the run, if it is an arc, the turns to take off the partner's lead.
    turns: Vec<i32>,
}

impl Trajectories {
    /// Not positive exactly when the partner is told by the time that it starts `leg`. It
    /// increases strictly as the finder moves on.
    pub fn lateness(&self, leg: &Leg, sighting: &Sighting) -> Term {
        lateness(self.communication, leg, sighting)
    }

    pub fn pursuit(&self, pass: &Pass, meeting: &Meeting) -> Result<Pursuit<'_>, ItineraryError> {
        let legs = self.partner(pass);
        let fits = |first: &usize| {
            !meeting.turns.is_empty() && legs.iter().skip(*first).len() >= meeting.turns.len()
        };
        let first =
            (meeting.first_move as usize).checked_sub(1).filter(fits).ok_or(ItineraryError::NoSuchMoves)?;
        let turns = meeting.turns.iter().map(|turns| moderate(*turns)).collect::<Result<_, _>>()?;
        Ok(Pursuit { communication: self.communication, pass: pass.clone(), legs, first, turns })
    }
}

fn lateness(communication: Communication, leg: &Leg, sighting: &Sighting) -> Term {
    let elapsed = &sighting.time - &leg.start;
    match communication {
        Communication::FaceToFace => elapsed + leg.place.distance(&Place::Angle(sighting.angle.clone())),
        Communication::Wireless => elapsed,
    }
}

/// For an arc, extended to the time of the sighting: half the angle by which the partner is ahead
/// of the exit, less `turns` turns.
pub fn half_lead(leg: &Leg, sighting: &Sighting, turns: i32) -> Option<Term> {
    let Path::Arc { direction, .. } = leg.path else { return None };
    let lead = Term::integer(direction) * (leg.angle_at(&sighting.time)? - &sighting.angle);
    Some((lead - Term::turns(turns)).half().simplified())
}

impl Pursuit<'_> {
    fn run(&self) -> impl DoubleEndedIterator<Item = (usize, &Leg, i32)> {
        self.turns
            .iter()
            .enumerate()
            .map(|(offset, turns)| (self.first + offset, &self.legs[self.first + offset], *turns))
    }

    /// The formulas hold for the sightings after `start` up to `end`; with `at_start`, at `start` too.
    pub fn conditions(&self, start: &Term, end: &Term, at_start: bool) -> Vec<Condition> {
        let ends = [start, end].map(|time| self.pass.at_time(time));
        let mut conditions = vec![Condition::at_most(start, end, "the pieces of a stretch are out of order")];
        if self.first > 0 {
            let term = lateness(self.communication, &self.legs[self.first], &ends[0]);
            conditions.push(Condition::new(Inequality { term, strict: at_start }, WRONG_LEG));
        }
        if let Some(next) = self.legs.get(self.first + self.turns.len()) {
            conditions.push(Condition::new(
                Inequality::weak(-lateness(self.communication, next, &ends[1])),
                WRONG_LEG,
            ));
        }
        for lead in self
            .run()
            .flat_map(|(_, leg, turns)| ends.iter().filter_map(move |end| half_lead(leg, end, turns)))
        {
            const TURNS: &str = "the partner's lead may not be between 0 and one turn";
            conditions.extend([
                Condition::at_most(&Term::integer(0), &lead, TURNS),
                Condition::at_most(&lead, &Term::pi(), TURNS),
            ]);
        }
        conditions
    }

    pub fn catch_time(&self, time: &Term) -> Term {
        let sighting = self.pass.at_time(time);
        let on_each = self.run().rev().map(|(index, leg, turns)| (index, self.on_leg(leg, &sighting, turns)));
        let earlier = |(_, later): (usize, Term), (index, here): (usize, Term)| {
            let is_told = -lateness(self.communication, &self.legs[index + 1], &sighting);
            (index, is_told.choose(here, later))
        };
        on_each.reduce(earlier).expect("a run has a leg").1
    }

    fn weighted(&self, catch_time: Term) -> Term {
        if self.communication == Communication::FaceToFace { catch_time.twice() } else { catch_time }
    }

    pub fn cost(&self, time: &Term) -> Term {
        Term::integer(1) + time + self.weighted(self.catch_time(time))
    }

    fn on_leg(&self, leg: &Leg, sighting: &Sighting, turns: i32) -> Term {
        let exit = Place::Angle(sighting.angle.clone());
        match (half_lead(leg, sighting, turns), &leg.path, self.communication) {
            (Some(lead), _, Communication::FaceToFace) => lead.apply(Function::Delta).simplified(),
            (Some(lead), _, Communication::Wireless) => lead.apply(Function::Sin).twice(),
            (_, Path::Line { to }, Communication::FaceToFace) => {
                caught_on_line(leg, to, &exit, &sighting.time)
            }
            (_, Path::Line { to }, Communication::Wireless) => {
                distance_on_line(leg, to, &exit, &sighting.time)
            }
            _ => leg.place.distance(&exit),
        }
    }

    /// The integral of the cost over the sightings from `start` to `end`.
    pub fn total_cost(&self, start: &Term, end: &Term) -> Term {
        let span = (end - start).simplified();
        let leg = &self.legs[self.first];
        let [first, last] = [start, end].map(|time| half_lead(leg, &self.pass.at_time(time), self.turns[0]));
        let catching = match (first.zip(last), &leg.path) {
            // The lead is constant.
            (Some(_), Path::Arc { direction, .. })
                if self.turns.len() == 1 && *direction == self.pass.direction =>
            {
                span * self.catch_time(start)
            }
            // Half the lead grows at rate 1.
            (Some((first, last)), _) if self.turns.len() == 1 => {
                self.antiderivative(&last) - self.antiderivative(&first)
            }
            _ => {
                let time = Term::variable("#time");
                Term::binder(
                    Op::Integral,
                    "time",
                    &time,
                    [start.clone(), end.clone()],
                    &self.catch_time(&time),
                )
            }
        };
        self.total(start, end, catching)
    }

    /// The same, given the integral of the catch time.
    pub fn total(&self, start: &Term, end: &Term, catching: Term) -> Term {
        let searching = (end - start).simplified() * (Term::integer(1) + (start + end).half()).simplified();
        searching + self.weighted(catching)
    }

    /// The leg and where it ends, if the run is one straight move and the robots meet face to face.
    fn only_line(&self) -> Option<(&Leg, &Place)> {
        let leg = &self.legs[self.first];
        let Path::Line { to } = &leg.path else { return None };
        (self.turns.len() == 1 && self.communication == Communication::FaceToFace).then_some((leg, to))
    }

    /// For such a run: both are 0 if the finder and its partner arrive at the end of the move at `time`.
    pub fn gaps_at_arrival(&self, time: &Term) -> Option<[Term; 2]> {
        let (leg, to) = self.only_line()?;
        Some([time - &leg.start - &leg.duration, to.distance(&Place::Angle(self.pass.at_time(time).angle))])
    }

    /// For such a run: the integral of the catch time, by a formula without cases, wherever that is defined.
    pub fn smooth_catching(&self, start: &Term, end: &Term) -> Option<Term> {
        let ((leg, to), time) = (self.only_line()?, Term::variable("#time"));
        let (exit, delay) = (Place::Angle(self.pass.at_time(&time).angle), (&leg.start - &time).simplified());
        let ((along_x, along_y), (exit_x, exit_y)) = (leg.place.towards(to), leg.place.towards(&exit));
        let approach = (along_x * exit_x + along_y * exit_y + &delay * &leg.duration).simplified();
        let travelled =
            &leg.duration * (leg.place.distance_squared(&exit) - delay.square()) * approach.recip();
        Some(Term::binder(
            Op::Integral,
            "time",
            &time,
            [start.clone(), end.clone()],
            &(delay + travelled.half()),
        ))
    }

    /// The same if there are no gaps at `end`, where the usual formula is 0/0. Unless it is to be smooth, it has a
    /// case for a move of no length, and is defined everywhere.
    pub fn catching_together(&self, start: &Term, end: &Term, is_smooth: bool) -> Option<Term> {
        // The time that is left until they arrive.
        let ((leg, to), left, zero) = (self.only_line()?, Term::variable("#time"), Term::integer(0));
        let (along_x, along_y) = leg.place.towards(to);
        let (cos, sin) = Place::Angle(self.pass.at_time(&(end - left.half())).angle).coordinates();
        let ahead = (Term::integer(self.pass.direction) * (along_y * cos - along_x * sin)).simplified();
        let chord_to_arc = left.half().apply(Function::Sinc);
        let closing = &leg.duration - &chord_to_arc * ahead;
        let early = &left * (Term::integer(1) - chord_to_arc.square()) * &leg.duration * closing.recip();
        let mut catch_time = &left - early.half();
        if !is_smooth {
            catch_time = within((-closing).choose(zero.clone(), catch_time), zero.clone(), left.clone());
        }
        Some(Term::binder(Op::Integral, "time", &left, [zero, (end - start).simplified()], &catch_time))
    }

    /// Of the catch time on an arc, as a function of half the lead.
    fn antiderivative(&self, lead: &Term) -> Term {
        match self.communication {
            Communication::FaceToFace => {
                let theta = (lead + lead.apply(Function::Delta).half()).simplified();
                (Term::integer(1) - theta.apply(Function::Cos)).square()
            }
            Communication::Wireless => -lead.apply(Function::Cos).twice(),
        }
    }
}

fn within(value: Term, least: Term, most: Term) -> Term {
    Term::new(Op::Within, vec![value, least, most])
}

/// With the partner leaving A for B after a delay d, and w from A to the exit, they meet
/// `L (|w|² - d²) / 2N` after it leaves, where `L = |B - A|` and `N = (B - A)·w + dL`.
fn caught_on_line(leg: &Leg, to: &Place, exit: &Place, time: &Term) -> Term {
    let delay = (&leg.start - time).simplified();
    let ((along_x, along_y), (exit_x, exit_y)) = (leg.place.towards(to), leg.place.towards(exit));
    let approach = along_x * exit_x + along_y * exit_y + &delay * &leg.duration;
    let travelled =
        (&leg.duration * (leg.place.distance_squared(exit) - delay.square()) * approach.recip()).half();
    let soonest = Term::new(Op::Max, vec![Term::integer(0), delay.clone()]);
    let catch_time = (-&approach).choose(soonest.clone(), &delay + travelled);
    within(catch_time, soonest, delay + &leg.duration)
}

fn distance_on_line(leg: &Leg, to: &Place, exit: &Place, time: &Term) -> Term {
    let fraction = (time - &leg.start) * leg.duration.recip();
    let ((along_x, along_y), (exit_x, exit_y)) = (leg.place.towards(to), leg.place.towards(exit));
    let squared = (exit_x - along_x * &fraction).square() + (exit_y - along_y * fraction).square();
    let at_start = leg.place.distance(exit);
    let distance = (-&leg.duration).choose(at_start.clone(), squared.pow(ratio(1, 2)));
    within(distance, &at_start - &leg.duration, at_start + &leg.duration)
}
