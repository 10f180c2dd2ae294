"""Section 7: the enclosure of a term, with its binders."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from math import comb
from typing import ClassVar

from flint import arb, ctx, fmpq

from . import limits
from .functions import function_of
from .intervals import POSITIVE, WHOLE, Interval, around, rising
from .models import Arithmetic, Model
from .normal_form import simplified
from .terms import MEASURES, PI, Term, subterms

GUARD_BITS = 32  # a ball is a little wider than a correctly rounded interval
DIVISIONS = range(1, 5)  # the `k` for which a factor `b^-k` divides

Cell = dict[Term, Interval]
Limits = tuple[Term, Term]  # in normal form
Share = Callable[[fmpq, fmpq], Model]  # the mean of a body on a piece, weighted by its width
Side = Callable[[fmpq], Interval]  # `v` at a fraction: negative if the root lies beyond it, positive if before


@dataclass(frozen=True)
class Method:
    """What a certificate says about how to enclose: the precision, where to cut integrals and where to test roots."""

    refines: ClassVar[bool] = True  # whether models are divided and sharpened
    precision: int
    brackets: tuple[fmpq, ...] = ()
    cuts: dict[Limits | None, list[fmpq]] = field(default_factory=dict)
    # The models of terms with no variable, integral or minimum, by working precision. Its users differ only in cuts.
    constants: dict[tuple[Term, int], Model] = field(default_factory=dict)

    def ends_of_pieces(self, binder: Term) -> list[fmpq]:
        """The cuts of an integral or minimum, with 0 and 1."""
        cuts = self.cuts.get(None, [])
        if self.cuts.keys() - {None}:
            cuts = self.cuts.get((simplified(binder.args[0]), simplified(binder.args[1])), cuts)
        return [fmpq(0), *cuts, fmpq(1)]

    def shares(self, integral: Term, share: Share, length: Interval) -> list[Model]:
        """Those of pieces that make up [0, 1]."""
        return [share(lo, hi) for lo, hi in pairwise(self.ends_of_pieces(integral))]

    def locate(self, v: Side) -> tuple[fmpq, fmpq]:
        """Two fractions between which a root lies."""
        u = [fmpq(0), *self.brackets, fmpq(1)]
        i, j = 0, len(u) - 1
        while j - i > 1:
            k = (i + j) // 2
            i, j = (k, j) if v(u[k]).hi < 0 else (i, k)
        lower, j = u[i], len(u) - 1
        while j - i > 1:
            k = (i + j) // 2
            i, j = (i, k) if v(u[k]).lo > 0 else (k, j)
        return lower, u[j]


def enclose(term: Term, cell: Cell, method: Method, order: int = 0) -> Interval:
    """Holds the term's value at each point of the cell at which it is defined."""
    ctx.prec = lowered(method.precision, term) + GUARD_BITS
    enclosure = Enclosure(term, cell, method, order)
    found = enclosure.sharpened(enclosure.model(term)).range
    ctx.prec = method.precision + GUARD_BITS
    return found


def lowered(precision: int, term: Term) -> int:
    """The precision that the limits allow for the term."""
    if precision * term.size <= limits.ENCLOSURE_BITS:
        return precision
    return max(64, min(precision, limits.ENCLOSURE_BITS // sum(1 for _ in subterms(term))))


def affordable(order: int, variables: int, term: Term) -> int:
    """The order, lowered until the models of the term are within the limits."""

    def fits(count: int) -> bool:
        return bool(comb(order + variables, order) * count * (ctx.prec - GUARD_BITS + 512) <= limits.MODEL_BITS)

    while (order + 1) ** variables > limits.TAYLOR_SLOTS:
        order -= 1
    distinct = term.size if fits(term.size) else sum(1 for _ in subterms(term))  # counting is slow
    while order and not fits(distinct):
        order -= 1
    return order


class Enclosure(Arithmetic):
    """The models of one term and its subterms on a cell."""

    def __init__(self, term: Term, cell: Cell, method: Method, order: int) -> None:
        unknowns = sorted(term.unknowns & cell.keys(), key=lambda x: x.rank)
        order = affordable(order, len(unknowns) + term.integrals, term)
        super().__init__(len(unknowns) + term.integrals, order, method.refines)
        self.method, self.variables, self.precision = method, len(unknowns), ctx.prec
        self.known = {
            x: self.variable(cell[x].lo, cell[x].hi, slot) if order else Model(cell[x])
            for slot, x in enumerate(unknowns)
        }
        self.bound: list[tuple[Model, dict[Term, Model]]] = []  # each binder's value, and what depends on it

    def model(self, t: Term) -> Model:
        if not (t.unknowns or t.reach or t.integrals):
            if (t, self.precision) not in self.method.constants:
                self.method.constants[t, self.precision] = self.compute(t)
            return self.method.constants[t, self.precision]
        known = self.bound[-1][1] if t.reach else self.known
        if t not in known:
            known[t] = self.compute(t)
        return known[t]

    def compute(self, t: Term) -> Model:
        if t.op in ("number", "pi"):
            return Model(around(arb.pi() if t is PI else t.label))
        if t.op == "bound":
            return self.bound[-1 - int(t.label)][0]
        if t.op in MEASURES or t.op in ("variable", "inf"):
            return Model(WHOLE)
        if t.op == "root" and t.args[2].op == "_only" and t.args[2].args[1].reach == 0:
            return self.model(t.args[2].args[1])
        if t.op == "*" and self.refines:
            x, y = t.args
            if quotient := self.quotient(x, y) or self.quotient(y, x):
                return quotient
        a = self.model(t.args[0])
        if t.op in ("abs", "_if"):
            a = self.as_test(a)
        elif t.op == "^" and (t.label < 0 or t.label.q > 1):
            a = self.as_divisor(a)
        if f := function_of(t):
            if t.op == "^" and a.expansion and t.label in (1, 2):
                return a if t.label == 1 else self.multiply(a, a).narrowed(f.enclose(a.range))
            return self.function(f, a)
        match t.op, t.args:
            case "+", (_, *others):
                for other in others:
                    a = self.add(a, self.model(other))
                return a
            case "*", (x, y) if "number" in (x.op, y.op):
                return self.scale(self.model(y), x.label) if x.op == "number" else self.scale(a, y.label)
            case "*", (_, y):
                return self.multiply(a, self.model(y))
            case "abs", _:
                return self.absolute(a)
            case "min" | "max", (_, y):
                return self.extreme(t.op, a, self.model(y))
            case "_if", (_, x, y) if a.range.lo >= 0 or a.range.hi < 0:
                return self.model(x if a.range.lo >= 0 else y)
            case "_if", (_, x, y):
                return self.either(self.model(x), self.model(y))
            case "_within", (_, low, high):
                return self.within(a, self.model(low), self.model(high))
            case "integral", (_, b, _):
                return self.integral(t, a, self.model(b))
            case "_rising" | "_only", _:
                return a
            case "root", (_, b, body):
                return Model(a.range | self.model(b).range) if body.op == "_only" else self.root(t, a, self.model(b))
            case "minimum", (_, b, _):
                return self.minimum(t, a, self.model(b))
            case "sum" | "product", (_, b, _):
                return self.series(t, a.range, self.model(b).range)
        raise NotImplementedError(t.op)

    def quotient(self, dividend: Term, power: Term) -> Model | None:
        """Their product, if it can be made by dividing."""
        if not (power.op == "^" and power.label.q == 1 and -int(power.label) in DIVISIONS):
            return None
        result = self.model(dividend)
        if not result.expansion:
            return None
        divisor = self.as_divisor(self.model(power.args[0]))
        for _ in range(-int(power.label)):
            if not (divided := self.divide(result, divisor)):
                return None
            result = divided
        return result

    def point(self, a: Model, b: Model, u: Model) -> Model:
        return self.add(a, self.multiply(self.subtract(b, a), u)).narrowed(a.range | b.range)

    def body_with(self, binder: Term, value: Model) -> Model:
        self.bound.append((value, {}))
        result = self.model(binder.args[2])
        self.bound.pop()
        return result

    def body(self, binder: Term, a: Model, b: Model, u: Model) -> Model:
        """The binder's body at `a + (b - a) u`."""
        return self.body_with(binder, self.point(a, b, u))

    def series(self, t: Term, a: Interval, b: Interval) -> Model:
        first, last = rising(arb.ceil, a), rising(arb.floor, b)
        count = (last - first + around(1)) & POSITIVE
        if count.hi == 0:
            return Model(around(int(t.op == "product")))
        if first.lo == first.hi and last.lo == last.hi and count.lo == count.hi <= limits.ITERATIONS:
            result, combine = self.body_with(t, Model(first)), self.add if t.op == "sum" else self.multiply
            for k in range(1, int(count.lo.fmpq())):
                result = combine(result, self.body_with(t, Model(first + around(k))))
            return result
        return Model(count * self.body_with(t, Model(a | b)).range if t.op == "sum" else WHOLE)

    def minimum(self, t: Term, a: Model, b: Model) -> Model:
        ends, slot = self.method.ends_of_pieces(t), self.variables + t.integrals - 1
        lower = [self.body(t, a, b, self.variable(arb(lo), arb(hi), slot)).range.lo for lo, hi in pairwise(ends)]
        upper = [self.body(t, a, b, Model(around(u))).range.hi for u in ends]
        return Model(Interval(min(*lower, *upper), min(upper)))

    def integral(self, t: Term, a: Model, b: Model) -> Model:
        length, slot = self.subtract(b, a), self.variables + t.integrals - 1  # inner integrals use lower slots

        def share(lo: fmpq, hi: fmpq) -> Model:
            return self.scale(self.averaged(self.body(t, a, b, self.variable(arb(lo), arb(hi), slot)), slot), hi - lo)

        mean, *others = self.method.shares(t, share, length.range)
        for other in others:
            mean = self.add(mean, other)
        return self.multiply(mean, length)

    def root(self, t: Term, a: Model, b: Model) -> Model:
        tested: dict[fmpq, Model] = {}

        def at(u: fmpq) -> Model:
            if u not in tested:
                tested[u] = self.body(t, a, b, Model(around(u)))
            return tested[u]

        lo, hi = self.method.locate(lambda u: self.subtract(at(fmpq(1)), at(fmpq(0))).range * at(u).range)
        return self.point(a, b, Model(around(lo) | around(hi)))
