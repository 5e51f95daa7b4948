"""A workbook from grids."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill

from app.formats.refusal import refusal
from app.formats.tables.cells.sheet import column_letters
from app.formats.tables.tables_out.grid import Entry, Grid, Share, Verbatim, as_text

_MAX_ROWS, _MAX_COLUMNS, _MAX_CHARACTERS = 1_048_576, 16_384, 32_767
_DIGITS_KEPT = 15
_NARROWEST, _WIDEST, _NUMBER_WIDTH = 10, 110, 17
_ROWS_MEASURED = 200
_LEFT = Alignment(horizontal="left")
# The indent keeps a header clear of its filter's button.
_RIGHT = Alignment(horizontal="right", indent=2)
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
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0  # One page wide.
    sheet.auto_filter.ref = f"A1:{column_letters(len(grid.headers))}{len(grid.rows) + 1}"
    sheet.append([_head_column(sheet, grid, key, column) for column, key in enumerate(grid.headers, 1)])
    for row in grid.rows:
        sheet.append([_cell(sheet, row.get(key)) for key in grid.headers])


def _head_column(sheet: Any, grid: Grid, key: str, column: int) -> Any:
    """Fits the column's width to its entries, and gives a header that lines up with them."""
    entries = [entry for row in grid.rows[:_ROWS_MEASURED] if (entry := row.get(key)) is not None]
    texts = [grid.headers[key], *(as_text(entry) or str(entry)[:_NUMBER_WIDTH] for entry in entries)]
    width = min(max(max(map(len, texts)) + 4, _NARROWEST), _WIDEST)
    sheet.column_dimensions[column_letters(column)].width = width
    cell = _cell(sheet, Verbatim(grid.headers[key]))
    cell.font, cell.fill = _HEADER_FONT, _HEADER_FILL
    if entries and all(isinstance(entry, int | float | Share) for entry in entries):
        cell.alignment = _RIGHT
    return cell


def _cell(sheet: Any, entry: Entry) -> Any:
    if isinstance(entry, int | float) and float(f"{entry:.{_DIGITS_KEPT}g}") != entry:
        entry = Verbatim(repr(entry))  # As a number it would lose its last digits.
    if (text := as_text(entry)) is not None:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # Never a formula or an error, whatever it starts with.
        cell.number_format = "@" if len(text) < 256 else "General"  # Old Excel hides longer ones.
    elif isinstance(entry, datetime):
        cell = WriteOnlyCell(sheet, entry.replace(tzinfo=None))
        cell.alignment = _LEFT
        cell.number_format = "yyyy-mm-dd hh:mm:ss" if entry.second else "yyyy-mm-dd hh:mm"
    elif isinstance(entry, Share):
        cell = WriteOnlyCell(sheet, entry.value)
        cell.number_format = "0.0%"
    else:
        return entry
    return cell
