//! The simulator against proved enclosures.

use super::problem::constant;
use crate::api::Enclosure;
use crate::claims::{Library, Source};
use crate::options::Options;

const ALGORITHMS: &str = r#"
[algorithm.Mixed]
parameters = ["a", "b"]
robot1 = { start = "a", moves = ["ccw(2)", "wait(b)", "line(a - b, b)", "chord(-1)", "cw(3.5)"] }
robot2 = { start = "a + b", moves = ["cw(1.5 + b)", "chord(3)", "wait(a)", "ccw(7)"] }

[algorithm.MixedWireless]
model = "wireless"
parameters = ["a", "b"]
robot1 = { start = "a", moves = ["ccw(2)", "wait(b)", "line(a - b, b)", "chord(-1)", "cw(3.5)"] }
robot2 = { start = "a + b", moves = ["cw(1.5 + b)", "chord(3)", "wait(a)", "ccw(7)"] }

[algorithm.Short]
parameters = ["a"]
robot1 = { start = "0", moves = ["ccw(a)"] }
robot2 = "mirror"
"#;

fn library() -> Library {
    Library::read(Source::new("test", ALGORITHMS)).unwrap()
}

fn simulated(expression: &str) -> f64 {
    constant(&library().scope().unwrap().typed_term("test", expression, &[]).unwrap()).unwrap()
}

fn assert_agrees(expression: &str) {
    let proved = Enclosure::of(expression, &library(), 11, &Options::default()).unwrap();
    assert!(proved.is_within_digits(), "{expression}");
    let error = simulated(expression) - proved.lower().parse::<f64>().unwrap();
    assert!(error.abs() < 2e-10, "{expression} is off by {error}");
}

#[test]
fn costs_agree_with_proved_enclosures() {
    let calls = [
        "B1",
        "B2",
        "B1_wireless",
        "A1(0)",
        "A1(1.3)",
        "A2(0.001)",
        "A2(2)",
        "A2p(alpha_beta(0.01), 0.01)",
        "A0(1, 0, 0)",
        "A0(2.62843, -0.524525, 0.14758)",
        "Mixed(0.3, 0.2)",
        "Mixed(0.9, 0.6)",
        "MixedWireless(0.3, 0.2)",
    ];
    for call in calls {
        assert_agrees(&format!("avg({call})"));
        assert_agrees(&format!("wrs({call})"));
    }
}

#[test]
fn formulas_agree_with_proved_enclosures() {
    let expressions = [
        "gamma_0",
        "delta(1e-6) + delta(3.14)",
        "integral(x, 0, 1, exp(x^2))",
        "max(tan(1), asin(0.5), ln(2)) - min(atan(-3), abs(-2)^(1/3)) + acos(0.1)",
    ];
    expressions.into_iter().for_each(assert_agrees);
}

#[test]
fn an_inner_binder_sees_the_outer_variable() {
    let error = simulated("integral(x, 0, 3, root(y, 0, 3, y^2 - x - 1))") - 14.0 / 3.0;
    assert!(error.abs() < 1e-10, "{error}");
}

#[test]
fn what_is_undefined_has_no_value() {
    let expressions = [
        "avg(Short(3.14))",
        "wrs(A0(4, 0, 0))",
        "wrs(A1(-0.1))",
        "min(1, sqrt(1 - pi))",
        "atan(1/sin(0))",
        "root(x, 0, 1, x + 1)",
    ];
    for expression in expressions {
        assert!(simulated(expression).is_nan(), "{expression}");
    }
}
