//! Quadrature, improper integrals, integrands that jump, flat roots, and monotone averages, through the command line.

mod common;

use common::Scratch;

/// Generous, since none of these should run out of time.
const SECONDS: &str = "120";

/// Asserts the exit code of a claim. A verdict's certificate must verify, and is returned.
#[track_caller]
fn decide(forall: &str, states: &str, code: i32) -> String {
    let scratch = Scratch::new();
    scratch.write("c.toml", format!("[claim.c]\nforall = {{ {forall} }}\nstates = '{states}'"));
    let ran = scratch.run(&["c.toml", "--timeout", SECONDS]);
    assert_eq!(ran.code, code, "{states}: {}{}", ran.stdout, ran.stderr);
    if code >= 2 {
        return String::new();
    }
    let verified = scratch.run(&["verify", "certificates/c.json"]);
    assert!(verified.code < 2, "{states}: {}", verified.stderr);
    scratch.read("certificates/c.json")
}

/// Both expressions are reached to the digits, and their difference encloses 0.
#[track_caller]
fn agrees(expression: &str, closed: &str, digits: u32) {
    let difference = format!("{expression} - ({closed})");
    let found =
        Scratch::new().json(&["eval", &difference, "--digits", &digits.to_string(), "--timeout", SECONDS]);
    let [lower, upper] = ["lower", "upper"].map(|end| found[end].as_str().unwrap().parse::<f64>().unwrap());
    assert!(lower <= 0.0 && 0.0 <= upper, "{expression}: {found}");
}

/// The bounds that `eval` gives are proved, and the claim that the value is beyond one is refuted, both by `gauss`.
#[track_caller]
fn is_certified(expression: &str, digits: u32) {
    let scratch = Scratch::new();
    let found = scratch.json(&["eval", expression, "--digits", &digits.to_string(), "--timeout", SECONDS]);
    let [lower, upper] = ["lower", "upper"].map(|end| found[end].as_str().unwrap());
    for (states, code) in
        [(format!("{lower} < {expression} < {upper}"), 0), (format!("{expression} < {lower}"), 1)]
    {
        let certificate = decide("", &states, code);
        assert!(certificate.contains("gauss") && certificate.len() < 30_000, "{states}: {certificate}");
    }
}

#[test]
fn many_digits_of_an_integral_are_certified() {
    is_certified("integral(x, 0, 4, sin(x + exp(x)))", 100);
    is_certified("integral(x, 0, 1, abs(x^2 - 0.3)*atan(x))", 60);
    is_certified("integral(x, 1, 0, sqrt(1 - x^2)*exp(x))", 30);
    is_certified("integral(x, 0, inf, exp(-x^2)/(1 + x))", 40);
    is_certified("ln(integral(x, 0, 1, 1/(x + integral(y, 0, 1, exp(y^2)))))", 30);
    is_certified("avg(A1(1.3))", 30);
}

#[test]
fn a_fixed_integral_is_enclosed_once_for_all_cells() {
    let wave = "integral(t, 0, 8, sin(t + exp(t)))";
    assert_eq!(decide("x = '[0, 3]'", &format!("sin(x) <= 2.88*{wave}"), 0).matches("gauss").count(), 1);
    decide("x = '[0, 3]'", &format!("sin(x) <= 2.878*{wave}"), 1);
    assert!(decide("a = '[2, 2]'", "integral(t, 0, a, exp(-t^a)) > 0.88208139076", 0).contains("gauss"));
}

#[test]
fn singular_ends_and_points_have_their_values() {
    for (expression, closed) in [
        ("integral(x, 0, 1, 1/sqrt(x))", "2"),
        ("integral(x, -1, 1, 1/sqrt(1 - x^2))", "pi"),
        ("integral(x, 1, 0, ln(x)^2)", "-2"),
        ("integral(x, 0, 1, ln(x)/(1 + x))", "-pi^2/12"),
        ("integral(x, 0, 1, ln(1 + x)/x)", "pi^2/12"),
        ("integral(x, -1, 2, ln(abs(x)))", "2*ln(2) - 3"),
        ("integral(x, 0, 1, x^x)", "sum(n, 1, 30, (-1)^(n + 1)/n^n)"),
    ] {
        agrees(expression, closed, 20);
    }
}

#[test]
fn infinite_ranges_have_their_values() {
    for (expression, closed) in [
        ("integral(x, -inf, inf, exp(-x^2))", "sqrt(pi)"),
        ("integral(x, 0, inf, erfc(x))", "1/sqrt(pi)"),
        ("integral(x, 0, inf, exp(-x^2)*cos(x))", "sqrt(pi)*exp(-1/4)/2"),
        ("integral(x, -inf, inf, exp(-(x - 3)^2) + 1000*exp(-(x - 300)^2))", "1001*sqrt(pi)"),
        ("integral(x, inf, 0, 1/(1 + x^2))", "-pi/2"),
        ("integral(x, 0, inf, sech(x))", "pi/2"),
        ("integral(x, 0, inf, x/(exp(x) - 1))", "pi^2/6"),
        ("integral(x, 0, inf, exp(-x)*ln(x))", "-euler_gamma"),
    ] {
        agrees(expression, closed, 20);
    }
}

#[test]
fn the_width_is_relative_to_a_large_value_unless_that_cancels() {
    agrees("integral(x, 0, 10000, x^1000*exp(-x))/factorial(1000)", "1", 15);
    agrees("integral(x, 0, 2*pi, 1e30*sin(x) + 1)", "2*pi", 15);
}

#[test]
fn endless_oscillation_is_integrated_by_parts() {
    agrees("integral(x, -inf, inf, (sin(x)/x)^2)", "pi", 12);
    agrees("integral(x, 0, 1, sin(1/x))", "0.50406706190692837198985611774", 15);
}

#[test]
fn integrands_that_jump_have_their_values() {
    agrees("integral(x, 1, 101, floor(x))", "5050", 20);
    agrees("integral(x, 0, 2, if(x^2 < 2, x, 0))", "1", 20);
    agrees("integral(x, -2, 2, integral(y, -2, 2, if(x^2 + y^2 <= 1, 1, 0)))", "pi", 10);
    agrees("integral(x, 0, 1, integral(y, 0, 1, if(x + y < 1, x*y, 0)))", "1/24", 10);
}

#[test]
fn a_root_needs_no_slope() {
    agrees("root(x, -10, 10, sin(x) - x)", "0", 20);
    agrees("root(x, 0, 3, (x - 1)^2)", "1", 20);
    agrees("erf(root(t, 0, 5, integral(y, 0, t, exp(-y^2)) - 1/2))", "1/sqrt(pi)", 30);
    decide("", "1/root(b, 1.2, 1.5, integral(y, 0, 1, 1/(y*(1 - ln(y)) + b - 1)) - 1) ~= 0.745", 0);
}

#[test]
fn what_certainly_has_no_value_is_an_input_error() {
    for (expression, words) in [
        ("integral(x, 0, 1, 1/x)", "diverges: it divides by zero at x = 0"),
        ("integral(x, -1, 1, 1/x)", "diverges"),
        ("integral(x, 0, 1, x/(1 - x))", "at x = 1"),
        ("integral(x, 0, 1, x^-1.0001)", "diverges"),
        ("integral(x, 1, inf, 1/x)", "at x = inf"),
        ("integral(x, -1, 1, ln(x))", "logarithm"),
        ("integral(x, -1, 1, sqrt(x))", "root of a negative number"),
        ("root(x, 2, 3, x^2 - 2)", "same sign"),
        ("root(x, -2, 2, x^2 - 2)", "same sign"),
    ] {
        Scratch::new().run(&["eval", expression]).exits(2).complains_of(&["is not defined", words]);
    }
    decide("a = [1, 2]", "integral(x, 0, 1, x^-a) >= 0", 2);
}

#[test]
fn what_is_in_doubt_gets_neither_a_value_nor_an_error() {
    for expression in [
        "integral(x, 0, inf, sin(x)/x)",
        // These converge, too slowly for any power.
        "integral(x, 0, 1, x^-0.99999)",
        "integral(x, 0, 1/2, 1/(x*ln(x)^2))",
        // The only zero touches, at a point with no closed form.
        "root(x, 0, 2, (x - cos(x))^2)",
    ] {
        let found = Scratch::new().run(&["eval", expression, "--json", "--timeout", "5"]).exits(3).json();
        assert_eq!((&found["lower"], &found["upper"]), (&"-inf".into(), &"inf".into()), "{expression}");
    }
}

#[test]
fn an_integral_in_a_branch_that_is_not_taken_may_diverge() {
    decide("a = [0, 1]", "if(a > 2, integral(x, 0, 1, 1/x), 1) > 0", 0);
}

#[test]
fn exact_values_are_proved_and_their_neighbours_refuted() {
    for (integral, value) in [
        ("integral(x, 0, 1, x^3*ln(x)^2)", "1/32"),
        ("integral(x, 0, inf, x^2*exp(-x))", "2"),
        ("integral(x, 0, 1, 1/sqrt(x))", "2"),
        ("integral(x, 1, inf, 1/x^2)", "1"),
        ("integral(x, -inf, inf, exp(-x^2))", "sqrt(pi)"),
        ("integral(x, 0, 1, x*exp(-x^2))", "(1 - exp(-1))/2"),
        ("integral(x, 0, 1, x^4*(1 - x)^4/(1 + x^2))", "22/7 - pi"),
        ("integral(x, 0, 1, x*atan(x))", "pi/4 - 1/2"),
        ("integral(x, 0, pi, exp(x)*sin(x))", "(exp(pi) + 1)/2"),
        ("integral(x, 0, 1, abs(x - 1/3))", "5/18"),
        ("integral(x, 0, 3, x*floor(x))", "13/2"),
    ] {
        decide("", &format!("{integral} == {value}"), 0);
        decide("", &format!("{integral} >= {value} + 1e-9"), 1);
    }
}

#[test]
fn integrals_are_compared_and_followed_in_a_parameter() {
    decide("a = [0, 1]", "integral(x, 0, 1, exp(a*x^2)) <= integral(x, 0, 1, exp(a*x))", 0);
    decide("a = [0, 2]", "decreasing(a, integral(x, 0, 1, exp(-a*x^2)))", 0);
    decide("a = [0, 2]", "increasing(a, integral(x, 0, 1, exp(-a*x^2)))", 1);
    decide("a = [1, 2]", "decreasing(a, integral(x, 0, inf, exp(-a*x)/(1 + x)))", 0);
    decide("a = [1, 2]", "integral(x, 0, inf, exp(-a*x^2)) <= 0.8863", 0);
    decide("a = [1, 2]", "integral(x, 0, inf, exp(-a*x^2)) <= 0.8862", 1);
}

#[test]
fn an_average_is_monotone_where_its_slope_keeps_its_sign() {
    decide("a = [0.5, 1]", "increasing(a, avg(A1(a)))", 0);
    decide("a = [0.5, 1]", "decreasing(a, avg(A1(a)))", 1);
}

#[test]
fn a_value_that_runs_out_of_time_keeps_its_best_enclosure() {
    for expression in ["integral(x, 0, 100000, sin(x^2))", "avg(A1(1.3))"] {
        let found = Scratch::new().run(&["eval", expression, "--digits", "2000", "--json", "--timeout", "3"]);
        let found = found.exits(3).json();
        let [lower, upper] =
            ["lower", "upper"].map(|end| found[end].as_str().unwrap().parse::<f64>().unwrap());
        assert!(lower.is_finite() && upper.is_finite(), "{found}");
    }
}
