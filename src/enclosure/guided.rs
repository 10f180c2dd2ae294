//! Enclosures that make no choice: a certificate gives the cuts and the brackets.

use super::effort::{Effort, Range};
use super::evaluate::{Cutter, Evaluator, evaluate, from_lower_to_upper};
use super::model::Model;
use super::tape::Node;
use crate::language::Term;
use crate::number::{Big, Interval, Rational};

/// Numbers strictly between 0 and 1, in increasing order.
#[derive(Clone, Debug, Default)]
pub struct Fractions(Vec<Rational>);

impl Fractions {
    pub fn new(values: Vec<Rational>) -> Option<Self> {
        let [zero, one] = [0, 1].map(|end| Rational::from_integer(end.into()));
        let is_ordered = [&zero].into_iter().chain(&values).chain([&one]).is_sorted_by(|a, b| a < b);
        is_ordered.then_some(Self(values))
    }

    pub fn values(&self) -> &[Rational] {
        &self.0
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut values = [self.values(), other.values()].concat();
        values.sort();
        values.dedup();
        Self(values)
    }
}

/// Where to cut the integrals that have these limits, or any others if none are given.
pub struct Cuts {
    pub limits: Option<[Term; 2]>,
    pub at: Fractions,
}

pub struct Guide<'a> {
    pub cuts: &'a [Cuts],
    pub brackets: &'a Fractions,
}

impl Guide<'_> {
    /// Holds the value of `term` at every point of the cell where it is defined.
    pub fn enclose(&self, term: &Term, cell: &[Range], effort: Effort) -> Big {
        evaluate(term, cell, effort, self).range
    }

    fn cuts_of(&self, integral: &Term) -> &[Rational] {
        let are_its_own =
            |limits: &[Term; 2]| limits.iter().zip(integral.args()).all(|(a, b)| a.normal() == b.normal());
        let named = self.cuts.iter().find(|cuts| cuts.limits.as_ref().is_some_and(are_its_own));
        named
            .or_else(|| self.cuts.iter().find(|cuts| cuts.limits.is_none()))
            .map_or(&[], |cuts| cuts.at.values())
    }
}

impl Cutter<Big> for Guide<'_> {
    fn mean(&self, evaluator: &mut Evaluator<Big>, integral: &Node<Big>) -> Model<Big> {
        let Effort { bits, deadline, .. } = evaluator.effort;
        let [mut start, one] = evaluator.whole_range();
        let mut mean = Model::flat(start.clone());
        for end in self.cuts_of(&integral.term).iter().map(|cut| Big::from_rational(cut, bits)).chain([one]) {
            if deadline.has_passed() {
                return Model::flat(Big::whole());
            }
            mean = mean.add(&evaluator.share(integral, &start, &end), evaluator.space);
            start = end;
        }
        mean
    }

    fn least(&self, evaluator: &mut Evaluator<Big>, minimum: &Node<Big>) -> Big {
        let Effort { bits, deadline, .. } = evaluator.effort;
        let [mut start, one] = evaluator.whole_range();
        let mut reached = evaluator.value(minimum, &start);
        let mut bound = reached.clone();
        for end in self.cuts_of(&minimum.term).iter().map(|cut| Big::from_rational(cut, bits)).chain([one]) {
            if deadline.has_passed() {
                return Big::whole();
            }
            bound = bound.min(&evaluator.piece(minimum, &start, &end).range);
            reached = reached.min(&evaluator.value(minimum, &end));
            start = end;
        }
        from_lower_to_upper(&bound, &reached)
    }

    fn locate(&self, evaluator: &mut Evaluator<Big>, root: &Node<Big>) -> Big {
        let Effort { bits, deadline, .. } = evaluator.effort;
        let ([zero, one], brackets) = (evaluator.whole_range(), self.brackets.values());
        if brackets.is_empty() || deadline.has_passed() {
            return zero.hull(&one);
        }
        let last = brackets.len() + 1;
        let fraction = |index: usize| match index {
            0 => zero.clone(),
            _ => brackets.get(index - 1).map_or_else(|| one.clone(), |value| Big::from_rational(value, bits)),
        };
        let rise = evaluator.rise(root);
        let mut side = |index: usize| evaluator.side(root, &rise, &fraction(index));
        let (below, _) = bisect(0, last, |index| side(index).is_negative());
        let (_, above) = bisect(below, last, |index| !side(index).is_positive());
        fraction(below).hull(&fraction(above))
    }
}

/// Two neighbours, of which the first is `low` or passes the test, and the second is `high` or fails it.
fn bisect(mut low: usize, mut high: usize, mut is_low: impl FnMut(usize) -> bool) -> (usize, usize) {
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if is_low(middle) { &mut low } else { &mut high }) = middle;
    }
    (low, high)
}
