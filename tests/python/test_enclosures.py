"""The Python checker's quotients, sharpened ranges, `_sinc`, strips and quadrature, against mpmath."""

import itertools
import random

import pytest
from evacheck.enclosures import Enclosure, Method, enclose
from evacheck.expressions import Scope
from evacheck.functions import FUNCTIONS, sinc_coefficients
from evacheck.goals import Context
from evacheck.intervals import around, between
from evacheck.limits import SINC_DEGREES, Rejected
from evacheck.rules.quadrature import by_pieces
from evacheck.strips import continued, rectangle
from evacheck.terms import variable
from evacheck.version1 import OwnChoices
from flint import arb, ctx
from mpmath import mp, mpf

X, Y = variable("x"), variable("y")
SCOPE = Scope().for_proof([X, Y])


@pytest.fixture(autouse=True)
def precisions():
    ctx.prec = 96
    with mp.workprec(200):
        yield


def delta(a):
    """Follows the root up from the real line, so that it stays on one branch."""
    x = mp.re(a)
    d = mp.findroot(lambda d: d - 2 * mp.sin(x + d / 2), (0, 2), solver="ridder", maxsteps=200)
    for at in (x + (a - x) * k / 5 for k in range(1, 6)):
        d = mp.findroot(lambda d, at=at: d - 2 * mp.sin(at + d / 2), d)
    return d


MEANINGS = {name: getattr(mp, name) for name in ("sin", "cos", "exp", "ln", "atan", "asin", "acos", "erfc", "gamma")}
MEANINGS |= {"lambertw": mp.lambertw, "_digamma": mp.digamma, "_sinc": mp.sinc, "delta": delta}
EXACT = MEANINGS | {"abs": abs, "min": min, "max": max, "floor": mp.floor, "_if": lambda g, a, b: a if g >= 0 else b}


def value(t, point):
    args = [value(a, point) for a in t.args]
    match t.op:
        case "variable":
            return point[t]
        case "number":
            return mpf(int(t.label.p)) / int(t.label.q)
        case "+" | "*":
            return mp.fsum(args) if t.op == "+" else mp.fprod(args)
        case "^":
            return args[0] ** (mpf(int(t.label.p)) / int(t.label.q))
    return EXACT[t.op](*args)


def holds(interval, exact, slack=1e-50):
    x = arb(mp.nstr(exact, 60)).mid()
    slack = abs(x) * max(slack, 2.0 ** (4 - ctx.prec)) + slack
    return interval.lo <= (x + slack).upper() and (x - slack).lower() <= interval.hi


def random_polynomial(rng):
    monomials = rng.sample(["1", "x", "y", "x*y", "x^2", "y^2", "x^2*y", "x^3", "sin(x)", "exp(y)"], 4)
    return "(" + " + ".join(f"{rng.randint(-9, 9)}/3*{m}" for m in monomials) + ")"


@pytest.mark.parametrize(
    "form",
    ["{0}/{1}", "{1}^-2*{0}", "{0}*{1}^-4", "({0}*{1} + x/99)/{1}", "{0}^-1*{1}^-3", "{0}*{1}", "_sinc({0})/{1}"]
    + ["abs({0}) - max({1}, {0})", "_if({0}, {1}, x)", "min({0}, y)*({1}^2 + 0.1)^(-1/2)"],
)
def test_divided_and_sharpened_models_hold_the_value(form):
    rng = random.Random(form)
    for _ in range(60):
        term = SCOPE.read(form.format(random_polynomial(rng), random_polynomial(rng)))
        ends = {v: (lo := rng.randint(-128, 128) / 64, lo + rng.choice([1 / 64, 1 / 4, 1])) for v in (X, Y)}
        cell, order = {v: between(*ends[v]) for v in ends}, rng.choice([1, 2, 3, 6, 17])
        enclosure = Enclosure(term, cell, Method(64), order)
        model, found = enclosure.model(term), enclose(term, cell, Method(64), order)
        for shares in itertools.product([-1, rng.uniform(-1, 1), 1], repeat=2):
            scaled = dict(zip((X, Y), shares, strict=True))
            try:
                exact = value(term, {v: (lo + hi + (hi - lo) * mpf(scaled[v])) / 2 for v, (lo, hi) in ends.items()})
            except ZeroDivisionError:
                continue
            assert holds(found, exact)
            if model.expansion:
                unknowns, total = sorted(term.unknowns, key=lambda v: v.rank), arb(0)
                for at, exponents in enclosure.layout.exponents.items():
                    monomial = model.expansion.poly[at]
                    for v, k in zip(unknowns, exponents, strict=True):
                        monomial *= arb(scaled[v]) ** k
                    total += monomial
                assert holds(around(total) + model.remainder, exact)


@pytest.mark.parametrize(
    ("text", "order", "width"), [("(x^2 + x)/x", 2, 0.876), ("sin(x)/x", 6, 0.16), ("x^3 - 3*x^2 + 3*x", 3, 0.67)]
)
def test_only_version_2_divides_and_sharpens(text, order, width):
    new, old = (enclose(SCOPE.read(text), {X: between(0.125, 1)}, kind(64), order) for kind in (Method, OwnChoices))
    assert new.width() < width < old.width()


def sinc_coefficient(x, k):
    """The mean of `t^k cos(xt + k pi/2)/k!`, as a series in `x`."""
    with mp.workprec(600):
        terms = (mp.binomial(j, k) * (-1) ** (j // 2) * mpf(x) ** (j - k) / mp.factorial(j + 1) for j in range(k, 500))
        return mp.fsum(itertools.islice(terms, k % 2, None, 2))


@pytest.mark.parametrize("c", [0, 2.0**-70, -0.3, 0.999, 1, -3.5, 4.4934, 30, 70])
def test_the_coefficients_of_sinc(c):
    f = FUNCTIONS["_sinc"]
    series = f.series(arb(c), 40)
    for k in (0, 1, 2, 7, 40):
        exact = sinc_coefficient(c, k)
        assert holds(around(series[k]), exact, 1e-90)
        assert series[k].rad() * arb.fac_ui(k + 1) < 1e-24
        for below, above in ((0, 0), (0.01, 0), (1, 2)):
            assert holds(f.coefficient(between(c - below, c + above), k), exact, 1e-90)


def test_the_spare_degrees_of_sinc_are_capped():
    with ctx.workprec(8192):
        [found] = sinc_coefficients(between(0.5, 0.5), 0, ctx.prec)
        assert found.lo < arb(0.5).sinc() < found.hi
        assert 1 < found.width() * 2**SINC_DEGREES * arb.fac_ui(SINC_DEGREES + 1) < 3


def test_the_range_of_sinc():
    for lo, hi in itertools.combinations_with_replacement([-9, -4.5, -4, -1, 0, 0.5, 3, 4, 4.4, 4.6, 8], 2):
        found = FUNCTIONS["_sinc"].enclose(between(lo, hi))
        assert all(holds(found, mp.sinc(x)) for x in mp.linspace(lo, hi, 41))


STRIP_FORMS = [f"{name}({{}})" for name in MEANINGS] + [f"({{}})^({q})" for q in ("2", "5", "-1", "-4", "1/3", "-3/2")]
INNER_FORMS = ["x", "x", "x*x/3", "1 + exp(x)", "1/(2 + x)", "sin(x) - x/2", "exp(x)/4", "x^2 + x + 1", "3 - exp(x)^3"]


@pytest.mark.parametrize("form", STRIP_FORMS)
def test_a_strip_holds_the_values_on_a_rectangle(form):
    rng, passed = random.Random(form), 0
    while passed < 25:
        term = SCOPE.read(form.format(rng.choice(INNER_FORMS)))
        lo, width, height = rng.uniform(-4, 3), *(rng.choice([0.01, 0.1, 0.5, 2, 4]) for _ in "wh")
        try:
            strip = continued(term, {X: rectangle(between(lo, lo + width), between(-height, height))})
        except Rejected:
            continue
        if not strip.modulus.hi < 1e30:
            continue
        passed += 1
        for x, t in itertools.product([lo, lo + width * rng.random(), lo + width], [height * rng.random(), -height]):
            z = value(term, {X: mp.mpc(x, t)})
            assert holds(strip.real, mp.re(z)) and holds(strip.imaginary, mp.im(z)) and holds(strip.modulus, abs(z))


@pytest.mark.parametrize(
    ("text", "x", "t"),
    [("1/x", 0, 0), ("1/(1 + x^2)", 0, 1), ("1/(1 + exp(x))", 0, 3.1416), ("1/cos(x)", 1.5708, 0), ("ln(x)", 0, 0)]
    + [("sqrt(1 + x^2)", 0, 1), ("atan(x)", 0, 1), ("asin(x)", 1, 0), ("acos(x)", -1, 0), ("gamma(x)", -3, 0)]
    + [("_digamma(x)", 0, 0), ("lambertw(x)", -0.3679, 0), ("delta(x)", 0, 0), ("delta(1 + x^2)", 0, 1)]
    + [("lambertw(exp(x))", -1, 3.1416), ("gamma(1 + x^2)", 0, 1), ("asin(x^2/4)", 0, 2)],
)
def test_no_strip_holds_a_singularity(text, x, t):
    for left, right, more in itertools.product([0.001, 0.3, 2], repeat=3):
        with pytest.raises(Rejected):
            continued(SCOPE.read(text), {X: rectangle(between(x - left, x + right), between(-t - more, t + more))})


@pytest.mark.parametrize(
    ("body", "ellipse"),
    [("1/(1 + x^2)", "2"), ("exp(9*x)", "9"), ("cos(40*x)", "1.5"), ("gamma(x + 2)", "3"), ("ln(x + 1.5)", "3.5")]
    + [("abs(x)*floor(x/4 + 2.5)", "4"), ("max(x, 0)^3 + _if(x - 2, 1/x, _sinc(x))", "5")]
    + [("sqrt(max(x - 1, 0)) + exp(x)", "5"), ("asin(_if(x - 2, ln(-1), 1))*x^2", "5")],
)
@pytest.mark.parametrize("ends", [(-1, 1), (1, -1)])
def test_quadrature_holds_the_integral_and_converges(body, ellipse, ends):
    term, context = SCOPE.read(f"integral(x, {ends[0]}, {ends[1]}, {body})"), Context(SCOPE, Method(64), {})
    exact = mp.quad(lambda x: value(SCOPE.read(body), {X: x}), mp.linspace(*ends, 5))
    for nodes in (2, 4, 10, 80):
        piece = {"nodes": nodes, "ellipse": ellipse}
        found = by_pieces(term, [{"to": "0.5", **piece}, piece], context)
        assert holds(found, exact)
    assert found.width() < 1e-18
