"""The bounds of limits.md, under the names that it gives them, and how a certificate is rejected."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

# Past these a certificate is rejected.
EXPRESSION_BYTES = 1 << 20
NESTING = 200
TERM_DEPTH = 1000
TERM_SIZE = 1_000_000
EXPANSION = 1_000_000
LITERAL_DIGITS = 10_000
EXPONENT = 10_000
VARIABLES = 32
MOVES = 200
CERTIFICATE_BYTES = 64 << 20
JSON_DEPTH = 4000
PRECISION_BITS = 65_536
TAYLOR_ORDER = 200
QUADRATURE_PIECES = 100_000
GAUSS_NODES = 1000
GAUSS_VALUES = 10_000_000
TURNS = 100
GAMMA_SHIFTS = 200
CONDITIONS = 10_000
ITINERARY_CONDITIONS = 1_000_000

# Past these, exact work stops.
ROOT_DEGREE = 1_000_000
RATIONAL_BITS = 100_000
PRODUCT_TERMS = 2500
MONOMIAL_ATOMS = 500
MONOMIAL_POWER = 1_000_000_000
WRITTEN_OUT = 1000
ITERATIONS = 1_000_000
SINC_DEGREES = 300
TAYLOR_SLOTS = 1 << 18
BERNSTEIN_BASIS = 256
ENCLOSURE_BITS = 1 << 29
MODEL_BITS = 1 << 31

A = TypeVar("A")
B = TypeVar("B")


class Rejected(Exception):
    """The certificate establishes nothing."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise Rejected(f"the limit of {limit:,} {what} is passed")


def paired(needed: Sequence[A], given: Sequence[B], what: str) -> Iterator[tuple[A, B]]:
    require(len(needed) == len(given), f"expected {len(needed)} {what}, found {len(given)}")
    return zip(needed, given, strict=True)
