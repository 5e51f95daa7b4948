"""Holds a plan to the scheduling rules. It shares no code with the engine, so it is a second opinion."""

from collections.abc import Iterable, Sequence

from app.domain.faults import Fault, fault, first_errors, first_warnings, quote
from app.domain.fields.clock import Timestamps
from app.domain.problem import Problem
from app.domain.reports.abandoning import while_wanted
from app.domain.reports.kpis import summarise
from app.domain.rules.fixed_work import fixed_placement
from app.domain.rules.floor import Floor, first_overlap, key_of, label
from app.domain.rules.matching import match_rows
from app.domain.rules.rows import Booking, Bookings, Placed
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
    found = Inspection(floor, placements, exact=exact)
    return Verdict(
        valid=not found.errors,
        errors=first_errors(found.errors),
        warnings=first_warnings(found.warnings),
        kpis=summarise(floor, found.bookings, Timestamps(floor.problem)) if found.is_complete else None,
    )


class Inspection:
    """The faults of one plan. `bookings` are the rows that make enough sense to be checked further."""

    def __init__(self, floor: Floor, placements: Iterable[Placed], *, exact: bool) -> None:
        self._floor = floor
        self._exact = exact
        self._now = floor.problem.now
        rows, by_job, self.errors = match_rows(floor, while_wanted(placements))
        self.warnings: list[Fault] = []
        self.is_complete = not self.errors
        self.bookings = Bookings(rows if exact else in_sequence(floor, rows), by_job)
        self._check_units()
        self._check_jobs()

    def _reject(self, code: str, row: Booking, field: str, finding: str) -> None:
        self.errors.append(_fault(code, row, field, finding))

    def _check_units(self) -> None:
        """Everything that depends on what the units did before."""
        history = UnitHistory(self._floor)
        holders: dict[str, Booking] = {}
        with_free_work: set[str] = set()
        for row in while_wanted(self.bookings.in_sequence):
            self._check_overlap(row, holders)
            if not row.step.is_fixed:
                self._check_setup(row, history.setup_for(row))
                self._check_availability(row)
                with_free_work.update(row.units)
            elif used := with_free_work.intersection(row.units):
                finding = f"is fixed, but free work comes before it on {quote(min(used))}"
                self._reject("free_before_fixed", row, "start", finding)
            history.record(row)

    def _check_overlap(self, row: Booking, holders: dict[str, Booking]) -> None:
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

    def _check_setup(self, row: Booking, needed: int) -> None:
        given = row.start - row.setup_start
        if given != needed:
            code = "setup_too_short" if given < needed else "setup_too_long"
            found = _fault(code, row, "setup_start", f"has a setup of {given}, and needs {needed}")
            (self.errors if given < needed or self._exact else self.warnings).append(found)

    def _check_availability(self, row: Booking) -> None:
        floor = self._floor
        if row.setup_start < self._now:
            finding = f"takes its units at {row.setup_start}, before now ({self._now})"
            self._reject("before_now", row, "setup_start", finding)
        for unit in row.units:
            available = floor.available_from.get(unit)
            if available is not None and row.setup_start < available:
                finding = f"takes {quote(unit)} at {row.setup_start}, before it is available at {available}"
                self._reject("unit_unavailable", row, "setup_start", finding)
            if floor.down[unit] and (down := first_overlap(floor.down[unit], row.setup_start, row.end)):
                finding = f"holds {quote(unit)}, which is down from {down[0]} to {down[1]}"
                self._reject("during_downtime", row, "start", finding)

    def _check_jobs(self) -> None:
        """Everything that depends on the job: lengths, fixed work, order and waits."""
        for _, route in self.bookings.by_job:
            for row in route:
                if row.step.is_fixed:
                    self._check_unmoved(row)
                else:
                    self._check_length_and_release(row)
                if row.previous_end is not None:
                    self._check_wait(row, row.previous_end)

    def _check_length_and_release(self, row: Booking) -> None:
        if (length := row.end - row.start) != (time := row.step.time_in(row.configuration)):
            self._reject("wrong_duration", row, "end", f"lasts {length}, but its option takes {time}")
        if row.start < row.step.release:
            finding = f"starts at {row.start}, before the job's release at {row.step.release}"
            self._reject("before_release", row, "start", finding)

    def _check_wait(self, row: Booking, previous_end: int) -> None:
        if (wait := row.start - previous_end) < 0:
            finding = f"starts at {row.start}, before the job's previous step ends at {previous_end}"
            self._reject("out_of_order", row, "start", finding)
        elif wait < row.step.min_wait and not row.step.is_fixed:
            finding = f"waits {wait}, less than its min_wait of {row.step.min_wait}"
            self._reject("wait_too_short", row, "start", finding)
        if self.is_complete and (excess := row.excess_wait()):
            finding = f"waits {excess} longer than its max_wait"
            self.warnings.append(_fault("max_wait_exceeded", row, "start", finding))

    def _check_unmoved(self, row: Booking) -> None:
        fixed = fixed_placement(self._floor.problem, row.step.job, row.step.operation)
        for field in ("configuration", "units", "start", "end", "setup_start"):
            given, wanted = getattr(row, field), getattr(fixed, field)
            if set(given) != set(wanted) if field == "units" else given != wanted:
                self._reject("fixed_moved", row, field, f"is fixed with {field} {wanted}, not {given}")
                return


def _fault(code: str, row: Booking, field: str, finding: str) -> Fault:
    return fault(code, ("operations", row.index, field), f"{label(key_of(row))} {finding}.")
