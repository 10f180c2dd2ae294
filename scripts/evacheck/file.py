"""Section 1: the file.

A shape is a type, a range, a pattern, the name of a shape, [shape] for a list, a tuple for a list of that length,
or a dict for an object, in which a key that ends in "?" may be absent. A named shape lists its alternatives, and the
first whose outermost layer fits is the one that must hold.
"""

import codecs
import json
import json.scanner
import re
from typing import Any

from . import limits
from .limits import Rejected, at_most, require

Json = Any
Shape = Any
NamedShapes = dict[str, list[Shape]]

ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")
INDEX = range(2**32)
ORDER = range(limits.TAYLOR_ORDER + 1)
NODES = range(2, limits.GAUSS_NODES + 1, 2)
FRACTIONS = [str]
VALUES = [{"variable": str, "value": str}]
RANGES = [{"variable": str, "from": str, "to": str, "open?": "open", "over?": "over"}]
CLAIM = {"id": ID, "forall?": RANGES, "where?": [str], "exists?": VALUES, "states": [str]}
LEMMAS = [{"given?": [str], "shows": str, "proof": "step"}]
GOALS = {"precision": range(64, limits.PRECISION_BITS + 1), "brackets?": "brackets", "lemmas?": LEMMAS}
GOALS |= {"hints?": ["hint"], "goals": ["step"]}
CLAIM_PROOF = {**GOALS, "uses?": ["use"], "point?": "point", "domain?": LEMMAS}
PIECE = {"to?": str, "towards": re.compile("from|to"), "power": range(1, 1001), "within": (str, str)}
FAILURE = {"claim": str, "witness": VALUES, "inequality": INDEX, "left": (str, str), "right": (str, str)}
FORMAT = {"name": re.compile("evacert-certificate"), "version": INDEX}
CERTIFICATE = {
    "format": FORMAT,
    "id": ID,
    "statement": {"title?": str, "source?": str, "definitions": ["definition"], "claims": [CLAIM]},
    "verdict": re.compile("proved|refuted"),
    "proof": "proof",
}
# Each rule has its shape beside it, and the geometry adds one for a definition.
NAMED_SHAPES: NamedShapes = {
    "definition": [{"name": str, "is": str}],
    "proof": [{"claims": [CLAIM_PROOF]}, {"counterexample": {**FAILURE, **GOALS}}],
    "open": [re.compile("from|to|both")],
    "over": [re.compile("integers")],
    "hint": [{"term": str, "as": "as"}],
    "as": [re.compile("rising|falling"), {"at": str}, {"pieces": [PIECE]}],
    "use": [{"claim": CLAIM, "proof": CLAIM_PROOF}],
    "point": [{"values": VALUES, "lemmas?": LEMMAS}],
    "brackets": [FRACTIONS],
    "share": [{"to?": str, "nodes": NODES, "ellipse": str}, {"to?": str, "order": ORDER}],
    "step": [{"by": "rule", "lemmas?": LEMMAS, "then?": ["step"]}],
}
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,9}")
SURROGATE = re.compile("[\ud800-\udfff]")


def fits(value: Json, shape: Shape) -> bool:
    """Whether the outermost layer of a value has the shape."""
    if isinstance(shape, dict):
        return (
            type(value) is dict
            and all(key in value or key.endswith("?") for key in shape)
            and len(value) == sum(key.rstrip("?") in value for key in shape)
        )
    if isinstance(shape, list | tuple):
        return type(value) is list and (isinstance(shape, list) or len(value) == len(shape))
    if isinstance(shape, range):
        return type(value) is int and value in shape
    if isinstance(shape, re.Pattern):
        return type(value) is str and bool(shape.fullmatch(value))
    return type(value) is shape


def check_shape(whole: Json, outermost: Shape, named: NamedShapes) -> None:
    pending = [(whole, outermost, "the certificate", 1)]
    while pending:
        value, wanted, place, depth = pending.pop()
        for shape in named[wanted] if isinstance(wanted, str) else [wanted]:
            if fits(value, shape):
                break
        else:
            raise Rejected(f"`{place}` has the wrong type or keys for this version, or is out of range")
        if isinstance(value, dict):
            pending += [(v, shape[key if key in shape else key + "?"], key, depth + 1) for key, v in value.items()]
        elif isinstance(value, list):
            pending += [(part, shape[0], place, depth + 1) for part in value]
        else:
            require(not (isinstance(value, str) and SURROGATE.search(value)), f"`{place}` has half a surrogate pair")
            continue
        at_most(limits.JSON_DEPTH, depth, "levels of JSON")


def version_of(certificate: Json) -> int:
    require(isinstance(certificate, dict) and "format" in certificate, "this is not a certificate: it has no `format`")
    check_shape({"format": certificate["format"]}, {"format": FORMAT}, {})
    return int(certificate["format"]["version"])


def decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        encoding = "utf-8" if 0 not in data[:2] else "utf-16-be" if data[0] == 0 else "utf-16-le"
    text = data.decode(encoding).lstrip("\ufeff")
    at_most(limits.CERTIFICATE_BYTES, len(text.encode()), "bytes in a certificate")
    return text


def without_repeats(pairs: list[tuple[str, Json]]) -> Json:
    found = dict(pairs)
    require(len(found) == len(pairs), "a JSON key is repeated")
    return found


def integer(text: str) -> int:
    require(INTEGER.fullmatch(text), f"the JSON number {text[:30]} is not a count")
    return int(text)


def read_json(data: bytes) -> Json:
    at_most(limits.CERTIFICATE_BYTES, len(data), "bytes in a certificate")
    decoder: Any = json.JSONDecoder(
        object_pairs_hook=without_repeats, parse_int=integer, parse_float=integer, parse_constant=integer
    )
    try:
        text = decoded(data)
        try:
            return decoder.decode(text)
        except RecursionError:  # from Python 3.12 the scanner in C stops short of the limit; that in Python does not
            decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
            return decoder.decode(text)
    except ValueError as error:
        raise Rejected(f"this is not JSON: {error}") from None
    except RecursionError:
        raise Rejected(f"the limit of {limits.JSON_DEPTH:,} levels of JSON is passed") from None
