"""Section 11: stretches, and the rules about algorithms."""

from __future__ import annotations

from itertools import pairwise

from .. import limits
from ..file import INDEX, Json
from ..goals import Goal
from ..limits import paired, require
from ..rules import Step, register
from ..terms import EXIT_MEASURES, PI, TWO, ZERO, Inequality, Range, Term, number, total
from .legs import Run, Search

TURNS = range(-limits.TURNS, limits.TURNS + 1)
FINDER = {"robot": range(1, 3), "arc": INDEX, "turns": TURNS}
RIVALS = [(TURNS, TURNS)]
MEETING = {"first_move": INDEX, "turns": [TURNS]}
STRETCH = {"from": str, "finder": FINDER, "rivals?": RIVALS, "cuts?": [str], "meetings?": [MEETING]}
VISIT = {"term": str, "finder": FINDER, "rivals": RIVALS, "meeting": MEETING}
ITINERARY = {"term": str, "stretches": [STRETCH]}
AVERAGE = {**ITINERARY, "together?": [INDEX]}


def covering(step: Step, measure: Term, stretches: Json) -> list[tuple[Search, Term, Term]]:
    require(stretches, "there are no stretches")
    starts = [step.read_defined(stretch["from"]) for stretch in stretches]
    found = []
    for stretch, (x0, x1) in zip(stretches, pairwise([*starts, starts[0] + TWO * PI]), strict=True):
        search = Search(measure, stretch["finder"], step.conditions)
        step.conditions.need(x1 - x0)
        search.spans(x0, x1)
        found.append((search, x0, x1))
    return found


def pieces(step: Step, measure: Term, stretches: Json) -> list[tuple[Search, Run, Term, Term]]:
    found = []
    for stretch, (search, x0, x1) in zip(stretches, covering(step, measure, stretches), strict=True):
        search.is_first(stretch.get("rivals", []), x0, x1)
        first, last = map(search.finder.time, (x0, x1)[:: search.finder.direction])
        times = [first, *map(step.read_defined, stretch.get("cuts", [])), last]
        for (s0, s1), meeting in paired(list(pairwise(times)), stretch.get("meetings", []), "meetings"):
            found.append((search, search.meets(meeting, s0, s1), s0, s1))
    return found


@register(ITINERARY)
def cover(step: Step, rule: Json) -> list[Goal]:
    t = step.find(rule["term"], "_unsearched")
    covering(step, t, rule["stretches"])
    return step.replaced(t, ZERO)


def averaged(step: Step, rule: Json, smooth: bool) -> list[Goal]:
    t, together, totals = step.find(rule["term"], "avg"), rule.get("together", []), []
    found, listed = pieces(step, t, rule["stretches"]), set(together)
    straight = {k for k, (search, run, _, _) in enumerate(found) if search.is_straight(run)}
    require(together == sorted(straight & listed), "`together` must list straight pieces, in order")
    for k, (search, run, s0, s1) in enumerate(found):
        if k in listed:
            catching = search.catching_together(run[0][0], s0, s1, smooth)
        elif smooth and k in straight:
            catching = search.smooth_catching(run[0][0], s0, s1)
        else:
            catching = search.catching(run, s0, s1)
        if smooth and k in straight:
            step.conditions.defined(catching)
        totals.append(search.total_cost(s0, s1, catching))
    return step.replaced(t, (TWO * PI) ** -1 * total(totals))


@register(AVERAGE)
def average(step: Step, rule: Json) -> list[Goal]:
    return averaged(step, rule, smooth=False)


@register(AVERAGE, since=2)
def smooth_average(step: Step, rule: Json) -> list[Goal]:
    return averaged(step, rule, smooth=True)


@register(ITINERARY)
def every_exit(step: Step, rule: Json) -> list[Goal]:
    t, s = step.find(rule["term"], "wrs"), step.conditions.fresh()
    c, rest = step.linear_in(t, -1)
    require(not step.goal.strict, "a strict bound does not pass to a supremum")
    return [
        (step.context.assuming(Range(s, s0, s1)), Inequality(rest + number(c) * search.cost(run, s)))
        for search, run, s0, s1 in pieces(step, t, rule["stretches"])
    ]


@register({**VISIT, "from": str, "to": str, "time": str})
def some_exit(step: Step, rule: Json) -> list[Goal]:
    t = step.find(rule["term"], "wrs")
    (c, rest), search = step.linear_in(t, 1), Search(t, rule["finder"], step.conditions)
    s0, s1, s = (step.read_defined(rule[key]) for key in ("from", "to", "time"))
    step.conditions.need(s1 - s0, strict=True)
    step.conditions.need(s - s0, s1 - s)
    x0, x1 = map(search.finder.angle, (s0, s1)[:: search.finder.direction])
    search.spans(x0, x1)
    search.is_first(rule["rivals"], x0, x1)
    return step.leaves(rest + number(c) * search.cost(search.meets(rule["meeting"], s0, s1), s))


@register(VISIT)
def visit(step: Step, rule: Json) -> list[Goal]:
    t = step.find(rule["term"], *EXIT_MEASURES)
    search, x = Search(t, rule["finder"], step.conditions), t.args[-1]
    s = search.finder.time(x)
    search.spans(x, x)
    step.conditions.need(search.finder.duration, strict=True)
    for rival in search.rivals(rule["rivals"], x, x, strict=True):
        with step.conditions.given(*Range(x, rival.low, rival.high).facts(), Inequality(rival.duration, True)):
            step.conditions.need(rival.time(x) - s)
    run = search.meets(rule["meeting"], s, s, strict=True)
    values = {"search_time": s, "catch_time": search.catch_time(run, s), "cost": search.cost(run, s)}
    return step.replaced(t, values[t.op])
