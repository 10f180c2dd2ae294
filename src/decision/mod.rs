//! The verdict on a statement, whether just searched for or read from a certificate.

mod memory;
mod preview;

pub use memory::Memory;
pub use preview::preview;

use crate::certificate::{
    Assignment, Certificate, ClaimText, Counterexample, Format, Proof, Statement, Verdict, json,
};
use crate::checker::{self, Warning, meaning};
use crate::claims::{Claim, InputError, encoding};
use crate::limits::{self, Deadline};
use crate::number::Rational;
use crate::number::decimal::{self, Rounding};
use crate::options::{Options, contained};
use crate::prover::{Outcome, Undecided};
use crate::text::claim::{Stated, owner_of, relations};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// What is known of one claim, with the certificate if there is a verdict.
#[derive(Clone, Debug)]
pub struct Decision {
    pub(crate) id: String,
    pub(crate) verdict: Verdict,
    pub(crate) statement: Statement,
    /// One for each claim of the statement.
    pub(crate) findings: Vec<Finding>,
    /// Lemmas proved on paper on which the verdict rests, beyond the rules' own proofs.
    pub(crate) paper_lemmas: Vec<&'static str>,
    /// For each claim with constraints that is proved, by its id: a point that satisfies them.
    pub(crate) points: BTreeMap<String, Vec<Assignment>>,
    /// How a certificate that was read could mislead.
    pub(crate) warnings: Vec<Warning>,
    pub(crate) certificate: Option<String>,
}

fn points(certificate: &Certificate) -> BTreeMap<String, Vec<Assignment>> {
    let Proof::Claims(proofs) = &certificate.proof else { return BTreeMap::new() };
    let claims = certificate.statement.claims.iter().zip(proofs);
    claims
        .filter_map(|(claim, proof)| Some((claim.id.clone(), proof.point.as_ref()?.values.clone())))
        .collect()
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// Every inequality holds with at least this much to spare.
    Proved {
        margin: f64,
    },
    Refuted(Witness),
    Undecided(Undecided),
    /// The certificate refutes another part of the statement and is silent on this one.
    NotExamined,
}

/// Where a claim fails, and decimal bounds there on the two sides of the relation that fails.
#[derive(Clone, Debug)]
pub struct Witness {
    pub point: Vec<Assignment>,
    /// The entry of `states` that holds that relation.
    pub states: String,
    /// Which of the claim's inequalities fails, counted from 0.
    pub inequality: usize,
    /// Whether the relation is one of alternatives, whose sides are a term that no text shows, and 0.
    pub is_disjunction: bool,
    pub left: [String; 2],
    pub right: [String; 2],
}

impl Witness {
    fn of(counterexample: &Counterexample, claim: &ClaimText) -> Self {
        let owner = owner_of(claim, counterexample.inequality as usize);
        let states = owner.map(|(states, _)| states.to_owned()).unwrap_or_default();
        Self {
            point: counterexample.witness.clone(),
            states,
            inequality: counterexample.inequality as usize,
            is_disjunction: matches!(owner, Some((_, Stated::Either(_)))),
            left: counterexample.left.clone(),
            right: counterexample.right.clone(),
        }
    }
}

impl Finding {
    /// The term of a disjunction is 1 wherever an early alternative holds, which is no measure of its slack.
    fn proved(claim: &ClaimText, margin: f64) -> Self {
        let has_alternatives = relations(claim).iter().any(|relation| matches!(relation, Stated::Either(_)));
        Self::Proved { margin: if has_alternatives && margin.is_finite() { 0.0 } else { margin } }
    }

    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Proved { .. } => Verdict::Proved,
            Self::Refuted(_) => Verdict::Refuted,
            Self::Undecided(_) | Self::NotExamined => Verdict::Undecided,
        }
    }

    /// The margin to three digits, rounded down; `None` unless it is proved with a finite one.
    pub fn margin(&self) -> Option<String> {
        let Self::Proved { margin } = self else { return None };
        Rational::from_float(*margin)
            .map(|margin| decimal::significant(&margin, 3, Rounding::Down).to_string())
    }
}

/// Why a certificate was not accepted.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Unverified {
    #[error("{0}")]
    Rejected(String),
    #[error("the time ran out before the certificate was checked")]
    OutOfTime,
}

impl Decision {
    /// The claim's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether the claim was proved, refuted or neither.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The certificate as JSON text; `None` exactly when the claim is undecided.
    pub fn certificate(&self) -> Option<&str> {
        self.certificate.as_deref()
    }

    /// How a certificate that was verified could mislead its reader, such as by being vacuous. The
    /// messages are for people and may change.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(ToString::to_string).collect()
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = (&ClaimText, &Finding)> {
        self.statement.claims.iter().zip(&self.findings)
    }

    /// The part that settles the verdict: the first that has it, or the one with the least margin.
    pub(crate) fn deciding_part(&self) -> &Finding {
        let margin = |finding: &Finding| if let Finding::Proved { margin } = finding { *margin } else { 0.0 };
        let alike = self.findings.iter().filter(|finding| finding.verdict() == self.verdict);
        alike.min_by(|a, b| margin(a).total_cmp(&margin(b))).unwrap_or(&self.findings[0])
    }

    /// Decides `claim`. Its parts run side by side and share one timeout.
    pub(crate) fn search(claim: &Claim, memory: &Memory, options: &Options) -> Result<Self, InputError> {
        let (statement, lemmas, shared) = (claim.statement.clone(), claim.lemmas.clone(), memory.clone());
        options.run(move |deadline| {
            let (scope, claims) =
                meaning::read_statement(&statement).expect("the library has read it before");
            let parts = claims.par_iter().zip(&lemmas).with_max_len(1);
            parts.for_each(|(claim, lemmas)| shared.settle(&scope, claim, lemmas, deadline));
        });
        let outcomes = claim.statement.claims.iter().enumerate().map(|(index, part)| {
            let outcome =
                memory.recall(&part.id).unwrap_or_else(|| Ok(Outcome::Undecided(Undecided::out_of_time())));
            outcome.map_err(|undefined| {
                claim.error(
                    index,
                    format!("`{}` is not well defined: {}", part.id, undefined.cause),
                    undefined.fix,
                )
            })
        });
        Ok(Self::assemble(claim, outcomes.collect::<Result<_, _>>()?))
    }

    fn assemble(claim: &Claim, outcomes: Vec<Outcome>) -> Self {
        let (mut findings, mut proofs, mut counterexample) = (Vec::new(), Vec::new(), None);
        for (outcome, part) in outcomes.into_iter().zip(&claim.statement.claims) {
            findings.push(match outcome {
                Outcome::Proved { proof, margin } => {
                    proofs.push(proof);
                    Finding::proved(part, margin)
                }
                Outcome::Refuted(found) => {
                    let witness = Witness::of(&found, part);
                    counterexample.get_or_insert(found);
                    Finding::Refuted(witness)
                }
                Outcome::Undecided(undecided) => Finding::Undecided(undecided),
            });
        }
        let mut decision = Self {
            id: claim.id.clone(),
            verdict: Verdict::Undecided,
            statement: claim.statement.clone(),
            findings,
            paper_lemmas: Vec::new(),
            points: BTreeMap::new(),
            warnings: Vec::new(),
            certificate: None,
        };
        let (verdict, proof) = match counterexample {
            Some(counterexample) => (Verdict::Refuted, Proof::Counterexample(counterexample.into())),
            None if proofs.len() == decision.findings.len() => (Verdict::Proved, Proof::Claims(proofs)),
            None => return decision,
        };
        let certificate = Certificate {
            format: Format::current(),
            id: claim.id.clone(),
            statement: claim.statement.clone(),
            verdict,
            proof,
        };
        let text = json::write(&certificate);
        // The checker has seen the parts; this makes sure that the file says the same.
        match json::read(text.as_bytes()) {
            Ok(reread) if reread == certificate => Self {
                verdict,
                paper_lemmas: checker::paper_lemmas(&certificate.proof),
                points: points(&certificate),
                certificate: Some(text),
                ..decision
            },
            unreadable => {
                let reason = format!(
                    "the proof does not fit in a certificate: {}",
                    unreadable.err().unwrap_or_default()
                );
                decision.findings.fill(Finding::Undecided(Undecided::because(
                    reason,
                    "narrow the ranges, or leave more margin",
                )));
                decision
            }
        }
    }

    /// Checks a certificate, with no search.
    pub(crate) fn verify(bytes: Vec<u8>, options: &Options) -> Result<Self, Unverified> {
        options.run(move |deadline| Self::check(bytes, deadline)).unwrap_or(Err(Unverified::OutOfTime))
    }

    /// Like `verify`, on the caller's threads.
    pub(crate) fn check(bytes: Vec<u8>, deadline: Deadline) -> Result<Self, Unverified> {
        // A file over the limit may have been cut short, and `json::read` refuses it as it is.
        let bytes = match bytes.len() > limits::CERTIFICATE_BYTES {
            true => bytes,
            false => {
                encoding::decode(&bytes).map_err(|cause| Unverified::Rejected(cause.to_string()))?.into()
            }
        };
        let certificate = json::read(&bytes).map_err(Unverified::Rejected)?;
        let checked = contained(|| checker::check(&certificate, deadline)).map_err(Unverified::Rejected)?;
        let accepted = checked.map_err(|rejection| {
            if deadline.has_passed() {
                Unverified::OutOfTime
            } else {
                Unverified::Rejected(rejection.to_string())
            }
        })?;
        let finding = |(index, claim): (usize, &ClaimText)| match &certificate.proof {
            Proof::Claims(_) => Finding::proved(claim, accepted.margins[index]),
            Proof::Counterexample(found) if found.claim == claim.id => {
                Finding::Refuted(Witness::of(found, claim))
            }
            Proof::Counterexample(_) => Finding::NotExamined,
        };
        Ok(Self {
            findings: certificate.statement.claims.iter().enumerate().map(finding).collect(),
            paper_lemmas: checker::paper_lemmas(&certificate.proof),
            points: points(&certificate),
            warnings: accepted.warnings,
            id: certificate.id,
            verdict: certificate.verdict,
            statement: certificate.statement,
            certificate: Some(String::from_utf8_lossy(&bytes).into_owned()),
        })
    }
}
