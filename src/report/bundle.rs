//! The files that go with a paper: enough to check its claims with Python alone.

use super::certified::{Certified, sha256};
use crate::certificate::Statement;
use crate::claims::{InputError, Library, Source};
use crate::text::claim::say_the_same;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// Texts by their paths in the bundle.
pub type Files = BTreeMap<String, String>;

macro_rules! scripts {
    ($($path:literal,)*) => { [$(($path, include_str!(concat!("../../scripts/", $path))),)*] };
}

/// The Python checker, by paths that are the same in `scripts/` and in a bundle.
const CHECKER: &[(&str, &str)] = &scripts![
    "check_certificate.py",
    "evacheck/__init__.py",
    "evacheck/checking.py",
    "evacheck/claims.py",
    "evacheck/command.py",
    "evacheck/conditions.py",
    "evacheck/derivatives.py",
    "evacheck/enclosures.py",
    "evacheck/expressions.py",
    "evacheck/file.py",
    "evacheck/functions.py",
    "evacheck/geometry/__init__.py",
    "evacheck/geometry/algorithms.py",
    "evacheck/geometry/excursion.py",
    "evacheck/geometry/legs.py",
    "evacheck/geometry/rules.py",
    "evacheck/goals.py",
    "evacheck/hints.py",
    "evacheck/intervals.py",
    "evacheck/library.py",
    "evacheck/limits.py",
    "evacheck/models.py",
    "evacheck/normal_form.py",
    "evacheck/polynomials.py",
    "evacheck/propositions.py",
    "evacheck/report.py",
    "evacheck/rules/__init__.py",
    "evacheck/rules/algebra.py",
    "evacheck/rules/calculus.py",
    "evacheck/rules/closing.py",
    "evacheck/rules/expansions.py",
    "evacheck/rules/factors.py",
    "evacheck/rules/identities.py",
    "evacheck/rules/integers.py",
    "evacheck/rules/integrals.py",
    "evacheck/rules/quadrature.py",
    "evacheck/rules/step.py",
    "evacheck/rules/uses.py",
    "evacheck/special.py",
    "evacheck/strips.py",
    "evacheck/syntax.py",
    "evacheck/terms.py",
    "evacheck/version1.py",
    "evacheck/worker.py",
];

/// Whether the built-in file `text` has a claim or definition of `statement`.
fn contributes(text: &str, id: Option<&str>, statement: &Statement) -> bool {
    let file: toml::Table = text.parse().expect("the built-in files are valid");
    let keys =
        |table: &str| file.get(table).and_then(toml::Value::as_table).into_iter().flat_map(toml::Table::keys);
    let head = |name: &str| name.split('(').next().unwrap_or_default().trim().to_owned();
    let is_used =
        |name: &String| statement.definitions.iter().any(|definition| head(&definition.name) == head(name));
    keys("define").chain(keys("algorithm")).any(is_used)
        || id.is_some_and(|id| {
            keys("claim").any(|key| key == id || statement.claims.iter().any(|part| part.id == *key))
        })
}

/// The claim files from which the certificates' statements come.
fn claim_files(certified: &[Certified], own: &[Arc<Source>]) -> Result<Files, InputError> {
    let (mut files, mut libraries) = (Files::new(), Vec::new());
    for source in own {
        let name = Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy();
        // arXiv renames files with other characters.
        let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c), "_");
        let path = format!("claims/{name}.toml");
        if files.keys().any(|other| other.eq_ignore_ascii_case(&path)) {
            return Err(InputError::new(
                &source.name,
                format!("another claim file would also be `{path}`"),
                "rename one",
            ));
        }
        files.insert(path, source.text.clone());
        libraries.push(Library::read(source.clone())?);
    }
    for Certified { path, decision, .. } in certified {
        let states_it = |library: &Library| {
            library
                .claim(&decision.id)
                .is_some_and(|claim| say_the_same(&claim.statement, &decision.statement))
        };
        let is_own = libraries.iter().any(states_it);
        if !is_own && !states_it(Library::built_in()) {
            return Err(InputError::new(
                path.display(),
                format!("no claim file gives `{}` the statement of this certificate", decision.id),
                "name its claim file with `--with`; if that has changed, write the certificate again",
            ));
        }
        let built_in = crate::paper::FILES.iter();
        let used = built_in
            .filter(|(_, text)| contributes(text, (!is_own).then_some(&decision.id), &decision.statement));
        files.extend(used.map(|(name, text)| (format!("claims/built-in/{name}"), (*text).to_owned())));
    }
    Ok(files)
}

fn note(certified: &[Certified]) -> String {
    let rows = certified.iter().map(|Certified { decision, .. }| {
        let lemmas: String =
            decision.paper_lemmas.iter().map(|lemma| format!(", by the {lemma} lemma")).collect();
        format!("    {:7}  {}{lemmas}\n", decision.verdict, decision.id)
    });
    let flint =
        include_str!("../../scripts/requirements.txt").lines().find(|line| line.starts_with("python-flint"));
    let note = include_str!("bundle.txt").replace("{version}", env!("CARGO_PKG_VERSION"));
    note.replace("{python-flint}", flint.unwrap_or("python-flint")) + &rows.collect::<String>()
}

pub fn files(certified: &[Certified], own: &[Arc<Source>]) -> Result<Files, InputError> {
    let mut files = claim_files(certified, own)?;
    files.extend(
        certified
            .iter()
            .map(|each| (format!("certificates/{}.json", each.decision.id), each.text().to_owned())),
    );
    files.extend(CHECKER.iter().map(|&(path, text)| (path.to_owned(), text.to_owned())));
    files.insert("certificate-format.md".into(), include_str!("../../docs/certificate-format.md").into());
    files.insert("LICENSE.txt".into(), include_str!("../../LICENSE-MIT").into());
    files.insert("README.txt".into(), note(certified));
    let sums = files.iter().map(|(path, text)| format!("{}  {path}\n", sha256(text))).collect();
    files.insert("SHA256SUMS".into(), sums);
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_of_the_checker_is_forgotten() {
        let scripts = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts");
        let (mut pending, mut found) = (vec![scripts.join("evacheck")], 0);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|extension| extension == "py") {
                assert!(CHECKER.iter().any(|(listed, _)| scripts.join(listed) == path), "{}", path.display());
                found += 1;
            }
        }
        assert_eq!(CHECKER.len(), found + 1, "the package and its launcher");
    }
}
