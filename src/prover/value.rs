//! The value of an expression to a number of digits.

use super::definedness::defined;
use super::engine::sample;
use super::outcome::{Setback, Undecided, Undefined, at_rising_precision};
use super::strategy::STRATEGY;
use super::survey::estimate;
use super::survey::quadrature::{self, Aim};
use super::{hints, oscillation};
use crate::checker::goal::Context;
use crate::language::Term;
use crate::language::domain::Domain;
use crate::language::scope::Scope;
use crate::limits::{self, Deadline};
use crate::number::decimal::{self, Decimal, Rounding};
use crate::number::{Big, Interval, Rational, ratio};
use crate::options::contained;
use num_traits::{Signed, Zero};

/// The first, coarse enclosure has this many places, and each later one this many times more.
const FIRST_PLACES: u32 = 3;
const FINER: u32 = 3;
const PLACES_OF_DOUBLES: u32 = 12;
/// Up to this many places a quadrature takes little longer than a coarse one, unless its integrals are nested.
const PLACES_AT_ONCE: u32 = 200;
const MOST_PIECES: u32 = 1_000_000;
/// Leaves room for rounding the bounds, and for a small factor in front of an integral.
const SPARE_PLACES: u32 = 1;
/// For rounding, beyond the bits of the places.
const SPARE_BITS: u32 = 40;
const DIFFERING_PLACES: i32 = 4;
/// A method is given up once this many rounds have failed to halve the width.
const MOST_STALLS: u32 = 2;

/// Encloses a term to about so many places, at a precision of so many bits.
type Method<'a> = &'a dyn Fn(u32, u32) -> Option<Big>;

/// Bounds rounded outward. A missing one is infinite.
#[derive(Clone, Debug)]
pub struct Value {
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    /// Why the bounds are further apart than was asked, if they are.
    pub shortfall: Option<Undecided>,
}

/// Aims for bounds no further apart than `10^-digits · max(1, |value|)`.
pub fn enclose(scope: &Scope, term: &Term, digits: u32, deadline: Deadline) -> Result<Value, Undefined> {
    contained(|| narrow(scope, term, digits, deadline)).unwrap_or_else(|failure| {
        Ok(Value { lower: None, upper: None, shortfall: Some(Undecided::internal(failure)) })
    })
}

fn narrow(scope: &Scope, term: &Term, digits: u32, deadline: Deadline) -> Result<Value, Undefined> {
    let hinted = at_rising_precision(scope, deadline, |context| {
        let hinted = hints::applied(context, term)?;
        defined(context, Domain::of(0, [&hinted]))
            .map(|_| oscillation::calmed(context, &hinted, digits + SPARE_PLACES))
    });
    match hinted {
        Ok(hinted) => Ok(approach(scope, &hinted, digits, deadline)),
        Err(Setback::Undefined(undefined)) => Err(undefined),
        Err(Setback::Undecided(reason, _)) => Ok(Value { lower: None, upper: None, shortfall: Some(reason) }),
    }
}

/// Narrows an enclosure of a defined term until it has the digits, or nothing narrows it further.
fn approach(scope: &Scope, term: &Term, digits: u32, deadline: Deadline) -> Value {
    let is_direct = !term.has_integral() && !term.has_measure();
    if let Some(exact) = is_direct.then(|| term.simplified().as_number().cloned()).flatten() {
        return rounded(Some(exact.clone()), Some(exact), digits).0;
    }
    let by_gauss = |places: u32, bits: u32| {
        let aim = Aim { digits: places + SPARE_PLACES, bits, pieces: MOST_PIECES, deadline };
        quadrature::enclose(term, &[], aim)
    };
    let by_models = |places: u32, bits: u32| {
        Some(estimate::enclose(STRATEGY, &Context::new(scope, bits, deadline), term, places))
    };
    let has_measure = term.has_measure();
    let is_nested = |part: &&Term| part.op().is_binder() && part.args().iter().any(Term::has_integral);
    let is_long = digits > PLACES_AT_ONCE || term.subterms().iter().any(is_nested);
    // Each enclosure of a measure plans the robots' meetings again, which is most of the work.
    let of_models = if has_measure { usize::from(digits > PLACES_OF_DOUBLES) } else { usize::MAX };
    let methods: [(Method, usize); 2] = [(&by_gauss, 0), (&by_models, of_models)];
    let written = |range: &Big| rounded(range.lower_rational(), range.upper_rational(), digits);
    let mut best = Big::whole();
    for &(method, coarse_ones) in &methods[usize::from(is_direct || has_measure)..] {
        // Coarse ones first, so that there is something to show if the time runs out.
        let coarse = std::iter::successors(Some(FIRST_PLACES), |places| Some(places * FINER))
            .take(if is_long { usize::MAX } else { coarse_ones });
        for places in coarse.take_while(|places| places * FINER <= digits && !deadline.has_passed()) {
            best = method(places, bits_for(places)).map_or(best.clone(), |found| best.meet(&found));
        }
        let (mut places, mut bits, mut stalls) = (digits, bits_for(digits), 0);
        while let Some(found) = method(places, bits) {
            let before = best.width();
            best = best.meet(&found);
            if let (value, true) = written(&best) {
                return value;
            }
            if deadline.has_passed() {
                return Value { shortfall: Some(Undecided::out_of_time()), ..written(&best).0 };
            }
            stalls += u32::from(!is_direct && best.width() >= before / 2.0);
            if bits >= limits::PRECISION_BITS || stalls >= MOST_STALLS {
                break;
            }
            (bits, places) = ((bits * 2).min(limits::PRECISION_BITS), places + 2 + places / 4);
        }
    }
    let reason = Undecided::because("more work did not narrow the enclosure", "ask for fewer digits");
    Value { shortfall: Some(reason), ..written(&best).0 }
}

fn bits_for(places: u32) -> u32 {
    match places {
        ..=PLACES_OF_DOUBLES => sample::FIRST_BITS,
        _ => places * 10 / 3 + SPARE_BITS,
    }
}

/// The bounds with as few digits as the width allows, and whether they are within it.
fn rounded(lower: Option<Rational>, upper: Option<Rational>, digits: u32) -> (Value, bool) {
    let least = match (&lower, &upper) {
        (Some(lower), _) if lower.is_positive() => lower.clone(),
        (_, Some(upper)) if upper.is_negative() => -upper,
        _ => Rational::zero(),
    };
    let allowed = least.clone().max(ratio(1, 1)) * decimal::power_of_ten(-(digits as i32));
    // A small value is shown with as many significant digits as are known.
    let gap = lower.as_ref().zip(upper.as_ref()).map(|(lower, upper)| upper - lower);
    let known = gap.filter(|gap| !gap.is_zero()).map_or(i32::MIN, |gap| decimal::first_place(&gap) + 1);
    let first =
        decimal::first_place(&allowed).min((decimal::first_place(&least) + 1 - digits as i32).max(known));
    let at = |place: i32| {
        let round =
            |end: &Option<Rational>, rounding| end.as_ref().map(|end| decimal::round(end, place, rounding));
        let (lower, upper) = (round(&lower, Rounding::Down), round(&upper, Rounding::Up));
        let is_reached = lower
            .as_ref()
            .zip(upper.as_ref())
            .is_some_and(|(lower, upper)| &upper.value - &lower.value <= allowed);
        (Value { lower, upper, shortfall: None }, is_reached)
    };
    // Bounds that fall short are not written far past the place at which they differ.
    let finer = || at((first - 1).max(known.saturating_sub(DIFFERING_PLACES)));
    Some(at(first)).filter(|(_, is_reached)| *is_reached).unwrap_or_else(finer)
}
