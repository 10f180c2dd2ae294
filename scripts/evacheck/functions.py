"""Sections 2, 4 and 7: all about each function of one argument, apart from its normal form.

To add a function, add its record to `FUNCTIONS`, or its text to `expressions.ABBREVIATIONS` if others define it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, arb_series, ctx, fmpq

from . import special
from .intervals import (
    HUGE,
    INFINITY,
    MINUS_INFINITY,
    NOTHING,
    NOUGHT,
    POSITIVE,
    SYMMETRIC,
    WHOLE,
    Interval,
    above,
    around,
    below,
    between,
    power_range,
    rising,
    up_to,
)
from .limits import SINC_DEGREES
from .terms import HALF, MINUS_ONE, ONE, PI, TWO, ZERO, Inequality, Term, make, number, remembered

SINC_REACH = 64  # further out, the recurrence for its coefficients only widens an interval


@dataclass(frozen=True, kw_only=True)
class Function:
    name: str
    # What makes `f(u)` defined, given that `u` is.
    conditions: Callable[[Term], list[Inequality]] = lambda u: []
    # Balls around the ends of the domain. Between them `f` is analytic, on any interval that is `regular`.
    domain: Callable[[], tuple[arb, arb]] = lambda: (MINUS_INFINITY, INFINITY)
    regular: Callable[[Interval], bool] = lambda x: True
    # Encloses `f` on an interval that has been clipped to the domain.
    range: Callable[[Interval], Interval]
    # The Taylor coefficients at an interior point, up to a degree.
    series: Callable[[arb, int], list[arb]]
    # Encloses `f^(k)(x) / k!` on an interval, for `k >= 2`. None says only that it has one sign there.
    coefficient: Callable[[Interval, int], Interval | None]
    # Whether a truncation is narrowed by its values at the ends, where that is sound.
    narrows_truncation: bool = True
    # `f'(u)`, and the terms that must be positive for that to be right.
    derivative: Callable[[Term], Term] | None
    smoothness: Callable[[Term], list[Term]] = lambda u: []

    def clipped(self, x: Interval) -> Interval:
        lo, hi = self.domain()
        return x & Interval(below(lo), above(hi))

    def enclose(self, x: Interval) -> Interval:
        return self.range(self.clipped(x))


def series_by(f: Callable[[arb_series], arb_series]) -> Callable[[arb, int], list[arb]]:
    def series(c: arb, n: int) -> list[arb]:
        ctx.cap = n + 2
        result = f(arb_series([c, 1]))
        return [result[k] for k in range(n + 1)]

    return series


def exp_range(x: Interval) -> Interval:
    """Arb gives up on a huge argument, so the lower end is taken at a smaller one."""
    return Interval(below(min(x.lo, HUGE).exp()), above(x.hi.exp())) & POSITIVE


def off_the_poles(u: Term) -> list[Inequality]:
    return [Inequality(make("max", u, make("abs", make("sin", PI * u))), strict=True)]


def from_branch_point(u: Term) -> Term:
    return u + make("exp", MINUS_ONE)


def wave_range(x: Interval, quarters: int) -> Interval:
    """Encloses `cos(x + quarters * pi/2)`."""
    if not x.width() < 7:
        return SYMMETRIC
    if quarters % 4 in (1, 2):
        return -wave_range(x, quarters + 2)
    f, shift = (arb.sin, HALF) if quarters % 4 else (arb.cos, fmpq(0))
    result = around(f(x.lo)) | around(f(x.hi))
    first, last = (end / arb.pi() - shift for end in (x.lo, x.hi))
    for parity, extreme in ((0, 1), (1, -1)):  # the extremes lie at the even and the odd integers
        if not below((first - parity) / 2).ceil() > above((last - parity) / 2):
            result |= around(extreme)
    return result & SYMMETRIC


def sinc_range(x: Interval) -> Interval:
    size = x.magnitudes()
    if size.hi <= 4:
        return Interval(below(size.hi.sinc()), above(size.lo.sinc())) & SYMMETRIC
    return wave_range(size, -1) * power_range(size, fmpq(-1)) & SYMMETRIC


def sinc_coefficients(x: Interval, n: int, bits: int) -> list[Interval]:
    """Up to degree `n`, from `x sinc(x) = sin(x)`. If it may, it starts where its first bound costs `2^-bits`."""
    size, top, cost = x.magnitudes().hi, n, arb(2) ** bits
    while size <= SINC_REACH and cost > 1 and top < n + SINC_DEGREES:
        top, cost = top + 1, above(cost * size / (top + 2))
    waves, factorial = [wave_range(x, k - 1) for k in range(4)], arb.fac_ui(top + 1)
    found = [up_to(1 / factorial)]
    for k in range(top, 0, -1):
        factorial /= k + 1
        found.append((waves[k % 4] * around(1 / factorial) - x * found[-1]) & up_to(1 / factorial))
    return found[::-1][: n + 1]


def sinc_series(c: arb, n: int) -> list[arb]:
    if abs(c) < 1:
        return [each.lo.union(each.hi) for each in sinc_coefficients(Interval(c, c), n, ctx.prec)]
    with ctx.workprec(ctx.prec + math.factorial(n + 1).bit_length()):  # which is what dividing may lose
        return series_by(lambda x: x.sin() / x)(c, n)


def arctangent_coefficient(x: Interval, k: int) -> Interval:
    """With `s = acot(x)`, it is `(-1)^(k-1) sin(s)^k sin(ks) / k`."""
    s = around(arb.pi() / 2) - rising(arb.atan, x)
    size = power_range(power_range(x, fmpq(2)) + around(1), fmpq(-k, 2))
    return size * wave_range(s * around(k), -1) * around(fmpq((-1) ** (k - 1), k))


def arcsine_coefficient(x: Interval, k: int, sign: int = 1) -> Interval | None:
    """The odd derivatives are positive, so the even ones rise through 0."""
    if k % 2 or x.has_one_sign():
        return None
    return around(sign) * rising(lambda end: series_by(arb_series.asin)(end, k)[k], x)


def delta_at(a: arb) -> arb:
    """Newton's method guesses the zero of `d - 2 sin(a + d/2)`, and a change of sign proves it."""
    if a == 0:
        return NOUGHT
    theta, error = (6 * a).root(3).mid(), arb(2) ** (4 - ctx.prec)
    for _ in range(40):
        step = (theta - theta.sin() - a) / (1 - theta.cos())
        if not abs(step) > error:
            break
        theta = (theta - step).mid()
    guess = (2 * theta.sin()).mid()
    while error < 1:
        lo, hi = guess - error, guess + error
        if lo < 2 * (a + lo / 2).sin() and hi > 2 * (a + hi / 2).sin():
            return lo.union(hi)
        error *= 16
    return arb(0, 2)


def delta_range(x: Interval) -> Interval:
    """It is concave, and greatest at `pi/2 - 1`."""
    ends, top = around(delta_at(x.lo)) | around(delta_at(x.hi)), arb.pi() / 2 - 1
    return (ends if x.hi < top or x.lo > top else ends | around(2)) & between(0, 2)


def delta_series(c: arb, n: int) -> list[arb]:
    """Inverts `a = theta - sin(theta)`; then `delta = 2 sin(theta)`."""
    ctx.cap = n + 2
    theta = arb_series([c + delta_at(c) / 2, 1])
    slopes = (theta - theta.sin()).coeffs()[1:]
    if not slopes[0] > 0:
        return [arb.nan()] * (n + 1)
    result = 2 * (arb_series([0, *slopes]).reversion() + theta[0]).sin()
    return [result[k] for k in range(n + 1)]


FUNCTIONS = {
    function.name: function
    for function in (
        Function(
            name="sin",
            range=lambda x: wave_range(x, -1),
            series=series_by(arb_series.sin),
            coefficient=lambda x, k: wave_range(x, k - 1) * around(fmpq(1, math.factorial(k))),
            narrows_truncation=False,
            derivative=lambda u: make("cos", u),
        ),
        Function(
            name="cos",
            range=lambda x: wave_range(x, 0),
            series=series_by(arb_series.cos),
            coefficient=lambda x, k: wave_range(x, k) * around(fmpq(1, math.factorial(k))),
            narrows_truncation=False,
            derivative=lambda u: -make("sin", u),
        ),
        Function(
            name="_sinc",
            range=sinc_range,
            series=sinc_series,
            coefficient=lambda x, k: sinc_coefficients(x, k, 64)[k],
            narrows_truncation=False,
            derivative=None,
        ),
        Function(
            name="exp",
            range=exp_range,
            series=series_by(arb_series.exp),
            coefficient=lambda x, k: exp_range(x) * around(fmpq(1, math.factorial(k))),
            derivative=lambda u: make("exp", u),
        ),
        Function(
            name="ln",
            conditions=lambda u: [Inequality(u, strict=True)],
            domain=lambda: (NOUGHT, INFINITY),
            range=lambda x: rising(arb.log, x),
            series=series_by(arb_series.log),
            coefficient=lambda x, k: power_range(x, fmpq(-k)) * around(fmpq((-1) ** (k - 1), k)),
            derivative=lambda u: u**-1,
        ),
        Function(
            name="atan",
            range=lambda x: rising(arb.atan, x),
            series=series_by(arb_series.atan),
            coefficient=arctangent_coefficient,
            derivative=lambda u: (ONE + u**2) ** -1,
        ),
        Function(
            name="asin",
            conditions=lambda u: [Inequality(u + 1), Inequality(ONE - u)],
            domain=lambda: (arb(-1), arb(1)),
            range=lambda x: rising(arb.asin, x),
            series=series_by(arb_series.asin),
            coefficient=arcsine_coefficient,
            derivative=lambda u: (ONE - u**2) ** -HALF,
            smoothness=lambda u: [ONE + u, ONE - u],
        ),
        Function(
            name="acos",
            conditions=lambda u: [Inequality(u + 1), Inequality(ONE - u)],
            domain=lambda: (arb(-1), arb(1)),
            range=lambda x: Interval(below(x.hi.acos()), above(x.lo.acos())) & POSITIVE,
            series=series_by(arb_series.acos),
            coefficient=lambda x, k: arcsine_coefficient(x, k, sign=-1),
            derivative=lambda u: -((ONE - u**2) ** -HALF),
            smoothness=lambda u: [ONE + u, ONE - u],
        ),
        Function(
            name="delta",
            conditions=lambda u: [Inequality(u), Inequality(PI - u)],
            domain=lambda: (NOUGHT, arb.pi()),
            range=delta_range,
            series=delta_series,
            coefficient=lambda x, k: None,  # the derivatives alternate in sign
            derivative=lambda u: TWO * (ONE - make("cos", u + make("delta", u) * HALF)) ** -1 - 2,
            smoothness=lambda u: [u],
        ),
        Function(
            name="floor",
            regular=lambda x: False,
            range=lambda x: rising(arb.floor, x),
            series=lambda c, n: [],
            coefficient=lambda x, k: WHOLE,
            derivative=None,
        ),
        Function(
            name="erfc",
            range=lambda x: Interval(below(x.hi.erfc()), above(x.lo.erfc())) & between(0, 2),
            series=series_by(arb_series.erfc),
            coefficient=special.erfc_coefficient,
            derivative=lambda u: number(-2) * PI**-HALF * make("exp", -(u**2)),
        ),
        Function(
            name="gamma",
            conditions=off_the_poles,
            regular=lambda x: x.lo > 0,
            range=special.gamma_range,
            series=series_by(arb_series.gamma),
            # The even derivatives are integrals of positive functions, so the odd ones rise.
            coefficient=lambda x, k: rising(lambda end: series_by(arb_series.gamma)(end, k)[k], x) if k % 2 else None,
            derivative=lambda u: make("gamma", u) * make("_digamma", u),
        ),
        Function(
            name="_digamma",
            conditions=off_the_poles,
            regular=lambda x: x.lo > 0,
            range=lambda x: WHOLE if special.has_pole_inside(x) else rising(arb.digamma, x),
            series=series_by(lambda x: x.lgamma().derivative()),
            coefficient=lambda x, k: None,  # the derivatives are multiples of sums of `(x + n)^(-k - 1)`
            derivative=None,
        ),
        Function(
            name="lambertw",
            conditions=lambda u: [Inequality(from_branch_point(u))],
            domain=lambda: (-arb(-1).exp(), INFINITY),
            range=lambda x: rising(arb.lambertw, x) & between(-1, math.inf),
            series=series_by(arb_series.lambertw),
            coefficient=lambda x, k: None,  # W' is a mean of functions `1/(x + c)` with `c >= 1/e`
            derivative=lambda u: (make("exp", make("lambertw", u)) * (ONE + make("lambertw", u))) ** -1,
            smoothness=lambda u: [from_branch_point(u)],
        ),
    )
}


def power_function(q: fmpq) -> Function:
    """The record of `u^q`."""
    whole = q.q == 1

    def binomials(n: int) -> list[fmpq]:
        found = [fmpq(1)]
        for k in range(n):
            found.append(found[-1] * (q - k) / (k + 1))
        return found

    def conditions(u: Term) -> list[Inequality]:
        return [] if whole and q >= 0 else [Inequality(make("abs", u) if whole else u, strict=q < 0)]

    return Function(
        name="^",
        conditions=conditions,
        domain=lambda: (MINUS_INFINITY if whole else NOUGHT, INFINITY),
        regular=lambda x: not (whole and q < 0 and NOUGHT in x),
        range=lambda x: power_range(x, q),
        series=lambda c, n: [arb(b) * c ** arb(q - k) if b != 0 else NOUGHT for k, b in enumerate(binomials(n))],
        coefficient=lambda x, k: around(b) * power_range(x, q - k) if (b := binomials(k)[k]) != 0 else NOTHING,
        derivative=lambda u: ZERO if q == 0 else ONE if q == 1 else number(q) * u ** (q - 1),
        smoothness=lambda u: [] if whole else [u],
    )


@remembered
def function_of(term: Term) -> Function | None:
    """The record of a term's outermost operation, if that is a function or a power."""
    return power_function(term.label) if term.op == "^" else FUNCTIONS.get(term.op)
