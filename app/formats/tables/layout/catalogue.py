"""Which sheet holds which table."""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

from app.formats.refusal import quoted, refusal
from app.formats.tables.cells.sheet import Findings, Place, Sheet
from app.formats.tables.layout.header import find_header
from app.formats.tables.layout.names import by_spelling, nearest, squeeze
from app.formats.tables.schema import NOTES_SHEET, OPERATIONS, PROBLEM_TABLES, Table

_TABLES = by_spelling(PROBLEM_TABLES)
_LISTED = ", ".join(table.name for table in PROBLEM_TABLES)


def sort_sheets(sheets: Sequence[Sheet], findings: Findings) -> dict[Table, Sheet]:
    """Tables go by their names. Only the operations are also recognised by their header."""
    names = {sheet: _named_table(sheet) for sheet in sheets if sheet.lines}
    if OPERATIONS not in names.values():
        found = [sheet for sheet in names if not find_header(sheet, OPERATIONS).missing(OPERATIONS)]
        names.update(dict.fromkeys(found or _likeliest_operations(names), OPERATIONS))
    if OPERATIONS not in names.values():
        detail = "No operations were found. They need a header like: lot, operation, tester, duration."
        raise refusal("missing_table", detail)
    tables: dict[Table, Sheet] = {}
    for sheet, table in names.items():
        if table is None:
            _report_stranger(sheet, findings)
        elif tables.setdefault(table, sheet) is not sheet:
            detail = f"This and {quoted(tables[table].name)} both hold {table.name}. Keep or rename one."
            findings.error(Place(sheet), "duplicate_table", detail)
    findings.raise_errors()
    return tables


def _likeliest_operations(names: dict[Sheet, Table | None]) -> list[Sheet]:
    """A sheet whose header is nearly right, so that the user hears what it lacks."""
    matches = {sheet: len(find_header(sheet, OPERATIONS).headings) for sheet in names if names[sheet] is None}
    best = max(matches, key=matches.__getitem__, default=None)
    return [best] if best and matches[best] > 1 else []


def _stem(sheet: Sheet) -> str:
    return PureWindowsPath(sheet.name).stem if sheet.is_file else sheet.name


def _named_table(sheet: Sheet) -> Table | None:
    """A file's name may say more, as in `week 52 - setup rules (1).csv`: the last table in it counts."""
    if not sheet.is_file:
        return _TABLES.get(squeeze(sheet.name))
    words = re.findall(r"[^\W\d_]+", _stem(sheet))
    for end in range(len(words), 0, -1):
        for length in (2, 1):
            if table := _TABLES.get(squeeze("".join(words[max(end - length, 0) : end]))):
                return table
    return None


def _report_stranger(sheet: Sheet, findings: Findings) -> None:
    if meant := nearest(_stem(sheet), {key: table for key, table in _TABLES.items() if len(key) > 3}):
        detail = f"Did you mean {quoted(meant.name)}? If not, give it a name that is less like it."
        findings.error(Place(sheet), "misspelt_table", detail)
    elif sheet.is_file:
        findings.error(Place(sheet), "unknown_table", f"Name the file after its table: {_LISTED}.")
    elif squeeze(sheet.name) != squeeze(NOTES_SHEET):
        findings.warn(Place(sheet), "ignored_sheet", f"It is ignored. The sheets that are read: {_LISTED}.")
