"""Section 8, quadrature: strips, which hold the analytic continuation of a term."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, fmpq

from .functions import FUNCTIONS, Function, exp_range, wave_range
from .intervals import NOTHING, NOUGHT, SYMMETRIC, WHOLE, Interval, above, around, power_range, rising, up_to
from .limits import GAMMA_SHIFTS, require
from .terms import HALF, PI, Term, make, variable

ARGUMENT = variable("argument of a slope")
SINGULAR = "the integrand may not be analytic on an ellipse"


@dataclass(frozen=True, slots=True)
class Strip:
    """The complex numbers whose parts and modulus lie in these. `imaginary` is symmetric about 0."""

    real: Interval
    imaginary: Interval
    modulus: Interval

    def __add__(self, other: Strip) -> Strip:
        modulus = (self.modulus - other.modulus).magnitudes() | (self.modulus + other.modulus)
        return rectangle(self.real + other.real, self.imaginary + other.imaginary).narrowed(modulus)

    def __mul__(self, other: Strip) -> Strip:
        real = self.real * other.real - self.imaginary * other.imaginary
        imaginary = self.real * other.imaginary + self.imaginary * other.real
        return rectangle(real, imaginary).narrowed(self.modulus * other.modulus)

    def narrowed(self, modulus: Interval) -> Strip:
        disc = up_to(modulus.hi)
        return Strip(self.real & disc, self.imaginary & disc, self.modulus & modulus)

    def filled(self) -> Strip:
        """The whole rectangle, which holds the vertical path from the real line to each of its points."""
        return rectangle(self.real, self.imaginary)


def rectangle(real: Interval, imaginary: Interval = NOTHING) -> Strip:
    size = real.magnitudes()
    return Strip(real, imaginary, Interval(size.lo, above(size.hi + imaginary.hi)))


def polar(modulus: Interval, angle: Interval) -> Strip:
    height = (modulus * wave_range(angle, -1)).magnitudes().hi
    return rectangle(modulus * wave_range(angle, 0), up_to(height)).narrowed(modulus)


def squared(x: Interval) -> Interval:
    return power_range(x, fmpq(2))


def inverse(x: Interval) -> Interval:
    return power_range(x, fmpq(-1))


def reciprocal(z: Strip) -> Strip:
    require(z.modulus.lo > 0, SINGULAR)
    if NOUGHT in z.real:
        return rectangle(WHOLE, WHOLE).narrowed(inverse(z.modulus))
    small = inverse(z.real)
    real = inverse(z.real + squared(z.imaginary) * small)
    return rectangle(real, z.imaginary * squared(small) & SYMMETRIC * small * around(HALF)).narrowed(inverse(z.modulus))


def norm_and_angle(z: Strip) -> tuple[Interval, Interval]:
    """The square of the modulus, and the argument, in the right half plane."""
    require(z.real.lo > 0, SINGULAR)
    return squared(z.real) + squared(z.imaginary), up_to(rising(arb.atan, z.imaginary * inverse(z.real)).hi)


def power(z: Strip, q: fmpq) -> Strip:
    if q.q > 1:
        norm, angle = norm_and_angle(z)
        return polar(power_range(norm, q / 2), around(q) * angle)
    if q <= 0:
        return power(reciprocal(z), -q) if q < 0 else rectangle(around(1))
    result = z
    for bit in f"{int(q):b}"[1:]:
        x, y = result.real, result.imaginary
        result = rectangle(squared(x) - squared(y), around(2) * x * y).narrowed(squared(result.modulus))
        if bit == "1":
            result *= z
    return result


def exponential(z: Strip) -> Strip:
    return polar(exp_range(z.real), z.imaginary)


def wave(z: Strip, quarters: int) -> Strip:
    """`cos(z + quarters * pi/2)`."""
    y = z.imaginary.hi
    real = wave_range(z.real, quarters) * Interval(arb(1), above(y.cosh()))
    return rectangle(real, wave_range(z.real, quarters + 1) * up_to(y.sinh()))


def integrated(values: Interval, slope: Strip, z: Strip) -> Strip:
    """A function on a rectangle, from its values on the real line and its derivative."""
    return rectangle(values + slope.imaginary * z.imaginary, slope.real * z.imaginary)


def gamma_or_digamma(op: str, z: Strip, steps: int = GAMMA_SHIFTS) -> Strip:
    if not z.real.lo > 0:
        require(steps > 0, SINGULAR)
        pole, shifted = reciprocal(z), gamma_or_digamma(op, rectangle(z.real + around(1), z.imaginary), steps - 1)
        return shifted * pole if op == "gamma" else shifted + rectangle(around(-1)) * pole
    drift = z.imaginary * (inverse(z.real) + squared(inverse(z.real)))
    digamma = rectangle(FUNCTIONS["_digamma"].range(z.real) + drift, drift)
    if op == "_digamma":
        return digamma
    return rectangle(FUNCTIONS["gamma"].range(z.real)) * exponential(integrated(NOTHING, digamma, z))


def by_slope(f: Function, z: Strip) -> Strip:
    (lo, hi), x = f.domain(), z.real
    require((lo < x.lo or not lo.is_finite()) and (x.hi < hi or not hi.is_finite()), SINGULAR)
    values = f.range(x)
    if f.name == "_sinc":
        return integrated(values, wave(rectangle(x | NOTHING, z.imaginary), -1) * rectangle(around(HALF)), z)
    assert f.derivative
    derivative, w = f.derivative(ARGUMENT), make(f.name, ARGUMENT)
    slope = continued(derivative, {ARGUMENT: z, w: rectangle(values)})
    if f.name in ("delta", "lambertw"):  # a differential equation, whose solution must stay in the strip tried
        half = (z.imaginary * (up_to(slope.real.magnitudes().hi) + slope.imaginary)).hi
        room = rectangle(values + up_to(half), up_to(2 * half))
        slope = continued(derivative, {ARGUMENT: z, w: room})
        moved = integrated(NOTHING, slope, z)
        require(moved.real.hi <= half and moved.imaginary.hi <= room.imaginary.hi, SINGULAR)
    return integrated(values, slope, z)


def continued(t: Term, known: dict[Term, Strip]) -> Strip:
    """For a term of sums, products, powers and analytic functions. `known` has its variables, and is added to."""
    if t not in known:
        known[t] = operation(t, [continued(a, known) for a in t.args])
    return known[t]


def operation(t: Term, args: list[Strip]) -> Strip:
    match t.op, args:
        case "number" | "pi", _:
            return rectangle(around(arb.pi() if t is PI else t.label))
        case "+", (first, *others):
            return sum(others, first)
        case "*", (z, other):
            return z * other
        case "^", (z,):
            return power(z, t.label)
        case "exp", (z,):
            return exponential(z)
        case "ln", (z,):
            norm, angle = norm_and_angle(z)
            return rectangle(rising(arb.log, norm) * around(HALF), angle)
        case "sin" | "cos", (z,):
            return wave(z, -1 if t.op == "sin" else 0)
        case "gamma" | "_digamma", (z,):
            return gamma_or_digamma(t.op, z.filled())
        case "_sinc" | "atan" | "asin" | "acos" | "erfc" | "delta" | "lambertw", (z,):
            return by_slope(FUNCTIONS[t.op], z.filled())
    raise NotImplementedError(t.op)
