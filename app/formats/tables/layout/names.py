"""Matching what people call a sheet or a column to what it is."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from typing import TypeVar

from app.formats.tables.cells.numerals import SECONDS, plain_form
from app.formats.tables.schema import Column, Kind, Table

Named = TypeVar("Named", Column, Table)

_LONGEST_NAME = 300
_BRACKETS = re.compile(r"(.*?)[(\[](.*)[)\]]\W*")
_UNIT_WORD = re.compile(rf"(.*?)(?:[\W_]in)?[\W_]+({'|'.join(SECONDS)})\W*")
_PIECES = {"pcs", "pieces", "units", "ea", "uph"}
# One letter away from a known name, but meant as written.
_ORDINARY_WORDS = {"die", "slot", "tested", "date", "rate", "part", "state", "no", "top", "site", "stop"}


def squeeze(name: str) -> str:
    """`Due Date`, `due_date` and `DueDate` are one name."""
    return "".join(filter(str.isalnum, plain_form(name[:_LONGEST_NAME])))


def by_spelling(items: Iterable[Named]) -> dict[str, Named]:
    """Each item under its name and its synonyms. A name outranks another's synonym."""
    items = list(items)
    synonyms = {squeeze(word): item for item in items for word in item.synonyms.split()}
    return synonyms | {squeeze(item.name): item for item in items}


def match_column(header: str, columns: Mapping[str, Column]) -> tuple[Column, int | None] | None:
    """The column, and the seconds in the unit of a header like `duration (h)`."""
    if column := columns.get(squeeze(header)):
        return column, None
    text = plain_form(header[:_LONGEST_NAME])
    found = _BRACKETS.fullmatch(text) or _UNIT_WORD.fullmatch(text)
    if found and (column := columns.get(squeeze(found[1]))):
        unit = squeeze(found[2])
        if column.kind in (Kind.LENGTH, Kind.POINT):
            return (column, SECONDS[unit]) if unit in SECONDS else None
        return (column, None) if unit in _PIECES else None
    return None


def nearest(name: str, known: Mapping[str, Named]) -> Named | None:
    """What `name` is probably a slip for."""
    bracketed = _BRACKETS.fullmatch(plain_form(name[:_LONGEST_NAME]))
    word = squeeze(bracketed[1] if bracketed else name)
    if len(word) < 2 or word in _ORDINARY_WORDS:
        return None
    return next((item for spelling, item in known.items() if _is_slip(word, spelling)), None)


def _is_slip(word: str, spelling: str) -> bool:
    """One letter more, less or other; two letters swapped; or long and mostly the same."""
    if len(spelling) < 3:
        return word == spelling
    if SequenceMatcher(None, word, spelling).ratio() >= 0.85:
        return True
    while word and spelling and word[0] == spelling[0]:
        word, spelling = word[1:], spelling[1:]
    while word and spelling and word[-1] == spelling[-1]:
        word, spelling = word[:-1], spelling[:-1]
    return max(len(word), len(spelling)) <= 1 or (len(word) == 2 and word == spelling[::-1])
