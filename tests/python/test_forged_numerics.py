"""As `test_forged_rules`, for quadrature, and for Taylor models that divide or are sharpened."""

import floats
import pytest
from checkers import EVIDENT, Twins, claim, rule, taylor
from flint import arb

forge = Twins()


def nodes(count, ellipse, **to):
    return {**to, "nodes": count, "ellipse": ellipse}


def gauss(term, pieces, lo, hi):
    return rule("gauss", EVIDENT, integral=term, pieces=pieces, within=[lo, hi])


def near(body, value, *pieces, ends="0, 1", ranges="", **more):
    """The claim that an integral is within 1e-5 of a value."""
    term = f"integral(x, {ends}, {body})"
    proof = gauss(term, pieces, f"{value - 9e-6:.8f}", f"{value + 9e-6:.8f}")
    return claim(ranges, f"abs({term} - {value:.8f}) <= 1e-5", proof, **more)


FINE = nodes(10, "3")
HALF = "integral(x, 0, 1, x)"

# The enclosure and the goal

forge("integral below `within`", lambda v: near("x", v, FINE), 0.5, 0.50002)
forge("integral above `within`", lambda v: near("x", v, FINE), 0.5, 0.49998)
forge("limits in the other order", lambda v: near("x", v, FINE, ends="1, 0"), -0.5, 0.5)
forge("too few nodes", lambda case: near("x^4", case[1], nodes(case[0], "1000")), (4, 1 / 5), (2, 7 / 36))
forge("a constant that varies", lambda r: near("x + y", 0.5, FINE, ranges=r), "y in [0, 1e-6]", "y in [-0.1, 0.1]")
forge("a limit that varies", lambda r: near("x", 0.5, FINE, ends="0, y", ranges=r), "y in [1, 1]", "y in [0.9, 1.1]")
forge("goal after quadrature", lambda c: claim("", f"{HALF} >= {c}", gauss(HALF, [FINE], "0.4", "0.6")), 0.4, 0.55)
forge("`within` out of order", lambda w: claim("", f"{HALF} >= {w[0]}", gauss(HALF, [FINE], *w)), "01", "10")
forge("`within` not a decimal", lambda lo: claim("", f"{HALF} >= 0", gauss(HALF, [FINE], lo, "1")), "0.25", "1/4")
forge("goal undefined `within`", lambda lo: claim("", f"sqrt({HALF}) >= 0", gauss(HALF, [FINE], lo, "1")), "0", "-1")
forge(
    "another integral",
    lambda f: claim("", f"integral(x, 0, 1, {f}) >= 0.4", gauss(HALF, [FINE], "0.4", "0.6")),
    "x",
    "x^2",
)
forge(
    "guarded integral",
    lambda f: claim("y in [0, 1]", f"{f} >= 0", gauss(HALF, [FINE], "0", "1")),
    f"y + {HALF}",
    f"if(y < 0.5, 0, {HALF})",
)
forge("quadrature in version 1", lambda version: near("x", 0.5, FINE, version=version), 2, 1)
# The bound on the error is 8/9, so this pins each of its factors.
ODD = "integral(x, -1, 1, x)"
forge(
    "less than the error", lambda e: claim("", f"{ODD} <= 1", gauss(ODD, [nodes(2, "2")], f"-{e}", e)), "0.889", "0.888"
)

# Pieces

for name, value, pieces in (
    ("no piece", 0, []),
    ("last piece left out", 0.125, [FINE | {"to": "0.5"}]),
    ("piece with no end", 1, [FINE, FINE]),
    ("piece of no length", 0.5, [FINE | {"to": "0.5"}, FINE | {"to": "0.50"}, FINE]),
    ("pieces out of order", 0.5, [FINE | {"to": "0.75"}, FINE | {"to": "0.25"}, FINE]),
    ("piece before 0", 0.5, [FINE | {"to": "-1"}, FINE]),
    ("piece up to 1", 0.5, [FINE | {"to": "1"}, FINE]),
    ("model of the wrong piece", 0.875, [{"to": "0.5", "order": 2}, FINE]),
    ("model left out", 0.375, [{"to": "0.5", "order": 2}, FINE]),
    ("model of too low an order", 0.5, [{"order": 0}]),
    ("model of too high an order", 0.5, [{"order": 201}]),
    ("both nodes and an order", 0.5, [FINE | {"order": 2}]),
    ("nodes with no ellipse", 0.5, [{"nodes": 10}]),
    ("no nodes", 0, [nodes(0, "1000")]),
    ("odd nodes", 0.5, [nodes(11, "3")]),
    ("too many nodes", 0.5, [nodes(1002, "3")]),
    ("too many nodes in all", 0.5, [*(nodes(1000, "3", to=f"0.{k:05}") for k in range(1, 10_001)), FINE]),
    *((f"ellipse of {rho}", 0.5, [nodes(10, rho)]) for rho in ("1", "0", "-3", "0.25", "6/2", f"1.{1:060}")),
):
    forge(name, lambda case: near("x", case[0], *case[1]), (0.5, [{"to": "0.5", "order": 2}, FINE]), (value, pieces))

# Singularities: for a small C one is inside the ellipse, and the sum over the nodes is not the integral.


def by_its_sum(body):
    points = [map(float, arb.legendre_p_root(FINE["nodes"], k, weight=True)) for k in range(FINE["nodes"])]
    total = sum(weight * floats.evaluate(body, floats.BUILT_IN | {"x": (1 + t) / 2}) for t, weight in points)
    return near(body, total / 2, FINE)


SINGULAR = ["1/(x + C)", "(x + C)^-2", "1/((x - 0.5)^2 + C)", "1/(exp(x) - 1 + C)", "1/(1 + C - sin(2*x))", "ln(x + C)"]
SINGULAR += ["sqrt(x + C)", "((x - 0.5)^2 + C)^(1/3)", "atan((x - 0.3)/C)", "asin(x/(1 + C))", "acos(-x/(1 + C))"]
SINGULAR += ["gamma(x + C)", "gamma(C + (x - 0.5)^2)", "lambertw(x + C - 1/e)", "lambertw(C - 1/e + (x - 0.5)^2)"]
SINGULAR += ["delta(x/4 + C/3)", "delta(C/3 + (x - 0.5)^2/4)", "1/(1 + exp((x - 0.3)/C/30))", "erfc((x - 0.3)/C)"]
for body in SINGULAR:
    forge(body, lambda c, body=body: by_its_sum(body.replace("C", c)), "5", "0.0005")

# Branches: with 0.75 the piece has both, and the value is that of one alone.

for body, value in (
    ("abs(x - {})", lambda c: c - 0.5),
    ("abs({} - x)", lambda c: c - 0.5),
    ("max(x, {})", lambda c: c),
    ("max({}, x)", lambda c: c),
    ("min(x, {})", lambda c: 0.5),
    ("min({}, x)", lambda c: 0.5),
):
    forge(body, lambda c, body=body, value=value: near(body.format(c), value(c), FINE), 1, 0.75)


def jumping(body, value, **more):
    piece = {"towards": "from", "power": 1, "within": ["-9", "9"]}
    return near(body, value, FINE, hints=[{"term": f"integral(x, 0, 1, {body})", "as": {"pieces": [piece]}}], **more)


forge("first branch", lambda c: jumping(f"if(x >= {c}, 1, 2)", 1), 0, 0.25)
forge("second branch", lambda c: jumping(f"if(x >= {c}, 1, 2)", 2), 1.25, 0.75)
forge("second branch at a tie", lambda c: jumping(f"if(x*y >= {c}, 1, 2)", 2, ranges="y in [-1, 0]"), "1", "0")
forge("floor that jumps", lambda c: jumping(f"floor({c}*x + 1)", 1), 0.75, 1.25)
forge("bounds that are not the integrand", lambda v: jumping("x", v), 0.5, 0)
for body in ("integral(t, 0, {}, 2*t^0)/4", "minimum(t, 0, 0, {}/2)"):
    forge(body, lambda end, body=body: near(body.format(end), 0.5, FINE), "1", "x")

# Constants that branches leave, which need not be analytic.

forge("root that still varies", lambda b: near("sqrt(max(x, 0))", 0, FINE, ends=f"-1, {b}"), 0, 0.01)
forge("root of the branch that varies", lambda c: by_its_sum(f"sqrt(max(x - {c}, 0))"), 1, 0)
forge("value of a settled constant", lambda v: near("x + acos(max(x, 1))", v, FINE), 0.5, 0)
forge("root of a floor", lambda c: jumping(f"sqrt(floor({c}*x))", 0), 0.75, 1.25)
forge(
    "settled constant that varies",
    lambda r: near("sqrt(max(x - 1, y))", 0, FINE, ranges=r),
    "y in [0, 1e-12]",
    "y in [0, 1]",
)
forge("settled constant that is undefined", lambda f: near(f"0*{f}(max(x - 1, 0))", 0, FINE), "sqrt", "ln")
THREE_PIECES = [FINE | {"to": "0.25"}, {"to": "0.5", "order": 2}, FINE]
forge(
    "constant of an earlier piece",
    lambda v: near("sqrt(min(max(x, 0), 1))*max(abs(x - 0.5) - 0.5, 0)", v, *THREE_PIECES, ends="-1, 3"),
    2,
    0,
)
for negative in ("y", "min(x, y)"):
    forge(
        f"root of {negative} in a branch",
        lambda body: jumping(body, 2, ranges="y in [-2, -1]"),
        f"if({negative} >= 0, x*sqrt({negative}), 2)",
        f"if({negative} >= 0, 2, 2 + 0*x*sqrt({negative}))",
    )

# Models


def modelled(name, ranges, order, true, false):
    forge(name, lambda states: claim(ranges, states, taylor(order)), true, false)


SMALL = "x in [0.125, 1]"
modelled("quotient that cancels", SMALL, 2, "(x^2 + x)/x >= 1.124", "(x^2 + x)/x >= 1.126")
modelled("quotient by a square", SMALL, 3, "(x^3 + x^2)*x^-2 <= 2.001", "(x^3 + x^2)*x^-2 <= 1.999")
modelled("degrees that a quotient drops", "x in [0, 1]", 1, "x/(1 + x) >= x/2 - 0.2", "x/(1 + x) >= 4*x/9 + 0.1")
modelled(
    "remainder of a dividend", "x in [-1, 1]", 1, "(x + 2 + x^2/9)/(x + 2) <= 1.2", "(x + 2 + x^2/9)/(x + 2) <= 1.1"
)
modelled(
    "remainder of a divisor", "x in [-1, 1]", 1, "(x + 2)/(x + 2 + x^2/9) >= 0.8", "(x + 2)/(x + 2 + x^2/9) >= 0.95"
)
modelled("sharpened range", "x in [0, 1]", 3, "x^3 - 3*x^2 + 3*x <= 1.001", "x^3 - 3*x^2 + 3*x <= 0.999")
modelled("greatest value inside", "x in [0, 1]", 2, "x - x^2 <= 0.251", "x - x^2 <= 0.249")
modelled("remainder of a sharpened model", "x in [-1, 1]", 2, "x^2 - x^3 <= 2.001", "x^2 - x^3 <= 1.5")
modelled("sharpened in two variables", "x in [0, 1]; y in [0, 1]", 2, "x + y - x*y <= 1.001", "x + y - x*y <= 0.999")
for test in ("abs({})", "max({}, 0)", "if({0} >= 0, {0}, 1)"):
    forge(
        f"sharpened test of {test}",
        lambda c, test=test: claim(
            "x in [0, 1]", f"{test.format(f'x^2 - 2*x + {c}')} <= x^2 - 2*x + {c} + 1e-9", taylor(2)
        ),
        "1.01",
        "0.99",
    )


def positive(ranges, factor):
    return claim(ranges, "1 > 0", rule("multiply", EVIDENT, by=factor))


forge("_sinc beyond its fall", lambda r: positive(r, "_sinc(x) + 0.19"), "x in [-4, 4]", "x in [0, 7]")
forge("_sinc at 0", lambda c: positive("x in [-1, 2]", f"{c} - _sinc(x)"), "1.001", "1")
forge("_sinc in a statement", lambda f: claim("", f"{f}(1) > 0", EVIDENT), "sin", "_sinc")

reasons = forge.reasons()


@pytest.mark.parametrize("name", forge)
def test_only_the_honest_twin_is_accepted(reasons, name):
    assert reasons[f"{name} 0"] is None
    assert reasons[f"{name} 1"]


@pytest.mark.parametrize("name", SINGULAR)
def test_a_missed_singularity_would_prove_a_false_claim(name):
    assert floats.contradicts(forge[name][1])
