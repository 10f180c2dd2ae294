"""False statements with proofs that are right except for one side condition.

Mutants of honest proofs seldom lean on a single condition, so each is tried here by itself. Beside
each forgery stands a true statement that the same proof does establish. Where a malformed list of cuts or brackets,
or a point, could prove nothing false, the statement is true and must be rejected all the same.
"""

import json
import re
from functools import partial

import floats
import pytest
from checkers import EVIDENT, proved, rejections_of, rule, taylor

CASES = {}


def forge(name, build, true, false, also_in_version_1=True):
    CASES[name] = build(true), build(false)
    if also_in_version_1:
        CASES[f"{name}, in version 1"] = tuple(map(in_version_1, CASES[name]))


def in_version_1(certificate):
    certificate = json.loads(json.dumps(certificate))
    certificate["format"]["version"] = 1
    certificate["proof"]["claims"][0].pop("point", None)
    return certificate


def stating(*goals, **claim):
    return lambda states: proved(states, *goals, **claim)


def monotone(start, strictly=False, direction="up"):
    return rule("monotone", EVIDENT, EVIDENT, variable="x", from_=start, direction=direction, strictly=strictly)


UNIT, BOTH_SIGNS = {"x": ("0", "1")}, {"x": ("-1", "1")}

forge("strict enclosure", stating(EVIDENT, forall=UNIT), "x^2 >= 0", "x^2 > 0")
forge("strict fact", stating(EVIDENT, forall=UNIT, where=["x >= 1/3"], point={"x": "1"}), "3*x >= 1", "3*x > 1")
forge("cancelled pole", stating(EVIDENT, forall=UNIT), "(x + 1)/(x + 1) > 0", "x/x > 0")
forge("root of a square", stating(EVIDENT, forall=BOTH_SIGNS), "sqrt(x^2) <= abs(x)", "sqrt(x^2) <= x")
forge("square of a root", stating(EVIDENT, forall=BOTH_SIGNS), "sqrt(x + 1)^2 >= x", "sqrt(x)^2 >= x")
forge("pole in an integrand", stating(EVIDENT), "integral(x, 1, 2, x^-2) >= 0", "integral(x, -1, 2, x^-2) >= 0")
forge("reversed integral", stating(EVIDENT), "integral(x, 0, 1, exp(x)) > 0", "integral(x, 1, 0, exp(x)) > 0")
forge("three zeros", stating(EVIDENT), "root(x, -2, 2, x^3 + x) <= 2", "root(x, -2, 2, x^3 - x) <= 2")
forge("no zero", stating(EVIDENT), "root(x, -2, 2, x + 1) <= 2", "root(x, -2, 2, x + 3) <= 2")
forge(
    "ignored argument",
    stating(EVIDENT, definitions=[{"name": "f(x)", "is": "1"}]),
    "f(ln(1)) > 0",
    "f(ln(0)) > 0",
)
forge(
    "captured variable",
    stating(EVIDENT, forall={"x": ("2", "3")}, definitions=[{"name": "f(y)", "is": "integral(x, 0, 1, y)"}]),
    "f(x) >= 2",
    "f(x) <= 1",
)
forge(
    "strict subtraction",
    stating(rule("subtract", EVIDENT, fact=2, times="1"), forall=BOTH_SIGNS, where=["sin(x) >= 0"], point={"x": "0"}),
    "sin(x) >= 0",
    "sin(x) > 0",
)
forge(
    "negative multiple",
    lambda sign: proved(f"{sign}x >= {sign}-1", rule("subtract", EVIDENT, fact=0, times=f"{sign}1"), forall=BOTH_SIGNS),
    "",
    "-",
)
forge(
    "one point is not empty",
    lambda c: proved(
        f"x^2 + {c} > 0", rule("cases", rule("empty", EVIDENT, fact=2), EVIDENT, on=f"-x^2 - {c}"), forall=UNIT
    ),
    "1",
    "0",
)
forge(
    "undefined cases",
    lambda on: proved("1 > 0", rule("cases", EVIDENT, EVIDENT, on=on), forall=UNIT),
    "1/(x + 1)",
    "1/x",
)
forge(
    "odd power cleared",
    stating(rule("clear", EVIDENT, reciprocal="1/(x - 2)"), forall=UNIT),
    "1/(x - 2) < 0",
    "1/(x - 2) > 0",
)
forge("path in the wrong direction", stating(monotone("1"), forall={"x": ("1", "2")}), "x >= 1", "x <= 1")
forge("start beyond the point", lambda lo: proved("x >= 1", monotone("1"), forall={"x": (lo, "2")}), "1", "0")
forge(
    "path across a pole",
    lambda start: proved(f"-1/x >= -1/{start}", monotone(start), forall={"x": ("1", "2")}),
    "1",
    "-1",
)
forge("path of no length", lambda lo: proved("x > 0", monotone("0", True), forall={"x": (lo, "1")}), "0.5", "0")
forge("weak slope", stating(monotone("0"), forall=UNIT), "x >= 0", "x > 0")
forge(
    "inverted outside the bracket",
    stating(rule("invert", EVIDENT, term="root(y, 0.5, 2, y^2 - 1)")),
    "root(y, 0.5, 2, y^2 - 1) <= 1",
    "root(y, 0.5, 2, y^2 - 1) <= -1",
)
forge("inverted delta", stating(rule("invert", EVIDENT, term="delta(1)")), "delta(1) > 1.8", "delta(1) < 1.8")
forge(
    "antiderivative with a jump",
    lambda case: proved(
        f"integral(x, -1, 1, 1/(1 + x^2)) >= {case[1]}",
        rule("antiderivative", EVIDENT, integral="integral(x, -1, 1, 1/(1 + x^2))", is_=case[0]),
    ),
    ("atan(_1)", "pi/2"),
    ("atan(_1) + 9*abs(_1)/_1", "9"),
)
forge(
    "wrong antiderivative",
    lambda k: proved(
        f"integral(x, 0, 1, x) >= 1/{k}",
        rule("antiderivative", EVIDENT, integral="integral(x, 0, 1, x)", is_=f"_1^2/{k}"),
    ),
    2,
    1,
)


def forge_in_version_2(name, build, true, false):
    forge(name, build, true, false, also_in_version_1=False)


def cut_at(case):
    return proved(case[0], taylor(0, cuts=[{"at": case[1]}]))


def bracketed(case):
    return proved(case[0], EVIDENT, brackets=case[1])


def bracketed_in_a_step(case):
    return proved(case[0], taylor(0, brackets=case[1]), brackets=["0.25"])


def at_point(where, forall=UNIT):
    return lambda point: proved("x >= 0", EVIDENT, forall=forall, where=[where], point=point)


# Read as they stand, the wrong cuts would give a piece a negative weight, or go beyond the limits.
AREA = "integral(t, 0, 1, t)"
HONEST_CUTS = (f"{AREA} >= 0.3", ["0.25", "0.5", "0.75"])
forge_in_version_2("unordered cuts", cut_at, HONEST_CUTS, (f"{AREA} >= 0.1", ["0.25", "0.75", "0.5"]))
forge_in_version_2("repeated cut", cut_at, HONEST_CUTS, (f"{AREA} >= 0.2", ["0.5", "0.50"]))
forge_in_version_2("cut beyond 1", cut_at, HONEST_CUTS, ("integral(t, 0, 1, t^0) >= 2", ["2"]))
for cuts in (["0", "0.5"], ["0.5", "1"], ["-1", "0.5"], ["0.5", "1.5"], ["1/2"]):
    forge_in_version_2(f"cuts at {' '.join(cuts).replace('/', ' over ')}", cut_at, HONEST_CUTS, (f"{AREA} >= -9", cuts))
forge_in_version_2("last piece left out", cut_at, (f"{AREA} <= 1", ["0.1"]), (f"{AREA} <= 0.1", ["0.1"]))
forge_in_version_2(
    "cuts for other limits",
    lambda limits: proved(f"{AREA} >= 0.2", taylor(0, cuts=[{"at": []}, {"limits": limits, "at": ["0.5"]}])),
    ["pi - pi", "1"],
    ["1", "0"],
)

# The root is at the fraction 0.41421...
for body in ("t^2 - 2", "2 - t^2"):
    ROOT = f"root(t, 1, 2, {body})"
    for place, build in (("claim", bracketed), ("step", bracketed_in_a_step)):
        for name, true, false in (
            ("all above the root", (f"{ROOT} <= 1.5", ["0.5", "0.6"]), (f"{ROOT} >= 1.5", ["0.5", "0.6"])),
            ("all below the root", (f"{ROOT} >= 1.375", ["0.3", "0.4"]), (f"{ROOT} <= 1.41", ["0.3", "0.4"])),
            ("unordered", (f"{ROOT} >= 1.3", ["0.4", "0.5"]), (f"{ROOT} >= 1.3", ["0.5", "0.4"])),
            ("at another zero", (f"{ROOT} >= 1.3", ["0.4"]), (f"{ROOT} <= 0", ["-3", "-2"])),
        ):
            forge_in_version_2(f"brackets of a {place} {name} of {body}", build, true, false)
forge_in_version_2(
    "bracket on the root",
    lambda sign: proved(f"root(t, 0, 1, t - 0.5) {sign}", EVIDENT, brackets=["0.25", "0.5"]),
    ">= 0.25",
    "> 0.5",
)

forge_in_version_2("point outside a constraint", at_point("x > 0.5"), {"x": "1"}, {"x": "0.5"})
forge_in_version_2("point outside a range", at_point("x > 0.5"), {"x": "1"}, {"x": "2"})
forge_in_version_2("missing point", at_point("x > 0.5"), {"x": "1"}, None)
forge_in_version_2("missing value", at_point("1 > 0"), {"x": "1"}, {})
forge_in_version_2("undefined point", at_point("x > 0.5"), {"x": "1 + 0*ln(1)"}, {"x": "1 + 0*ln(0)"})
forge_in_version_2("point with a variable", at_point("x >= 0"), {"x": "0"}, {"x": "x"})
forge_in_version_2("point not by its bare name", at_point("x >= 0"), {"x": "0"}, {"(x)": "0"})
forge_in_version_2(
    "point out of order", at_point("x >= y", UNIT | {"y": ("0", "1")}), {"x": "1", "y": "1"}, {"y": "1", "x": "1"}
)
forge_in_version_2(
    "needless point", lambda point: proved("x >= 0", EVIDENT, forall=UNIT, point=point), None, {"x": "0"}
)
forge_in_version_2(
    "empty domain",
    lambda c: proved(f"x > {c}", EVIDENT, forall=UNIT, where=[f"x > {c}"], point={"x": "1"}),
    "0.5",
    "1",
)
forge_in_version_2(
    "rising on one point",
    lambda hi: proved("increasing(x, x)", EVIDENT, forall={"x": ("0", hi)}, point={"x": "0", "_later": hi}),
    "1",
    "0",
)

QUADRATURE = {"pieces": 4, "tolerance": "0"}
for name, own, build in (
    ("quadrature", 1, lambda version: proved("1 > 0", taylor(1, quadrature=QUADRATURE), version=version)),
    ("cuts", 2, lambda version: proved("1 > 0", taylor(1, cuts=[{"at": ["0.5"]}]), version=version)),
    ("a step's brackets", 2, lambda version: proved("1 > 0", taylor(1, brackets=["0.5"]), version=version)),
    ("a claim's brackets", 2, lambda version: proved("1 > 0", EVIDENT, brackets=["0.5"], version=version)),
    ("a point", 2, lambda version: proved("1 > 0", EVIDENT, where=["1 > 0"], point={}, version=version)),
):
    forge(f"{name} in the other version", build, own, 3 - own, also_in_version_1=False)
forge_in_version_2("unknown version", lambda v: proved("1 > 0", taylor(1, cuts=[], brackets=[]), version=v), 1, 3)

FINDER = {"robot": 1, "arc": 1, "turns": 0}
AT_REST = {"first_move": 1, "turns": [0]}


def about(states, goal, moves=("ccw(2*pi)",), partner=(), partner_start="0"):
    """A claim about `A`, in which robot 1 searches from the angle 0."""
    robots = {"robot1": {"start": "0", "moves": moves}, "robot2": {"start": partner_start, "moves": partner}}
    cover = rule("cover", EVIDENT, term="_unsearched(A)", stretches=[{"from": "0", "finder": FINDER}])
    definitions = [{"name": "A", "algorithm": {"model": "face-to-face", **robots}}]
    return proved(states, goal, definitions=definitions, lemmas=[{"shows": "-_unsearched(A) >= 0", "proof": cover}])


def stretches(meeting=AT_REST, **more):
    return [{"from": "0", "finder": FINDER, "rivals": [[0, 0]], "meetings": [meeting], **more}]


def visit(term, rivals=([0, 0],), meeting=AT_REST):
    return rule("visit", EVIDENT, term=term, finder=FINDER, rivals=rivals, meeting=meeting)


def some_exit(time):
    piece = {"from_": "0", "to": "2*pi", "meeting": AT_REST, "time": time}
    return rule("some-exit", EVIDENT, term="wrs(A)", finder=FINDER, rivals=[[0, 0]], **piece)


EVERY_EXIT = rule("every-exit", EVIDENT, term="wrs(A)", stretches=stretches())
FROM_CENTRE = {"first_move": 2, "turns": [0]}

forge("unsearched exits", lambda move: about("0*avg(A) >= 0", EVIDENT, [move]), "ccw(2*pi)", "ccw(6.283185)")
forge("every exit bounds only above", lambda states: about(states, EVERY_EXIT), "wrs(A) <= 99", "wrs(A) >= 99")
forge("some exit bounds only below", lambda states: about(states, some_exit("0")), "wrs(A) >= 1", "wrs(A) <= 1")
forge("exit beyond the piece", lambda time: about(f"wrs(A) >= {time}", some_exit(time)), "6", "99")
forge("exit on another turn", lambda x: about(f"search_time(A, {x}) >= {x}", visit(f"search_time(A, {x})")), 6, 7)
for name, rivals in (("earlier rival", [[0, 0], [0, 0]]), ("unlisted rival", [[0, 0], [1, 0]])):
    forge(
        name,
        lambda start, rivals=rivals: about(
            "search_time(A, 3) >= 3",
            visit("search_time(A, 3)", rivals, {"first_move": 2, "turns": [0]}),
            partner=["ccw(0.2)"],
            partner_start=start,
        ),
        "2",
        "2.9",
    )
forge(
    "met before the run",
    lambda x: about(
        f"catch_time(A, {x}) >= 1", visit(f"catch_time(A, {x})", meeting=FROM_CENTRE), partner=["line(0, 0)"]
    ),
    "1",
    "0",
)
forge(
    "met after the run",
    lambda rest: about("catch_time(A, 3) >= 1.9", visit("catch_time(A, 3)"), partner=[f"wait({rest})", "line(0, 0)"]),
    "9",
    "1",
)


def averaged(name, partner, start, cuts, runs, states="avg(A) <= 999", then=EVIDENT, **together):
    meetings = [{"first_move": first, "turns": [0] * count} for first, count in runs]
    goal = rule(name, then, term="avg(A)", stretches=stretches(cuts=cuts, meetings=meetings), **together)
    return about(states, goal, partner=partner, partner_start=start)


def arriving(name="smooth-average", wait="2*pi - 2", together=(1,)):
    """With the usual wait, the partner crosses a diameter and meets the finder at the end of its arc."""
    moves = [f"wait({wait})", "chord(2*pi)"]
    return averaged(name, moves, "pi", ["2*pi - 0.125"], [(1, 2), (2, 1)], together=together)


def with_model(model, certificate):
    certificate["statement"]["definitions"][0]["algorithm"]["model"] = model
    return certificate


forge_in_version_2(
    "smooth divisor of 0", lambda a: averaged("smooth-average", ["line(0, 0)"], a, ["0"], [(1, 1), (2, 1)]), "pi", "0"
)
forge_in_version_2("together listed not at all", lambda listed: arriving(together=listed), [1], [])
forge_in_version_2("together in version 1", lambda convert: convert(arriving("average")), dict, in_version_1)
for name in ("average", "smooth-average"):
    forge_in_version_2(f"{name} not together", partial(arriving, name), "2*pi - 2", "2*pi - 1.9")
    for how, listed in (("twice", [1, 1]), ("with a longer run", [0, 1]), ("with no piece", [1, 2])):
        forge_in_version_2(f"{name} together listed {how}", partial(arriving, name, "2*pi - 2"), [1], listed)

# Each partner arrives together with the finder, at the end of the last piece but one.
ARRIVALS = {
    "on the first leg": (["chord(2)"], "2 + pi", ["2"], [(1, 1), (2, 1)]),
    "from the centre": (["line(0, 0)", "wait(1)", "chord(3)"], "pi", ["1", "3"], [(1, 2), (3, 1), (4, 1)]),
    "at an angle": (["wait(1)", "chord(2)"], "2 + pi/3", ["1.5", "2"], [(1, 2), (2, 1), (3, 1)]),
    "by a move of no length": (["chord(0)"], "0", ["0"], [(1, 1), (2, 1)]),
}


def arrival(name, states):
    fine = taylor(3, cuts=[{"at": [str(k / 32) for k in range(1, 32)]}])
    return averaged("average", *ARRIVALS[name], states, fine, together=[len(ARRIVALS[name][3]) - 2])


def reflected(certificate):
    """The same robots and proof, clockwise."""
    text = json.dumps(certificate).replace("ccw", "cw").replace('"from": "0"', '"from": "-2*pi"')
    return json.loads(re.sub(r'("start": "|chord\()([^")]*)', r"\1-(\2)", text))


def forge_arrival(name):
    names = floats.define(arrival(name, "")["statement"]["definitions"][0], floats.BUILT_IN)
    mean = floats.evaluate("avg(A)", names)
    for side, sign, true, false in (("above", "<=", 0.01, -0.001), ("below", ">=", -0.01, 0.001)):
        claims = [f"avg(A) {sign} {mean + by:.4f}" for by in (true, false)]
        forge_in_version_2(f"arrival {name} bounded {side}", partial(arrival, name), *claims)
        forge_in_version_2(f"clockwise arrival {name} bounded {side}", lambda s: reflected(arrival(name, s)), *claims)


for name in ARRIVALS:
    forge_arrival(name)
forge_in_version_2(
    "together without a meeting",
    lambda model: with_model(model, arrival("on the first leg", "avg(A) <= 999")),
    "face-to-face",
    "wireless",
)


@pytest.fixture(scope="module")
def reasons(tmp_path_factory):
    files = {f"{name} {i}": certificate for name, pair in CASES.items() for i, certificate in enumerate(pair)}
    return rejections_of(files, tmp_path_factory.mktemp("forgeries"))


@pytest.mark.parametrize("name", CASES)
def test_only_the_honest_twin_is_accepted(reasons, name):
    assert reasons[f"{name} 0"] == (None, None)
    assert all(reasons[f"{name} 1"])
