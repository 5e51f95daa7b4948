"""Turns the engine's placements into the schedule that leaves the service."""

import math
from collections.abc import Iterable, Sequence

from app.domain.faults import Fault, fault
from app.domain.fields.clock import Timestamps
from app.domain.options import Objective
from app.domain.problem import Operation, Problem
from app.domain.reports.kpis import objective_value, wait_violations
from app.domain.rules.floor import Floor, key_of
from app.domain.schedule import Placement, Schedule, ScheduledOperation
from app.domain.verifier import verify_on


class InvalidScheduleError(RuntimeError):
    """The engine made a schedule that breaks the rules: a bug, never the user's doing."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(" ".join(error.detail for error in self.faults[:10]))


def build_schedule(
    problem: Problem, placements: Sequence[Placement], objective: Objective, lower_bound: float
) -> Schedule:
    """The verified schedule with its KPIs. Raises `InvalidScheduleError`."""
    floor = Floor(problem)
    verdict = verify_on(floor, placements, exact=True)
    if verdict.kpis is None or not verdict.valid:
        raise InvalidScheduleError(verdict.errors)
    value = objective_value(verdict.kpis, objective)
    # The engine sums in floating point, so a bound that is met may differ in its last digits.
    if math.isclose(lower_bound, value, rel_tol=1e-12, abs_tol=1e-9):
        lower_bound = value
    if not lower_bound <= value:
        detail = f"The lower bound {lower_bound} is above the objective {value}."
        raise InvalidScheduleError([fault("bound_above_objective", ("lower_bound",), detail)])

    stamps = Timestamps(problem)
    rows = {key_of(row): row for row in placements}
    return Schedule(
        makespan=verdict.kpis.makespan,
        objective=value,
        excess_wait=verdict.kpis.excess_wait,
        lower_bound=lower_bound,
        time_unit=problem.time_unit,
        operations=[_describe(row, floor.operations[key][1], stamps) for key, row in rows.items()],
        violations=list(wait_violations(problem, rows)),
        kpis=verdict.kpis,
        job_metadata={job.id: job.metadata for job in problem.jobs if job.metadata is not None} or None,
    )


def _describe(row: Placement, operation: Operation, stamps: Timestamps) -> ScheduledOperation:
    return ScheduledOperation(
        job=row.job,
        operation=row.operation,
        configuration=row.configuration,
        units=row.units,
        setup_start=row.setup_start,
        start=row.start,
        end=row.end,
        setup_start_at=stamps[row.setup_start],
        start_at=stamps[row.start],
        end_at=stamps[row.end],
        fixed=None if operation.fixed is None else True,
        metadata=operation.metadata,
    )
