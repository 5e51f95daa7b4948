"""Fixed work is a fact, but facts must agree with each other."""

from collections import defaultdict
from collections.abc import Iterator

from app.domain.faults import Fault, Path, fault, quote
from app.domain.fields.clock import SECONDS
from app.domain.problem import Job, Operation, Problem
from app.domain.rules.durations import processing_time
from app.domain.rules.floor import Floor, first_overlap, key_of, label
from app.domain.schedule import Placement

_SHIFT_SECONDS = 8 * 3600


def fixed_placement(problem: Problem, job: Job, operation: Operation) -> Placement | None:
    """Where an operation is fixed, with the defaults filled in."""
    fixed = operation.fixed
    if fixed is None or (option := operation.option_for(fixed.configuration)) is None:
        return None
    return Placement(
        job=job.id,
        operation=operation.id,
        configuration=fixed.configuration,
        units=fixed.units,
        setup_start=fixed.start if fixed.setup_start is None else fixed.setup_start,
        start=fixed.start,
        end=fixed.start + processing_time(problem, job, option) if fixed.end is None else fixed.end,
    )


class FixedWork:
    """All of a problem's fixed operations, in order of time."""

    def __init__(self, floor: Floor) -> None:
        self._floor = floor
        self._problem = problem = floor.problem
        self._by_job: list[tuple[Placement, Path]] = [
            (row, ("jobs", job_index, "operations", index, "fixed"))
            for job_index, job in enumerate(problem.jobs)
            for index, operation in enumerate(job.operations)
            if (row := fixed_placement(problem, job, operation))
        ]
        self._by_time = sorted(self._by_job, key=lambda item: (item[0].setup_start, item[0].end))
        self.units = {unit for row, _ in self._by_job for unit in row.units}

    def errors(self) -> Iterator[Fault]:
        yield from self._overlaps_in_jobs()
        yield from self._overlaps_on_units()

    def warnings(self) -> Iterator[Fault]:
        for row, path in self._by_job:
            yield from self._doubts(row, path)
        if self._by_time and self._by_time[-1][0].setup_start > self._problem.now:
            yield from self._idle_units()

    def _overlaps_in_jobs(self) -> Iterator[Fault]:
        previous = None
        for row, path in self._by_job:
            job, _ = self._floor.operations[key_of(row)]
            if previous is not None and previous.job == row.job:
                end, what = previous.end, f"the end of {quote(previous.operation)}"
            else:
                end, what = row.start if job.previous_end is None else job.previous_end, "its previous_end"
            if row.start < end:
                detail = f"{label(key_of(row))} starts at {row.start}, before {what} at {end}."
                yield fault("fixed_overlap", path, detail)
            previous = row

    def _overlaps_on_units(self) -> Iterator[Fault]:
        holder: dict[str, Placement] = {}
        for row, path in self._by_time:
            taken = [unit for unit in row.units if unit in holder and row.setup_start < holder[unit].end]
            if taken:
                other = holder[taken[0]]
                detail = (
                    f"{label(key_of(row))} takes {quote(taken[0])} at {row.setup_start}, "
                    f"but {label(key_of(other))} holds it until {other.end}."
                )
                yield fault("fixed_overlap", path, detail)
            holder.update(
                {unit: row for unit in row.units if unit not in taken or row.end > holder[unit].end}
            )

    def _doubts(self, row: Placement, path: Path) -> Iterator[Fault]:
        for unit in row.units:
            if down := first_overlap(self._floor.down[unit], row.setup_start, row.end):
                detail = (
                    f"{label(key_of(row))} overlaps the downtime of {quote(unit)} "
                    f"from {down[0]} to {down[1]}. It is fixed, so it stays."
                )
                yield fault("fixed_during_downtime", path, detail)
                break
        fixed = self._floor.operations[key_of(row)][1].fixed
        if fixed is not None and fixed.end is None and row.end < self._problem.now:
            detail = (
                f"{label(key_of(row))} has no end, and by its option's time it ended at {row.end}, "
                f"before now ({self._problem.now}). If it is still running, give the end you expect."
            )
            yield fault("fixed_end_assumed", path, detail)

    def _idle_units(self) -> Iterator[Fault]:
        """Far ahead means that a shift, or any operation that the pool can run, would have fitted."""
        shift = _SHIFT_SECONDS // SECONDS[self._problem.time_unit]
        longest = self._longest_operations()
        free_from: dict[str, int] = {}
        for row, path in self._by_time:
            for unit in row.units:
                usable = self._floor.usable_from(unit)
                idle = row.setup_start - max(usable, free_from.get(unit, usable))
                if idle > min(shift, longest[self._floor.pool_of[unit].id]):
                    detail = (
                        f"{quote(unit)} stands idle for {idle} {self._problem.time_unit}s until "
                        f"{label(key_of(row))}, since no free work goes before fixed work."
                    )
                    yield fault("idle_before_fixed", path, detail)
                    break
            free_from.update(dict.fromkeys(row.units, row.end))

    def _longest_operations(self) -> dict[str, int]:
        longest: dict[str, int] = defaultdict(int)
        for job, operation in self._floor.operations.values():
            for option in operation.options:
                time = processing_time(self._problem, job, option)
                for pool in self._floor.configurations[option.configuration].resources:
                    longest[pool] = max(longest[pool], time)
        return longest
