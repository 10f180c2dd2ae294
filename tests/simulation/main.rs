//! Random trajectories, compared with a floating-point simulation.
//!
//! `EVACERT_SEEDS=0..500 cargo test --test simulation` tries more than the usual few.

mod random;
mod simulator;

use evacert::{Claims, Error, Options, Verdict};
use fastrand::Rng;
use random::{Algorithm, Amount};
use simulator::Simulator;
use std::ops::Range;
use std::time::Duration;

/// How far the simulation's own error may reach. Its worst case is only the largest of its samples.
const TOLERANCE: f64 = 1e-6;
const WORST_TOLERANCE: f64 = 1e-4;

type Outcome = Result<(), String>;

fn options() -> Options {
    Options::default().jobs(1).timeout(Duration::from_secs(60))
}

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("EVACERT_SEEDS") else { return usual };
    let ends = range.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    ends.expect("EVACERT_SEEDS looks like 0..500")
}

/// Tries every seed before failing, and prints each failure with a claim file that shows it.
fn for_each_seed(
    usual: Range<u64>,
    make: fn(&mut Rng) -> Algorithm,
    check: fn(&Algorithm, &mut Rng) -> Outcome,
) {
    let fails = |seed: &u64| {
        let mut rng = Rng::with_seed(*seed);
        let algorithm = make(&mut rng);
        let outcome = std::panic::catch_unwind(|| check(&algorithm, &mut rng.clone()));
        let outcome = outcome.unwrap_or_else(|_| Err("panicked".to_owned()));
        outcome.inspect_err(|failure| eprintln!("seed {seed}: {failure}\n{algorithm}")).is_err()
    };
    let failed: Vec<_> = seeds(usual).filter(fails).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

fn searching_everything(rng: &mut Rng) -> Algorithm {
    let algorithm = Algorithm::random(rng);
    if Simulator::new(&algorithm, 0.0).searches_everything() { algorithm } else { algorithm.completed(rng) }
}

fn read(text: &str) -> Claims {
    Claims::parse(text).expect("the generated file is well formed")
}

fn encloses(algorithm: &Algorithm, expression: &str, simulated: f64, tolerance: f64) -> Outcome {
    let found = evacert::enclose(expression, &read(&algorithm.to_string()), 8, &options());
    let found = found.map_err(|error| format!("{expression}: {error}"))?;
    let [lower, upper] =
        [found.lower(), found.upper()].map(|end| end.parse::<f64>().expect("an end is a number"));
    let report =
        |fault| Err(format!("{fault}: {expression} is in [{lower}, {upper}], simulated {simulated}"));
    match (lower - tolerance..=upper + tolerance).contains(&simulated) {
        false => report("wrong"),
        true if !found.is_within_digits() => report("too wide"),
        true => Ok(()),
    }
}

fn decides(algorithm: &Algorithm, range: &str, states: &str, expected: Verdict) -> Outcome {
    let claims = read(&format!("{algorithm}[claim.c]\n{range}\nstates = \"{states}\""));
    let decision = evacert::prove(&claims, "c", &options()).map_err(|error| format!("{states}: {error}"))?;
    if decision.verdict() != expected {
        return Err(format!("{}, not {expected}: {range} {states}", decision.verdict()));
    }
    let certificate = decision.certificate().expect("a verdict has a certificate");
    evacert::verify(certificate, &options()).map(drop).map_err(|error| format!("{states}: {error}"))
}

/// Bounds a `margin` outside `least` and `most` are proved, and those a `margin` inside are refuted.
fn decides_bounds(
    algorithm: &Algorithm,
    range: &str,
    value: &str,
    [least, most]: [f64; 2],
    margin: f64,
) -> Outcome {
    let bounds = [
        ("<=", most + margin, Verdict::Proved),
        (">=", least - margin, Verdict::Proved),
        ("<=", most - margin, Verdict::Refuted),
        (">=", least + margin, Verdict::Refuted),
    ];
    bounds.into_iter().try_for_each(|(relation, bound, expected)| {
        decides(algorithm, range, &format!("{value} {relation} {bound:.6}"), expected)
    })
}

#[test]
fn average_and_worst_case_agree() {
    for_each_seed(0..20, searching_everything, |algorithm, _| {
        let simulated = Simulator::new(algorithm, 0.0).performance();
        encloses(algorithm, "avg(R(0))", simulated.average, TOLERANCE)?;
        encloses(algorithm, "wrs(R(0))", simulated.worst, WORST_TOLERANCE)
    });
}

#[test]
fn single_exits_agree() {
    for_each_seed(0..20, searching_everything, |algorithm, rng| {
        let exit = Amount::angle(rng);
        let run = Simulator::new(algorithm, 0.0).run(exit.at(0.0)).expect("every exit is searched");
        [("search_time", run.search_time), ("catch_time", run.catch_time), ("cost", run.cost)]
            .into_iter()
            .try_for_each(|(name, value)| {
                encloses(algorithm, &format!("{name}(R(0), {exit})"), value, TOLERANCE)
            })
    });
}

#[test]
fn an_algorithm_is_refused_exactly_when_it_leaves_exits_unsearched() {
    for_each_seed(0..20, Algorithm::random, |algorithm, _| {
        let is_complete = Simulator::new(algorithm, 0.0).searches_everything();
        match evacert::enclose("search_time(R(0), 0.123)", &read(&algorithm.to_string()), 3, &options()) {
            Ok(found) if is_complete && found.is_within_digits() => Ok(()),
            Err(Error::Input(message)) if !is_complete && message.contains("search") => Ok(()),
            other => Err(format!("every exit is searched: {is_complete}; but the result is {other:?}")),
        }
    });
}

#[test]
fn bounds_are_proved_or_refuted() {
    for_each_seed(0..6, searching_everything, |algorithm, _| {
        let simulated = Simulator::new(algorithm, 0.0).performance();
        decides_bounds(algorithm, "", "avg(R(0))", [simulated.average; 2], 1e-4)?;
        decides_bounds(algorithm, "", "wrs(R(0))", [simulated.worst; 2], 1e-3)
    });
}

#[test]
fn bounds_on_a_family_are_proved_or_refuted() {
    const RANGE: &str = "forall = { t = [\"0\", \"0.2\"] }";
    for_each_seed(
        0..3,
        |rng| Algorithm::random(rng).completed(rng).varied(rng),
        |algorithm, _| {
            // The costs can jump at t = 0, where moves vanish and robots coincide.
            let parameters = (0..=20).map(|step| f64::from(step) / 100.0).chain([1e-7, 1e-3]);
            let samples: Vec<_> = parameters.map(|t| Simulator::new(algorithm, t).performance()).collect();
            let hull = |[least, most]: [f64; 2], value: f64| [least.min(value), most.max(value)];
            let empty = [f64::INFINITY, 0.0];
            let averages = samples.iter().map(|sample| sample.average).fold(empty, hull);
            let worst_cases = samples.iter().map(|sample| sample.worst).fold(empty, hull);
            decides_bounds(algorithm, RANGE, "avg(R(t))", averages, 0.02)?;
            decides_bounds(algorithm, RANGE, "wrs(R(t))", worst_cases, 0.05)
        },
    );
}
