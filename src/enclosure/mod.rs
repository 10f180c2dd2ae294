//! Enclosures of terms on a cell, by Taylor models over any back end.

#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap)]
#![deny(clippy::cast_precision_loss, clippy::cast_sign_loss)]

mod adaptive;
pub mod bernstein;
mod effort;
mod evaluate;
pub mod gauss;
mod guided;
mod model;
pub mod polynomial;
mod series;
mod sparse;
mod tape;
#[cfg(test)]
mod tests;

pub use adaptive::{enclose, enclose_and_record};
pub use effort::{Effort, Range};
pub use evaluate::{Choice, Enclosure};
pub use guided::{Cuts, Fractions, Guide};
pub use tape::{Modelled, Tapes};
