"""Classic problems, as `certify` and CoqInterval each take them."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Bound:
    name: str
    ranges: dict[str, tuple[str, str]]
    states: str
    tactic: str
    """CoqInterval's, with the options that it needs."""

    def claim_file(self) -> str:
        ranges = ", ".join(f'{name} = ["{low}", "{high}"]' for name, (low, high) in self.ranges.items())
        return f'[claim.{self.name}]\nforall = {{ {ranges} }}\nstates = "{self.states}"\n'

    def coq_goal(self) -> str:
        goal = re.sub(r"integral\(x, (\w+), (\w+), (.*)\) - ", r"RInt (fun x => \3) \1 \2 - ", self.states)
        goal = goal.replace("abs(", "Rabs(").replace("pi", "PI")
        ranges = "".join(f"{low} <= {name} <= {high} -> " for name, (low, high) in self.ranges.items())
        return f"forall {' '.join(self.ranges)} : R, {ranges}{goal}" if ranges else goal


BOUNDS = [
    Bound(
        "sine-polynomial",
        {"x": ("-0.5", "0.5")},
        "abs(sin(x) - (x - x^3/6 + x^5/120 - x^7/5040 + x^9/362880)) <= 1e-10",
        "interval with (i_bisect x, i_taylor x, i_degree 10)",
    ),
    Bound(
        "exp-polynomial",
        {"x": ("-0.3", "0.3")},
        "abs(exp(x) - (1 + x + x^2/2 + x^3/6 + x^4/24 + x^5/120 + x^6/720 + x^7/5040 + x^8/40320)) <= 1e-10",
        "interval with (i_bisect x, i_taylor x, i_degree 10)",
    ),
    Bound(
        "atan-polynomial",
        {"x": ("-1/30", "1/30")},
        "abs(atan(x) - (x - x^3/3 + x^5/5)) <= 7e-12",
        "interval with (i_bisect x, i_taylor x, i_degree 8)",
    ),
    Bound(
        "mccormick",
        {"x": ("-1.5", "4"), "y": ("-3", "3")},
        "-1.92 <= sin(x + y) + (x - y)^2 - 1.5*x + 2.5*y + 1",
        "interval with (i_bisect x, i_bisect y, i_depth 40)",
    ),
    Bound(
        "six-hump-camel",
        {"x": ("-3", "3"), "y": ("-2", "2")},
        "-1.04 <= (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2",
        "interval with (i_bisect x, i_bisect y, i_depth 40)",
    ),
    Bound(
        "reaction-diffusion",
        {"x": ("-5", "5"), "y": ("-5", "5"), "z": ("-5", "5")},
        "-36.7126907 <= -x + 2*y - z - 0.835634534*y*(1 + y)",
        "interval with (i_bisect x, i_bisect y, i_bisect z, i_depth 40)",
    ),
    Bound(
        "arctangent-integral",
        {},
        "abs(integral(x, 0, 1, 1/(1 + x^2)) - pi/4) <= 1e-12",
        "integral with (i_degree 13, i_fuel 1000)",
    ),
    Bound(
        "oscillating-integral",
        {},
        "abs(integral(x, 0, 8, sin(x + exp(x))) - 0.3474) <= 1e-4",
        "integral with (i_degree 10, i_fuel 10000)",
    ),
    Bound(
        "kinked-integral",
        {},
        "abs(integral(x, 0, 1, abs((x^4 + 10*x^3 + 19*x^2 - 6*x - 6)*exp(x))) - 11.14731055) <= 1e-9",
        "integral with (i_degree 10, i_fuel 1000)",
    ),
    Bound(
        "quarter-disk",
        {},
        "abs(integral(x, 0, 1, sqrt(1 - x^2)) - pi/4) <= 1e-9",
        "integral with (i_degree 10, i_fuel 1000)",
    ),
]


def coq_seconds(bound: Bound, folder: Path) -> float:
    """The time of the tactic alone, without loading Coq or checking the proof term."""
    script = folder / "problem.v"
    script.write_text(
        "From Coq Require Import Reals.\nFrom Coquelicot Require Import Coquelicot.\n"
        "From Interval Require Import Tactic.\nOpen Scope R_scope.\n"
        f"Goal {bound.coq_goal()}.\nintros.\nTime {bound.tactic}.\nAbort.\n"
    )
    output = subprocess.run(["coqc", script.name], cwd=folder, capture_output=True, text=True, check=False)
    found = re.search(r"Finished transaction in ([\d.]+) secs.*successful", output.stdout)
    if output.returncode != 0 or found is None:
        raise RuntimeError(f"CoqInterval failed on {bound.name}: {output.stderr}")
    return float(found.group(1))
