//! Solves the equations among a claim's conditions, which no sample would hit.

use crate::checker::meaning::{Claim, Variable};
use crate::language::normal::Polynomial;
use crate::language::syntax::Comparison;
use crate::language::{Function, Op, Term};
use crate::number::ratio;
use crate::prover::engine::sample::SMALL_TERM;
use std::collections::BTreeMap;

/// Ways of solving that are kept, among all choices of variables and of branches.
const MOST_SOLUTIONS: usize = 8;

/// Variables, each with its value in terms of those that stay free.
pub type Solution = Vec<(Term, Term)>;

/// Ways to satisfy the equations of `claim`, as far as they can be solved. A value need not be defined everywhere.
pub fn solutions(claim: &Claim) -> Vec<Solution> {
    claim.conditions.iter().fold(vec![Solution::new()], |known, condition| {
        let ways = |solution: &Solution| match condition.comparison {
            Comparison::Equal => extended(claim, solution, &(&condition.left - &condition.right)),
            _ => {
                let solved = alternatives(&condition.left).flat_map(|zero| extended(claim, solution, zero));
                [solution.clone()].into_iter().chain(solved.filter(|other| other != solution)).collect()
            }
        };
        known.iter().flat_map(ways).take(MOST_SOLUTIONS).collect()
    })
}

/// What vanishes in each equation among the operands of a disjunction, where `l == r` is `-abs(l - r)`.
fn alternatives(disjunction: &Term) -> impl Iterator<Item = &Term> {
    let operands = disjunction.reachable(|part| if *part.op() == Op::If { part.args() } else { &[] });
    operands.into_iter().filter(move |_| *disjunction.op() == Op::If).filter_map(|operand| {
        let distance = operand.args().last().filter(|last| *last.op() == Op::Function(Function::Abs))?;
        (*operand == -distance).then(|| &distance.args()[0])
    })
}

/// `solution` with one more variable, chosen to make `zero` vanish; or as it is, if none can be.
fn extended(claim: &Claim, solution: &Solution, zero: &Term) -> Vec<Solution> {
    let zero = zero.substitute(solution);
    let is_usable =
        |range: &&Variable| zero.size() < SMALL_TERM && !zero.has_measure() && zero.contains(&range.variable);
    let mut unknowns: Vec<_> = claim.variables.iter().rev().filter(is_usable).collect();
    // A solution is seldom an integer.
    unknowns.sort_by_key(|range| range.is_integer);
    let by_formula = |range: &&Variable| {
        let variable = range.variable.clone();
        zeros(&zero, &variable).into_iter().map(move |value| (variable.clone(), value))
    };
    let mut found: Vec<_> = unknowns.iter().flat_map(by_formula).collect();
    if found.is_empty() {
        found.extend(unknowns.iter().flat_map(|range| roots(&zero, range, solution)));
    }
    let with = |(variable, value): (Term, Term)| {
        let earlier = solution.iter().map(|(other, known)| (other.clone(), known.at(&variable, &value)));
        earlier.chain([(variable.clone(), value.clone())]).collect()
    };
    if found.is_empty() { vec![solution.clone()] } else { found.into_iter().map(with).collect() }
}

/// Roots over the whole range and over its halves, with an infinite end cut short.
fn roots(zero: &Term, range: &Variable, solution: &Solution) -> Vec<(Term, Term)> {
    const REACH: i64 = 100;
    let [from, to] = [&range.from, &range.to].map(|end| {
        end.infinite_sign().map_or_else(|| end.substitute(solution), |sign| Term::integer(sign * REACH))
    });
    let middle = (&from + &to).half();
    let root =
        |ends: [&Term; 2]| Term::binder(Op::Root, range.name(), &range.variable, ends.map(Term::clone), zero);
    [[&from, &to], [&from, &middle], [&middle, &to]].map(|ends| (range.variable.clone(), root(ends))).to_vec()
}

/// Formulas for zeros of `term` in `variable`, if it uses the variable through powers of one atom that can be undone.
fn zeros(term: &Term, variable: &Term) -> Vec<Term> {
    let normal = term.normal();
    let mut atoms = normal
        .terms()
        .flat_map(|(monomial, _)| monomial)
        .map(|(atom, _)| atom)
        .filter(|atom| atom.contains(variable));
    let Some(atom) = atoms.next().filter(|first| atoms.all(|other| other == *first)) else {
        return Vec::new();
    };
    let values = zeros_in_atom(&normal, atom);
    if atom == variable {
        return values;
    }
    let arguments = values.iter().flat_map(|value| match atom.op() {
        Op::Power(exponent) if *exponent != ratio(0, 1) => vec![value.pow(exponent.recip())],
        Op::Function(Function::Exp) => vec![value.apply(Function::Ln)],
        Op::Function(Function::Ln) => vec![value.apply(Function::Exp)],
        Op::Function(Function::Abs) => vec![value.clone(), -value],
        _ => Vec::new(),
    });
    arguments.flat_map(|argument| zeros(&(&atom.args()[0] - argument), variable)).collect()
}

/// For a polynomial with two powers of `atom`, or three in a row.
fn zeros_in_atom(polynomial: &Polynomial, atom: &Term) -> Vec<Term> {
    let mut coefficients = BTreeMap::new();
    for (monomial, factor) in polynomial.terms() {
        let (own, rest): (Vec<_>, _) = monomial.iter().cloned().partition(|(other, _)| other == atom);
        let coefficient =
            coefficients.entry(own.first().map_or(0, |(_, power)| *power)).or_insert(Term::integer(0));
        *coefficient = &*coefficient + Polynomial::single(rest, factor.clone()).to_term();
    }
    match &coefficients.into_iter().collect::<Vec<_>>()[..] {
        [(power, _)] if *power > 0 => vec![Term::integer(0)],
        [(low, b), (high, a)] if high - low == 1 => vec![-b * a.recip()],
        [(low, b), (high, a)] => {
            let root = |power: Term| power.pow(ratio(1, high - low));
            let power = -b * a.recip();
            vec![root(power.clone()), -root(if (high - low) % 2 == 0 { power } else { -power })]
        }
        [(low, c), (_, b), (high, a)] if high - low == 2 => {
            let root = (b.square() - (a * c).scaled(ratio(4, 1))).pow(ratio(1, 2));
            [&root - b, -&root - b].map(|top| top * a.twice().recip()).to_vec()
        }
        _ => Vec::new(),
    }
}
