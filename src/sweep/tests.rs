//! The rows of a sweep, and the guesses at its points, against the general engine.

use super::units::Units;
use super::worker::Worker;
use super::{Request, Sweep, Width};
use crate::claims::{Library, Source};
use crate::enclosure::{Effort, enclose};
use crate::fast::{Failure, Formulas};
use crate::language::Measure;
use crate::limits::Deadline;
use crate::number::{Big, Double, Interval, Rational};
use crate::options::with_deep_stack;
use crate::prover::value;
use fastrand::Rng;
use num_traits::ToPrimitive;
use std::time::Duration;

fn sweep(library: &Library, algorithm: &str, grid: &[&str], width: &str) -> Sweep {
    let grid: Vec<_> = grid.iter().map(|axis| (*axis).to_owned()).collect();
    let (width, shard) = (width.parse().unwrap(), "1/1".parse().unwrap());
    Sweep::new(library, Request { algorithm, grid: &grid, conditions: &[], width, shard }).unwrap()
}

/// How the compiled path fared, over points where it never contradicted the general engine.
#[derive(Debug, Default)]
struct Agreement {
    narrow: u32,
    wide: u32,
    undefined: u32,
}

impl Agreement {
    fn compare(&mut self, sweep: &Sweep, context: &str) {
        let mut worker = Worker::new(sweep, None);
        for point in sweep.points() {
            worker.visit(point);
            let (quick, place) = (worker.quick_costs(), format!("{context} at {}", worker.place()));
            let general = |measure| {
                value::enclose(
                    &sweep.scope,
                    &worker.exact(measure),
                    10,
                    Deadline::after(Duration::from_secs(60)),
                )
            };
            let guess = |measure| Formulas::new([&worker.exact(measure)], &[]).unwrap().at(&[]).sum::<f64>();
            match quick {
                Err(Failure::Unsure) => self.wide += 1,
                Err(Failure::Undefined) => {
                    assert!(general(Measure::Average).is_err(), "{place} is defined");
                    assert!(guess(Measure::Average).is_nan(), "{place} has a guess");
                    self.undefined += 1;
                }
                Ok(costs) => {
                    for (range, measure) in [(costs.average, Measure::Average), (costs.worst, Measure::Worst)]
                    {
                        let exact = general(measure)
                            .unwrap_or_else(|undefined| panic!("{place}: {}", undefined.cause));
                        assert!(
                            exact.lower.is_some() && exact.upper.is_some(),
                            "{place}: nothing to compare with"
                        );
                        let end = |end: f64| Rational::from_float(end);
                        let is_low = exact
                            .lower
                            .as_ref()
                            .zip(end(range.upper_f64()))
                            .is_some_and(|(a, b)| b < a.value);
                        let is_high = exact
                            .upper
                            .as_ref()
                            .zip(end(range.lower_f64()))
                            .is_some_and(|(a, b)| a.value < b);
                        assert!(!is_low && !is_high, "{place}: {measure:?} is {exact:?}, not in {range:?}");
                        let ends = [exact.lower, exact.upper].map(|end| end.unwrap().value.to_f64().unwrap());
                        let (guess, near) = (guess(measure), ends[0] - 2e-10..ends[1] + 2e-10);
                        assert!(near.contains(&guess), "{place}: {measure:?} is in {near:?}, not {guess}");
                    }
                    let is_narrow =
                        costs.average.width().max(costs.worst.width()) <= sweep.width.approximate();
                    *(if is_narrow { &mut self.narrow } else { &mut self.wide }) += 1;
                }
            }
        }
    }
}

#[test]
fn the_papers_algorithms_need_no_fallback() {
    let cases: [(&str, &[&str]); 7] = [
        ("A0", &["alpha=0:pi:4", "bx=-1:1:3", "by=-0.6:0:2"]),
        ("A0(a, cos(t), sin(t))", &["a=0:pi:3", "t=-pi/2:pi/2:3"]),
        ("A1", &["alpha=0:alpha_bar:4"]),
        ("A2", &["alpha=0:pi - 2:4"]),
        ("A2p(alpha_beta(b), b)", &["b=0:beta_0:3"]),
        ("A2p(alpha_beta(v2_inverse(w)), v2_inverse(w))", &["w=6.13:6.13:1"]),
        ("TwoDetours(1, 0.2, y, 2, -0.5, 0.1)", &["y=-0.5:0.5:2"]),
    ];
    with_deep_stack(|| {
        for (algorithm, grid) in cases {
            let mut agreement = Agreement::default();
            agreement.compare(&sweep(Library::built_in(), algorithm, grid, "1e-6"), algorithm);
            assert_eq!((agreement.wide, agreement.undefined), (0, 0), "{algorithm}");
        }
    });
}

/// A robot whose numbers come from few values, so that ties are common, or from many.
fn random_robot(random: &mut Rng, is_coarse: bool, last_arc: &str) -> String {
    let number = |random: &mut Rng, least: i32, most: i32| match (is_coarse, random.u8(..4)) {
        (true, 0) => "t".to_owned(),
        (true, 1) => format!("{}*pi/2", random.i32(least..=most) / 2),
        (true, _) => random.i32(least..=most).to_string(),
        (false, _) => format!("{}/100", random.i32(100 * least..=100 * most)),
    };
    let mut moves = Vec::new();
    let arc =
        |random: &mut Rng, length: &str| format!("{}({length})", if random.bool() { "cw" } else { "ccw" });
    for _ in 0..random.usize(1..=3) {
        let length = number(random, 0, 3);
        match random.u8(..6) {
            0 | 1 => moves.push(arc(random, &length)),
            2 => moves.push(format!("wait({length})")),
            3 => moves.push(format!("chord({})", number(random, -7, 7))),
            _ => {
                moves.push(format!("line(({})/2, ({})/2)", number(random, -2, 2), number(random, -2, 2)));
                moves.extend(random.bool().then(|| format!("wait({length})")));
                moves.push(format!("chord({})", number(random, -4, 4)));
            }
        }
    }
    moves.push(arc(random, last_arc));
    moves.extend(random.bool().then(|| format!("line(({})/2, 0)", number(random, -2, 2))));
    format!("{{ start = '{}', moves = {moves:?} }}", number(random, -3, 3))
}

/// `SWEEP_ALGORITHMS=5000` makes a longer run.
#[test]
fn random_algorithms_agree_with_the_general_engine() {
    let count = std::env::var("SWEEP_ALGORITHMS").map_or(48, |count| count.parse().unwrap());
    let mut agreement = Agreement::default();
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let (model, is_coarse) = (["face-to-face", "wireless"][seed as usize % 2], seed % 4 < 2);
        let last_arc = |random: &mut Rng| ["t", "pi", "4", "2*pi", "7"][random.usize(..5)];
        let lengths = [last_arc(random), last_arc(random)];
        let [first, second] = lengths.map(|length| random_robot(random, is_coarse, length));
        let second = if seed % 3 == 0 { "'mirror'".to_owned() } else { second };
        let text = format!(
            "[algorithm.R]\nparameters = ['t']\nmodel = '{model}'\nrobot1 = {first}\nrobot2 = {second}\n"
        );
        // A loose width leaves the error bounds, rather than rounding, to keep the value inside.
        let width = ["1e-2", "1e-4", "1e-6", "1e-9", "1e-9"][seed as usize % 5];
        with_deep_stack(|| {
            let library = Library::read(Source::new("random", &text)).unwrap();
            let grid = if is_coarse { "t=0:pi:2" } else { "t=5:5:1" };
            agreement.compare(&sweep(&library, "R", &[grid], width), &text);
        });
    }
    println!("{agreement:?}");
    assert!(agreement.undefined > 0 && agreement.narrow > 10 * agreement.wide.max(2), "{agreement:?}");
}

#[test]
fn a_value_is_enclosed_and_named() {
    let sweep =
        sweep(Library::built_in(), "A0", &["alpha=pi:0:8", "bx=-1:0.5:7", "by=1:1 + 1e-30:3"], "1e-6");
    let names = |axis: usize, steps: &[u32]| {
        steps.iter().map(|step| sweep.grid.axes[axis].name(*step)).collect::<Vec<_>>()
    };
    assert_eq!(names(0, &[0, 6, 7]), ["3.1415926535897932", "0.4487989505128276", "0"]);
    assert_eq!(names(1, &[0, 1, 4, 6]), ["-1", "-0.75", "0", "0.5"]);
    assert_eq!(names(2, &[0, 1]), ["1", "1.0000000000000000000000000000005"]);
    for (axis, step) in sweep
        .grid
        .axes
        .iter()
        .zip([8, 7, 3])
        .flat_map(|(axis, count)| (0..count).map(move |step| (axis, step)))
    {
        let exact: Big = enclose(&axis.exact(step), &[], Effort::plain(200, Deadline::NEVER)).range;
        assert!(axis.enclosure(step).to_big().intersect(&exact).is_some(), "{axis} at {step}");
    }
}

#[test]
fn bounds_are_rounded_outward_and_read_back() {
    let width: Width = "0.25".parse().unwrap();
    let row =
        Some([width.round(Double::between(0.1, 0.35)), width.round(Double::between(2.0, f64::INFINITY))]);
    let mut text = String::new();
    width.write(&row, &mut text);
    assert_eq!(text, "0.100,0.350,2.000,inf\n");
    assert_eq!(width.read(&text), Some(row));
    assert_eq!(width.read("0.100,0.35,2.000,inf\n"), None);
    // The double 0.3 is below 3/10, and the double 0.55 above 55/100.
    let bounds = width.round(Double::between(0.3, 0.55));
    assert_eq!(
        (bounds.lower.clone(), bounds.upper.clone()),
        (Some(Units::Small(299)), Some(Units::Small(551)))
    );
    assert!(!width.is_met_by(&bounds));
}
