"""Section 7: the polynomial of a Taylor model, and its bound. Each coefficient is a ball around the true one."""

from __future__ import annotations

import itertools
from functools import lru_cache
from math import comb, prod

from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpz_poly

from .intervals import NOUGHT, WHOLE, Interval, above, below, up_to
from .limits import BERNSTEIN_BASIS

LONG = 100  # positions; from here on it is quicker to multiply degree by degree


def offsets(count: int, order: int) -> list[int]:
    """Small integers from 0 on, chosen greedily, such that no two choices of `order` of them have one sum."""
    found, sums = [0], [1] * (order + 1)  # bit `s` of `sums[k]` says that `k` of them add up to `s`
    while len(found) < count:
        new = found[-1] + 1
        while any(sums[order - k] << k * new & sums[order] for k in range(1, order + 1)):
            new += 1
        found.append(new)
        for k in range(order):
            sums[k + 1] |= sums[k] << new
    return found[:count]


class Layout:
    """Stores a polynomial in several variables as an `arb_poly` in one.

    A monomial's position is `stride` times its total degree, plus the offsets of its factors, which add up to less
    than that. So products add positions, and truncating cuts by total degree.
    """

    def __init__(self, variables: int, order: int) -> None:
        apart = offsets(variables, order)
        self.order, self.stride = order, order * max(apart, default=0) + 1
        self.steps = [self.stride + offset for offset in reversed(apart)]
        self.exponents: dict[int, tuple[int, ...]] = {0: ()}
        for step in self.steps:
            known = self.exponents.items()
            self.exponents = {at + k * step: (*e, k) for at, e in known for k in range(order + 1 - sum(e))}
        if len(self.exponents) != comb(variables + order, order):
            raise AssertionError("two monomials have one position")
        # For each degree from 1, the positions of the monomials with even exponents, and of the others.
        self.by_degree: list[tuple[list[int], list[int]]] = [([], []) for _ in range(order)]
        for at, exponents in self.exponents.items():
            if at:
                self.by_degree[sum(exponents) - 1][any(k % 2 for k in exponents)].append(at)


layout_for = lru_cache(maxsize=64)(Layout)


class Expansion:
    """A polynomial `P` on [-1, 1]^v, with its bound `B(P)`.

    Without its constant term, it lies within `radius` of `centre`, and `sizes` has the absolute sum of each degree.
    """

    __slots__ = ("poly", "layout", "sizes", "centre", "radius", "bound", "parts")

    def __init__(self, poly: arb_poly, layout: Layout, sizes: arb_poly, centre: arb, radius: arb) -> None:
        self.poly, self.layout, self.sizes, self.centre, self.radius = poly, layout, sizes, centre, radius
        middle = poly[0] + centre
        self.bound = Interval(below(middle - radius), above(middle + radius))
        self.parts: list[arb_poly] = []

    def is_constant(self) -> bool:
        return self.poly.length() <= 1

    def linear_position(self) -> int | None:
        """That of its variable, if it is a constant plus a multiple of one."""
        last, steps = self.poly.length() - 1, self.layout.steps
        return last if last in steps and all(at == last or self.poly[at].is_zero() for at in steps) else None

    def plus(self, other: Expansion) -> Expansion:
        if self.is_constant() or other.is_constant():
            p = other if self.is_constant() else self
            return Expansion(self.poly + other.poly, p.layout, p.sizes, p.centre, p.radius)
        return expansion(self.poly + other.poly, self.layout)

    def scaled(self, c: arb) -> Expansion:
        return Expansion(self.poly * c, self.layout, self.sizes * abs(c), self.centre * c, self.radius * abs(c))

    def homogeneous_parts(self) -> list[arb_poly]:
        """Each degree by itself, moved down to position 0."""
        if not self.parts:
            stride = self.layout.stride
            self.parts = [
                self.poly.truncate(at + stride).right_shift(at) for at in range(0, self.poly.length(), stride)
            ]
        return self.parts

    def dropped(self, other: Expansion, degree: int) -> arb:
        """A bound on the size of the product beyond a degree."""
        sizes = (self.sizes + abs(self.poly[0])) * (other.sizes + abs(other.poly[0]))
        return above(sizes.right_shift(degree + 1)(arb(1)))

    def times(self, other: Expansion, degree: int) -> tuple[arb_poly, arb]:
        """The product up to a degree, and a bound on the size of the rest."""
        dropped, stride = self.dropped(other, degree), self.layout.stride
        kept = (degree + 1) * stride
        if stride == 1 or min(self.poly.length(), other.poly.length(), kept) < LONG:
            return (self.poly * other.poly.truncate(kept)).truncate(kept), dropped
        ps, qs, product = self.homogeneous_parts(), other.homogeneous_parts(), arb_poly()
        for k in range(degree, -1, -1):
            pairs = [ps[i] * qs[k - i] for i in range(max(0, k + 1 - len(qs)), min(k + 1, len(ps)))]
            product = product.left_shift(stride) + sum(pairs, arb_poly())
        return product, dropped

    def over(self, other: Expansion) -> Expansion:
        """The power series of the quotient, up to the order. The divisor's constant term must exclude 0."""
        ps, qs, inverse = self.homogeneous_parts(), other.homogeneous_parts(), 1 / other.poly[0]
        parts: list[arb_poly] = []
        for k in range(self.layout.order + 1):
            known = sum([qs[i] * parts[k - i] for i in range(1, min(k + 1, len(qs)))], arb_poly())
            parts.append(((ps[k] if k < len(ps) else arb_poly()) - known) * inverse)
        shifted = [part.left_shift(k * self.layout.stride) for k, part in enumerate(parts)]
        return expansion(sum(shifted, arb_poly()), self.layout)

    def bernstein_bound(self) -> Interval:
        """The hull of its coefficients in the Bernstein basis, or the whole line if they are too many."""
        monomials = {e: c for at, e in self.layout.exponents.items() if not (c := self.poly[at]).is_zero()}
        if prod(shape(monomials)) <= BERNSTEIN_BASIS:
            return bernstein_hull(monomials)
        # A coefficient that has cancelled is a ball around 0 here, but may be exactly 0 for the prover.
        certain = {e: c for e, c in monomials.items() if c != 0}
        if prod(shape(certain)) > BERNSTEIN_BASIS:
            return WHOLE
        return bernstein_hull(certain) + up_to(sum((abs(c) for e, c in monomials.items() if e not in certain), NOUGHT))


def expansion(poly: arb_poly, layout: Layout) -> Expansion:
    sizes, centre, radius, coefficient = [NOUGHT], NOUGHT, NOUGHT, poly.__getitem__
    for even, others in layout.by_degree[: max(poly.length() - 1, 0) // layout.stride]:
        size = sum(map(abs, map(coefficient, others)), NOUGHT)
        radius += size
        if even:  # c * [0, 1] is c/2 +- |c|/2
            values = list(map(coefficient, even))
            even_size = sum(map(abs, values), NOUGHT)
            size, centre, radius = size + even_size, centre + sum(values, NOUGHT) / 2, radius + even_size / 2
        sizes.append(size)
    return Expansion(poly, layout, arb_poly(sizes), centre, radius)


def shape(monomials: dict[tuple[int, ...], arb]) -> list[int]:
    """For each variable, one more than its highest exponent."""
    return [max(exponents) + 1 for exponents in zip(*monomials, strict=True)]


@lru_cache(maxsize=64)
def to_bernstein(degree: int, precision: int) -> arb_mat:
    """Row `j` has, for each power `t^k` on [-1, 1], the mean product of `k` among `j` ones and `degree - j` of -1."""
    rows = [fmpz_poly([1, 1]) ** j * fmpz_poly([1, -1]) ** (degree - j) for j in range(degree + 1)]
    with ctx.workprec(precision):
        return arb_mat([[fmpq(row[k], comb(degree, k)) for k in range(degree + 1)] for row in rows])


def bernstein_hull(monomials: dict[tuple[int, ...], arb]) -> Interval:
    sizes = shape(monomials)
    table = [monomials.get(e, NOUGHT) for e in itertools.product(*map(range, sizes))]
    for size in sizes:  # converts the variable that changes slowest, which then becomes the fastest
        if size > 1:
            converted = to_bernstein(size - 1, ctx.prec) * arb_mat(size, len(table) // size, table)
            table = converted.transpose().entries()
    return Interval(min(map(below, table)), max(map(above, table)))
