//! `empty`, `subtract`, `simplify` and `clear`.

use super::*;
use serde_json::json;

#[test]
fn empty_needs_a_fact_that_fails_everywhere() {
    let empty = |fact: u32| json!({"empty": {"fact": fact}});
    assert_eq!(accepts("x in 0..1; if x > 1; 0 > 1", empty(2)), f64::INFINITY);
    lacks("x in 0..1; if x >= 1; 0 > 1", empty(2), &["x < 1"]);
    lacks("x in 0..1; if x^2 > 0.5; 0 > 1", empty(2), &["x^2 <= 0.5"]);
    refuses("x in 0..1; 0 > 1", empty(2), "there is no fact 2");
}

fn subtract(times: &str) -> Value {
    json!({"subtract": {"fact": 2, "times": times}})
}

#[test]
fn subtract_takes_off_a_multiple_of_a_fact() {
    assert_eq!(accepts("x in -2..2; if x^2 >= 1; 3*x^2 > 1", subtract("3")), 2.0);
    leaves("x in -2..2; if x^2 >= 1; x >= 0", subtract("1/2"), &["x >= (x^2 - 1)/2"]);
    refuses("x in 0..1; x >= 0", subtract("1"), "there is no fact 2");
}

#[test]
fn subtract_stays_strict_unless_the_fact_is() {
    lacks("x in -2..2; if x^2 >= 1; x^2 > 1", subtract("1"), &["0 > 0"]);
    accepts("x in -2..2; if x^2 > 1; x^2 > 1", subtract("1"));
    accepts("x in -2..2; if x^2 >= 1; x^2 >= 1", subtract("1"));
}

#[test]
fn subtract_needs_a_positive_number() {
    refuses("x in -2..2; if x^2 >= 1; x^2 <= 1", subtract("-1"), "not a positive number");
    refuses("x in -2..2; if x^2 > 1; 0 > 0", subtract("0"), "not a positive number");
    refuses("x in -2..2; if x^2 >= 1; x^3 >= x", subtract("x"), "not a positive number");
}

#[test]
fn simplify_passes_to_the_normal_form() {
    let left = rules::apply(&Rule::Simplify, &goal("x in 0..1; sin(x)^2 + cos(x)^2 + x > x")).unwrap().goals;
    assert_eq!(left[0].shows.to_string(), "1 > 0");
    lacks("x in 0..1; sin(x)^2 + cos(x)^2 > 1", json!("simplify"), &["0 > 0"]);
    lacks("x in -1..1; sqrt(x^2) <= x", json!("simplify"), &["abs(x) <= x"]);
}

#[test]
fn normalise_rewrites_one_subterm_of_the_goal() {
    let normalise = |term: &str| json!({"normalise": {"term": term}});
    let goal = goal("x in 0..1; abs(-x^2) + x*(x + 1) >= 0");
    let left = rules::apply(&typed(&normalise("abs(x^2)")), &goal).unwrap().goals;
    assert_eq!(left[0].shows.to_string(), "x^2 + x*(x + 1) >= 0");
    lacks("x in -1..1; sqrt(x^2) <= x", normalise("sqrt(x^2)"), &["abs(x) <= x"]);
    // A guarded subterm need not be defined, so it is not found.
    refuses("x in -1..1; _if(x, sqrt(x), -1) >= 0", normalise("sqrt(x)"), "sqrt(x)");
}

fn clear(reciprocal: &str) -> Value {
    json!({"clear": {"reciprocal": reciprocal}})
}

#[test]
fn clear_multiplies_by_an_even_power() {
    leaves("x in 0..1; 1/(x - 2) > x", clear("3/(x - 2)"), &["x - 2 > x*(x - 2)^2"]);
    leaves("x in 0..1; (x - 2)^-2 >= x", clear("1/(2 - x)"), &["1 >= x*(x - 2)^2"]);
    leaves("x in 0..1; (x - 2)^-3 >= x/(x - 2)", clear("1/(x - 2)"), &["x - 2 >= x*(x - 2)^3"]);
    leaves("x in 0..1; (x - 2)^-4 >= 1/(x + 1)", clear("1/(x - 2)"), &["1 >= (x - 2)^4/(x + 1)"]);
    lacks("x in 0..1; 1/(x - 2) > 0", clear("1/(x - 2)"), &["x > 2"]);
}

#[test]
fn clear_keeps_the_sign_but_not_the_size() {
    assert_eq!(accepts("x in 0..1; 1/(x + 9) > 0", clear("1/(x + 9)")), 0.0);
}

#[test]
fn clear_needs_a_denominator_of_the_goal() {
    refuses("x in 1..1; -1 >= 0", clear("1/(x - 1)"), "not a factor");
    refuses("x in 0..1; sin(x) < 0", clear("sin(x)"), "not the reciprocal of a sum");
    refuses("x in 1..2; 1/x < 0", clear("1/x"), "not the reciprocal of a sum");
}
