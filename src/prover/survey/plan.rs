//! Works out who finds which exit and where the partner is met, by asking about signs.

use crate::certificate::{Finder, Meeting, Stretch};
use crate::checker::goal::Context;
use crate::evacuation::catch::half_lead;
use crate::evacuation::search::Pass;
use crate::evacuation::trajectory::{Leg, Path, Place, Trajectories};
use crate::language::algorithm::Communication;
use crate::language::{Function, Inequality, Term};
use crate::limits;
use crate::number::Interval;
use crate::prover::engine::oracle::Oracle;
use crate::prover::engine::sample;
use crate::prover::engine::search::{LONG_TRIAL, Strategy};
use std::f64::consts::{PI, TAU};

/// Far more than the arcs of two robots make; it stops a plan that gets no further.
const MOST_STRETCHES: usize = 2_000;

/// Why there is no one plan for a whole cell.
#[derive(Debug)]
pub enum Obstruction {
    /// The plan depends on the sign of this term.
    Depends(Term),
    /// No arc searches the angles between these two.
    Gap(Term, Term),
    /// There is a plan, but a smaller cell would have a simpler one.
    Blurred,
    Unsupported(&'static str),
}

/// Search times from `start` to `end`, with one finder and one run of the partner's moves.
#[derive(Clone, Debug)]
pub struct Piece {
    pub finder: Finder,
    pub rivals: Vec<[i32; 2]>,
    pub meeting: Meeting,
    pub start: Term,
    pub end: Term,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub stretches: Vec<Stretch>,
    pub pieces: Vec<Piece>,
    /// Whether a smaller cell would have let a piece be cut into simpler ones.
    pub is_blurred: bool,
}

impl Plan {
    /// The pieces on a straight move at whose end the two robots arrive together.
    pub fn together(&self, trajectories: &Trajectories) -> Vec<u32> {
        let ends_together = |piece: &Piece| {
            let pursuit =
                trajectories.pursuit(&trajectories.pass(piece.finder).ok()?, &piece.meeting).ok()?;
            Some(pursuit.gaps_at_arrival(&piece.end)?.iter().all(Term::vanishes))
        };
        let together = (0..).zip(&self.pieces).filter(|(_, piece)| ends_together(piece) == Some(true));
        together.map(|(index, _)| index).collect()
    }
}

pub struct Planner<'a, 'c> {
    trajectories: &'a Trajectories,
    oracle: Oracle<'a, 'c>,
    is_blurred: bool,
}

impl<'a, 'c> Planner<'a, 'c> {
    pub fn new(strategy: Strategy, context: &'a Context<'c>, trajectories: &'a Trajectories) -> Self {
        Self { trajectories, oracle: Oracle::new(strategy, context), is_blurred: false }
    }

    /// Whether `a ≤ b`; if not, then `b ≤ a`.
    fn ordered(&mut self, a: &Term, b: &Term) -> Result<bool, Obstruction> {
        match self.oracle.at_most(a, b) {
            false if !self.oracle.at_most(b, a) => Err(Obstruction::Depends(b - a)),
            is_ordered => Ok(is_ordered),
        }
    }

    fn lesser(&mut self, a: Term, b: Term) -> Result<Term, Obstruction> {
        Ok(if self.ordered(&a, &b)? { a } else { b })
    }

    fn guess(&self, term: &Term) -> f64 {
        let context = self.oracle.context;
        sample::middle(&sample::plain(context, term, &sample::centre(&context.cell)))
    }

    /// For each arc, its copies that may reach the angles from `from` to `to`, and one more on each side.
    fn copies(&self, from: &Term, to: &Term) -> Result<Vec<Vec<Pass>>, Obstruction> {
        let context = self.oracle.context;
        let span = |gap: Term| sample::plain(context, &gap.simplified(), &context.cell);
        let copies = self.trajectories.arcs().into_iter().map(|arc| {
            let (first, last) = (
                (span(from - arc.high()).lower_f64() / TAU - 1e-9).floor(),
                (span(to - arc.low()).upper_f64() / TAU + 1e-9).ceil(),
            );
            if first.abs().max(last.abs()) >= f64::from(limits::TURNS) {
                return Err(Obstruction::Unsupported("an angle is too many turns from 0"));
            }
            Ok((first as i32..=last as i32).map(|turns| arc.turned(turns)).collect())
        });
        copies.collect()
    }

    /// The stretches of a whole turn. With `in_full`, also their rivals and meetings.
    pub fn plan(mut self, in_full: bool) -> Result<Plan, Obstruction> {
        let origin = self.trajectories.arcs().first().map_or(Term::integer(0), Pass::low).simplified();
        let finish = (&origin + Term::turns(1)).simplified();
        let copies = self.copies(&origin, &finish)?;
        let (mut plan, mut angle) = (Plan::default(), origin);
        let mut ahead: Vec<&Pass> = copies.iter().flatten().collect();
        while plan.stretches.len() < MOST_STRETCHES {
            ahead.retain(|pass| !self.oracle.at_most(&pass.high(), &angle));
            let (finder, end) = if in_full {
                self.first_finder(&ahead, &angle, &finish)?
            } else {
                self.any_finder(&ahead, &angle, &finish)?
            };
            let end = end.simplified();
            let mut stretch = Stretch {
                from: angle.to_string(),
                finder: finder.finder,
                rivals: Vec::new(),
                cuts: Vec::new(),
                meetings: Vec::new(),
            };
            if in_full {
                stretch.rivals = copies
                    .iter()
                    .map(|copies| {
                        self.overlapping(copies, |pass| {
                            [&angle - pass.high(), pass.low() - &end].map(Inequality::weak)
                        })
                    })
                    .collect();
                let (start, stop) = finder.times(&angle, &end);
                for (meeting, start, end) in self.meetings(finder, start, stop, 0)? {
                    stretch.cuts.extend((!stretch.meetings.is_empty()).then(|| start.to_string()));
                    stretch.meetings.push(meeting.clone());
                    plan.pieces.push(Piece {
                        finder: finder.finder,
                        rivals: stretch.rivals.clone(),
                        meeting,
                        start,
                        end,
                    });
                }
            }
            plan.stretches.push(stretch);
            if end == finish {
                return Ok(Plan { is_blurred: self.is_blurred, ..plan });
            }
            angle = end;
        }
        Err(Obstruction::Unsupported("the circle falls into too many stretches"))
    }

    /// The first and last turn of the copies not shown to lie wholly below or wholly above.
    fn overlapping(&mut self, copies: &[Pass], clear_of: impl Fn(&Pass) -> [Inequality; 2]) -> [i32; 2] {
        let below = copies.iter().take_while(|pass| self.oracle.proves(&clear_of(pass)[0])).count();
        let above =
            copies[below..].iter().rev().take_while(|pass| self.oracle.proves(&clear_of(pass)[1])).count();
        [copies[0].finder.turns + below as i32, copies[0].finder.turns + (copies.len() - above) as i32 - 1]
    }

    fn gap(&mut self, ahead: &[&Pass], angle: &Term, finish: &Term) -> Obstruction {
        let next = ahead.iter().try_fold(finish.clone(), |next, pass| self.lesser(next, pass.low()));
        next.map_or_else(|obstruction| obstruction, |next| Obstruction::Gap(angle.clone(), next.simplified()))
    }

    /// The copy that carries on furthest from `angle`, first or not.
    fn any_finder<'p>(
        &mut self,
        ahead: &[&'p Pass],
        angle: &Term,
        finish: &Term,
    ) -> Result<(&'p Pass, Term), Obstruction> {
        let sure: Vec<&Pass> = ahead
            .iter()
            .copied()
            .filter(|pass| {
                self.oracle.at_most(&pass.low(), angle) && self.oracle.at_most(angle, &pass.high())
            })
            .collect();
        match sure.into_iter().max_by(|a, b| self.guess(&a.high()).total_cmp(&self.guess(&b.high()))) {
            Some(pass) => Ok((pass, self.lesser(finish.clone(), pass.high())?)),
            None => self.first_finder(ahead, angle, finish),
        }
    }

    /// The copy that is first just above `angle`, and an angle up to which it stays first.
    fn first_finder<'p>(
        &mut self,
        ahead: &[&'p Pass],
        angle: &Term,
        finish: &Term,
    ) -> Result<(&'p Pass, Term), Obstruction> {
        let (mut present, mut coming) = (Vec::new(), Vec::new());
        for pass in ahead {
            self.ordered(&pass.high(), angle)?;
            if self.ordered(&pass.low(), angle)? { present.push(*pass) } else { coming.push(*pass) }
        }
        // At equal times, a clockwise arc is the earlier one above `angle`.
        present.sort_by_key(|pass| pass.direction);
        let Some(mut best) = present.first().copied() else { return Err(self.gap(ahead, angle, finish)) };
        for pass in &present[1..] {
            if !self.ordered(&best.time_at(angle), &pass.time_at(angle))? {
                best = pass;
            }
        }
        let mut end = self.lesser(finish.clone(), best.high())?;
        let lead = |rival: &Pass, at: &Term| rival.time_at(at) - best.time_at(at);
        for rival in coming {
            let stays_later = |planner: &mut Self| {
                [angle, &end].into_iter().all(|at| planner.oracle.proves(&Inequality::weak(lead(rival, at))))
            };
            if !self.oracle.at_most(&end, &rival.low()) && !stays_later(self) {
                end = self.lesser(end, rival.low())?;
            }
        }
        for rival in present.into_iter().filter(|rival| rival.direction < best.direction) {
            if !self.oracle.proves(&Inequality::weak(lead(rival, &end))) {
                let crossing = self.lesser(rival.high(), angle + lead(rival, angle).half())?;
                end = self.lesser(end, crossing)?;
            }
        }
        Ok((best, end))
    }

    /// The partner's legs, first and last, that can matter from search time `start` to `end`.
    fn run(&mut self, pass: &Pass, start: &Term, end: &Term, at_start: bool) -> (usize, usize) {
        let legs = self.trajectories.partner(pass);
        let lateness = |leg: &Leg, time: &Term| self.trajectories.lateness(leg, &pass.at_time(time));
        let first = (1..legs.len())
            .rev()
            .find(|index| {
                self.oracle.proves(&Inequality { term: lateness(&legs[*index], start), strict: at_start })
            })
            .unwrap_or(0);
        let last = (first..legs.len() - 1)
            .find(|index| self.oracle.proves(&Inequality::weak(-lateness(&legs[index + 1], end))))
            .unwrap_or(legs.len() - 1);
        (first, last)
    }

    /// The search time whose exit has the partner told just as it starts `leg`, if it has a closed form.
    fn handover(&mut self, pass: &Pass, leg: &Leg) -> Option<Term> {
        match (self.trajectories.communication, &leg.place) {
            (Communication::Wireless, _) => Some(leg.start.clone()),
            (_, Place::Point(..)) => None,
            (_, Place::Angle(place)) => {
                // Run time backwards: the partner then chases the finder along its arc.
                let lead = (Term::integer(pass.direction) * (place - pass.at_time(&leg.start).angle)).half();
                let turns = self.turns_in(std::slice::from_ref(&lead)).ok();
                self.is_blurred |= turns.is_none();
                Some((&leg.start - (lead - Term::turns(turns?).half()).apply(Function::Delta)).simplified())
            }
        }
    }

    /// The `k` that puts every one of `leads` between `kπ` and `(k + 1)π`, or else a multiple of π
    /// that one of them may pass.
    fn turns_in(&mut self, leads: &[Term]) -> Result<i32, Term> {
        let middle = leads.iter().map(|lead| self.guess(lead)).sum::<f64>() / leads.len() as f64 / PI;
        let nearest = (middle.round() as i32).clamp(1 - limits::TURNS, limits::TURNS - 1);
        let multiple = |count: i32| Term::turns(count).half();
        let mut fits = |turns: &i32| {
            leads.iter().all(|lead| {
                self.oracle.at_most(&multiple(*turns), lead)
                    && self.oracle.at_most(lead, &multiple(turns + 1))
            })
        };
        let likely =
            if middle < f64::from(nearest) - 1e-12 { [nearest - 1, nearest] } else { [nearest, nearest - 1] };
        likely.into_iter().find(&mut fits).ok_or_else(|| {
            let passed = [nearest, nearest - 1, nearest + 1].map(multiple).into_iter().find(|bound| {
                !leads.iter().all(|lead| self.oracle.at_most(bound, lead))
                    && !leads.iter().all(|lead| self.oracle.at_most(lead, bound))
            });
            passed.unwrap_or_else(|| multiple(nearest))
        })
    }

    /// Cuts search times into pieces, exactly where the partner changes legs if that can be done.
    fn meetings(
        &mut self,
        pass: &Pass,
        start: Term,
        end: Term,
        depth: usize,
    ) -> Result<Vec<(Meeting, Term, Term)>, Obstruction> {
        if depth > 3 * limits::MOVES {
            return Err(Obstruction::Unsupported("a stretch falls into too many pieces"));
        }
        let legs = self.trajectories.partner(pass);
        let (first, last) = self.run(pass, &start, &end, false);
        let cut_at = |planner: &mut Self, cut: Term| {
            Ok([
                planner.meetings(pass, start.clone(), cut.clone(), depth + 1)?,
                planner.meetings(pass, cut, end.clone(), depth + 1)?,
            ]
            .concat())
        };
        let mut is_blurred = false;
        for leg in &legs[first + 1..=last] {
            let Some(cut) = self.handover(pass, leg) else { continue };
            let lateness = self.trajectories.lateness(leg, &pass.at_time(&cut));
            let is_exact =
                [-&lateness, lateness].into_iter().all(|side| self.oracle.proves(&Inequality::weak(side)));
            if is_exact && self.oracle.at_most(&start, &cut) && self.oracle.at_most(&cut, &end) {
                return cut_at(self, cut);
            }
            is_blurred = true;
        }
        let mut turns = Vec::new();
        for leg in &legs[first..=last] {
            let leads: Vec<_> = [&start, &end]
                .into_iter()
                .filter_map(|time| half_lead(leg, &pass.at_time(time), 0))
                .collect();
            match if leads.is_empty() { Ok(0) } else { self.turns_in(&leads) } {
                Ok(count) => turns.push(count),
                Err(bound) => {
                    self.ordered(&leads[0], &bound)?;
                    self.ordered(&bound, &leads[1])?;
                    if matches!(leg.path, Path::Arc { direction, .. } if direction == pass.direction) {
                        return Err(Obstruction::Unsupported("the partner's lead is not bounded"));
                    }
                    return cut_at(self, (&start + bound - &leads[0]).simplified());
                }
            }
        }
        self.is_blurred |= is_blurred;
        Ok(vec![(Meeting { first_move: first as u32 + 1, turns }, start, end)])
    }

    /// The finder of the single exit at `angle`, its rivals and its meeting.
    pub fn visit(mut self, angle: &Term) -> Result<(Finder, Vec<[i32; 2]>, Meeting), Obstruction> {
        let copies = self.copies(angle, angle)?;
        let clear_of = |pass: &Pass| [angle - pass.high(), pass.low() - angle].map(Inequality::strict);
        let rivals: Vec<_> = copies.iter().map(|copies| self.overlapping(copies, clear_of)).collect();
        let near = copies.iter().zip(&rivals).flat_map(|(copies, [first, last])| {
            copies.iter().filter(move |pass| (*first..=*last).contains(&pass.finder.turns))
        });
        let searches = |pass: &Pass| {
            [
                Inequality::weak(angle - pass.low()),
                Inequality::weak(pass.high() - angle),
                Inequality::strict(pass.length.clone()),
            ]
        };
        let near: Vec<&Pass> =
            near.filter(|pass| !self.oracle.proves(&searches(pass)[2].negated())).collect();
        let sure: Vec<&Pass> = near
            .iter()
            .copied()
            .filter(|pass| searches(pass).iter().all(|test| self.oracle.proves(test)))
            .collect();

        let context = self.oracle.context;
        let is_first = |pass: &&Pass| {
            let conditions = self.trajectories.first_at_exit(pass, angle, &rivals).unwrap_or_default();
            self.oracle
                .strategy
                .search()
                .trial(LONG_TRIAL, |trial| trial.lemmas(context, &conditions).map_err(|(_, failure)| failure))
                .is_ok()
        };
        let Some(pass) = sure.iter().copied().find(is_first) else {
            let times = sure
                .iter()
                .flat_map(|a| sure.iter().map(|b| Inequality::weak(b.time_at(angle) - a.time_at(angle))));
            let mut tests = near.iter().flat_map(|pass| searches(pass)).chain(times);
            let open = tests.find(|test| !self.oracle.proves(test) && !self.oracle.proves(&test.negated()));
            // `cases` makes the second side strict.
            return Err(open
                .map_or(Obstruction::Unsupported("no arc is shown to find the exit first"), |test| {
                    Obstruction::Depends(if test.strict { -test.term } else { test.term })
                }));
        };

        let time = pass.time_at(angle);
        let (first, last) = self.run(pass, &time, &time, true);
        let turns = self.trajectories.partner(pass)[first..=last].iter().map(|leg| {
            match half_lead(leg, &pass.at_time(&time), 0) {
                Some(lead) => self
                    .turns_in(std::slice::from_ref(&lead))
                    .map_err(|bound| Obstruction::Depends(lead - bound)),
                None => Ok(0),
            }
        });
        Ok((
            pass.finder,
            rivals,
            Meeting { first_move: first as u32 + 1, turns: turns.collect::<Result<_, _>>()? },
        ))
    }
}
