"""Jobs from the tables of operations, jobs, fixed work and metadata."""

from collections.abc import Mapping

from app.domain.faults import InvalidInputError
from app.domain.limits import Limits
from app.formats.json_text import parse_json
from app.formats.refusal import quoted
from app.formats.tables.cells.sheet import Findings, Place, Sheet
from app.formats.tables.cells.texts import join_pieces
from app.formats.tables.layout.header import find_header
from app.formats.tables.rows.located import Cell, Document, Row, merge, warn_of_twins
from app.formats.tables.rows.typed import read_table
from app.formats.tables.rows.values import Reading
from app.formats.tables.schema import FIXED, JOB_FIELDS, JOBS, METADATA, OPERATIONS, Table
from app.formats.tables.tables_in.floor import Floor

_JOB_FIELDS = [column.name for column in JOB_FIELDS]


def read_jobs(
    sheets: Mapping[Table, Sheet], floor: Floor, reading: Reading, limits: Limits
) -> list[Document]:
    findings, sheet = reading.findings, sheets[OPERATIONS]
    _check_operation_count(sheet, limits)
    jobs = _Jobs(floor, findings)
    listed = read_table(sheets.get(JOBS), JOBS, reading)
    for row in listed:
        jobs.add_job(row)
    rows = read_table(sheet, OPERATIONS, reading, floor.kind_columns)
    for row in rows:
        jobs.add_option(row, expects_listed=bool(listed))
    if not rows and not findings.errors:
        report = findings.error if len(sheets) == 1 else findings.warn  # Alone, it is a failed export.
        report(Place(sheet), "no_operations", "There is no row below the header.")
    for row in read_table(sheets.get(FIXED), FIXED, reading):
        jobs.add_fixed(row)
    jobs.add_metadata(read_table(sheets.get(METADATA), METADATA, reading), limits)
    return jobs.in_sequence()


def _check_operation_count(sheet: Sheet, limits: Limits) -> None:
    """Counts on the raw cells, so that a table that is far too long is refused before it is read."""
    if len(sheet.lines) > limits.max_operations:
        header = find_header(sheet, OPERATIONS)
        keys = [
            index for index, heading in header.headings.items() if heading.column.name in ("job", "operation")
        ]
        count = len({tuple(map(line.get, keys)) for row, line in sheet.lines.items() if row > header.row})
        if count > limits.max_operations:
            fault = limits.exceeded("max_operations", f"The table has {count:,} operations")
            raise InvalidInputError([Place(sheet).fault(fault.code, fault.detail)])


class _Jobs:
    def __init__(self, floor: Floor, findings: Findings) -> None:
        self._floor, self._findings = floor, findings
        self._jobs: dict[str, Document] = {}  # Each holds its operations by id until the end.

    def add_job(self, row: Row) -> Document:
        name = row.cells["job"]
        job = self._jobs.setdefault(name.value, {"id": name, "operations": {}})
        merge(job, row.pick(*_JOB_FIELDS), name.value, self._findings)
        return job

    def add_option(self, row: Row, expects_listed: bool) -> None:
        if expects_listed and (lot := row.cells["job"]).value not in self._jobs:
            self._findings.warn(lot.place, "unlisted_job", f"{quoted(lot.value)} is not in the jobs table.")
        name = row.cells.get("operation") or Cell(
            str(row.cells["sequence"].value), row.cells["sequence"].place
        )
        operation = self.add_job(row)["operations"].setdefault(name.value, {"id": name, "options": []})
        merge(operation, row.pick("sequence", "min_wait", "max_wait"), name.value, self._findings)
        if configuration := self._floor.configuration_of(row):
            operation["options"].append(
                {"configuration": configuration, **row.pick("duration", "units_per_hour")}
            )

    def add_fixed(self, row: Row) -> None:
        if operation := self._find(row):
            if "fixed" in operation:
                detail = f"This operation is also fixed at {operation['fixed']['start'].place.whole_row()}."
                self._findings.error(row.place, "conflicting_values", detail)
            configuration = self._floor.refer_to(row.cells["configuration"])
            operation["fixed"] = {
                "configuration": configuration,
                **row.pick("units", "setup_start", "start", "end"),
            }

    def add_metadata(self, rows: list[Row], limits: Limits) -> None:
        pieces: dict[tuple[str | None, str | None], list[Row]] = {}
        for row in rows:
            pieces.setdefault((row.text("job"), row.text("operation")), []).append(row)
        for parts in pieces.values():
            if owner := self._find(parts[0]):
                place = parts[0].cells["json"].place
                try:
                    text = join_pieces(part.cells["json"].value for part in parts)
                    owner["metadata"] = Cell(parse_json(text, limits), place)
                except InvalidInputError as error:
                    self._findings.error(place, error.faults[0].code, error.faults[0].detail)

    def in_sequence(self) -> list[Document]:
        warn_of_twins((job["id"] for job in self._jobs.values()), self._findings)
        for job in self._jobs.values():
            operations = list(job["operations"].values())
            if not operations:
                detail = f"{quoted(job['id'].value)} has no row in the operations table."
                self._findings.warn(job["id"].place, "job_without_operations", detail)
            has_sequence = any("sequence" in operation for operation in operations)
            job["operations"] = self._sorted(operations) if has_sequence else operations
        return list(self._jobs.values())

    def _sorted(self, operations: list[Document]) -> list[Document]:
        by_number: dict[float, Document] = {}
        for operation in operations:
            name, number = operation["id"], operation.pop("sequence", None)
            if number is None:
                detail = f"{quoted(name.value)} has no sequence number, though others of its job have."
                self._findings.error(name.place.whole_row(), "missing_value", detail)
            elif (other := by_number.setdefault(number.value, operation)) is not operation:
                detail = f"{quoted(name.value)} and {quoted(other['id'].value)} have the same number."
                self._findings.error(number.place, "conflicting_values", detail)
        return [by_number[number] for number in sorted(by_number)]

    def _find(self, row: Row) -> Document | None:
        """The operation that a row names, or its job if it names none."""
        name = row.cells["job"]
        found = self._jobs.get(name.value)
        if found and "operation" in row.cells:
            name = row.cells["operation"]
            found = found["operations"].get(name.value)
        if found is None:
            code = "unknown_job" if name is row.cells["job"] else "unknown_operation"
            self._findings.error(name.place, code, f"{quoted(name.value)} is not in the operations table.")
        return found
