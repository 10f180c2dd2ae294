//! Claim files: from bytes as people save them to self-contained statements.

mod file;
mod library;
mod source;
pub mod tidy;

pub use library::{Claim, Library};
pub use source::{InputError, Source};
