//! Checked certificates as a document for people: Markdown, HTML or LaTeX.

pub mod bundle;
mod compose;
mod document;
mod formula;
mod html;
mod latex;
mod macros;
mod markdown;
pub mod names;
pub mod sides;
#[cfg(test)]
mod tests;
mod tex;

pub use compose::{monotonicity, relations};

use crate::certificate::Verdict;
use crate::cli::output::one_line;
use crate::decision::Decision;
use sha2::{Digest, Sha256};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Markdown,
    Html,
    Latex,
}

/// A certificate that the checker has accepted.
pub struct Certified {
    pub path: PathBuf,
    pub decision: Decision,
    pub sides: Vec<sides::Side>,
}

pub fn sha256(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Certified {
    pub fn text(&self) -> &str {
        self.decision.certificate().expect("it was read from a certificate")
    }

    pub fn sha256(&self) -> String {
        sha256(self.text())
    }

    /// The command that checks it, quoted for a POSIX shell.
    fn command(&self) -> String {
        let path = one_line(&self.path.to_string_lossy());
        let path = if path.starts_with('-') { format!("./{path}") } else { path };
        match path.chars().all(|character| character.is_ascii_alphanumeric() || "-_./".contains(character)) {
            true => format!("certify verify {path}"),
            false => format!("certify verify '{}'", path.replace('\'', r"'\''")),
        }
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn capitalised(verdict: Verdict) -> String {
    let word = verdict.to_string();
    word[..1].to_uppercase() + &word[1..]
}

pub fn write(format: Format, title: &str, certified: &[Certified]) -> String {
    let document = compose::document(title, certified);
    match format {
        Format::Markdown => markdown::write(&document),
        Format::Html => html::write(&document),
        Format::Latex => latex::write(&document, certified),
    }
}
