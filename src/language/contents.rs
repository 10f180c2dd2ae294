//! A summary of the operations in a term, which answers common questions without a walk through it.

use super::Op;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A set of bits. Each variable has one by its name, which others may share.
#[derive(Clone, Copy, Debug)]
pub struct Contents(u64);

impl Contents {
    pub const INTEGRAL: Self = Self(1);
    pub const ROOT: Self = Self(2);
    pub const MEASURE: Self = Self(4);
    pub const VARIABLES: Self = Self(!7);

    pub fn of(op: &Op) -> Self {
        match op {
            Op::Integral | Op::Minimum => Self::INTEGRAL,
            Op::Root => Self::ROOT,
            Op::Measure(..) => Self::MEASURE,
            Op::Variable(name) => Self(8 << (FxBuildHasher.hash_one(name) % 61)),
            _ => Self(0),
        }
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn covers(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}
