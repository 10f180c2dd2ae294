//! Runs a tape without branches on strips, and so shows it to be analytic on them.

use super::strip::Strip;
use super::tape::{Step, Tape, sum};
use crate::language::Function;
use crate::limits;
use crate::number::{Interval, ratio};

/// The range of an inner integral is halved at most this often, to keep a singularity out of its strips.
const MOST_HALVINGS: u32 = 6;

/// Encloses the continuation of the tape, if that is analytic on the strips.
pub fn run<I: Interval>(tape: &Tape, inputs: &[Strip<I>]) -> Option<Strip<I>> {
    let mut values: Vec<Strip<I>> = Vec::with_capacity(tape.steps.len());
    for step in &tape.steps {
        let value = match *step {
            Step::Constant(ref value) => Strip::real(I::from_big(value, value.bits())),
            Step::Input(depth) => inputs[depth].clone(),
            Step::Same(a) => values[a].clone(),
            Step::Negative(a) => values[a].neg(),
            Step::Sum(ref slots) => sum(slots, &values, Strip::add),
            Step::Product([a, b]) => values[a].mul(&values[b]),
            Step::Power(a, ref exponent) => values[a].pow(exponent)?,
            Step::Function(function, a) => apply(function, &values[a])?,
            Step::OtherExp([a, _]) => values[a].exp(),
            // The length times a mean over the segment between the limits, which their hull holds.
            Step::Integral([from, to], ref body) => {
                let (from, to) = (&values[from], &values[to]);
                in_slices(body, inputs, from.hull(to), MOST_HALVINGS)?.rectangle().mul(&to.sub(from))
            }
            Step::Max(_) | Step::If(_) | Step::Within(_) => return None,
        };
        values.push(value);
    }
    values.pop()
}

fn in_slices<I: Interval>(
    body: &Tape,
    outer: &[Strip<I>],
    range: Strip<I>,
    halvings: u32,
) -> Option<Strip<I>> {
    run(body, &[outer, std::slice::from_ref(&range)].concat()).or_else(|| {
        let ((low, high), middle, halvings) =
            (range.re.ends()?, range.re.midpoint()?, halvings.checked_sub(1)?);
        let half = |end: &I| in_slices(body, outer, Strip::new(end.hull(&middle), &range.im), halvings);
        Some(half(&low)?.hull(&half(&high)?))
    })
}

pub fn apply<I: Interval>(function: Function, z: &Strip<I>) -> Option<Strip<I>> {
    match function {
        Function::Exp => Some(z.exp()),
        Function::Ln => z.ln(),
        Function::Sin => Some(z.sin_cos().0),
        Function::Cos => Some(z.sin_cos().1),
        _ => from_the_real_line(function, &z.rectangle()),
    }
}

/// Follows the derivative up and down from the real line, so `z` is a whole rectangle.
fn from_the_real_line<I: Interval>(function: Function, z: &Strip<I>) -> Option<Strip<I>> {
    let (one, two) = (Strip::real(I::integer(1)), Strip::real(I::integer(2)));
    match function {
        Function::Gamma => Some(gamma_and_digamma(z, limits::GAMMA_SHIFTS)?.0),
        Function::Digamma => Some(gamma_and_digamma(z, limits::GAMMA_SHIFTS)?.1),
        Function::Atan => by_its_slope(function, z, one.add(&z.square()).recip()?),
        Function::Asin | Function::Acos => {
            by_its_slope(function, z, one.sub(&z.square()).pow(&ratio(-1, 2))?)
        }
        // Its slope is the mean of `-t·sin(zt)` for `t` in `[0, 1]`.
        Function::Sinc => {
            let towards_zero = Strip::new(z.re.hull(&I::integer(0)), &z.im);
            by_its_slope(function, z, towards_zero.sin_cos().0.mul(&Strip::real(I::from_f64(0.5))))
        }
        Function::Erfc => {
            let factor = Strip::real(I::pi(z.re.bits()).sqrt().recip().twice());
            by_its_slope(function, z, factor.mul(&z.square().neg().exp()))
        }
        Function::Delta => by_its_equation(function, z, |w| {
            let theta = z.add(&Strip::new(w.re.half(), &w.im.half()));
            Some(two.mul(&one.sub(&theta.sin_cos().1).recip()?).sub(&two))
        }),
        Function::LambertW => by_its_equation(function, z, |w| w.exp().mul(&one.add(w)).recip()),
        _ => None,
    }
}

/// Where `x = Re z` is positive, `|ψ′(z)| ≤ Σ (x + k)⁻² ≤ 1/x + 1/x²`, and `ψ` is the slope of `ln Γ`. Further left, by
/// `Γ(z + 1) = z·Γ(z)`.
fn gamma_and_digamma<I: Interval>(z: &Strip<I>, shifts: u32) -> Option<(Strip<I>, Strip<I>)> {
    if !z.re.is_positive() {
        let inverse = z.recip()?;
        let (gamma, digamma) =
            gamma_and_digamma(&z.add(&Strip::real(I::integer(1))), shifts.checked_sub(1)?)?;
        return Some((gamma.mul(&inverse), digamma.sub(&inverse)));
    }
    let change = z.im.mul(&z.re.recip().add(&z.re.square().recip()));
    let digamma = Strip::new(Function::Digamma.range(&z.re).add(&change), &change);
    Some((Strip::real(Function::Gamma.range(&z.re)).mul(&rise(z, &digamma).exp()), digamma))
}

/// Holds `f(x + it) - f(x)` on `z`, for any `f` whose derivative there, or its negative, lies in `slope`.
fn rise<I: Interval>(z: &Strip<I>, slope: &Strip<I>) -> Strip<I> {
    Strip::new(slope.im.mul(&z.im), &slope.re.mul(&z.im))
}

/// The values on the real part of `z`, if that is in the interior of the domain.
fn on_the_line<I: Interval>(function: Function, z: &Strip<I>) -> Option<Strip<I>> {
    function.analytic_part(z.re.clone(), &z.re).map(|_| Strip::real(function.range(&z.re)))
}

fn by_its_slope<I: Interval>(function: Function, z: &Strip<I>, slope: Strip<I>) -> Option<Strip<I>> {
    Some(on_the_line(function, z)?.add(&rise(z, &slope)))
}

/// For a slope that depends on the function's own value. If all the slopes that some room around the real values allows
/// keep it within that room, then it stays there.
fn by_its_equation<I: Interval>(
    function: Function,
    z: &Strip<I>,
    slope: impl Fn(&Strip<I>) -> Option<Strip<I>>,
) -> Option<Strip<I>> {
    let start = on_the_line(function, z)?;
    let (_, reach) = rise(z, &slope(&start)?).modulus.ends()?;
    let room = Strip::new(reach.symmetric(), &reach.twice());
    let change = rise(z, &slope(&start.add(&room).rectangle())?);
    let fits = |change: &I, room: &I| room.sub(&change.abs()).is_nonnegative();
    (fits(&change.re, &reach) && fits(&change.im.half(), &reach)).then(|| start.add(&change))
}
