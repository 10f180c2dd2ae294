"""Section 8: the rules, with a module for each heading.

Each is a function named as in the format. It collects its conditions in the step, and returns the goals that it leaves.
"""

from . import algebra, calculus, closing, expansions, factors, identities, integers, integrals, quadrature, uses  # noqa: F401
from .step import RULES, Rule, Step, register

__all__ = ["RULES", "Rule", "Step", "register"]
