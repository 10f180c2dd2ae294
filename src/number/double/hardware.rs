//! Outward rounding by the processor, through `inari`.

pub const NAME: &str = "inari";

/// Never empty: callers divide only by a positive or negative point, and clip before `sqrt`.
#[derive(Clone, Copy, Debug)]
pub struct Pair(inari::Interval);

impl Pair {
    #[inline]
    pub fn new(lower: f64, upper: f64) -> Self {
        Self(inari::Interval::try_from((lower, upper)).expect("interval ends are ordered and never NaN"))
    }

    #[inline]
    pub fn lower(self) -> f64 {
        self.0.inf()
    }

    #[inline]
    pub fn upper(self) -> f64 {
        self.0.sup()
    }

    #[inline]
    pub fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    pub fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline]
    pub fn div(self, point: Self) -> Self {
        Self(self.0 / point.0)
    }

    #[inline]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
}
