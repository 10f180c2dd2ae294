"""Section 11: legs, their copies, and meetings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .. import limits
from ..conditions import Conditions
from ..file import Json
from ..goals import Context
from ..intervals import NOUGHT
from ..limits import at_most, paired, require
from ..normal_form import simplified
from ..terms import HALF, ONE, PI, TWO, ZERO, Term, bind, make, total, variable
from .algorithms import ARCS, Robot, robots_of

Place = tuple[Term, ...]  # an angle, or two coordinates
SEARCH_TIME = variable("search time")


def coordinates(place: Place) -> Place:
    return place if len(place) == 2 else (simplified(make("cos", *place)), simplified(make("sin", *place)))


def displacement(a: Place, b: Place) -> Place:
    return tuple(q - p for p, q in zip(coordinates(a), coordinates(b), strict=True))


def chord(a: Place, b: Place) -> Term:
    return TWO * make("sin", simplified((b[0] - a[0]) * HALF))


def distance_squared(a: Place, b: Place) -> Term:
    return chord(a, b) ** 2 if len(a) == len(b) == 1 else total(d**2 for d in displacement(a, b))


def distance(a: Place, b: Place) -> Term:
    return make("abs", chord(a, b)) if len(a) == len(b) == 1 else distance_squared(a, b) ** HALF


class Leg(NamedTuple):
    kind: str
    begins: Term
    duration: Term
    start: Place
    end: Place

    # The rest is for arcs only.

    @property
    def direction(self) -> int:
        return ARCS[self.kind]

    @property
    def low(self) -> Term:
        return (self.start if self.direction > 0 else self.end)[0]

    @property
    def high(self) -> Term:
        return (self.end if self.direction > 0 else self.start)[0]

    def copy(self, turns: int) -> Leg:
        start, end = (simplified(place[0] + PI * (2 * turns)) for place in (self.start, self.end))
        return self._replace(start=(start,), end=(end,))

    def time(self, x: Term) -> Term:
        return simplified(self.begins + (x - self.start[0]) * self.direction)

    def angle(self, s: Term) -> Term:
        return simplified(self.start[0] + (s - self.begins) * self.direction)


def legs_of(robot: Robot, context: Context) -> list[Leg]:
    legs, time = [], ZERO
    place: Place = (simplified(robot[0][1][0]),)
    for kind, args in robot[1:]:
        if kind in ("chord", "line"):
            end = tuple(map(simplified, args))
            duration = distance(place, end)
            if len(place) == len(end) == 1 and NOUGHT not in (sign := context.enclose(simplified(chord(place, end)))):
                duration = chord(place, end) * (1 if sign.lo > 0 else -1)
        else:
            duration, end = args[0], place if kind == "wait" else (simplified(place[0] + args[0] * ARCS[kind]),)
        legs.append(Leg(kind, time, simplified(duration), place, end))
        time, place = simplified(time + duration), end
    return [*legs, Leg("wait", time, ZERO, place, place)]  # the last duration is never used


class Search:
    """One copy of an arc as the finder, and the conditions on it."""

    def __init__(self, measure: Term, finder: Json, conditions: Conditions) -> None:
        robots = [legs_of(robot, conditions.context) for robot in robots_of(measure)]
        self.arcs = [leg for legs in robots for leg in legs if leg.kind in ARCS]
        own, self.partner = robots if finder["robot"] == 1 else robots[::-1]
        require(1 <= finder["arc"] <= len(own) and own[finder["arc"] - 1].kind in ARCS, "the finder is not an arc")
        self.finder, self.conditions = own[finder["arc"] - 1].copy(finder["turns"]), conditions
        self.wireless: bool = measure.label.wireless

    def check_count(self) -> None:
        at_most(limits.ITINERARY_CONDITIONS, len(self.conditions.collected), "side conditions of a rule")

    def spans(self, x0: Term, x1: Term) -> None:
        self.conditions.need(x0 - self.finder.low, self.finder.high - x1)
        self.check_count()

    def rivals(self, pairs: Json, x0: Term, x1: Term, strict: bool = False) -> Iterator[Leg]:
        """The copies listed, under the conditions that all others miss the exits from `x0` to `x1`."""
        for arc, (first, last) in paired(self.arcs, pairs, "rivals"):
            self.conditions.need(x0 - arc.copy(first - 1).high, arc.copy(last + 1).low - x1, strict=strict)
            self.check_count()
            yield from map(arc.copy, range(first, last + 1))

    def is_first(self, pairs: Json, x0: Term, x1: Term) -> None:
        for rival in self.rivals(pairs, x0, x1):
            self.conditions.need(*(rival.time(x) - self.finder.time(x) for x in (x0, x1)))

    def lateness(self, leg: Leg, s: Term) -> Term:
        return s - leg.begins if self.wireless else s - leg.begins + distance(leg.start, (self.finder.angle(s),))

    def half_lead(self, arc: Leg, turns: int, s: Term) -> Term:
        return simplified(((arc.angle(s) - self.finder.angle(s)) * arc.direction - PI * (2 * turns)) * HALF)

    def meets(self, meeting: Json, s0: Term, s1: Term, strict: bool = False) -> Run:
        """The run of the partner's legs, under the conditions that the meeting holds from `s0` to `s1`."""
        first, after = meeting["first_move"] - 1, meeting["first_move"] - 1 + len(meeting["turns"])
        require(0 <= first < after <= len(self.partner), "a meeting names moves that the partner does not make")
        run = list(zip(self.partner[first:after], meeting["turns"], strict=True))
        self.conditions.need(s1 - s0)
        if first > 0:
            self.conditions.need(self.lateness(self.partner[first], s0), strict=strict)
        if after < len(self.partner):
            self.conditions.need(-self.lateness(self.partner[after], s1))
        for y in (self.half_lead(leg, turns, s) for leg, turns in run if leg.kind in ARCS for s in (s0, s1)):
            self.conditions.need(y, PI - y)
        self.check_count()
        return run

    def catch_time_on(self, leg: Leg, turns: int, s: Term) -> Term:
        if leg.kind in ARCS:
            y = self.half_lead(leg, turns, s)
            return TWO * make("sin", y) if self.wireless else simplified(make("delta", y))
        exit_place, length = (self.finder.angle(s),), leg.duration
        dist = distance(leg.start, exit_place)
        if leg.kind == "wait":
            return dist
        if self.wireless:
            (vx, vy), (wx, wy) = displacement(leg.start, leg.end), displacement(leg.start, exit_place)
            share = (s - leg.begins) * length**-1
            gap = ((wx - vx * share) ** 2 + (wy - vy * share) ** 2) ** HALF
            return make("_within", make("_if", -length, dist, gap), dist - length, dist + length)
        d, n = simplified(leg.begins - s), self.divisor(leg, s)
        least = make("max", ZERO, d)
        return make("_within", make("_if", -n, least, self.solution(leg, s, n)), least, d + length)

    def divisor(self, leg: Leg, s: Term) -> Term:
        """`N`, for a straight leg."""
        (vx, vy), (wx, wy) = displacement(leg.start, leg.end), displacement(leg.start, (self.finder.angle(s),))
        return vx * wx + vy * wy + simplified(leg.begins - s) * leg.duration

    def solution(self, leg: Leg, s: Term, divisor: Term) -> Term:
        """The catch time on a straight leg, face to face, where the divisor is not 0."""
        d = simplified(leg.begins - s)
        return d + leg.duration * (distance_squared(leg.start, (self.finder.angle(s),)) - d**2) * divisor**-1 * HALF

    def is_straight(self, run: Run) -> bool:
        return not self.wireless and len(run) == 1 and run[0][0].kind in ("chord", "line")

    def catching_together(self, leg: Leg, s0: Term, s1: Term, smooth: bool) -> Term:
        """The integral of the catch time on a straight leg, under the conditions that both robots end it at `s1`."""
        late, apart = s1 - leg.begins - leg.duration, distance(leg.end, (self.finder.angle(s1),))
        self.conditions.need(late, -late, apart, -apart)
        r, (vx, vy) = variable("time before the robots meet"), displacement(leg.start, leg.end)
        kappa, angle = make("_sinc", r * HALF), self.finder.angle(s1 - r * HALF)
        q = simplified((vy * make("cos", angle) - vx * make("sin", angle)) * self.finder.direction)
        divisor = leg.duration - kappa * q
        time = r - r * (ONE - kappa**2) * leg.duration * divisor**-1 * HALF
        body = time if smooth else make("_within", make("_if", -divisor, ZERO, time), ZERO, r)
        return bind("integral", r, ZERO, simplified(s1 - s0), body)

    def smooth_catching(self, leg: Leg, s0: Term, s1: Term) -> Term:
        """The integral of the catch time on a straight leg, wherever this is defined."""
        s = SEARCH_TIME
        return bind("integral", s, s0, s1, self.solution(leg, s, simplified(self.divisor(leg, s))))

    def catch_time(self, run: Run, s: Term) -> Term:
        here = self.catch_time_on(*run[0], s)
        return make("_if", -self.lateness(run[1][0], s), here, self.catch_time(run[1:], s)) if run[1:] else here

    def cost(self, run: Run, s: Term) -> Term:
        return ONE + s + self.weighted(self.catch_time(run, s))

    def weighted(self, catch_time: Term) -> Term:
        return catch_time if self.wireless else TWO * catch_time

    def catching(self, run: Run, s0: Term, s1: Term) -> Term:
        """The integral of the catch time."""
        leg, turns = run[0]

        def antiderivative(y: Term) -> Term:
            theta = simplified(y + make("delta", y) * HALF)
            return make("cos", y) * -2 if self.wireless else (ONE - make("cos", theta)) ** 2

        if len(run) > 1 or leg.kind not in ARCS:
            return bind("integral", SEARCH_TIME, s0, s1, self.catch_time(run, SEARCH_TIME))
        if leg.direction == self.finder.direction:
            return simplified(s1 - s0) * self.catch_time(run, s0)
        return antiderivative(self.half_lead(leg, turns, s1)) - antiderivative(self.half_lead(leg, turns, s0))

    def total_cost(self, s0: Term, s1: Term, catching: Term) -> Term:
        return simplified(s1 - s0) * simplified(ONE + (s0 + s1) * HALF) + self.weighted(catching)


Run = list[tuple[Leg, int]]  # legs of the partner, each with its entry of `turns`
