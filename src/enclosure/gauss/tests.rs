//! Nodes and strips contain values that are known by other means.

use super::strip::Strip;
use super::{Tape, continuation, nodes};
use crate::enclosure::{Effort, enclose};
use crate::language::{Function, Term};
use crate::limits::Deadline;
use crate::number::{Big, Interval, ratio};
use crate::testing::reference::read;

const BITS: u32 = 192;

fn constant(term: &Term) -> Option<Big> {
    Some(enclose(term, &[], Effort::plain(BITS, Deadline::NEVER)).range)
}

#[test]
fn a_rule_is_exact_below_twice_its_degree_and_no_further() {
    for degree in [2, 6, 32, 96, 400] {
        let nodes = nodes::positive(degree, 300, Deadline::NEVER).unwrap();
        let error = |power: u32| {
            let terms = nodes.iter().map(|(node, weight)| node.powi(power.into()).mul(weight));
            terms.fold(Big::from_rational(&ratio(-1, i64::from(power) + 1), 400), |sum, term| sum.add(&term))
        };
        for power in [0, degree, 2 * degree - 2] {
            assert!(error(power).contains_zero() && error(power).width() < 1e-85, "{degree}, {power}");
        }
        assert!(degree > 100 || error(2 * degree).is_negative(), "{degree}");
    }
}

/// The Taylor series about a real point gives the continuation above that point.
#[test]
fn strips_hold_the_continuation_of_each_function() {
    let mut checked = 0;
    for function in Function::ALL.iter().filter(|function| !function.jumps() && **function != Function::Abs) {
        for (centre, height) in [(0.5, 0.05), (0.25, 0.01), (0.75, 0.03), (2.5, 0.1), (-0.125, 0.02)] {
            let [x, y] = [centre, height].map(|part| Big::from_big(&Big::from_f64(part), BITS));
            let Some(found) = continuation::apply(*function, &Strip::new(x.clone(), &y)) else { continue };
            let mut parts = [Big::integer(0), Big::integer(0)];
            for (k, coefficient) in (0..).zip(function.series(&x, 40)) {
                let term = coefficient.mul(&y.powi(k));
                let part = &mut parts[k as usize % 2];
                *part = if k % 4 < 2 { part.add(&term) } else { part.sub(&term) };
            }
            let slack = Big::from_f64(1e-25).symmetric();
            let holds = |range: &Big, part: &Big| range.intersect(&part.add(&slack)).is_some();
            assert!(holds(&found.re, &parts[0]) && holds(&found.im, &parts[1]), "{function:?} at {centre}");
            checked += 1;
        }
    }
    assert!(checked >= 30, "{checked}");
}

#[test]
fn a_strip_that_holds_a_singularity_is_refused() {
    for text in ["1/(1 + x^2)", "atan(x)", "ln(x + 0.4)", "sqrt(x^2 + 0.9)", "asin(2.1*x)", "delta(x + 2.7)"]
    {
        let tape = Tape::of(&read(&format!("integral(x, 0, 1, {text})")), &constant).unwrap();
        let around = Strip::new(Big::between(-0.5, 0.5), &Big::integer(1));
        assert!(continuation::run(&tape, &[around]).is_none(), "{text}");
    }
}

#[test]
fn the_largest_rule_is_found() {
    let nodes = nodes::positive(crate::limits::GAUSS_NODES, 64, Deadline::NEVER).unwrap();
    let excess = nodes.iter().fold(Big::integer(-1), |sum, (_, weight)| sum.add(weight));
    assert!(excess.contains_zero() && excess.width() < 1e-16, "{excess:?}");
}
