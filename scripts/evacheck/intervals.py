"""Section 7: intervals, which round outward.

An `arb` is a ball, and a comparison of balls is true only if it holds for all their points.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from flint import arb, fmpq

from .terms import Inequality

INFINITY, MINUS_INFINITY, NOUGHT = arb.pos_inf(), arb.neg_inf(), arb(0)
HUGE = arb(2**60)

End = arb | fmpq  # of a variable's range: a rational, or an exact or infinite `arb`


@dataclass(slots=True)
class Interval:
    """The ends are exact or infinite, so that an end of exactly 0 survives; a ball would blur it."""

    lo: arb
    hi: arb

    def __add__(self, other: Interval) -> Interval:
        return Interval(below(self.lo + other.lo), above(self.hi + other.hi))

    def __neg__(self) -> Interval:
        return Interval(self.hi.neg(exact=True), self.lo.neg(exact=True))

    def __sub__(self, other: Interval) -> Interval:
        return self + -other

    def __mul__(self, other: Interval) -> Interval:
        if other.lo >= NOUGHT:
            x, y = other.lo if self.lo >= NOUGHT else other.hi, other.hi if self.hi >= NOUGHT else other.lo
            return Interval(below(times(self.lo, x)), above(times(self.hi, y)))
        if self.lo >= NOUGHT:
            return other * self
        lo = min(below(times(self.lo, other.hi)), below(times(self.hi, other.lo)), below(times(self.hi, other.hi)))
        return Interval(lo, max(above(times(self.lo, other.lo)), above(times(self.hi, other.hi))))

    def __or__(self, other: Interval) -> Interval:
        return Interval(min(self.lo, other.lo), max(self.hi, other.hi))

    def __and__(self, other: Interval) -> Interval:
        """The intersection. If that is empty then no point is defined, and any result is right."""
        return Interval(min(max(self.lo, other.lo), other.hi), max(min(self.hi, other.hi), other.lo))

    def __contains__(self, x: arb) -> bool:
        return self.lo <= x <= self.hi

    def bounded(self) -> bool:
        return self.lo.is_finite() and self.hi.is_finite()

    def middle(self) -> arb:
        return ((self.lo + self.hi) / 2).mid() if self.bounded() else NOUGHT

    def width(self) -> arb:
        return above(self.hi - self.lo)

    def magnitudes(self) -> Interval:
        return self if self.lo >= 0 else -self if self.hi <= 0 else (self | -self) & POSITIVE

    def has_one_sign(self) -> bool:
        return self.lo >= 0 or self.hi <= 0

    def shows(self, goal: Inequality) -> bool:
        return self.lo > 0 if goal.strict else self.lo >= 0


def times(x: arb, y: arb) -> arb:
    """0 times anything is 0."""
    return NOUGHT if x.is_zero() or y.is_zero() else x * y


def below(x: arb) -> arb:
    return x.lower() if x.is_finite() else x if x == INFINITY else MINUS_INFINITY


def above(x: arb) -> arb:
    return x.upper() if x.is_finite() else x if x == MINUS_INFINITY else INFINITY


def around(x: arb | fmpq | int) -> Interval:
    ball = arb(x)
    return Interval(below(ball), above(ball))


def up_to(size: arb) -> Interval:
    """The numbers of at most this magnitude."""
    end = above(size)
    return Interval(end.neg(exact=True), end)


def spanning(lo: End, hi: End) -> Interval:
    return Interval(lo if isinstance(lo, arb) else around(lo).lo, hi if isinstance(hi, arb) else around(hi).hi)


def is_less(x: End, y: End) -> bool:
    """Exactly. An `arb` becomes a rational only if it is close to one, since its exponent may be huge."""
    if type(x) is type(y) or arb(x) < arb(y) or arb(x) > arb(y):
        return bool(x < y)
    return bool(as_rational(x) < as_rational(y))


def as_rational(x: End) -> fmpq:
    return x.fmpq() if isinstance(x, arb) else x


def between(lo: float, hi: float) -> Interval:
    return Interval(arb(lo), arb(hi))


WHOLE, POSITIVE, SYMMETRIC, NOTHING = between(-math.inf, math.inf), between(0, math.inf), between(-1, 1), between(0, 0)


def rising(f: Callable[[arb], arb], x: Interval) -> Interval:
    return Interval(below(f(x.lo)), above(f(x.hi)))


def power_at(x: arb, q: fmpq) -> Interval:
    """`x^q` for `x >= 0`, with its limits at 0 and infinity."""
    if x == 0 or not x.is_finite():
        return NOTHING if (x == 0) == (q > 0) else Interval(INFINITY, INFINITY)
    root = x.root(int(q.q))
    if q.q > 2 and (rounded := arb(float(root))) ** int(q.q) == x:
        root = rounded
    return around(root ** int(q.p)) & POSITIVE


def power_range(x: Interval, q: fmpq) -> Interval:
    if q == 0:
        return between(1, 1)
    parts = []
    if x.hi > 0 or (x.hi == 0 and q > 0):
        parts.append(power_at(max(x.lo, NOUGHT), q) | power_at(x.hi, q))
    if x.lo < 0 and q.q == 1:
        mirrored = power_range(-x & POSITIVE, q)
        parts.append(-mirrored if q.p % 2 else mirrored)
    return reduce(Interval.__or__, parts) if parts else WHOLE
