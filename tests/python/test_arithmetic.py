"""The Python checker's normal form and enclosures, against floating point."""

import contextlib
import itertools
import math
import random

import floats
import pytest
from evacheck.conditions import Conditions
from evacheck.enclosures import Enclosure, Method
from evacheck.expressions import Scope
from evacheck.functions import FUNCTIONS, power_function
from evacheck.goals import Context
from evacheck.intervals import around, between
from evacheck.limits import Rejected
from evacheck.normal_form import normal, simplified
from evacheck.polynomials import Layout, expansion
from evacheck.terms import variable
from flint import arb, arb_poly, ctx, fmpq

X, Y = variable("x"), variable("y")
SCOPE = Scope().for_proof([X, Y])
FORMS = ["({} + {})", "({} - {})", "({}*{})", "({}/{})", "min({}, {})", "max({}, {})"] * 2
FORMS += [f"{f}({{}})" for f in ("sin", "cos", "sin", "cos", "exp", "ln", "abs", "sqrt", "atan", "delta")]
FORMS += [f"({{}})^({q})" for q in ("2", "3", "7", "-1", "-2", "1/3", "-3/2")]
FORMS += ["asin({}/3)", "acos({}/3)", "integral(z, 0, {}, cos(z*x))", "root(z, -99, 99, z + atan(z) - sin({}))"]
FORMS += [
    f"{f}({{}})" for f in ("floor", "erfc", "gamma", "_digamma", "_sinc", "lambertw", "tanh", "asinh", "sech", "cot")
]
FORMS += [
    "if({} < 1 or x > y, {}, y)",
    "minimum(z, 0, 2, sin(z + {}))",
    "sum(i, 1, 3*x, {}/i)",
    "product(i, y, 3, i - {})",
]
LEAVES = ["x", "y"] * 5 + ["pi", "(pi/6)", "(pi/2)", "2", "0.5", "12", "(x + delta(x)/2)", "(y - sin(y))"]


def random_text(rng, depth):
    return rng.choice(FORMS).format(*(random_text(rng, depth - 1) for _ in "ab")) if depth else rng.choice(LEAVES)


@pytest.mark.parametrize("seed", range(8))
def test_models_of_a_term_and_of_its_normal_form_hold_its_value(seed):
    rng, x, y, tried = random.Random(seed), X, Y, 0
    cuts = [fmpq(1, 10), fmpq(1, 2)][: seed % 3]
    method = Method(64, brackets=(fmpq(49, 100), fmpq(1, 2), fmpq(201, 400)), cuts={None: cuts})
    while tried < 100:
        text = random_text(rng, rng.randint(1, 3))
        if text.count("root") + 2 * text.count("minimum") > 2:  # too slow in floating point
            continue
        ends = {v: (lo := rng.uniform(-2, 3), lo + rng.choice([0.01, 0.3, 2])) for v in (x, y)}
        point = {v: rng.choice([*ends[v], rng.uniform(*ends[v])]) for v in (x, y)}
        term = SCOPE.read(text)
        at_point = Context(SCOPE, method, {v: between(point[v], point[v]) for v in point})
        try:
            conditions = Conditions(at_point)
            conditions.defined(term)
            if not all(context.is_evident(goal) for (context, goal), _ in conditions.discharge([])):
                continue
            value = floats.evaluate(text, floats.BUILT_IN | {"x": point[x], "y": point[y]})
        except (Rejected, OverflowError, ValueError, ZeroDivisionError, floats.Unsure):
            continue
        tried, slack = tried + 1, 1e-5 * (1 + abs(value))
        ctx.prec = 96
        cell = {v: between(*ends[v]) for v in ends}
        for form in (term, simplified(term)):
            enclosure = Enclosure(form, cell, method, rng.choice([0, 1, 2, 5]))
            model = enclosure.model(form)
            ranges = [model.range, at_point.enclose(form)]
            if model.expansion:
                unknowns = sorted(form.unknowns, key=lambda v: v.rank)
                scaled = [(2 * point[v] - sum(ends[v])) / (ends[v][1] - ends[v][0]) for v in unknowns]
                monomials = enclosure.layout.exponents.items()
                total = sum(model.expansion.poly[at] * math.prod(map(pow, scaled, e)) for at, e in monomials)
                ranges.append(around(total) + model.remainder)
            for found in ranges:
                assert found.lo - slack <= value <= found.hi + slack, (text, ends, point)


ANALYTIC = [f for f in FUNCTIONS.values() if f.name != "floor"]


@pytest.mark.parametrize("f", [*ANALYTIC, *map(power_function, map(fmpq, ["-3", "5", "1/3", "-3/2"]))])
def test_the_parts_of_a_function_agree(f):
    ctx.prec, x = 96, between(0.25, 0.75)
    for c in (0.25, 0.5, 0.75):
        series = f.series(arb(c), 6)
        at_point = Context(SCOPE, Method(64), {X: between(c, c)})
        slope = at_point.enclose(f.derivative(X)) if f.derivative else None
        ranges = [f.enclose(x), slope, *(f.coefficient(x, k) for k in range(2, 7))]
        for k, (value, found) in enumerate(zip(series, ranges, strict=True)):
            if found is None:
                assert value * f.series(arb(0.4), 6)[k] > 0
            else:
                assert found.lo - 1e-20 <= value <= found.hi + 1e-20


@pytest.mark.parametrize("name", ["gamma", "_digamma", "erfc", "lambertw", "floor"])
def test_a_range_is_the_hull_of_the_values(name):
    ctx.prec, f = 96, FUNCTIONS[name]
    ends = [-math.inf, -3, -2.9, -2.1, -2, -1.5, -1, -0.36, -0.25, 0, 0.5, 1, 1.4, 1.5, 2, 7, math.inf]
    for lo, hi in itertools.combinations(ends, 2):
        found, values = f.enclose(between(lo, hi)), []
        a, b = max(lo, -9), min(hi, 9)
        for x in (a + (b - a) * k / 400 for k in range(400)):
            with contextlib.suppress(ValueError, ZeroDivisionError):
                values.append(floats.BUILT_IN[name](x))
        values.append(floats.BUILT_IN[name](b) if values and b not in (-3, -2, -1, 0) else None)
        values = [value for value in values if value is not None]
        assert all(found.lo - 1e-9 * abs(v) <= v <= found.hi + 1e-9 * abs(v) for v in values), (lo, hi)
        if name == "gamma" and (lo >= 0 or math.ceil(b) - math.floor(a) == 1):
            assert min(abs(found.lo), abs(found.hi)) > 0.999 * min(map(abs, values)), (lo, hi)


@pytest.mark.parametrize("name", ["gamma", "_digamma", "erfc", "lambertw"])
@pytest.mark.parametrize("k", [2, 3, 8, 13])
def test_a_coefficient_holds_on_a_wide_interval(name, k):
    ctx.prec, f, lo = 96, FUNCTIONS[name], {"erfc": -3, "lambertw": -0.36}.get(name, 0.125)
    found, values = f.coefficient(between(lo, 5), k), [f.series(arb(lo + (5 - lo) * i / 99), k)[k] for i in range(100)]
    if found is None:
        assert all(value * values[0] > 0 for value in values)
    else:
        assert all(found.lo - 1e-9 <= value <= found.hi + 1e-9 for value in values)


def test_a_product_of_intervals_is_the_hull_of_the_products_of_their_ends():
    intervals = list(itertools.combinations_with_replacement([-math.inf, -3, -2, 0, 5, 7, math.inf], 2))
    for a, b in itertools.product(intervals[1:-1], repeat=2):
        ends = [x * y if x and y else 0 for x in a for y in b]
        assert between(*a) * between(*b) == between(min(ends), max(ends))


@pytest.mark.parametrize("degree", [3, 6])
def test_a_long_product_is_the_truncated_one(degree):
    ctx.prec, layout, rng = 96, Layout(3, 6), random.Random(degree)
    p, q = (arb_poly([rng.randint(-9, 9) * (at in layout.exponents) for at in range(n)]) for n in (343, 245))
    product, _ = expansion(p, layout).times(expansion(q, layout), degree)
    assert product.coeffs() == (p * q).truncate((degree + 1) * layout.stride).coeffs()


@pytest.mark.parametrize(
    ("multiplied_out", "left_alone"),
    [
        ("(x^1000)^1000 - (x^500)^2000", "(x^1000)^1001 - (x^500)^2002"),
        ("(x + 1)^64 - (x + 1)^63*(x + 1)", "(x + 1)^65 - (x + 1)^64*(x + 1)"),
        ("(x + 1)^49*(y + 1)^49 - (y + 1)^49*(x + 1)^49", "(x + 1)^50*(y + 1)^49 - (y + 1)^49*(x + 1)^50"),
    ],
)
def test_where_the_normal_form_stops(multiplied_out, left_alone):
    assert not normal(SCOPE.read(multiplied_out))
    assert normal(SCOPE.read(left_alone))


@pytest.mark.parametrize(("variables", "order"), [(1, 5), (2, 4), (5, 3), (6, 4), (10, 2), (18, 1)])
def test_a_product_of_expansions_has_the_right_monomials(variables, order):
    layout, rng = Layout(variables, order), random.Random(variables)
    position = {exponents: at for at, exponents in layout.exponents.items()}
    factors, expected = [{e: rng.randint(-9, 9) for e in position} for _ in range(2)], dict.fromkeys(position, 0)
    for (e, c), (f, d) in itertools.product(*(factor.items() for factor in factors)):
        if (both := tuple(map(sum, zip(e, f, strict=True)))) in expected:
            expected[both] += c * d

    def packed(coefficients):
        return sum((arb_poly([c]).left_shift(position[e]) for e, c in coefficients.items()), arb_poly())

    p, q = (expansion(packed(factor), layout) for factor in factors)
    assert all(c.is_zero() for c in (p.times(q, order)[0] - packed(expected)).coeffs())
