//! Two robots and a disk: from their trajectories to exact formulas for search time, catch time
//! and cost, and the conditions under which those formulas hold.

pub mod catch;
pub mod search;
pub mod trajectory;
