//! Decides each claim of a file once, after its lemmas.

use crate::certificate::Used;
use crate::checker::meaning::{self, Claim};
use crate::claims::Lemma;
use crate::language::scope::Scope;
use crate::limits::Deadline;
use crate::options::contained;
use crate::prover::{self, Cited, Outcome, Undecided, Undefined};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};

type Found = Result<Outcome, Undefined>;

/// Outcomes by claim id, so that a part or lemma shared by several claims of one file is decided once.
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<BTreeMap<String, Found>>>);

impl Memory {
    fn outcomes(&self) -> MutexGuard<'_, BTreeMap<String, Found>> {
        self.0.lock().expect("no thread panics while it holds the lock")
    }

    pub(super) fn recall(&self, id: &str) -> Option<Found> {
        self.outcomes().get(id).cloned()
    }

    pub(super) fn settle(&self, scope: &Scope, claim: &Claim, lemmas: &[Lemma], deadline: Deadline) {
        if self.recall(&claim.id).is_none() {
            let found = self.decide(scope, claim, lemmas, deadline);
            self.outcomes().insert(claim.id.clone(), found);
        }
    }

    /// For a lemma, or any other claim that has yet to get all of its own time.
    pub(super) fn in_passing(
        &self,
        scope: &Scope,
        claim: &Claim,
        lemmas: &[Lemma],
        deadline: Deadline,
    ) -> Found {
        self.recall(&claim.id).unwrap_or_else(|| {
            let found = self.decide(scope, claim, lemmas, deadline);
            if !deadline.has_passed() {
                self.outcomes().insert(claim.id.clone(), found.clone());
            }
            found
        })
    }

    /// A claim may be true or false whatever its lemmas are, so it is tried with those that are proved.
    fn decide(&self, scope: &Scope, claim: &Claim, lemmas: &[Lemma], deadline: Deadline) -> Found {
        let decided = contained(|| {
            let (mut cited, mut obstacle) = (Vec::new(), None);
            for lemma in lemmas {
                let read = meaning::read_claim(scope, &lemma.text).expect("the library has read it");
                let id = &lemma.text.id;
                let found = self.in_passing(scope, &read, &lemma.lemmas, deadline).map_err(|undefined| {
                    Undefined { cause: format!("in its lemma `{id}`, {}", undefined.cause), ..undefined }
                })?;
                let failure = match found {
                    Outcome::Proved { proof, .. } => {
                        let used = Used { claim: lemma.text.clone(), proof };
                        cited.push(Cited { used, claim: read, values: lemma.values(scope) });
                        continue;
                    }
                    Outcome::Refuted(_) => Undecided::because(
                        format!("its lemma `{id}` is refuted"),
                        "correct the lemma, or take it out of `lemmas`",
                    ),
                    Outcome::Undecided(undecided) => Undecided::because(
                        format!("its lemma `{id}` is undecided: {}", undecided.reason),
                        undecided.advice,
                    ),
                };
                obstacle.get_or_insert(failure);
            }
            Ok(match (prover::decide_with(scope, claim, &cited, deadline)?, obstacle) {
                (Outcome::Undecided(_), Some(obstacle)) => Outcome::Undecided(obstacle),
                (outcome, _) => outcome,
            })
        });
        decided.unwrap_or_else(|failure| Ok(Outcome::Undecided(Undecided::internal(failure))))
    }
}
