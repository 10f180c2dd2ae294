"""Integrals, by `enclose` and by Arb's `acb.integral`. Both are timed inside a running process, on one thread."""

import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flint import acb, arb, ctx

TIMER = Path(__file__).resolve().parents[2] / "target/release/examples/integrals"
DIGITS = (15, 100)
MEAN_TARGET, WORST_TARGET = 1.5, 5.0
# As in `integrals.rs`.
CALLS, SECONDS = 5, 0.1

Integrand = Callable[[Any, bool], Any]


@dataclass
class Integral:
    lower: int
    upper: int
    body: str
    for_arb: Callable[[], Integrand]
    """Makes the integrand, so that its constants are worked out once, at the precision in force."""

    @property
    def expression(self) -> str:
        return f"integral(x, {self.lower}, {self.upper}, {self.body})"


def spikes() -> Integrand:
    a, b, c = (acb(fifths) / 5 for fifths in (1, 2, 3))
    return lambda x, _: (10 * (x - a)).sech() ** 2 + (100 * (x - b)).sech() ** 4 + (1000 * (x - c)).sech() ** 6


def near_a_pole() -> Integrand:
    gap = acb(1) / 10**6
    return lambda x, _: 1 / (gap + x * x)


def ahmed(x: Any, analytic: bool) -> Any:
    root = (x * x + 2).sqrt(analytic=analytic)
    return root.atan() / (root * (x * x + 1))


def kinked(x: Any, analytic: bool) -> Any:
    return ((x**4 + 10 * x**3 + 19 * x**2 - 6 * x - 6) * x.exp()).real_abs(analytic=analytic)


INTEGRALS = [
    # Smooth.
    Integral(0, 1, "1/(1 + x^2)", lambda: lambda x, _: 1 / (1 + x * x)),
    Integral(0, 100, "sin(x)", lambda: lambda x, _: x.sin()),
    Integral(0, 1, "atan(sqrt(x^2 + 2))/(sqrt(x^2 + 2)*(x^2 + 1))", lambda: ahmed),
    # Oscillating.
    Integral(0, 8, "sin(x + exp(x))", lambda: lambda x, _: (x + x.exp()).sin()),
    Integral(0, 3, "x*sin(x)/(1 + cos(50*x)^2)", lambda: lambda x, _: x * x.sin() / (1 + (50 * x).cos() ** 2)),
    # Peaked.
    Integral(0, 1, "sech(10*(x - 0.2))^2 + sech(100*(x - 0.4))^4 + sech(1000*(x - 0.6))^6", spikes),
    Integral(-20, 20, "exp(-x^2)", lambda: lambda x, _: (-x * x).exp()),
    # Near a pole.
    Integral(-1, 1, "1/(0.000001 + x^2)", near_a_pole),
    Integral(1, 1000, "ln(x)/(1 + x)", lambda: lambda x, analytic: x.log(analytic=analytic) / (1 + x)),
    # Not analytic.
    Integral(0, 1, "abs((x^4 + 10*x^3 + 19*x^2 - 6*x - 6)*exp(x))", lambda: kinked),
    Integral(0, 1, "sqrt(1 - x^2)", lambda: lambda x, analytic: (1 - x * x).sqrt(analytic=analytic)),
]


def timed_arb(integral: Integral, goal: int, guard: int) -> tuple[float, Any]:
    ctx.prec = goal + guard
    integrand, tolerance = integral.for_arb(), arb(2) ** -goal
    start = time.perf_counter()
    value = acb.integral(
        integrand, integral.lower, integral.upper, rel_tol=tolerance, abs_tol=tolerance, eval_limit=10**7
    )
    return time.perf_counter() - start, value.real


def by_arb(integral: Integral, digits: int) -> tuple[float, float, Any]:
    """The first call and the fastest, with the first tolerance and precision that reach the digits."""
    needed = digits * 10 // 3
    for goal, guard in ((needed + spare, guard) for spare in range(0, 40, 2) for guard in (8, 16, 32)):
        _, value = timed_arb(integral, goal, guard)
        if 2 * value.rad() * 10**digits <= max(arb(1), value.abs_lower()):
            ctx.cleanup()
            times: list[float] = []
            while len(times) < CALLS or sum(times) < SECONDS:
                times.append(timed_arb(integral, goal, guard)[0])
            return times[0], min(times), value
    raise RuntimeError(f"Arb did not reach {digits} digits of {integral.expression}")


def compare(folder: Path) -> None:
    """Integrals on one thread, against Arb. A first call also has to find the nodes."""
    for digits in DIGITS:
        ratios, first_ratios = [], []
        for integral in INTEGRALS:
            command = [str(TIMER), str(digits), integral.expression]
            first, fastest, lower, upper = subprocess.check_output(command, cwd=folder, text=True).split()
            their_first, theirs, value = by_arb(integral, digits)
            if not value.overlaps(arb(lower).union(arb(upper))):
                raise RuntimeError(f"{integral.expression} is in [{lower}, {upper}], but Arb gives {value}")
            ratios.append(float(fastest) / theirs)
            first_ratios.append(float(first) / their_first)
            print(
                f"  {integral.expression:<70.70} {float(fastest) * 1000:10.3f} ms  Arb {theirs * 1000:.3f} ms,"
                f" ratio {ratios[-1]:.2f}; first calls {float(first) * 1000:.2f} and {their_first * 1000:.2f} ms",
                flush=True,
            )
        summary = (
            ("geometric mean", statistics.geometric_mean(ratios), MEAN_TARGET),
            ("most", max(ratios), WORST_TARGET),
        )
        for name, ratio, target in summary:
            verdict = "met" if ratio <= target else "MISSED"
            print(
                f"  our time over Arb's at {digits} digits, {name}: {ratio:.3g} (target at most {target:g}: {verdict})"
            )
        print(f"  the same for first calls: {statistics.geometric_mean(first_ratios):.3g} and {max(first_ratios):.3g}")
