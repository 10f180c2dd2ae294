//! Where a binder stands, and a few points there at which to look at it.

use crate::checker::goal::Context;
use crate::enclosure::{Effort, Range};
use crate::language::domain::Assumption;
use crate::language::{Inequality, Op, Term};
use crate::number::{Big, Rational, ratio};
use crate::prover::engine::{accuracy, pointwise, sample};
use crate::prover::outcome::{Setback, Undecided};

/// Enough for a difference that cancels to the fourth order, at the smallest distance that is looked at.
const BITS: u32 = 1_024;
/// Combinations of values that are tried, and how many of those in the domain are kept.
const TRIED_POINTS: usize = 40;
const MOST_POINTS: usize = 10;
/// Where a variable is looked at, in 64ths of its range; or how far out, if that is unbounded.
const PLACES: [(i64, i64); 7] = [(32, 1), (0, 0), (64, 30), (1, 2), (63, 10), (16, 3), (48, 5)];

/// Each variable of a context, fixed.
pub type Spot = Vec<Range>;

pub struct Place<'a> {
    pub context: Context<'a>,
    /// The variables of the binders around it, each with its binder.
    pub binders: Vec<(Term, Term)>,
}

/// A binder that has been opened, with the hints inside it applied.
pub struct Binding<'p, 'a> {
    pub place: &'p Place<'a>,
    pub inside: Place<'a>,
    pub variable: Term,
    pub limits: [Term; 2],
    pub body: Term,
}

pub fn obstacle(reason: String) -> Setback {
    let advice = "cut the range at the singular point, or substitute so that the integrand is bounded";
    Setback::Undecided(Undecided::because(reason, advice), false)
}

impl<'a> Place<'a> {
    pub fn given(&self, fact: Inequality) -> Self {
        Self { context: self.context.assuming(&[Assumption::Fact(fact)]), binders: self.binders.clone() }
    }

    /// With the variable of `binder` between its limits.
    pub fn inside(&self, binder: &Term, variable: &Term, [from, to]: &[Term; 2]) -> Self {
        let centre = sample::centre(&self.context.cell);
        let is_reversed = || self.position(from, &centre) > self.position(to, &centre);
        let range = match binder.op() {
            Op::Integral if is_reversed() => vec![Assumption::strictly_between(variable, to, from)],
            Op::Integral => vec![Assumption::strictly_between(variable, from, to)],
            Op::Iterated(_) => {
                vec![Assumption::between(variable, from, to), Assumption::Fact(Inequality::whole(variable))]
            }
            _ => vec![Assumption::between(variable, from, to)],
        };
        let binders = [&self.binders[..], &[(variable.clone(), binder.clone())]].concat();
        Self { context: self.context.assuming(&range), binders }
    }

    pub fn value(&self, term: &Term, spot: &[Range]) -> Big {
        match term.has_integral() || term.has_root() {
            true => accuracy::value(&self.context, term, spot),
            false => sample::enclosure(term, spot, Effort::plain(BITS, self.context.deadline)).range,
        }
    }

    /// About the value of a limit, which may be infinite.
    pub fn position(&self, limit: &Term, spot: &[Range]) -> f64 {
        limit
            .infinite_sign()
            .map_or_else(|| sample::middle(&self.value(limit, spot)), |sign| sign as f64 * f64::INFINITY)
    }
}

/// Values of a variable: its middle, its ends and some between, then 0.
fn values(range: &Range) -> Vec<Rational> {
    let at = |(index, (part, distance)): (usize, (i64, i64))| match (&range.lower, &range.upper) {
        (Some(_), Some(_)) if part % 64 == 0 => range.near_end(part == 0).lower.expect("it is fixed"),
        (Some(lower), Some(upper)) => sample::decimal_at(lower, upper, ratio(part, 64)),
        (Some(lower), None) => lower.ceil() + ratio(distance, 1),
        (None, Some(upper)) => upper.floor() - ratio(distance, 1),
        (None, None) => ratio(if index % 2 == 0 { distance } else { -distance }, 1),
    };
    let spread: Vec<_> = PLACES.into_iter().enumerate().map(at).collect();
    let whole = spread.iter().map(Rational::round).collect();
    let is_inside = |value: &Rational| {
        range.lower.as_ref().is_none_or(|lower| lower <= value)
            && range.upper.as_ref().is_none_or(|upper| value <= upper)
    };
    [spread, vec![ratio(0, 1)], whole].concat().into_iter().filter(is_inside).collect()
}

impl Binding<'_, '_> {
    /// Points of the place that differ in the variables that the binder uses.
    pub fn spots(&self) -> Vec<Spot> {
        let context = &self.place.context;
        let choices: Vec<_> = context.variables().map(|range| (range, values(range))).collect();
        let is_used =
            |range: &Range| self.limits.iter().chain([&self.body]).any(|term| term.contains(&range.of));
        let used: Vec<_> = choices.iter().map(|(range, _)| is_used(range)).collect();
        let (mut spots, mut random) = (Vec::<Spot>::new(), fastrand::Rng::with_seed(0));
        for round in 0..TRIED_POINTS {
            // All variables move together at first, which finds two corners.
            let mut pick = |count: usize| {
                if round <= PLACES.len() { round % count.max(1) } else { random.usize(..count.max(1)) }
            };
            let fixed = choices
                .iter()
                .map(|(range, values)| Some(range.fixed(values.get(pick(values.len()))?.clone())));
            let Some(spot) = fixed.collect::<Option<Spot>>() else { break };
            let is_new =
                |known: &Spot| (0..used.len()).any(|index| used[index] && known[index] != spot[index]);
            if spots.len() < MOST_POINTS
                && spots.iter().all(is_new)
                && pointwise::is_feasible(context, &sample::as_point(&spot))
            {
                spots.push(spot);
            }
        }
        spots
    }

    /// The value of `term` where the binder's variable is `at`.
    pub fn value(&self, term: &Term, spot: &[Range], at: f64) -> Big {
        self.place.value(term, &with(spot, &self.variable, at))
    }

    /// The lesser and the greater limit.
    pub fn span(&self, spot: &[Range]) -> [f64; 2] {
        let [from, to] = self.limits.each_ref().map(|limit| self.place.position(limit, spot));
        if from <= to { [from, to] } else { [to, from] }
    }

    /// Points strictly inside the range, in increasing order. Towards an infinite end they thin out.
    pub fn grid(&self, spot: &[Range], steps: u32) -> Vec<f64> {
        let [low, high] = self.span(spot);
        let far = |t: f64| (t / (1.0 - t)).powi(2);
        let at = |t: f64| match (low.is_finite(), high.is_finite()) {
            (true, true) => low + (high - low) * t,
            (true, false) => low + far(t),
            (false, true) => high - far(1.0 - t),
            (false, false) => far(t) - far(1.0 - t),
        };
        (1..steps)
            .map(|step| at(f64::from(step) / f64::from(steps)))
            .filter(|x| low < *x && *x < high)
            .collect()
    }
}

/// `spot` with one more variable. It has no value if `at` is not finite.
pub fn with(spot: &[Range], variable: &Term, at: f64) -> Spot {
    let value = Rational::from_float(at);
    [spot, &[Range { of: variable.clone(), lower: value.clone(), upper: value }]].concat()
}
