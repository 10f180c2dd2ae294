//! Terms and costs at the speed of doubles: one tape and one kernel, over intervals or guesses.
//!
//! [`Enclosing`] runs them on intervals that round outward, and its results are rigorous.
//! [`Guessing`] runs them on plain floating point, and its results only guide a search.

mod conditions;
mod enclosing;
mod guess;
mod guessing;
mod kernel;
mod number;
mod numeric;
mod padded;
mod program;
mod tape;
#[cfg(test)]
mod tests;

pub use conditions::{ExactPoint, NoVariables, Question};
pub use enclosing::{Constants, Enclosing, Filter, Workspace, is_costly};
pub use guess::TIE;
pub use guessing::{Defect, Formulas, Guessing, Wanted};
pub use kernel::{Costs, Failure};
