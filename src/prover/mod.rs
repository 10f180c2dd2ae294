//! The search for proofs and counterexamples. Nothing here is trusted: a verdict is given only
//! once the checker has accepted its proof.
//!
//! The `engine` spends effort and applies rules, `survey` looks at goals, and each of the `tactics`
//! makes one kind of step. `strategy` says which to try when; read it first.

mod claim;
mod definedness;
mod dense;
mod diagnosis;
mod domain;
mod engine;
mod hinted;
mod hints;
mod oscillation;
mod outcome;
mod points;
mod refute;
mod strategy;
mod survey;
mod tactics;
pub mod value;

pub use claim::{Cited, decide, decide_with};
pub use definedness::defined;
pub use engine::search::CELLS;
pub use engine::{pointwise, sample};
pub use outcome::{Outcome, Setback, Undecided, Undefined, at_rising_precision};
pub use strategy::STRATEGY;
pub use survey::{estimate, plan};
