//! Exact values of a variable at which a bound may be attained.

use crate::certificate::Direction;
use crate::checker::goal::{Context, Goal};
use crate::enclosure::Range;
use crate::language::derivative::{self, Kinks};
use crate::language::normal::Polynomial;
use crate::language::{Function, Inequality, Op, Term};
use crate::number::{Interval, Rational, ratio};
use crate::prover::engine::sample::{self, SHORT_BITS, SMALL_TERM};
use num_traits::{Signed, Zero};
use rustc_hash::FxHashSet;

/// Arguments larger than this are not solved for a special value.
const SOLVED_SIZE: u64 = 60;
/// Values offered for one variable; each multiplies the points to probe.
const MOST_VALUES: usize = 12;
/// The length of an infinite range that is searched for them.
const WINDOW: i64 = 8;
/// A range this many times shorter than its distance from 0 holds few constants made from a rational of so many bits.
const NARROW: i64 = 16;
const RECOGNISED_BITS: u64 = 8;

/// A value that the variable does not pass.
#[derive(Clone, Debug)]
pub struct Boundary {
    pub value: Term,
    /// Where the variable lies, seen from the value.
    pub direction: Direction,
    pub strict: bool,
}

/// The value of `variable` at which `term` is `target`, if `term` is linear in it.
fn solve(term: &Term, variable: &Term, target: &Term) -> Option<(Term, Rational)> {
    let (coefficient, rest) = term.normal().split_off(variable);
    let rest = rest.to_term();
    (!coefficient.is_zero() && !rest.contains(variable) && !rest.is_under_binder())
        .then(|| ((target - rest).scaled(coefficient.recip()).simplified(), coefficient))
}

/// The same if the variable occurs once, under exponentials, logarithms and powers. A guess: signs are not examined.
fn isolate(term: &Term, variable: &Term, target: &Term) -> Option<Term> {
    if let Some((value, _)) = solve(term, variable, target) {
        return Some(value);
    }
    let normal = term.normal();
    let mut varying =
        normal.terms().filter(|(monomial, _)| monomial.iter().any(|(atom, _)| atom.contains(variable)));
    let (monomial, coefficient) = varying.next().filter(|_| varying.next().is_none())?;
    let (own, others): (Vec<_>, Vec<_>) =
        monomial.iter().cloned().partition(|(atom, _)| atom.contains(variable));
    let [(atom, power)] = own.as_slice() else { return None };
    let rest = Polynomial::clone(&normal).minus(&Polynomial::single(monomial.clone(), coefficient.clone()));
    let value = (target - rest.to_term()) * Polynomial::single(others, coefficient.clone()).to_term().recip();
    let value = value.pow(ratio(1, *power)).simplified();
    match atom.op() {
        _ if value.is_zero() && *atom.op() != Op::Function(Function::Ln) && atom != variable => None,
        Op::Variable(_) => Some(value),
        Op::Function(Function::Exp) => isolate(&atom.args()[0], variable, &value.apply(Function::Ln)),
        Op::Function(Function::Ln) => isolate(&atom.args()[0], variable, &value.apply(Function::Exp)),
        Op::Power(exponent) if exponent.numer().bits() < 8 => {
            isolate(&atom.args()[0], variable, &value.pow(exponent.recip()))
        }
        _ => None,
    }
}

/// Short rationals times π or e, and their logarithms and exponentials, in a range that has become narrow.
fn recognised(context: &Context, lower: &Rational, upper: &Rational) -> Vec<Term> {
    if (upper - lower) * ratio(NARROW, 1) > lower.abs().max(upper.abs()) {
        return Vec::new();
    }
    type Form = fn(&Term) -> Term;
    let forms: [(Form, Form); 4] = [
        (|x| x * Term::pi().recip(), |q| q * Term::pi()),
        (|x| x * Term::integer(-1).apply(Function::Exp), |q| q * Term::integer(1).apply(Function::Exp)),
        (|x| x.apply(Function::Exp), |q| q.apply(Function::Ln)),
        (|x| x.apply(Function::Ln), |q| q.apply(Function::Exp)),
    ];
    let recognise = |(strip, dress): (Form, Form)| {
        let [first, last] =
            [lower, upper].map(|end| sample::plain(context, &strip(&Term::number(end.clone())), &[]));
        let short = simplest_between(&first.lower_rational()?, &last.upper_rational()?, 3)?;
        (short.numer().bits() + short.denom().bits() <= RECOGNISED_BITS)
            .then(|| dress(&Term::number(short)).simplified())
    };
    forms.into_iter().filter_map(recognise).collect()
}

/// Whether `value` may lie in `range`, or within rounding of it.
fn reaches(context: &Context, value: &Term, range: &Range) -> bool {
    let (found, own) =
        (sample::plain(context, value, &context.cell), range.enclosure::<crate::number::Big>(context.bits));
    found.intersect(&own).is_some()
}

/// `substitute` makes facts of the old ends of a range. Another checker rounds those differently.
fn has_a_rounded_end(fact: &Inequality) -> bool {
    let is_rounded = |end: &Rational| {
        end.denom().trailing_zeros().is_some_and(|twos| twos >= SHORT_BITS && twos + 1 == end.denom().bits())
    };
    *fact.term.op() == Op::Sum && fact.term.args().iter().filter_map(Term::as_number).any(is_rounded)
}

/// The boundaries that touch the cell: those of facts, newest first, then the cell's own ends.
pub fn boundaries(context: &Context, range: &Range) -> Vec<Boundary> {
    let mut found: Vec<Boundary> = Vec::new();
    for fact in context.facts.iter().rev().filter(|fact| !fact.term.has_measure() && !has_a_rounded_end(fact))
    {
        if let Some((value, coefficient)) = solve(&fact.term, &range.of, &Term::integer(0))
            .filter(|(value, _)| reaches(context, value, range))
        {
            found.push(Boundary {
                value,
                direction: if coefficient.is_positive() { Direction::Up } else { Direction::Down },
                strict: fact.strict,
            });
        }
    }
    // A variable that bounds this one passes on its own constant bounds.
    for through in found.clone().into_iter().filter(|boundary| matches!(boundary.value.op(), Op::Variable(_)))
    {
        for fact in &context.facts {
            let is_alike = |(value, coefficient): &(Term, Rational)| {
                coefficient.is_positive() == (through.direction == Direction::Up)
                    && !value.has_variable()
                    && reaches(context, value, range)
            };
            if let Some((value, _)) = solve(&fact.term, &through.value, &Term::integer(0)).filter(is_alike) {
                found.insert(0, Boundary { value, strict: through.strict || fact.strict, ..through });
            }
        }
    }
    for (end, direction) in [(&range.lower, Direction::Up), (&range.upper, Direction::Down)] {
        // A long end is the rounding of one that a fact gives.
        let value =
            end.as_ref().filter(|end| end.denom().bits() < SHORT_BITS).map(|end| Term::number(end.clone()));
        if let Some(value) = value.filter(|value| found.iter().all(|other| other.value != *value)) {
            found.push(Boundary { value, direction, strict: false });
        }
    }
    found
}

/// The rational with the least denominator between two others.
fn simplest_between(lower: &Rational, upper: &Rational, steps: u32) -> Option<Rational> {
    let whole = Some(lower.floor()).filter(|_| lower < upper)?;
    if &whole + ratio(1, 1) < *upper {
        return Some(if lower.is_negative() && upper.is_positive() {
            Rational::zero()
        } else {
            whole + ratio(1, 1)
        });
    }
    let (low, high) = (lower - &whole, upper - &whole);
    let far = if low.is_zero() { high.recip() + ratio(2, 1) } else { low.recip() };
    Some(whole + simplest_between(&high.recip(), &far, steps.checked_sub(1)?)?.recip())
}

/// Angles at which the goal's own constants, or common ones, make a sine or cosine exact.
fn special_angles(goal: &Goal) -> Vec<Term> {
    let is_inverse = |part: &&Term| {
        matches!(part.op(), Op::Function(Function::Asin | Function::Acos))
            && !part.has_variable()
            && !part.is_under_binder()
    };
    let terms = [&goal.shows].into_iter().chain(&goal.context.facts).map(|inequality| &inequality.term);
    let mut seen = FxHashSet::default();
    let inverses =
        terms.flat_map(Term::subterms).filter(is_inverse).filter(|inverse| seen.insert(*inverse)).take(2);
    let multiples = inverses.flat_map(|inverse| [1, -1, 2, -2].map(|count| inverse.scaled(ratio(count, 1))));
    [(0, 1), (1, 4), (1, 6), (1, 3)]
        .into_iter()
        .map(|(n, d)| Term::pi().scaled(ratio(n, d)))
        .chain(multiples)
        .collect()
}

/// Each of `angles`, shifted by the quarter turns that bring it into `[lower, upper]`.
fn shifted_into(context: &Context, angles: &[Term], lower: f64, upper: f64) -> Vec<Term> {
    let shifts = |angle: &Term| {
        let (value, angle) = (sample::middle(&sample::plain(context, angle, &[])), angle.clone());
        let quarter = |end: f64| ((end - value) / std::f64::consts::FRAC_PI_2).clamp(-1e6, 1e6);
        (quarter(lower).ceil() as i64..=quarter(upper).floor() as i64)
            .take(4)
            .map(move |count| &angle + Term::pi().scaled(ratio(count, 2)))
    };
    angles.iter().flat_map(shifts).collect()
}

/// Values inside the range at which the goal may touch zero.
pub fn interior(goal: &Goal, range: &Range) -> Vec<Term> {
    let (context, term, variable) = (&goal.context, &goal.shows.term, &range.of);
    // Of an infinite range, the part near 0 or near its end.
    let window = ratio(WINDOW, 1);
    let lower = &range
        .lower
        .clone()
        .unwrap_or_else(|| range.upper.clone().unwrap_or_default().min(ratio(0, 1)) - &window);
    let upper = &range.upper.clone().unwrap_or_else(|| lower.clone().max(ratio(0, 1)) + &window);
    if lower >= upper {
        return Vec::new();
    }
    let mut found: Vec<Term> = simplest_between(lower, upper, 8).map(Term::number).into_iter().collect();
    found.extend(
        [lower, upper].into_iter().filter(|end| end.denom().bits() < SHORT_BITS).cloned().map(Term::number),
    );
    let zero = Term::integer(0);
    let parts: Vec<_> = term.subterms().into_iter().filter(|part| !part.is_under_binder()).collect();
    let angles = special_angles(goal);
    for part in parts
        .iter()
        .filter(|part| part.has_variable() && !part.args().is_empty() && part.args()[0].size() < SOLVED_SIZE)
    {
        let argument = &part.args()[0];
        let targets = match part.op() {
            Op::Function(Function::Sin | Function::Cos | Function::Delta)
                if solve(argument, variable, &zero).is_none() =>
            {
                continue;
            }
            Op::Function(Function::Sin | Function::Cos) => {
                let span = sample::plain(context, argument, &context.cell);
                shifted_into(context, &angles, span.lower_f64(), span.upper_f64())
            }
            Op::Function(Function::Delta) => {
                shifted_into(context, &angles, 0.01, std::f64::consts::PI - 0.01)
                    .iter()
                    .map(|theta| theta - theta.apply(Function::Sin))
                    .collect()
            }
            Op::Function(Function::Ln) => vec![Term::integer(1), Term::integer(1).apply(Function::Exp)],
            Op::Function(Function::Abs) if solve(argument, variable, &zero).is_none() => {
                // An even power has a root on each side.
                found.extend(
                    isolate(argument, variable, &zero)
                        .into_iter()
                        .flat_map(|root| [(-&root).simplified(), root]),
                );
                continue;
            }
            Op::Power(_) | Op::Function(Function::Abs | Function::Exp) => vec![zero.clone()],
            _ => continue,
        };
        found.extend(
            targets.iter().filter_map(|target| solve(argument, variable, target)).map(|(value, _)| value),
        );
    }
    if term.size() < SMALL_TERM {
        let slope = derivative::of(term, variable, Kinks::Allowed).ok();
        found.extend(slope.and_then(|slope| isolate(&slope.term, variable, &zero)));
        found.extend(
            context
                .variables()
                .map(|other| other.of.clone())
                .filter(|other| other != variable && parts.contains(&other)),
        );
        if let Some(square) =
            simplest_between(&(lower * lower), &(upper * upper), 4).filter(|_| lower.is_positive())
        {
            found.push(Term::number(square).pow(ratio(1, 2)).simplified());
        }
    }
    found.extend(recognised(context, lower, upper));
    let mut seen: FxHashSet<_> =
        boundaries(context, range).into_iter().map(|boundary| boundary.value).collect();
    found.retain(|value| reaches(context, value, range) && seen.insert(value.clone()));
    found.truncate(MOST_VALUES);
    found
}
