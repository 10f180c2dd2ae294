//! Enclosures of an algorithm's average and worst-case cost at every point of a grid.

mod grid;
mod plan;
mod point;
mod row;
mod schedule;
mod table;
#[cfg(test)]
mod tests;
mod units;
mod worker;

pub use grid::Shard;
pub use plan::{Request, Sweep};
pub use row::Width;
pub use schedule::Tally;
pub use table::Table;
