//! Enclosures of expressions without variables, algorithms included. They are rigorous where the
//! expression is defined: each plan passes through the checker's rule and its conditions are proved.

use super::plan::{Obstruction, Piece, Planner};
use super::quadrature::{self, Aim};
use super::unfolding;
use crate::certificate::Rule;
use crate::checker::goal::Context;
use crate::enclosure::Range;
use crate::evacuation::trajectory::Trajectories;
use crate::language::domain::Assumption;
use crate::language::{Inequality, Measure, Op, Term};
use crate::number::{Big, Interval, Rational, decimal, ratio};
use crate::prover::engine::accuracy::{self, Accuracy};
use crate::prover::engine::attempt::premises;
use crate::prover::engine::search::Strategy;
use crate::prover::engine::{pointwise, sample};
use num_traits::One;
use std::f64::consts::LOG10_2;

/// Each undecided test doubles the work, so only this many are taken both ways.
pub const MOST_CASES: usize = 8;
/// More cells than this lie along a level stretch of the cost, which halving will not thin out.
const MOST_PEAK_CELLS: usize = 2_000;
/// Pieces for a first try at an integral. A quadrature gets more for each digit, as it does at a kink.
const FEW_PIECES: u32 = 64;
const PIECES_A_DIGIT: u32 = 8;
/// Beyond these, Taylor models are the last resort.
const DIGITS_OF_MODELS: u32 = 40;

/// Encloses `term` closely enough to tell its sign and size, if the precision allows.
pub fn signed(strategy: Strategy, context: &Context, term: &Term) -> Big {
    let mut digits = 4;
    loop {
        let range = enclose(strategy, context, term, digits);
        if range.width() <= accuracy::clear_sign(&range)
            || digits * 10 / 3 >= sample::useful_bits(context) as u32
            || !range.is_bounded()
        {
            return range;
        }
        digits = (digits * 2).min(sample::useful_bits(context) as u32 * 3 / 10 + 1);
    }
}

/// Encloses `term`, with each integral and worst case good to about `digits` decimal places.
/// Only the scope, precision and deadline of `context` are used.
pub fn enclose(strategy: Strategy, context: &Context, term: &Term, digits: u32) -> Big {
    unfold(strategy, &Context::new(context.scope, context.bits, context.deadline), term, digits)
        .unwrap_or_else(Big::whole)
}

fn unfold(strategy: Strategy, context: &Context, term: &Term, digits: u32) -> Option<Big> {
    let goal = context.goal(Inequality::weak(term.clone()));
    let Some(measure) = unfolding::first_open(&goal) else {
        return Some(match term.has_integral() {
            true => with_integrals(context, term, digits),
            false => sample::plain(context, term, &context.cell),
        });
    };
    let Op::Measure(kind, algorithm) = measure.op() else { unreachable!("it is a measure") };
    algorithm.check_limits_at(measure.args()).ok()?;
    let trajectories = context.trajectories(&measure);
    let outcome = match kind {
        Measure::Worst => covering_pieces(strategy, context, &measure, &trajectories).map(|pieces| {
            let peaks = peaks(context, &trajectories, &pieces?, &Vec::new(), digits);
            // Any cost is at least 1.
            let range = peaks.iter().fold(Big::integer(1), |worst, peak| worst.max(&peak.cost));
            let mut context = context.clone();
            context.cell.push(Range {
                of: measure.clone(),
                lower: Some(range.lower_rational()?),
                upper: Some(range.upper_rational()?),
            });
            unfold(strategy, &context, term, digits)
        }),
        _ => unfolding::formula_rule(strategy, context, &measure, &trajectories).map(|(rule, _)| {
            let formula = premises(&rule, &goal).ok()?;
            strategy.search().lemmas(context, &formula.conditions).ok()?;
            unfold(strategy, context, &formula.goals[0].shows.term, digits)
        }),
    };
    match outcome {
        Ok(range) => range,
        // A tie that the normal form does not see: the value is that of one side or the other.
        Err(Obstruction::Depends(test)) if context.facts.len() < MOST_CASES => {
            let holds = Inequality::weak(test);
            let side = |fact: Inequality| {
                unfold(strategy, &context.assuming(&[Assumption::Fact(fact)]), term, digits)
            };
            Some(side(holds.negated())?.hull(&side(holds)?))
        }
        Err(_) => None,
    }
}

/// By quadrature where that takes few pieces. It takes many where plain intervals are loose, and Taylor models are then
/// quicker, unless many digits are asked for.
fn with_integrals(context: &Context, term: &Term, digits: u32) -> Big {
    let wanted = Big::from_rational(&(decimal::power_of_ten(-(digits as i32)) * ratio(7, 10)), 0);
    let is_reached = |found: &Big| wanted.sub(&found.sub(found)).is_nonnegative();
    let size = |found: &Big| quadrature::magnitude(found).max(0.0);
    // Or it is so near the precision that another method would do no better.
    let is_final = |found: &Big| {
        let known_bits = size(found) - quadrature::magnitude(&found.sub(found));
        is_reached(found) || known_bits > f64::from(sample::useful_bits(context) * 2 / 3)
    };
    let by_quadrature = |pieces: u32| {
        let to =
            |digits| quadrature::enclose(term, &context.cell, Aim { pieces, ..Aim::usual(context, digits) });
        let found = to(digits + 1).unwrap_or_else(Big::whole);
        // The aim of a quadrature is relative to a large value.
        let is_large = !is_reached(&found)
            && !found.contains_zero()
            && (3.0..f64::from(context.bits)).contains(&size(&found));
        is_large.then(|| to(digits + 2 + (size(&found) * LOG10_2) as u32)).flatten().unwrap_or(found)
    };
    let by_a_few_models = || {
        let accuracy = Accuracy { digits: digits + 2, pieces: FEW_PIECES };
        sample::enclosure(term, &context.cell, accuracy.effort(context, accuracy.order())).range
    };
    let methods: [&dyn Fn() -> Big; 4] = [
        &|| by_quadrature(FEW_PIECES + PIECES_A_DIGIT * digits),
        &by_a_few_models,
        &|| by_quadrature(Accuracy::new(digits).pieces),
        &|| {
            accuracy::refine(context, term, &context.cell, &mut Accuracy::new(digits + 2), |_| {
                wanted.upper_f64()
            })
        },
    ];
    let mut best = Big::whole();
    for method in &methods[if digits > DIGITS_OF_MODELS { 2 } else { 0 }..] {
        best = best.meet(&method());
        if is_final(&best) {
            break;
        }
    }
    best
}

/// Pieces that between them hold every exit, if the conditions of the rule `every-exit` are proved of them.
pub fn covering_pieces(
    strategy: Strategy,
    context: &Context,
    worst: &Term,
    trajectories: &Trajectories,
) -> Result<Option<Vec<Piece>>, Obstruction> {
    let plan = Planner::new(strategy, context, trajectories).plan(true)?;
    let rule = Rule::EveryExit { term: worst.to_string(), stretches: plan.stretches };
    let left = premises(&rule, &context.goal(Inequality::weak(-worst)));
    let are_proved = left.is_ok_and(|left| strategy.search().lemmas(context, &left.conditions).is_ok());
    Ok(are_proved.then_some(plan.pieces))
}

/// The highest cost on a piece.
#[derive(Clone, Debug)]
pub struct Peak {
    /// Its upper end bounds the piece. Its lower end is a cost that the piece comes close to, or
    /// is 0 if the piece may be empty.
    pub cost: Big,
    /// Where in the piece that is, from 0 to 1.
    pub fraction: Rational,
}

/// A peak for each piece at `point`. Those that may be the highest are good to `digits` places.
pub fn peaks(
    context: &Context,
    trajectories: &Trajectories,
    pieces: &[Piece],
    point: &sample::Point,
    digits: u32,
) -> Vec<Peak> {
    let variable = Term::variable("#fraction");
    let costs: Vec<(Term, bool)> = (pieces.iter())
        .map(|piece| {
            let pass = trajectories.pass(piece.finder).expect("the plan names an arc");
            let pursuit = trajectories.pursuit(&pass, &piece.meeting).expect("the plan names moves");
            let (time, length) = (Term::variable("#time"), (&piece.end - &piece.start).simplified());
            let cost = pursuit.cost(&time).at(&time, &(&piece.start + &length * &variable)).substitute(point);
            (cost, pointwise::decide(context, &Inequality::strict(length.substitute(point))) == Some(true))
        })
        .collect();
    let on = |index: usize, lower: &Rational, upper: &Rational, order: u32| {
        let cell = [Range { of: variable.clone(), lower: Some(lower.clone()), upper: Some(upper.clone()) }];
        let effort = Accuracy::new(digits + 1).effort(
            context,
            if costs[index].0.has_integral() { Accuracy::new(digits + 1).order() } else { order },
        );
        sample::enclosure(&costs[index].0, &[&context.cell[..], &cell].concat(), effort).range
    };
    let tolerance = Big::from_rational(&decimal::power_of_ten(-(digits as i32)), 53);
    let mut peaks = vec![Peak { cost: Big::integer(0), fraction: Rational::one() }; pieces.len()];
    let mut best = Big::integer(0);
    let mut cells: Vec<_> = (0..pieces.len()).map(|index| (index, ratio(0, 1), ratio(1, 1))).collect();
    for round in 0.. {
        for (index, lower, upper) in cells.iter().filter(|(index, ..)| costs[*index].1) {
            let ends = if round == 0 { vec![upper.clone(), lower.clone()] } else { Vec::new() };
            for fraction in ends.into_iter().chain([(lower + upper) / ratio(2, 1)]) {
                let Some((reached, _)) = on(*index, &fraction, &fraction, 0).ends() else { continue };
                let peak = &mut peaks[*index];
                if peak.cost.ends().is_some_and(|(known, _)| reached.sub(&known).is_positive()) {
                    (best, *peak) = (best.max(&reached), Peak { cost: peak.cost.max(&reached), fraction });
                }
            }
        }
        let is_last = round > 3 * sample::useful_bits(context)
            || cells.len() > MOST_PEAK_CELLS
            || context.deadline.has_passed();
        for (index, lower, upper) in std::mem::take(&mut cells) {
            let range = on(index, &lower, &upper, 3);
            if is_last
                || range.sub(&best).sub(&tolerance).is_nonpositive()
                || range.width() < libm::ldexp(1.0, 3 - sample::useful_bits(context))
            {
                // Raises the upper end alone.
                peaks[index].cost = peaks[index].cost.max(&range.hull(&Big::integer(0)));
            } else {
                let middle = (&lower + &upper) / ratio(2, 1);
                cells.extend([(index, lower, middle.clone()), (index, middle, upper)]);
            }
        }
        if cells.is_empty() {
            break;
        }
    }
    peaks
}
