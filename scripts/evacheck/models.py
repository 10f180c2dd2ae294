"""Section 7: Taylor models, and the operations on them."""

from __future__ import annotations

from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from .functions import Function
from .intervals import NOTHING, NOUGHT, WHOLE, Interval, above, around, below, power_range, up_to
from .polynomials import Expansion, expansion, layout_for
from .terms import HALF

NEARLY_LINEAR = 10**12  # how many times narrower than its range the remainder of a linear argument is


class Model(NamedTuple):
    """The value lies in `range` and, unless the model is flat, in `expansion + remainder`."""

    range: Interval
    expansion: Expansion | None = None
    remainder: Interval = NOTHING

    def error(self) -> arb:
        return (self.remainder if self.expansion else self.range).width()

    def narrowed(self, other: Interval) -> Model:
        narrow, p = self.range & other, self.expansion
        useful = p and not p.is_constant() and p.bound.bounded() and self.remainder.width() < narrow.width()
        return Model(narrow, p, self.remainder) if useful else Model(narrow)


def expanded(plain: Interval, p: Expansion, remainder: Interval) -> Model:
    return Model(plain, p, remainder).narrowed(p.bound + remainder)


class Arithmetic:
    """The operations on models of one order, in a number of variables that each have a slot."""

    def __init__(self, variables: int, order: int, refines: bool) -> None:
        self.order, self.layout = order, layout_for(variables if order else 0, order)
        self.refines = refines and order > 0  # by dividing and sharpening

    def variable(self, lo: arb, hi: arb, slot: int) -> Model:
        """The ends may be balls; the variable then runs between the true values in them."""
        x = Interval(below(lo), above(hi))
        if self.order == 0 or not x.bounded():
            return Model(x)
        return self.finish(x, arb_poly([(hi - lo) / 2]).left_shift(self.layout.steps[slot]) + (lo + hi) / 2, NOTHING)

    def finish(self, plain: Interval, poly: arb_poly, remainder: Interval) -> Model:
        return expanded(plain, expansion(poly, self.layout), remainder)

    def constant(self, c: arb) -> Expansion:
        return expansion(arb_poly([c]), self.layout)

    def parts(self, a: Model) -> tuple[Expansion, Interval]:
        if a.expansion:
            return a.expansion, a.remainder
        middle = a.range.middle()
        return self.constant(middle), a.range - Interval(middle, middle)

    def add(self, a: Model, b: Model) -> Model:
        if not (a.expansion or b.expansion):
            return Model(a.range + b.range)
        (p, r), (q, s) = self.parts(a), self.parts(b)
        return expanded(a.range + b.range, p.plus(q), r + s)

    def product(self, p: Expansion, r: Interval, b: Model, degree: int) -> tuple[arb_poly, Interval]:
        """`(p + r) * b`, kept to a degree."""
        q, s = self.parts(b)
        poly, dropped = p.times(q, degree)
        return poly, p.bound * s + r * b.range + up_to(dropped)

    def multiply(self, a: Model, b: Model) -> Model:
        if not (a.expansion or b.expansion):
            return Model(a.range * b.range)
        if a.expansion and b.expansion:
            return self.finish(a.range * b.range, *self.product(a.expansion, a.remainder, b, self.order))
        (p, r), (q, s) = self.parts(a), self.parts(b)
        scaled = p.scaled(q.poly[0]) if a.expansion else q.scaled(p.poly[0])
        return expanded(a.range * b.range, scaled, p.bound * s + r * b.range)

    def divide(self, a: Model, b: Model) -> Model | None:
        if not (a.expansion and b.expansion and NOUGHT not in b.range and b.expansion.poly[0] != 0):
            return None
        q, inverse = a.expansion.over(b.expansion), power_range(b.range, fmpq(-1))
        excess = up_to(q.dropped(b.expansion, self.order)) + a.remainder - q.bound * b.remainder
        return expanded(a.range * inverse, q, excess * inverse)

    def sharpened(self, a: Model) -> Model:
        return a.narrowed(a.expansion.bernstein_bound() + a.remainder) if self.refines and a.expansion else a

    def as_test(self, a: Model) -> Model:
        return a if a.range.has_one_sign() else self.sharpened(a)

    def as_divisor(self, a: Model) -> Model:
        return self.sharpened(a) if a.expansion and not a.range.magnitudes().lo > a.range.width() else a

    def scale(self, a: Model, number: fmpq) -> Model:
        c = around(number)
        if not a.expansion or number == 0:
            return Model(c * a.range)
        return Model(c * a.range, a.expansion.scaled(arb(number)), c * a.remainder)

    def subtract(self, a: Model, b: Model) -> Model:
        return self.add(a, self.scale(b, fmpq(-1)))

    def absolute(self, a: Model) -> Model:
        if a.range.has_one_sign():
            return a if a.range.lo >= 0 else self.scale(a, fmpq(-1))
        return Model(a.range.magnitudes())

    def extreme(self, op: str, a: Model, b: Model) -> Model:
        pick, gap = max if op == "max" else min, self.as_test(self.subtract(a, b))
        if gap.range.has_one_sign():
            result = a if (gap.range.lo >= 0) == (op == "max") else b
        else:
            twice = (self.add if op == "max" else self.subtract)(self.add(a, b), self.absolute(gap))
            result = self.scale(twice, HALF)
        return result.narrowed(Interval(pick(a.range.lo, b.range.lo), pick(a.range.hi, b.range.hi)))

    def either(self, a: Model, b: Model) -> Model:
        if not (a.expansion or b.expansion):
            return Model(a.range | b.range)
        (p, r), (q, s) = self.parts(a), self.parts(b)
        gap = expansion((p.poly - q.poly) * arb(HALF), self.layout).bound
        return self.finish(a.range | b.range, (p.poly + q.poly) * arb(HALF), (r + gap) | (s - gap))

    def within(self, a: Model, low: Model, high: Model) -> Model:
        ends = self.either(low, high)
        return a.narrowed(ends.range) if a.error() <= ends.error() else ends.narrowed(a.range)

    def function(self, f: Function, a: Model) -> Model:
        flat = Model(f.enclose(a.range))
        if not a.expansion:
            return flat
        c, (lo, hi) = a.expansion.poly[0].mid(), f.domain()
        x = f.clipped(a.range | Interval(c, c))
        if not (lo < c < hi and x.bounded() and f.regular(x)):
            return flat
        coefficients = f.series(c, self.order)
        if not all(coefficient.is_finite() for coefficient in coefficients):
            return flat
        values, tail = flat.range if c in a.range else f.range(x), truncation(f, x, c, coefficients)
        if not tail.width() < values.width():
            return flat
        offset = Model(x - Interval(c, c), a.expansion.plus(self.constant(-c)), a.remainder)
        poly, remainder = self.of_linear(coefficients, offset) or self.by_horner(coefficients, offset)
        return self.finish(values, poly, remainder + tail)

    def of_linear(self, coefficients: list[arb], a: Model) -> tuple[arb_poly, Interval] | None:
        """A polynomial of `a`, if that is all but a multiple of one variable."""
        p, r = self.parts(a)
        r += around(p.poly[0])
        if (step := p.linear_position()) is None:
            return None
        if not r.width() * NEARLY_LINEAR < a.range.width():
            return None
        slope, spread = p.poly[step], [NOUGHT] * (self.order * step + 1)
        spread[::step] = [coefficient * slope**k for k, coefficient in enumerate(coefficients)]
        reached, slopes = a.range | around(slope) | -around(slope), NOTHING
        for k in range(self.order if r != NOTHING else 0, 0, -1):
            slopes = slopes * reached + around(k * coefficients[k])
        return arb_poly(spread), r * slopes

    def by_horner(self, coefficients: list[arb], a: Model) -> tuple[arb_poly, Interval]:
        poly, remainder = arb_poly([coefficients[-1]]), NOTHING
        for k in reversed(range(self.order)):
            poly, remainder = self.product(expansion(poly, self.layout), remainder, a, self.order - k)
            poly += coefficients[k]
        return poly, remainder

    def averaged(self, a: Model, slot: int) -> Model:
        if not a.expansion:
            return a
        coefficients = [NOUGHT] * a.expansion.poly.length()
        for at, exponents in self.layout.exponents.items():
            if at < len(coefficients) and (k := exponents[slot]) % 2 == 0:
                coefficients[at - k * self.layout.steps[slot]] += a.expansion.poly[at] / (k + 1)
        return self.finish(a.range, arb_poly(coefficients), a.remainder)


def truncation(f: Function, x: Interval, c: arb, coefficients: list[arb]) -> Interval:
    """Encloses `f - T` on `x`, where `T` has these Taylor coefficients at `c`."""
    top = f.coefficient(x, len(coefficients))
    tail = WHOLE if top is None else top * power_range(x - Interval(c, c), fmpq(len(coefficients)))
    if not f.narrows_truncation or not (top is None or top.has_one_sign()):
        return tail
    taylor, (lo, hi) = arb_poly(coefficients), f.domain()
    # Clipping rounds outward, so the true end may be that of the domain, a little further in.
    ends = x.lo if x.lo >= lo else x.lo.union(lo), x.hi if x.hi <= hi else x.hi.union(hi)
    first, last = (f.enclose(around(end)) - around(taylor(end - c)) for end in ends)
    return tail & (NOTHING | first | last)  # f - T is monotone on each side of c
