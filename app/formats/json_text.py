"""JSON as other tools write it, less what cannot be stored or would be read wrongly."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from app.domain.faults import Fault, InvalidInputError, pointer
from app.domain.limits import Limits
from app.formats.opening.decoding import decode_as_told
from app.formats.refusal import MAX_FAULTS, UNSTORABLE, check_size, printable, quoted, refusal

_MAX_DIGITS = 100


@dataclass(frozen=True)
class _Refused:
    """Stands in for a value while parsing, since the parser's hooks do not know where they are."""

    code: str
    detail: str


_HUGE = _Refused("invalid_number", "This number is too large.")
_NOT_FINITE = _Refused("invalid_number", "NaN and Infinity are not numbers in JSON.")
_REPEATED = _Refused("duplicate_key", "This key stands more than once in its object.")
_BAD_TEXT = _Refused("invalid_text", "Text may not hold a NUL character or half of a surrogate pair.")


def read_json(content: bytes, limits: Limits) -> object:
    """The document in UTF-8, UTF-16 or UTF-32 `content`, with or without a byte-order mark."""
    check_size(len(content), "The JSON has", limits)
    return parse_json(decode_as_told(content), limits)


def parse_json(text: str, limits: Limits) -> object:
    if not text.strip():
        raise refusal("invalid_json", "There is nothing to read: JSON was expected.")
    try:
        document: object = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=lambda digits: int(digits) if len(digits) <= _MAX_DIGITS else _HUGE,
            parse_float=lambda digits: number if math.isfinite(number := float(digits)) else _HUGE,
            parse_constant=lambda _: _NOT_FINITE,
        )
        faults = list(islice(_faults(document, (), limits), MAX_FAULTS))
    except json.JSONDecodeError as error:
        found = quoted(text[error.pos : error.pos + 20]) if error.pos < len(text) else "the end of the text"
        cause = error.msg.removesuffix(" at")
        raise refusal(
            "invalid_json",
            f"Not valid JSON at line {error.lineno}, column {error.colno}: {cause} at {found}.",
        ) from None
    except RecursionError:
        faults = [_fault(_too_deep(limits), ())]
    if faults:
        raise InvalidInputError(faults)
    return document


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        members[key] = _REPEATED if key in members else value
    return members


def _faults(value: object, path: tuple[str | int, ...], limits: Limits) -> Iterator[Fault]:
    if isinstance(value, _Refused):
        yield _fault(value, path)
    elif isinstance(value, str) and UNSTORABLE.search(value):
        yield _fault(_BAD_TEXT, path)
    elif isinstance(value, dict | list):
        if len(path) >= limits.max_nesting_depth:
            yield _fault(_too_deep(limits), path)
            return
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(key, str) and UNSTORABLE.search(key):
                yield _fault(_BAD_TEXT, (*path, printable(key)))
            elif not isinstance(member, int | float):
                yield from _faults(member, (*path, key), limits)


def _too_deep(limits: Limits) -> _Refused:
    fault = limits.exceeded("max_nesting_depth", "The JSON is nested deeper")
    return _Refused(fault.code, fault.detail)


def _fault(refused: _Refused, path: tuple[str | int, ...]) -> Fault:
    return Fault(code=refused.code, pointer=pointer(*path), detail=refused.detail)
