"""Section 8: quadrature."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from flint import arb, ctx, fmpq

from .. import limits
from ..enclosures import GUARD_BITS, Cell, enclose, lowered
from ..file import Json
from ..goals import Context, Goal
from ..intervals import NOTHING, SYMMETRIC, Interval, around, is_less, up_to
from ..limits import at_most, require
from ..strips import continued, rectangle
from ..syntax import decimal, fractions
from ..terms import (
    BINDERS,
    MEASURES,
    Range,
    Term,
    body_at,
    make,
    may_jump,
    number,
    replace_outermost,
    sides_of,
    unguarded,
    variable,
    within_limits,
)
from .step import Step, register

X = variable("being integrated")


@register({"integral": str, "pieces": ["share"], "within": (str, str)}, since=2)
def gauss(step: Step, rule: Json) -> list[Goal]:
    integral, (lo, hi) = step.find(rule["integral"], "integral"), (decimal(end)[0] for end in rule["within"])
    found = by_pieces(integral, rule["pieces"], step.context)
    require(not (is_less(found.lo, lo) or is_less(hi, found.hi)), "quadrature does not put the integral `within`")
    value = Range(step.conditions.fresh(), number(lo), number(hi))
    [(_, goal)] = step.replaced(integral, value.x)
    step.conditions.begin_list(unguarded(step.f))
    with step.conditions.given(value):
        step.conditions.defined(goal.term)
    return [(step.context.assuming(value), goal)]


def by_pieces(integral: Term, pieces: Json, context: Context) -> Interval:
    require(pieces and "to" not in pieces[-1], "there must be a last piece, with no `to`")
    require(all("to" in piece for piece in pieces[:-1]), "each piece but the last needs a `to`")
    at_most(limits.GAUSS_VALUES, sum(piece.get("nodes", 0) for piece in pieces), "nodes in a step")
    ends = [fmpq(0), *fractions([piece["to"] for piece in pieces[:-1]]), fmpq(1)]
    method = replace(context.method, precision=lowered(context.method.precision, integral))
    with ctx.workprec(method.precision + GUARD_BITS):
        shares, found = Shares(integral, context._replace(method=method)), NOTHING
        for piece, (u0, u1) in zip(pieces, pairwise(ends), strict=True):
            if "order" in piece:
                found += shares.by_model(u0, u1, piece["order"])
            else:
                found += shares.by_nodes(u0, u1, piece["nodes"], decimal(piece["ellipse"])[0])
    return found


@lru_cache(maxsize=32)
def legendre(n: int, precision: int) -> list[tuple[Interval, Interval]]:
    """The nodes and their weights, for an even `n`."""
    with ctx.workprec(precision):
        half = [tuple(map(around, arb.legendre_p_root(n, k, weight=True))) for k in range(n // 2)]
    return [(node, weight) for positive, weight in half for node in (positive, -positive)]


class Shares:
    """Encloses an integral between two fractions of the way from its first limit to its second."""

    def __init__(self, integral: Term, context: Context) -> None:
        self.integral, self.context = integral, context
        self.a, self.b = (context.enclose(limit) for limit in integral.args[:2])
        self.constants: Cell = {}  # each has become a variable of `body`, so that it is enclosed only once
        self.settled: dict[Term, Term] = {}  # likewise for terms that are constant on a piece, with a value for each
        self.body = replace_outermost(body_at(integral, X), self.named_constant)
        self.is_elementary = not may_jump(self.body, X, (*BINDERS, *MEASURES))

    def named_constant(self, t: Term) -> Term | None:
        if X in t.unknowns:
            return None
        if t.reach or t.op == "number":
            return t
        name = variable(f"constant {len(self.constants)}")
        self.constants[name] = self.context.enclose(t)
        return name

    def at(self, term: Term, x: Interval) -> Interval:
        return enclose(term, {**self.constants, X: x}, self.context.method)

    def point(self, u: fmpq) -> Interval:
        return self.a + (self.b - self.a) * around(u)

    def by_model(self, u0: fmpq, u1: fmpq, order: int) -> Interval:
        a, b, body = self.integral.args
        part = make("integral", a + (b - a) * u0, a + (b - a) * u1, body)
        return self.context.enclose(within_limits(part), order)

    def by_nodes(self, u0: fmpq, u1: fmpq, n: int, rho: fmpq) -> Interval:
        require(rho > 1, "an ellipse must be above 1")
        require(self.is_elementary, "a binder or measure uses the variable of the integral")
        g = self.branch(self.body, (self.point(u0) | self.point(u1)) & (self.a | self.b), {})
        c, h = self.point((u0 + u1) / 2), (self.b - self.a) * around((u1 - u0) / 2)
        across, up = (SYMMETRIC * h * around((rho + sign / rho) / 2) for sign in (1, -1))
        strips = {name: rectangle(value) for name, value in self.constants.items()} | {X: rectangle(c + across, up)}
        size = up_to(continued(g, strips).modulus.hi)
        total = size * around(arb(rho) ** (-2 * n) * (fmpq(16, 3) / (1 - rho**-2)))
        for node, weight in legendre(n, ctx.prec):
            total += weight * self.at(g, c + h * node)
        return h * total

    def branch(self, t: Term, x: Interval, known: dict[Term, Term]) -> Term:
        """A term with no choices in it, which equals `t` wherever that is defined on `x`."""
        if not t.args or t in known:
            return known.get(t, t)
        if sides := sides_of(t):
            test = self.at(sides[0], x)
            second = test.hi < 0 if t.op == "_if" else test.hi <= 0
            require(test.lo >= 0 or second, f"`{t.op}` may change its branch on a piece")
            known[t] = self.branch(sides[1] if test.lo >= 0 else sides[2], x, known)
        elif t.op == "floor":
            value = self.at(t, x)
            require(value.lo == value.hi and value.bounded(), "`floor` may jump on a piece")
            known[t] = self.settle(t, value)
        elif t.op == "_within":
            known[t] = self.branch(t.args[0], x, known)
        else:
            args = [self.branch(a, x, known) for a in t.args]
            varies = any(X in a.unknowns for a in args)
            known[t] = make(t.op, *args, label=t.label) if varies else self.settle(t, self.at(t, x))
        return known[t]

    def settle(self, t: Term, value: Interval) -> Term:
        """A variable for a term that is constant on this piece. As a number it could be huge."""
        name = self.settled.setdefault(t, variable(f"settled {len(self.settled)}"))
        self.constants[name] = value
        return name
