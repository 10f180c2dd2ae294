"""The ways to alter a certificate. docs/mutation-testing.md describes them.

A mutation takes a certificate and yields its possible edits, each as (place, new value), where a
place is a tuple of keys and indices.
"""

import json
import re
from decimal import Decimal
from functools import reduce
from operator import getitem
from typing import NamedTuple

FALSE, GAP, PROOF, STATEMENT = "false statement", "gap", "other proof", "other statement"
MUTATIONS = {}
NUMBER = r"(?<![\w.])\d+(?:\.\d+)?(?:e-?\d+)?"
SIGN = r"[<>=~!]=|[<>]"
NO_EXPRESSION = ("variable", "open", "over")
REPEAT = "\0repeat"  # marks a key to be written twice


def mutation(kind):
    return lambda function: MUTATIONS.setdefault(function.__name__, (kind, function))


def walk(value, place=()):
    """Every value inside this one, with its place."""
    found = [(place, value)]
    for outer, part in found:
        if type(part) is dict:
            found += [((*outer, key), inner) for key, inner in part.items()]
        elif type(part) is list:
            found += [((*outer, i), inner) for i, inner in enumerate(part)]
    return found


def under(certificate, *keys):
    """The values that have one of these keys."""
    return [(place, value) for place, value in walk(certificate) if place and place[-1] in keys]


def texts(certificate, *keys):
    """The expressions of the statement that lie below one of these keys."""
    found = walk(certificate["statement"], ("statement",))
    return [(p, v) for p, v in found if isinstance(v, str) and set(keys) & set(p) and p[-1] not in NO_EXPRESSION]


def proved_texts(certificate):
    """Those in which every comparison must be defined and hold."""
    found = texts(certificate, "states") if certificate["verdict"] == "proved" else []
    return [(place, text) for place, text in found if not re.search(r"\b(if|or)\b", text)]


def rules_in(certificate):
    """Some rules have a parameter that is also called `by`."""
    return [(place, rule) for place, rule in under(certificate, "by") if place[-3:-2] != ("by",)]


def own(certificate, *keys):
    """As `under`, in the proof, but not in the claims that it uses."""
    found = under(certificate["proof"], *keys)
    return [(("proof", *place), value) for place, value in found if "claim" not in place[:-1]]


def is_bounded(certificate):
    """Whether no variable can be as large as 1e9."""
    return not re.search(r'inf"|"substitute"|"remainder"|\de\+?\d', json.dumps(certificate))


def fraction_lists(certificate):
    """The lists of cuts and of brackets."""
    found = under(certificate, "at", "brackets")
    return [(place, values) for place, values in found if isinstance(values, list) and place[-2] != "use"]


def rule_name(rule):
    return rule if isinstance(rule, str) else next(iter(rule))


def respelled(found, pattern, spellings):
    """Each match in each text, replaced by each of `spellings(match)`."""
    for place, text in found:
        for match in re.finditer(pattern, text):
            for new in spellings(match[0]):
                yield place, text[: match.start()] + new + text[match.end() :]


def nudged(written):
    value = Decimal(written)
    last_place = Decimal(1).scaleb(value.as_tuple().exponent)
    return [f"{value + change:f}" for step in (last_place, Decimal("0.001"), 1) for change in (step, -step)]


# The statement is false by construction, or the verdict is the wrong one.


@mutation(FALSE)
def flip_verdict(c):
    yield ("verdict",), "proved" if c["verdict"] == "refuted" else "refuted"


@mutation(FALSE)
def negate_relation(c):
    opposite = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "<", "!=": "=="}
    opposite |= {"increasing": "nonincreasing", "nonincreasing": "increasing"}
    opposite |= {"decreasing": "nondecreasing", "nondecreasing": "decreasing"}
    yield from respelled(proved_texts(c), r"[<>=!]=|[<>]|^\w+creasing", lambda sign: [opposite[sign]])


@mutation(FALSE)
def break_equality_by_a_hair(c):
    yield from respelled(proved_texts(c), "==", lambda _: ["== 1e-40 +", "+ 1e-40 =="])


@mutation(FALSE)
def miss_printed_digits(c):
    for place, text in proved_texts(c):
        if match := re.fullmatch(r"(.*~=) (-?[\d.]+)", text):
            value = Decimal(match[2])
            for units in (-3, 3):
                yield place, f"{match[1]} {value + Decimal(units).scaleb(value.as_tuple().exponent):f}"


@mutation(FALSE)
def hide_undefined_term(c):
    hidden = ["0*ln(0)", "0/(pi - pi)", "sqrt(-1) - sqrt(-1)", "0*delta(4)", "0*asin(pi)", "0*root(z, 0, 1, z + 1)"]
    hidden += [
        "0*gamma(-1)",
        "0*lambertw(-1)",
        "0*sum(z, 0, 1, 1/z)",
        "0*minimum(z, 1, 0, z)",
        "0*integral(z, 0, 1, 1/z)",
    ]
    yield from respelled(proved_texts(c), SIGN, lambda sign: [f"+ {term} {sign}" for term in hidden])


@mutation(FALSE)
def reverse_range(c):
    for place, entry in walk(c["statement"], ("statement",)):
        if place[-2:-1] == ("forall",) and c["verdict"] == "proved":
            yield place, entry | {"from": f"{entry['to']} + 1e-30"}


@mutation(FALSE)
def negative_move(c):
    if c["verdict"] == "proved" and len(c["statement"]["claims"]) == 1:
        for place, moves in under(c, "moves"):
            yield place, [*moves, "wait(-1e-30)"]


# The file is malformed, or its proof has a gap by construction.


@mutation(GAP)
def drop_subtree(c):
    for place, steps in under(c["proof"], "then", "goals", "claims"):
        for i in range(len(steps)):
            yield ("proof", *place), steps[:i] + steps[i + 1 :]


@mutation(GAP)
def duplicate_subtree(c):
    for place, entries in under(
        c, "then", "goals", "lemmas", "domain", "claims", "definitions", "witness", "values", "uses"
    ):
        for entry in entries:
            yield place, [*entries, entry]


@mutation(GAP)
def split_outside_cell(c):
    for place, rule in under(c, "split"):
        if is_bounded(c):
            yield place, rule | {"at": "1e9"}
            yield place, rule | {"at": "-1e9"}
        step = reduce(getitem, place[:-2], c)
        for side, half in enumerate(step["then"]):  # at the very edge of the cell
            yield (*place[:-2], "then", side), {"by": {"split": rule}, "then": [half, half]}


@mutation(GAP)
def unknown_rule(c):
    for place, rule in rules_in(c):
        for name in ("trust", rule_name(rule).title(), rule_name(rule) + " "):
            yield place, name if isinstance(rule, str) else {name: rule[rule_name(rule)]}


@mutation(GAP)
def missing_reference(c):
    missing = {"fact": 999, "arc": 99, "first_move": 99, "robot": 3, "inequality": 99}
    missing |= {"variable": "absent", "claim": "absent"}
    for place, _ in own(c, *missing):
        yield place, missing[place[-1]]


@mutation(GAP)
def missing_definition(c):
    definitions = c["statement"]["definitions"]
    for i in range(len(definitions)):
        yield ("statement", "definitions"), definitions[:i] + definitions[i + 1 :]


@mutation(GAP)
def cyclic_definition(c):
    definitions = c["statement"]["definitions"]
    for i, definition in enumerate(definitions):
        for other in definitions[i:]:
            if "is" in definition and "is" in other:
                yield ("statement", "definitions", i, "is"), f"{definition['is']} + 0*{other['name']}"
    yield ("statement", "definitions"), [*definitions, {"name": "hen", "is": "egg"}, {"name": "egg", "is": "hen"}]


@mutation(GAP)
def repeat_key(c):
    for place, value in walk(c):
        if isinstance(value, dict):
            for key in value:
                yield place, value | {key + REPEAT: value[key]}


@mutation(GAP)
def wrong_shape(c):
    for place, value in walk(c):
        if isinstance(value, dict):
            yield place, value | {"checked": True}
            yield place, list(value.values())
        else:
            yield place, None
            yield place, str(value) if isinstance(value, int) else 1


@mutation(GAP)
def disorder_fractions(c):
    for place, found in fraction_lists(c):
        yield from ((place, other) for other in (["0", *found], [*found, "1"], ["-0.5", *found], [*found, "1.5"]))
        for i in range(len(found)):
            yield place, [*found[: i + 1], *found[i:]]
            yield place, [found[i], *found[:i], *found[i + 1 :]]


@mutation(GAP)
def malformed_quadrature(c):
    for place, rule in under(c, "gauss"):
        lo, hi = rule["within"]
        if Decimal(lo) < Decimal(hi):
            yield (*place, "within"), [hi, lo]
        for i, piece in enumerate(rule["pieces"]):
            changes = [{"to": "0"}, {"to": "1"}, {"order": 2, "nodes": 2}]
            if "nodes" in piece:
                changes += [{"nodes": n} for n in (0, piece["nodes"] + 1, 1002)]
                changes += [{"ellipse": rho} for rho in ("1", "0.5", "-" + piece["ellipse"])]
            yield from (((*place, "pieces", i), piece | change) for change in changes)
            yield (*place, "pieces"), [*rule["pieces"][: i + 1], *rule["pieces"][i:]]


@mutation(GAP)
def drop_or_add_point(c):
    for i, proof in enumerate(c["proof"].get("claims", [])):
        if "point" in proof:
            yield ("proof", "claims", i), {key: value for key, value in proof.items() if key != "point"}
            yield ("proof", "claims", i, "point", "values"), proof["point"]["values"][:-1]
        else:
            ranges = c["statement"]["claims"][i].get("forall", [])
            values = [{"variable": entry["variable"], "value": entry["from"]} for entry in ranges]
            yield ("proof", "claims", i), proof | {"point": {"values": values}}


@mutation(GAP)
def point_outside_domain(c):
    changes = ["+ 0*ln(0)", *(["+ 1e99", "- 1e99"] if is_bounded(c) else [])]
    for place, value in own(c, "value"):
        yield from ((place, f"{value} {change}") for change in changes)


@mutation(GAP)
def other_version(c):
    for place, rule in under(c, "taylor"):
        yield place, rule | {"quadrature": {"pieces": 8, "tolerance": "0"}}
    newer = under(c, "point", "hints", "uses", "together") + fraction_lists(c)
    if any(found for _, found in newer) or any(rule_name(rule) in NEWER_RULES for _, rule in rules_in(c)):
        yield ("format", "version"), 1
    yield ("format", "version"), 3


# The statement stays, and the proof may or may not survive.


@mutation(PROOF)
def swap_subtrees(c):
    for place, steps in under(c, "then", "goals", "stretches", "meetings", "rivals"):
        for i in range(len(steps) - 1):
            yield place, [*steps[:i], steps[i + 1], steps[i], *steps[i + 2 :]]


@mutation(PROOF)
def copy_subtree_over_sibling(c):
    for place, steps in under(c, "then", "goals"):
        for i in range(len(steps)):
            yield (*place, i), steps[i - 1]


@mutation(PROOF)
def skip_step(c):
    for place, _ in rules_in(c):
        for shorter in [{"by": "evident"}, *reduce(getitem, place[:-1], c).get("then", [])]:
            yield place[:-1], shorter


@mutation(PROOF)
def drop_part(c):
    of_stretches = "stretches", "cuts", "meetings", "rivals", "together"
    for place, entries in under(c, "lemmas", "domain", "given", "hints", "uses", "pieces", "of", *of_stretches):
        for i in range(len(entries)):
            yield place, entries[:i] + entries[i + 1 :]


@mutation(PROOF)
def other_rule(c):
    renamed = {"cover": "average", "average": "every-exit", "every-exit": "average", "invert": "excursion"}
    renamed["smooth-average"] = "average"
    for place, rule in rules_in(c):
        yield place, "simplify"
        yield place, {"taylor": {"order": 3}}
        if rule_name(rule) in renamed:
            yield place, {renamed[rule_name(rule)]: rule[rule_name(rule)]}


@mutation(PROOF)
def proof_text(c):
    found = [(("proof", *place), value) for place, value in under(c["proof"], "shows", "value")]
    found += [(place, end) for place, end in walk(c) if place[-2:-1] in (("left",), ("right",))]
    yield from respelled(found, NUMBER, nudged)
    yield from respelled(found, ">=?", lambda sign: [">" if sign == ">=" else ">="])


@mutation(PROOF)
def move_fractions(c):
    for place, found in fraction_lists(c):
        yield from ((place, other) for other in ([], found[::2], found[1::2], ["0.5"]))
        for i, before in enumerate(["0", *found][: len(found)]):
            yield place, found[:i] + found[i + 1 :]
            if Decimal(found[i]) - Decimal(before) > 1e-9:  # nearer to a root, the sign depends on the precision
                yield (*place, i), f"{(Decimal(before) + Decimal(found[i])) / 2:f}"


@mutation(PROOF)
def cut_another_integral(c):
    for place, rule in under(c, "taylor"):
        for i, entry in enumerate(rule.get("cuts", [])):
            for ends in (["0", "1"], entry.get("limits", ["0", "pi"])[::-1]):
                yield (*place, "cuts", i), entry | {"limits": ends}
            yield (*place, "cuts", i), {"at": entry["at"]}


@mutation(PROOF)
def other_quadrature(c):
    for place, rule in under(c, "gauss"):
        for i, piece in enumerate(rule["pieces"]):
            end = {"to": piece["to"]} if "to" in piece else {}
            others = [end | {"order": 8}, end | {"nodes": 20, "ellipse": "2"}]
            if "nodes" in piece:
                others += [piece | {"nodes": n} for n in (2, piece["nodes"] - 2, piece["nodes"] + 2)]
                others += [piece | {"ellipse": f"{Decimal(piece['ellipse']) * k:f}"} for k in (2, 100)]
            yield from (((*place, "pieces", i), other) for other in others)


@mutation(PROOF)
def move_point(c):
    for place, value in under(c["proof"], "value"):
        yield from ((("proof", *place), f"{value} {sign} {by}") for sign in "+-" for by in ("1e-9", "0.05", "1"))


CHOICES = [("up", "down"), ("exp", "ln", "square"), ("from", "to"), ("rising", "falling")]
CHOICES += [("reciprocal", "half-angle", "reflection", "recurrence")]


def parameter_of(name):
    def alter(c):
        for start, rule in under(c, name):
            for place, value in walk(rule, start) if start[-2] == "by" or name == "hints" else []:
                if isinstance(value, bool):
                    yield place, not value
                elif isinstance(value, int):
                    yield from ((place, value + change) for change in (1, -1))
                elif others := [other for group in CHOICES if value in group for other in group]:
                    yield from ((place, other) for other in others)
                elif isinstance(value, str) and "brackets" not in place:
                    yield place, "-" + value
                    yield from respelled([(place, value)], NUMBER, nudged)

    return alter


PARAMETRISED = ["taylor", "split", "cases", "empty", "subtract", "clear", "monotone", "invert", "zero"]
PARAMETRISED += ["antiderivative", "cover", "average", "every-exit", "some-exit", "visit", "excursion"]
NEWER_RULES = ["signs", "product", "multiply", "compare", "distribute", "identity", "substitute", "remainder"]
NEWER_RULES += ["asymptotic", "integers", "floor", "induction", "peel", "minimum", "pointwise", "integrand"]
NEWER_RULES += ["improper", "use", "periodic", "smooth-average", "normalise", "gauss"]
PARAMETRISED += NEWER_RULES[1:]
MUTATIONS |= {f"parameter_of_{name}": (PROOF, parameter_of(name)) for name in [*PARAMETRISED, "hints"]}


# The statement changes, and may or may not stay true.


@mutation(STATEMENT)
def constant(c):
    yield from respelled(texts(c, "states", "is", "exists"), NUMBER, nudged)


@mutation(STATEMENT)
def operation(c):
    swaps = {"+": "-", "-": "+", "*": "/", "/": "*", "sin": "cos", "cos": "sin", "avg": "wrs", "wrs": "avg"}
    for a, b in (("and", "or"), ("floor", "ceil"), ("erf", "erfc"), ("sum", "product"), ("minimum", "maximum")):
        swaps |= {a: b, b: a}
    pattern = rf"[-+*/]|\b({'|'.join(filter(str.isalpha, swaps))})\b"
    yield from respelled(texts(c, "states", "is"), pattern, lambda old: [swaps[old]])


@mutation(STATEMENT)
def relation(c):
    yield from respelled(texts(c, "states", "where"), SIGN, lambda _: ["<", "<=", ">", ">=", "==", "!="])


@mutation(STATEMENT)
def range_or_assumption(c):
    for place, end in texts(c, "forall"):
        yield from ((place, f"{end} {sign} {amount}") for sign in "+-" for amount in ("1e-9", "0.05", "1"))
    for place, _ in under(c["statement"], "where"):
        yield ("statement", *place), []


@mutation(STATEMENT)
def kind_of_range(c):
    for place, entry in walk(c["statement"], ("statement",)):
        if place[-2:-1] == ("forall",) and entry.keys() & {"open", "over"}:
            yield from ((place, entry | {"open": ends}) for ends in ("from", "to", "both"))
            yield from ((place, {k: v for k, v in entry.items() if k != key}) for key in ("open", "over"))
            yield place, entry | {"over": "integers"}


@mutation(STATEMENT)
def move(c):
    found = texts(c, "moves")
    yield from respelled(found, r"^c?cw", lambda _: ["cw", "ccw", "wait"])
    yield from respelled(found, r"\)$", lambda _: [" + 0.001)", " - 0.001)", " + 1)"])
    for place, start in texts(c, "start"):
        yield place, f"{start} + 0.1"
    for place, moves in under(c, "moves"):
        yield from ((place, other) for other in (moves[1:], moves[::-1], ["wait(0.1)", *moves], [*moves, "wait(1)"]))
    for place, model in under(c, "model"):
        yield place, "wireless" if model == "face-to-face" else "face-to-face"


class Mutant(NamedTuple):
    kind: str
    place: tuple
    text: str


def with_one_claim_first(certificate, rng):
    """Claims are checked in order, so a fault in the first is found without the cost of the rest."""
    certificate = json.loads(json.dumps(certificate))
    shift = rng.randrange(len(certificate["statement"]["claims"]))
    for part in (certificate["statement"], certificate["proof"]):
        if "claims" in part:
            part["claims"] = part["claims"][shift:] + part["claims"][:shift]
    return certificate


def mutate(certificate, name, rng):
    """One random mutant of that name, or None if the certificate has no place for it."""
    kind, edits = MUTATIONS[name]
    holder = [with_one_claim_first(certificate, rng)]
    choices = [
        (place, new)
        for place, new in edits(holder[0])
        if (place[1:2] != ("claims",) or place[2:3] in ((), (0,))) and new != reduce(getitem, place, holder[0])
    ]
    if not choices:
        return None
    place, new = rng.choice(choices)
    *parents, key = (0, *place)
    reduce(getitem, parents, holder)[key] = new
    return Mutant(kind, place, json.dumps(holder[0]).replace(json.dumps(REPEAT)[1:-1], ""))
