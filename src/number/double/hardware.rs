//! Outward rounding by the processor, through `inari`.
//!
//! With AVX-512VL its assembly may be given one of the upper sixteen vector registers, which the
//! compiler (as of Rust 1.95) then misnames, and the build fails. That happens only when it is inlined
//! into a busy function. So there it is not inlined, and a checkout's tuned build turns AVX-512VL off.

pub const NAME: &str = "inari";

/// Never empty: callers divide only by what is positive or negative, and clip before `sqrt`.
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

    #[cfg_attr(target_feature = "avx512vl", inline(never))]
    #[cfg_attr(not(target_feature = "avx512vl"), inline)]
    pub fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[cfg_attr(target_feature = "avx512vl", inline(never))]
    #[cfg_attr(not(target_feature = "avx512vl"), inline)]
    pub fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }

    #[cfg_attr(target_feature = "avx512vl", inline(never))]
    #[cfg_attr(not(target_feature = "avx512vl"), inline)]
    pub fn div(self, divisor: Self) -> Self {
        Self(self.0 / divisor.0)
    }

    #[inline]
    pub fn recip(self) -> Self {
        Self::new(1.0, 1.0).div(self)
    }

    #[inline]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
}
