"""What a spreadsheet finds in the cells that we write."""

import io
from datetime import datetime

import pytest
from openpyxl import load_workbook

from app.formats.tables.files_out.workbook import to_workbook
from app.formats.tables.tables_out.grid import Grid, Share, Verbatim

SIX = datetime.fromisoformat("2026-12-21T06:00")
# The entry, and its cell's value, type and number format. Some entries equal others of another type.
CELLS = [
    ("=1+1", "=1+1", "s", "@"),
    ("007", "007", "s", "@"),
    ("</t></is></c>&amp;]]>", "</t></is></c>&amp;]]>", "s", "@"),
    ("</sheetData>", "</sheetData>", "s", "@"),
    ("a\r\nb", r'"a\r\nb"', "s", "@"),
    ("批" * 256, "批" * 256, "s", "General"),
    (Verbatim(" #N/A"), " #N/A", "s", "@"),
    ([" #N/A"], '[" #N/A"]', "s", "@"),
    (["T#1", "H#1"], "T#1, H#1", "s", "@"),
    (0, 0, "n", "General"),
    (-1e-9, -1e-9, "n", "General"),
    (2**53 - 1, "9007199254740991", "s", "@"),
    (0.1 + 0.2, "0.30000000000000004", "s", "@"),
    (0.5, 0.5, "n", "General"),
    (Share(0.5), 0.5, "n", "0.0%"),
    (SIX, SIX, "d", "yyyy-mm-dd hh:mm"),
    (SIX.replace(second=59), SIX.replace(second=59), "d", "yyyy-mm-dd hh:mm:ss"),
    (None, None, "n", "General"),
]


@pytest.fixture(scope="module")
def book():
    rows = [{"entry": entry, "number": number} for number, (entry, *_) in enumerate(CELLS)]
    grids = [Grid(name, {"entry": "=</sheetData>", "number": "number"}, rows) for name in ("one", "two")]
    return load_workbook(io.BytesIO(to_workbook(grids)))


def test_each_entry_has_its_value_type_and_format_on_every_sheet(book):
    assert book.sheetnames == ["one", "two"]
    for sheet in book:
        found = [(cell.value, cell.data_type, cell.number_format) for cell in sheet["A"][1:]]
        assert found == [tuple(expected) for _, *expected in CELLS]
        assert [cell.value for cell in sheet["B"][1:]] == list(range(len(CELLS)))


def test_the_header_is_text_and_stays_in_view_with_a_filter(book):
    sheet = book["two"]
    assert (sheet["A1"].value, sheet["A1"].data_type, sheet["A1"].font.bold) == ("=</sheetData>", "s", True)
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A2", "$1:$1")
    assert sheet.auto_filter.ref == f"A1:B{len(CELLS) + 1}"
