"""Section 8: closing and dividing."""

from __future__ import annotations

from flint import fmpq

from ..enclosures import Limits, Method
from ..file import FRACTIONS, ORDER, Json
from ..goals import Goal
from ..intervals import Interval, is_less
from ..limits import Rejected, require
from ..normal_form import primitive, simplified
from ..syntax import decimal, fractions
from ..terms import Inequality, Term, rewrite, sides_of, total, unguarded
from .step import Step, register


@register()
def evident(step: Step, _: Json) -> list[Goal]:
    require(step.context.is_evident(step.goal), "a goal or condition is not evident")
    return []


@register({"order": ORDER, "cuts?": [{"limits?": (str, str), "at": FRACTIONS}], "brackets?": FRACTIONS})
def taylor(step: Step, rule: Json) -> list[Goal]:
    cuts: dict[Limits | None, list[fmpq]] = {}
    for entry in rule.get("cuts", []):
        ends = [simplified(step.read(text)) for text in entry.get("limits", [])]
        cuts.setdefault((ends[0], ends[1]) if ends else None, fractions(entry["at"]))
    shared, own = step.context.method, fractions(rule.get("brackets", []))
    brackets = tuple(sorted({*shared.brackets, *own})) if own else shared.brackets
    method = Method(shared.precision, brackets, cuts, constants={} if own else shared.constants)
    context = step.context._replace(method=method)
    found = context.enclose(step.f, rule["order"])
    if not found.shows(step.goal) and (other := rewrite(step.f, grouped)) is not step.f:
        found &= context.enclose(other, rule["order"])
    if not found.shows(step.goal):
        raise falls_short(found)
    return []


def grouped(t: Term, _: int) -> Term:
    """Adds first the summands with the same variables. The order matters, and a normal form leaves it open."""
    groups: dict[tuple[frozenset[Term], int], list[Term]] = {}
    for summand in t.args if t.op == "+" else ():
        groups.setdefault((summand.unknowns, summand.reach), []).append(summand)
    return total(map(total, groups.values())) if len(groups) > 1 else t


def falls_short(found: Interval) -> Rejected:
    return Rejected(f"a Taylor model gives only the lower bound {found.lo.str(5, radius=False)}")


@register({"variable": str, "at": str})
def split(step: Step, rule: Json) -> list[Goal]:
    x, at = step.named(rule["variable"]), decimal(rule["at"])[0]
    lo, hi = step.context.ends(x)
    require(is_less(lo, at) and is_less(at, hi), f"the split at {rule['at']} is not inside its cell")
    return [(step.context.with_ends(x, *half), step.goal) for half in ((lo, at), (at, hi))]


@register({"on": str})
def cases(step: Step, rule: Json) -> list[Goal]:
    wanted = primitive(step.read(rule["on"]))
    tests = (sides[0] for sides in map(sides_of, unguarded(step.f)) if sides)
    g = next((test for test in tests if primitive(test) is wanted), None) or step.read_defined(rule["on"])

    def case(fact: Inequality) -> Goal:
        def resolve(t: Term, _: int) -> Term:
            if sides := sides_of(t):
                if primitive(sides[0]) is primitive(fact.term):
                    return sides[1]
                if primitive(sides[0]) is primitive(-fact.term) and (fact.strict or t.op != "_if"):
                    return sides[2]
            return t

        return step.context.assuming(fact), Inequality(rewrite(step.f, resolve), step.goal.strict)

    return [case(Inequality(g)), case(Inequality(g).negation())]
