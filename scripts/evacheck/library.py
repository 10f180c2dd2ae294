"""Refuses a python-flint on which the checker would not be sound.

Before 0.9.0, `arb.neg(exact=True)` did not negate, and false claims passed. So beside the version, each operation
that a verdict relies on is tried against values that are worked out with Python's own fractions.
"""

import math
import operator
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

SUPPORTED = (0, 9)  # a later one is used if it passes the trials, with a note
INSTALL = "python -m pip install python-flint==0.9.0"
BITS = 64

Trials = Iterator[tuple[str, bool]]


class Unsupported(Exception):
    def __init__(self, problem: str) -> None:
        super().__init__(f"{problem}; install the supported one with `{INSTALL}`")


def check_library() -> str | None:
    """Raises `Unsupported`, or returns any note for the reader."""
    try:
        import flint
    except ImportError as error:
        raise Unsupported(f"python-flint cannot be loaded ({error})") from None
    version = str(getattr(flint, "__version__", "of unknown version"))
    series = tuple(map(int, re.findall(r"\d+", version)[:2]))
    if series < SUPPORTED:
        raise Unsupported(f"python-flint {version} is too old, and could pass a false claim")
    if failed := failed_trial(flint):
        raise Unsupported(f"python-flint {version} fails the test of {failed}")
    if series > SUPPORTED:
        return f"python-flint {version} passes the tests at start-up, but is untried otherwise; to be sure, `{INSTALL}`"
    return None


def failed_trial(flint: Any) -> str | None:
    for trials in (rationals, ends, comparisons, arithmetic, functions, special_functions, polynomials, quadrature):
        try:
            flint.ctx.prec = BITS
            for name, passed in trials(flint):
                if not passed:
                    return name
        except Exception as error:
            return f"{trials.__name__} ({type(error).__name__}: {error})"
    return None


def exactly(x: Any) -> Fraction:
    mantissa, exponent = x.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def holds(ball: Any, value: Fraction | int) -> bool:
    """Whether the ball holds the value, and is about as narrow as the precision allows."""
    middle, radius = exactly(ball.mid()), exactly(ball.rad())
    return abs(middle - value) <= radius <= (1 + abs(Fraction(value))) / 2 ** (BITS - 12)


def rationals(flint: Any) -> Trials:
    q, z = flint.fmpq, flint.fmpz
    x = (q(-2, 3) ** -3 + q(1, 6)) * 2 / 5 - 1
    yield "rational arithmetic", (int(x.p), int(x.q)) == (-137, 60) and int(x.floor()) == -3 and abs(x) == -x
    yield "rational order", q(-1, 2) < q(1, 3) < q(1, 2) <= q(2, 4) and q(1, 3) != q(1, 2) and not q(1, 2) < q(1, 2)
    yield "rational content", q(4, 3).gcd(q(-6, 5)) == q(2, 15) and q(0).gcd(q(-2)) == 2
    yield "rational ceiling", int(x.ceil()) == -2 and int(q(3).ceil()) == 3
    yield "Bernoulli numbers", [q.bernoulli(n) for n in (2, 4, 20)] == [q(1, 6), q(-1, 30), q(-174611, 330)]
    yield "integers", z("-010") == -10 and z(28).root(3) == 3 and z(-7) % 4 == 1 and z(-8).bit_length() == 4


def ends(flint: Any) -> Trials:
    arb, long = flint.arb, 2**200 + 1
    yield "exact negation", all(exactly(arb(n).neg(exact=True)) == -n for n in (3, -3, 0, long))
    yield "rounded negation", holds(-arb(long), -long) and holds(abs(arb(-long)), long)
    for x in (Fraction(1, 3), Fraction(-1, 3), Fraction(long), Fraction(-long)):
        ball = arb(flint.fmpq(x.numerator, x.denominator))
        yield "conversion", holds(ball, x) and ball.mid().is_exact()
        yield "lower and upper", exactly(ball.lower()) < x < exactly(ball.upper())
    yield "exact ends", exactly(arb(0.75).lower()) == exactly(arb(0.75).upper()) == Fraction(3, 4)
    yield "radius", exactly(arb(0, 2).lower()) <= -2 and exactly(arb(0, 2).upper()) >= 2
    yield "union", exactly(arb(1).union(arb(3)).lower()) <= 1 and exactly(arb(1).union(arb(3)).upper()) >= 3
    yield "ceiling", exactly(arb(-1.5).ceil()) == -1 and exactly(arb(2).ceil()) == 2
    yield "floor", exactly(arb(-1.5).floor()) == -2 and exactly(arb(2).floor()) == 2 and holds(arb(long).floor(), long)
    yield "conversion back", arb(-0.75).fmpq() == flint.fmpq(-3, 4) and arb(long).fmpq() == long


def comparisons(flint: Any) -> Trials:
    arb = flint.arb
    up, down, vague = arb.pos_inf(), arb.neg_inf(), arb(0, 1)
    points = list(enumerate([down, arb(-1), arb(0), arb(2**200), arb(2**200 + 1), up]))
    for compare in (operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt):
        yield "comparisons", all(compare(x, y) == compare(i, j) for i, x in points for j, y in points)
        yield "comparisons in doubt", not any(compare(x, y) for x in (vague, arb.nan()) for y in (0, arb(0), vague))
    third = flint.fmpq(1, 3)
    yield "comparisons with rationals", arb(0.25) < third < arb(0.5) and not (third < arb(0.25) or arb(0.5) < third)
    yield "infinities", up.neg(exact=True) == down == arb(-math.inf) and down.neg(exact=True) == up == up + 1
    yield "infinite products", not (up * -2 >= 0 or down * down <= 0 or up + down == up or up + down == down)
    yield "finiteness", vague.is_finite() and not any(x.is_finite() for x in (up, down, arb.nan(), 1 / vague))
    yield "zero", arb(0).is_zero() and not vague.is_zero()


def arithmetic(flint: Any) -> Trials:
    a, b = 2**63 + 1, -(3**50)
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv):
        yield "rounding", holds(operation(flint.arb(a), flint.arb(b)), operation(Fraction(a), Fraction(b)))
    yield "powers", holds(flint.arb(-a) ** 3, -(a**3)) and holds(flint.arb(-3) ** flint.arb(-3), Fraction(-1, 27))
    yield "roots", holds(flint.arb(a**3).root(3), a) and holds(flint.arb(a**2) ** flint.arb(1.5), a**3)


def functions(flint: Any) -> Trials:
    """Each at 1/4, where 80 terms of its power series are right to far more than the precision."""
    x, terms = Fraction(1, 4), range(80)
    arctangent = [Fraction(k % 2 * (-1) ** (k // 2), max(k, 1)) for k in terms]
    arcsine = [Fraction(k % 2 * math.comb(k - k % 2, k // 2) * 2, 2**k * max(k, 1)) for k in terms]

    def value(series: list[Fraction], at: Fraction, degree: int = 0) -> Fraction:
        return sum((c * math.comb(k, degree) * at ** (k - degree) for k, c in enumerate(series) if c), Fraction(0))

    pi = 16 * value(arctangent, Fraction(1, 5)) - 4 * value(arctangent, Fraction(1, 239))
    yield "pi", holds(flint.arb.pi(), pi)
    flint.ctx.cap = 4
    for name, series in {
        "exp": [Fraction(1, math.factorial(k)) for k in terms],
        "sin": [Fraction(k % 2 * (-1) ** (k // 2), math.factorial(k)) for k in terms],
        "cos": [Fraction((1 - k % 2) * (-1) ** (k // 2), math.factorial(k)) for k in terms],
        "log": [Fraction(-((-1) ** k), k) if k else Fraction(0) for k in terms],  # of 1 + x
        "atan": arctangent,
        "asin": arcsine,
        "acos": [pi / 2, *(-c for c in arcsine[1:])],
    }.items():
        at = flint.arb(1.25 if name == "log" else 0.25)
        yield name, holds(getattr(at, name)(), value(series, x))
        found = getattr(flint.arb_series([at, 1]), name)()
        yield f"the series of {name}", all(holds(found[k], value(series, x, k)) for k in (0, 3))
    rise, fall = (value([Fraction(1, math.factorial(k)) for k in terms], at) for at in (x, -x))
    quarter = flint.arb(0.25)
    yield "sinh and cosh", holds(quarter.sinh(), (rise - fall) / 2) and holds(quarter.cosh(), (rise + fall) / 2)
    yield "sinc", holds(quarter.sinc() - 4 * quarter.sin(), 0) and flint.arb(0).sinc() == 1
    yield "factorials", holds(flint.arb.fac_ui(30), math.factorial(30))
    yield "values off a domain", not (flint.arb(0).log().is_finite() or flint.arb(2).asin().is_finite())


def special_functions(flint: Any) -> Trials:
    """Against identities, whose other sides use only the functions that have been tried."""
    arb, x = flint.arb, Fraction(1, 4)
    root_pi, half = arb.pi().sqrt(), arb(0.5)
    flint.ctx.cap = 4

    def agree(found: Any, *expected: Any) -> bool:
        return all(holds(found[k] - value, 0) for k, value in enumerate(expected))

    def series(name: str, at: Any) -> Any:
        return getattr(flint.arb_series([at, 1]), name)()

    yield "square roots", holds(root_pi * root_pi - arb.pi(), 0) and root_pi > 0
    area = sum((-1) ** k * x ** (2 * k + 1) / (math.factorial(k) * (2 * k + 1)) for k in range(30))
    yield "erfc", holds((1 - arb(0.25).erfc()) * root_pi / 2, area) and holds(half.erfc() + (-half).erfc(), 2)
    slope = -2 * arb(-0.25).exp() / root_pi
    yield "the series of erfc", agree(series("erfc", half), half.erfc(), slope, -slope / 2)
    yield "gamma", holds(arb(6).gamma(), 120) and holds(half.gamma() / root_pi, 1)
    yield "gamma below 0", holds(arb(-1.5).gamma() / root_pi, Fraction(4, 3))
    euler = Fraction("0.57721566490153286060651209008240243104215933593992")
    yield "digamma", holds(arb(1).digamma(), -euler) and holds((-half).digamma() + arb(4).log(), 2 - euler)
    psi, zeta = arb(1).digamma(), arb.pi() ** 2 / 6
    yield "the series of gamma", agree(series("gamma", 1), 1, psi, (psi * psi + zeta) / 2)
    yield "the series of digamma", agree(series("lgamma", 1).derivative(), psi, zeta)
    yield "lambertw", all(holds((arb(w) * arb(w).exp()).lambertw(), Fraction(w)) for w in (-0.5, 0, 3))
    yield "the series of lambertw", agree(series("lambertw", 0), 0, 1, -1, 1.5)
    undefined = arb(0).gamma(), arb(-2).gamma(), arb(-1).digamma(), arb(-1).lambertw()
    yield "special values off a domain", not any(value.is_finite() for value in undefined)
    cubic = (flint.fmpz_poly([0, 0, -6, 0, 1]) * flint.fmpz_poly([2]) - flint.fmpz_poly([5])).derivative()
    zeros = sorted(zero.real for zero, _ in cubic.complex_roots())
    yield "zeros of polynomials", agree(zeros, -arb(3).sqrt(), 0, arb(3).sqrt()) and holds(cubic(half), -11)
    with flint.ctx.workprec(2 * BITS):
        inside = flint.ctx.prec
    yield "working precision", (inside, flint.ctx.prec) == (2 * BITS, BITS)


def polynomials(flint: Any) -> Trials:
    def has(poly: Any, *coefficients: Fraction | int) -> bool:
        return all(holds(poly[k], c) for k, c in enumerate(coefficients))

    p, a = flint.arb_poly([1, -2, 3]), 2**63 + 1
    large = flint.arb_poly([a, -a])
    yield "polynomial products", has(large * large, a * a, -2 * a * a, a * a, 0) and has(p * flint.arb(2), 2, -4, 6)
    yield "polynomial sums", has(p + p - flint.arb(1), 1, -4, 6) and (p - p).length() == 0 and p.length() == 3
    yield "shifts", has(p.left_shift(1), 0, 1, -2, 3) and has(p.right_shift(1), -2, 3, 0)
    yield "truncation and evaluation", has(p.truncate(2), 1, -2, 0) and holds(p(flint.arb(a)), 1 - 2 * a + 3 * a * a)
    flint.ctx.cap = 14  # longer than the default
    yield "long series", holds(flint.arb_series([0, 1]).exp()[13], Fraction(1, math.factorial(13)))
    yield "reversion", has(flint.arb_series([0, 1, -1]).reversion(), 0, 1, 1, 2, 5, 14)
    yield "quotients of series", has(1 / flint.arb_series([2, -2]), *[Fraction(1, 2)] * 14)
    product = (flint.arb_mat([[1, flint.fmpq(1, 3)], [0, -1]]) * flint.arb_mat(2, 2, [1, 2, 3, 4])).transpose()
    yield "matrices", has(product.entries(), 2, -3, Fraction(10, 3), -4)


def quadrature(flint: Any) -> Trials:
    """Only the Gauss-Legendre rule is exact on every power below twice its number of nodes."""
    rule = [flint.arb.legendre_p_root(6, k, weight=True) for k in range(6)]
    moments = [sum(weight * node**k for node, weight in rule) for k in range(12)]
    yield "Gauss-Legendre nodes", all(holds(m, 0 if k % 2 else Fraction(2, k + 1)) for k, m in enumerate(moments))
