"""A file as people really save it gives the same problem as a clean one."""

import csv
import json
import unicodedata

import pytest

from tests.formats.saving import (
    OPERATIONS,
    PROBLEM,
    csv_text,
    document,
    places,
    read,
    replaced,
    with_xml_replaced,
    workbook,
)

HEADER, *ROWS = OPERATIONS
CLEAN = csv_text(OPERATIONS)
CONTINENTAL = replaced(OPERATIONS, {1.5: "1,5", 1150: "1.150", 3000: "3.000"})
LAYOUTS = {
    "clean": OPERATIONS,
    "capitals and spaces in headers": [[f" {name.upper()} " for name in HEADER], *ROWS],
    "synonyms": [
        ["Lot ID", "Step", "ATE", "Handler", "Kit", "Processing-Time", "DueDate", "weight", "Qty"],
        *ROWS,
    ],
    "units in headers": replaced(OPERATIONS, {"duration": "Duration (min)", "quantity": "Qty [pcs]"}),
    "a title above the header": [["Lots"], [], ["Exported by", "MES, line 2"], *OPERATIONS],
    "group names above the header": [["Lot", None, "Resources", None, None, "Time"], *OPERATIONS],
    "empty rows": [HEADER, [], ROWS[0], [None] * 9, [" "], *ROWS[1:], [], []],
    "an empty first column": [[None, *row] for row in OPERATIONS],
    "columns in another order": [row[::-1] for row in OPERATIONS],
    "an extra column": [[*HEADER, "operator"], *([*row, "Mei"] for row in ROWS)],
    "a lot's values on its first row only": [HEADER, ROWS[0], *(row[:6] for row in ROWS[1:])],
    "spaces around values": replaced(OPERATIONS, {"T1": " T1\xa0", 90: " 90 "}),
    "dashes for no value": [*OPERATIONS[:-1], [*ROWS[-1][:6], "-", "-", "-"]],
    "decimal commas and thousands points": CONTINENTAL,
    "thousands commas": replaced(OPERATIONS, {1.5: "1.5", 1150: "1,150", 3000: "3,000"}),
    "thousands spaces": replaced(OPERATIONS, {1150: "1\u202f150,0", 3000: "3'000"}),
    "other spellings of numbers": replaced(OPERATIONS, {90: "90.0", 75: "7.5E+01", 60: "\uff16\uff10"}),
    "durations with units": replaced(OPERATIONS, {90: "1.5 h", 75: "1:15", 60: "3600s"}),
}
TEXTS = {
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": csv_text(OPERATIONS, "\t").encode("utf-16"),
    "UTF-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "semicolons": csv_text(CONTINENTAL, ";"),
    "bars": csv_text(OPERATIONS, "|"),
    "a sep= line": "sep=;\r\n" + csv_text(OPERATIONS, ";"),
    "Unix line ends": CLEAN.replace("\r\n", "\n"),
    "old Mac line ends": CLEAN.replace("\r\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "a DOS end mark": CLEAN + "\x1a",
    "everything quoted": csv_text(OPERATIONS, quoting=csv.QUOTE_ALL),
    "a space after each separator": csv_text(OPERATIONS, quoting=csv.QUOTE_ALL).replace(",", ", "),
    "a separator after each row": CLEAN.replace("\r\n", ",\r\n"),
    "Excel's way of keeping zeros": csv_text(replaced(OPERATIONS, {"007": '="007"'})),
    "JSON with a byte-order mark": json.dumps(PROBLEM).encode("utf-8-sig"),
    "JSON in UTF-16": json.dumps(PROBLEM, indent=2).replace("\n", "\r\n").encode("utf-16"),
    "JSON with numbers as strings": json.dumps(
        json.loads(json.dumps(PROBLEM), parse_int=str, parse_float=str)
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_layouts_as_csv(layout, separator):
    assert document(csv_text(LAYOUTS[layout], separator)) == PROBLEM


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_as_a_workbook(layout):
    assert document(workbook({"Sheet1": LAYOUTS[layout]})) == PROBLEM


@pytest.mark.parametrize("way", TEXTS)
def test_ways_of_saving_text(way):
    assert document(TEXTS[way]) == PROBLEM


def test_what_is_ignored_or_assumed_draws_a_warning():
    sheets = {"notes": [["Ask Mei"]], "empty": [], "week 52": LAYOUTS["an extra column"]}
    problem, warnings = read(workbook(sheets))
    assert problem == PROBLEM
    assert places(warnings) == [
        ("ignored_sheet", "#/notes"),
        ("ignored_column", "#/week 52/1/J"),
        ("assumed_quantity", "#/week 52"),
    ]


def test_a_number_shown_as_007_is_the_id_007():
    def pad(book):
        for row in (2, 3, 4):
            book.active.cell(row, 1, 7).number_format = "000"

    assert document(workbook({"operations": OPERATIONS}, pad)) == PROBLEM


def test_a_numeric_id_has_no_decimals():
    content = workbook({"operations": replaced(OPERATIONS, {"007": 1234})})
    assert document(with_xml_replaced(content, b">1234<", b">1234.0<"))["jobs"][0]["id"] == "1234"


def test_merged_cells_hold_for_each_of_their_rows():
    def merge(book):
        for cells in ("A2:A4", "B2:B3", "D2:D3"):
            book.active.merge_cells(cells)

    assert document(workbook({"operations": OPERATIONS}, merge)) == PROBLEM


def test_accents_as_macos_stores_them_name_the_same_lot():
    rows = [HEADER, ["Zoë", *ROWS[0][1:]], [unicodedata.normalize("NFD", "Zoë"), *ROWS[2][1:]]]
    assert [job["id"] for job in document(csv_text(rows))["jobs"]] == ["Zoë"]


@pytest.mark.parametrize(
    "text",
    ["2 2\n0 3 1 4\n1 2 0 5\n", "# a comment\n2 2 1\n2 1 1 3 1 2 4\n2 1 2 2 1 1 5\n"],
    ids=["jsp", "fjsp"],
)
def test_benchmark_text_with_tabs_crlf_or_utf16(text):
    clean = document(text)
    assert [operation["options"][0]["duration"] for operation in clean["jobs"][1]["operations"]] == [2, 5]
    assert document(text.replace(" ", "\t").replace("\n", "\r\n")) == clean
    assert document(text.encode("utf-16")) == clean
