"""Section 9: version 1, which leaves it to the checker to cut integrals and to locate roots.

Its proofs may have no slack for a checker that chooses or rounds differently. So where an enclosure falls short, a
small search tries to close the goal with finer choices, and by splitting and the rule `monotone`.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, replace

from flint import arb, fmpq

from . import limits
from .claims import Claim
from .enclosures import GUARD_BITS, Method, Share, Side
from .file import ORDER, Json, NamedShapes
from .goals import Context, Goal
from .intervals import Interval
from .limits import Rejected, require
from .models import Model
from .normal_form import simplified
from .rules import Rule, Step
from .rules.calculus import monotone
from .rules.closing import falls_short
from .syntax import decimal
from .terms import Inequality, Term, subterms

ATTEMPTS = 100  # goals that the search may try for one step
SEARCH_DEPTH = 12
FINER_PIECES = 4
FINER_ROOTS = 2**16


@dataclass(frozen=True)
class OwnChoices(Method):
    refines = False
    pieces: int = 1
    tolerance: fmpq | int = 0
    closeness: int = 16  # how many times narrower than a root's enclosure the doubt about its ends is

    def shares(self, integral: Term, share: Share, length: Interval) -> list[Model]:
        queue, pieces, longest = deque([(fmpq(0), fmpq(1))]), 1, (length | -length).hi
        most = min(self.pieces, limits.ENCLOSURE_BITS // self.precision)
        kept = []
        while queue:
            lo, hi = queue.popleft()
            found = share(lo, hi)
            if pieces < most and found.error() * longest > self.tolerance:
                queue += [(lo, (lo + hi) / 2), ((lo + hi) / 2, hi)]
                pieces += 1
            else:
                kept.append(found)
        return kept

    def locate(self, v: Side) -> tuple[fmpq, fmpq]:
        lo, lo_limit, hi_limit, hi = fmpq(0), fmpq(1), fmpq(0), fmpq(1)  # the root stays in [lo, hi]
        for _ in range(self.precision + GUARD_BITS):
            s, t = (lo + lo_limit) / 2, (hi_limit + hi) / 2
            lo, lo_limit = (s, lo_limit) if v(s).hi < 0 else (lo, s)
            hi_limit, hi = (hi_limit, t) if v(t).lo > 0 else (t, hi)
            if self.closeness * (lo_limit - lo) <= hi_limit - lo_limit:
                break
        return lo, hi


def choosing(context: Context, pieces: int, tolerance: fmpq | int, closeness: int = 16) -> Context:
    assert isinstance(context.method, OwnChoices)
    return context._replace(method=replace(context.method, pieces=pieces, tolerance=tolerance, closeness=closeness))


class Search:
    """Looks for a short proof of a goal. It concludes only by enclosures, by halving a cell and by the rules."""

    def __init__(self, order: int) -> None:
        self.order, self.attempts = order, ATTEMPTS

    def proves(self, context: Context, goal: Inequality, depth: int = SEARCH_DEPTH) -> bool:
        self.attempts -= 1
        if self.attempts < 0:
            return False
        found = context.enclose(goal.term, self.order)
        if found.shows(goal) or context.is_evident(goal):
            return True
        if depth == 0 or found.hi < 0:
            return False
        if context.enclose(simplified(goal.term), self.order).shows(goal):
            return True
        variables = [x for x in context.variables if x in goal.term.unknowns and context.cell[x].bounded()]
        if any(self.rises_from_an_end(context, goal, x, depth) for x in variables):
            return True
        if not variables:
            return False
        x = max(variables, key=lambda x: context.cell[x].width())
        old = context.cell[x]
        halves = Interval(old.lo, old.middle()), Interval(old.middle(), old.hi)
        return old.lo < old.middle() < old.hi and all(
            self.proves(context.with_range(x, half), goal, depth - 1) for half in halves
        )

    def rises_from_an_end(self, context: Context, goal: Inequality, x: Term, depth: int) -> bool:
        """Closes a tie at an end of the range of `x`, which no amount of halving would."""
        for end, direction in ((context.cell[x].lo, "up"), (context.cell[x].hi, "down")):
            at_end = context.with_range(x, Interval(end, end)).enclose(goal.term, self.order)
            if at_end.lo > 0 or goal.term.integrals or not (end == 0 or arb(2) ** -999 < abs(end) < arb(2) ** 999):
                continue
            step = Step(context, goal)
            rule = {"variable": x.label, "from": str(end.fmpq()), "direction": direction, "strictly": False}
            try:
                start, slope = monotone(step, rule)
                needed = [start, *(condition for condition, _ in step.conditions.discharge([]))]
            except Rejected:
                continue
            if all(self.proves(*each, 0) for each in needed) and self.proves(*slope, depth // 4):
                return True
        return False


def evident(step: Step, _: Json) -> list[Goal]:
    if not step.context.is_evident(step.goal):
        has_root = any(t.op == "root" for t in subterms(step.f))  # nothing else in a plain enclosure is a choice
        closer = choosing(step.context, 1, 0, FINER_ROOTS)
        require(has_root and Search(0).proves(closer, step.goal), "a goal or condition is not evident")
    return []


def taylor(step: Step, rule: Json) -> list[Goal]:
    given = rule.get("quadrature", {"pieces": 1, "tolerance": "0"})
    pieces, tolerance = given["pieces"], decimal(given["tolerance"])[0]
    found = choosing(step.context, pieces, tolerance).enclose(step.f, rule["order"])
    if not found.shows(step.goal):
        finer = choosing(step.context, pieces * FINER_PIECES, tolerance / FINER_PIECES**2, FINER_ROOTS)
        if found.hi < 0 or not Search(rule["order"]).proves(finer, step.goal):
            raise falls_short(found)
    return []


def may_be_vacuous(claim: Claim, context: Context) -> bool:
    """For a proved claim, given the empty context."""
    if claim.varying is None or len(claim.constraints) > 1:
        return bool(claim.constraints)
    has_length = Inequality(claim.varying.high - claim.varying.low, strict=True)
    return not context.assuming(*claim.ranges[:-1]).is_evident(has_length)


EMPTY = ()  # the shape of a list of version 2
QUADRATURE = {"pieces": range(limits.QUADRATURE_PIECES + 1), "tolerance": str}
SHAPES: NamedShapes = {"point": [], "open": [], "over": [], "hint": [], "use": [], "brackets": [EMPTY]}
RULES = {
    "evident": Rule(evident),
    "taylor": Rule(taylor, {"order": ORDER, "quadrature?": QUADRATURE, "cuts?": EMPTY, "brackets?": EMPTY}),
}


def among(rules: dict[str, Rule]) -> dict[str, Rule]:
    """Those that version 1 has."""
    kept = {name: rule for name, rule in rules.items() if rule.since == 1} | RULES
    if average := kept.get("average"):
        kept["average"] = average._replace(parameters=average.parameters | {"together?": EMPTY})
    return kept
