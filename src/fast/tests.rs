//! The back ends against MPFR and the general engine, and against each other.

use super::enclosing::Rigorous;
use super::guess::Guess;
use super::guessing::Guesser;
use super::number::{Number, Value};
use super::tape::{Compiler, Supplier};
use super::{Constants, Costs, Enclosing, ExactPoint, Failure, Filter, Formulas, Guessing};
use super::{NoVariables, Question, Wanted, Workspace};
use crate::claims::{Library, Source};
use crate::enclosure::{Effort, enclose};
use crate::language::scope::Scope;
use crate::language::{Op, Term};
use crate::limits::Deadline;
use crate::number::{Big, Double, ratio};
use crate::prover::value;
use crate::testing::reference::{read, variables};
use fastrand::Rng;

/// The most by which a guess may miss.
const ERROR: f64 = 2e-10;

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

fn constants(scope: &Scope) -> impl Constants {
    |term: &Term, digits| {
        let value = value::enclose(scope, term, digits, Deadline::NEVER).ok()?;
        value.lower.zip(value.upper)
    }
}

fn guessed(expression: &str) -> f64 {
    let term = library().scope().unwrap().typed_term("test", expression, &[]).unwrap();
    Formulas::new([&term], &[]).unwrap().at(&[]).next().unwrap()
}

/// The general engine's enclosure.
fn proved(expression: &str) -> Double {
    let library = library();
    let scope = library.scope().unwrap();
    let term = scope.typed_term("test", expression, &[]).unwrap();
    let (lower, upper) = constants(&scope)(&term, 11).unwrap();
    let range = Double::rational(&lower.value).hull(&Double::rational(&upper.value));
    assert!(range.width() < ERROR, "{expression}");
    range
}

/// How far apart two ranges are; at most 0 if they meet.
fn distance<N: Number>(found: N, right: Double) -> f64 {
    assert!(found.is_bounded(), "{found:?}");
    (found.lower_f64() - right.upper_f64()).max(right.lower_f64() - found.upper_f64())
}

fn assert_agrees(expression: &str) {
    let error = distance(Guess::from_f64(guessed(expression)), proved(expression));
    assert!(error < ERROR, "{expression} is off by {error}");
}

/// The algorithm of `call` on both back ends.
fn compile(scope: &Scope, call: &str, variables: &[Term]) -> (Enclosing, Guessing) {
    let term = scope.typed_term("test", &format!("avg({call})"), variables).unwrap();
    let Op::Measure(_, algorithm) = term.op() else { panic!("{term} is no measure") };
    (
        Enclosing::new(constants(scope), variables, algorithm, term.args()).unwrap(),
        Guessing::new(variables, algorithm, term.args()).unwrap(),
    )
}

fn tape_holds_what_mpfr_finds<N: Value>(supplier: &dyn Supplier<N>, error: f64) {
    let (scope, variables) = (Library::built_in().scope().unwrap(), [Term::variable("x")]);
    let texts = [
        "x + 0.1 - x*pi + alpha_bar",
        "sin(7*x)^3/(2 + cos(x)) + tan(x/3) + sin(1000*x)",
        "sqrt(x) + x^(2/3) + x^-2 + x^x",
        "min(x, 1, x^2) - max(abs(1 - x), 0.5)",
        "asin(x/3) + acos(x/4)*atan(x) + exp(x) - ln(x)",
        "delta(x) + delta(x/1000)",
    ];
    let (mut random, mut values) = (Rng::with_seed(2), Vec::new());
    for text in texts {
        let term = scope.typed_term("test", text, &variables).unwrap();
        let mut compiler = Compiler::new(supplier, &variables);
        let slot = compiler.slot(&term).unwrap();
        for _ in 0..100 {
            let x = ratio(random.i64(100..2_900), 1_000);
            compiler.tape.run(&[N::rational(&x)], &mut values);
            let closed = term.at(&variables[0], &Term::number(x));
            let exact: Big = enclose(&closed, &[], Effort::plain(200, Deadline::NEVER)).range;
            let exact = crate::number::Interval::from_big(&exact, 53);
            assert!(distance(values[slot], exact) <= error && values[slot].width() < 1e-10, "{closed}");
        }
    }
}

#[test]
fn the_tape_holds_what_mpfr_finds() {
    tape_holds_what_mpfr_finds(&Rigorous(constants(&Library::built_in().scope().unwrap())), 0.0);
    tape_holds_what_mpfr_finds(&Guesser, 1e-12);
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
        // The cost is very steep where the partner starts to be told on its next leg.
        "A0(2.722389060230478, -0.814144559340267, 0.061322725612988904)",
        "Mixed(0.3, 0.2)",
        "Mixed(0.9, 0.6)",
        "MixedWireless(0.3, 0.2)",
    ];
    let library = library();
    let scope = library.scope().unwrap();
    for call in calls {
        let (enclosing, guessing) = compile(&scope, call, &[]);
        let mut workspace = Workspace::default();
        let enclosed = enclosing.costs(&mut NoVariables, &mut workspace, 1e-7).unwrap();
        assert!(!workspace.has_needed_double(), "{call}");
        let guessed = guessing.costs(&[], Wanted::BOTH).unwrap();
        for (measure, range, guess) in
            [("avg", enclosed.average, guessed.average), ("wrs", enclosed.worst, guessed.worst)]
        {
            let right = proved(&format!("{measure}({call})"));
            assert!(distance(range, right) <= 0.0 && range.width() <= 1e-7, "{measure}({call}): {range:?}");
            assert!(distance(Guess::from_f64(guess), right) < ERROR, "{measure}({call}): {guess}");
        }
    }
}

#[test]
fn doubles_take_over_where_padding_is_too_wide() {
    let (scope, call) = (Library::built_in().scope().unwrap(), "A0(1, 0, 0)");
    let (enclosing, mut workspace) = (compile(&scope, call, &[]).0, Workspace::default());
    let costs = enclosing.costs(&mut NoVariables, &mut workspace, 1e-13).unwrap();
    assert!(workspace.has_needed_double());
    for (measure, range) in [("avg", costs.average), ("wrs", costs.worst)] {
        assert!(distance(range, proved(&format!("{measure}({call})"))) <= 0.0 && range.width() < 1e-11);
    }
}

/// A point that settles only what holds everywhere.
struct Anywhere(Vec<Double>);

impl ExactPoint for Anywhere {
    fn enclosures(&self) -> &[Double] {
        &self.0
    }

    fn is_zero(&mut self, question: &Question) -> bool {
        NoVariables.is_zero(question)
    }

    fn holds(&mut self, question: &Question, strict: bool) -> Option<bool> {
        NoVariables.holds(question, strict)
    }
}

/// `GUESSED_POINTS=100000` makes a longer run.
#[test]
fn guesses_lie_beside_enclosures_throughout_a_family() {
    let count = std::env::var("GUESSED_POINTS").map_or(200, |count| count.parse().unwrap());
    let calls = [
        "A0(3.3*r, 2*s - 1, 2*t - 1)",
        "A1(pi*r)",
        "A2(2*r^3)",
        "A2p(alpha_beta(r/20), r/20)",
        "Backtrack(2.5 + r/5, -s, t, 2.7 + u/2)",
        "BentA1(1 + 0.6*r, -s, 2*t - 1, 2.5 + 1.5*u)",
        "BentA2(1.2*r, 2*s - 1, 2*t - 1, 2 + 3*u)",
        "Mixed(r, s)",
        "MixedWireless(r, s)",
    ];
    let (library, variables) = (library(), ["r", "s", "t", "u"].map(Term::variable));
    let (scope, mut random) = (library.scope().unwrap(), Rng::with_seed(3));
    for call in calls {
        let (enclosing, guessing) = compile(&scope, call, &variables);
        let (mut workspace, mut compared) = (Workspace::default(), 0);
        for _ in 0..count {
            let point = [(); 4].map(|()| random.f64());
            let enclosed =
                enclosing.costs(&mut Anywhere(point.map(Double::from_f64).to_vec()), &mut workspace, 1e-10);
            let guess = |average, worst| guessing.costs(&point, Wanted { average, worst });
            match enclosed {
                Ok(Costs { average, worst }) => {
                    let guesses = [guess(true, false).unwrap().average, guess(false, true).unwrap().worst];
                    for (guess, range) in guesses.into_iter().zip([average, worst]) {
                        let error = distance(Guess::from_f64(guess), range);
                        assert!(error < ERROR, "{call} at {point:?} is off by {error}");
                    }
                    compared += 1;
                }
                Err(Failure::Undefined) => {
                    assert!(guess(true, true).unwrap_err().0 > 0.0, "{call} at {point:?}")
                }
                Err(Failure::Unsure) => {}
            }
        }
        assert!(compared > count / 10, "{call}: {compared}");
    }
}

#[test]
fn a_defect_is_the_negative_and_unsearched_length() {
    let library = library();
    let scope = library.scope().unwrap();
    let defect = |call| compile(&scope, call, &[]).1.costs(&[], Wanted::BOTH).unwrap_err().0;
    let turn = std::f64::consts::TAU;
    for (call, size) in [("Short(3)", turn - 6.0), ("Short(0)", turn), ("Short(-1)", turn + 2.0)] {
        assert!((defect(call) - size).abs() < 1e-12, "{call}");
    }
}

#[test]
fn a_guess_takes_any_number_of_laps() {
    assert!((guessed("wrs(Short(1000))") - guessed("wrs(B1)")).abs() < ERROR);
}

#[test]
fn formulas_agree_with_proved_enclosures() {
    let expressions = [
        "gamma_0",
        "delta(1e-6) + delta(3.14)",
        "integral(x, 0, 1, exp(x^2))",
        "max(tan(1), asin(0.5), ln(2)) - min(atan(-3), abs(-2)^(1/3)) + acos(0.1)",
        "floor(pi) + erfc(0.5) + gamma(-2.5) + lambertw(3) + euler_gamma",
        "if(pi < 3, ln(-1), 2) + if(pi > 3, 1, ln(-1))",
        "minimum(x, 0, 2, sin(5*x) + x) + maximum(x, 0, 1, x)",
        "sum(k, 1, 2000, 1/k) + product(k, 1/2, pi, k + 1)",
    ];
    expressions.into_iter().for_each(assert_agrees);
}

#[test]
fn an_inner_binder_sees_the_outer_variable() {
    let error = guessed("integral(x, 0, 3, root(y, 0, 3, y^2 - x - 1))") - 14.0 / 3.0;
    assert!(error.abs() < 1e-10, "{error}");
}

#[test]
fn intervals_decline_what_they_cannot_show_to_be_defined() {
    let (scope, [x, _]) = (Scope::default(), variables());
    let compiles =
        |text: &str| Filter::new(constants(&scope), std::slice::from_ref(&x), &[read(text)], &[]).is_some();
    assert!(compiles("floor(x) + gamma(x) + lambertw(x) + x*_if(1, 2, ln(0))"));
    for text in ["_if(x, ln(x), 0)", "minimum(t, 0, x, t)", "sum(k, 1, x, 1/(k - 3))", "x*sum(k, 0, pi, 1/k)"]
    {
        assert!(!compiles(text), "{text}");
    }
}

#[test]
fn what_is_undefined_has_no_value() {
    let expressions = [
        "avg(Short(3.14))",
        "wrs(A0(4, 0, 0))",
        "wrs(A1(-0.1))",
        "min(1, sqrt(1 - pi))",
        "atan(1/sin(0))",
        "max(sqrt(1 - pi), 1)",
        "root(x, 0, 1, x + 1)",
        "gamma(0)",
        "lambertw(-1)",
        "if(ln(-1) > 0, 1, 1)",
        "minimum(x, 1, 0, x)",
        "minimum(x, -1, 1, sqrt(x))",
        "sum(k, -pi, pi, 1/k)",
    ];
    for expression in expressions {
        assert!(guessed(expression).is_nan(), "{expression}");
    }
}
