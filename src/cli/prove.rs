//! `certify prove`.

use super::common::{Common, Exit};
use super::{files, output, summary};
use crate::certificate::Verdict;
use crate::claims::{Claim, InputError};
use crate::decision::{Decision, Memory, preview};
use serde_json::json;
use std::path::{Path, PathBuf};

/// Decide claims and write their certificates; `certify TARGET...` is short for this
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  certify thm-efficient-frontier\n  certify prove claims.toml --out proofs --timeout 600"
)]
pub struct Arguments {
    /// A built-in claim id, or a `.toml` claim file for all its claims
    #[arg(required = true, value_name = "TARGET")]
    targets: Vec<PathBuf>,
    /// The folder for `<id>.json`
    #[arg(long, value_name = "DIR", default_value = "certificates")]
    out: PathBuf,
}

/// Decides the quick ones among `claims` ahead of their turn.
pub fn look_ahead<'a>(claims: impl Iterator<Item = (&'a Claim, &'a Memory)>, common: &Common) {
    let claims: Vec<_> = claims.collect();
    if claims.len() > 1 {
        output::with_spinner(&format!("{} claims", claims.len()), || preview(&claims, &common.options()));
    }
}

/// Decides `claim`, and writes its certificate if there is a folder for it.
pub fn decide(
    claim: &Claim,
    memory: &Memory,
    out: Option<&Path>,
    common: &Common,
) -> Result<(Decision, Option<PathBuf>), InputError> {
    let decision = output::with_spinner(&claim.id, || Decision::search(claim, memory, &common.options()))?;
    let path = out.map(|folder| files::save(&decision, folder)).transpose()?.flatten();
    Ok((decision, path))
}

/// Reports an error in one claim, so that the others can still be decided.
pub fn failed(claim: &Claim, error: &InputError) -> serde_json::Value {
    output::complain(error);
    json!({ "id": claim.id, "verdict": Verdict::Undecided, "error": summary::error_json(error) })
}

pub fn run(arguments: &Arguments, common: &Common, program: &clap::Command) -> Result<Exit, InputError> {
    let commands: Vec<_> = program.get_subcommands().map(clap::Command::get_name).collect();
    let mut claims: Vec<(Claim, Memory)> = Vec::new();
    for target in &arguments.targets {
        let memory = Memory::default();
        for claim in files::target(target, &commands, common)? {
            match claims.iter().find(|(other, _)| other.id.eq_ignore_ascii_case(&claim.id)) {
                Some((other, _)) if other.statement == claim.statement => {}
                Some(_) => {
                    return Err(InputError::new(
                        target.display(),
                        format!(
                            "another target has a different claim called `{}`, and one certificate would replace the other",
                            claim.id
                        ),
                        "rename one, or run them with different `--out` folders",
                    ));
                }
                None => claims.push((claim, memory.clone())),
            }
        }
    }
    look_ahead(claims.iter().map(|(claim, memory)| (claim, memory)), common);
    let (mut entries, mut exits) = (Vec::new(), Vec::new());
    for (claim, memory) in &claims {
        let (decision, path) = match decide(claim, memory, Some(&arguments.out), common) {
            Ok(decided) => decided,
            Err(error) => {
                entries.push(failed(claim, &error));
                exits.push(Exit::BadInput);
                continue;
            }
        };
        exits.push(match decision.verdict {
            Verdict::Proved => Exit::Success,
            Verdict::Refuted => Exit::Refuted,
            Verdict::Undecided => Exit::Undecided,
        });
        let path = path.map(|path| path.display().to_string());
        entries.push(summary::decision_json(&decision, json!({ "certificate": path })));
        if !common.json {
            output::line(format!(
                "{}{}",
                if entries.len() > 1 { "\n" } else { "" },
                summary::headline(&decision)
            ));
            summary::print_table(&decision);
            path.inspect(|path| output::line(format!("  certificate: {path}")));
        }
    }
    if common.json {
        output::json(&json!({ "claims": entries }));
    }
    Ok([Exit::BadInput, Exit::Refuted, Exit::Undecided]
        .into_iter()
        .find(|exit| exits.contains(exit))
        .unwrap_or(Exit::Success))
}
