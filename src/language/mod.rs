//! Expressions: their syntax, their meaning as terms, and exact reasoning about them.

#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap)]
#![deny(clippy::cast_precision_loss, clippy::cast_sign_loss)]

pub mod algorithm;
mod binders;
mod contents;
pub mod derivative;
pub mod domain;
mod error;
mod functions;
mod inequality;
pub mod normal;
mod print;
pub mod scope;
pub mod suggestion;
pub mod syntax;
pub mod term;
#[cfg(test)]
mod tests;

pub use error::TermError;
pub use functions::Function;
pub use inequality::Inequality;
pub use term::{Iteration, Measure, Op, Term};
