//! What a statement means, and which statements are not read.

use super::notation::{inequalities, statement, verify_evident};
use super::{Inequality, assert_error, assert_same};
use crate::certificate::Statement;
use crate::checker::goal::Context;
use crate::checker::meaning::read_statement;
use crate::limits::{self, Deadline};

/// `claim` stands for these inequalities, each under the facts of its domain.
#[track_caller]
fn means(claim: &str, facts: &str, shows: &[&str]) {
    let (scope, claims) = read_statement(&statement(claim)).unwrap();
    let context = Context::new(&scope, 64, Deadline::NEVER).assuming(&claims[0].assumptions());
    let goal = context.goal(inequalities(&context, "0 >= 0").remove(0));
    let found: Vec<_> = claims[0].inequalities().into_iter().map(|(_, shows)| vec![shows]).collect();
    assert_same(&goal, &found, shows, |one| one.with(one.term.simplified()));
    assert_same(&goal, &[context.facts], &[facts], Inequality::key);
}

fn read(statement: &Statement) -> Result<(), String> {
    read_statement(statement).map(drop).map_err(|fault| fault.to_string())
}

#[test]
fn relations_become_inequalities_in_order() {
    let in_unit = |claim: &str, shows: &[&str]| means(&format!("x in 0..1; {claim}"), "0 <= x <= 1", shows);
    in_unit("2 < x <= 3; x > 4; x >= 5", &["x - 2 > 0", "3 - x >= 0", "x - 4 > 0", "x - 5 >= 0"]);
    in_unit("x == 2", &["2 - x >= 0", "x - 2 >= 0"]);
    in_unit("x ~= -1.50", &["-1.49 - x >= 0", "x + 1.51 >= 0"]);
    in_unit("x ~= 2e3", &["3000 - x >= 0", "x - 1000 >= 0"]);
    in_unit("let y = 2*x; let z = y + 1; z > 0", &["2*x + 1 > 0"]);
    in_unit("-x^2 + 2^3^2/4/2 - 1 - 1 > 0", &["62 - x*x > 0"]);
}

#[test]
fn names_are_never_captured() {
    let in_unit = |claim: &str, shows: &str| means(&format!("x in 0..1; {claim}"), "0 <= x <= 1", &[shows]);
    in_unit("f(a) := integral(x, 0, 1, a*x^2); f(x) > 0", "integral(z, 0, 1, x*z^2) > 0");
    in_unit(
        "f(a) := integral(x, 0, a, a*x^2); integral(x, 0, x, f(x)) > 0",
        "integral(y, 0, x, integral(z, 0, y, y*z^2)) > 0",
    );
    in_unit("f(x, y) := x - 2*y; g(x, y) := f(y, x); g(x, 5) > 0", "5 - 2*x > 0");
    in_unit("x := 7; f := x; f > x", "7 - x > 0");
}

#[test]
fn monotonicity_compares_two_points_of_the_domain() {
    let facts = "0 <= x <= 1 & 2 <= y <= 3 & 0 <= _later <= 1 & x*y < 2 & _later*y < 2 & x < _later";
    for (form, relation) in
        [("increasing", "<"), ("decreasing", ">"), ("nondecreasing", "<="), ("nonincreasing", ">=")]
    {
        let claim = format!("x in 0..1; y in 2..3; if x*y < 2; {form} (x, y*x^2)");
        means(&claim, facts, &[&format!("y*x^2 {relation} y*_later^2")]);
    }
    assert!(verify_evident("x in 0..1; increasing(x, 2*x)", 1).is_ok());
    assert_error(verify_evident("x in 0..1; increasing(x, 0*x)", 1), "only known");
    assert!(verify_evident("increasing_part := 1; increasing_part > 0", 1).is_ok());
}

#[test]
fn a_statement_without_one_clear_meaning_is_not_read() {
    for (claim, reason) in [
        ("1 + y > 0", "in `1 + y > 0`, at character 5: `y` is not known"),
        ("x in 0..1", "states nothing"),
        ("1", "states nothing"),
        ("x in 0..x; x > 0", "`x` is not known"),
        ("x in 0..1; x in 0..2; x > 0", "given twice"),
        ("x in 0..1; let x = 2; x > 1", "given twice"),
        ("let y = 1; if y > 0; y > 0", "`y` is not known"),
        ("pi in 0..1; pi < 2", "reserved"),
        ("_1 in 0..1; _1 < 2", "reserved"),
        ("_if(1, 1, 0) > 0", "reserved for proofs"),
        ("sin(x) := 2; sin(1) > 1", "reserved"),
        ("f := 1; f := 2; f > 1", "defined twice"),
        ("f := f; f > 1", "`f` is not known"),
        ("f := g; g := 1; f > 0", "`g` is not known"),
        ("f := x; x in 0..1; f > 0", "`x` is not known"),
        ("f(a, a) := a; f(1, 2) > 1", "given twice"),
        ("2 := 3; 2 > 1", "not a name"),
        ("1 ~= 1/3", "plain number"),
        ("A := 0 then line(0, 0) then wait(1) then ccw(7) | 0; 1 > 0", "an arc follows a line"),
        ("A := 0 | 0; B := avg(A) | 0; 1 > 0", "measures an algorithm"),
        ("A := 0 | 0; B := 0 | 0 then wait(avg(A)); 1 > 0", "measures an algorithm"),
        ("x in 0..1; increasing(x, x); 0 > 1", "does not stand alone"),
        ("x in 0..1; let y = 1; increasing(x, x)", "does not stand alone"),
        ("x in 0..1; increasing(x, x) + 1", "not a number"),
        ("x in 0..1; increasing(x)", "a variable and an expression"),
        ("x in 0..1; increasing(y, x)", "has no range"),
        ("x in 0..1; y in x..1; increasing(x, x)", "another range depends"),
        ("x in 0..1; y in 0..x; increasing(x, x)", "another range depends"),
        ("increasing(a, b) := 1; x in 0..1; increasing(x, x)", "also defined"),
    ] {
        assert_error(read(&statement(claim)), reason);
    }
}

#[test]
fn a_definition_is_an_expression_or_an_algorithm() {
    let mut both = statement("A := 0 | 0; 1 > 0");
    both.definitions[0].is = Some("1".to_owned());
    assert_error(read(&both), "no single meaning");
    (both.definitions[0].is, both.definitions[0].algorithm) = (None, None);
    assert_error(read(&both), "no single meaning");
}

#[test]
fn variables_and_moves_are_limited() {
    let variables =
        |count| (0..count).map(|index| format!("x{index} in 0..1; ")).collect::<String>() + "1 > 0";
    assert_eq!(read(&statement(&variables(limits::VARIABLES))), Ok(()));
    assert_error(read(&statement(&variables(limits::VARIABLES + 1))), "variables");
    let moves = |count| format!("A := 0{} | 0; 1 > 0", " then wait(1)".repeat(count));
    assert_eq!(read(&statement(&moves(limits::MOVES))), Ok(()));
    assert_error(read(&statement(&moves(limits::MOVES + 1))), "moves");
}
