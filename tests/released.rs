//! What a released version read or wrote still opens, with the same meaning. The files in
//! `tests/released` were made by the release of format 1, or for `yielding` by the last one without the
//! names that it uses, and are never regenerated.

mod common;

use common::{Scratch, in_repository};

fn frozen(name: &str) -> String {
    in_repository("tests/released").join(name).display().to_string()
}

#[test]
fn claim_files_keep_their_statements_and_their_verdicts() {
    for name in ["general", "habits", "pincer", "yielding"] {
        let (scratch, claims) = (Scratch::new(), frozen(&format!("claims/{name}.toml")));
        scratch.succeed(&["verify", &frozen(name), "--against", &claims, "--complete"]);
        scratch.succeed(&["audit", &claims, "--timeout", "900"]);
    }
}

#[test]
fn certificates_of_version_1_are_accepted() {
    let report = Scratch::new().json(&["verify", &frozen("certificates"), "--timeout", "900"]);
    assert_eq!(report["claims"].as_array().unwrap().len(), 9);
}

#[test]
fn built_in_claims_keep_their_statements() {
    for id in ["thm-1-detour", "const-a2", "const-alpha-bar"] {
        Scratch::new().succeed(&["verify", &frozen(&format!("certificates/{id}.json")), "--against", id]);
    }
}

#[test]
fn a_sweep_is_carried_on() {
    let read = |name: &str| std::fs::read_to_string(frozen(&format!("sweep/{name}"))).unwrap();
    let (scratch, table) = (Scratch::new(), read("a1.csv"));
    scratch.write("a1.csv.sweep", read("a1.csv.sweep"));
    scratch.write("a1.csv", table.split_inclusive('\n').take(6).collect::<String>());
    let summary = scratch.json(&["sweep", "A1", "--grid", "alpha=0:alpha_bar:9", "--out", "a1.csv"]);
    let finished = scratch.read("a1.csv");
    assert_eq!((summary["resumed"].as_u64(), finished.len()), (Some(5), table.len()));
    assert!(finished.lines().take(6).eq(table.lines().take(6)));
    // A new row may be rounded differently in its last place.
    let cells =
        |text: &str| text.split([',', '\n']).filter_map(|cell| cell.parse().ok()).collect::<Vec<f64>>();
    assert_eq!(cells(&finished).len(), 45);
    assert!(cells(&finished).iter().zip(cells(&table)).all(|(new, old)| (new - old).abs() < 1.5e-8));
}
