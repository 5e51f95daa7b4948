"""Holds a plan to the scheduling rules. It shares no code with the engine, so it is a second opinion."""

from collections.abc import Iterator, Sequence

from app.domain.faults import Fault, Path, fault, first_errors, first_warnings, quote
from app.domain.problem import Problem
from app.domain.reading.references import wrong_units
from app.domain.reports.kpis import summarise, wait_violations
from app.domain.rules.durations import processing_time
from app.domain.rules.fixed_work import fixed_placement
from app.domain.rules.floor import Floor, Key, first_overlap, key_of, label
from app.domain.rules.sequencing import in_sequence
from app.domain.rules.setups import UnitHistory
from app.domain.schedule import Kpis, Output, Placement


class Verdict(Output):
    """Whether a plan can be run. Pointers lead into the plan."""

    valid: bool
    errors: list[Fault]
    warnings: list[Fault]
    kpis: Kpis | None = None
    """Present when the plan places every operation once, on units that can run it."""


def verify(problem: Problem, placements: Sequence[Placement], *, exact: bool = False) -> Verdict:
    """Judges a plan. With `exact`, its rows must be in sequence and no setup longer than needed."""
    return verify_on(Floor(problem), placements, exact=exact)


def verify_on(floor: Floor, placements: Sequence[Placement], *, exact: bool) -> Verdict:
    inspection = _Inspection(floor, placements, exact)
    complete = not inspection.errors
    rows = list(inspection.rows.values())
    if not exact:
        rows = in_sequence(floor, rows)
    inspection.check_units(rows)
    inspection.check_jobs(complete)
    return Verdict(
        valid=not inspection.errors,
        errors=first_errors(inspection.errors),
        warnings=first_warnings(inspection.warnings),
        kpis=summarise(floor, rows) if complete else None,
    )


class _Inspection:
    """Collects the faults of one plan. `rows` are those that make enough sense to be checked further."""

    def __init__(self, floor: Floor, placements: Sequence[Placement], exact: bool) -> None:
        self._floor = floor
        self._exact = exact
        self._index: dict[Key, int] = {}
        self.rows: dict[Key, Placement] = {}
        self.errors: list[Fault] = []
        self.warnings: list[Fault] = []
        for index, row in enumerate(placements):
            if error := next(self._misnamed(row, ("operations", index)), None):
                self.errors.append(error)
            else:
                self.rows[key_of(row)] = row
            self._index.setdefault(key_of(row), index)
        self.errors += (
            fault("missing_operation", ("operations",), f"{label(key)} is not in the plan.")
            for key in floor.operations
            if key not in self._index
        )

    def _misnamed(self, row: Placement, path: Path) -> Iterator[Fault]:
        floor, key = self._floor, key_of(row)
        if key not in floor.operations:
            yield fault("unknown_operation", path, f"The problem has no operation {label(key)}.")
        elif key in self._index:
            yield fault("duplicate_operation", path, f"{label(key)} is in the plan twice.")
        elif floor.operations[key][1].option_for(row.configuration) is None:
            detail = f"{quote(row.configuration)} is not among the options of {label(key)}."
            yield fault("not_an_option", (*path, "configuration"), detail)
        elif strays := [unit for unit in row.units if unit not in floor.units]:
            yield fault("unknown_unit", (*path, "units"), f"There is no unit {quote(strays[0])}.")
        else:
            pools = floor.configurations[row.configuration].resources
            if sorted(floor.pool_of[unit].id for unit in row.units) != sorted(pools):
                yield wrong_units(row.configuration, pools, (*path, "units"))

    def _fault(self, code: str, key: Key, field: str, finding: str) -> Fault:
        return fault(code, ("operations", self._index[key], field), f"{label(key)} {finding}.")

    def _reject(self, code: str, row: Placement, field: str, finding: str) -> None:
        self.errors.append(self._fault(code, key_of(row), field, finding))

    def check_units(self, rows: Sequence[Placement]) -> None:
        """Everything that depends on what the units did before. `rows` are in sequence."""
        history = UnitHistory(self._floor)
        holders: dict[str, Placement] = {}
        with_free_work: set[str] = set()
        for row in rows:
            self._check_overlap(row, holders)
            if not self._floor.is_fixed(row):
                self._check_setup(row, history.setup_for(row))
                self._check_availability(row)
                with_free_work.update(row.units)
            elif used := with_free_work.intersection(row.units):
                finding = f"is fixed, but free work comes before it on {quote(min(used))}"
                self._reject("free_before_fixed", row, "start", finding)
            history.record(row)

    def _check_overlap(self, row: Placement, holders: dict[str, Placement]) -> None:
        for unit in row.units:
            holder = holders.get(unit)
            if holder is not None and row.setup_start < holder.end:
                finding = (
                    f"takes {quote(unit)} at {row.setup_start}, "
                    f"but {label(key_of(holder))} holds it until {holder.end}"
                )
                self._reject("unit_overlap", row, "setup_start", finding)
            if holder is None or row.end >= holder.end:
                holders[unit] = row

    def _check_setup(self, row: Placement, needed: int) -> None:
        given = row.start - row.setup_start
        if given != needed:
            code = "setup_too_short" if given < needed else "setup_too_long"
            found = self._fault(
                code, key_of(row), "setup_start", f"has a setup of {given}, and needs {needed}"
            )
            (self.errors if given < needed or self._exact else self.warnings).append(found)

    def _check_availability(self, row: Placement) -> None:
        floor = self._floor
        if row.setup_start < floor.problem.now:
            finding = f"takes its units at {row.setup_start}, before now ({floor.problem.now})"
            self._reject("before_now", row, "setup_start", finding)
        for unit in row.units:
            available = floor.units[unit].available_from
            if available is not None and row.setup_start < available:
                finding = f"takes {quote(unit)} at {row.setup_start}, before it is available at {available}"
                self._reject("unit_unavailable", row, "setup_start", finding)
            if floor.down[unit] and (down := first_overlap(floor.down[unit], row.setup_start, row.end)):
                finding = f"holds {quote(unit)}, which is down from {down[0]} to {down[1]}"
                self._reject("during_downtime", row, "start", finding)

    def check_jobs(self, complete: bool) -> None:
        """Everything that depends on the job: lengths, fixed work, order and waits."""
        for job in self._floor.problem.jobs:
            previous_end = job.previous_end
            for operation in job.operations:
                if row := self.rows.get((job.id, operation.id)):
                    self._check_operation(row, previous_end)
                    previous_end = row.end
        for violation in wait_violations(self._floor.problem, self.rows) if complete else ():
            finding = f"waits {violation.amount} longer than its max_wait"
            self.warnings.append(self._fault(violation.code, key_of(violation), "start", finding))

    def _check_operation(self, row: Placement, previous_end: int | None) -> None:
        problem = self._floor.problem
        job, operation = self._floor.operations[key_of(row)]
        if fixed := fixed_placement(problem, job, operation):
            self._check_unmoved(row, fixed)
        elif option := operation.option_for(row.configuration):
            if (length := row.end - row.start) != (time := processing_time(problem, job, option)):
                self._reject("wrong_duration", row, "end", f"lasts {length}, but its option takes {time}")
            if row.start < job.release:
                finding = f"starts at {row.start}, before the job's release at {job.release}"
                self._reject("before_release", row, "start", finding)
        if previous_end is None:
            return
        if (wait := row.start - previous_end) < 0:
            finding = f"starts at {row.start}, before the job's previous step ends at {previous_end}"
            self._reject("out_of_order", row, "start", finding)
        elif not fixed and wait < operation.min_wait:
            finding = f"waits {wait}, less than its min_wait of {operation.min_wait}"
            self._reject("wait_too_short", row, "start", finding)

    def _check_unmoved(self, row: Placement, fixed: Placement) -> None:
        for field in ("configuration", "units", "start", "end", "setup_start"):
            given, wanted = getattr(row, field), getattr(fixed, field)
            if set(given) != set(wanted) if field == "units" else given != wanted:
                self._reject("fixed_moved", row, field, f"is fixed with {field} {wanted}, not {given}")
                return
