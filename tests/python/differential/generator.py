"""The kinds of claim. Each is a function of a random source, and a claim depends on its seed alone."""

from decimal import Decimal
from functools import partial
from random import Random

from . import range_kinds, term_kinds
from .bounds import beside, bound, decimal, extreme, hair, least_slope, limit, ordered
from .claim import LATER, Claim
from .expressions import PROBES
from .grammar import NUMBERS, RANGES, expression, fill, inside, monotone_form, nudge, put, ranges, written
from .numerics import PRECISE, Inaccurate

POWERS = [
    "{positive}^{leaf} - {any}",
    "{gap}^(1/2)*{any}",
    "{gap}^2.5 - {gap}^(1/3)",
    "({leaf} - {number})^5 - {leaf}^4",
    "(-{positive})^-2 + {leaf}^0",
    "({variable}^2)^(1/2) - {any}",
    "({positive}^(2/3))^(-3/2) + {leaf}",
    "2^{any} - {positive}^sqrt(2)",
    "({variable}/3)^21 + {positive}^0.0000001",
]
INTEGRALS = [
    "integral(t, 0, {number}, [any])",
    "integral(t, {number}, -1, [smooth]) + {leaf}",
    "integral(t, 0, {variable}, [smooth])",
    "integral(t, {variable}, 1, [any]) - {leaf}",
    "integral(t, -{variable}, {variable}/2 + 1, [smooth])",
    "integral(t, -1, 2, [kink])",
    "integral(t, 0, {variable}, [kink])",
    "integral(t, 0, 1, abs(t - {variable})*[smooth])",
    "integral(t, 0, 1, [smooth]) - integral(t, 0.5, {variable}, [smooth])",
    "integral(t, 0, 1, [kink])*integral(t, 1, pi, [smooth])",
    "integral(t, 0, 1, sqrt(t)*[smooth])",
    "integral(t, 0.2, {angle}, delta(t))",
]
NESTED = [
    "integral(s, 0, 1, integral(t, 0, s, s*t + [leaf]))",
    "integral(s, 0, 0.5, s*integral(t, s, 1, [smooth]))",
    "integral(s, 0, 1, integral(t, 0, 1, abs(t - s)*[leaf]))",
    "integral(t, 0, integral(s, 0, 1, cos(s*{leaf})), [smooth])",
    "integral(t, 0, 1, [smooth]*root(r, 0, 2, r^2 - 1 - {number}))",
    "integral(t, 0, 0.5, root(r, 0, 2, r^3 + 2*r - 1 - t))",
    "root(r, 0, 2, integral(t, 0, r, 2 + t^2) - {number})",
]
ROOTS = [
    "root(r, 0, 2, r^2 - {number}) + {any}",
    "root(r, 0, pi/2, cos(r) - {number}*r)*{leaf}",
    "root(r, -2, 2, r^3 + r - {unit})",
    "root(r, -1, 3, exp(r) + r - 2 - {unit}) - {leaf}",
    "root(r, 0, 4, {positive}/(1 + {number}) - r - r^3)",
    "root(r, {variable} - 2, {variable} + 2, r + sin(r)/2 - {variable})",
    "root(r, 0.5, 2.5, r + delta(r) - 2.9)*{leaf}",
    "root(r, 1, 2, ln(r) - 0.5) - root(r, 3, 4, sin(r)) + {any}",
    "root(r, 0, 3, max(r, 2*r - 1) - {number} - 0.05)",
]
ROOT_RANGES = [("0", "root(r, 0, 1, cos(r) - r)"), ("root(r, -2, 0, r^2 - 2)", "root(r, 1, 3, ln(r) - 0.3)")]
# Each is 0 at x = P, and not negative within 1 of it.
VANISHING = [
    "(x - P)^2",
    "(x - P)^4",
    "abs(x - P)",
    "sqrt(abs(x - P))",
    "1 - cos(x - P)",
    "exp(x - P) - 1 - (x - P)",
    "x^2 - 2*P*x + P^2",
    "max(x - P, 2*(P - x))",
    "ln(1 + (x - P)^2)",
    "(x - P)*atan(x - P)",
]
# Each is 0 at the end of a range, where the distance G to it is, and positive just beside.
RISING = ["G", "sqrt(G)", "G - sin(G)", "exp(G) - 1", "G - ln(1 + G)", "G - atan(G)", "integral(t, 0, G, exp(-t^2))"]
# Pairs in A and B that are equal, or that would be for other signs.
IDENTITIES = [
    ("(A + B)^2", "A^2 + 2*A*B + B^2"),
    ("sin(A)^2 + cos(A)^2", "1"),
    ("sin(A + B)", "sin(A)*cos(B) + cos(A)*sin(B)"),
    ("max(A, B) + min(A, B)", "A + B"),
    ("exp(A)*exp(-B)", "exp(A - B)"),
    ("ln(exp(A))", "A"),
    ("sqrt(A^2)", "abs(A)"),
    ("sqrt(A^2)", "A"),
    ("(A^2)^(3/2)", "A^3"),
    ("(A^6)^(1/6)", "A"),
    ("abs(A*B)", "A*abs(B)"),
    ("asin(sin(A))", "A"),
    ("acos(cos(A))", "abs(A)"),
    ("cos(asin(sin(A)))", "cos(A)"),
    ("delta(2 + sin(A))", "2*sin(2 + sin(A) + delta(2 + sin(A))/2)"),
    ("integral(t, 0, x, 2*t + 1)", "x^2 + x"),
    ("integral(t, x, 0, abs(t))", "-x^2/2"),
    ("root(r, -4, 4, 2*r - x)", "x/2"),
    ("cosh(A)^2 - sinh(A)^2", "1"),
    ("tanh(A)", "sinh(A)/cosh(A)"),
    ("erf(A) + erf(-A)", "0"),
    ("gamma(2 + A^2)", "(1 + A^2)*gamma(1 + A^2)"),
    ("lambertw(A^2)*exp(lambertw(A^2))", "A^2"),
    ("lambertw(A*exp(A))", "A"),
    ("ln(6*exp(A))", "ln(2) + ln(3) + A"),
    ("log2(4^A)", "2*A"),
    ("atan(A + 0.1) + atan(1/(A + 0.1))", "pi/2"),
    ("floor(A) + ceil(-A)", "0"),
    ("floor(A + B)", "floor(A) + floor(B)"),
]
# The first group has no value at x = P; the second only just has one.
HOLES = [
    "1/(x - P)",
    "(x - P)/(x - P)",
    "0*ln(abs(x - P))",
    "sin(x - P)/(x - P)",
    "abs(x - P)^(-1/2)*(x - P)",
    "abs(x - P)^(2 + sin(x))",
    "atan(tan(x - P + pi/2))",
    "min(1, (x - P)^-2)",
    "sqrt((x - P)^2 - H)",
    "asin(cos(x - P) + H)",
    "delta(abs(x - P)/2 - H)",
    "integral(t, P - 1, x, 1/(t - P))",
    "gamma(x - P - 1)",
    "0*coth(x - P)",
    "lambertw((x - P)^2 - 1/e - H)",
    "if(x < P, 0, 1/(x - P))",
    "minimum(t, P - 1, x, 0/(t - P))",
    "sum(i, 0, 2, 1/(x - P + 9*i))",
    "root(r, 0, 3, r - abs(x - P)/2 + H)",
    "root(r, -2, 2, r^3 - r*(H - (x - P)^2))",
] + [
    "sqrt((x - P)^2)",
    "atan(1/((x - P)^2 + H))",
    "ln(abs(x - P) + H)",
    "acos(cos(x - P))",
    "delta(abs(x - P)/2)",
    "integral(t, P - 1, x, (t - P)/(t - P))",
    "lambertw((x - P)^2 - 1/e)",
    "if(x == P, 0, 1/(x - P))",
    "if(x <= P, 0, ln(x - P))",
]
MONOTONE_TIES = ["(x - P)^3", "x - sin(x - P)", "max(x, P)", "x + abs(x - P)", "(x - P)*abs(x - P)", "0*x + P"]
SLOPED = ["{smooth}", "{smooth} + {kink}", "{any}", "integral(t, 0, x, sin(t^2))*{number}"]


def bounded(forms, counts, depth, random):
    claim = Claim(forall=ranges(random, random.choice(counts)))
    claim.states = [bound(random, claim, written(random, forms, claim.forall, depth))]
    return claim


def root_in_range(random):
    claim = Claim(forall={"x": random.choice(ROOT_RANGES)})
    claim.states = [bound(random, claim, expression(random, {"x": None}, 2, "smooth"))]
    return claim


def two_sided(random):
    claim = Claim(forall=ranges(random, random.choice([1, 1, 2])))
    f, g = (expression(random, claim.forall, depth) for depth in (2, 1))
    lower, upper = (limit(random, claim, f, sign, 0.8) for sign in (1, -1))
    shift = limit(random, claim, f"{f} - ({g})", -1, 0.8)
    claim.states = [f"{lower} <= {f} < {upper}", ordered(random, f, f"{g} + {shift}")]
    return claim


def constrained(random):
    claim = Claim(forall=ranges(random, random.choice([1, 2, 2])))
    test = fill(random, random.choice(["x + {leaf}", "x^2 + {leaf}^2", "x - {smooth}", "{kink}"]), claim.forall)
    middle = (extreme(random, claim, test) + extreme(random, claim, test, -1)) / 2
    claim.where = [ordered(random, *random.sample([test, decimal(middle, 3)], 2))]
    claim.states = [bound(random, claim, expression(random, claim.forall, 1))]
    return claim


def on_a_curve(random):
    scope = ranges(random, 1)
    curve = fill(random, random.choice(["x/2", "1 - x", "{number}", "sin(x)", "x^2/4"]), scope)
    claim = Claim(forall=scope | {"y": ("-3", "4")}, where=[f"y == {curve}"], narrowed={"y": (curve, curve)})
    claim.states = [bound(random, claim, fill(random, "{smooth} + {number}*y", claim.forall))]
    return claim


def nearly_empty(random):
    claim = Claim(forall=ranges(random, 1))
    p, width = inside(random, claim.forall["x"]), random.choice([hair(random), hair(random), "0"])
    claim.narrowed = {"x": (f"{p} - {width}", f"{p} + {width}")}
    forms = ["abs(x - P) <= W", "(x - P)^2 <= W^2", "P - W <= x <= P + W", "P - W < x < P + W"]
    text = fill(random, "x + {smooth}", claim.forall)
    claim.states = [bound(random, claim, text)]
    claim.where = [put(random.choice(forms), P=p, W=random.choice([width] * 5 + [f"-{width}"]))]
    claim.planted.append({"x": p})
    return claim


def defined(random):
    claim = Claim(forall=ranges(random, random.choice([1, 1, 2])))
    claim.define = {
        # `v` and `B1` hide built-in names.
        "v": expression(random, {}, 1),
        "f(a)": fill(random, "v*{leaf} + {any}", {"a": None}),
        "B1(a, x)": fill(random, random.choice(["f(x) - {any}", "f(a/2)*{leaf}"]), {"a": None, "x": None}),
    }
    claim.states = [bound(random, claim, fill(random, "B1({leaf}, {smooth}) + v", claim.forall))]
    return claim


def witnessed(random):
    claim = Claim(forall=ranges(random, 1))
    witness, text = expression(random, claim.forall, 1), fill(random, "w + {smooth}", {"x": None, "w": None})
    claim.exists = {"w": witness}
    claim.states = [ordered(random, limit(random, claim, put(text, w=witness), 1, 0.75), text)]
    return claim


def approximate(random):
    claim = Claim()
    text = written(random, random.choice([["{any} + {any}"], INTEGRALS, ROOTS]), {})
    value, places = extreme(random, claim, text), random.randint(1, 16)
    printed = Decimal(int(PRECISE.context.nint(value * 10**places)) + random.randint(-2, 2)).scaleb(-places)
    claim.states = [f"{text} ~= {printed:f}" if random.random() < 0.8 else f"{text} == {decimal(value, places + 2)}"]
    if random.random() < 0.25:  # on the very edge of what `~=` allows
        claim.forall = {"x": ("-1", "1")}
        claim.states = [f"{printed:f} + x*1e-{places}*(1{nudge(random)}) ~= {printed:f}"]
    return claim


def identity(random):
    scope = ranges(random, random.choice([1, 2]))
    a, b = (expression(random, scope, random.choice([0, 1]), "smooth") for _ in "ab")
    left, right = (put(side, A=a, B=b) for side in random.choice(IDENTITIES))
    return Claim([f"{left} {random.choice(['==', '==', '==', '<=', '>'])} {right}{nudge(random)}"], scope)


def tie_inside(random):
    p = random.choice(NUMBERS)
    scope = {"x": (f"{p} - 0.75", f"{p} + 1")} | ({"y": random.choice(RANGES)} if random.random() < 0.25 else {})
    base = fill(random, random.choice(["0", "{number}", "{smooth}"]), scope)
    text = fill(random, f"{base} + ({put(random.choice(VANISHING), P=p)})*{{positive}}", scope)
    return Claim([ordered(random, base + nudge(random), text)], scope, planted=[{"x": p}])


def tie_at_end(random):
    scope = ranges(random, random.choice([1, 1, 2]))
    if random.random() < 0.5:
        text = put(random.choice(RISING), G=expression(random, scope, 0, "gap"))
        return Claim([ordered(random, "0" + nudge(random), text)], scope)
    text = fill(random, "{number}*x + {any}", scope)
    end = put(text, x=random.choice(scope["x"])) + nudge(random)
    return Claim([ordered(random, *random.sample([text, end], 2))], scope)


def monotone(random):
    claim = Claim(forall=ranges(random, random.choice([1, 1, 1, 2]), dependent=0))
    if random.random() < 0.2:
        claim.where = [f"x >= {inside(random, claim.forall['x'])}"]
    text = written(random, SLOPED, claim.forall)
    claim.states = monotone_form(random, f"{text} - ({decimal(beside(random, least_slope(random, claim, text)))})*x")
    return claim


def monotone_tie(random):
    scope = ranges(random, 1)
    p = random.choice([inside(random, scope["x"]), scope["x"][0]])
    text = f"{put(random.choice(MONOTONE_TIES), P=p)} + (0{nudge(random)})*x"
    return Claim(monotone_form(random, text), scope, planted=[{"x": p, LATER: "x + 1e-12"}])


def hole(random):
    scope = ranges(random, 1)
    p = random.choice([*scope["x"], inside(random, scope["x"])])
    text = put(random.choice(HOLES), P=p, H=hair(random))
    claim = Claim([f"atan({text}) < 2"], scope, planted=[{"x": p, PROBES: [p]}])
    if random.random() < 0.15:
        claim.where = [f"x > {p}"]
    elif random.random() < 0.15:
        claim.forall["y"], claim.states = (f"{hair(random)}", f"abs(x - ({p}))"), ["y < 5"]
    return claim


# Each kind, with its share of the seeds.
KINDS = {
    "one-variable": (12, partial(bounded, ["{any} + {any}", "{any}*{any}"], [1], 2)),
    "several-variables": (7, partial(bounded, ["{any} + {any}*{variable}", "{any} - {any}"], [2, 2, 3], 1)),
    "kinks": (8, partial(bounded, ["{kink} - {kink}", "{kink}*{any}", "abs({kink} - {number})"], [1, 1, 2], 1)),
    "powers": (7, partial(bounded, POWERS, [1, 1, 2], 1)),
    "integrals": (8, partial(bounded, INTEGRALS, [0, 1, 1], 1)),
    "nested": (1.5, partial(bounded, NESTED, [0, 0, 1], 1)),
    "roots": (6, partial(bounded, ROOTS, [0, 1, 1], 1)),
    "root-in-range": (2, root_in_range),
    "chains": (3, two_sided),
    "where": (5, constrained),
    "where-equal": (2, on_a_curve),
    "nearly-empty": (3, nearly_empty),
    "definitions": (3, defined),
    "exists": (2, witnessed),
    "approximate": (4, approximate),
    "identities": (5, identity),
    "tie-inside": (4, tie_inside),
    "tie-at-end": (4, tie_at_end),
    "monotone": (6, monotone),
    "monotone-tie": (2, monotone_tie),
    "holes": (4, hole),
    "unguarded": (3, partial(bounded, ["atan({wild}) + {any}"], [1, 1, 2], 1)),
    "named": (7, partial(bounded, ["{named} + {leaf}", "{named}*{named}", "{named} - {smooth}"], [0, 1, 1, 2], 1)),
    "jumps": (4, partial(bounded, ["{jump} + {smooth}", "{jump}*{leaf}", "{jump} - {jump}"], [1, 1, 2], 1)),
    "sums": (3, partial(bounded, term_kinds.SUMS, [0, 1, 1], 1)),
    "minima": (3, partial(bounded, term_kinds.MINIMA, [0, 0, 1], 1)),
    "rough-integrals": (2, partial(bounded, term_kinds.ROUGH_INTEGRALS, [0, 0, 1], 0)),
    "improper": (5, term_kinds.improper),
    "flat-roots": (2, term_kinds.flat_root),
    "propositions": (4, term_kinds.proposition),
    "gaps": (2, term_kinds.gap),
    "yielding": (2, term_kinds.yielding),
    "open": (4, range_kinds.bounded_on_open),
    "tie-at-open-end": (6, range_kinds.tie_at_open_end),
    "tie-at-infinity": (6, range_kinds.tie_at_infinity),
    "monotone-open": (2, range_kinds.monotone_on_open),
    "integers": (3, range_kinds.bounded_on_integers),
    "integer-ties": (4, range_kinds.tie_on_integers),
    "cancelling": (4, term_kinds.cancelling),
    "tight-integrals": (5, term_kinds.tight_integral),
}


def generate(seed):
    random = Random(seed)
    [kind] = random.choices(list(KINDS), [share for share, _ in KINDS.values()])
    kind = list(KINDS)[seed] if 0 <= seed < len(KINDS) else kind  # so that even a short run has every kind
    while True:
        try:
            claim = KINDS[kind][1](random)
        except Inaccurate:
            continue
        claim.kind, claim.seed = kind, seed
        return claim
