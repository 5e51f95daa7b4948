"""Work that is done, running or frozen, and the state that it leaves jobs and units in."""

from app.domain.options import Objective
from app.domain.problem import Job, Problem, Unit
from app.domain.rules.durations import processing_time
from app.domain.schedule import Placement
from app.engine.core.shop import Goal


class FixedWork:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._by_job = {job.id: _placements(problem, job) for job in problem.jobs}
        self.job_end = {
            job.id: rows[-1].end if (rows := self._by_job[job.id]) else job.previous_end
            for job in problem.jobs
        }
        rows = [row for job_rows in self._by_job.values() for row in job_rows]
        self.placements = sorted(rows, key=lambda row: (row.setup_start, row.end))
        self._last_row = {unit: number for number, row in enumerate(self.placements) for unit in row.units}

    def state_of(self, unit: Unit) -> tuple[int, str | None, int | None]:
        """When the unit is free, its configuration, and the number of the fixed row that left it so."""
        now = self._problem.now
        free_at = now if unit.available_from is None else max(now, unit.available_from)
        number = self._last_row.get(unit.id)
        if number is None:
            return free_at, unit.configuration, None
        row = self.placements[number]
        if row.end <= now and unit.configuration not in (None, row.configuration):
            return free_at, unit.configuration, None
        return max(free_at, row.end), row.configuration, number

    def goal(self, weights: Objective) -> Goal:
        objective = weights.setup_time * sum(row.start - row.setup_start for row in self.placements)
        for job in self._problem.jobs:
            if job.operations:
                objective += job.weight * self._job_term(job, weights)
        return Goal(
            makespan=float(weights.makespan),
            tardiness=float(weights.tardiness),
            tardy_jobs=float(weights.tardy_jobs),
            flow_time=float(weights.flow_time),
            setup_time=float(weights.setup_time),
            fixed_objective=float(objective),
            fixed_makespan=max([0, *(row.end for row in self.placements)]),
            fixed_excess=sum(self._excess(job) for job in self._problem.jobs),
        )

    def _job_term(self, job: Job, weights: Objective) -> float:
        """A finished job's whole cost; of any other, the start that its flow time counts from."""
        rows = self._by_job[job.id]
        term = -weights.flow_time * min([job.release, *(row.start for row in rows)])
        if len(rows) < len(job.operations):
            return term
        late = 0 if job.due is None else max(0, rows[-1].end - job.due)
        return (
            term
            + weights.flow_time * rows[-1].end
            + weights.tardiness * late
            + weights.tardy_jobs * (late > 0)
        )

    def _excess(self, job: Job) -> int:
        excess, previous_end = 0, job.previous_end
        for operation, row in zip(job.operations, self._by_job[job.id], strict=False):
            if previous_end is not None and operation.max_wait is not None:
                excess += max(0, row.start - previous_end - operation.max_wait)
            previous_end = row.end
        return excess


def _placements(problem: Problem, job: Job) -> list[Placement]:
    """Worked out here and not by the domain, so that the verifier checks it independently."""
    rows = []
    for operation in job.operations:
        if (fixed := operation.fixed) is None:
            break
        option = next(option for option in operation.options if option.configuration == fixed.configuration)
        rows.append(
            Placement(
                job=job.id,
                operation=operation.id,
                configuration=fixed.configuration,
                units=fixed.units,
                setup_start=fixed.start if fixed.setup_start is None else fixed.setup_start,
                start=fixed.start,
                end=fixed.start + processing_time(problem, job, option) if fixed.end is None else fixed.end,
            )
        )
    return rows
