"""Dates and numbers: each spelling has one meaning, or is refused with the option that settles it."""

from datetime import datetime, time, timedelta

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from tests.formats.saving import csv_text, document, faults, only_fault, places, read, workbook

START = "2026-12-21T06:00+08:00"
AFTERNOON = datetime.fromisoformat("2026-12-21T14:30")


def lots(header, *values):
    """One lot for each value of the column."""
    extra = [] if header.startswith("duration") else ["duration"]
    rows = ([f"L{n}", "FT", "T", value, *[5] * len(extra)] for n, value in enumerate(values))
    return [["lot", "step", "tester", header, *extra], *rows]


def dues(content, **options):
    return [job["due"] for job in document(content, **options)["jobs"]]


def durations(content, **options):
    return [job["operations"][0]["options"][0]["duration"] for job in document(content, **options)["jobs"]]


@pytest.mark.parametrize(
    "due",
    [
        AFTERNOON,
        "2026-12-21T14:30:00",
        "2026-12-21 06:30Z",
        "2026-12-21T15:30:00.000+09:00",
        "2026/12/21 14:30",
        "2026/12/21 下午 02:30",
        "2026年12月21日 14:30",
        "21.12.2026 14:30",
        "12/21/2026 2:30 PM",
        "21 Dec 2026 14:30",
        "December 21, 2026, 2:30 pm",
        "21-Dec-26 14:30",
        510,
        "8.5 h",
        timedelta(hours=8, minutes=30),
    ],
)
def test_spellings_of_one_due_time(due):
    assert dues(workbook({"operations": lots("due", due)}), start=START) == [510]


def test_midnight_and_noon():
    values = ("2026-12-22", "2026-12-21 24:00", "2026-12-22 12:00 AM", "2026-12-21 12:00 PM")
    assert dues(csv_text(lots("due", *values)), start=START) == [1080, 1080, 1080, 360]


def test_the_dates_of_an_old_mac_workbook():
    content = workbook({"operations": lots("due", AFTERNOON)}, lambda book: setattr(book, "epoch", MAC_EPOCH))
    assert dues(content, start=START) == [510]


def test_a_date_that_reads_two_ways_names_both_and_the_option():
    content = {"operations.csv": csv_text(lots("due", "03/04/2026"))}
    fault = only_fault(content)
    assert (fault.code, fault.pointer) == ("ambiguous_date", "#/operations.csv/2/D")
    assert all(part in fault.detail for part in ("`date_order`", "dmy (3 April 2026)", "mdy (4 March 2026)"))
    assert dues(content, date_order="mdy", start="2026-03-03") == [24 * 60]
    assert dues(content, date_order="dmy", start="2026-04-01") == [48 * 60]


def test_another_date_of_the_table_settles_the_order():
    assert dues(csv_text(lots("due", "03/04/2026", "13/04/2026")), start="2026-04-03") == [0, 10 * 24 * 60]
    mixed = faults(csv_text(lots("due", "03/04/2026", "13/04/2026", "04/13/2026")))
    assert mixed[0].code == "ambiguous_date"


@pytest.mark.parametrize(
    "due", ["2026-02-30", "13/04/2026", "2026-12-21 25:00", "14:30", time(14, 30), "soon"]
)
def test_what_is_no_date_is_refused(due):
    assert only_fault(workbook({"operations": lots("due", due)}), date_order="mdy").code == "invalid_date"


def test_dates_that_lost_their_format_are_not_taken_for_minutes():
    fault = only_fault(csv_text(lots("due", 46377.5, 46378)))
    assert (fault.code, "2026-12-21 12:00" in fault.detail) == ("ambiguous_serial_date", True)
    assert dues(csv_text(lots("due (minutes)", 46377))) == [46377]


def test_dates_with_no_start_count_from_the_earliest_day_with_a_warning():
    problem, warnings = read(csv_text(lots("due", "2026-12-22 01:00", AFTERNOON)), timezone="Asia/Taipei")
    assert problem["start"] == "2026-12-21T00:00:00+08:00"
    assert [job["due"] for job in problem["jobs"]] == [1500, 870]
    assert "assumed_start" in {warning.code for warning in warnings}


def test_a_local_time_that_the_clocks_skip_is_shown_at_its_cell():
    found = faults(csv_text(lots("due", "2026-03-29 02:30")), timezone="Europe/Berlin")
    assert places(found) == [("nonexistent_local_time", "#/upload/2/D")]


@pytest.mark.parametrize("text", ["1.200", "1,200"])
def test_a_number_that_reads_two_ways_names_the_option(text):
    content = csv_text(lots("duration", text), ";")
    fault = only_fault(content)
    assert (fault.code, "`decimal_mark`" in fault.detail) == ("ambiguous_number", True)
    readings = [durations(content, decimal_mark=mark) for mark in ("point", "comma")]
    assert readings == ([[2], [1200]] if "." in text else [[1200], [2]])


def test_another_number_of_the_table_settles_the_decimal_mark():
    assert durations(csv_text(lots("duration", "1.200", "2,5"), ";")) == [1200, 3]
    assert durations(csv_text(lots("duration", "1.200", "2.5"), ";")) == [2, 3]
    assert only_fault(csv_text(lots("duration", "1.200", "2.5", "2,5"))).code == "ambiguous_number"


def test_a_quantity_is_whole():
    assert document(csv_text(lots("qty", "3.000"), ";"))["jobs"][0]["quantity"] == 3000


@pytest.mark.parametrize(
    "text", ["NaN", "inf", "1e999", "n/a", "about 5", "1,2,3", "12 34", "9" * 5000, "#N/A"]
)
def test_what_is_no_number_is_refused(text):
    assert places(faults(csv_text(lots("duration", text)))) == [("invalid_number", "#/upload/2/D")]


def test_lengths_of_time_are_converted_exactly():
    assert durations(workbook({"ops": lots("duration (h)", 1.1, "0.1", time(1, 30), "20 min")})) == [
        66,
        6,
        90,
        20,
    ]


def test_a_rounded_duration_is_warned_of_at_its_cell():
    assert ("rounded_up", "#/upload/3/D") in places(read(csv_text(lots("duration", 5, 5.5)))[1])


@pytest.mark.parametrize("due", [20261221, 202612211400, 20261221140000])
def test_dates_run_together_are_not_taken_for_minutes(due):
    fault = only_fault(csv_text(lots("due", due)))
    assert (fault.code, "2026-12-21" in fault.detail) == ("ambiguous_serial_date", True)


def test_a_number_that_is_no_date_stays_minutes():
    assert dues(csv_text(lots("due", 20261341))) == [20261341]
