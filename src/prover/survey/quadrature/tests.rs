//! Integrals contain values that are known by other means.

use super::Aim;
use crate::language::derivative::{self, Kinks};
use crate::language::{Op, Term};
use crate::limits::Deadline;
use crate::number::{Big, Interval, ratio};
use crate::testing::reference::{self, ERROR, contains, coordinate, expression, read, seeded, value};
use proptest::prelude::*;
use std::time::Duration;

fn enclose(term: &Term, digits: u32, bits: u32, deadline: Deadline) -> Option<Big> {
    super::enclose(term, &[], Aim { digits, bits, pieces: 1_000_000, deadline })
}

#[test]
fn integrals_hold_their_closed_forms_at_every_accuracy() {
    for (text, closed) in [
        ("integral(t, 1, 0, 1/(1 + t^2))", "-pi/4"),
        ("integral(t, -1, 1, 1/(0.000001 + t^2))", "2000*atan(1000)"),
        ("integral(t, -1, 2, (exp(3*t) + exp(-(3*t)))^-2)", "(1/(1 + exp(-6)) - 1/(1 + exp(12)))/6"),
        ("integral(t, 0, 100, t*sin(t^2))", "(1 - cos(10000))/2"),
        ("integral(t, -1, 1, sqrt(1 - t^2))", "pi/2"),
        ("integral(t, 0, pi, max(sin(t), cos(t)))", "1 + sqrt(2)"),
        ("integral(t, 0, 3, min(t^2, 2) + abs(t - 1/3))", "6 - 4*sqrt(2)/3 + 65/18"),
        ("integral(t, 0, 2, _floor(t^2))", "5 - sqrt(2) - sqrt(3)"),
        ("integral(t, 0, 1, _if(t - 0.3, ln(t), 2))", "-0.1 - 0.3*ln(0.3)"),
        ("integral(t, 0, 1, asin(t) + atan(t))", "3*pi/4 - 1 - ln(2)/2"),
        ("integral(t, 0, 2, delta(t))", "(1 - cos(2 + delta(2)/2))^2"),
        ("integral(t, 0, 1, _within(t*ln(t), -sqrt(t), 0))", "-1/4"),
        ("integral(t, 0, 1, integral(s, 0, t, exp(s + t)))", "(exp(1) - 1)^2/2"),
        ("integral(t, 0, 1, integral(s, 1, 0, abs(s - t)))", "-1/3"),
        ("integral(t, -2, 2, integral(s, -2, 2, _if(1 - s^2 - t^2, 1, 0)))", "pi"),
    ] {
        let exact = value(&read(closed), &[ratio(0, 1), ratio(0, 1)]).unwrap();
        for (digits, bits) in [(1, 64), (4, 64), (7, 64), (20, 128)] {
            let found = enclose(&read(text), digits, bits, Deadline::NEVER).unwrap();
            assert!(contains(&found, &exact, ERROR), "{text}: {found:?}");
            let allowed = 10f64.powi(-(digits as i32)) * exact.to_f64().abs().max(1.0);
            assert!(found.width() <= 4.0 * allowed, "{text} to {digits} digits: {found:?}");
        }
    }
}

#[test]
fn work_that_is_cut_short_still_encloses() {
    let term = read("integral(t, 0, 10000, t*sin(t^2))");
    let exact = value(&read("(1 - cos(100000000))/2"), &[ratio(0, 1), ratio(0, 1)]).unwrap();
    let found = enclose(&term, 20, 128, Deadline::after(Duration::from_millis(50))).unwrap();
    assert!(found.is_bounded() && contains(&found, &exact, ERROR), "{found:?}");
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Few digits leave the bound on the error, and not the rounding, to hold the value.
    #[test]
    fn the_integral_of_a_derivative_holds_the_difference(text in expression(), from in coordinate(), digits in 1..9u32) {
        let [x, y] = reference::variables();
        let term = read(&text).at(&y, &(Term::integer(1) - &x));
        let slope = derivative::of(&term, &x, Kinks::Allowed);
        prop_assume!(slope.is_ok() && term.has_variable());
        let to = &from + ratio(3, 4);
        let limits = [&from, &to].map(|end| Term::number(end.clone()));
        // Evident conditions show that it is defined, and so continuous, on the range.
        let cell = [crate::enclosure::Range { of: x.clone(), lower: Some(from.clone()), upper: Some(to.clone()) }];
        let effort = crate::enclosure::Effort::plain(64, Deadline::NEVER);
        let conditions = crate::language::domain::Domain::of(1, [&term]).unwrap();
        let holds = |term: &Term| crate::enclosure::enclose::<Big>(term, &cell, effort).range.is_positive();
        prop_assume!(conditions.iter().all(|condition| holds(&condition.shows.term)));
        let slope = slope.unwrap();
        prop_assume!(slope.smooth_where.iter().all(|smooth| holds(&smooth.term)));
        let at = |end: &_| reference::or_reject(value(&term, &[Clone::clone(end), ratio(0, 1)]));
        let exact = at(&to)? - at(&from)?;
        let integral = Term::binder(Op::Integral, "x", &x, limits, &slope.term);
        let found = enclose(&integral, digits, 64, Deadline::after(Duration::from_millis(200))).unwrap();
        prop_assert!(contains(&found, &exact, ERROR), "{found:?} misses {exact:.20}, for {term}");
    }
}
