//! `minimum`, `pointwise`, `integrand` and `improper`, and derivatives under an integral.

use super::*;
use serde_json::json;

#[test]
fn one_value_bounds_a_minimum_from_above_only() {
    let term = "minimum(x, 1, 2, x)";
    let at = |point: &str| json!({"minimum": {"term": term, "at": point}});
    accepts(&format!("{term} >= 1"), json!({"minimum": {"term": term}}));
    refuses(&format!("{term} >= 2"), at("2"), "exactly where");
    refuses(&format!("{term} <= 0"), json!({"minimum": {"term": term}}), "exactly where");
    lacks(&format!("{term} <= 0"), at("0"), &["-1 >= 0"]);
    requires(&format!("{term} <= 3"), at("3"), &["2 >= 0", "-1 >= 0"]);
}

#[test]
fn integrands_are_compared_over_one_range_in_order() {
    let pointwise = |integral: &str| json!({"pointwise": {"integral": integral}});
    lacks(
        "integral(x, 1, 0, 1 + x) >= 1",
        pointwise("integral(x, 1, 0, 1 + x)"),
        &["-1 > 0", "_1 > 1 & 0 > _1 => -2 - _1 >= 0"],
    );
    leaves(
        "integral(x, 0, 1, x) >= integral(x, 0, 2, x)",
        pointwise("integral(x, 0, 1, x)"),
        &["0 < _1 < 1 => _1 >= integral(x, 0, 2, x)"],
    );
}

#[test]
fn a_new_integrand_equals_the_old() {
    let integrand = |integral: &str, is: &str| json!({"integrand": {"integral": integral, "is": is}});
    let claim = "integral(x, -1, 1, abs(x)) <= 0.1";
    lacks(
        claim,
        integrand("integral(x, -1, 1, abs(x))", "_1"),
        &["-1 < _1 < 1 => _1 >= abs(_1)", "-1 < _1 < 1 => abs(_1) >= _1"],
    );
    assert_error(
        attempt(&goal("integral(x, 1, 0, x) >= 0"), &integrand("integral(x, 1, 0, x)", "0")),
        "reversed",
    );
}

#[test]
fn an_antiderivative_tends_to_its_limit() {
    let (claim, integral) = ("integral(x, 0, 1, 2*x) <= 0", "integral(x, 0, 1, 2*x)");
    let improper = |is: &str, limit: &str, error: &str| json!({"improper": {"integral": integral, "is": is, "limit": limit, "error": error}});
    accepts("integral(x, 0, 1, 2*x) <= 1", improper("_1^2", "0", "_1^2"));
    lacks(claim, improper("_1^2", "1", "_1"), &["0 < _1 < 1 => _1 + _1^2 >= 1"]);
    refuses(claim, improper("_1^2", "1", "2"), "error at the lower end");
    refuses(claim, improper("_1^2", "1", "_if(-_1, 0, 2)"), "may jump");
    refuses(claim, improper("0", "0", "_1"), "derivative less the integrand");
    // This claim is true, but the formula for the derivative is not defined at 1/2.
    let rough = improper("_1^2 + 0*sqrt(abs(_1 - 1/2))", "0", "_1^2");
    lacks("integral(x, 0, 1, 2*x) <= 1", rough, &["0 < _1 < 1 => abs(_1 - 1/2) > 0"]);
}

#[test]
fn an_integrand_is_smooth_in_the_parameter_on_its_whole_range() {
    let monotone = json!({"monotone": {"variable": "a", "from": "0", "direction": "up", "strictly": false}});
    leaves(
        "a in 0..1; integral(x, 0, a, exp(a*x)) >= 0",
        monotone.clone(),
        &["0 >= 0", "0 < _2 < a => exp(_2^2) + integral(x, 0, _2, x*exp(_2*x)) >= 0"],
    );
    assert_error(
        attempt(&goal("a in 0..1; integral(x, 0, 1, abs(x - a)) >= 0"), &monotone),
        "derivative is undefined",
    );
}
