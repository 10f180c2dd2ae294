"""Judges a statement in floating point, by sampling and simulation. It shares nothing with either checker."""

import ast
import itertools
import math
import random
import re
from contextlib import suppress
from functools import cache

from mpmath import fp

TURN = 2 * math.pi
FORMS = {"increasing": "<", "decreasing": ">", "nondecreasing": "<=", "nonincreasing": ">="}
ROUNDING = 1e-12


class Unsure(Exception):
    """Floating point cannot give a value to nearly all its digits."""


def bisect(is_past, lo, hi):
    for _ in range(50):
        middle = (lo + hi) / 2
        lo, hi = (lo, middle) if is_past(middle) else (middle, hi)
    return hi


def minimum(a, b, f):
    """The best of a scan, improved by closer scans."""
    snapped(b - a, 0)
    for steps in (200, *[8] * 25):
        least, at = min((f(x), x) for k in range(steps + 1) for x in [a + (b - a) * k / steps])
        a, b = max(a, at - (b - a) / steps), min(b, at + (b - a) / steps)
    return least


def root(a, b, f):
    if a > b or f(a) * f(b) > 1e-12:
        raise ValueError("no zero") if minimum(a, b, lambda x: abs(f(x))) > 1e-6 else Unsure("a zero is touched")
    rise = f(b) - f(a)
    zero = bisect(lambda x: rise * f(x) >= 0, a, b)
    if a < b and abs(f(min(b, zero + 1e-6)) - f(max(a, zero - 1e-6))) < 1e-11:
        raise Unsure("a zero is flat")
    return zero


def integral(a, b, f):
    if math.isfinite(a - b):
        try:
            return simpsons_rule(a, b, f)
        except (ValueError, ZeroDivisionError):
            pass
    holes = set()

    def filled(x):
        try:
            return f(x)
        except (ValueError, ZeroDivisionError):
            holes.update([x] if min(abs(x - a), abs(x - b)) > 1e-3 and abs(x) < 20 else [])
        except OverflowError:
            pass
        return 0

    value, error = fp.quad(filled, [a, b], error=True)
    if len(holes) > 3:
        raise ValueError("an integrand is undefined on an interval")
    if not error < 1e-12:
        raise Unsure("an improper integral")
    return value


def simpsons_rule(a, b, f, panels=8, tolerance=1e-12):
    """Adaptive."""
    f = cache(f)

    def simpson(lo, hi):
        return (hi - lo) * (f(lo) + 4 * f((lo + hi) / 2) + f(hi)) / 6

    def refine(lo, hi, depth):
        middle = (lo + hi) / 2
        halves = simpson(lo, middle) + simpson(middle, hi)
        if depth == 0 or abs(halves - simpson(lo, hi)) <= tolerance * (1 + abs(halves)):
            return halves
        return refine(lo, middle, depth - 1) + refine(middle, hi, depth - 1)

    return sum(refine(a + (b - a) * k / panels, a + (b - a) * (k + 1) / panels, 25) for k in range(panels))


def snapped(x, lo, hi=math.inf):
    """Forgives a rounding error at the edge of a domain."""
    if not lo - 1e-12 <= x <= hi + 1e-12:
        raise ValueError("outside the domain")
    return min(max(x, lo), hi)


def delta(a):
    a = snapped(a, 0, math.pi)
    return a and bisect(lambda d: d >= 2 * math.sin(a + d / 2), 0, 2)


def cycle(angle):
    return complex(math.cos(angle), math.sin(angle))


class Robot:
    def __init__(self, angle, moves):
        self.legs, self.arcs, time, self.end = [], [], 0, cycle(angle)
        for kind, *args in moves:
            start, direction = self.end, {"ccw": 1, "cw": -1}.get(kind, 0)
            if kind in ("chord", "line"):
                angle, self.end = args[0], cycle(*args) if kind == "chord" else complex(*args)
                duration = abs(self.end - start)
            else:
                duration = snapped(args[0], 0)
                self.arcs += [(time, duration, angle, direction)] if direction and duration else []
                angle, self.end = angle + direction * duration, start * cycle(direction * duration)
            self.legs.append((time, duration, start, self.end, direction))
            time += duration

    def at(self, t):
        for time, duration, start, end, direction in self.legs:
            if time <= t < time + duration:
                spent = t - time
                return start * cycle(direction * spent) if direction else start + (end - start) * spent / duration
        return self.end

    def finds(self, x):
        ways = [
            (time, length, (direction * (x - angle) + 1e-12) % TURN) for time, length, angle, direction in self.arcs
        ]
        return min((time + way for time, length, way in ways if way <= length + 2e-12), default=math.inf)


class Evacuation:
    def __init__(self, wireless, robots):
        self.wireless, self.robots = wireless, robots

    def search_time(self, x):
        return snapped(min(robot.finds(x) for robot in self.robots), 0, 1e9)

    def catch_time(self, x):
        s, partner = self.search_time(x), max(self.robots, key=lambda robot: robot.finds(x))
        if self.wireless or partner.finds(x) - s < 1e-9:  # together, where bisection would be ill-conditioned
            return abs(partner.at(s) - cycle(x))
        return bisect(lambda e: abs(partner.at(s + e) - cycle(x)) <= e + 1e-13, 0, 100)

    def cost(self, x):
        return 1 + self.search_time(x) + (1 if self.wireless else 2) * self.catch_time(x)

    def survey(self):
        """The mean cost and the greatest one met. The quadrature closes in on every jump."""
        costs = []
        total = simpsons_rule(0, TURN, lambda x: costs.append(self.cost(x)) or costs[-1], panels=61, tolerance=1e-7)
        return total / TURN, max(costs)


def floor(x):
    return math.floor(x + ROUNDING)


def integers(a, b):
    if b - a > 1e5:
        raise Unsure("a long sum")
    return map(float, range(-floor(-a), floor(b) + 1))


def lambertw(x):
    if snapped(x + 1 / math.e, 0) < 1e-9:
        raise Unsure("near the branch point")
    return fp.lambertw(x).real


BINDERS = {
    "integral": integral,
    "root": root,
    "minimum": minimum,
    "maximum": lambda a, b, f: -minimum(a, b, lambda x: -f(x)),
    "sum": lambda a, b, f: math.fsum(map(f, integers(a, b))),
    "product": lambda a, b, f: math.prod(map(f, integers(a, b))),
}
AS_IN_PYTHON = "pi e inf sin cos tan atan exp sinh cosh tanh asinh atanh log2 log10 erf erfc gamma".split()  # noqa: SIM905
BUILT_IN = {name: getattr(math, name) for name in AS_IN_PYTHON} | {
    **BINDERS,
    "if": "if",
    "euler_gamma": fp.euler,
    "digamma": fp.digamma,
    "sinc": fp.sinc,
    "acosh": lambda x: math.acosh(snapped(x, 1)),
    "ceil": lambda x: -floor(-x),
    "factorial": lambda x: math.gamma(x + 1),
    **{name: getattr(fp, name) for name in ("sec", "csc", "cot", "sech", "csch", "coth")},
    "ln": math.log,
    "sqrt": lambda x: math.sqrt(snapped(x, 0)),
    "asin": lambda x: math.asin(snapped(x, -1, 1)),
    "acos": lambda x: math.acos(snapped(x, -1, 1)),
    "avg": lambda evacuation: evacuation.survey()[0],
    "wrs": lambda evacuation: evacuation.survey()[1],
    **{f.__name__: f for f in (abs, min, max, delta, floor, lambertw)},
    **{f.__name__: f for f in (Evacuation.search_time, Evacuation.catch_time, Evacuation.cost)},
    **{kind: lambda *args, kind=kind: (kind, *args) for kind in ("ccw", "cw", "chord", "line", "wait")},
}
BUILT_IN |= {f"arc{name}": BUILT_IN[f"a{name}"] for name in ("sin", "cos", "tan")}
BUILT_IN |= {f"_{name}": meaning for name, meaning in BUILT_IN.items() if name != "if"}


@cache
def parse(text):
    """Python reads our grammar, once its names are kept apart from Python's keywords. `~=` becomes `is`."""
    tokens, after_operand = [], False
    for token in re.findall(r"\d[\d.]*(?:e[+-]?\d+)?|[A-Za-z_][\w']*|[<>=~!]=|\S", text):
        is_name = re.match("[A-Za-z_]", token) and not (after_operand and token in ("and", "or"))
        after_operand = is_name or token[0].isdigit() or token == ")"
        written = f"'{token}'" if token[0].isdigit() else {"^": "**", "~=": "is"}.get(token, token)
        tokens.append("n" + token.replace("'", "ʹ") if is_name else written)
    return ast.parse(" ".join(tokens), mode="eval").body


def evaluate(node, names):
    match node:
        case str():
            return evaluate(parse(node), names)
        case ast.Constant(value):
            return float(value)
        case ast.Name(name):
            return names[name[1:].replace("ʹ", "'")]
        case ast.UnaryOp(op, operand):
            return evaluate(operand, names) * (-1 if isinstance(op, ast.USub) else 1)
        case ast.BinOp(left, op, right):
            a, b = evaluate(left, names), evaluate(right, names)
            operations = {ast.Add: a.__add__, ast.Sub: a.__sub__, ast.Mult: a.__mul__, ast.Div: a.__truediv__}
            return math.pow(a, b) if isinstance(op, ast.Pow) else operations[type(op)](b)
        case ast.Call(name, [test, a, b]) if evaluate(name, names) == "if":
            return evaluate(a if holds(test, names) else b, names)
        case ast.Call(binder, [x, a, b, body]) if evaluate(binder, names) in BINDERS.values():
            limits = evaluate(a, names), evaluate(b, names)
            return float(evaluate(binder, names)(*limits, lambda value: evaluate(body, names | {x.id[1:]: value})))
        case ast.Call(function, args):
            result = evaluate(function, names)(*(evaluate(arg, names) for arg in args))
            return float(result) if isinstance(result, int) else result
    raise AssertionError(ast.dump(node))


def define(definition, names):
    name, *parameters = re.findall(r"[\w']+", definition["name"])

    def meaning(*args):
        inner = names | dict(zip(parameters, args, strict=True))
        if "is" in definition:
            return evaluate(definition["is"], inner)
        algorithm, paths = definition["algorithm"], []
        for robot in (algorithm["robot1"], algorithm["robot2"]):
            if robot == "mirror":
                start, moves = paths[0]
                swap = {"cw": "ccw", "ccw": "cw"}
                moves = [(swap.get(k, k), *a[:-1], -a[-1] if k in ("chord", "line") else a[-1]) for k, *a in moves]
                paths.append((-start, moves))
            else:
                paths.append((evaluate(robot["start"], inner), [evaluate(move, inner) for move in robot["moves"]]))
        return Evacuation(algorithm["model"] == "wireless", [Robot(*path) for path in paths])

    return names | {name: meaning if parameters else meaning()}


def gaps(chain, names):
    """For each comparison, by how much it holds, relative to its size if that exceeds 1, and whether it is strict."""
    sides = [chain.left, *chain.comparators]
    values = (evaluate(side, names) for side in sides)
    for (left, right), sign, written in zip(itertools.pairwise(values), map(type, chain.ops), sides[1:], strict=True):
        gap = right - left if sign in (ast.Lt, ast.LtE) else left - right
        gap = -abs(gap) if sign in (ast.Eq, ast.Is) else abs(gap) if sign is ast.NotEq else gap
        if sign is ast.Is:
            digits, _, exponent = getattr(written, "operand", written).value.partition("e")
            gap += 10 ** (int(exponent or 0) - len(digits.partition(".")[2]))
        yield gap / max(1, abs(left)), sign in (ast.Lt, ast.Gt, ast.NotEq)


def holds(proposition, names):
    """What is within rounding of a tie is taken for one."""
    if isinstance(proposition, ast.BoolOp):
        return (any if isinstance(proposition.op, ast.Or) else all)(holds(p, names) for p in proposition.values)
    return all(gap > (ROUNDING if strict else -ROUNDING) for gap, strict in gaps(proposition, names))


def margin(proposition, names):
    """The amount by which it holds. An operand after one that decides it is not looked at."""
    if isinstance(proposition, str):
        proposition = parse(proposition)
    if not isinstance(proposition, ast.BoolOp):
        return min(gap for gap, _ in gaps(proposition, names))
    is_or, margins = isinstance(proposition.op, ast.Or), []
    for operand in proposition.values:
        margins.append(margin(operand, names))
        if holds(operand, names) == is_or:
            break
    return max(margins) if is_or else min(margins)


def margin_at(claim, names, later):
    """The claim's margin at a point, which for monotonicity is compared with `later`. None if it is excluded."""
    form = re.fullmatch(rf"({'|'.join(FORMS)})\((.+?),(.+)\)", claim["states"][0])
    points = [names, names | {form[2]: later(form[2])}] if form else [names]
    if not all(holds(parse(text), point) for point in points for text in claim.get("where", [])):
        return None
    if form:
        first, second = (evaluate(form[3], point) for point in sorted(points, key=lambda point: point[form[2]]))
        return second - first if FORMS[form[1]][0] == "<" else first - second
    for entry in claim.get("exists", []):
        names = names | {entry["variable"]: evaluate(entry["value"], names)}
    return min(margin(chain, names) for chain in claim["states"])


def value_in(entry, names, share):
    """The value at a share of a range, away from an open end, where cancellation is likely. None if it is empty."""
    lo, hi = evaluate(entry["from"], names), evaluate(entry["to"], names)
    lo, hi = min(hi - 12, -6) if lo == -math.inf else lo, max(lo + 12, 6) if hi == math.inf else hi
    open_below, open_above = (entry.get("open") in (end, "both") for end in ("from", "to"))
    if snapped(hi - lo, 0) < ROUNDING and (open_below or open_above):
        return None
    if "over" in entry:
        first, last = floor(lo) + 1 if open_below else -floor(-lo), -floor(-hi) - 1 if open_above else floor(hi)
        return float(first + round((last - first) * share)) if first <= last else None
    return lo + snapped(hi - lo, 0) * min(max(share, 0.02 * open_below), 1 - 0.02 * open_above)


def least_margin(claim, names, samples):
    """Over the two extreme corners and some random points."""
    rng, forall, margins = random.Random(0), {entry["variable"]: entry for entry in claim.get("forall", [])}, []
    for sample in range(samples if forall else 1):
        point = dict(names)
        for x, entry in forall.items():
            point[x] = value_in(entry, point, sample if sample < 2 else rng.random())
            if point[x] is None:
                break
        else:
            with suppress(Unsure, OverflowError):
                margins.append(margin_at(claim, point, lambda x, point=point: value_in(forall[x], point, rng.random())))
    return min((margin for margin in margins if margin is not None), default=math.inf)


def point_at(values, names):
    return names | {entry["variable"]: evaluate(entry["value"], names) for entry in values}


def is_outside(claim, point, tolerance):
    inside = [f"{r['from']} <= {r['variable']} <= {r['to']}" for r in claim.get("forall", [])]
    inside += [f"_floor({r['variable']}) >= {r['variable']}" for r in claim.get("forall", []) if "over" in r]
    return any(margin(chain, point) < -tolerance for chain in inside + claim.get("where", []))


def contradicts(certificate):
    """Whether floating point shows the verdict, or a point of a domain, to be wrong by more than its own error."""
    statement, names = certificate["statement"], BUILT_IN
    simulated = any("algorithm" in definition for definition in statement["definitions"])
    tolerance, samples = (1e-4, 4) if simulated else (1e-9, 100)
    try:
        for definition in statement["definitions"]:
            names = define(definition, names)
        if certificate["verdict"] == "proved":
            for claim, proof in zip(statement["claims"], certificate["proof"].get("claims", []), strict=False):
                if "point" in proof and is_outside(claim, point_at(proof["point"]["values"], names), tolerance):
                    return True
            return any(least_margin(claim, names, samples) < -tolerance for claim in statement["claims"])
        example = certificate["proof"]["counterexample"]
        [claim] = [claim for claim in statement["claims"] if claim["id"] == example["claim"]]
        point = point_at(example["witness"], names)
        if is_outside(claim, point, tolerance):
            return True
        return (margin_at(claim, point, lambda _: point["_later"]) or 0) > tolerance
    except (ValueError, ZeroDivisionError):  # an undefined claim is false
        return certificate["verdict"] == "proved"
    except (Unsure, OverflowError):
        return False
