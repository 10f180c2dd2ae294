//! `certify audit`.

use super::common::{Common, Exit};
use super::write::write_atomically;
use super::{files, output, prove, summary};
use crate::api::Enclosure;
use crate::certificate::Verdict;
use crate::claims::{Claim, InputError, Library};
use crate::decision::{Decision, Memory};
use crate::language::syntax::{self, Kind};
use serde_json::json;
use std::path::PathBuf;

/// Decide every built-in claim, or a file's, and compare each verdict with its `expect`
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  certify audit\n  certify audit claims.toml --out proofs --junit audit.xml"
)]
pub struct Arguments {
    /// A claim file [default: the built-in claims]
    file: Option<PathBuf>,
    /// Write the certificates to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write a JUnit report, with one test for each claim
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// How a claim fared, for the JUnit report.
enum Fate {
    AsExpected,
    Differs(String),
    Error(String),
}

/// For a proved claim that ends by comparing an expression with a number, the expression's value.
fn value(decision: &Decision, library: &Library, common: &Common) -> Option<String> {
    let [claim] = decision.statement.claims.as_slice() else { return None };
    let [states] = claim.states.as_slice() else { return None };
    let chain = syntax::formula(states).ok().filter(|_| {
        decision.verdict == Verdict::Proved && claim.forall.is_empty() && claim.exists.is_empty()
    })?;
    let Kind::Chain(sides, _) = &chain.kind else { return None };
    let [.., side, number] = sides.as_slice() else { return None };
    let expression = matches!(number.kind, Kind::Number(_)).then(|| &states[side.span.clone()])?;
    let found = Enclosure::of(expression, library.clone().into(), 8, &common.options()).ok()?;
    Some(format!("value in [{}, {}]", found.lower(), found.upper()))
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, InputError> {
    let library = files::library(arguments.file.as_deref(), common)?;
    let claims = arguments
        .file
        .as_deref()
        .map_or_else(|| Ok(library.claims()), |path| files::claims_in(&library, path))?;
    let (memory, mut entries, mut rows, mut fates, mut decisions) =
        (Memory::default(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    prove::look_ahead(claims.iter().map(|claim| (claim, &memory)), common);
    for claim in &claims {
        let source = claim.statement.source.clone().unwrap_or_default();
        match prove::decide(claim, &memory, arguments.out.as_deref(), common) {
            Ok((decision, path)) => {
                let is_expected = decision.verdict == claim.expect;
                let path = path.map(|path| path.display().to_string());
                entries.push(summary::decision_json(
                    &decision,
                    json!({ "expect": claim.expect, "as_expected": is_expected, "certificate": path }),
                ));
                let mut detail = value(&decision, &library, common)
                    .unwrap_or_else(|| summary::detail(decision.deciding_part()));
                detail.extend(decision.paper_lemmas.iter().map(|lemma| format!(", by the {lemma} lemma")));
                let surprise =
                    if is_expected { String::new() } else { format!("EXPECTED {}. ", claim.expect) };
                fates.push(if is_expected {
                    Fate::AsExpected
                } else {
                    Fate::Differs(format!("expected {}, found {}. {detail}", claim.expect, decision.verdict))
                });
                rows.push([source, claim.id.clone(), decision.verdict.to_string(), surprise + &detail]);
                decisions.push(decision);
            }
            Err(error) => {
                entries.push(prove::failed(claim, &error));
                rows.push([source, claim.id.clone(), "error".to_owned(), error.cause.clone()]);
                fates.push(Fate::Error(error.to_string()));
            }
        }
    }
    if let Some(path) = &arguments.junit {
        write_atomically(path, junit(&claims, &fates).as_bytes())?;
    }
    let as_expected = fates.iter().filter(|fate| matches!(fate, Fate::AsExpected)).count();
    if common.json {
        output::json(&json!({ "claims": entries }));
    } else {
        output::table(0, ["source", "claim", "verdict", "certified"], &rows);
        decisions.iter().for_each(summary::print_obstacles);
        let count =
            |verdict: Verdict| decisions.iter().filter(|decision| decision.verdict == verdict).count();
        let [proved, refuted, undecided] = [Verdict::Proved, Verdict::Refuted, Verdict::Undecided].map(count);
        output::line(format!(
            "\n{proved} proved, {refuted} refuted, {undecided} undecided; {as_expected} of {} as expected",
            claims.len()
        ));
    }
    Ok(match () {
        () if decisions.len() < claims.len() => Exit::BadInput,
        () if as_expected < claims.len() => Exit::Refuted,
        () => Exit::Success,
    })
}

fn junit(claims: &[Claim], fates: &[Fate]) -> String {
    let escaped = |text: &str| {
        output::one_line(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;")
            .replace(['\u{FFFE}', '\u{FFFF}'], "")
    };
    let case = |(claim, fate): (&Claim, &Fate)| {
        // GitLab shows the body, and others the attribute.
        let element =
            |tag: &str, message: &str| format!("<{tag} message=\"{0}\">{0}</{tag}>", escaped(message));
        let inside = match fate {
            Fate::AsExpected => String::new(),
            Fate::Differs(message) => element("failure", message),
            Fate::Error(message) => element("error", message),
        };
        format!(
            "    <testcase name=\"{}\" classname=\"{}\">{inside}</testcase>\n",
            escaped(&claim.id),
            // Jenkins takes what precedes a dot for a Java package.
            escaped(claim.statement.source.as_deref().unwrap_or("claims")).replace('.', "_")
        )
    };
    let count = |is_counted: fn(&&Fate) -> bool| fates.iter().filter(is_counted).count();
    let totals = format!(
        "tests=\"{}\" failures=\"{}\" errors=\"{}\"",
        claims.len(),
        count(|fate| matches!(fate, Fate::Differs(_))),
        count(|fate| matches!(fate, Fate::Error(_)))
    );
    let cases: String = claims.iter().zip(fates).map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite name=\"certify audit\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}
