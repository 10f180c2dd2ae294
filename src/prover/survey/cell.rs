//! A numerical look at a goal on one cell of a subdivision: its facts, a few values, and an enclosure.

use super::{estimate, lagrange};
use crate::certificate::Step;
use crate::checker::goal::Goal;
use crate::enclosure::{Effort, Enclosure, Range};
use crate::language::{Inequality, Term};
use crate::number::{Big, Interval, Rational};
use crate::prover::engine::accuracy::{self, Accuracy};
use crate::prover::engine::attempt::Failure;
use crate::prover::engine::sample::{self, Point, variables_of};
use crate::prover::engine::search::Search;
use crate::prover::engine::{closing, pointwise};

/// A fact that falls below 0 by less than this part of its width does so by rounding, at an end of a range.
const ROUNDING_OF_A_FACT: f64 = 1e-6;
/// A Taylor model keeps this part of its width, or of the least value, as room for another checker's.
const SLACK: f64 = 0.1;
/// The margin that is reported should be at least this part of the true one,
const POLISH: f64 = 0.5;
/// unless it takes more rounds than this.
const ROUNDS_OF_POLISH: u32 = 10;
/// Integrals are dear, and a cell this many times more uncertain than its value is cut whatever its corner shows.
const HOPELESS: f64 = 10.0;
/// A centre this many times sharper than its sign needs has inherited a digit too many.
const SPARE_DIGIT: f64 = 12.0;
/// With this many variables free to move, a cell is *crowded*: few things are dearer than halving them all.
const CROWD: usize = 4;
/// There the order rises up to this, for as long as the last rise gained more than the bound still lacks.
const CROWDED_ORDER: u32 = 4;
/// For this many rounds it is probed for ties only if a value is below that part of what its bound lacks.
const ROUNDS_WITHOUT_PROBES: u32 = 12;
const NEAR_A_TIE: f64 = 1e-3;

/// What a cell inherits from the one that it was cut from.
#[derive(Clone)]
pub struct Descent<'a> {
    pub depth: u32,
    /// The least value of the goal seen so far.
    pub floor: f64,
    /// `None` if the goal has no integral.
    accuracy: Option<Accuracy>,
    /// Whether the cell at which this search began was crowded, or bound by an equation.
    pub is_crowded: bool,
    /// The variables in use there. Moving to a face removes one, and does not hasten the rounds.
    variables: usize,
    /// The cell at which this search began.
    pub start: &'a [Range],
}

/// One attempt to enclose a term.
#[derive(Clone)]
pub struct Look {
    pub effort: Effort,
    pub found: Enclosure<Big>,
}

impl Look {
    pub fn closing(&self, goal: &Goal) -> Option<Step> {
        closing::by_enclosure(goal, self.effort.order, &self.found)
    }

    /// For a fact: whether its boundary may run through the cell.
    fn is_cutting(&self) -> bool {
        let range = &self.found.range;
        !(range.lower_f64() >= -ROUNDING_OF_A_FACT * range.width() && range.is_bounded())
    }
}

pub struct Cell<'a, 'c> {
    pub search: Search<'a>,
    pub goal: &'a Goal<'c>,
    pub descent: Descent<'a>,
    /// Positions of the variables that the goal's term uses.
    pub used: Vec<usize>,
}

/// What a look at a cell has found.
pub struct Survey<'a, 'c> {
    pub cell: Cell<'a, 'c>,
    /// The facts whose boundaries run through the cell.
    pub cutting: Vec<usize>,
    /// The enclosures of those facts.
    pub boundaries: Vec<Look>,
    /// For a crowded cell on which some multiples of those facts raise the bound.
    pub levelled: Option<Levelled>,
    pub centre: Big,
    /// The least of the values sampled.
    pub least: Big,
    pub look: Look,
    /// The step that closes the goal by `look`, however little margin that leaves.
    pub closing: Option<Step>,
}

/// The goal's term less multiples of facts, which is no greater wherever they hold.
pub struct Levelled {
    pub multiples: Vec<(usize, Rational)>,
    pub term: Term,
    pub look: Look,
    pub centre: Big,
}

impl Survey<'_, '_> {
    /// Whether probing for ties can wait: the cell is one of a great many, and no value seen in it is near 0.
    pub fn is_far_from_a_tie(&self) -> bool {
        let Self { cell, least, look, .. } = self;
        cell.descent.is_crowded
            && cell.descent.depth > 0
            && cell.rounds() < ROUNDS_WITHOUT_PROBES
            && least.lower_f64() > -NEAR_A_TIE * look.found.range.lower_f64()
    }

    /// The term with the best bound, and its enclosure.
    pub fn best(&self) -> (&Term, &Look) {
        let own = (&self.cell.goal.shows.term, &self.look);
        self.levelled.as_ref().map_or(own, |levelled| (&levelled.term, &levelled.look))
    }
}

impl<'a, 'c> Cell<'a, 'c> {
    /// The whole cell of `goal`.
    pub fn first(search: Search<'a>, goal: &'a Goal<'c>) -> Self {
        let accuracy = goal.shows.term.has_integral().then(Accuracy::rough);
        let (term, start) = (&goal.shows.term, &goal.context.cell);
        let used = variables_of(goal, term);
        let free = used.iter().filter(|position| start[**position].width() > 0.0);
        let is_crowded = (free.count() >= CROWD || lagrange::is_bound(goal))
            && !term.subterms().iter().any(|part| part.op().is_binder());
        Self::new(
            search,
            goal,
            Descent { depth: 0, floor: f64::INFINITY, accuracy, is_crowded, variables: used.len(), start },
        )
    }

    pub fn new(search: Search<'a>, goal: &'a Goal<'c>, descent: Descent<'a>) -> Self {
        Self { search, goal, descent, used: variables_of(goal, &goal.shows.term) }
    }

    /// What a half of this cell inherits.
    pub fn descended(&self) -> Descent<'a> {
        Descent { depth: self.descent.depth + 1, ..self.descent.clone() }
    }

    pub fn dimension(&self) -> u32 {
        if self.descent.is_crowded { self.descent.variables } else { self.used.len() }.max(1) as u32
    }

    /// About how often every variable has been halved.
    pub fn rounds(&self) -> u32 {
        self.descent.depth / self.dimension()
    }

    pub fn has_integral(&self) -> bool {
        self.descent.accuracy.is_some()
    }

    /// Encloses a fact plainly, and by a Taylor model if that leaves its sign open.
    pub fn look_at_fact(&self, fact: &Inequality) -> Look {
        let context = &self.goal.context;
        let look =
            |effort: Effort| Look { effort, found: sample::enclosure(&fact.term, &context.cell, effort) };
        let plain = look(Effort::plain(context.bits, context.deadline));
        let range = &plain.found.range;
        let is_open = range.lower_f64() < -ROUNDING_OF_A_FACT * range.width() && range.upper_sign().is_gt();
        match () {
            () if !is_open || fact.term.has_measure() => plain,
            () if fact.term.has_integral() => {
                look(Accuracy { digits: 4 + self.descent.depth.min(8), pieces: 40 }.effort(context, 2))
            }
            () => look(Effort { order: 2, ..plain.effort }),
        }
    }

    /// Encloses the goal, and samples its centre and its lowest corner. Fails if it is false at either.
    pub fn survey(mut self, facts: &[Look]) -> Result<Survey<'a, 'c>, Failure> {
        let goal = self.goal;
        let centre = self.value_at(sample::centre(&goal.context.cell), true)?;
        if let Some(inherited) = &mut self.descent.accuracy
            && inherited.digits > Accuracy::rough().digits
            && centre.width() < accuracy::clear_sign(&centre) / SPARE_DIGIT
        {
            inherited.digits -= 1;
        }
        let look = self.look(&centre);
        let (range, mut least) = (&look.found.range, centre.clone());
        let is_ample = range.is_positive() && range.lower_f64() >= POLISH * centre.upper_f64();
        let is_hopeless = self.has_integral() && range.width() > HOPELESS * centre.upper_f64();
        if !is_ample && !is_hopeless && !self.used.is_empty() {
            let lowest = |(range, rise): (&Range, &f64)| {
                if *rise == 0.0 { range.centre() } else { range.near_end(*rise > 0.0) }
            };
            let corner = goal.context.cell.iter().zip(&look.found.rises).map(lowest);
            least = least.min(&self.value_at(corner.collect(), false)?);
        }
        // A fact that a substitution has made trivial is still enclosed with rounding errors.
        let is_trivial =
            |fact: &Inequality| fact.term.size() < sample::SMALL_TERM && fact.term.normal().is_zero();
        let cutting: Vec<_> = (0..facts.len())
            .filter(|fact| facts[*fact].is_cutting() && !is_trivial(&goal.context.facts[*fact]))
            .collect();
        let boundaries: Vec<_> = cutting.iter().map(|fact| facts[*fact].clone()).collect();
        let is_open = self.descent.is_crowded && !self.accepts(&look, &least);
        let levelled = is_open.then(|| self.levelled(&look, &cutting, &boundaries)).flatten();
        if let Some(levelled) = levelled.as_ref().filter(|_| !lagrange::is_bound(goal)) {
            let (fact, _) = levelled.multiples[0];
            let edge = lagrange::just_inside(&goal.context, fact, &facts[fact].found.rises);
            edge.map(|point| self.value_at(point, false)).transpose()?;
        }
        let closing = look.closing(goal);
        Ok(Survey { cell: self, cutting, boundaries, levelled, centre, least, closing, look })
    }

    fn levelled(&self, own: &Look, cutting: &[usize], boundaries: &[Look]) -> Option<Levelled> {
        let context = &self.goal.context;
        let facts = cutting.iter().copied().zip(boundaries.iter().map(|look| &look.found));
        let multiples = Some(lagrange::multiples(&own.found, facts)).filter(|found| !found.is_empty())?;
        let term = multiples.iter().fold(self.goal.shows.term.clone(), |rest, (fact, times)| {
            rest - context.facts[*fact].term.scaled(times.clone())
        });
        let (rest, centre) = (self.goal.with(term), sample::centre(&context.cell));
        let centre = accuracy::value(context, &rest.shows.term, &centre);
        let look = Cell::new(self.search, &rest, self.descent.clone()).look(&centre);
        let is_better = look.found.range.lower_f64() > own.found.range.lower_f64();
        is_better.then_some(Levelled { multiples, term: rest.shows.term, look, centre })
    }

    /// Samples the goal, and fails if it is false there. At the centre this also sets the accuracy.
    fn value_at(&mut self, point: Vec<Range>, is_centre: bool) -> Result<Big, Failure> {
        let (context, term) = (&self.goal.context, &self.goal.shows.term);
        let value = match &mut self.descent.accuracy {
            Some(accuracy) if is_centre => {
                accuracy::refine(context, term, &point, accuracy, accuracy::clear_sign)
            }
            Some(accuracy) => {
                accuracy::refine(context, term, &point, &mut accuracy.clone(), accuracy::clear_sign)
            }
            None => sample::plain(context, term, &point),
        };
        let is_inside = context.facts.iter().all(|fact| {
            fact.term.has_measure() || !accuracy::value(context, &fact.term, &point).is_negative()
        });
        if is_inside && (value.is_negative() || (value.is_zero() && self.goal.shows.strict)) {
            let point = sample::as_point(&point);
            if pointwise::is_feasible(context, &point) && !self.is_excluded_by_measure(&point) {
                return Err(Failure::FalseAt(point));
            }
        }
        if is_inside && value.is_positive() {
            self.descent.floor = self.descent.floor.min(value.upper_f64());
        }
        Ok(value)
    }

    /// Whether a fact about an algorithm rules `point` out.
    fn is_excluded_by_measure(&self, point: &Point) -> bool {
        let context = &self.goal.context;
        let measured = context.facts.iter().filter(|fact| fact.term.has_measure());
        !self.search.is_trial()
            && measured.into_iter().any(|fact| {
                estimate::signed(self.search.strategy, context, &fact.term.substitute(point)).is_negative()
            })
    }

    /// Rises as cells shrink, and less with each further variable, whose monomials multiply the cost.
    fn order(&self) -> u32 {
        let (depth, extra) = (self.descent.depth, self.goal.context.bits / 32 - 2);
        let highest = |pair: [u32; 4]| pair[(self.dimension() as usize - 1).min(3)];
        match self.descent.accuracy {
            Some(accuracy) if self.used.is_empty() => accuracy.order(),
            Some(accuracy) => highest([accuracy.digits + 2 + 2 * extra, accuracy.digits.min(5), 3, 2]),
            None => {
                (2 + highest([2 * depth, depth / 2, depth / 6, 0])).min(highest([16 + 4 * extra, 8, 4, 2]))
            }
        }
    }

    /// The plain enclosure if it is good enough, and otherwise a Taylor model.
    pub fn look(&self, centre: &Big) -> Look {
        let (context, term) = (&self.goal.context, &self.goal.shows.term);
        let look = |effort: Effort| Look { effort, found: sample::enclosure(term, &context.cell, effort) };
        let plain = look(Effort::plain(context.bits, context.deadline));
        if self.accepts(&plain, centre) || (self.used.is_empty() && self.descent.accuracy.is_none()) {
            return plain;
        }
        if self.descent.is_crowded {
            return self.by_rising_orders(centre, |order| look(Effort { order, ..plain.effort }));
        }
        let order = self.order();
        // A cell needs a few more pieces than its centre does.
        let accuracy = self.descent.accuracy.map(|accuracy| Accuracy {
            pieces: accuracy.pieces + if self.used.is_empty() { 0 } else { 2 + accuracy.pieces / 4 },
            ..accuracy
        });
        look(accuracy.map_or(Effort { order, ..plain.effort }, |accuracy| accuracy.effort(context, order)))
    }

    /// One more order costs a few times as much, and can do the work of halving every variable.
    fn by_rising_orders(&self, centre: &Big, at_order: impl Fn(u32) -> Look) -> Look {
        let mut best = at_order(2);
        for order in 3..=CROWDED_ORDER {
            let is_flat = best.found.rises.iter().all(|rise| *rise == 0.0);
            if is_flat || !centre.is_positive() || self.accepts(&best, centre) {
                break;
            }
            let next = at_order(order);
            let (bound, before) = (next.found.range.lower_f64(), best.found.range.lower_f64());
            if bound > before {
                best = next;
            }
            if bound - before <= -bound {
                break;
            }
        }
        best
    }

    /// Whether `look` shows the goal with its slack and its polish, where `least` is the least value seen.
    pub fn accepts(&self, look: &Look, least: &Big) -> bool {
        let Some(margin) = self.goal.margin(&look.found.range) else { return false };
        let slack = if look.effort.order == 0 {
            0.0
        } else {
            SLACK * least.upper_f64().min(look.found.range.width())
        };
        let is_polished = !self.search.polishes
            || self.descent.is_crowded
            || self.descent.depth > ROUNDS_OF_POLISH * self.dimension()
            || margin >= POLISH * self.descent.floor.min(least.upper_f64());
        margin >= slack && is_polished
    }
}
