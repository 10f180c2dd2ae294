"""The Python checker by itself: its command line, its limits, and its arithmetic."""

import json
import math
import random

import check_certificate as checker
import floats
import pytest
from checkers import EVIDENT, ROOT, proved, python_checker, rejections_of, step


def check_text(tmp_path, certificate):
    path = tmp_path / "certificate.json"
    path.write_text(certificate if isinstance(certificate, str) else json.dumps(certificate))
    return python_checker(path)


def test_it_prints_the_statement_and_the_lemma_on_paper():
    result = python_checker(ROOT / "certificates/thm-1-detour.json")
    assert result.returncode == 0
    for part in ("line(bx, by)", "where bx^2 + by^2 <= 1", ">= avg(B1)", "verdict: proved, using the excursion lemma"):
        assert part in result.stdout
    plain = python_checker(ROOT / "certificates/const-a2.json").stdout
    assert "verdict: refuted" in plain and "excursion" not in plain


def test_bad_usage(tmp_path):
    for arguments in ([], [tmp_path / "absent.json"], [tmp_path]):
        assert python_checker(*arguments).returncode == 2


@pytest.mark.parametrize("states", ["1 > 0\x1b[2J\x9b\u202e", "1\r>\n0"])
def test_no_control_codes_are_printed(tmp_path, states):
    output = check_text(tmp_path, proved(states, EVIDENT)).stdout
    assert ascii(states)[1:-1] in output
    assert all(line.isascii() and line.isprintable() for line in output.split("\n"))


def nested_steps(depth):
    deep = '{"by": "simplify", "then": [' * depth + '{"by": "evident"}' + "]}" * depth
    return json.dumps(proved("1 > 0", "here")).replace('"here"', deep)


def doubling(count, body):
    definitions = [{"name": f"f{k + 1}(x)", "is": body.format(f=f"f{k}")} for k in range(count)]
    return proved(f"f{count}(2) > -2", EVIDENT, definitions=[{"name": "f0(x)", "is": "x*x"}, *definitions])


PAST_THE_LIMITS = {
    "size": lambda: json.dumps(proved("1 > 0", EVIDENT)) + " " * checker.MAX_BYTES,
    "brackets": lambda: "[" * 1_000_000,
    "steps": lambda: nested_steps(2001),
    "nesting": lambda: proved("(" * 201 + "1" + ")" * 201 + " > 0", EVIDENT),
    "digits": lambda: proved("1" * 10_001 + " > 0", EVIDENT),
    "exponent": lambda: proved("1e10001 > 0", EVIDENT),
    "tower": lambda: proved("9^9^9^9 > 0", EVIDENT),
    "expansion": lambda: doubling(40, "{f}({f}(x))"),
    "order": lambda: proved("1 > 0", step({"taylor": {"order": 201}})),
    "integer": lambda: json.dumps(proved("1 > 0", EVIDENT)).replace("64", "9" * 10_000),
}


@pytest.mark.parametrize("name", PAST_THE_LIMITS)
def test_a_limit_gives_a_plain_refusal(tmp_path, name):
    result = check_text(tmp_path, PAST_THE_LIMITS[name]())
    assert (result.returncode, result.stderr) == (4, "")
    assert ": rejected: " in result.stdout


def test_the_checkers_read_one_language(tmp_path):
    good = ["1 > 0", "-2^2 <= -4", "2^3^2 >= 512", "2^-1 <= 0.5", "min(3, 2, 1) <= 1"]
    good += ["0^0 >= 1", "(-2)^(4/2) >= 4", "007 >= 7", "1 - 2 - 3 <= -4", "8/4/2 <= 1", "1e+2 >= +100"]
    bad = ["1 = 1", "2 pi > 0", "pi() > 0", "min(1) > 0", "(-8)^(1/3) < 0", "1", "1 > 0 >", "_if(1, 1, 1) > 0"]
    bad += ["１ > 0", "1 >\xa00", "0^-1 > 0", "integral(pi, 0, 1, 1) > 0", "1e > 0", "(1 > 0)", "1.2.3 > 0"]
    bad += ["2**3 > 0", ".5 > 0", "1. > 0", "1E1 > 0", "1\t> 0"]
    reasons = rejections_of({str(i): proved(text, EVIDENT) for i, text in enumerate(good + bad)}, tmp_path)
    for i, text in enumerate(good + bad):
        assert [why is None for why in reasons[str(i)]] == [text in good] * 2, text


FORMS = ["({} + {})", "({} - {})", "({}*{})", "({}/{})", "min({}, {})", "max({}, {})"] * 2
FORMS += [f"{f}({{}})" for f in ("sin", "cos", "sin", "cos", "exp", "ln", "abs", "sqrt", "atan", "delta")]
FORMS += [f"({{}})^({q})" for q in ("2", "3", "7", "-1", "-2", "1/3", "-3/2")]
FORMS += ["asin({}/3)", "acos({}/3)", "integral(z, 0, {}, cos(z*x))", "root(z, -99, 99, z + atan(z) - sin({}))"]
LEAVES = ["x", "y"] * 5 + ["pi", "(pi/6)", "(pi/2)", "2", "0.5", "12", "(x + delta(x)/2)", "(y - sin(y))"]


def random_text(rng, depth):
    return rng.choice(FORMS).format(*(random_text(rng, depth - 1) for _ in "ab")) if depth else rng.choice(LEAVES)


@pytest.mark.parametrize("seed", range(8))
def test_models_of_a_term_and_of_its_normal_form_hold_its_value(seed):
    rng, x, y, tried = random.Random(seed), checker.variable("x"), checker.variable("y"), 0
    checker.ctx.prec = 96
    while tried < 100:
        text = random_text(rng, rng.randint(1, 3))
        ends = {v: (lo := rng.uniform(-2, 3), lo + rng.choice([0.01, 0.3, 2])) for v in (x, y)}
        point = {v: rng.choice([*ends[v], rng.uniform(*ends[v])]) for v in (x, y)}
        term = checker.Parser(text, {"x": x, "y": y}).whole()
        at_point = checker.Context({}, {v: checker.between(point[v], point[v]) for v in point})
        try:
            conditions = checker.Conditions(at_point)
            conditions.defined(term)
            conditions.discharge([])
            value = floats.evaluate(text, floats.BUILT_IN | {"x": point[x], "y": point[y]})
        except (checker.Rejected, OverflowError, ValueError):
            continue
        tried, slack = tried + 1, 1e-5 * (1 + abs(value))
        cell = {v: checker.between(*ends[v]) for v in ends}
        for form in (term, checker.simplified(term)):
            enclosure = checker.Enclosure(form, cell, rng.choice([0, 1, 2, 5]))
            model = enclosure.model(form)
            ranges = [model.range, at_point.enclose(form)]
            if model.expansion:
                unknowns = sorted(form.unknowns, key=lambda v: v.rank)
                scaled = [(2 * point[v] - sum(ends[v])) / (ends[v][1] - ends[v][0]) for v in unknowns]
                monomials = enclosure.layout.exponents.items()
                total = sum(model.expansion.poly[at] * math.prod(map(pow, scaled, e)) for at, e in monomials)
                ranges.append(checker.around(total) + model.remainder)
            for found in ranges:
                assert found.lo - slack <= value <= found.hi + slack, (text, ends, point)
