//! The paper's claims, their committed certificates, and reference values.

mod common;

use common::{Scratch, in_repository};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;

const THEOREM: &str = "certificates/thm-efficient-frontier.json";

fn committed() -> String {
    std::fs::read_to_string(in_repository(THEOREM)).unwrap()
}

fn files_in(folder: &Path) -> BTreeMap<String, String> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    entries
        .map(|entry| {
            (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
        })
        .collect()
}

#[test]
fn theorem_2_regenerates_at_any_number_of_jobs() {
    assert!(committed().len() < 1_000_000);
    for jobs in ["1", "5"] {
        let scratch = Scratch::new();
        let ran = scratch.run(&["thm-efficient-frontier", "--jobs", jobs]).exits(0);
        assert!(ran.stdout.contains(THEOREM) && ran.stderr.is_empty());
        assert!(scratch.read(THEOREM) == committed(), "run `certify audit --out certificates`");
    }
}

#[test]
fn the_audit_is_as_expected_and_its_certificates_are_committed() {
    let scratch = Scratch::new();
    let report = scratch
        .run(&["audit", "--json", "--out", "out", "--junit", "audit.xml", "--timeout", "900"])
        .exits(0)
        .json();
    let verdicts: BTreeMap<_, _> = report["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| (claim["id"].as_str().unwrap(), claim["verdict"].as_str().unwrap()))
        .collect();
    let documented = std::fs::read_to_string(in_repository("docs/paper-audit.md")).unwrap();
    for (id, _) in verdicts.iter().filter(|(_, verdict)| **verdict == "refuted") {
        assert_eq!(verdicts.get(format!("{id}-corrected").as_str()), Some(&"proved"), "{id} has no twin");
        assert!(documented.contains(&format!("certificates/{id}.json")), "{id} is not discussed");
    }
    assert!(scratch.read("audit.xml").contains(&format!("tests=\"{}\" failures=\"0\"", verdicts.len())));
    let (fresh, kept) = (files_in(&scratch.path("out")), files_in(&in_repository("certificates")));
    let stale: Vec<_> =
        fresh.keys().chain(kept.keys()).filter(|name| fresh.get(*name) != kept.get(*name)).collect();
    assert!(stale.is_empty(), "run `certify audit --out certificates` for {stale:?}");
}

#[test]
fn only_theorem_1_rests_on_a_paper_lemma() {
    let folder = in_repository("certificates");
    let report = Scratch::new()
        .run(&["verify", folder.to_str().unwrap(), "--json", "--timeout", "900"])
        .exits(0)
        .json();
    let claims = report["claims"].as_array().unwrap().iter();
    let resting: Vec<_> = claims
        .filter(|claim| claim["paper_lemmas"] != serde_json::json!([]))
        .map(|claim| &claim["id"])
        .collect();
    assert_eq!(resting, ["thm-1-detour"]);
}

#[test]
fn a_false_statement_or_a_missing_piece_is_rejected() {
    let original = committed();
    let mut forgeries: Vec<String> = [
        ("4.1719", "4.1699"),
        ("0.71518", "0.71"),
        ("\"0.0438855\"", "\"0.0438856\""),
        ("\"to\": \"pi - 2\"", "\"to\": \"pi - 1.99\""),
        ("\"to\": \"alpha_bar\"", "\"to\": \"1.54419\""),
        ("== v(alpha)", "== v(alpha) - 1e-30"),
    ]
    .map(|(from, to)| original.replace(from, to))
    .to_vec();
    for pointer in [
        "/proof/claims",
        "/proof/claims/1/goals",
        "/proof/claims/4/goals/0/then/0/then",
        "/proof/claims/4/goals/0/lemmas",
    ] {
        let mut certificate: Value = serde_json::from_str(&original).unwrap();
        certificate.pointer_mut(pointer).unwrap().as_array_mut().unwrap().pop().unwrap();
        forgeries.push(certificate.to_string());
    }
    for forgery in forgeries {
        assert!(forgery != original);
        Scratch::new()
            .write("forged.json", forgery)
            .run(&["verify", "forged.json"])
            .exits(4)
            .complains_of(&["at proof"]);
    }
}

const LEAP: &str = r#"
[algorithm.Leap]
parameters = ["a"]
robot1 = { start = "0", moves = ["ccw(a)", "chord(2*a + delta(a/2))", "ccw(2*pi - 2*a - delta(a/2))"] }
robot2 = { start = "a", moves = ["ccw(2*pi - a)"] }

[claim.leap]
forall = { a = ["0", "pi - 2"] }
"#;

#[test]
fn a_renamed_copy_of_a2_is_treated_alike() {
    let decide = |states: &str| Scratch::new().prove(format!("{LEAP}states = {states}"));
    decide(r#"["avg(Leap(a)) <= u2(a)", "wrs(Leap(a)) == 1 + 2*pi - a"]"#).exits(0);
    decide(r#""wrs(Leap(a)) <= 1 + 2*pi - a - 1e-30""#).exits(1);

    let report = decide(r#""avg(Leap(a)) <= u2(a) - 0.002""#).exits(1).json();
    let number = |value: &Value| value.as_str().unwrap().parse::<f64>().unwrap();
    let claim = &report["claims"][0];
    assert!((0.08..0.27).contains(&number(&claim["witness"]["a"])));
    assert!(number(&claim["left"][0]) > number(&claim["right"][1]));
}

const JUMP_AND_DETOUR: &str = r#"
[define]
a = 2.07
c = 2.8035
ell = "sqrt((-0.815 - cos(c))^2 + (-0.104 + sin(c))^2)"
m = "a + delta(a - ell) - 2*ell"

[algorithm.JumpAndDetour]
robot1 = { start = "0", moves = ["ccw(a)", "chord(-m)", "cw(2*pi - a - m)"] }
robot2 = { start = "0", moves = ["cw(c)", "line(-0.815, -0.104)", "chord(-c)", "cw(2*pi - a - c)"] }
"#;

/// Computed independently with mpmath, to about 1e-16.
const REFERENCES: [(&str, &str, &str); 14] = [
    ("B1", "5.1172754162652220", "5.7390603609952087"),
    ("B1_wireless", "3.8440358715300593", "4.8264459099620728"),
    ("A1(1)", "4.7829780305301344", "6.2831853071795865"),
    ("A1(1.3)", "4.8912757525072243", "5.9831853071795865"),
    ("A1(2.5)", "5.1035827169895765", "5.7390603609952087"),
    ("A2(0.15)", "4.2247096544848679", "7.1331853071795865"),
    ("A2(pi - 2)", "4.6785618700847455", "6.1415926535897932"),
    ("A2(2)", "5.1782162230337259", "6.7382528430080971"),
    ("A2p(alpha_beta(0.01), 0.01)", "4.7671861166336461", "6.1365864035930484"),
    ("A2p(alpha_beta(0.0438855), 0.0438855)", "4.9159623095517993", "6.1195295337278306"),
    ("A0(1, 0, 0)", "5.9668481645867476", "7.7382528430080971"),
    ("A0(2.62843, -0.524525, 0.14758)", "5.3128723635042446", "5.6249049861219254"),
    (
        "TwoDetours(2.626665833, -0.541189310, 0.129457830, 2.973748445, -0.957167810, 0.002507623)",
        "5.3263611029505498",
        "5.6233578117339634",
    ),
    ("JumpAndDetour", "5.1153844044648561", "5.7359690717460504"),
];

fn enclosure(expression: &str, digits: u32) -> [rug::Float; 2] {
    let claims = evacert::Claims::parse(JUMP_AND_DETOUR).unwrap();
    let found = evacert::enclose(expression, &claims, digits, &Default::default()).unwrap();
    assert!(found.is_within_digits(), "{expression}");
    [found.lower(), found.upper()].map(exact)
}

fn exact(decimal: &str) -> rug::Float {
    rug::Float::with_val(4000, rug::Float::parse(decimal).unwrap())
}

#[test]
fn enclosures_hold_the_reference_values() {
    for (algorithm, average, worst) in REFERENCES {
        for (expression, reference) in
            [(format!("avg({algorithm})"), exact(average)), (format!("wrs({algorithm})"), exact(worst))]
        {
            let [lower, upper] = enclosure(&expression, 12);
            assert!(lower <= reference && reference <= upper, "{expression}");
            let [lower, upper] = enclosure(&expression, 30);
            assert!(upper - &lower <= 8e-30 && (lower - reference).abs() <= 2e-16, "{expression}");
        }
    }
}

#[test]
fn delta_to_a_thousand_digits_brackets_its_equation() {
    let [lower, upper] = enclosure("delta(1)", 1000);
    let excess = |d: &rug::Float| (d.clone() / 2u32 + 1u32).sin() * 2u32 - d;
    assert!(excess(&lower) > 0 && excess(&upper) < 0);
    assert!(upper - lower <= exact("1.9e-1000"));
}
