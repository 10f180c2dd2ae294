//! `sinc(x) = sin(x)/x`, which is 1 at 0: the ratio of a chord to its arc, where both may vanish.

use super::description::Description;
use super::waves::Sin;
use crate::language::normal::Polynomial;
use crate::language::{Function, Op, Term};
use crate::limits;
use crate::number::{Big, Interval};

/// It falls from 0 to beyond this.
const FALLS_UNTIL: f64 = 4.0;

pub struct Sinc;

impl Description for Sinc {
    const NAME: &str = "sinc";
    const OSCILLATES: bool = true;
    const HAS_SLOPE: bool = false;
    const YIELDS: bool = true;

    fn slope(_: &Term) -> Term {
        unreachable!("the derivative of sinc is not a term")
    }

    fn normal(x: &Polynomial) -> Polynomial {
        Polynomial::atom_of(Op::Function(Function::Sinc), &[x])
    }

    fn range<I: Interval>(x: &I) -> I {
        let quotient = |x: &I| match x.is_zero() {
            true => I::integer(1),
            false => x.sin_cos().0.div(x).meet(&I::integer(1).symmetric()),
        };
        let size = x.abs();
        match size.ends().filter(|_| size.upper_f64() <= FALLS_UNTIL) {
            Some((least, most)) => quotient(&least).hull(&quotient(&most)),
            None => quotient(&size),
        }
    }

    /// From `x·sinc(x) = sin(x)`, downward. It is the mean of `cos(xt)` for `t` in `[0, 1]`, so its coefficient
    /// of degree `k` is at most `1/(k + 1)!` in size.
    fn series<I: Interval>(x: &I, highest: usize) -> Vec<I> {
        let sine = Sin::series(x, highest + spare_degrees(x));
        let mut limit = I::from_big(&Big::between(-1.0, 1.0), x.bits());
        let shrink = |k: i32| {
            limit = limit.div_integer(k);
            limit.clone()
        };
        let mut series: Vec<_> = (1..).take(sine.len()).map(shrink).collect();
        for k in (1..series.len()).rev() {
            series[k - 1] = series[k - 1].meet(&sine[k].sub(&x.mul(&series[k])));
        }
        series[0] = series[0].meet(&Self::range(x));
        series.truncate(highest + 1);
        series
    }

    fn guess(x: f64) -> f64 {
        if x == 0.0 { 1.0 } else { libm::sin(x) / x }
    }
}

/// Each takes a factor of about `x/k` off the uncertainty, which need not fall below that of `x` itself.
fn spare_degrees<I: Interval>(x: &I) -> usize {
    let size = libm::log2(x.abs().upper_f64());
    let mut lacking = -libm::log2(x.width() / 64.0).max(-f64::from(x.bits()));
    let is_needed = |k: &i32| {
        lacking += size - libm::log2(f64::from(*k));
        lacking > 0.0
    };
    2 + (1..).take(limits::SINC_DEGREES - 2).take_while(is_needed).count()
}
