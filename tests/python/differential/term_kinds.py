"""Kinds of claim about propositions, sums, minima, quotients, integrals, flat roots and names that yield."""

from .bounds import beside, bound, decimal, extreme, hair, limit, ordered
from .claim import Claim
from .grammar import NUMBERS, expression, fill, inside, nudge, put, ranges

SUMS = [
    "sum(t, 1, 6, [smooth]/t^2)",
    "sum(t, 0, 5, {leaf}^t/factorial(t))",
    "sum(t, 0.5, pi, (-1)^t*[smooth])",
    "sum(t, 0, 2*{variable}, [smooth])",
    "sum(t, {variable}, 2, 1/(9 + t)) + {leaf}",
    "sum(t, 1, 3, sum(s, t, 3, s*[leaf]))",
    "sum(t, 1, 1200, 1/t^2)*{leaf}",
    "sum(t, 3, 2, ln(-t)) + product(t, 3, 2, 0)*{any}",
    "product(t, 1, 5, 1 - {unit}/t)",
    "product(t, -1, 2, {leaf} - t)",
    "product(t, 1, 3*{variable}, 1 + 1/t)",
]
MINIMA = [
    "minimum(t, 0, 2, [smooth])",
    "maximum(t, -1, 1, [smooth] - t^2)",
    "minimum(t, -1, 2, abs(t - {number}) + [leaf]/3)",
    "minimum(t, {variable}, {variable} + 1, (t - {number})^2)",
    "maximum(t, 0, {variable}^2, t*exp(-t)) - {leaf}",
    "minimum(t, 0, 1, t^2 - t*{leaf}) + maximum(t, 0, 3, sin(t))",
]
ROUGH_INTEGRALS = [
    "integral(t, 0, 2.5, floor(t)*[smooth])",
    "integral(t, 0, 3, if(t < {number}, [smooth], 1))",
    "integral(t, 0, {number}, sin(t)/t)*{leaf}",
    "integral(t, -1, 2, abs(t)/t + [smooth])",
    "integral(t, 0, inf, exp(-2*t)*cos([leaf]))",
    "integral(t, -inf, {variable}, exp(t)/(2 + t^2))",
]
# Both parts of each vanish with G.
QUOTIENTS = ["sin(G)/G", "(1 - cos(G))/G^2", "(exp(G) - 1)/G", "(G - sin(G))/G^3", "ln(1 + G)/atan(G)", "G^4/sin(G)^4"]
QUOTIENTS += ["(G^2 + G)/(G^3 + 2*G)", "(sqrt(1 + G) - 1)*G^-1", "abs(G - G^2)/tanh(G)", "G/(exp(G) - exp(-G))"]
# Each has a singularity about C from the range of t, or a kink or a jump inside it, or grows fast off the real line.
ANALYTIC = ["1/(t + C)", "1/(C^2 + (t - 0.3)^2)", "ln(t + C)", "(t + C)^(1/3)", "atan((t - 0.7)/C)", "gamma(t + C)"]
ANALYTIC += ["asin(t/(1 + C))", "lambertw(t + C - 1/e)", "delta(t + C)", "tanh((t - 0.5)/C)", "erfc(t/C)", "cos(t/C)"]
ANALYTIC += ["abs(t - C)", "max(t^2, C)", "floor(t + C)", "if(t < C, 1, t)", "sqrt(t + 0*C)"]
UNDEFINED = "ln(0)"
DIVERGENT = [
    "integral(t, 0, 1, A/t)",
    "integral(t, 1, inf, 1/(t + A))",
    "integral(t, -1, 2, A/t)",
    "integral(t, -inf, inf, t/(A + t^2))",
    "integral(t, 1, inf, sin(A*t)/t)",
    "integral(t, 0, inf, cos(t) + 0*A)",
    "integral(t, 2, inf, A/(t*ln(t)))",
    "integral(t, 0, inf, exp(-t)/t^(1 + A))",
    "integral(t, 0, inf, exp(-A*t) + 1e-18)",
    "integral(t, 0, 1, A + 1e-18/(1 - t))",
    "integral(t, 0, pi/2, A*tan(t))",
]
# Each with its value for A > 0. The formula is undefined where the integral diverges.
IMPROPER = {
    "integral(t, 0, inf, exp(-A*t))": "1/A",
    "integral(t, inf, 0, t*exp(-A*t))": "-1/A^2",
    "integral(t, -inf, inf, exp(-A*t^2))": "sqrt(pi/A)",
    "integral(t, -inf, A, exp(t))": "exp(A)",
    "integral(t, A, inf, exp(-t^2))": "sqrt(pi)*erfc(A)/2",
    "integral(t, 0, inf, 1/(A^2 + t^2))": "pi/(2*A)",
    "integral(t, -inf, inf, A/(1 + t^4))": "A*pi/sqrt(2)",
    "integral(t, 1, inf, t^(-1/2 - 2*A))": "exp(-ln(2*A - 1/2))",
    "integral(t, 1, inf, A*ln(t)/t^2)": "A",
    "integral(t, 0, inf, exp(-t)*cos(A*t))": "1/(1 + A^2)",
    "integral(t, 0, inf, t^(A - 1)*exp(-t))": "gamma(A)",
    "integral(t, 0, inf, A*t/(exp(t) - 1))": "A*pi^2/6",
    "integral(t, 0, inf, A/(sqrt(t)*(1 + t)))": "A*pi",
    "integral(t, 0, 1, t^-A)": "exp(-ln(1 - A))",
    "integral(t, 0, A, 1/sqrt(t))": "2*sqrt(A)",
    "integral(t, 0, A, ln(t))": "A*ln(A) - A",
    "integral(t, 0, 1, t^A*ln(t))": "-1/(1 + A)^2",
    "integral(t, -A, A, 1/sqrt(A^2 - t^2))": "pi",
    "integral(t, 0, 4, abs(t - A)^(-1/2))": "2*sqrt(A) + 2*sqrt(4 - A)",
    "integral(t, 0, pi/2, A*ln(sin(t)))": "-A*pi*ln(2)/2",
    "integral(t, 0, 1, A*ln(t)/(1 - t))": "-A*pi^2/6",
} | dict.fromkeys(DIVERGENT, UNDEFINED)
# Within 1 of P, each of the first group has that zero alone, with no slope. The others have none, or several.
FLAT = dict.fromkeys(
    ["(r - P)^3", "sin(r - P) - (r - P)", "(r - P)^2", "1 - cos(r - P)", "abs(r - P)", "(r - P)*abs(r - P)"]
    + ["exp(r - P) - 1 - (r - P)", "-(r - P)^4*exp(r)", "atan(r - P)^5", "tanh(r - P) - (r - P)"],
    "P",
) | dict.fromkeys(
    ["(r - P)^2 + H", "(r - P)^2 - H/9", "(r - P)^3 - H*(r - P)/9", "max(r - P, 0)^2", "(r - P)^2*(r - P - H/9)"],
    UNDEFINED,
)


def against_its_value(random, claim, term, formula):
    """A bound on a term with that closed form: at a tie, a hair from one, or far off if it is undefined."""
    claim.closed_forms = {term: formula}
    if formula == UNDEFINED:
        claim.states = [random.choice([f"{term} >= -99", f"0*{term} == 0", f"atan({term}) < 2"])]
    elif random.random() < 0.3:
        claim.states = [f"{term} {random.choice(['==', '<=', '>=', '<', '!='])} {formula}{nudge(random)}"]
    else:
        claim.states = [bound(random, claim, term)]
    return claim


def improper(random):
    claim, a = Claim(), random.choice(NUMBERS)
    if random.random() < 0.25:
        claim.forall, a = {"x": random.choice([("0.5", "0.75"), ("1", "2"), ("0.25", "1")])}, "x"
    term = random.choice(list(IMPROPER))
    return against_its_value(random, claim, put(term, A=a), put(IMPROPER[term], A=a))


def cancelling(random):
    """A quotient on a range that stops just short of its 0/0."""
    p, short = random.choice(["0", *NUMBERS]), random.choice(["0.1", "0.01", "0.001"])
    claim = Claim(forall={"x": (f"{p} + {short}", f"{p} + 1")})
    if random.random() < 0.3:
        claim.forall["y"] = ("1", "1.5")
    quotient = put(random.choice(QUOTIENTS), G=f"(x - {p})" + "*y" * ("y" in claim.forall))
    claim.states = [bound(random, claim, fill(random, f"{quotient} + {{smooth}}/9", claim.forall))]
    return claim


def tight_integral(random):
    """A constant integral, and a bound that only its 8th to 18th digit decides."""
    claim, body = Claim(), put(random.choice(ANALYTIC), C=random.choice(["0.05", "0.25", "0.6", "2"]))
    ends, factor = random.choice(["0, 1", "1, 0", "0, pi/4"]), expression(random, {"t": None}, 1, "smooth")
    term = f"integral(t, {ends}, {body}*({factor}))"
    value = extreme(random, claim, term)
    offset = random.choice([1, -1]) * (1 + abs(value)) / 10 ** random.randint(8, 18)
    claim.states = [ordered(random, *random.sample([term, decimal(value + offset)], 2))]
    return claim


def flat_root(random):
    claim, p = Claim(), random.choice(["0", "0", *NUMBERS])
    if random.random() < 0.2:
        claim.forall, p = ranges(random, 1), "x"
    body = random.choice(list(FLAT))
    term = f"root(r, P - {random.choice(['1', '0.5'])}, P + {random.choice(['1', '0.7'])}, {body})"
    return against_its_value(random, claim, put(term, P=p, H=hair(random)), put(FLAT[body], P=p))


def proposition(random):
    claim = Claim(forall=ranges(random, random.choice([1, 1, 2])))
    p, q = (expression(random, claim.forall, 1, "test") for _ in "pq")
    f, form = expression(random, claim.forall, 1), random.choice(["where", "or", "and", "unequal"])
    if form == "where":
        claim.where = [random.choice([f"{p} or {q}", f"{p} and {q}", f"({p} or {q}) and x != 0.5"])]
        claim.planted.append({"x": inside(random, claim.forall["x"])})
        claim.states = [bound(random, claim, f) if extreme(random, claim, f"atan({f})") < 2 else "x < 9"]
    elif form == "or":  # the bound is that of the points at which the test fails
        relation = bound(random, claim, f"if({p}, 0, {f})").replace(f"if({p}, 0, {f})", f)
        claim.states = [
            random.choice([f"{p} or {relation}", f"{relation} or {p}", f"{p} or {q} and x < 9 or {relation}"])
        ]
    elif form == "and":
        claim.states = [f"{bound(random, claim, f, 0.8)} and ({bound(random, claim, f, 0.8)} or {p})"]
    else:
        claim.states = [f"{f} != {limit(random, claim, f, random.choice([1, -1]), 0.7)}"]
    return claim


def gap(random):
    """Two cases that meet at P, overlap by a hair, or leave a point or a hair between them."""
    scope = ranges(random, 1)
    p = inside(random, scope["x"])
    q = p + nudge(random)
    below, above = ordered(random, "x", p), ordered(random, q, "x")
    claim = Claim(forall=scope, planted=[{"x": p}, {"x": q}, {"x": f"({p} + {q})/2"}])
    claim.where, claim.states = random.choice(
        [
            ([], [f"{below} or {above}"]),
            ([], [f"if({below}, 1, if({above}, 2, 0)) > 0"]),
            ([], [f"x == {q} or 1/(x - ({p}))^2 > 0"]),
            ([f"x != {q}"], [f"(x - ({p}))^2 > 0"]),
            ([f"{below} or {above}"], [f"x != {p}"]),
        ]
    )
    return claim


def yielding(random):
    """A name of the file's own wins over the built-in one."""
    name, function = random.choice(["e", "inf", "gamma", "euler_gamma"]), random.choice(["erf", "sinh", "sum", "log2"])
    claim = Claim(define={f"{function}(a)": fill(random, "a/2 + {smooth}", {"a": None})})
    if random.random() < 0.5:
        claim.forall = {name: random.choice([("0", "1"), ("1", "2")])}
    else:
        claim.define[name] = random.choice(NUMBERS)
    text = f"{function}({name}) + {name}^2"
    claim.states = [ordered(random, decimal(beside(random, extreme(random, claim, text))), text)]
    return claim
