"""The typed rows of a sheet."""

from collections.abc import Sequence

from app.formats.refusal import quoted
from app.formats.tables.cells.sheet import CellError, Findings, Line, Place, Sheet
from app.formats.tables.layout.header import Header, check_header, find_header
from app.formats.tables.rows.located import Cell, Row
from app.formats.tables.rows.values import Reading, ValueReader
from app.formats.tables.schema import Column, Kind, Table

_NUMERIC = (Kind.NUMBER, Kind.COUNT, Kind.LENGTH, Kind.POINT)
_DASHES = ("-", "\u2013", "\u2014")
# Stands in for an unreadable number, so that the rest of the input can still be checked.
_STAND_IN = 1


def read_table(
    sheet: Sheet | None, table: Table, reading: Reading, extra: Sequence[Column] = ()
) -> list[Row]:
    if sheet is None:
        return []
    header = find_header(sheet, table, extra)
    errors_before = len(reading.findings.errors)
    check_header(sheet, header, table, extra, reading.findings)
    if len(reading.findings.errors) > errors_before:  # Each row would only repeat the header's fault.
        reading.findings.raise_errors()
    return read_rows(sheet, header, table.required, reading)


def read_rows(sheet: Sheet, header: Header, required: Sequence[str], reading: Reading) -> list[Row]:
    """The rows below `header`, less those that lack a required value."""
    lines = {row: line for row, line in sheet.lines.items() if row > header.row}
    _check_unheaded(sheet, header, lines, reading.findings)
    numeric = {index for index, heading in header.headings.items() if heading.column.kind in _NUMERIC}
    values = [value for line in lines.values() for index, value in line.items() if index in numeric]
    reader = ValueReader(reading, sheet, values)
    alternatives = [names.split("|") for names in required]
    rows = []
    for number, line in lines.items():
        row = _read_row(Place(sheet, number), line, header, reader, reading.findings)
        if row.cells and _is_complete(row, header, alternatives, reading.findings):
            rows.append(row)
    for column, _, unit in header.headings.values():
        if column.kind is Kind.POINT and unit is None and reading.doubts_serials:
            cells = [row.cells[column.name] for row in rows if column.name in row.cells]
            try:
                reader.check_for_serials([cell.value for cell in cells])
            except CellError as error:
                reading.findings.error(cells[0].place, error.code, error.detail)
    return rows


def _read_row(place: Place, line: Line, header: Header, reader: ValueReader, findings: Findings) -> Row:
    cells = {}
    for index, value in line.items():
        heading = header.headings.get(index)
        if heading is None or (heading.column.kind in _NUMERIC and value in _DASHES):
            continue
        here = Place(place.sheet, place.row, index, heading.text)
        try:
            cells[heading.column.name] = Cell(reader.read(value, heading), here)
        except CellError as error:
            findings.error(here, error.code, error.detail)
            if heading.column.kind not in _NUMERIC:
                return Row(place, {})
            cells[heading.column.name] = Cell(_STAND_IN, here)
    return Row(place, cells)


def _is_complete(row: Row, header: Header, required: list[list[str]], findings: Findings) -> bool:
    for names in required:
        if row.cells.keys().isdisjoint(names):
            index, heading = next(item for item in header.headings.items() if item[1].column.name in names)
            detail = "A value is missing. Fill it in, or delete the row if it is a total or a note."
            findings.error(row.place._replace(column=index, header=heading.text), "missing_value", detail)
            return False
    return True


def _check_unheaded(sheet: Sheet, header: Header, lines: dict[int, Line], findings: Findings) -> None:
    seen = {*header.headings, *header.strangers}
    last = max(seen)
    for row, line in lines.items():
        for index in sorted(line.keys() - seen):
            seen.add(index)
            place, value = Place(sheet, row, index), quoted(line[index])
            if sheet.is_file and index > last:
                detail = f"{value} has no header. A value with a separator in it, like 1,5, needs quotes."
                findings.error(place, "too_many_cells", detail)
            else:
                findings.warn(place, "ignored_column", f"The column of {value} has no header and is ignored.")
