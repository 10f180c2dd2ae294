"""Section 8: what the rules share."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from ..conditions import Conditions
from ..file import Json, Shape
from ..goals import Context, Goal
from ..limits import Rejected, require
from ..normal_form import alike, alone, multiple_of_atom, normal, simplified, term_of, without
from ..terms import BINDERS, MEASURES, Inequality, Term, replace_outermost, subterms, unguarded, variable

MOST_PARTS = 100  # factors of `product`, or bases of `distribute`


class Step:
    """A rule's view of its goal, `f >= 0` or `f > 0`."""

    def __init__(self, context: Context, goal: Inequality) -> None:
        self.context, self.goal, self.f, self.conditions = context, goal, goal.term, Conditions(context)

    def leaves(self, term: Term) -> list[Goal]:
        return [(self.context, Inequality(term, self.goal.strict))]

    def read(self, text: str) -> Term:
        return self.context.read(text)

    def read_defined(self, text: str) -> Term:
        self.conditions.defined(term := self.read(text))
        return term

    def read_beside(self, text: str) -> Term:
        """As defined, but with the goal's own binders and measures, which need no conditions."""
        known: list[Term] = []

        def from_goal(t: Term) -> Term | None:
            if t.op not in (*BINDERS, *MEASURES) or any(s.op == "_within" for s in subterms(t)):
                return None
            twin = next((s for s in unguarded(self.f) if alike(s, t)), None)
            known.extend([twin] if twin else [])
            return twin

        term = replace_outermost(self.read(text), from_goal)
        self.conditions.begin_list(known)
        self.conditions.defined(term)
        self.conditions.begin_list()
        return term

    def read_call(self, text: str, *ops: str) -> tuple[Term, Term]:
        """One of these functions, read beside the goal, and its argument."""
        t = self.read_beside(text)
        require(t.op in ops, f"this rule does not apply to `{text}`")
        return t, t.args[0]

    def read_number(self, text: str) -> fmpq:
        term = self.read(text)
        require(term.op == "number", f"`{text}` is not a number")
        return fmpq(term.label)

    def named(self, name: str) -> Term:
        require(variable(name) in self.context.variables, f"`{name}` is not a variable")
        return variable(name)

    def fact(self, index: int) -> Inequality:
        require(index < len(self.context.facts), f"there is no fact {index}")
        return self.context.facts[index]

    def find(self, text: str, *ops: str) -> Term:
        """With one of these operations, if any are given."""
        wanted = self.read(text)
        for t in unguarded(self.f):
            if (t.op in ops or not ops) and alike(t, wanted):
                return t
        raise Rejected(f"the goal has no `{text}` that this rule applies to")

    def replaced(self, old: Term, new: Term) -> list[Goal]:
        return self.leaves(replace_outermost(self.f, lambda t: new if alike(t, old) else None))

    def exchanged(self, old: Term, new: Term) -> Inequality:
        found = multiple_of_atom(normal(old))
        if not found:
            raise Rejected("the term to exchange is not a multiple of an atom")
        atom, value = found[0], new * (1 / found[1])
        term = replace_outermost(simplified(self.f), lambda t: value if t is atom else None)
        return Inequality(term, self.goal.strict)

    def linear_in(self, t: Term, sign: int = 0) -> tuple[fmpq, Term]:
        """`c` and `r` with `f = c t + r`, where `c` has the sign given, if any."""
        p, m = normal(self.f), alone(simplified(t))
        require(m in p and p[m] * sign >= 0, f"the goal is not linear in `{t.op}` with the sign needed")
        return p[m], term_of(without(p, m))


Apply = Callable[[Step, Json], list[Goal]]


class Rule(NamedTuple):
    apply: Apply
    parameters: Shape = None
    paper_lemma: str | None = None  # reasoning that the checker takes on trust, and reports
    since: int = 1  # the first version of the format that has it


RULES: dict[str, Rule] = {}  # the geometry adds its own


def register(parameters: Shape = None, paper_lemma: str | None = None, since: int = 1) -> Callable[[Apply], Apply]:
    def add(apply: Apply) -> Apply:
        RULES[apply.__name__.replace("_", "-")] = Rule(apply, parameters, paper_lemma, since)
        return apply

    return add
