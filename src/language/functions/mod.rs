//! The functions of one argument. Each is described once, by its [`Description`], and named in the list below.

mod absolute;
mod delta;
mod description;
mod erfc;
mod exponential;
mod floor;
mod gamma;
mod inverse;
mod lambert;
mod sinc;
#[cfg(test)]
mod tests;
mod waves;

use super::normal::Polynomial;
use super::{Inequality, Term};
use crate::number::Interval;
use description::Description;

/// Declares `Function`, whose methods pass on to the description of each variant.
macro_rules! functions {
    ($($module:ident::$name:ident),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Function {
            $($name),*
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }

        macro_rules! described {
            ($function:expr, $it:ident => $value:expr) => {
                match $function {
                    $(Function::$name => {
                        type $it = $module::$name;
                        $value
                    })*
                }
            };
        }
    };
}

functions![
    absolute::Abs,
    waves::Sin,
    waves::Cos,
    inverse::Asin,
    inverse::Acos,
    inverse::Atan,
    exponential::Exp,
    exponential::Ln,
    delta::Delta,
    floor::Floor,
    erfc::Erfc,
    gamma::Gamma,
    gamma::Digamma,
    lambert::LambertW,
    sinc::Sinc,
];

/// [`Description`] says what each of these must satisfy.
impl Function {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name() == name)
    }

    pub fn name(self) -> &'static str {
        described!(self, It => It::NAME)
    }

    pub fn printed_name(self) -> &'static str {
        described!(self, It => It::PRINTED)
    }

    pub fn misuse(self) -> &'static str {
        described!(self, It => It::MISUSE)
    }

    pub fn is_nonnegative(self) -> bool {
        described!(self, It => It::IS_NONNEGATIVE)
    }

    pub fn oscillates(self) -> bool {
        described!(self, It => It::OSCILLATES)
    }

    pub fn jumps(self) -> bool {
        described!(self, It => It::JUMPS)
    }

    pub fn has_slope(self) -> bool {
        described!(self, It => It::HAS_SLOPE)
    }

    pub fn yields(self) -> bool {
        described!(self, It => It::YIELDS)
    }

    pub fn defined_where(self, x: &Term) -> Vec<Inequality> {
        described!(self, It => It::defined_where(x))
    }

    pub fn smooth_where(self, x: &Term) -> Vec<Inequality> {
        described!(self, It => It::smooth_where(x))
    }

    pub fn kink(self, x: &Term) -> Option<Term> {
        described!(self, It => It::kink(x))
    }

    pub fn slope(self, x: &Term) -> Term {
        described!(self, It => It::slope(x))
    }

    pub fn normal(self, x: &Polynomial) -> Polynomial {
        described!(self, It => It::normal(x))
    }

    pub fn range<I: Interval>(self, x: &I) -> I {
        described!(self, It => It::range(x))
    }

    pub fn analytic_part<I: Interval>(self, x: I, centre: &I) -> Option<I> {
        described!(self, It => It::analytic_part(x, centre))
    }

    pub fn nearest_defined<I: Interval>(self, end: &I) -> I {
        described!(self, It => It::nearest_defined(end))
    }

    pub fn series<I: Interval>(self, x: &I, highest: usize) -> Vec<I> {
        described!(self, It => It::series(x, highest))
    }

    pub fn guess(self, x: f64) -> f64 {
        described!(self, It => It::guess(x))
    }
}
