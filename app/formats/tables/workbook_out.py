"""A workbook from grids."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill

from app.formats.refusal import refusal
from app.formats.tables.grid import Entry, Grid, Share, Verbatim, as_text
from app.formats.tables.sheet import column_letters

_MAX_ROWS, _MAX_COLUMNS, _MAX_CHARACTERS = 1_048_576, 16_384, 32_767
_DIGITS_KEPT = 15
_NARROWEST, _WIDEST, _ROWS_MEASURED = 10, 110, 200
_HEADER_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
_HEADER_FILL = PatternFill("solid", fgColor="1F3A5F")


def to_workbook(grids: Sequence[Grid]) -> bytes:
    for grid in grids:
        _check_fit(grid)
    workbook = Workbook(write_only=True)
    for grid in grids:
        _write_sheet(workbook.create_sheet(grid.name), grid)
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _check_fit(grid: Grid) -> None:
    """openpyxl would cut a long text short without a word."""
    texts = (as_text(entry) for row in grid.rows for entry in row.values() if isinstance(entry, str | list))
    if (
        len(grid.rows) >= _MAX_ROWS
        or len(grid.headers) > _MAX_COLUMNS
        or any(len(text or "") > _MAX_CHARACTERS for text in texts)
    ):
        raise refusal(
            "too_large_for_workbook",
            f"The {grid.name} table does not fit a sheet's {_MAX_ROWS:,} rows, {_MAX_COLUMNS:,} columns and "
            f"{_MAX_CHARACTERS:,} characters a cell. Use JSON.",
        )


def _write_sheet(sheet: Any, grid: Grid) -> None:
    for column, (key, header) in enumerate(grid.headers.items(), 1):
        entries = (row.get(key) for row in grid.rows[:_ROWS_MEASURED])
        longest = max(
            len(header), max((len(as_text(entry) or str(entry)[:19]) for entry in entries), default=0)
        )
        sheet.column_dimensions[column_letters(column)].width = min(max(longest + 4, _NARROWEST), _WIDEST)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0  # One page wide.
    sheet.auto_filter.ref = f"A1:{column_letters(len(grid.headers))}{len(grid.rows) + 1}"
    headers = [_cell(sheet, Verbatim(header)) for header in grid.headers.values()]
    for cell in headers:
        cell.font, cell.fill = _HEADER_FONT, _HEADER_FILL
    sheet.append(headers)
    for row in grid.rows:
        sheet.append([_cell(sheet, row.get(key)) for key in grid.headers])


def _cell(sheet: Any, entry: Entry) -> Any:
    if isinstance(entry, int | float) and float(f"{entry:.{_DIGITS_KEPT}g}") != entry:
        entry = Verbatim(repr(entry))  # As a number it would lose its last digits.
    if (text := as_text(entry)) is not None:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # Never a formula or an error, whatever it starts with.
        cell.number_format = "@" if len(text) < 256 else "General"  # Old Excel hides longer ones.
    elif isinstance(entry, datetime):
        cell = WriteOnlyCell(sheet, entry.replace(tzinfo=None))
        cell.number_format = "yyyy-mm-dd hh:mm:ss" if entry.second else "yyyy-mm-dd hh:mm"
    elif isinstance(entry, Share):
        cell = WriteOnlyCell(sheet, entry.value)
        cell.number_format = "0.0%"
    else:
        return entry
    return cell
