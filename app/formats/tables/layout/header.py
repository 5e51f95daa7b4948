"""Finding a table's header among titles and notes, and what each of its cells names."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from app.formats.refusal import quoted
from app.formats.tables.cells.sheet import CellError, Findings, Line, Place, Sheet
from app.formats.tables.cells.texts import read_text, trim
from app.formats.tables.layout.names import by_spelling, match_column, nearest, squeeze
from app.formats.tables.schema import ATTRIBUTE_PREFIX, CONFIGURATIONS, Column, Table

HEADER_SEARCH_ROWS = 50
_MOST_COLUMNS = 16_384


class Heading(NamedTuple):
    column: Column
    text: str
    unit: int | None = None  # In seconds, where the header names one.


class Header(NamedTuple):
    row: int
    headings: dict[int, Heading]
    strangers: dict[int, str]

    def missing(self, table: Table) -> list[str]:
        present = {heading.column.name for heading in self.headings.values()}
        return [names for names in table.required if present.isdisjoint(names.split("|"))]


def find_header(sheet: Sheet, table: Table, extra: Sequence[Column] = ()) -> Header:
    """The first of the top rows that names the most columns."""
    known = by_spelling((*extra, *table.columns))
    top = islice(sheet.lines.items(), HEADER_SEARCH_ROWS)
    candidates = (_read_header(row, line, known, table is CONFIGURATIONS) for row, line in top)
    return max(candidates, key=lambda header: len({heading.column for heading in header.headings.values()}))


def check_header(
    sheet: Sheet, header: Header, table: Table, extra: Sequence[Column], findings: Findings
) -> None:
    known = by_spelling((*extra, *table.columns))
    first: dict[str, str] = {}
    for index, (column, text, _) in header.headings.items():
        if column.name in first:
            detail = f"This and {quoted(first[column.name])} both mean {quoted(column.name)}. Keep one."
            findings.error(Place(sheet, header.row, index, text), "duplicate_column", detail)
        first[column.name] = text
    for index, text in header.strangers.items():
        place = Place(sheet, header.row, index, text)
        if meant := nearest(text, known):
            detail = (
                f"Did you mean {quoted(meant.name)}? If not, give the column a name that is less like it."
            )
            findings.error(place, "misspelt_column", detail)
            first[meant.name] = text
        else:
            findings.warn(
                place, "ignored_column", f"The {table.name} table has no such column. It is ignored."
            )
    for names in header.missing(table):
        if first.keys().isdisjoint(names.split("|")):
            detail = f"The {table.name} table needs a column {' or '.join(map(quoted, names.split('|')))}."
            findings.error(Place(sheet, header.row), "missing_column", detail)


def _read_header(row: int, line: Line, known: Mapping[str, Column], has_attributes: bool) -> Header:
    header = Header(row, {}, {})
    for index, value in islice(line.items(), _MOST_COLUMNS):
        text = str(value)
        if has_attributes and (attribute := _attribute(text)):
            header.headings[index] = Heading(attribute, text)
        elif match := match_column(text, known):
            header.headings[index] = Heading(match[0], text, match[1])
        else:
            header.strangers[index] = text
    # Beside an `operation`, a `step` is its number.
    operations = [index for index, heading in header.headings.items() if heading.column.name == "operation"]
    for index in operations if len(operations) > 1 and "sequence" in known else ():
        if squeeze(text := header.headings[index].text) == "step":
            header.headings[index] = Heading(known["sequence"], text)
    return header


def _attribute(text: str) -> Column | None:
    if text[: len(ATTRIBUTE_PREFIX)].casefold() != ATTRIBUTE_PREFIX:
        return None
    try:
        return Column(ATTRIBUTE_PREFIX + read_text(trim(text[len(ATTRIBUTE_PREFIX) :])))
    except CellError:
        return None
