#!/usr/bin/env python3
"""Checks the certificates that `certify` writes, sharing no code with it.

    pip install python-flint
    python check_certificate.py CERTIFICATE_OR_FOLDER...

Prints each statement and its verdict. Exits with 0 if every certificate is valid, 4 if one is
rejected, and 2 on bad usage. Section numbers refer to the specification, certificate-format.md,
which also proves each rule sound. All arithmetic is exact or done by Arb with error bounds.
"""

from __future__ import annotations

import argparse
import json
import math
import re
import sys
import threading
import weakref
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, cached_property, reduce
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from flint import arb, arb_poly, arb_series, ctx, fmpq, fmpz

MAX_BYTES = 64 << 20
MAX_JSON_DEPTH = 4000
MAX_NESTING = 200
MAX_DIGITS = 10_000
MAX_TERM_DEPTH = 1000
MAX_TERM_SIZE = 1_000_000
MAX_TERMS = 2_000_000
MAX_ORDER = 200
MAX_PIECES = 100_000
MAX_TURNS = 100
EXACT_BITS = 100_000  # arithmetic on larger rationals is left undone
GUARD_BITS = 32  # a ball is a little wider than a correctly rounded interval

Json = Any


class Rejected(Exception):
    """The certificate establishes nothing."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def paired(needed: list[Any], given: list[Json], what: str) -> Iterator[tuple[Any, Json]]:
    require(len(needed) == len(given), f"expected {len(needed)} {what}, found {len(given)}")
    return zip(needed, given, strict=True)


# ---- Section 1: the file ----
# A shape is a type, a range, a pattern, the name of a shape, [shape] for a list, a tuple for a list
# of that length, or a dict for an object. A key that ends in "?" may be absent.

ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")
INDEX, TURNS, BITS = range(2**32), range(-MAX_TURNS, MAX_TURNS + 1), range(64, 65537)
FINDER = {"robot": range(1, 3), "arc": INDEX, "turns": TURNS}
RIVALS = [(TURNS, TURNS)]
MEETING = {"first_move": INDEX, "turns": [TURNS]}
STRETCH = {"from": str, "finder": FINDER, "rivals?": RIVALS, "cuts?": [str], "meetings?": [MEETING]}
VISIT = {"term": str, "finder": FINDER, "rivals": RIVALS, "meeting": MEETING}
RULES: dict[str, Any] = {
    "taylor": {"order": range(MAX_ORDER + 1), "quadrature?": {"pieces": range(MAX_PIECES + 1), "tolerance": str}},
    "split": {"variable": str, "at": str},
    "cases": {"on": str},
    "empty": {"fact": INDEX},
    "subtract": {"fact": INDEX, "times": str},
    "clear": {"reciprocal": str},
    "monotone": {"variable": str, "from": str, "direction": re.compile("up|down"), "strictly": bool},
    "invert": {"term": str},
    "zero": {"root": str},
    "antiderivative": {"integral": str, "is": str},
    "cover": {"term": str, "stretches": [STRETCH]},
    "average": {"term": str, "stretches": [STRETCH]},
    "every-exit": {"term": str, "stretches": [STRETCH]},
    "some-exit": {**VISIT, "from": str, "to": str, "time": str},
    "visit": VISIT,
    "excursion": {"term": str},
}
ROBOT = {"start": str, "moves": [str]}
ALGORITHM = {"model": re.compile("face-to-face|wireless"), "robot1": ROBOT, "robot2": "second robot"}
VALUES = [{"variable": str, "value": str}]
RANGES = [{"variable": str, "from": str, "to": str}]
CLAIM = {"id": ID, "forall?": RANGES, "where?": [str], "exists?": VALUES, "states": [str]}
LEMMAS = [{"given?": [str], "shows": str, "proof": "step"}]
GOALS = {"precision": BITS, "lemmas?": LEMMAS, "goals": ["step"]}
FAILURE = {"claim": str, "witness": VALUES, "inequality": INDEX, "left": (str, str), "right": (str, str)}
CERTIFICATE = {
    "format": {"name": re.compile("evacert-certificate"), "version": range(1, 2)},
    "id": ID,
    "statement": {"title?": str, "source?": str, "definitions": ["definition"], "claims": [CLAIM]},
    "verdict": re.compile("proved|refuted"),
    "proof": "proof",
}
# A named shape lists its alternatives. The first whose type and keys fit is the one that must hold.
NAMED_SHAPES: dict[str, list[Any]] = {
    "definition": [{"name": str, "is": str}, {"name": str, "algorithm": ALGORITHM}],
    "second robot": [re.compile("mirror"), ROBOT],
    "proof": [{"claims": [{**GOALS, "domain?": LEMMAS}]}, {"counterexample": {**FAILURE, **GOALS}}],
    "step": [{"by": "rule", "lemmas?": LEMMAS, "then?": ["step"]}],
    "rule": [re.compile("evident|simplify"), *({name: shape} for name, shape in RULES.items())],
}


def fits(value: Json, shape: Any) -> bool:
    """Whether the outermost layer of a value has the shape."""
    if isinstance(shape, dict):
        needed = {key for key in shape if not key.endswith("?")}
        return type(value) is dict and needed <= value.keys() <= {key.rstrip("?") for key in shape}
    if isinstance(shape, list | tuple):
        return type(value) is list and (isinstance(shape, list) or len(value) == len(shape))
    if isinstance(shape, range):
        return type(value) is int and value in shape
    if isinstance(shape, re.Pattern):
        return type(value) is str and bool(shape.fullmatch(value))
    return type(value) is shape


def check_shape(value: Json, shape: Any, place: str, depth: int = 0) -> None:
    require(depth <= MAX_JSON_DEPTH, "the JSON is nested too deeply")
    choices = NAMED_SHAPES[shape] if isinstance(shape, str) else [shape]
    shape = next((choice for choice in choices if fits(value, choice)), None)
    require(shape is not None, f"`{place}` has the wrong type or keys, or is out of range")
    if isinstance(value, dict):
        for key, part in value.items():
            check_shape(part, shape.get(key) or shape[key + "?"], key, depth + 1)
    elif isinstance(value, list):
        for part in value:
            check_shape(part, shape[0], place, depth + 1)


def without_repeats(pairs: list[tuple[str, Json]]) -> Json:
    require(len(dict(pairs)) == len(pairs), "a JSON key is repeated")
    return dict(pairs)


def load(path: Path) -> Json:
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    require(len(data) <= MAX_BYTES, "the file is too large")
    try:
        certificate = json.loads(data.decode(), object_pairs_hook=without_repeats)
    except ValueError as error:
        raise Rejected(f"this is not JSON: {error}") from None
    check_shape(certificate, CERTIFICATE, "the certificate")
    return certificate


# ---- Section 2: terms ----

BINDERS = ("integral", "root")  # with the arguments (a, b, body)
EXIT_MEASURES = ("search_time", "catch_time", "cost")  # the algorithm's arguments, then the exit
MEASURES = ("avg", "wrs", "_unsearched", *EXIT_MEASURES)
ARITY = dict.fromkeys(("abs", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "ln", "sqrt", "delta"), 1)
ARITY |= {"_if": 3, "_within": 3}
RESERVED = {"pi", "min", "max", *ARITY, *BINDERS, *MEASURES}


class Term:
    """Equal terms are one object, so `make` is the only caller of this constructor.

    `label` is the value of a "number", the exponent of a "^", the name of a "variable", the algorithm
    of a measure, or for a "bound" variable the number of binders between it and its own.
    """

    def __init__(self, op: str, args: tuple[Term, ...], label: Any) -> None:
        self.op, self.args, self.label = op, args, label
        self.rank: int = hash((zlib.crc32(f"{op} {label}".encode()), *(a.rank for a in args)))  # a fixed order
        own = [self] if op == "variable" or op in MEASURES else []
        self.unknowns: frozenset[Term] = frozenset(own).union(*(a.unknowns for a in args))
        self.depth: int = max((a.depth for a in args), default=0) + 1
        self.size: int = sum(a.size for a in args) + 1
        self.integrals: int = max((a.integrals for a in args), default=0) + (op == "integral")
        reaches = [a.reach - self.binds(i) for i, a in enumerate(args)]
        self.reach: int = label + 1 if op == "bound" else max([0, *reaches])  # binders needed around it

    def binds(self, position: int) -> bool:
        return position == 2 and self.op in BINDERS

    def __add__(self, other: Term | int) -> Term:
        return make("+", self, as_term(other))

    def __mul__(self, other: Term | int | fmpq) -> Term:
        return make("*", self, as_term(other))

    def __neg__(self) -> Term:
        return number(-1) * self

    def __sub__(self, other: Term | int) -> Term:
        return self + -as_term(other)

    def __pow__(self, exponent: int | fmpq) -> Term:
        return make("^", self, label=fmpq(exponent))


TERMS: weakref.WeakValueDictionary[object, Term] = weakref.WeakValueDictionary()


def make(op: str, *args: Term, label: Any = None) -> Term:
    if op in ("+", "*", "^") and all(a.op == "number" for a in args):
        x, y = args[0].label, args[-1].label
        if op != "^" and x.height_bits() + y.height_bits() <= EXACT_BITS:
            return number(x + y if op == "+" else x * y)
        if op == "^" and label.q == 1 and (x != 0 or label >= 0) and x.height_bits() * abs(label) <= EXACT_BITS:
            return number(x ** int(label))
    term = TERMS.get((op, args, label))
    if term is None:
        require(len(TERMS) < MAX_TERMS, "there are too many terms")
        term = TERMS[op, args, label] = Term(op, args, label)
    return term


def number(value: int | fmpz | fmpq) -> Term:
    return make("number", label=fmpq(value))


def as_term(value: Term | int | fmpq) -> Term:
    return value if isinstance(value, Term) else number(value)


def variable(name: str) -> Term:
    return make("variable", label=name)


HALF = fmpq(1, 2)
ZERO, ONE, TWO, PI = number(0), number(1), number(2), make("pi")


def rewrite(term: Term, change: Callable[[Term, int], Term]) -> Term:
    """Applies `change(subterm, binders around it)` from the inside out."""

    @cache
    def visit(t: Term, depth: int) -> Term:
        args = [visit(a, depth + t.binds(i)) for i, a in enumerate(t.args)]
        return change(make(t.op, *args, label=t.label) if args else t, depth)

    return visit(term, 0)


def substitute(term: Term, values: dict[Term, Term]) -> Term:
    return rewrite(term, lambda t, _: values.get(t, t))


def bind(op: str, x: Term, a: Term, b: Term, body: Term) -> Term:
    return make(op, a, b, rewrite(body, lambda t, depth: make("bound", label=depth) if t is x else t))


def body_at(binder: Term, value: Term) -> Term:
    return rewrite(binder.args[2], lambda t, depth: value if t.op == "bound" and t.label == depth else t)


def subterms(term: Term, into_branches: bool = True) -> Iterator[Term]:
    """Outer ones first, and from left to right."""
    seen, stack = set(), [term]
    while stack:
        if (t := stack.pop()) not in seen:
            seen.add(t)
            yield t
            stack += reversed(t.args if into_branches or t.op != "_if" else t.args[:1])


def unguarded(term: Term) -> Iterator[Term]:
    return (t for t in subterms(term, into_branches=False) if t.reach == 0)


def sides_of(t: Term) -> tuple[Term, Term, Term] | None:
    """The test of an operation with two cases, its value if the test is >= 0, and its other value."""
    match t.op, t.args:
        case "abs", (a,):
            return a, a, -a
        case "max", (a, b):
            return a - b, a, b
        case "min", (a, b):
            return b - a, a, b
        case "_if", (g, a, b):
            return g, a, b
    return None


# ---- Sections 2 to 4: reading expressions, algorithms and claims ----

NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?"
NAME = r"[A-Za-z_][A-Za-z0-9_']*"
TOKEN = re.compile(rf"{NUMBER}|{NAME}|[<>=~]=|[^ ]")
MOVES = {"ccw": 1, "cw": 1, "chord": 1, "line": 2, "wait": 1}
ARCS = {"ccw": 1, "cw": -1}
MONOTONICITY = {"increasing": "<", "decreasing": ">", "nondecreasing": "<=", "nonincreasing": ">="}


def decimal(text: str) -> tuple[fmpq, fmpq]:
    """The value, and one unit in its last written place."""
    require(re.fullmatch(f"-?{NUMBER}", text), f"`{text}` is not a decimal")
    digits, _, written_exponent = text.partition("e")
    whole, _, fraction = digits.partition(".")
    exponent = fmpz(written_exponent.lstrip("+") or 0)
    require(len(whole.lstrip("-") + fraction) <= MAX_DIGITS and abs(exponent) <= MAX_DIGITS, "a number is too long")
    unit = fmpq(10) ** int(exponent - len(fraction))
    return fmpz(whole + fraction) * unit, unit


class Inequality(NamedTuple):
    """`term > 0` if strict, otherwise `term >= 0`."""

    term: Term
    strict: bool = False

    def negation(self) -> Inequality:
        return Inequality(-self.term, not self.strict)

    def key(self) -> tuple[Term, bool]:
        return primitive(self.term), self.strict


class Relation(NamedTuple):
    left: Term
    sign: str
    right: Term
    unit: Term = ZERO

    def inequalities(self) -> list[Inequality]:
        up, down = self.right - self.left, self.left - self.right
        if self.sign == "~=":
            return [Inequality(up + self.unit), Inequality(down + self.unit)]
        terms = {"<": [up], ">": [down], "=": [up, down]}[self.sign[0]]
        return [Inequality(term, self.sign in ("<", ">")) for term in terms]

    def substituted(self, values: dict[Term, Term]) -> Relation:
        return self._replace(left=substitute(self.left, values), right=substitute(self.right, values))


class Range(NamedTuple):
    x: Term
    low: Term
    high: Term
    strict: bool = False

    def facts(self) -> list[Inequality]:
        return [Inequality(self.x - self.low, self.strict), Inequality(self.high - self.x, self.strict)]


class Function(NamedTuple):
    parameters: list[Term]
    body: Term


Move = tuple[str, list[Term]]
Robot = list[Move]  # begins with ("start", [angle])


@dataclass(eq=False)
class Algorithm:
    name: str
    parameters: list[Term] = field(repr=False)
    wireless: bool = field(repr=False)
    mirrored: bool = field(repr=False)
    robots: list[Robot] = field(repr=False)


Scope = dict[str, Term | Function | Algorithm]


def robots_of(measure: Term) -> list[Robot]:
    values = dict(zip(measure.label.parameters, measure.args, strict=False))
    return [[(kind, [substitute(a, values) for a in args]) for kind, args in robot] for robot in measure.label.robots]


class Parser:
    def __init__(self, text: str, scope: Scope, in_proof: bool = False) -> None:
        self.tokens: list[str] = [*TOKEN.findall(text), ""]
        self.text, self.scope, self.in_proof = text, scope, in_proof
        self.position = self.depth = 0

    def check(self, condition: object, problem: str) -> None:
        if not condition:
            raise Rejected(f"{problem} in `{self.text[:200]}`")

    def take(self, *choices: str) -> str:
        """The next token if it is one of the choices, and otherwise nothing."""
        token = self.tokens[self.position]
        self.position += token in choices
        return token if token in choices else ""

    def next(self) -> str:
        self.check(self.tokens[self.position], "something is missing at the end")
        return self.take(self.tokens[self.position])

    def expect(self, token: str) -> None:
        self.check(self.take(token), f"`{token}` is missing")

    def end(self) -> None:
        self.check(not self.tokens[self.position], f"`{self.tokens[self.position]}` is unexpected")

    def whole(self) -> Term:
        term = self.sum()
        self.end()
        return term

    def chain(self) -> list[Relation]:
        left, relations = self.sum(), []
        while sign := self.take("<=", ">=", "==", "~=", "<", ">"):
            start, right = self.position, self.sum()
            written = [token for token in self.tokens[start : self.position] if token not in ("(", ")")]
            unit = decimal("".join(written).removeprefix("+"))[1] if sign == "~=" else 0
            relations.append(Relation(left, sign, right, number(unit)))
            left = right
        self.end()
        self.check(relations, "a comparison is missing")
        return relations

    def sum(self) -> Term:
        term = self.product()
        while sign := self.take("+", "-"):
            term = term + self.product() if sign == "+" else term - self.product()
        return term

    def product(self) -> Term:
        term = self.signed()
        while sign := self.take("*", "/"):
            term *= self.signed() if sign == "*" else self.signed() ** -1
        return term

    def signed(self) -> Term:
        self.depth += 1
        self.check(self.depth <= MAX_NESTING, "the nesting is too deep")
        if sign := self.take("+", "-"):
            term = self.signed() if sign == "+" else -self.signed()
        else:
            term = self.atom()
            if self.take("^"):
                b = self.signed()
                is_power = b.op == "number" and b.label.q <= 10**6
                self.check(not is_power or abs(b.label) <= MAX_DIGITS, "an exponent is too large")
                term = term**b.label if is_power else make("exp", b * make("ln", term))
        self.check(term.depth <= MAX_TERM_DEPTH and term.size <= MAX_TERM_SIZE, "a term is too large")
        self.depth -= 1
        return term

    def arguments(self, count: int | None) -> list[Term]:
        args = []
        if self.take("("):
            args.append(self.sum())
            while self.take(","):
                args.append(self.sum())
            self.expect(")")
        self.check(len(args) >= 2 if count is None else len(args) == count, "the number of arguments is wrong")
        return args

    def atom(self) -> Term:
        token = self.next()
        if token == "(":
            term = self.sum()
            self.expect(")")
            return term
        if re.fullmatch(NUMBER, token):
            return number(decimal(token)[0])
        self.check(self.in_proof or not token.startswith("_"), f"`{token}` is reserved")
        if token == "pi":
            return PI
        if token in ("min", "max"):
            return reduce(lambda a, b: make(token, a, b), self.arguments(None))
        if token in ARITY:
            args = self.arguments(ARITY[token])
            if token == "tan":
                return make("sin", *args) * make("cos", *args) ** -1
            return args[0] ** HALF if token == "sqrt" else make(token, *args)
        if token in BINDERS:
            return self.binder(token)
        if token in MEASURES:
            return self.measure(token)
        meaning = self.scope.get(token)
        if isinstance(meaning, Term):
            return meaning
        if not isinstance(meaning, Function):
            raise Rejected(f"`{token}` has no value in `{self.text[:200]}`")
        args = self.arguments(len(meaning.parameters))
        return substitute(meaning.body, dict(zip(meaning.parameters, args, strict=True)))

    def after_comma(self) -> Term:
        self.expect(",")
        return self.sum()

    def binder(self, op: str) -> Term:
        self.expect("(")
        name, outer = self.next(), self.scope
        if not (self.in_proof and re.fullmatch("_b[0-9]+", name)):
            check_names([name])
        a, b = self.after_comma(), self.after_comma()
        x = variable(f"bound at {self.position}")  # no text can name it, so nothing is captured
        self.scope = {**outer, name: x}
        body, self.scope = self.after_comma(), outer
        self.expect(")")
        return bind(op, x, a, b, body)

    def measure(self, op: str) -> Term:
        self.expect("(")
        algorithm = self.scope.get(f"algorithm {self.next()}")  # which no variable hides
        if not isinstance(algorithm, Algorithm):
            raise Rejected(f"`{op}` needs an algorithm in `{self.text[:200]}`")
        args = self.arguments(len(algorithm.parameters)) + ([self.after_comma()] if op in EXIT_MEASURES else [])
        self.expect(")")
        return make(op, *args, label=algorithm)


def check_names(names: list[str]) -> None:
    require(len(set(names)) == len(names), f"a name is repeated among {names}")
    for name in names:
        require(re.fullmatch(NAME, name) and name not in RESERVED and name[0] != "_", f"`{name}` cannot be a name")


def read_robot(robot: Json, scope: Scope) -> Robot:
    moves, on_circle = [("start", [Parser(robot["start"], scope).whole()])], True
    for text in robot["moves"]:
        parser = Parser(text, scope)
        kind = parser.next()
        require(kind in MOVES, f"`{text}` is not a move")
        require(on_circle or kind not in ARCS, "an arc follows a line")
        moves.append((kind, parser.arguments(MOVES[kind])))
        parser.end()
        on_circle = kind == "chord" or (on_circle and kind != "line")
    require(all(u.op == "variable" for _, args in moves for a in args for u in a.unknowns), "a move uses a measure")
    return moves


def mirror(move: Move) -> Move:
    kind, args = move
    if kind in ("start", "chord", "line"):
        return kind, [*args[:-1], -args[-1]]
    return {"ccw": "cw", "cw": "ccw", "wait": "wait"}[kind], args


def read_definitions(definitions: Json) -> Scope:
    scope: Scope = {}
    for definition in definitions:
        tokens = Parser(definition["name"], scope).tokens
        name, names = tokens[0], tokens[2:-1:2]
        require("".join(tokens) == name + (f"({','.join(names)})" if names else ""), f"`{name}` has a malformed head")
        require(name not in scope, f"`{name}` is defined twice")
        check_names([name])
        check_names(names)
        parameters = [variable(n) for n in names]
        inner = {**scope, **dict(zip(names, parameters, strict=True))}
        if "is" in definition:
            body = Parser(definition["is"], inner).whole()
            scope[name] = Function(parameters, sum((ZERO * p for p in parameters if p not in body.unknowns), body))
        else:
            algorithm = definition["algorithm"]
            first, mirrored = read_robot(algorithm["robot1"], inner), algorithm["robot2"] == "mirror"
            second = [mirror(move) for move in first] if mirrored else read_robot(algorithm["robot2"], inner)
            scope[name] = Algorithm(name, parameters, algorithm["model"] == "wireless", mirrored, [first, second])
            scope[f"algorithm {name}"] = scope[name]
    return scope


class Claim:
    def __init__(self, claim: Json, definitions: Scope) -> None:
        scope = dict(definitions)
        forall, exists, states = claim.get("forall", []), claim.get("exists", []), claim["states"]
        check_names([entry["variable"] for entry in forall + exists])
        require(states, "a claim states nothing")
        self.ranges: list[Range] = []
        for entry in forall:
            x = variable(entry["variable"])
            self.ranges.append(Range(x, Parser(entry["from"], scope).whole(), Parser(entry["to"], scope).whole()))
            scope[x.label] = x
        self.where = [relation for text in claim.get("where", []) for relation in Parser(text, scope).chain()]
        self.exists: list[Term] = []
        for entry in exists:
            self.exists.append(Parser(entry["value"], scope).whole())
            scope[entry["variable"]] = self.exists[-1]
        self.states: list[Relation] = []
        for parser in (Parser(text, scope) for text in states):
            if parser.tokens[0] in MONOTONICITY and parser.tokens[1] == "(":
                parser.check(len(states) == 1 and not exists, "monotonicity does not stand alone")
                parser.check(parser.tokens[0] not in definitions, "the form's name is also defined")
                self.read_monotonicity(parser)
            else:
                self.states += parser.chain()

    def read_monotonicity(self, parser: Parser) -> None:
        sign, _, x, f = MONOTONICITY[parser.next()], parser.next(), variable(parser.next()), parser.after_comma()
        parser.expect(")")
        parser.end()
        own, later = [r for r in self.ranges if r.x is x], variable("_later")
        parser.check(own, "the first argument is not a variable")
        parser.check(all(x not in r.low.unknowns | r.high.unknowns for r in self.ranges), "a range uses the variable")
        self.ranges.append(own[0]._replace(x=later))
        self.where += [*(relation.substituted({x: later}) for relation in self.where), Relation(x, "<", later)]
        self.states = [Relation(f, sign, substitute(f, {x: later}))]


# ---- Section 7: the normal form ----
# Each rule is an identity wherever the term is defined. Polynomials are never changed in place.

Monomial = frozenset[tuple[Term, int]]  # atoms and their exponents
Poly = dict[Monomial, fmpq]
UNIT: Monomial = frozenset()
SMALL_PRIMES = [n for n in range(2, 1000) if fmpz(n).is_prime()]


def constant(value: int | fmpq) -> Poly:
    return {UNIT: fmpq(value)} if value != 0 else {}


def alone(term: Term) -> Monomial:
    return frozenset([(term, 1)])


def atom(op: str, *args: Poly, label: Any = None) -> Poly:
    """The operation left alone, unless it is arithmetic on numbers."""
    term = make(op, *map(term_of, args), label=label)
    return constant(term.label) if term.op == "number" else {alone(term): fmpq(1)}


def add(*polys: Poly) -> Poly:
    total: Poly = {}
    for p in polys:
        for m, c in p.items():
            total[m] = total.get(m, 0) + c
    return {m: c for m, c in total.items() if c != 0}


def scale(p: Poly, factor: int | fmpq) -> Poly:
    return {m: c * factor for m, c in p.items() if factor != 0}


def without(p: Poly, m: Monomial) -> Poly:
    return {other: c for other, c in p.items() if other != m}


def plus_pi(p: Poly, multiple: fmpq) -> Poly:
    return add(p, {alone(PI): multiple})


def linear_atoms(p: Poly, *ops: str) -> list[tuple[Term, fmpq]]:
    """The summands `c * atom` whose atom has one of these operations."""
    found = [(a, c) for m, c in p.items() if len(m) == 1 for a, e in m if e == 1 and a.op in ops]
    return sorted(found, key=lambda pair: pair[0].rank)


def monomial_rank(m: Monomial) -> list[tuple[int, int]]:
    return sorted((a.rank, e) for a, e in m)


def term_of(p: Poly) -> Term:
    summands = []
    for m in sorted(p, key=monomial_rank):
        factors = [a if e == 1 else a**e for a, e in sorted(m, key=lambda pair: pair[0].rank)]
        summands.append(reduce(Term.__mul__, factors if factors and p[m] == 1 else [number(p[m]), *factors]))
    return reduce(Term.__add__, summands) if summands else ZERO


def content(p: Poly) -> fmpq:
    """The positive `c` for which `p / c` is the primitive part."""
    return reduce(fmpq.gcd, p.values(), fmpq(0)) if p else fmpq(1)


def leading_sign(p: Poly) -> int:
    return -1 if p and p[max(p, key=monomial_rank)] < 0 else 1


def bits(p: Poly) -> int:
    return max((c.height_bits() for c in p.values()), default=0)


def is_root(a: Term) -> bool:
    return a.op == "^" and a.label.p == 1 and a.label.q > 1


def times(p: Poly, q: Poly) -> Poly:
    if len(p) * len(q) > 2500 or bits(p) + bits(q) > EXACT_BITS:
        return atom("*", p, q)
    return add(*(scale(monomial([*m, *n]), c * d) for m, c in p.items() for n, d in q.items()))


def monomial(factors: Iterable[tuple[Term, int]]) -> Poly:
    """The normal form of a product of powers of atoms."""
    powers: dict[Term, int] = {}
    for a, e in factors:
        powers[a] = powers.get(a, 0) + e
    powers = {a: powers[a] for a in sorted(powers, key=lambda a: a.rank) if powers[a]}

    def rest(*taken: Term) -> list[tuple[Term, int]]:
        return [(a, e) for a, e in powers.items() if a not in taken]

    for a, e in powers.items():
        if a.op == "abs" or is_root(a):
            k, r = divmod(e, 2 if a.op == "abs" else int(a.label.q))
            if k:
                return times(monomial([*rest(a), (a, r)]), power(normal(a.args[0]), 2 * k if a.op == "abs" else k))
        elif a.op == "^" and a.label == -1 and e < 0:
            return times(monomial(rest(a)), power(normal(a.args[0]), -e))
    exps = [a for a in powers if a.op == "exp"]
    if [powers[a] for a in exps] not in ([], [1]):
        return times(monomial(rest(*exps)), exp_or_ln("exp", add(*(scale(normal(a.args[0]), powers[a]) for a in exps))))
    waves = [a for a, e in powers.items() if a.op in ("sin", "cos") for _ in range(min(e, 3))]
    if len(waves) == 2:
        x, y = (plus_pi(normal(a.args[0]), -HALF if a.op == "sin" else fmpq(0)) for a in waves)
        return times(monomial(rest(*waves)), scale(add(cosine(add(x, scale(y, -1))), cosine(add(x, y))), HALF))
    return {frozenset(powers.items()): fmpq(1)}


def power(p: Poly, k: int) -> Poly:
    if k in (0, 1):
        return p if k else constant(1)
    if not p:
        return {} if k > 0 else atom("^", p, label=fmpq(k))
    if len(p) == 1 and bits(p) * abs(k) <= EXACT_BITS:
        [(m, c)] = p.items()
        if k == -1 or not any(a.op in ("sin", "cos") and e * k > 0 for a, e in m):
            return scale(monomial((a, e * k) for a, e in m), c**k)
    if k == -1:
        c = content(p) * leading_sign(p)
        return scale(atom("^", scale(p, 1 / c), label=fmpq(-1)), 1 / c)
    if k < 0:
        return power(power(p, -1), -k)
    return reduce(times, [p] * k) if k <= 64 else atom("^", p, label=fmpq(k))


def nth_root(p: Poly, n: int) -> Poly:
    if not p:
        return {}
    c, q = content(p), fmpq(1, n)
    p, rational, factors = scale(p, 1 / c), fmpq(1), []
    for whole, sign in ((c.p, 1), (c.q, -1)):
        for prime in SMALL_PRIMES:
            while whole % prime == 0:
                whole //= prime
                factors.append((number(prime) ** q, sign))
        if whole.root(n) ** n == whole:
            rational *= fmpq(whole.root(n)) ** sign
        else:
            factors.append((number(whole) ** q, sign))
    if p == constant(1):
        rest = p
    elif n == 2 and list(p.values()) == [1] and all(e % 2 == 0 for m in p for _, e in m):
        rest = absolute(monomial((a, e // 2) for m in p for a, e in m))
    else:
        rest = atom("^", p, label=q)
    return times(scale(monomial(factors), rational), rest)


def absolute(p: Poly) -> Poly:
    if all(e % 2 == 0 or a.op in ("pi", "abs", "exp", "delta") or is_root(a) for m in p for a, e in m):
        for sign in (1, -1):
            if all(c * sign > 0 for c in p.values()):
                return scale(p, sign)
    return scale(atom("abs", scale(p, leading_sign(p) / content(p))), content(p))


def exp_or_ln(op: str, p: Poly) -> Poly:
    inverse, argument, value = ("ln", 0, 1) if op == "exp" else ("exp", 1, 0)
    if p == constant(argument):
        return constant(value)
    return normal(inner.args[0]) if (inner := term_of(p)).op == inverse else atom(op, p)


def sine(p: Poly) -> Poly:
    return cosine(plus_pi(p, -HALF))


def cosine(p: Poly) -> Poly:
    for d, c in linear_atoms(p, "delta"):
        if abs(c) == HALF:
            excess = add(scale(without(p, alone(d)), 2 * c), scale(normal(d.args[0]), -1))
            k = 2 * excess.get(alone(PI), fmpq(0))
            if len(excess) == 1 and k.q == 1 and k.p % 2 == 1:
                return {alone(d): -HALF if k.p % 4 == 1 else HALF}
    arcsines = [(a, k) for a, k in linear_atoms(p, "asin") if k.q == 1]
    if arcsines and sum(abs(k.p) for _, k in arcsines) <= 4:
        a, s = arcsines[0][0], 1 if arcsines[0][1] > 0 else -1
        rest, y = add(p, {alone(a): fmpq(-s)}), a.args[0]
        return add(times(cosine(rest), normal((ONE - y**2) ** HALF)), scale(times(sine(rest), normal(y)), -s))
    p = scale(p, leading_sign(without(p, alone(PI))))
    w, q = without(p, alone(PI)), p.get(alone(PI), fmpq(0))
    quarters = int((2 * q).floor())
    r = q - fmpq(quarters, 2)
    op, sign = [("cos", 1), ("sin", -1), ("cos", -1), ("sin", 1)][quarters % 4]
    if not w and r > fmpq(1, 4):
        op, r = "sin" if op == "cos" else "cos", HALF - r
    for angle, sine_squared in ((fmpq(0), fmpq(0)), (fmpq(1, 6), fmpq(1, 4)), (fmpq(1, 4), HALF)):
        if not w and r == angle:
            return scale(nth_root(constant(sine_squared if op == "sin" else 1 - sine_squared), 2), sign)
    return scale(atom(op, plus_pi(w, r)), sign)


def inverse_wave(op: str, p: Poly) -> Poly:
    """`asin` or `atan`."""
    for q in (fmpq(k, 12) for k in ((0, 2, 3, 4, 6) if op == "asin" else (0, 3))):
        value = sine(plus_pi({}, q)) if op == "asin" else constant(4 * q)
        if p in (value, scale(value, -1)):
            return plus_pi({}, q if p == value else -q)
    return scale(atom(op, scale(p, leading_sign(p))), leading_sign(p))


@cache
def normal(t: Term) -> Poly:
    args = [normal(a) for a in t.args]
    match t.op, args:
        case "+", _:
            return add(*args)
        case "*", (a, b):
            return times(a, b)
        case "^", (a,):
            return power(a if t.label.q == 1 else nth_root(a, int(t.label.q)), int(t.label.p))
        case "abs", (a,):
            return absolute(a)
        case "max" | "min", (a, b):
            return scale(add(a, b, scale(absolute(add(a, scale(b, -1))), 1 if t.op == "max" else -1)), HALF)
        case "_if", (g, a, b):
            if g.keys() <= {UNIT} or a == b:
                return a if g.get(UNIT, 0) >= 0 else b
            return atom("_if", scale(g, 1 / content(g)), a, b)
        case "_within", (a, _, _):
            return a
        case "integral", (a, b, _) if a == b:
            return {}
        case "exp" | "ln", (a,):
            return exp_or_ln(t.op, a)
        case "sin" | "cos", (a,):
            return sine(a) if t.op == "sin" else cosine(a)
        case "asin" | "atan", (a,):
            return inverse_wave(t.op, a)
        case "acos", (a,):
            return plus_pi(scale(inverse_wave("asin", a), -1), HALF)
        case "delta", (a,):
            for s in [{}, *({m: -c} for m, c in a.items())]:
                if sine(add(a, s)) == s:
                    return scale(s, 2)
    return atom(t.op, *args, label=t.label)


def simplified(term: Term) -> Term:
    return term_of(normal(term))


@cache
def primitive(term: Term) -> Term:
    return term_of(scale(normal(term), 1 / content(normal(term))))


# ---- Section 8: intervals ----
# A comparison of balls is true only if it holds for all their points.

INFINITY, NOUGHT = arb.pos_inf(), arb(0)


@dataclass(slots=True)
class Interval:
    """The ends are exact or infinite, so that an end of exactly 0 survives; a ball would blur it."""

    lo: arb
    hi: arb

    def __add__(self, other: Interval) -> Interval:
        return Interval(below(self.lo + other.lo), above(self.hi + other.hi))

    def __neg__(self) -> Interval:
        return Interval(self.hi.neg(exact=True), self.lo.neg(exact=True))

    def __sub__(self, other: Interval) -> Interval:
        return self + -other

    def __mul__(self, other: Interval) -> Interval:
        ends = [x * y if x != 0 and y != 0 else NOUGHT for x in (self.lo, self.hi) for y in (other.lo, other.hi)]
        return Interval(min(map(below, ends)), max(map(above, ends)))

    def __or__(self, other: Interval) -> Interval:
        return Interval(min(self.lo, other.lo), max(self.hi, other.hi))

    def __and__(self, other: Interval) -> Interval:
        """The intersection. If that is empty then no point is defined, and any result is right."""
        return Interval(min(max(self.lo, other.lo), other.hi), max(min(self.hi, other.hi), other.lo))

    def __contains__(self, x: arb) -> bool:
        return self.lo <= x <= self.hi

    def bounded(self) -> bool:
        return self.lo.is_finite() and self.hi.is_finite()

    def middle(self) -> arb:
        return ((self.lo + self.hi) / 2).mid() if self.bounded() else NOUGHT

    def width(self) -> arb:
        return above(self.hi - self.lo)

    def has_one_sign(self) -> bool:
        return self.lo >= 0 or self.hi <= 0

    def shows(self, goal: Inequality) -> bool:
        return self.lo > 0 if goal.strict else self.lo >= 0


def below(x: arb) -> arb:
    return x.lower() if x.is_finite() else x if x == INFINITY else -INFINITY


def above(x: arb) -> arb:
    return x.upper() if x.is_finite() else x if x == -INFINITY else INFINITY


def around(x: arb | fmpq | int) -> Interval:
    return Interval(below(arb(x)), above(arb(x)))


def between(lo: float, hi: float) -> Interval:
    return Interval(arb(lo), arb(hi))


WHOLE, POSITIVE, SYMMETRIC, NOTHING = between(-math.inf, math.inf), between(0, math.inf), between(-1, 1), between(0, 0)


def domain(op: str, q: fmpq) -> Interval:
    """An interval that holds the function's domain. Here and below, `q` is the exponent of a power."""
    if op == "delta":
        return Interval(NOUGHT, above(arb.pi()))
    return SYMMETRIC if op in ("asin", "acos") else POSITIVE if op == "ln" or (op == "^" and q.q != 1) else WHOLE


def delta_at(a: arb) -> arb:
    """Newton's method guesses the zero of `d - 2 sin(a + d/2)`, and a change of sign proves it."""
    if a == 0:
        return NOUGHT
    theta, error = (6 * a).root(3).mid(), arb(2) ** (4 - ctx.prec)
    for _ in range(40):
        step = (theta - theta.sin() - a) / (1 - theta.cos())
        if not abs(step) > error:
            break
        theta = (theta - step).mid()
    guess = (2 * theta.sin()).mid()
    while error < 1:
        lo, hi = guess - error, guess + error
        if lo < 2 * (a + lo / 2).sin() and hi > 2 * (a + hi / 2).sin():
            return lo.union(hi)
        error *= 16
    return arb(0, 2)


def power_at(x: arb, q: fmpq) -> Interval:
    """`x^q` for `x >= 0`, with its limits at 0 and infinity."""
    if x == 0 or not x.is_finite():
        return NOTHING if (x == 0) == (q > 0) else Interval(INFINITY, INFINITY)
    root = x.root(int(q.q))
    if q.q > 2 and (rounded := arb(float(root))) ** int(q.q) == x:
        root = rounded
    return around(root ** int(q.p)) & POSITIVE


def power_range(x: Interval, q: fmpq) -> Interval:
    if q == 0:
        return between(1, 1)
    parts = []
    if x.hi > 0 or (x.hi == 0 and q > 0):
        parts.append(power_at(max(x.lo, NOUGHT), q) | power_at(x.hi, q))
    if x.lo < 0 and q.q == 1:
        mirrored = power_range(-x & POSITIVE, q)
        parts.append(-mirrored if q.p % 2 else mirrored)
    return reduce(Interval.__or__, parts) if parts else WHOLE


def function_range(op: str, q: fmpq, x: Interval) -> Interval:
    x &= domain(op, q)
    if op == "^":
        return power_range(x, q)
    if op == "delta":  # concave, and greatest at pi/2 - 1
        ends = around(delta_at(x.lo)) | around(delta_at(x.hi))
        top = arb.pi() / 2 - 1
        return (ends if x.hi < top or x.lo > top else ends | around(2)) & between(0, 2)
    if op in ("sin", "cos"):
        if not x.width() < 7:
            return SYMMETRIC
        result = around(getattr(x.lo, op)()) | around(getattr(x.hi, op)())
        first, last = (end / arb.pi() - (HALF if op == "sin" else 0) for end in (x.lo, x.hi))
        for parity, extreme in ((0, 1), (1, -1)):  # the extremes lie at the even and the odd integers
            if not below((first - parity) / 2).ceil() > above((last - parity) / 2):
                result |= around(extreme)
        return result & SYMMETRIC
    lo, hi = (getattr(end, "log" if op == "ln" else op)() for end in (x.lo, x.hi))  # the rest are monotone
    result = Interval(below(hi), above(lo)) if op == "acos" else Interval(below(lo), above(hi))
    return result & POSITIVE if op in ("exp", "acos") else result


def series(op: str, q: fmpq, c: arb, n: int) -> list[arb]:
    """The Taylor coefficients at `c`, up to degree `n`."""
    ctx.cap = n + 2
    if op == "^":
        return [arb(q).bin(k) * (c ** arb(q - k) if q.q > 1 or not 0 <= q < k else 0) for k in range(n + 1)]
    if op == "delta":  # invert a = theta - sin(theta); then delta = 2 sin(theta)
        theta = arb_series([c + delta_at(c) / 2, 1])
        slopes = (theta - theta.sin()).coeffs()[1:]
        if not slopes[0] > 0:
            return [arb.nan()] * (n + 1)
        result = 2 * (arb_series([0, *slopes]).reversion() + theta[0]).sin()
    else:
        result = getattr(arb_series([c, 1]), "log" if op == "ln" else op)()
    return [result[k] for k in range(n + 1)]


def coefficient_range(op: str, q: fmpq, x: Interval, k: int) -> Interval | None:
    """Encloses `f^(k)(x) / k!` for `k >= 2`, or is None if that is known to have one sign."""
    if op in ("sin", "cos"):
        wave = function_range(op if k % 2 == 0 else "cos" if op == "sin" else "sin", q, x)
        return wave * around(fmpq(-1 if (k + (op == "cos")) % 4 >= 2 else 1, math.factorial(k)))
    if op == "atan":  # with s = acot(x), it is (-1)^(k-1) sin(s)^k sin(ks) / k
        s = around(arb.pi() / 2) - function_range("atan", q, x)
        size = power_range(power_range(x, fmpq(2)) + around(1), fmpq(-k, 2))
        return size * function_range("sin", q, s * around(k)) * around(fmpq((-1) ** (k - 1), k))
    if op == "^" and not x.has_one_sign():  # then q is a whole number
        return around(arb(q).bin(k)) * power_range(x, q - k) if q >= k else NOTHING
    if op in ("asin", "acos") and k % 2 == 0 and not x.has_one_sign():  # the next derivative has one sign
        return around(series(op, q, x.lo, k)[k]) | around(series(op, q, x.hi, k)[k])
    return None


# ---- Section 8: Taylor models ----


class Layout:
    """Stores a polynomial in several variables as an `arb_poly` in one.

    A monomial's position has its total degree as the leading digit in base `order + 1`, and all but
    one of its exponents as the others. So products add positions, and truncating cuts by total degree.
    """

    def __init__(self, variables: int, order: int) -> None:
        self.order, self.stride = order, (order + 1) ** max(variables - 1, 0)
        self.steps = [self.stride + (order + 1) ** i % self.stride for i in range(variables)]
        self.exponents: dict[int, tuple[int, ...]] = {0: ()}
        for step in self.steps:
            known = self.exponents.items()
            self.exponents = {at + k * step: (*e, k) for at, e in known for k in range(order + 1 - sum(e))}
        self.monomials = sorted((at, sum(e), not any(k % 2 for k in e)) for at, e in self.exponents.items())[1:]


layout_for = cache(Layout)


class Expansion:
    """A polynomial on [-1, 1]^v with its bound B(P), and the absolute sum of each degree."""

    def __init__(self, poly: arb_poly, layout: Layout) -> None:
        self.poly, length = poly, poly.length()
        sums, even_sum, even_size = [abs(poly[0])] + [NOUGHT] * layout.order, NOUGHT, NOUGHT
        for at, degree, even in layout.monomials:
            if at >= length:
                break
            size = abs(c := poly[at])
            sums[degree] += size
            if even:  # c * [0, 1] is c/2 +- |c|/2
                even_sum, even_size = even_sum + c, even_size + size
        centre, radius = poly[0] + even_sum / 2, sum(sums[1:], NOUGHT) - even_size / 2
        self.sizes, self.bound = arb_poly(sums), Interval(below(centre - radius), above(centre + radius))


class Model(NamedTuple):
    """The value lies in `range` and, unless the model is flat, in `expansion + remainder`."""

    range: Interval
    expansion: Expansion | None = None
    remainder: Interval = NOTHING

    def error(self) -> arb:
        return (self.remainder if self.expansion else self.range).width()

    def narrowed(self, other: Interval) -> Model:
        return self._replace(range=self.range & other)


Cell = dict[Term, Interval]
ONE_PIECE = (1, fmpq(0))


class Enclosure:
    """The models of one term and its subterms on a cell, at the points where they are defined."""

    def __init__(self, term: Term, cell: Cell, order: int, quadrature: tuple[int, fmpq] = ONE_PIECE) -> None:
        unknowns = sorted(term.unknowns & cell.keys(), key=lambda x: x.rank) if order else []
        self.variables, (self.pieces, self.tolerance) = len(unknowns), quadrature
        while (order + 1) ** (self.variables + term.integrals) > 2**18:
            order -= 1
        self.order, self.layout = order, layout_for(self.variables + term.integrals if order else 0, order)
        self.known = {x: Model(cell[x]) for x in term.unknowns & cell.keys()}
        self.known |= {x: self.variable(cell[x], slot) for slot, x in enumerate(unknowns)}
        self.bound: list[tuple[Model, dict[Term, Model]]] = []  # each binder's value, and what depends on it

    def variable(self, x: Interval, slot: int) -> Model:
        if self.order == 0 or not x.bounded():
            return Model(x)
        poly = arb_poly([(x.hi - x.lo) / 2]).left_shift(self.layout.steps[slot]) + (x.lo + x.hi) / 2
        return self.finish(x, poly, NOTHING)

    def finish(self, plain: Interval, poly: arb_poly, remainder: Interval) -> Model:
        expansion = Expansion(poly, self.layout)
        narrow = plain & (expansion.bound + remainder)
        useful = poly.length() > 1 and remainder.width() < narrow.width() and expansion.bound.bounded()
        return Model(narrow, expansion, remainder) if useful else Model(narrow)

    def parts(self, a: Model) -> tuple[Expansion, Interval]:
        if a.expansion:
            return a.expansion, a.remainder
        middle = a.range.middle()
        return Expansion(arb_poly([middle]), self.layout), a.range - around(middle)

    def add(self, a: Model, b: Model) -> Model:
        if not (a.expansion or b.expansion):
            return Model(a.range + b.range)
        (p, r), (q, s) = self.parts(a), self.parts(b)
        return self.finish(a.range + b.range, p.poly + q.poly, r + s)

    def product(self, p: Expansion, r: Interval, b: Model, degree: int) -> tuple[arb_poly, Interval]:
        """`(p + r) * b`, kept to a degree."""
        q, s = self.parts(b)
        dropped = above((p.sizes * q.sizes).right_shift(degree + 1)(arb(1)))
        poly = (p.poly * q.poly).truncate((degree + 1) * self.layout.stride)
        return poly, p.bound * s + r * b.range + Interval(-dropped, dropped)

    def multiply(self, a: Model, b: Model) -> Model:
        if not (a.expansion or b.expansion):
            return Model(a.range * b.range)
        return self.finish(a.range * b.range, *self.product(*self.parts(a), b, self.order))

    def subtract(self, a: Model, b: Model) -> Model:
        return self.add(a, self.multiply(Model(around(-1)), b))

    def absolute(self, a: Model) -> Model:
        if a.range.has_one_sign():
            return a if a.range.lo >= 0 else self.multiply(Model(around(-1)), a)
        return Model((a.range | -a.range) & POSITIVE)

    def extreme(self, op: str, a: Model, b: Model) -> Model:
        pick, gap = max if op == "max" else min, self.subtract(a, b)
        if gap.range.has_one_sign():
            result = a if (gap.range.lo >= 0) == (op == "max") else b
        else:
            twice = (self.add if op == "max" else self.subtract)(self.add(a, b), self.absolute(gap))
            result = self.multiply(Model(around(HALF)), twice)
        return result.narrowed(Interval(pick(a.range.lo, b.range.lo), pick(a.range.hi, b.range.hi)))

    def either(self, a: Model, b: Model) -> Model:
        if not (a.expansion or b.expansion):
            return Model(a.range | b.range)
        (p, r), (q, s) = self.parts(a), self.parts(b)
        gap = Expansion((p.poly - q.poly) * arb(HALF), self.layout).bound
        return self.finish(a.range | b.range, (p.poly + q.poly) * arb(HALF), (r + gap) | (s - gap))

    def function(self, op: str, q: fmpq, a: Model) -> Model:
        plain, n, allowed = function_range(op, q, a.range), self.order, domain(op, q)
        if not a.expansion:
            return Model(plain)
        if op == "^" and q in (1, 2):
            return a if q == 1 else self.multiply(a, a).narrowed(plain)
        c = a.expansion.poly[0].mid()
        x = (a.range | Interval(c, c)) & allowed
        edge = arb.pi() if op == "delta" else allowed.hi  # `allowed` reaches a little past pi
        if not (allowed.lo < c < edge and x.bounded()) or (op == "^" and q.q == 1 and q < 0 and NOUGHT in x):
            return Model(plain)
        coefficients, offset = series(op, q, c, n), x - Interval(c, c)
        shifted = Model(offset, Expansion(a.expansion.poly - c, self.layout), a.remainder)
        poly, remainder = arb_poly([coefficients[n]]), NOTHING
        for k in reversed(range(n)):
            poly, remainder = self.product(Expansion(poly, self.layout), remainder, shifted, n - k)
            poly += coefficients[k]
        top = coefficient_range(op, q, x, n + 1)
        tail = WHOLE if top is None else top * power_range(offset, fmpq(n + 1))
        if top is None or top.has_one_sign():  # then f - T is monotone on each side of c
            taylor, ends = arb_poly(coefficients), (x.lo, x.hi if x.hi <= edge else x.hi.union(edge))
            first, last = (function_range(op, q, around(e)) - around(taylor(e - c)) for e in ends)
            tail &= NOTHING | first | last
        return self.finish(plain, poly, remainder + tail)

    def body(self, binder: Term, a: Model, b: Model, u: Model) -> Model:
        """The binder's body at `a + (b - a) u`."""
        self.bound.append((self.point(a, b, u), {}))
        result = self.model(binder.args[2])
        self.bound.pop()
        return result

    def point(self, a: Model, b: Model, u: Model) -> Model:
        return self.add(a, self.multiply(self.subtract(b, a), u)).narrowed(a.range | b.range)

    def averaged(self, a: Model, slot: int) -> Model:
        if not a.expansion:
            return a
        coefficients = [NOUGHT] * a.expansion.poly.length()
        for at, exponents in self.layout.exponents.items():
            if at < len(coefficients) and (k := exponents[slot]) % 2 == 0:
                coefficients[at - k * self.layout.steps[slot]] += a.expansion.poly[at] / (k + 1)
        return self.finish(a.range, arb_poly(coefficients), a.remainder)

    def integral(self, t: Term, a: Model, b: Model) -> Model:
        length, slot = self.subtract(b, a), self.variables + t.integrals - 1  # inner integrals use lower slots
        mean, queue, pieces = Model(NOTHING), deque([(fmpq(0), fmpq(1))]), 1
        while queue:
            lo, hi = queue.popleft()
            require((hi - lo).height_bits() < ctx.prec, "a piece of an integral is too short for the precision")
            values = self.body(t, a, b, self.variable(Interval(arb(lo), arb(hi)), slot))
            share = self.multiply(self.averaged(values, slot), Model(around(hi - lo)))
            if pieces < self.pieces and share.error() * self.absolute(length).range.hi > self.tolerance:
                queue += [(lo, (lo + hi) / 2), ((lo + hi) / 2, hi)]
                pieces += 1
            else:
                mean = self.add(mean, share)
        return self.multiply(length, mean)

    def root(self, t: Term, a: Model, b: Model) -> Model:
        @cache
        def at(u: fmpq) -> Model:
            return self.body(t, a, b, Model(around(u)))

        rise = self.subtract(at(fmpq(1)), at(fmpq(0))).range
        sign = around(1 if rise.lo > 0 else -1)
        lo, lo_limit, hi_limit, hi = fmpq(0), fmpq(1), fmpq(0), fmpq(1)  # the root's u stays in [lo, hi]
        for _ in range(0 if NOUGHT in rise else ctx.prec):
            u, v = (lo + lo_limit) / 2, (hi_limit + hi) / 2
            lo, lo_limit = (u, lo_limit) if (sign * at(u).range).hi < 0 else (lo, u)
            hi_limit, hi = (hi_limit, v) if (sign * at(v).range).lo > 0 else (v, hi)
            if 16 * (lo_limit - lo) <= hi_limit - lo_limit:
                break
        return self.point(a, b, Model(around(lo) | around(hi)))

    def model(self, t: Term) -> Model:
        if not (t.unknowns or t.reach or t.integrals):
            return constant_model(t, ctx.prec)
        known = self.bound[-1][1] if t.reach else self.known
        if t not in known:
            known[t] = self.compute(t)
        return known[t]

    def compute(self, t: Term) -> Model:
        if t.op in ("number", "pi"):
            return Model(around(arb.pi() if t is PI else t.label))
        if t.op == "bound":
            return self.bound[-1 - int(t.label)][0]
        if t.op in MEASURES or t.op == "variable":
            return Model(WHOLE)
        a = self.model(t.args[0])
        if t.op == "_if":
            if a.range.lo >= 0 or a.range.hi < 0:
                return self.model(t.args[1 if a.range.lo >= 0 else 2])
            return self.either(self.model(t.args[1]), self.model(t.args[2]))
        if len(t.args) == 1:
            return self.absolute(a) if t.op == "abs" else self.function(t.op, t.label, a)
        b = self.model(t.args[1])
        if t.op == "_within":
            limits = self.either(b, self.model(t.args[2]))
            return a.narrowed(limits.range) if a.error() <= limits.error() else limits.narrowed(a.range)
        if t.op in BINDERS:
            return self.integral(t, a, b) if t.op == "integral" else self.root(t, a, b)
        if t.op in ("min", "max"):
            return self.extreme(t.op, a, b)
        return self.add(a, b) if t.op == "+" else self.multiply(a, b)


@cache
def constant_model(term: Term, _precision: int) -> Model:
    return Enclosure(term, {}, 0).compute(term)


# ---- Section 5: goals and conditions ----


@dataclass(frozen=True)
class Context:
    """Every fact, and the term of any goal posed here, is defined at each of its points."""

    definitions: Scope
    cell: Cell = field(default_factory=dict)
    facts: tuple[Inequality, ...] = ()

    @cached_property
    def variables(self) -> list[Term]:
        return [x for x in self.cell if x.op == "variable"]

    def enclose(self, term: Term, order: int = 0, quadrature: tuple[int, fmpq] = ONE_PIECE) -> Interval:
        return Enclosure(term, self.cell, order, quadrature).model(term).range

    def with_range(self, x: Term, interval: Interval) -> Context:
        return Context(self.definitions, {**self.cell, x: interval}, self.facts)

    def assuming(self, assumption: Inequality | Range) -> Context:
        if isinstance(assumption, Range):
            hull = self.enclose(assumption.low) | self.enclose(assumption.high)
            return reduce(Context.assuming, assumption.facts(), self.with_range(assumption.x, hull))
        p, cell = normal(assumption.term), dict(self.cell)
        for x, c in linear_atoms(p, "variable", "wrs"):
            old, bound = cell.get(x, WHOLE), self.enclose(term_of(scale(without(p, alone(x)), -1 / c)))
            if (bound.lo if c > 0 else bound.hi) in old:
                cell[x] = Interval(bound.lo, old.hi) if c > 0 else Interval(old.lo, bound.hi)
        return Context(self.definitions, cell, (*self.facts, assumption))

    def is_evident(self, goal: Inequality) -> bool:
        return (
            any(primitive(fact.term) is primitive(goal.term) and fact.strict >= goal.strict for fact in self.facts)
            or self.enclose(simplified(goal.term)).shows(goal)
            or self.enclose(goal.term).shows(goal)
        )

    def parser(self, text: str, more_variables: Iterable[Term] = ()) -> Parser:
        names = {x.label: x for x in (*self.variables, *more_variables)}
        return Parser(text, {**self.definitions, **names}, in_proof=True)


Assumptions = tuple[Inequality | Range, ...]
Goal = tuple[Context, Inequality]


class Conditions:
    """Collects conditions in a context, and then discharges them."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.assumed: Assumptions = ()
        self.collected: list[tuple[Assumptions, Inequality]] = []
        self.treated: set[tuple[Assumptions, Term]] = set()

    def need(self, *terms: Term, strict: bool = False) -> None:
        self.collected += [(self.assumed, Inequality(term, strict)) for term in terms]

    @contextmanager
    def given(self, *assumptions: Inequality | Range) -> Iterator[None]:
        before = self.assumed
        self.assumed += assumptions
        yield
        self.assumed = before

    def fresh(self) -> Term:
        return variable(f"_{len(self.context.variables) + sum(isinstance(a, Range) for a in self.assumed) + 1}")

    def defined(self, *terms: Term) -> None:
        for t in terms:
            if not any((self.assumed[:n], t) in self.treated for n in range(len(self.assumed) + 1)):
                self.defined(*t.args[: 1 if t.op == "_if" else 2 if t.op in BINDERS else None])
                self.operation_defined(t)
                self.treated.add((self.assumed, t))

    def operation_defined(self, t: Term) -> None:
        match t.op, t.args:
            case "^", (a,) if t.label.q > 1 or t.label < 0:
                self.need(a if t.label.q > 1 else make("abs", a), strict=t.label < 0)
            case "ln", (a,):
                self.need(a, strict=True)
            case "asin" | "acos", (a,):
                self.need(a + 1, ONE - a)
            case "delta", (a,):
                self.need(a, PI - a)
            case "_within", (a, low, high):
                self.need(a - low, high - a)
            case "_if", (g, a, b):
                for fact, branch in ((Inequality(g), a), (Inequality(-g, True), b)):
                    with self.given(fact):
                        self.defined(branch)
            case "integral", (a, b, body):
                jumps = any(s.reach and s.op in ("_if", *MEASURES) for s in subterms(body))
                require(not jumps, "an integrand may not be continuous")
                x = self.fresh()
                for way in (Range(x, a, b), Range(x, b, a)):
                    with self.given(way):
                        self.defined(body_at(t, x))
            case "root", (a, b, _):
                x = self.fresh()
                f, at_a, at_b = body_at(t, x), body_at(t, a), body_at(t, b)
                self.need(b - a)
                with self.given(Range(x, a, b)):
                    self.defined(f)
                self.need(-(at_a * at_b))
                with self.given(Range(x, a, b), Inequality(f), Inequality(-f)):
                    self.need((at_b - at_a) * self.derivative(f, x, kinks=False), strict=True)
            case op, args if op in MEASURES:
                for kind, arguments in (move for robot in robots_of(t) for move in robot):
                    self.defined(*arguments)
                    if kind in ("ccw", "cw", "wait"):
                        self.need(*arguments)
                if op != "_unsearched":
                    self.need(-make("_unsearched", *args[: len(t.label.parameters)], label=t.label))

    def derivative(self, term: Term, x: Term, kinks: bool = True) -> Term:
        """Also collects the smoothness conditions."""

        @cache
        def d(t: Term) -> Term:
            if t is x or x not in t.unknowns:
                return ONE if t is x else ZERO
            smooth = t.op not in ("root", "_if", "_within", *MEASURES)
            require(smooth and (t.op != "integral" or x not in t.args[2].unknowns), f"`{t.op}` has no derivative")
            u, v = t.args[0], t.args[:2][-1]
            du, dv = d(u), d(v)
            if sides := sides_of(t):
                if not kinks:
                    self.need(make("abs", sides[0]), strict=True)
                return make("_if", u, ONE, -ONE) * du if t.op == "abs" else make("_if", sides[0], du, dv)
            match t.op:
                case "+":
                    return du + dv
                case "*":
                    return du * v + u * dv
                case "integral":
                    return body_at(t, v) * dv - body_at(t, u) * du
                case "^" if t.label in (0, 1):
                    return du if t.label == 1 else ZERO
                case "^":
                    self.need(*([u] if t.label.q > 1 else []), strict=True)
                    return number(t.label) * u ** fmpq(t.label - 1) * du
                case "asin" | "acos":
                    self.need(ONE + u, ONE - u, strict=True)
                    slope = (ONE - u**2) ** -HALF
                    return (slope if t.op == "asin" else -slope) * du
                case "delta":
                    self.need(u, strict=True)
                    return (TWO * (ONE - make("cos", u + t * HALF)) ** -1 - 2) * du
            slopes: dict[str, Term] = {
                "sin": make("cos", u),
                "cos": -make("sin", u),
                "exp": t,
                "ln": u**-1,
                "atan": (ONE + u**2) ** -1,
            }
            return slopes[t.op] * du

        return d(term)

    def discharge(self, lemmas: Json) -> None:
        added = {a.x for assumed, _ in self.collected for a in assumed if isinstance(a, Range)}

        def key(text: str) -> tuple[Term, bool]:
            require(text.endswith((" >= 0", " > 0")), f"the lemma `{text}` must end in ` >= 0` or ` > 0`")
            return Inequality(self.context.parser(text.rpartition(" >")[0], added).whole(), text.endswith(" > 0")).key()

        @cache
        def context(assumed: Assumptions) -> Context:
            return context(assumed[:-1]).assuming(assumed[-1]) if assumed else self.context

        proofs = {tuple(map(key, [*lemma.get("given", []), lemma["shows"]])): lemma["proof"] for lemma in lemmas}
        require(len(proofs) == len(lemmas), "two lemmas have one label")
        done = set()
        for assumed, condition in self.collected:
            facts = [fact for a in assumed for fact in (a.facts() if isinstance(a, Range) else [a])]
            label = tuple(inequality.key() for inequality in (*facts, condition))
            if label not in done:
                done.add(label)
                prove(context(assumed), condition, proofs.pop(label, {"by": "evident"}))
        require(not proofs, "a lemma is not used")


# ---- Section 9: the geometry of evacuation ----

Place = tuple[Term, ...]  # an angle, or two coordinates


def coordinates(place: Place) -> Place:
    return place if len(place) == 2 else (simplified(make("cos", *place)), simplified(make("sin", *place)))


def displacement(a: Place, b: Place) -> Place:
    return tuple(q - p for p, q in zip(coordinates(a), coordinates(b), strict=True))


def chord(a: Place, b: Place) -> Term:
    return TWO * make("sin", simplified((b[0] - a[0]) * HALF))


def distance_squared(a: Place, b: Place) -> Term:
    return chord(a, b) ** 2 if len(a) == len(b) == 1 else reduce(Term.__add__, (d**2 for d in displacement(a, b)))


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

    def spans(self, x0: Term, x1: Term) -> None:
        self.conditions.need(x0 - self.finder.low, self.finder.high - x1)

    def rivals(self, pairs: Json, x0: Term, x1: Term, strict: bool = False) -> Iterator[Leg]:
        """The copies listed, under the conditions that all others miss the exits from `x0` to `x1`."""
        for arc, (first, last) in paired(self.arcs, pairs, "rivals"):
            self.conditions.need(x0 - arc.copy(first - 1).high, arc.copy(last + 1).low - x1, strict=strict)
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
        return run

    def catch_time_on(self, leg: Leg, turns: int, s: Term) -> Term:
        if leg.kind in ARCS:
            y = self.half_lead(leg, turns, s)
            return TWO * make("sin", y) if self.wireless else simplified(make("delta", y))
        exit_place, length = (self.finder.angle(s),), leg.duration
        dist = distance(leg.start, exit_place)
        if leg.kind == "wait":
            return dist
        (vx, vy), (wx, wy) = displacement(leg.start, leg.end), displacement(leg.start, exit_place)
        if self.wireless:
            share = (s - leg.begins) * length**-1
            gap = ((wx - vx * share) ** 2 + (wy - vy * share) ** 2) ** HALF
            return make("_within", make("_if", -length, dist, gap), dist - length, dist + length)
        d = simplified(leg.begins - s)
        n, least = vx * wx + vy * wy + d * length, make("max", ZERO, d)
        solution = d + length * (distance_squared(leg.start, exit_place) - d**2) * n**-1 * HALF
        return make("_within", make("_if", -n, least, solution), least, d + length)

    def catch_time(self, run: Run, s: Term) -> Term:
        here = self.catch_time_on(*run[0], s)
        return make("_if", -self.lateness(run[1][0], s), here, self.catch_time(run[1:], s)) if run[1:] else here

    def cost(self, run: Run, s: Term) -> Term:
        return ONE + s + self.weighted(self.catch_time(run, s))

    def weighted(self, catch_time: Term) -> Term:
        return catch_time if self.wireless else TWO * catch_time

    def total_cost(self, run: Run, s0: Term, s1: Term) -> Term:
        (leg, turns), length, s = run[0], simplified(s1 - s0), variable("search time")

        def antiderivative(y: Term) -> Term:
            theta = simplified(y + make("delta", y) * HALF)
            return make("cos", y) * -2 if self.wireless else (ONE - make("cos", theta)) ** 2

        if len(run) > 1 or leg.kind not in ARCS:
            catching = bind("integral", s, s0, s1, self.catch_time(run, s))
        elif leg.direction == self.finder.direction:
            catching = length * self.catch_time(run, s0)
        else:
            catching = antiderivative(self.half_lead(leg, turns, s1)) - antiderivative(self.half_lead(leg, turns, s0))
        return length * simplified(ONE + (s0 + s1) * HALF) + self.weighted(catching)


Run = list[tuple[Leg, int]]  # legs of the partner, each with its entry of `turns`


# ---- Section 9: the rules ----


class Step:
    """Each `by_` method applies a rule to the goal: it collects conditions, and returns the goals left."""

    def __init__(self, context: Context, goal: Inequality) -> None:
        self.context, self.goal, self.f, self.conditions = context, goal, goal.term, Conditions(context)

    def leaves(self, term: Term) -> list[Goal]:
        return [(self.context, Inequality(term, self.goal.strict))]

    def read(self, text: str) -> Term:
        return self.context.parser(text).whole()

    def read_defined(self, text: str) -> Term:
        self.conditions.defined(term := self.read(text))
        return term

    def named(self, name: str) -> Term:
        require(variable(name) in self.context.variables, f"`{name}` is not a variable")
        return variable(name)

    def fact(self, index: int) -> Inequality:
        require(index < len(self.context.facts), f"there is no fact {index}")
        return self.context.facts[index]

    def find(self, text: str, *ops: str) -> Term:
        wanted = self.read(text)
        for t in unguarded(self.f):
            if t.op == wanted.op and t.op in ops and normal(t) == normal(wanted):
                return t
        raise Rejected(f"the goal has no `{text}` that this rule applies to")

    def replaced(self, old: Term, new: Term) -> list[Goal]:
        return self.leaves(rewrite(self.f, lambda t, _: new if t.op == old.op and normal(t) == normal(old) else t))

    def linear_in(self, t: Term, sign: int = 0) -> tuple[fmpq, Term]:
        """`c` and `r` with `f = c t + r`, where `c` has the sign given, if any."""
        p, m = normal(self.f), alone(simplified(t))
        require(m in p and p[m] * sign >= 0, f"the goal is not linear in `{t.op}` with the sign needed")
        return p[m], term_of(without(p, m))

    def by_evident(self, _: Json) -> list[Goal]:
        require(self.context.is_evident(self.goal), "a goal or condition is not evident")
        return []

    def by_taylor(self, rule: Json) -> list[Goal]:
        given = rule.get("quadrature")
        quadrature = (given["pieces"], decimal(given["tolerance"])[0]) if given else ONE_PIECE
        found = self.context.enclose(self.f, rule["order"], quadrature)
        require(found.shows(self.goal), f"a Taylor model gives only the lower bound {found.lo.str(5, radius=False)}")
        return []

    def by_split(self, rule: Json) -> list[Goal]:
        x, at = self.named(rule["variable"]), around(decimal(rule["at"])[0])
        old = self.context.cell[x]
        require(old.lo < at.lo and at.hi < old.hi, f"the split at {rule['at']} is not inside its cell")
        halves = Interval(old.lo, at.hi), Interval(at.lo, old.hi)
        return [(self.context.with_range(x, half), self.goal) for half in halves]

    def by_cases(self, rule: Json) -> list[Goal]:
        wanted = primitive(self.read(rule["on"]))
        tests = (sides[0] for sides in map(sides_of, unguarded(self.f)) if sides)
        g = next((test for test in tests if primitive(test) is wanted), None) or self.read_defined(rule["on"])

        def case(fact: Inequality) -> Goal:
            def resolve(t: Term, _: int) -> Term:
                if sides := sides_of(t):
                    if primitive(sides[0]) is primitive(fact.term):
                        return sides[1]
                    if primitive(sides[0]) is primitive(-fact.term) and (fact.strict or t.op != "_if"):
                        return sides[2]
                return t

            return self.context.assuming(fact), Inequality(rewrite(self.f, resolve), self.goal.strict)

        return [case(Inequality(g)), case(Inequality(g).negation())]

    def by_empty(self, rule: Json) -> list[Goal]:
        return [(self.context, self.fact(rule["fact"]).negation())]

    def by_subtract(self, rule: Json) -> list[Goal]:
        fact, factor = self.fact(rule["fact"]), self.read(rule["times"])
        require(factor.op == "number" and factor.label > 0, "the multiple of a fact is not a positive number")
        return [(self.context, Inequality(self.f - factor * fact.term, self.goal.strict and not fact.strict))]

    def by_simplify(self, _: Json) -> list[Goal]:
        return self.leaves(simplified(self.f))

    def by_clear(self, rule: Json) -> list[Goal]:
        p = normal(self.read(rule["reciprocal"]))
        atoms = [a for a, _ in linear_atoms(p, "^") if a.label == -1]
        require(len(p) == len(atoms) == 1, f"`{rule['reciprocal']}` is not a reciprocal")
        summands = [(m, c, dict(m).get(atoms[0], 0)) for m, c in normal(self.f).items()]
        highest = max((k for _, _, k in summands), default=0)
        require(highest > 0, "the goal does not have that reciprocal")
        even, base = highest + highest % 2, atoms[0].args[0]
        cleared = [term_of({m - {(atoms[0], k)}: c}) * base ** (even - k) for m, c, k in summands]
        return self.leaves(reduce(Term.__add__, cleared))

    def by_monotone(self, rule: Json) -> list[Goal]:
        x, e, t = self.named(rule["variable"]), self.read_defined(rule["from"]), self.conditions.fresh()
        up, strictly = rule["direction"] == "up", rule["strictly"]
        lo, hi = (e, x) if up else (x, e)
        f = rewrite(self.f, lambda s, _: s.args[0] if s.op == "_within" else s)
        path, inside = substitute(f, {x: t}), Range(t, lo, hi, strict=True)
        self.conditions.need(hi - lo, strict=strictly)
        self.conditions.treated |= {((), s) for s in unguarded(f) if x not in s.unknowns}
        with self.conditions.given(Range(t, lo, hi)):
            self.conditions.defined(path)
        with self.conditions.given(inside):
            slope = self.conditions.derivative(path, t)
        return [
            (self.context, Inequality(substitute(f, {x: e}), self.goal.strict and not strictly)),
            (self.context.assuming(inside), Inequality(slope if up else -slope, strictly)),
        ]

    def by_invert(self, rule: Json) -> list[Goal]:
        t = self.find(rule["term"], "delta", "root")
        c, rest = self.linear_in(t)
        d = simplified(rest * (-1 / c))
        if t.op == "delta":
            return self.leaves(number(c) * (TWO * make("sin", t.args[0] + d * HALF) - d))
        self.conditions.need(d - t.args[0], t.args[1] - d)
        return self.leaves(-(body_at(t, d) * body_at(t, t.args[1 if c > 0 else 0])))

    def by_zero(self, rule: Json) -> list[Goal]:
        t = self.find(rule["root"], "root")
        facts = map(Inequality, (t - t.args[0], t.args[1] - t, body_at(t, t), -body_at(t, t)))
        return [(reduce(Context.assuming, facts, self.context), self.goal)]

    def by_antiderivative(self, rule: Json) -> list[Goal]:
        integral, t = self.find(rule["integral"], "integral"), self.conditions.fresh()
        a, b, g = integral.args[0], integral.args[1], self.context.parser(rule["is"], [t]).whole()
        for lo, hi in ((a, b), (b, a)):
            with self.conditions.given(Range(t, lo, hi)):
                self.conditions.defined(g)
            with self.conditions.given(Range(t, lo, hi, strict=True)):
                slope = self.conditions.derivative(g, t)
        require(not normal(slope - body_at(integral, t)), f"`{rule['is']}` is not an antiderivative")
        return self.replaced(integral, substitute(g, {t: b}) - substitute(g, {t: a}))

    def covering(self, measure: Term, stretches: Json) -> list[tuple[Search, Term, Term]]:
        require(stretches, "there are no stretches")
        starts = [self.read_defined(stretch["from"]) for stretch in stretches]
        found = []
        for stretch, (x0, x1) in zip(stretches, pairwise([*starts, starts[0] + TWO * PI]), strict=True):
            search = Search(measure, stretch["finder"], self.conditions)
            self.conditions.need(x1 - x0)
            search.spans(x0, x1)
            found.append((search, x0, x1))
        return found

    def pieces(self, measure: Term, stretches: Json) -> list[tuple[Search, Run, Term, Term]]:
        found = []
        for stretch, (search, x0, x1) in zip(stretches, self.covering(measure, stretches), strict=True):
            search.is_first(stretch.get("rivals", []), x0, x1)
            first, last = map(search.finder.time, (x0, x1)[:: search.finder.direction])
            times = [first, *map(self.read_defined, stretch.get("cuts", [])), last]
            for (s0, s1), meeting in paired(list(pairwise(times)), stretch.get("meetings", []), "meetings"):
                found.append((search, search.meets(meeting, s0, s1), s0, s1))
        return found

    def by_cover(self, rule: Json) -> list[Goal]:
        t = self.find(rule["term"], "_unsearched")
        self.covering(t, rule["stretches"])
        return self.replaced(t, ZERO)

    def by_average(self, rule: Json) -> list[Goal]:
        t = self.find(rule["term"], "avg")
        totals = [search.total_cost(run, s0, s1) for search, run, s0, s1 in self.pieces(t, rule["stretches"])]
        return self.replaced(t, (TWO * PI) ** -1 * reduce(Term.__add__, totals))

    def by_every_exit(self, rule: Json) -> list[Goal]:
        t, s = self.find(rule["term"], "wrs"), self.conditions.fresh()
        c, rest = self.linear_in(t, -1)
        require(not self.goal.strict, "a strict bound does not pass to a supremum")
        return [
            (self.context.assuming(Range(s, s0, s1)), Inequality(rest + number(c) * search.cost(run, s)))
            for search, run, s0, s1 in self.pieces(t, rule["stretches"])
        ]

    def by_some_exit(self, rule: Json) -> list[Goal]:
        t = self.find(rule["term"], "wrs")
        (c, rest), search = self.linear_in(t, 1), Search(t, rule["finder"], self.conditions)
        s0, s1, s = (self.read_defined(rule[key]) for key in ("from", "to", "time"))
        self.conditions.need(s1 - s0, strict=True)
        self.conditions.need(s - s0, s1 - s)
        x0, x1 = map(search.finder.angle, (s0, s1)[:: search.finder.direction])
        search.spans(x0, x1)
        search.is_first(rule["rivals"], x0, x1)
        return self.leaves(rest + number(c) * search.cost(search.meets(rule["meeting"], s0, s1), s))

    def by_visit(self, rule: Json) -> list[Goal]:
        t = self.find(rule["term"], *EXIT_MEASURES)
        search, x = Search(t, rule["finder"], self.conditions), t.args[-1]
        s = search.finder.time(x)
        search.spans(x, x)
        self.conditions.need(search.finder.duration, strict=True)
        for rival in search.rivals(rule["rivals"], x, x, strict=True):
            with self.conditions.given(*Range(x, rival.low, rival.high).facts(), Inequality(rival.duration, True)):
                self.conditions.need(rival.time(x) - s)
        run = search.meets(rule["meeting"], s, s, strict=True)
        values = {"search_time": s, "catch_time": search.catch_time(run, s), "cost": search.cost(run, s)}
        return self.replaced(t, values[t.op])

    def by_excursion(self, rule: Json) -> list[Goal]:
        t = self.find(rule["term"], "avg")
        (c, rest), legs = self.linear_in(t, 1), legs_of(robots_of(t)[0], self.context)[:-1]
        require(t.label.mirrored and not t.label.wireless, "an excursion needs mirrored robots, face to face")
        arcs = [leg.kind for leg in legs if leg.kind in ARCS]
        require(arcs == ["ccw", "ccw"] and legs[0].kind == legs[-1].kind == "ccw", "these moves are not an excursion")
        gaps = legs[0].start[0], legs[-1].start[0] - legs[0].duration, legs[-1].end[0] - PI
        require(not any(map(normal, gaps)), "an excursion starts at 0, returns to where it left, and ends at pi")
        return self.leaves(rest + number(c) * (ONE + PI * HALF + PI**-1 * 8))


# ---- Section 6: checking a certificate ----


def prove(context: Context, goal: Inequality, proof: Json) -> None:
    [(name, parameters)] = [(proof["by"], None)] if isinstance(proof["by"], str) else proof["by"].items()
    step = Step(context, goal)
    goals = getattr(step, "by_" + name.replace("-", "_"))(parameters)
    step.conditions.discharge(proof.get("lemmas", []))
    prove_all(goals, proof.get("then", []))


def prove_all(goals: list[Goal], proofs: Json) -> None:
    for (context, goal), proof in paired(goals, proofs, "steps"):
        prove(context, goal, proof)


def check_proved(claim: Claim, proof: Json, context: Context) -> None:
    ctx.prec = proof["precision"] + GUARD_BITS
    domain = Conditions(context)
    for bounds in claim.ranges:
        domain.defined(bounds.low, bounds.high)
        domain.need(bounds.high - bounds.low)
        domain.assumed += (bounds,)
    for relation in claim.where:
        domain.defined(relation.left, relation.right)
        domain.assumed += tuple(relation.inequalities())
    domain.discharge(proof.get("domain", []))
    context = reduce(Context.assuming, domain.assumed, context)
    conditions = Conditions(context)
    conditions.defined(*claim.exists, *(side for relation in claim.states for side in (relation.left, relation.right)))
    conditions.discharge(proof.get("lemmas", []))
    prove_all([(context, goal) for relation in claim.states for goal in relation.inequalities()], proof["goals"])


def check_refuted(claim: Claim, proof: Json, context: Context) -> None:
    ctx.prec = proof["precision"] + GUARD_BITS
    require(not claim.exists, "a claim with `exists` cannot be refuted")
    conditions = Conditions(context)
    point: dict[Term, Term] = {}
    for (x, low, high, _), entry in paired(claim.ranges, proof["witness"], "values in the witness"):
        require(entry["variable"] == x.label, f"the witness does not give `{x.label}` in its place")
        value, low, high = context.parser(entry["value"]).whole(), substitute(low, point), substitute(high, point)
        conditions.defined(value, low, high)
        conditions.need(value - low, high - value)
        point[x] = value
    for relation in (relation.substituted(point) for relation in claim.where):
        conditions.defined(relation.left, relation.right)
        for term, strict in relation.inequalities():
            conditions.need(term, strict=strict)
    relations = [relation.substituted(point) for relation in claim.states]
    inequalities = [(relation, inequality) for relation in relations for inequality in relation.inequalities()]
    require(proof["inequality"] < len(inequalities), "the claim has no such inequality")
    relation, failing = inequalities[proof["inequality"]]
    conditions.defined(relation.left, relation.right)
    conditions.discharge(proof.get("lemmas", []))
    goals = [failing.negation()]
    for side, (lo, hi) in ((relation.left, proof["left"]), (relation.right, proof["right"])):
        goals += Range(side, number(decimal(lo)[0]), number(decimal(hi)[0])).facts()
    prove_all([(context, goal) for goal in goals], proof["goals"])


def check(certificate: Json) -> None:
    """Returns only if the certificate establishes its verdict."""
    for memo in (normal, primitive, constant_model, layout_for):
        memo.cache_clear()
    statement, proof = certificate["statement"], certificate["proof"]
    context = Context(read_definitions(statement["definitions"]))
    claims = {claim["id"]: Claim(claim, context.definitions) for claim in statement["claims"]}
    require(0 < len(claims) == len(statement["claims"]), "there is no claim, or two have one id")
    require(("claims" in proof) == (certificate["verdict"] == "proved"), "the proof is not one of this verdict")
    if "claims" in proof:
        for (name, claim), claim_proof in paired(list(claims.items()), proof["claims"], "proofs of claims"):
            try:
                check_proved(claim, claim_proof, context)
            except Rejected as error:
                raise Rejected(f"{name}: {error}") from None
    else:
        require(proof["counterexample"]["claim"] in claims, "the counterexample names no claim")
        check_refuted(claims[proof["counterexample"]["claim"]], proof["counterexample"], context)


# ---- The command ----


def uses_excursion(value: Json) -> bool:
    if isinstance(value, dict):
        return "excursion" in value or any(map(uses_excursion, value.values()))
    return isinstance(value, list) and any(map(uses_excursion, value))


def describe(certificate: Json) -> Iterator[str]:
    """What was checked. The title and source are left out, because they were not."""
    for definition in certificate["statement"]["definitions"]:
        algorithm = definition.get("algorithm")
        yield f"let {definition['name']} " + (f"be, {algorithm['model']}:" if algorithm else f"= {definition['is']}")
        for name in ("robot1", "robot2") if algorithm else ():
            robot = algorithm[name]
            yield f"  {name} " + (
                "mirrors" if robot == "mirror" else f"from {robot['start']}: {', '.join(robot['moves'])}"
            )
    for claim in certificate["statement"]["claims"]:
        parts = [f"for all {r['variable']} in [{r['from']}, {r['to']}]" for r in claim.get("forall", [])]
        parts += [f"where {text}" for text in claim.get("where", [])]
        parts += [f"with {entry['variable']} = {entry['value']}" for entry in claim.get("exists", [])]
        yield f"claim {claim['id']}: " + ", ".join([*parts, " and ".join(claim["states"])])
    verdict = f"verdict: {certificate['verdict']}"
    if example := certificate["proof"].get("counterexample"):
        point = "".join(f", {entry['variable']} = {entry['value']}" for entry in example["witness"])
        left, right = (", ".join(example[side]) for side in ("left", "right"))
        verdict += f"; {example['claim']} fails with left in [{left}], right in [{right}]{point}"
    yield verdict + (", using the excursion lemma, which is proved on paper" if uses_excursion(certificate) else "")


def say(line: str) -> None:
    """Prints nothing but printable ASCII, so that a certificate cannot command the terminal."""
    print("".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in line), flush=True)


def report(path: Path) -> int:
    try:
        check(certificate := load(path))
    except OSError as error:
        say(f"{path}: cannot be read: {error.strerror}")
        return 2
    except (Rejected, RecursionError, MemoryError, OverflowError) as error:
        say(f"{path}: rejected: {str(error)[:500] if isinstance(error, Rejected) else 'it is too deep or too large'}")
        return 4
    say(f"{path}: valid")
    for line in describe(certificate):
        say(f"  {line}")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, metavar="CERT", help="a certificate, or a folder of them")
    files: list[Path] = []
    for path in parser.parse_args().paths:
        files += (sorted(path.glob("*.json")) or [path]) if path.is_dir() else [path]
    codes: list[int] = []
    sys.setrecursionlimit(50_000)
    threading.stack_size(256 << 20)  # proofs are checked by recursion
    worker = threading.Thread(target=lambda: codes.extend(map(report, files)), daemon=True)
    worker.start()
    worker.join()
    return max(codes) if len(codes) == len(files) else 4


if __name__ == "__main__":
    sys.exit(main())
