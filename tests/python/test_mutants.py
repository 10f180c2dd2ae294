"""Neither checker may accept a mutant that is false or has a gap. See docs/mutation-testing.md."""

import json
import os
import random
from collections import Counter

import floats
import pytest
from checkers import EVIDENT, ROOT, load_all, proved, rejections_of, step
from mutants import (
    FALSE,
    GAP,
    MUTATIONS,
    NEWER_RULES,
    PARAMETRISED,
    STATEMENT,
    fraction_lists,
    mutate,
    rule_name,
    rules_in,
)
from test_forged_numerics import SINGULAR
from test_forged_numerics import forge as numeric_twins
from test_forged_rules import forge as rule_twins
from test_forged_terms import forge as term_twins
from test_forgeries import arriving

SEED = os.environ.get("MUTATION_SEED", "0")
EACH = int(os.environ.get("MUTANTS_EACH", "45"))
FRONTIER = "thm-efficient-frontier"
HONEST = [honest for honest, _ in (*rule_twins.values(), *term_twins.values(), *numeric_twins.values())]


def cost(certificate):
    """A rough measure of the time that a check takes."""
    return len(rules_in(certificate)) + 2 * sum(
        len(cuts) for place, cuts in fraction_lists(certificate) if place[-1] == "at"
    )


@pytest.fixture(scope="module")
def originals(certificates_of):
    found = load_all(ROOT / "certificates")
    for claims in ("tests/general.toml", "tests/python/robots.toml"):
        found |= load_all(certificates_of(ROOT / claims))
    found["simplified"] = proved("x*(x + 1) >= x", step("simplify", EVIDENT), forall={"x": ("-1", "1")})
    found |= {f"together-{name}": arriving(name) for name in ("average", "smooth-average")}
    found |= {f"quadrature-{i}": numeric_twins[name][0] for i, name in enumerate([*SINGULAR, "model left out"])}
    for name in [*NEWER_RULES, "pieces", "rising", "over"]:  # in case the prover does without
        key = f'"{name}"' + (":" if name in PARAMETRISED else "")  # "integers" is also a value of `over`
        using = [certificate for certificate in HONEST if key in json.dumps(certificate)]
        found |= {f"honest-{name}-{i}": certificate for i, certificate in enumerate(using[:3])}
    return found


@pytest.fixture(scope="module")
def mutants(originals):
    """Each mutation is applied to the cheap certificates in a random order, until there are enough."""
    by_cost = sorted(originals, key=lambda source: cost(originals[source]))
    cheap = [source for source in by_cost if cost(originals[source]) <= 50]
    made = {}
    for name, (kind, edits) in MUTATIONS.items():
        rng, own = random.Random(f"{SEED} {name}"), {}
        if kind in (FALSE, GAP) and (mutant := mutate(originals[FRONTIER], name, rng)):
            own[mutant] = FRONTIER
        usable = [source for source in cheap if any(edits(originals[source]))]
        sources = usable or [next(source for source in by_cost if any(edits(originals[source])))]
        for source in (rng.sample(sources, len(sources)) * 8)[:EACH]:
            own[mutate(originals[source], name, rng)] = source
        made |= {f"{name}.{i}.{source}": mutant for i, (mutant, source) in enumerate(own.items()) if mutant}
    return made


@pytest.fixture(scope="module")
def reasons(mutants, tmp_path_factory):
    return rejections_of({name: mutant.text for name, mutant in mutants.items()}, tmp_path_factory.mktemp("mutants"))


def test_the_mutants_are_many_and_use_every_rule(mutants):
    assert len({mutant.text for mutant in mutants.values()}) >= 1000
    assert {name.split(".")[0] for name in mutants} == set(MUTATIONS)
    intact = [json.loads(mutant.text) for mutant in mutants.values() if mutant.kind not in (FALSE, GAP)]
    used = {rule_name(rule) for certificate in intact for _, rule in rules_in(certificate)}
    schema = (ROOT / "docs/certificate.schema.json").read_text()
    assert used == {*PARAMETRISED, "evident", "simplify", "signs"}
    assert all(f'"{name}"' in schema for name in used)


def test_false_statements_and_gaps_are_rejected_by_both(mutants, reasons):
    assert not {name: why for name, why in reasons.items() if mutants[name].kind in (FALSE, GAP) and not all(why)}


def test_the_checkers_agree(mutants, reasons):
    tried = Counter(mutant.kind for mutant in mutants.values())
    accepted = Counter(mutants[name].kind for name, why in reasons.items() if not any(why))
    print(*(f"\n{kind}: {tried[kind]} tried, {accepted[kind]} accepted" for kind in tried))
    assert not {name: (mutants[name].place, why) for name, why in reasons.items() if any(why) != all(why)}


def test_floating_point_confirms_every_accepted_change_of_meaning(mutants, reasons):
    changed = [
        name for name, mutant in mutants.items() if mutant.kind == STATEMENT or {"witness", "point"} & {*mutant.place}
    ]
    accepted = [name for name in changed if not all(reasons[name])]
    assert accepted
    assert not [name for name in accepted if floats.contradicts(json.loads(mutants[name].text))]


def test_floating_point_reads_every_form():
    assert not [certificate["statement"] for certificate in HONEST if floats.contradicts(certificate)]


@pytest.mark.parametrize(
    "name", ["pole at an included end", "gap between reals", "branch that is taken", "sum of all its terms", "maximum"]
)
def test_floating_point_sees_through_a_forgery(name):
    assert floats.contradicts((rule_twins | term_twins)[name][1])


@pytest.mark.parametrize(
    ("source", "true", "false"),
    [
        ("parabola-top", "x*(1 - x)^2 <= 4/27", "x*(1 - x)^2 <= 0.147"),
        ("cube-rises", "increasing(x, x^3)", "increasing(x, x^3 - x)"),
        ("root-of-two", "root(x, 0, 2, x^2 - 2) == sqrt(2)", "root(x, 0, 2, x^2 - 2) == 1.414213"),
        ("quarter-disk", "integral(x, 0, 1, sqrt(x)) == 2/3", "integral(x, 0, 1, sqrt(x - 1)) == 2/3"),
        ("const-b1-average", "avg(B1) == 1 + pi/2 + 8/pi", "avg(B1) <= 5.116"),
        ("const-b1-average", "wrs(B1) ~= 5.7391", "wrs(B1) <= 5.738"),
        ("strict-at-a-tie", "sin(x) < 0.9", "sin(x) < 1.001"),
    ],
)
def test_floating_point_tells_right_verdicts_from_wrong(originals, source, true, false):
    certificate = json.loads(json.dumps(originals[source]))
    for states, wrong in ((true, False), (false, True)):
        certificate["statement"]["claims"][0]["states"] = [states]
        assert floats.contradicts(certificate) == wrong
