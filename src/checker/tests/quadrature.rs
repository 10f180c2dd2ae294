//! `gauss`.

use super::*;
use serde_json::json;

fn gauss(integral: &str, pieces: Value, within: [&str; 2]) -> Value {
    json!({"gauss": {"integral": integral, "pieces": pieces, "within": within}})
}

fn one_piece(nodes: u32, ellipse: &str) -> Value {
    json!([{"nodes": nodes, "ellipse": ellipse}])
}

/// The pieces do not show that `integral` lies between the bounds.
#[track_caller]
fn is_not_enclosed(integral: &str, pieces: Value, within: [&str; 2], reason: &str) {
    refuses(&format!("{integral} >= {}", within[0]), gauss(integral, pieces.clone(), within), reason);
    refuses(&format!("{integral} <= {}", within[1]), gauss(integral, pieces, within), reason);
}

#[test]
fn few_nodes_give_many_digits() {
    let (integral, within) = ("integral(x, 0, 1, exp(x))", ["1.718281828459045", "1.718281828459046"]);
    accepts(&format!("{integral} >= 1.718281828459045"), gauss(integral, one_piece(8, "40"), within));
    let (reversed, within) = ("integral(x, 1, 0, exp(x))", ["-1.7183", "-1.7182"]);
    accepts(&format!("{reversed} <= -1.7182"), gauss(reversed, one_piece(4, "20"), within));
}

#[test]
fn the_error_of_too_few_nodes_counts() {
    // Two nodes give 2/9 for 2/5, and 2/9 lies within the bounds.
    is_not_enclosed("integral(x, -1, 1, x^4)", one_piece(2, "100"), ["0.2", "0.3"], "only known");
    is_not_enclosed("integral(x, -1, 1, -x^4)", one_piece(2, "100"), ["-0.3", "-0.2"], "only known");
    is_not_enclosed("integral(x, -1, 1, x^4)", one_piece(2, "1.0000001"), ["-9", "0.3"], "only known");
}

#[test]
fn the_centre_of_a_piece_is_no_tighter_than_the_format_says() {
    // The claim is true, but with `a` as an interval the centre is only known to lie in [0, 1.5].
    let (claim, integral) = ("a in 0..1; integral(x, a, 1, x) <= 2", "integral(x, a, 1, x)");
    refuses(claim, gauss(integral, one_piece(2, "1000"), ["-1", "1.19"]), "only known");
    accepts(claim, gauss(integral, one_piece(2, "1000"), ["-1", "1.9"]));
}

#[test]
fn what_a_branch_makes_constant_need_not_be_analytic() {
    let integral = "integral(x, -1, 0, sqrt(max(x, 0)) + x)";
    accepts(&format!("{integral} <= -0.49"), gauss(integral, one_piece(2, "100"), ["-0.51", "-0.49"]));
    is_not_enclosed("integral(x, 0, 1, sqrt(max(x, 0)))", one_piece(2, "2"), ["0.67", "0.68"], "analytic");
}

#[test]
fn the_ellipse_holds_no_singularity() {
    for body in [
        "1/(0.01 + x^2)",
        "sqrt(x^2 + 0.01)",
        "ln(x + 1.01)",
        "atan(100*x)^2",
        "gamma(x + 1.01)",
        "1/(1 + exp(99*x))",
    ] {
        let integral = format!("integral(x, -1, 1, {body})");
        is_not_enclosed(&integral, one_piece(4, "100"), ["100", "101"], "analytic");
    }
    for body in ["asin(x)", "acos(x)", "delta(x + 1)", "lambertw(x + 0.64)"] {
        let integral = format!("integral(x, -1, 1, {body})");
        is_not_enclosed(&integral, one_piece(4, "1.5"), ["100", "101"], "analytic");
    }
}

#[test]
fn a_piece_keeps_to_one_branch() {
    for body in ["abs(x)", "max(x, 0)", "min(x, 0)", "_if(x, 0, 1)", "_floor(x)", "_floor(9*x)"] {
        let integral = format!("integral(x, -1, 1, {body})");
        is_not_enclosed(&integral, one_piece(2, "9"), ["-0.1", "0.1"], "one branch");
    }
    // The test is 0 throughout, and then the first branch is taken.
    refuses(
        "a in -1..0; integral(x, 0, 1, _if(a*x, 0, 1)) >= 0.9",
        gauss("integral(x, 0, 1, _if(a*x, 0, 1))", one_piece(2, "9"), ["0.9", "1.1"]),
        "one branch",
    );
    let halves = json!([{"to": "0.5", "nodes": 2, "ellipse": "99"}, {"nodes": 2, "ellipse": "99"}]);
    for (body, within) in [
        ("abs(x)", ["0.99", "1.01"]),
        ("max(x, 0)", ["0.49", "0.51"]),
        ("min(x, 0)", ["-0.51", "-0.49"]),
        ("_if(x + 2, _floor(x/4 + 3.5), abs(x - 0.3)) + _if(x - 2, 1/x, 1)", ["7.99", "8.01"]),
        ("_within(x^2, 0, abs(x - 0.3) + 1)", ["0.66", "0.67"]),
    ] {
        let integral = format!("integral(x, -1, 1, {body})");
        accepts(&format!("{integral} >= {}", within[0]), gauss(&integral, halves.clone(), within));
    }
}

#[test]
fn a_taylor_model_takes_the_piece_with_the_kink() {
    let integral = "integral(x, 1, 3, abs(x - sqrt(2)))";
    let pieces = json!([
        {"to": "0.207", "nodes": 2, "ellipse": "999"},
        {"to": "0.208", "order": 0},
        {"to": "0.5", "order": 1},
        {"nodes": 2, "ellipse": "999"},
    ]);
    accepts(&format!("{integral} >= 1.3431"), gauss(integral, pieces.clone(), ["1.3431", "1.3432"]));
    is_not_enclosed(integral, pieces, ["1.3432", "1.3433"], "only known");
}

#[test]
fn pieces_are_in_order_and_cover_the_range() {
    let refused = |pieces: Value, reason: &str| {
        is_not_enclosed("integral(x, 0, 1, 1)", pieces, ["0.4", "0.6"], reason);
    };
    refused(json!([]), "each piece");
    refused(json!([{"to": "0.5", "order": 0}]), "each piece");
    refused(json!([{"order": 0}, {"order": 0}]), "each piece");
    refused(json!([{"to": "0.5", "order": 0}, {"to": "0.25", "order": 0}, {"order": 0}]), "increase");
    refused(json!([{"to": "1.5", "order": 0}, {"order": 0}]), "increase");
    refused(json!([{"nodes": 2}]), "each piece");
    refused(json!([{"nodes": 2, "ellipse": "2", "order": 0}]), "each piece");
}

#[test]
fn a_rule_has_an_even_number_of_nodes_and_a_proper_ellipse() {
    let refused = |pieces: Value, reason: &str| {
        is_not_enclosed("integral(x, 0, 1, 1)", pieces, ["-0.1", "0.6"], reason);
    };
    refused(one_piece(0, "99"), "from 1 to");
    refused(one_piece(3, "99"), "must be even");
    refused(one_piece(2, "1"), "larger than 1");
    refused(one_piece(2, "-99"), "larger than 1");
    refused(one_piece(1002, "2"), "from 1 to");
    refused(json!([{"order": 201}]), "past its limit");
    let piece = |index: u32| json!({"to": format!("{index}e-5"), "nodes": 1000, "ellipse": "2"});
    refused((1..=10_001).map(piece).chain([json!({"order": 0})]).collect(), "at most 10000000 nodes");
}

#[test]
fn only_a_constant_binder_may_stand_in_the_integrand() {
    for inner in ["integral(y, 0, x, y)", "root(y, -1, 2, y - x)", "_minimum(y, 0, 1, x + y)"] {
        let integral = format!("integral(x, 0, 1, {inner})");
        is_not_enclosed(&integral, one_piece(2, "9"), ["1", "2"], "uses its variable");
    }
    let integral = "integral(x, 0, 1, x*integral(y, 0, 1, 2))";
    accepts(&format!("{integral} >= 0.99"), gauss(integral, one_piece(2, "99"), ["0.99", "1.01"]));
}

#[test]
fn variables_count_with_their_whole_ranges() {
    for integral in ["integral(x, 0, 1, 2*a*x)", "integral(x, 0, a, 1)"] {
        let rule = |within| gauss(integral, one_piece(2, "999"), within);
        accepts(&format!("a in 1..2; {integral} >= 0.99"), rule(["0.99", "2.01"]));
        refuses(&format!("a in 1..2; {integral} >= 1.1"), rule(["1.1", "2.01"]), "only known");
        refuses(&format!("a in 1..2; {integral} <= 1.9"), rule(["0.99", "1.9"]), "only known");
    }
}

#[test]
fn the_goal_is_defined_for_every_value_of_the_unknown() {
    let (integral, pieces) = ("integral(x, 0, 1, x)", one_piece(2, "99"));
    let claim = format!("sqrt({integral}) + ln(2) >= 0");
    requires(&claim, gauss(integral, pieces.clone(), ["0.4", "0.6"]), &["0.4 <= _1 <= 0.6 => _1 >= 0"]);
    // True, but the goal that is left would not be defined.
    lacks(&claim, gauss(integral, pieces, ["-1", "1"]), &["-1 <= _1 <= 1 => _1 >= 0"]);
}
