"""A problem from sheets, with every fault shown at its cell."""

from collections.abc import Sequence
from datetime import datetime, time

from app.domain.faults import Fault, InvalidInputError
from app.domain.limits import Limits
from app.domain.problem import Problem
from app.domain.validation import parse_problem
from app.formats.refusal import quoted, refusal
from app.formats.tables.cells.dates import DateReader
from app.formats.tables.cells.sheet import CellError, Findings, Sheet
from app.formats.tables.layout.catalogue import sort_sheets
from app.formats.tables.rows.located import Document, place_of, values_of
from app.formats.tables.rows.typed import read_table
from app.formats.tables.rows.values import Reading
from app.formats.tables.schema import DOWNTIME, SETTINGS, SETUP_RULES, SETUP_SETTINGS, SETUPS
from app.formats.tables.tables_in.floor import Floor
from app.formats.tables.tables_in.jobs import read_jobs
from app.formats.tables.tables_in.settings import read_settings
from app.formats.tables.tables_in.setups import read_setup_times


def read_tables(
    sheets: Sequence[Sheet], reading: Reading, start: str | None, timezone: str | None, limits: Limits
) -> tuple[Problem, list[Fault]]:
    """`start` and `timezone` apply where the settings table has none."""
    document = _assemble(sheets, reading, limits)
    plain = values_of(document)
    _set_time_zero(plain, reading, start, timezone)
    findings = reading.findings
    try:
        problem, warnings = parse_problem(plain, limits)
    except InvalidInputError as error:
        raise InvalidInputError(findings.errors + at_cells(error.faults, document, findings)) from None
    findings.raise_errors()
    return problem, findings.warnings + at_cells(warnings, document, findings)


def at_cells(faults: Sequence[Fault], document: Document, findings: Findings) -> list[Fault]:
    """The faults of a document, moved to their cells. A row that has its error already gets no echo."""
    placed = []
    for fault in faults:
        place = place_of(document, fault.pointer)
        if place is None:
            placed.append(fault)
        elif place.whole_row() not in findings.faulty_rows:
            placed.append(place.fault(fault.code, fault.detail))
    return placed


def _assemble(sheets: Sequence[Sheet], reading: Reading, limits: Limits) -> Document:
    tables = sort_sheets(sheets, reading.findings)
    document = read_settings(tables.get(SETTINGS), reading)
    setups = {field: document.pop(name) for name, field in SETUP_SETTINGS.items() if name in document}
    floor = Floor(tables, reading)
    document["jobs"] = read_jobs(tables, floor, reading, limits)
    setups["times"] = [
        entry | {end: floor.refer_to(entry[end]) for end in ("from", "to")}
        for entry in read_setup_times(tables.get(SETUPS), reading)
    ]
    setups["rules"] = [row.cells for row in read_table(tables.get(SETUP_RULES), SETUP_RULES, reading)]
    return document | {
        "setups": setups,
        "downtime": [row.cells for row in read_table(tables.get(DOWNTIME), DOWNTIME, reading)],
        "resources": floor.resources(),
        "configurations": floor.configurations(),
    }


def _set_time_zero(document: Document, reading: Reading, start: str | None, timezone: str | None) -> None:
    if "start" not in document and start:
        document["start"] = _read_start(start, reading).isoformat()
    if "start" not in document and (earliest := reading.earliest_date):
        document["start"] = datetime.combine(earliest, time(), earliest.tzinfo).isoformat()
        detail = (
            f"The tables have dates but no start, so the plan starts at 00:00 on {earliest.date()}, the day "
            "of the earliest. Lateness depends on this: set `start`, or give it in a settings table."
        )
        reading.findings.warnings.append(Fault(code="assumed_start", pointer="#/start", detail=detail))
    if "start" in document:
        if timezone:
            document.setdefault("timezone", timezone)
        # With no zone the times are the planner's wall clock, and UTC hands them back unchanged.
        if "timezone" not in document and datetime.fromisoformat(document["start"]).tzinfo is None:
            document["start"] += "Z"


def _read_start(text: str, reading: Reading) -> datetime:
    try:
        moment = DateReader(reading.date_order, ()).moment(text.strip())
    except CellError as error:
        raise refusal(error.code, f"`start`: {error.detail}") from None
    if moment is None:
        raise refusal("invalid_date", f"`start` must be a date like 2026-12-21T06:00, not {quoted(text)}.")
    return moment
