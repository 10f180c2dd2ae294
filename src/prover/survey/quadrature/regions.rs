//! Cuts an inner integral exactly where its body changes branch along a line or a conic. The place of that
//! change moves with the outer variables, so no cut by a number could follow it.

use crate::language::normal::Polynomial;
use crate::language::{Function, Op, Term};
use crate::number::ratio;
use num_traits::{Signed, Zero};

/// Each test that is taken apart makes up to three integrals of one.
const MOST_TESTS: u32 = 4;

/// Equal to an `integral` without variables, if that is defined.
pub fn separated(integral: &Term) -> Term {
    let [from, to, body] = integral.args() else { unreachable!("an integral has limits and a body") };
    if body.subterms().iter().all(|part| *part.op() != Op::Integral) {
        return integral.clone();
    }
    let outer = Term::variable("#outer");
    let body = integral.body_at(&outer).rewrite(&|part| {
        let is_inner = *part.op() == Op::Integral && part.has_variable() && !part.is_under_binder();
        is_inner.then(|| {
            let variable = Term::variable("#region");
            cut(&part.body_at(&variable), &variable, [&part.args()[0], &part.args()[1]], MOST_TESTS)
        })
    });
    Term::binder(Op::Integral, "s", &outer, [from.clone(), to.clone()], &body)
}

/// The test of a branching operation, and its values where that is positive and where it is negative.
fn branches(term: &Term) -> Option<(Term, [Term; 2])> {
    match (term.op(), term.args()) {
        (Op::If, [test, a, b]) => Some((test.clone(), [a.clone(), b.clone()])),
        (Op::Function(Function::Abs), [a]) => Some((a.clone(), [a.clone(), -a])),
        (Op::Max, [a, b]) => Some((a - b, [a.clone(), b.clone()])),
        (Op::Min, [a, b]) => Some((b - a, [a.clone(), b.clone()])),
        _ => None,
    }
}

fn cut(body: &Term, variable: &Term, [from, to]: [&Term; 2], tests: u32) -> Term {
    // The zeros are to be limits, so they must be defined everywhere.
    let is_total = |test: &Term| {
        test.subterms().iter().all(|part| match part.op() {
            Op::Power(exponent) => !part.has_variable() || (exponent.is_integer() && exponent.is_positive()),
            Op::Function(function) => function.defined_where(part).is_empty(),
            op => !op.is_binder() && !matches!(op, Op::Within | Op::Bound(_)),
        })
    };
    let found = body.subterms().into_iter().filter(|_| tests > 0).find_map(|part| {
        let (test, values) = branches(part).filter(|(test, _)| is_total(test))?;
        Some((part, values, sign_changes(&test, variable)?))
    });
    let Some((part, values, (zeros, starts_positive))) = found else {
        return Term::binder(Op::Integral, "t", variable, [from.clone(), to.clone()], body);
    };
    let both = |op: Op, a: &Term, b: &Term| Term::new(op, vec![a.clone(), b.clone()]);
    let (least, most) = (both(Op::Min, from, to), both(Op::Max, from, to));
    let stretch = |index: usize| {
        // The part of the way from `from` to `to` that lies between two neighbouring zeros.
        let clamped = |end: &Term| {
            let raised =
                index.checked_sub(1).map_or(end.clone(), |before| both(Op::Max, end, &zeros[before]));
            let lowered = zeros.get(index).map_or(raised.clone(), |next| both(Op::Min, &raised, next));
            both(Op::Min, &both(Op::Max, &lowered, &least), &most)
        };
        let value = &values[usize::from(starts_positive != index.is_multiple_of(2))];
        let branch = body.rewrite(&|other| (other == part).then(|| value.clone()));
        cut(&branch, variable, [&clamped(from), &clamped(to)], tests - 1)
    };
    Term::new(Op::Sum, (0..=zeros.len()).map(stretch).collect())
}

/// For a test of degree 1 or 2 with a rational leading coefficient: points, in order, between which its signs
/// alternate, and whether the first sign is positive. Without real zeros, the two points coincide.
fn sign_changes(test: &Term, variable: &Term) -> Option<(Vec<Term>, bool)> {
    let mut coefficients = [(); 3].map(|()| Polynomial::default());
    for (monomial, coefficient) in test.normal().terms() {
        let (own, rest): (Vec<_>, Vec<_>) =
            monomial.iter().cloned().partition(|(atom, _)| atom.contains(variable));
        let degree = match own.as_slice() {
            [] => 0,
            [(atom, power @ 1..=2)] if atom == variable => *power as usize,
            _ => return None,
        };
        coefficients[degree] = Polynomial::single(rest, coefficient.clone()).plus(&coefficients[degree]);
    }
    let [constant, linear, square] = &coefficients;
    let leading =
        if square.is_zero() { linear } else { square }.as_constant().filter(|value| !value.is_zero())?;
    let over = |coefficient: &Polynomial| coefficient.scaled(&-leading.recip()).to_term();
    if square.is_zero() {
        return Some((vec![over(constant)], leading.is_negative()));
    }
    let middle = over(linear).half();
    let reach = Term::new(Op::Max, vec![middle.square() + over(constant), Term::integer(0)]).pow(ratio(1, 2));
    Some((vec![&middle - &reach, middle + reach], leading.is_positive()))
}
