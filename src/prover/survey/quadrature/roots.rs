//! Locates a root whose function has an integral, from enclosures of its values.

use crate::language::Term;
use crate::limits::Deadline;
use crate::number::{Big, Interval, Rational, ratio};

/// The secant method needs a few steps. This many are enough for halving alone.
const STEPS_A_DIGIT: u32 = 8;

/// Encloses a defined root that changes sign. A value with the sign of the function's rise puts the zero before
/// that point, and one with the other sign puts it beyond. `value` encloses a term to about `digits` places.
pub fn locate(
    root: &Term,
    digits: u32,
    bits: u32,
    deadline: Deadline,
    value: impl Fn(&Term) -> Option<Big>,
) -> Option<Big> {
    let (from, to) = (&root.args()[0], &root.args()[1]);
    let place = |fraction: &Rational| from + (to - from).scaled(fraction.clone());
    let at = |fraction: Rational| Some((value(&root.body_at(&place(&fraction)))?, fraction));
    let (mut before, mut last) = (at(ratio(0, 1))?, at(ratio(1, 1))?);
    let (rise, mut bracket) = (last.0.sub(&before.0), [ratio(0, 1), ratio(1, 1)]);
    let exact = |fraction: &Rational| Big::from_rational(fraction, bits);
    let mut reach = Big::from_rational(&ratio(1, 10), bits)
        .powi(digits.into())
        .div(&value(&(to - from))?.abs().max(&Big::integer(1)));
    for _ in (0..STEPS_A_DIGIT * digits).take_while(|_| !rise.contains_zero() && !deadline.has_passed()) {
        let slope = last.0.sub(&before.0).div(&exact(&(&last.1 - &before.1)));
        let guess = exact(&last.1).sub(&last.0.div(&slope));
        let is_close = last.0.contains_zero() || reach.sub(&guess.sub(&exact(&last.1)).abs()).is_positive();
        // Once the secant has settled, the two sides are tested, ever further out until their signs are clear.
        let centre = if last.0.contains_zero() { exact(&last.1) } else { guess };
        let probes = if is_close { vec![centre.sub(&reach), centre.add(&reach)] } else { vec![centre] };
        let probes = probes.iter().filter_map(|probe| probe.midpoint()?.lower_rational());
        let mut probes: Vec<_> = probes.filter(|probe| bracket[0] < *probe && *probe < bracket[1]).collect();
        if probes.is_empty() && !is_close {
            probes.push((&bracket[0] + &bracket[1]) / ratio(2, 1));
        }
        if probes.is_empty() {
            break;
        }
        for probe in probes {
            let found = at(probe)?;
            let side = found.0.mul(&rise);
            if !side.contains_zero() {
                bracket[usize::from(side.is_positive())] = found.1.clone();
            }
            if !is_close {
                before = std::mem::replace(&mut last, found);
            }
        }
        reach = if is_close { reach.twice().twice() } else { reach };
    }
    Some(value(&place(&bracket[0]))?.hull(&value(&place(&bracket[1]))?))
}
