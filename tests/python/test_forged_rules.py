"""As `test_forgeries`, for the rules from *Signs and factors* on, and for the newer derivatives.

Where a condition only keeps a term defined, the statement may be true, and must be rejected all the same.
"""

import pytest
from checkers import EVIDENT, Twins, claim, lemma, rule, step, taylor

forge = Twins()
SIGNS = step("signs")
UNIT, BOTH_SIGNS, POSITIVE = "x in [0, 1]", "x in [-1, 1]", "x in [1, 2]"


def forge_claim(name, ranges, proof, true, false, **more):
    forge(name, lambda states: claim(ranges, states, proof, **more), true, false)


def forge_range(name, states, proof, true, false, **more):
    forge(name, lambda ranges: claim(ranges, states, proof, **more), true, false)


def normalised(term):
    return rule("normalise", EVIDENT, term=term)


forge_claim("normal form of a subterm", UNIT, normalised("x - x"), "exp(x - x) >= 1", "exp(x - x) > 1")
forge_claim("normal form of another term", UNIT, normalised("x - x"), "exp(x - x) <= 1", "exp(x + x) <= 1")
forge_claim("guarded normal form", UNIT, normalised("x - x"), "(x - x)*x >= 0", "if(x < 0.5, x - x, 0) >= 0")
forge_range("undefined normal form", "x/x >= 1", normalised("x/x"), POSITIVE, UNIT)
forge("normalise in version 1", lambda version: claim(UNIT, "x >= 0", normalised("x"), version=version), 2, 1)

# Signs and factors

forge_range("signs at an included end", "x^3*exp(x) > 0", SIGNS, "x in (0, 1] at 1", UNIT)
forge_range("signs at a rational end", "(3*x - 1)*exp(x) >= 0", SIGNS, "x in [1/3, 1]", "x in [1/3 - 1e-60, 1]")
forge_claim("signs of an odd power", "x in [-1, 0) at -1", SIGNS, "x^2 > 0", "x^3 > 0")
forge_claim("signs of a sum", "x in (0, 1] at 1", SIGNS, "x^3 + x^2 > 0", "x^3 - x^2 > 0")
forge_claim("signs of a sum of zeros", UNIT, SIGNS, "x^3 + x^2 >= 0", "x^3 + x^2 > 0")
forge_claim("signs of a logarithm", "x in (1, 2] at 2", SIGNS, "ln(x) > 0", "ln(x - 0.5) > 0")
forge_claim("signs of gamma", "x in [-0.6, -0.4]", SIGNS, "gamma(-x) > 0", "gamma(x) > 0")
forge_claim("signs of other functions", "x in (0, 4] at 1", SIGNS, "atan(x)*lambertw(x) > 0", "atan(x)*sin(x) > 0")
forge_claim("signs of a floor", "x in (0, 4] at 1", SIGNS, "floor(x) >= 0", "floor(x) > 0")
forge_claim("signs from !=", "x in [-1, 1] at 1", SIGNS, "x^2 > 0", "x^3 > 0", where=["x != 0"])
forge(
    "signs from a weak abs", lambda w: claim("x in [-1, 1] at 1", "x^2 > 0", SIGNS, where=[w]), "x != 0", "abs(x) >= 0"
)

for name, false in (
    ("fraction", "x/2"),
    ("shift", "x + 1/2"),
    ("reciprocal", "1/x"),
    ("real", "x*y"),
    ("root", "x^0.5"),
):
    forge(
        f"signs of a {name} that is not whole",
        lambda u: claim("x in integer [1, 9] at 1; y in [0, 1] at 0", f"floor({u}) >= {u}", SIGNS),
        "x^2 - 2*x*floor(y) + 3",
        false,
    )

SQUARE = rule("product", EVIDENT, EVIDENT, of=["x + 1", "(x - 1)^2"])
forge_claim("other product", UNIT, SQUARE, "x^3 - x^2 - x + 1 >= 0", "x^3 - x^2 - x + 1 >= 1e-60")
forge_claim("strict product", UNIT, SQUARE, "x^3 - x^2 - x + 1 >= 0", "x^3 - x^2 - x + 1 > 0")
forge_range("undefined factor", "x >= 0", rule("product", EVIDENT, of=["x + 0/x"]), POSITIVE, UNIT)
forge_range("factor defined only on part", "x >= 0", rule("product", EVIDENT, of=["sqrt(x)^2"]), UNIT, BOTH_SIGNS)
forge("no factors", lambda of: claim("", "1 > 0", rule("product", *[EVIDENT] * len(of), of=of)), ["1"], [])
forge_claim(
    "vanishing reciprocals",
    POSITIVE,
    rule("product", EVIDENT, of=["1/(x*(x + 1))"]),
    "1/x - 1/(x + 1) > 0",
    "1/(x + 1) - 1/x > 0",
)
forge_range("negative multiplier", "x >= 0", rule("multiply", EVIDENT, by="x"), POSITIVE, "x in [-2, -1]")
forge_range("zero multiplier", "x - 1 >= 0", rule("multiply", EVIDENT, by="x"), "x in [1, 1]", "x in [0, 0]")
for m in ("x + 1", "2*x + 2", "(x + 1)/2"):
    by = rule("multiply", EVIDENT, by=m)
    forge_claim(f"reciprocal times {m.replace('/', ' over ')}", UNIT, by, "1/(1 + x) >= 1 - x", "1/(1 + x) > 1 - x")


def compared(left, right, through):
    return rule("compare", EVIDENT, left=left, right=right, through=through)


forge_range("square of a negative side", "x >= 1", compared("x", "1", "square"), POSITIVE, "x in [-2, -1]")
forge_range("logarithm of a negative side", "x >= 1", compared("x", "1", "ln"), POSITIVE, "x in [-2, -1]")
forge_range("logarithm of the other side", "1 >= x", compared("1", "x", "ln"), "x in [0.5, 1]", BOTH_SIGNS)
forge_claim("other sides", POSITIVE, compared("ln(x)", "0", "exp"), "ln(x) >= 0", "ln(x) >= 1e-60")

# Identities


def spread(term, *over):
    return rule("distribute", EVIDENT, term=term, over=[{"base": base, "power": power} for base, power in over])


forge_range("logarithm of a negative base", "ln(x^2) <= 2", spread("ln(x^2)", ("x", "2")), POSITIVE, "x in [-4, -3]")
forge_range("root of a negative base", "(x^6)^(1/6) <= x", spread("(x^6)^(1/6)", ("x", "6")), UNIT, BOTH_SIGNS)
forge_range("zero base", "exp(x) > 0", spread("exp(x)", ("x", "1")), POSITIVE, UNIT)
forge_range(
    "zero base with a negative power", "sqrt(x) >= 0", spread("sqrt(x)", ("x", "2"), ("x", "-1")), POSITIVE, UNIT
)
forge("other bases", lambda n: claim("", f"ln({n}) <= ln(2) + ln(3)", spread(f"ln({n})", ("2", "1"), ("3", "1"))), 6, 7)
forge_claim("multiple of an atom", "", spread("sqrt(8)", ("2", "3")), "sqrt(2) <= 1.5", "sqrt(2) >= 1.5")
forge_claim("exponential", POSITIVE, spread("exp(2*ln(x))", ("x", "2")), "exp(2*ln(x)) >= x^2", "exp(2*ln(x)) > x^2")


def identity(term, name):
    return rule("identity", EVIDENT, term=term, name=name)


RECIPROCAL = identity("atan(x)", "reciprocal")
forge_range("reciprocal of a negative", "atan(x) + atan(1/x) >= pi/2", RECIPROCAL, POSITIVE, "x in [-2, -1]")
for name, term, value in (
    ("half-angle", "asin(x)", "pi/2 - 2*asin(sqrt((1 - x)/2))"),
    ("reflection", "erfc(x)", "2 - erfc(-x)"),
    ("recurrence", "gamma(x)", "gamma(x + 1)/x"),
):
    forge_claim(name, "x in [0.5, 1]", identity(term, name), f"{term} >= {value}", f"{term} > {value}")
forge(
    "identity of another function",
    lambda f: claim(UNIT, f"{f}(x) <= 2", identity(f"{f}(x)", "reflection")),
    "erfc",
    "exp",
)
forge_range("recurrence at a pole", "x > -1", identity("gamma(x)", "recurrence"), POSITIVE, UNIT)
forge_range("half angle outside", "x > -1", identity("asin(x)", "half-angle"), UNIT, POSITIVE)

LAMBERT = rule("invert", EVIDENT, term="lambertw(x)")
forge_claim("lambertw from below", "x in [3, 4]", LAMBERT, "lambertw(x) >= 1", "lambertw(x) >= 1.1")
forge_claim("lambertw from above", POSITIVE, LAMBERT, "2*lambertw(x) <= 2", "2*lambertw(x) <= 1.7")
forge_claim("lambertw on its other branch", "x in [-0.3, -0.2]", LAMBERT, "lambertw(x) <= 0", "lambertw(x) <= -5")

# Changing variables, and expansions


def substituted(by, inverse, then=EVIDENT, **more):
    return rule("substitute", then, variable="x", by=by, inverse=inverse, **more)


forge_range("substitution that misses points", "x >= 0", substituted("0", "0"), "x in [0, 0]", "x in [-1, 0]")
forge_range("substitution that overshoots", "x <= 0", substituted("0", "0"), "x in [0, 0]", UNIT)
forge_range("undefined inverse", "x >= 0", substituted("x^2", "sqrt(x)"), UNIT, BOTH_SIGNS)
forge_range("undefined substitution", "x >= 0", substituted("sqrt(x)^2", "x"), UNIT, BOTH_SIGNS)
forge_claim("range after a substitution", POSITIVE, substituted("x + 1", "x - 1"), "x >= 1", "x >= 2")
forge_claim("facts after a substitution", POSITIVE, substituted("-x", "-x"), "x > 0", "x < 0")
INVERTED = substituted("1/x", "1/x", SIGNS, lemmas=[lemma("abs(1/x) > 0", SIGNS)])
forge_claim("substitution at infinity", "x in [1, inf) at 1", INVERTED, "x > 0", "x < 99")
forge(
    "mark moved into a root",
    lambda case: claim(
        "x in [0, 0]",
        f"root(z, 0, 0, x) >= {case[0]}",
        step("simplify", substituted(case[1], "x")),
        hints=[{"term": "root(z, 0, 0, x)", "as": "rising"}],
        lemmas=[
            lemma("_2 >= 0", "-_2 >= 0", "_3 >= 0", "-_3 >= 0", "_3 - _2 > 0", "0 > 0", rule("empty", EVIDENT, fact=6))
        ],
    ),
    (0, "x"),
    (17, "_only(x, 17)"),
)


def periodic(period, then=EVIDENT):
    return rule("periodic", then, variable="x", period=period)


FAR = "x in [0, 99]"
forge("no period", lambda c: claim(FAR, f"sin(x) >= {c[0]}", periodic(c[1])), ("-1", "2*pi"), ("0", "1"))
forge("period of 0", lambda c: claim(FAR, f"sin(x) >= {c[0]}", periodic(c[1])), ("-1", "2*pi"), ("0", "0"))
forge("negative period", lambda p: claim(FAR, "sin(x) >= -1", periodic(p)), "2*pi", "-2*pi")
forge_range("undefined period", "sin(x) >= -1", periodic("2*pi + 0/x"), POSITIVE, UNIT)
forge_claim("strict over a period", FAR, periodic("2*pi"), "sin(x) >= -1", "sin(x) > -1")
forge_claim("period with a gap", POSITIVE, periodic("2*pi"), "sin(x) + 0*ln(2) >= -1", "sin(x) + 0*ln(x) >= -1")
forge_claim("facts over a period", POSITIVE, periodic("2*pi"), "sin(x) >= -1", "sin(x) >= 0")


def expanded(term, order, lo, hi, at="0"):
    return rule("remainder", EVIDENT, term=term, at=at, order=order, within=[lo, hi])


forge_range("remainder above its bound", "sin(x) <= x", expanded("sin(x)", 3, "-0.25", "0"), UNIT, "x in [0, 4]")
forge(
    "remainder below its bound",
    lambda c: claim("x in [1, 1]", f"exp(x) >= 1 + {c}*x", expanded("exp(x)", 1, c, "3")),
    "1",
    "2",
)
forge(
    "remainder over its bound",
    lambda c: claim("x in [1, 1]", f"exp(x) <= 1 + {c}*x", expanded("exp(x)", 1, "1", c)),
    "3",
    "1",
)
forge_range("odd remainder", "sin(x) <= x", expanded("sin(x)", 3, "-0.25", "0"), UNIT, BOTH_SIGNS)
forge("bounds out of order", lambda b: claim("x in [0, 0]", "exp(x) > 0", expanded("exp(x)", 1, *b)), "12", "21")
forge_range(
    "expansion across a pole", "1/(1 + x) >= 1 - x", expanded("(1 + x)^-1", 2, "0", "1", "1"), UNIT, "x in [-3, -2]"
)
forge_range(
    "expansion across a kink", "abs(x) <= x", expanded("abs(x)", 1, "1", "1", "1"), "x in [2, 2]", "x in [-1, -1]"
)
forge("expansion of a floor", lambda f: claim(UNIT, f"{f}(x) >= 0", expanded(f"{f}(x)", 1, "0", "1")), "sin", "floor")


def far_out(term, order=1):
    return rule("asymptotic", EVIDENT, term=term, order=order)


forge_range("asymptotic below 0", "x*erfc(x) >= 0", far_out("erfc(x)"), POSITIVE, "x in [-2, -1]")
for term, order, true, false in (
    ("erfc(3)", 1, "<= 0.00002321", "<= 0.000022"),
    ("erfc(3)", 4, ">= 0.00002207", ">= 0.0000221"),
    ("gamma(4.25)", 1, ">= 8.12", ">= 8.2851"),
    ("gamma(4.25)", 3, "<= 8.2850854", "<= 8.285085"),
):
    forge_claim(f"{term} to order {order}", "", far_out(term, order), f"{term} {true}", f"{term} {false}")

# Integers

WHOLE = "x in integer [0, 3] at 0"


def parted(at):
    return rule("integers", EVIDENT, EVIDENT, variable="x", at=at)


forge_range("gap between reals", "abs(x - 0.5) >= 0.5", parted("0"), WHOLE, "x in [0, 3]")
forge("gap at no integer", lambda c: claim(WHOLE, f"abs(x - {c[0]}) >= 0.5", parted(c[1])), ("1.5", "1"), ("1", "0.5"))
BOUNDED = rule("floor", EVIDENT, term="floor(x)")
forge_claim("floor below its argument", UNIT, BOUNDED, "floor(x) <= x", "floor(x) < x")
forge_claim("floor above its argument", UNIT, BOUNDED, "floor(x) > x - 1", "floor(x) > x - 0.999")


def floor_is(value):
    return rule("floor", EVIDENT, term="floor(x)", is_=value)


forge_range("floor at the next integer", "floor(x) <= 0", floor_is("0"), "x in [0, 1) at 0", UNIT)
forge_range("floor below the integer", "floor(x) >= 0", floor_is("0"), "x in [0, 0.5]", "x in [-1e-60, 0.5]")
forge_range("floor that is not whole", "floor(x) >= x^1", floor_is("x"), WHOLE, UNIT)
forge("undefined floor", lambda u: claim(UNIT, "1 > 0", rule("floor", EVIDENT, term=f"floor({u})")), "x", "1/x")


def inductive(start, then=EVIDENT, **more):
    return rule("induction", EVIDENT, then, variable="x", from_=start, **more)


BY_THE_LAST = rule("subtract", EVIDENT, fact=6, times="1")
forge_range("induction over reals", "cos(2*pi*x) >= 1", inductive("0"), WHOLE, "x in [0, 3]")
forge(
    "induction from no integer",
    lambda e: claim("x in integer [1, 3] at 1", f"cos(2*pi*(x - {e})) >= 1", inductive(e)),
    "0",
    "0.5",
)
forge("induction from above", lambda e: claim(WHOLE, f"x >= {e}", inductive(e, BY_THE_LAST)), "0", "1")
forge("first case", lambda sign: claim(WHOLE, f"x {sign} 0", inductive("0", BY_THE_LAST)), ">=", ">")
forge("last case", lambda n: claim(WHOLE, f"x <= {n}", inductive("0")), "3", "2")
forge(
    "induction across a pole",
    lambda c: claim("x in integer [2, 3] at 2", f"(x + {c})/(x + {c}) > 0", inductive("0")),
    "1",
    "-1",
)


def peeled(term):
    return rule("peel", EVIDENT, term=term)


SUM, PRODUCT = "sum(i, 1, x, i)", "product(i, 1, x, i)"
LESS_ONE = f"{SUM} >= sum(i, 1, x - 1, i) + x"
forge_range("last term of a real limit", LESS_ONE, peeled(SUM), "x in integer [1, 3] at 1", "x in [1, 3]")
forge_range(
    "last term of an empty sum",
    f"{SUM} <= sum(i, 1, x - 1, i) + x",
    peeled(SUM),
    "x in integer [1, 3] at 1",
    "x in integer [-1, 3] at 1",
)
forge_claim(
    "last factor",
    "x in integer [1, 3] at 1",
    peeled(PRODUCT),
    f"{PRODUCT} >= x*product(i, 1, x - 1, i)",
    f"{PRODUCT} >= x + product(i, 1, x - 1, i)",
)
for op, ends, value in (("sum", "0.5, 3.5", 6), ("product", "2, 4", 24), ("sum", "3, 1", 0), ("product", "3, 1", 1)):
    term = f"{op}(i, {ends} + 0*pi, i)"
    forge_claim(f"{op} from {ends}", "", peeled(term), f"{term} >= {value}", f"{term} > {value}")

# Minima and integrals

LEAST = "minimum(t, 0, 1, t)"


def least(then=EVIDENT, **at):
    return rule("minimum", then, term=LEAST, **at)


forge_claim("minimum from below", "", least(), f"{LEAST} >= 0", f"{LEAST} > 0")
forge_claim("value that bounds a minimum below", "", least(at="1"), f"{LEAST} <= 1", f"{LEAST} >= 1")
forge("minimum before the range", lambda at: claim("", f"{LEAST} <= {at}", least(at=at)), "0", "-1")
forge(
    "minimum after the range",
    lambda at: claim("", f"maximum(t, 0, 1, t) >= {at}", rule("minimum", EVIDENT, term="minimum(t, 0, 1, -t)", at=at)),
    "1",
    "2",
)
forge("minimum with no point", lambda at: claim("", f"{LEAST} <= 1", least(**at)), {"at": "0"}, {})


def area(ends, body="t"):
    return f"integral(t, {ends}, {body})"


def pointwise(term):
    return rule("pointwise", EVIDENT, integral=term)


forge(
    "pointwise backwards", lambda e: claim("", f"{area(e, 't - 1')} <= 0", pointwise(area(e, "t - 1"))), "0, 1", "1, 0"
)
forge(
    "pointwise on no range", lambda e: claim(UNIT, f"{area(e, '1')} > 0", pointwise(area(e, "1"))), "0, x + 1", "0, x"
)
forge(
    "pointwise with other limits",
    lambda ends: claim("", f"{area('0, 1')} >= {area(ends, 't/2')}", pointwise(area("0, 1"))),
    "0, 1",
    "0, 2",
)
forge_claim(
    "pointwise without the length",
    "",
    pointwise(area("0, 0.5", "1")),
    *(f"{area('0, 0.5', '1')} >= {c}" for c in (0.5, 1)),
)


def rewritten(ends, body, relation, new):
    term = area(ends, body)
    return claim("", f"{term} {relation}", rule("integrand", EVIDENT, integral=term, is_=new))


forge("larger integrand", lambda e: rewritten(e, "min(t, 1)", f">= {area(e, '1')}", "1"), "2, 2", "0, 2")
forge("smaller integrand", lambda body: rewritten("0, 1", body, "<= 0", "0"), "0*t", "t")
forge("integrand backwards", lambda case: rewritten(*case, "<= 0", "0"), ("0, 1", "0*t"), ("0, -1", "t"))
forge("undefined integrand", lambda new: rewritten("0, 1", "1", ">= 1", new), "1 + 0*ln(_1 + 1)", "1 + 0*ln(_1)")
forge("false bounds on an integrand", lambda c: rewritten("0, 1", "1", f">= {c}", f"_within(1, {c}, {c})"), "1", "2")


def improper(body, value, g, limit, error, ends="0, 1", **more):
    term = area(ends, body)
    proof = rule("improper", EVIDENT, integral=term, is_=g, limit=limit, error=error, **more)
    return claim("", f"{term} >= {value}", proof)


forge("limit too low", lambda a: improper("1", f"1 - {a}", "_1", a, "_1"), "0", "-1")
forge("limit too high", lambda a: improper("1", f"1 - {a}", "_1", a, "_1"), "0", "1")
forge("error that stays", lambda a: improper("1", f"1 + {a}", "_1", f"-{a}", f"_1 + {a}"), "0", "1")
forge("error that jumps", lambda a: improper("1", f"1 + {a}", "_1", f"-{a}", "_1" + a * " + _if(-_1, 0, 1)"), 0, 1)
forge("undefined error", lambda h: improper("1", "1", "_1", "0", h), "_1", "_1^2/_1")
forge("other antiderivative", lambda k: improper("1", k, f"{k}*_1", "0", f"{k}*_1"), "1", "2")
forge("antiderivative undefined at the top", lambda c: improper("1", "1", f"_1 + 0*ln({c} - _1)", "0", "_1"), "2", "1")
forge("improper backwards", lambda b: improper("0", f"{1 - b}/2", "0", f"{b - 1}/2", "_1", f"0, {b}"), 1, -1)
forge("improper across a jump", lambda k: improper("1", 1 + k, "_1" + k * " + floor(_1)", "0", "9*_1"), 0, 1)

# Derivatives


def rising(start="0", slope=EVIDENT, **more):
    return rule("monotone", EVIDENT, slope, variable="x", from_=start, direction="up", strictly=False, **more)


for jump in ("floor(x)", "if(x < 1, 0, 1)", "sum(i, 1, x, 1)", "(product(i, 1, x, 2) - 1)"):
    forge_claim(f"path across {jump}", UNIT, rising(), "x - sin(x) >= 0", f"x/2 - {jump} >= 0")
forge(
    "antiderivative across a floor",
    lambda k: claim(
        "",
        f"{area('0, 1', '1')} >= {1 + k}",
        rule("antiderivative", EVIDENT, integral=area("0, 1", "1"), is_="_1" + k * " + floor(_1)"),
    ),
    0,
    1,
)
forge_claim("slope of erfc", UNIT, rising(), "erfc(x) <= 1", "erfc(x) >= 1")
forge_claim("slope of gamma", "x in [2, 3]", rising("2"), "gamma(x) >= 1", "gamma(x) <= 1")
forge_claim("slope of lambertw", UNIT, rising(), "lambertw(x) >= 0", "lambertw(x) <= 0")
forge("path across a pole of gamma", lambda e: claim("x in [2, 3]", f"0*gamma(x) + x >= {e}", rising(e)), "1", "-0.5")
forge_claim(
    "Leibniz's rule",
    UNIT,
    rising(),
    *(f"{area('0, 1', 'exp(x*t)')} {sign} {area('0, 1', '1')}" for sign in (">=", "<=")),
)
forge_claim(
    "Leibniz's rule with a limit",
    UNIT,
    rising(),
    f"{area('0, x', 'x + 1')} >= x",
    f"{area('0, x', 'x + 1')} <= x + x^2/2",
)
for f in ("abs", "sqrt"):
    forge_claim(f"{f} under an integral", UNIT, rising(), *(f"{area('0, 1', f'{f}(t + x + {c})')} >= 0" for c in "10"))
forge_claim("slope of a minimum", UNIT, rising(), f"x + {LEAST} >= 0", "minimum(t, 0, 1, -t*x) >= 0")

# Other claims


def using(ranges, states, at, used, name="claim", then=EVIDENT):
    uses = [{"claim": each["statement"]["claims"][0], "proof": each["proof"]["claims"][0]} for each in used]
    return claim(ranges, states, rule("use", then, claim=name, at=at), uses=uses)


def cube(ranges, sign=">=", **more):
    return [claim(ranges, f"y^3 {sign} 0", SIGNS, **more)]


forge("use outside the range", lambda r: using(r, "x^3 >= 0", ["x"], cube("y in [0, 1]")), UNIT, BOTH_SIGNS)
forge("use at an excluded end", lambda r: using(r, "x^3 > 0", ["x"], cube("y in (0, 2] at 1", ">")), POSITIVE, UNIT)
forge(
    "use outside a constraint",
    lambda r: using(r, "x^3 > 0", ["x"], cube("y in [-2, 2] at 1", ">", where=["y > 0"])),
    POSITIVE,
    UNIT,
)
forge(
    "use between integers",
    lambda r: using(r, "floor(x) >= x", ["x"], [claim("y in integer [0, 3] at 0", "floor(y) >= y", EVIDENT)]),
    WHOLE,
    UNIT,
)
forge(
    "use at an undefined value",
    lambda r: using(r, "x^3 >= 0", ["sqrt(x)^2"], cube("y in [0, inf) at 0")),
    UNIT,
    BOTH_SIGNS,
)
forge(
    "use of a false claim", lambda lo: using(f"x in [{lo}, 1]", "x^3 >= 0", ["x"], cube(f"y in [{lo}, 1]")), "0", "-1"
)
forge("use of no claim", lambda name: using(UNIT, "x^3 >= 0", ["x"], cube("y in [0, 1]"), name), "claim", "other")
forge("use without a value", lambda at: using(UNIT, "x^3 >= 0", at, cube("y in [0, 1]")), ["x"], [])
forge("two uses with one id", lambda n: using(UNIT, "x^3 >= 0", ["x"], n * cube("y in [0, 1]")), 1, 2)
forge("use of itself", lambda n: using(UNIT, "x^3 >= 0", ["x"], n * cube("y in [0, 1]")), 1, 0)
forge("new rule in version 1", lambda version: claim(UNIT, "x >= 0", SIGNS, version=version), 2, 1)
forge_claim(
    "Taylor model after an exchange",
    UNIT,
    rule("identity", taylor(6), term="erfc(x)", name="reflection"),
    "erfc(x) >= 0.1",
    "erfc(x) >= 0.16",
)

reasons = forge.reasons()


@pytest.mark.parametrize("name", forge)
def test_only_the_honest_twin_is_accepted(reasons, name):
    assert reasons[f"{name} 0"] is None
    assert reasons[f"{name} 1"]
