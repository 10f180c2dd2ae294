"""The paper's own method: `quad` over `brentq`, and a bounded maximiser, in floating point."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

Point = tuple[float, float]
Phase = tuple[float, Callable[[float], Point]]


def cycle(angle: float) -> Point:
    return math.cos(angle), math.sin(angle)


def delta(x: float) -> float:
    return float(brentq(lambda d: 2 * math.sin(x + d / 2) - d, 0, 2.1))


def arc(start: float, direction: int, length: float) -> Phase:
    return length, lambda t: cycle(start + direction * t)


def line(a: Point, b: Point) -> Phase:
    length = math.dist(a, b)
    scale = 1 / length if length else 0
    return length, lambda t: (a[0] + (b[0] - a[0]) * t * scale, a[1] + (b[1] - a[1]) * t * scale)


def position(robot: list[Phase], time: float) -> Point:
    for duration, path in robot:
        if time <= duration:
            return path(time)
        time -= duration
    duration, path = robot[-1]
    return path(duration)


@dataclass
class Algorithm:
    robots: tuple[list[Phase], list[Phase]]
    first_visits: list[tuple[int, float, float]]
    """The finder, and the times between which it finds exits first."""

    def cost(self, finder: int, time: float) -> float:
        exit_, partner = position(self.robots[finder], time), self.robots[1 - finder]

        def gap(catch: float) -> float:
            return math.dist(position(partner, time + catch), exit_) - catch

        return 1 + time + 2 * (0 if gap(0) < 1e-12 else float(brentq(gap, 0, 2.1)))

    def pair(self) -> tuple[float, float]:
        """The average and the worst case."""
        total = worst = 0.0
        for finder, start, end in self.first_visits:
            if end > start:

                def cost(time: float, finder: int = finder) -> float:
                    return self.cost(finder, time)

                total += quad(cost, start, end, epsabs=1e-6, epsrel=1e-6, limit=200)[0]
                peak = minimize_scalar(lambda time: -cost(time), bounds=(start, end), method="bounded")
                worst = max(worst, -peak.fun, cost(end))
        return total / math.tau, worst


def a0(alpha: float, bx: float, by: float) -> Algorithm:
    def robot(side: int) -> list[Phase]:
        turn, inside = cycle(side * alpha), (bx, side * by)
        detour = [line(turn, inside), line(inside, turn)]
        return [arc(0, side, alpha), *detour, arc(side * alpha, side, math.pi - alpha)]

    away = 2 * math.dist(cycle(alpha), (bx, by))
    spans = [(0.0, alpha), (alpha + away, math.pi + away)]
    return Algorithm((robot(1), robot(-1)), [(finder, *span) for finder in (0, 1) for span in spans])


def a1(alpha: float) -> Algorithm:
    landing = alpha + delta(alpha)
    jump = line(cycle(alpha), cycle(-landing))
    jumper = [arc(0, 1, alpha), jump, arc(-landing, -1, math.tau - alpha - landing)]
    return Algorithm((jumper, [arc(0, -1, math.tau - alpha)]), [(0, 0, alpha), (1, 0, math.tau - alpha)])


def a2(alpha: float) -> Algorithm:
    landing = 2 * alpha + delta(alpha / 2)
    jumper = [arc(0, 1, alpha), line(cycle(alpha), cycle(landing)), arc(landing, 1, math.tau - landing)]
    return Algorithm((jumper, [arc(alpha, 1, math.tau - alpha)]), [(0, 0, alpha), (1, 0, math.tau - alpha)])


def a2_prime(beta: float) -> Algorithm:
    alpha = math.pi - beta / 2 - 2 * math.cos(beta / 4)
    jump = delta((alpha + beta) / 2)
    zeta = 2 * alpha + beta + jump
    landing = zeta + beta + delta(beta / 2)
    first = [arc(0, 1, alpha), line(cycle(alpha), cycle(zeta)), arc(zeta, 1, math.tau - zeta)]
    second = [arc(alpha, 1, zeta - alpha), line(cycle(zeta), cycle(landing)), arc(landing, 1, math.tau - landing)]
    visits = [(0, 0, alpha), (1, 0, zeta - alpha), (0, alpha + jump, math.tau - alpha - beta)]
    return Algorithm((first, second), visits)


def frontier(samples: int) -> list[tuple[float, float]]:
    """The pairs of Theorem 2's three families, at evenly spaced parameters."""
    families = [(a1, 1.0, 1.5441249), (a2_prime, 0.0, 0.0438855), (a2, 0.0, math.pi - 2)]
    steps = [index / (samples - 1) for index in range(samples)]
    return [family(low + (high - low) * step).pair() for family, low, high in families for step in steps]
