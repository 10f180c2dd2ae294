//! The normal form, printing, domains and derivatives, against reference values at random points.

use super::derivative::{self, Kinks};
use super::domain::{Assumption, Domain};
use super::{Inequality, Term};
use crate::number::{Rational, decimal, ratio};
use crate::testing::reference::{
    ERROR, NoValue, coordinate, expression, or_reject, read, seeded, value, variables,
};
use proptest::prelude::*;
use rug::Float;

type Point = [Rational; 2];

fn point() -> impl Strategy<Value = Point> {
    [coordinate(), coordinate()]
}

fn holds(inequality: &Inequality, point: &Point) -> Result<bool, NoValue> {
    value(&inequality.term, point).map(|value| value > 0 || (value == 0 && !inequality.strict))
}

/// `term` must be defined at `point`, and close to `expected` there.
fn agrees(term: &Term, point: &Point, expected: &Float, tolerance: f64) -> Result<(), TestCaseError> {
    let found = value(term, point);
    prop_assert!(found != Err(NoValue::Undefined), "{term} is not defined");
    let found = or_reject(found)?;
    prop_assert!((found.clone() - expected).abs() <= tolerance, "{term} is {found:.30}, not {expected:.30}");
    Ok(())
}

/// Whether the conditions of definedness hold. Each is itself defined if those before it hold.
fn meets_conditions(term: &Term, point: &Point) -> Result<bool, NoValue> {
    for condition in Domain::of(2, [term]).unwrap() {
        let mut given = condition.given.iter().flat_map(Assumption::facts);
        let applies = given.try_fold(true, |so_far, fact| Ok(so_far && holds(&fact, point)?))?;
        if applies && !holds(&condition.shows, point)? {
            return Ok(false);
        }
    }
    Ok(true)
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn the_normal_form_keeps_value_and_definedness(text in expression(), point in point()) {
        let term = read(&text);
        agrees(&term.simplified(), &point, &or_reject(value(&term, &point))?, ERROR)?;
    }

    #[test]
    fn the_normal_form_is_idempotent(text in expression(), point in point()) {
        let term = read(&text);
        or_reject(value(&term, &point))?;
        prop_assert_eq!(term.simplified().simplified(), term.simplified());
    }

    #[test]
    fn printing_keeps_the_value_and_the_normal_form(text in expression(), point in point()) {
        let expected = or_reject(value(&read(&text), &point))?;
        for term in [read(&text), read(&text).simplified()] {
            let reread = read(&term.to_string());
            prop_assert_eq!(reread.simplified(), term.simplified());
            agrees(&reread, &point, &expected, ERROR)?;
        }
    }

    #[test]
    fn an_inequality_holds_exactly_where_its_key_does(text in expression(), point in point(), strict: bool) {
        let inequality = Inequality { term: read(&text), strict };
        or_reject(value(&inequality.term, &point))?;
        let by_key = holds(&inequality.key(), &point);
        prop_assume!(by_key != Err(NoValue::Unsure));
        prop_assert_eq!(by_key, holds(&inequality, &point));
    }

    #[test]
    fn the_conditions_hold_exactly_where_a_term_is_defined(text in expression(), point in point()) {
        let term = read(&text);
        let (found, is_met) = (value(&term, &point), meets_conditions(&term, &point));
        prop_assume!(found != Err(NoValue::Unsure) && is_met != Err(NoValue::Unsure));
        prop_assert_eq!(is_met, Ok(found.is_ok()));
    }

    #[test]
    fn derivatives_agree_with_differences(text in expression(), point in point()) {
        let (term, [x, _]) = (read(&text), variables());
        prop_assume!(term.contains(&x));
        or_reject(value(&term, &point))?;
        let slope = derivative::of(&term, &x, Kinks::Excluded).map_err(|error| TestCaseError::reject(error.to_string()))?;
        prop_assume!(slope.smooth_where.iter().all(|smooth| holds(smooth, &point) == Ok(true)));
        let step = decimal::power_of_ten(-40);
        let beside = |side: i64| value(&term, &[&point[0] + &step * ratio(side, 1), point[1].clone()]);
        let difference = (or_reject(beside(1))? - or_reject(beside(-1))?) / crate::testing::reference::exact(&step) / 2u32;
        agrees(&slope.term, &point, &difference, 1e-20)?;
    }
}

/// Simplification would hide the undefined part of each of these.
#[test]
fn reading_keeps_a_term_undefined() {
    let origin = [ratio(0, 1), ratio(0, 1)];
    for text in
        ["x/x", "0*ln(x)", "ln(x)*0", "0/x", "0/0", "sqrt(x - 1)^2", "(1/x)^0", "1/(1/x)", "0^-1", "1^ln(x)"]
    {
        assert_eq!(value(&read(text), &origin), Err(NoValue::Undefined), "{text}");
        assert_eq!(meets_conditions(&read(text), &origin), Ok(false), "{text}");
    }
}

#[test]
fn denominators_are_cleared_only_from_so_many_monomials() {
    let identity = |count: u32| {
        let summands = (1..=count).map(|k| read(&format!("y^{k}*(x/(1 + x) + 1/(1 + x) - 1)")));
        super::Term::new(super::Op::Sum, summands.collect())
    };
    assert!(identity(833).vanishes() && !identity(834).vanishes());
}

#[test]
fn a_term_knows_what_it_holds() {
    let term = read("sin(x) + integral(t, 0, 1, root(s, 0, 2, s - t))");
    assert!(term.has_integral() && term.has_root() && !term.has_measure() && !read("x + y").has_integral());
    assert!(term.subterms().into_iter().all(|part| term.contains(part)));
    // Of so many names, some share the bit of `x`.
    assert!((0..300).all(|index| !term.contains(&super::Term::variable(&format!("x{index}")))));
    assert!(!term.contains(&read("cos(x)")));
}
