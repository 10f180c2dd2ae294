//! Chooses the hints that show improper integrals and flat roots to be defined. They are guesses from a few
//! values, and a term whose ordinary conditions look true gets none.

mod bounds;
mod divergence;
mod pieces;
mod place;
mod roots;
mod zeros;

use super::outcome::Setback;
use crate::certificate::Hint;
use crate::checker::goal::Context;
use crate::checker::hints::{Hinter, outer_variable};
use crate::checker::meaning::Claim;
use crate::language::domain::Assumption;
use crate::language::scope::Relation;
use crate::language::syntax::Comparison;
use crate::language::{Inequality, Op, Term};
use place::Place;
use rustc_hash::FxHashSet;

/// Binders nested deeper than this get no hints: each level multiplies the values that a guess takes.
const DEEPEST_BINDER: usize = 4;

/// Fails if an integral is found not to be defined, or cannot be given a hint.
pub fn choose(outside: &Context, claim: &Claim) -> Result<Vec<Hint>, Setback> {
    let is_equality = |relation: &Relation| relation.comparison == Comparison::Equal;
    let variables = claim.variables.iter().map(|range| range.variable.clone()).collect();
    let mut chooser = Chooser::new(outside, variables, claim.relations.iter().any(is_equality));
    let sides = |relation: &Relation| [relation.left.clone(), relation.right.clone()];
    let mut given = Vec::new();
    for range in &claim.variables {
        chooser.visit_all(&[range.from.clone(), range.to.clone()], &given)?;
        given.extend(range.assumptions());
    }
    for relation in &claim.conditions {
        chooser.visit_all(&sides(relation), &given)?;
        given.extend(relation.inequalities().into_iter().map(Assumption::Fact));
    }
    chooser.visit_all(&claim.witnesses, &given)?;
    chooser.visit_all(&claim.relations.iter().flat_map(sides).collect::<Vec<_>>(), &given)?;
    Ok(chooser.hints)
}

/// A term without variables, with its hints chosen and applied.
pub fn applied(outside: &Context, term: &Term) -> Result<Term, Setback> {
    let mut chooser = Chooser::new(outside, Vec::new(), false);
    chooser.visit_all(std::slice::from_ref(term), &[])?;
    chooser.hinted(term, 0)
}

fn may_need_hint(term: &Term) -> bool {
    term.subterms().iter().any(|part| matches!(part.op(), Op::Integral | Op::Root))
}

struct Chooser<'a> {
    outside: &'a Context<'a>,
    variables: Vec<Term>,
    /// Whether an exact value may be asked for, which takes a formula on each piece.
    is_exact: bool,
    hints: Vec<Hint>,
    /// A binder takes one hint wherever it stands, so it is looked at once.
    seen: FxHashSet<Term>,
}

impl<'a> Chooser<'a> {
    fn new(outside: &'a Context<'a>, variables: Vec<Term>, is_exact: bool) -> Self {
        Self { outside, variables, is_exact, hints: Vec::new(), seen: FxHashSet::default() }
    }

    fn hinted(&self, term: &Term, depth: usize) -> Result<Term, Setback> {
        let hinted = Hinter::new(self.outside, &self.variables, &self.hints).apply(term, depth);
        hinted
            .map_err(|error| place::obstacle(format!("an integral or root could not be rewritten: {error}")))
    }

    fn visit_all(&mut self, terms: &[Term], given: &[Assumption]) -> Result<(), Setback> {
        if !terms.iter().any(may_need_hint) {
            return Ok(());
        }
        let place = Place { context: self.outside.assuming(given), binders: Vec::new() };
        terms.iter().try_for_each(|term| self.visit(term, &place))
    }

    fn visit(&mut self, term: &Term, place: &Place) -> Result<(), Setback> {
        if term.args().is_empty() || !self.seen.insert(term.clone()) {
            return Ok(());
        }
        match (term.op(), term.args()) {
            (Op::If, [test, then, otherwise]) if may_need_hint(term) => {
                self.visit(test, place)?;
                let holds = Inequality::weak(self.hinted(test, place.binders.len())?);
                self.visit(otherwise, &place.given(holds.negated()))?;
                self.visit(then, &place.given(holds))
            }
            (op, _) if op.is_binder() => self.binder(term, place),
            (_, args) => args.iter().try_for_each(|arg| self.visit(arg, place)),
        }
    }

    /// What lies inside comes first, since its hints change the body.
    fn binder(&mut self, binder: &Term, place: &Place) -> Result<(), Setback> {
        let (depth, [from, to, _]) = (place.binders.len(), binder.args()) else {
            unreachable!("a binder has three arguments")
        };
        if depth >= DEEPEST_BINDER || !may_need_hint(binder) {
            return Ok(());
        }
        [from, to].into_iter().try_for_each(|limit| self.visit(limit, place))?;
        let (variable, limits) =
            (outer_variable(depth), [self.hinted(from, depth)?, self.hinted(to, depth)?]);
        let (body, inside) = (binder.body_at(&variable), place.inside(binder, &variable, &limits));
        self.visit(&body, &inside)?;
        if binder.has_measure() {
            return Ok(());
        }
        let binding =
            place::Binding { place, inside, variable, limits, body: self.hinted(&body, depth + 1)? };
        let treatment = match binder.op() {
            Op::Integral => pieces::choose(&binding, self.is_exact)?,
            Op::Root => roots::choose(&binding),
            _ => None,
        };
        self.hints.extend(treatment.map(|treatment| Hint { term: binder.to_string(), treatment }));
        Ok(())
    }
}
