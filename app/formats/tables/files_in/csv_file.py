"""A sheet from delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from app.domain.faults import InvalidInputError
from app.formats.tables.cells.sheet import Budget, Line, Place, Sheet
from app.formats.tables.cells.texts import trim
from app.formats.tables.layout.header import HEADER_SEARCH_ROWS
from app.formats.tables.layout.names import by_spelling, squeeze
from app.formats.tables.schema import PROBLEM_TABLES

_SEPARATORS = "\t;,|"  # Among equals the first wins: text holds commas more often than tabs.
_SEPARATOR_LINE = re.compile(r'"?sep=([\t;,|:~^])"?[ ,;]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 2**18
_KNOWN_HEADERS = by_spelling(column for table in PROBLEM_TABLES for column in table.columns)


def read_csv(name: str, text: str, budget: Budget) -> Sheet:
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE_CHARACTERS], candidate))
    budget.spend_cells(text.count(separator) + max(text.count("\n"), text.count("\r")))
    # Where the comma is the decimal mark, spreadsheets separate with semicolons.
    sheet = Sheet(name, is_file=True, usual_mark="point" if separator == "," else None)
    row = 0
    try:
        for row, fields in enumerate(_records(text, separator), 1):
            line: Line = {column: value for column, value in enumerate(map(trim, fields), 1) if value}
            if line:
                sheet.lines[row] = line
    except csv.Error as error:
        detail = f"A quotation mark is unclosed or out of place, or a cell is far too long ({error})."
        raise InvalidInputError([Place(sheet, row + 1).fault("invalid_csv", detail)]) from None
    return sheet


def _records(text: str, separator: str, *, strict: bool = True) -> Iterator[list[str]]:
    return csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
    )


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The most known headers in one row, and then how many rows are equally wide."""
    headers, widths = 0, Counter[int]()
    with suppress(csv.Error):
        for fields in islice(_records(text, separator, strict=False), HEADER_SEARCH_ROWS):
            if len(fields) > 1:
                headers = max(headers, sum(squeeze(field) in _KNOWN_HEADERS for field in fields))
                widths[len(fields)] += 1
    return headers if headers > 1 else 0, max(widths.values(), default=0)
