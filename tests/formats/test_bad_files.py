"""Files that are damaged, too large or something else altogether."""

import json
from random import Random

import pytest

from app.domain.faults import InvalidInputError
from app.domain.limits import Limits
from app.formats.reading import InputFile, read_problem
from app.formats.writing import problem_csv_files
from tests.formats.saving import (
    OPERATIONS,
    PROBLEM,
    csv_text,
    document,
    faults,
    only_fault,
    places,
    read,
    replaced,
    with_xml_replaced,
    workbook,
)
from tests.strategies import random_problem

CLEAN = workbook({"operations": OPERATIONS})
WITH_FORMULA = workbook({"operations": replaced(OPERATIONS, {90: "=45*2"})})


@pytest.mark.parametrize(
    ("files", "code"),
    [
        ({}, "no_file"),
        (b"", "empty_file"),
        (b"\xef\xbb\xbf\r\n", "empty_file"),
        (b",,,\r\n", "missing_table"),
        (csv_text(OPERATIONS[:1]).encode(), "no_operations"),
        (b"Dear Mei, the plan follows.", "missing_table"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "unsupported_format"),
        (CLEAN[:-100], "invalid_workbook"),
        (with_xml_replaced(CLEAN, b"</sheetData>", b""), "invalid_workbook"),
        (
            with_xml_replaced(CLEAN, b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'),
            "invalid_workbook",
        ),
        (workbook({"operations": []}), "missing_table"),
        (b'{"jobs": [', "invalid_json"),
        ({"a.json": json.dumps(PROBLEM), "jobs.csv": "lot\nA"}, "too_many_files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_holds_no_problem_says_so(files, code):
    assert only_fault(files).code == code


def test_the_format_can_be_named():
    assert only_fault(csv_text(OPERATIONS), input_format="json").code == "invalid_json"
    assert (
        document("1 1\n0 7\n", input_format="jsp")["jobs"][0]["operations"][0]["options"][0]["duration"] == 7
    )


def test_a_formula_counts_by_its_saved_value():
    assert document(with_xml_replaced(WITH_FORMULA, b"<v />", b"<v>90</v>")) == PROBLEM


@pytest.mark.parametrize("placeholder", [b"<v />", b"<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_refused(placeholder):
    found = faults(with_xml_replaced(WITH_FORMULA, b"<v />", placeholder))
    assert places(found) == [("formula_without_value", "#/operations/2/F")]


def test_a_formula_that_gives_empty_text_is_an_empty_cell():
    content = workbook({"operations": [*OPERATIONS[:-1], [*OPERATIONS[-1][:6], '=""']]})
    assert document(with_xml_replaced(content, b'<c r="G5">', b'<c r="G5" t="str">')) == PROBLEM


def test_the_size_limit_holds_for_what_workbooks_unpack_to():
    padded = with_xml_replaced(CLEAN, b"<sheetData>", b"<sheetData>" + b" " * 600_000)
    limits = Limits(max_body_bytes=1_000_000)
    assert len(padded) < 10_000
    assert document(padded, limits=limits) == PROBLEM
    fault = only_fault({"a.xlsx": padded, "b.xlsx": padded}, limits=limits)
    assert (fault.code, "max_body_bytes" in fault.detail) == ("limit_exceeded", True)


def test_a_cell_in_the_far_corner_costs_nothing():
    content = workbook({"operations": OPERATIONS}, lambda book: book.active.cell(2, 16384, "x"))
    far = with_xml_replaced(content, b'<c r="XFD2"', b'<c r="XFD1048576"')
    problem, warnings = read(far)
    assert (problem, warnings[0].pointer) == (PROBLEM, "#/operations/1048576/XFD")


def test_the_number_of_operations_and_of_cells_is_limited():
    assert document(CLEAN, limits=Limits(max_operations=3)) == PROBLEM
    assert "max_operations" in only_fault(CLEAN, limits=Limits(max_operations=2)).detail
    assert "cells" in only_fault(csv_text(OPERATIONS) + "," * 5_000_000).detail


def test_any_damage_to_a_table_gives_a_problem_or_storable_faults():
    rng = Random(0)
    junk = [
        "",
        "-",
        "0",
        "-1",
        "1e99",
        "x",
        "R0",
        "C0+R1",
        '"\\ud800"',
        '"""\\u0000"""',
        "[1]",
        "[]",
        "1,5",
        "\0",
    ]
    junk += [
        "0001-01-01",
        "9999-12-31 24:00",
        "1/2/3",
        "job",
        "from",
        "sequence",
        "attribute:",
        "25:61",
        "{}",
    ]
    messages = []
    for _ in range(250):
        source = read_problem([InputFile("p", json.dumps(random_problem(rng)).encode())])[0]
        tables = {name: content.decode().splitlines() for name, content in problem_csv_files(source).items()}
        for lines in rng.choices([lines for lines in tables.values() if len(lines) > 1], k=2):
            cells = lines[row := rng.randrange(len(lines))].split(",")
            cells[rng.randrange(len(cells))] = rng.choice(junk)
            lines[row] = ",".join(cells)
        try:
            read({f"{name}.csv": "\n".join(lines) for name, lines in tables.items()})
        except InvalidInputError as error:
            messages.append(str(error).encode())
    assert 100 < len(messages) < 250
    assert not any(b"\0" in message for message in messages)
