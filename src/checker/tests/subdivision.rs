//! `evident`, `taylor`, `split` and `cases`, and how facts narrow a cell.

use super::*;
use crate::limits;
use serde_json::json;

const NOT_SHOWN: &str = "only known to lie in";

/// Each range of the cell, as `x from..to`.
fn cell(goal: &Goal) -> String {
    let end =
        |end: &Option<crate::number::Rational>| end.as_ref().map(ToString::to_string).unwrap_or_default();
    let ranges =
        goal.context.cell.iter().map(|it| format!("{} {}..{}", it.of, end(&it.lower), end(&it.upper)));
    ranges.collect::<Vec<_>>().join(", ")
}

#[test]
fn evident_takes_an_enclosure_a_normal_form_or_a_fact() {
    assert_eq!(accepts("x in 2..3; x > 0.5", json!("evident")), 1.5);
    assert_eq!(accepts("x in 0..3; x + 2 > x", json!("evident")), 2.0);
    assert_eq!(accepts("x in -1..1; if sin(x) > 0; 3*sin(x) > 0", json!("evident")), 0.0);
    accepts("x in -1..1; if sin(x) > 0; sin(x) >= 0", json!("evident"));
    accepts("x in -1..1; if sin(x) >= 0; sin(x) >= 0", json!("evident"));
}

#[test]
fn evident_tells_strict_from_weak() {
    accepts("x in 0..1; x >= 0", json!("evident"));
    refuses("x in 0..1; x > 0", json!("evident"), "only known to lie in about [0.000e0, 1.000e0]");
    refuses("x in -1..1; if sin(x) >= 0; sin(x) > 0", json!("evident"), NOT_SHOWN);
}

#[test]
fn evident_is_not_fooled_by_a_hair_or_by_another_fact() {
    refuses("x in 0..1; x >= 1e-400", json!("evident"), NOT_SHOWN);
    refuses("pi >= 3.14159265358979323846264338328", json!("evident"), NOT_SHOWN);
    refuses("x in -1..1; if sin(x) > 0; -sin(x) >= 0", json!("evident"), NOT_SHOWN);
}

#[test]
fn a_linear_fact_narrows_the_cell() {
    assert_eq!(cell(&goal("x in 0..4; if 1 <= 3*x <= 6; x > 0")), "x 1/3..2");
    assert_eq!(cell(&goal("x in 0..4; y in 1..2; if y^2 <= x; x > 0")), "x 1..4, y 1..2");
    assert_eq!(cell(&goal("x in 0..4; y in 1..2; if 2*x <= y^2; x > 0")), "x 0..2, y 1..2");
    assert_eq!(cell(&goal("x in 1..2; y in x..2*x; y > 0")), "x 1..2, y 1..4");
    assert_eq!(cell(&goal("x in 0..4; if x >= 4; y in 0..4; if y <= 0; x > 0")), "x 4..4, y 0..0");
}

#[test]
fn a_bound_outside_the_range_is_ignored() {
    for fact in ["x >= 5", "x <= -1", "x >= -1", "x <= 5", "x^2 >= 1"] {
        assert_eq!(cell(&goal(&format!("x in 0..4; if {fact}; x > 0"))), "x 0..4");
    }
}

#[test]
fn a_worst_case_has_a_range_but_is_no_variable() {
    let goal = goal("A := 0 then ccw(pi) | mirror; x in 0..1; if wrs(A) <= 6; if avg(A) <= 6; x >= 0");
    assert_eq!(cell(&goal), "x 0..1, wrs(A) ..6");
    assert_eq!(goal.context.fresh_variable().to_string(), "_2");
}

#[test]
fn taylor_shows_what_its_order_allows() {
    let taylor = |order: u32| json!({"taylor": {"order": order}});
    let margin = accepts("x in 0..0.5; exp(x) > x + 0.9", taylor(3));
    assert!(0.0 < margin && margin <= 0.1);
    refuses("x in 0..0.5; exp(x) > x + 0.9", taylor(0), NOT_SHOWN);
    refuses("x in 0..0.5; exp(x) > x + 1", taylor(20), NOT_SHOWN);
}

#[test]
fn taylor_integrates_as_finely_as_it_is_told() {
    let taylor = |order: u32, pieces: u32, tolerance: &str| json!({"taylor": {"order": order, "quadrature": {"pieces": pieces, "tolerance": tolerance}}});
    let claim = "integral(x, 0, 1, x) > 0.4";
    accepts(claim, taylor(0, 8, "0"));
    refuses(claim, taylor(0, 2, "0"), NOT_SHOWN);
    refuses(claim, taylor(0, 8, "2"), NOT_SHOWN);
    refuses("integral(x, 0, 1, x) > 0.5", taylor(4, 8, "0"), NOT_SHOWN);
    refuses(claim, taylor(0, 8, "small"), "not a decimal");
    accepts("1 > 0", taylor(limits::TAYLOR_ORDER, limits::QUADRATURE_PIECES, "0"));
    refuses("1 > 0", taylor(limits::TAYLOR_ORDER + 1, 1, "0"), "past its limit");
    refuses("1 > 0", taylor(1, limits::QUADRATURE_PIECES + 1, "0"), "past its limit");
}

fn split(variable: &str, at: &str) -> Value {
    json!({"split": {"variable": variable, "at": at}})
}

#[test]
fn split_leaves_both_halves() {
    let halves =
        rules::apply(&typed(&split("y", "0.5")), &goal("x in 0..1; y in 0..2; y >= 0")).unwrap().goals;
    assert_eq!(halves.iter().map(cell).collect::<Vec<_>>(), ["x 0..1, y 0..1/2", "x 0..1, y 1/2..2"]);
    assert_eq!(accepts("x in 0..2; 3 > x", split("x", "1")), 1.0);
    refuses("x in 0..2; x >= 1", split("x", "1"), "at then[0]: ");
    refuses("x in 0..2; x <= 1", split("x", "1"), "at then[1]: ");
}

#[test]
fn split_needs_a_decimal_inside_the_range_of_a_variable() {
    // The claim is true.
    for at in ["-1", "0", "2", "3"] {
        refuses("x in 0..2; x > -5", split("x", at), "not inside");
    }
    refuses("x in 0..2; x > -5", split("x", "1/2"), "not a decimal");
    refuses("x in 0..2; x > -5", split("y", "1"), "no variable `y`");
}

fn cases(on: &str) -> Value {
    json!({"cases": {"on": on}})
}

#[test]
fn cases_takes_the_branches_that_the_fact_decides() {
    let on = |term: &str, [first, second]: [&str; 2]| {
        let left = [format!("x >= 1 => {first} > 0"), format!("x < 1 => {second} > 0")];
        leaves(&format!("x in 0..2; {term} > 0"), cases("x - 1"), &[&left[0], &left[1]]);
    };
    on("abs(x - 1)", ["x - 1", "1 - x"]);
    on("max(x, 1)", ["x", "1"]);
    on("min(1, x)", ["1", "x"]);
    on("_if(x - 1, 3, 4)", ["3", "4"]);
    on("abs(x - 1) + abs(2 - 2*x)", ["3*x - 3", "3 - 3*x"]);
    on("max(x, 1) + 2*max(1, x) + 4*min(x, 1)", ["3*x + 4", "3 + 4*x"]);
    on("abs(x - 0.5)", ["abs(x - 0.5)", "abs(x - 0.5)"]);
    accepts("x in -1..1; abs(x) >= x", cases("x"));
}

#[test]
fn cases_keeps_a_choice_whose_test_may_be_zero() {
    lacks("x in -1..1; _if(-x, _if(x, -1, 1), 1) >= 0", cases("x"), &["x >= 0 => _if(-x, -1, 1) >= 0"]);
    leaves(
        "x in -1..1; abs(x) + _if(x, 1, 2) + _if(-x, 4, 8) > 0",
        cases("x"),
        &["x >= 0 => x + 1 + _if(-x, 4, 8) > 0", "x < 0 => -x + 2 + 4 > 0"],
    );
}

#[test]
fn cases_needs_a_defined_test() {
    // The test encloses to 0 and its normal form is -1, so each case looks empty.
    let (goal, by) = (goal("0 > 1"), cases("sqrt(-1)^2"));
    for case in rules::apply(&typed(&by), &goal).unwrap().goals {
        assert!(attempt(&case, &json!({"empty": {"fact": 0}})).is_ok());
    }
    assert_error(attempt(&goal, &by), "root of a negative number");
    requires("x in 0..1; abs(x) + abs(ln(x + 2) - 1) >= 0", cases("2*ln(x + 2) - 2"), &[]);
    requires("x in -1..1; _if(x, abs(sqrt(x) - 1), 0) >= 0", cases("sqrt(x) - 1"), &["x >= 0"]);
}
