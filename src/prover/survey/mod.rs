//! Ways of looking at a goal, from which the tactics choose their steps. Nothing here makes a step.

pub mod anchors;
pub mod cell;
pub mod ends;
pub mod estimate;
pub mod lagrange;
pub mod logarithms;
pub mod measured;
pub mod plan;
pub mod points;
pub mod quadrature;
pub mod scales;
pub mod ties;
pub mod trouble;
pub mod unfolding;
