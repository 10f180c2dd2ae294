"""Section 8: algebra."""

from __future__ import annotations

from ..file import INDEX, Json
from ..goals import Goal
from ..limits import require
from ..normal_form import linear_atoms, normal, simplified, term_of
from ..terms import Inequality, total
from .step import Step, register


@register({"fact": INDEX})
def empty(step: Step, rule: Json) -> list[Goal]:
    return [(step.context, step.fact(rule["fact"]).negation())]


@register({"fact": INDEX, "times": str})
def subtract(step: Step, rule: Json) -> list[Goal]:
    fact, factor = step.fact(rule["fact"]), step.read(rule["times"])
    require(factor.op == "number" and factor.label > 0, "the multiple of a fact is not a positive number")
    return [(step.context, Inequality(step.f - factor * fact.term, step.goal.strict and not fact.strict))]


@register()
def simplify(step: Step, _: Json) -> list[Goal]:
    return step.leaves(simplified(step.f))


@register({"term": str}, since=2)
def normalise(step: Step, rule: Json) -> list[Goal]:
    t = step.find(rule["term"])
    return step.replaced(t, simplified(t))


@register({"reciprocal": str})
def clear(step: Step, rule: Json) -> list[Goal]:
    p = normal(step.read(rule["reciprocal"]))
    atoms = [a for a, _ in linear_atoms(p, "^") if a.label == -1]
    require(len(p) == len(atoms) == 1, f"`{rule['reciprocal']}` is not a reciprocal")
    summands = [(m, c, dict(m).get(atoms[0], 0)) for m, c in normal(step.f).items()]
    highest = max((k for _, _, k in summands), default=0)
    require(highest > 0, "the goal does not have that reciprocal")
    even, base = highest + highest % 2, atoms[0].args[0]
    cleared = [term_of({m - {(atoms[0], k)}: c}) * base ** (even - k) for m, c, k in summands]
    return step.leaves(total(cleared))
