"""Figures derived from a complete plan."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from operator import itemgetter

from app.domain.fields.clock import Timestamps
from app.domain.fields.values import plain
from app.domain.options import Objective
from app.domain.problem import Job, Problem, Resource
from app.domain.rules.durations import as_written
from app.domain.rules.floor import Floor, Key, Span, key_of, merged
from app.domain.schedule import JobKpis, Kpis, LateJob, Placement, PoolKpis, Violation

Rows = Mapping[Key, Placement]


def summarise(floor: Floor, rows: Sequence[Placement]) -> Kpis:
    """The KPIs of a plan that has every operation once, in sequence."""
    problem = floor.problem
    by_key = {key_of(row): row for row in rows}
    makespan = max(0, max((row.end for row in rows), default=0))
    on_unit: dict[str, list[Placement]] = {unit: [] for unit in floor.units}
    for row in rows:
        for unit in row.units:
            on_unit[unit].append(row)
    pools = [_pool_kpis(floor, pool, on_unit, makespan) for pool in problem.resources]
    bottleneck = max(pools, key=lambda pool: (pool.utilization, pool.busy), default=None)

    stamps, waits = Timestamps(problem), _Waits(floor, by_key, on_unit, pools)
    jobs, late_jobs = [], []
    tardiness, tardy_jobs, flow_time = _WeightedSum(), _WeightedSum(), _WeightedSum()
    for job in problem.jobs:
        route = [by_key[job.id, operation.id] for operation in job.operations]
        jobs.append(figures := _job_kpis(job, route, stamps))
        if route:
            flow_time[job.weight] += route[-1].end - min(job.release, route[0].start)
        if figures.lateness is not None and figures.lateness > 0:
            tardiness[job.weight] += figures.lateness
            tardy_jobs[job.weight] += 1
            late_jobs.append(waits.explain(job, figures.lateness))

    return Kpis(
        makespan=makespan,
        tardiness=tardiness.value(),
        tardy_jobs=tardy_jobs.value(),
        flow_time=flow_time.value(),
        setup_time=sum(row.start - row.setup_start for row in rows),
        excess_wait=sum(violation.amount for violation in wait_violations(problem, by_key)),
        bottleneck=bottleneck.resource if bottleneck and bottleneck.busy + bottleneck.setup else None,
        pools=pools,
        jobs=jobs,
        late_jobs=sorted(late_jobs, key=lambda late: -late.lateness),
    )


def objective_value(kpis: Kpis, objective: Objective) -> int | float:
    return plain(sum(as_written(weight) * as_written(getattr(kpis, term)) for term, weight in objective))


def wait_violations(problem: Problem, rows: Rows) -> Iterator[Violation]:
    for job in problem.jobs:
        previous_end = job.previous_end
        for operation in job.operations:
            row = rows[job.id, operation.id]
            if previous_end is not None and operation.max_wait is not None:
                excess = row.start - previous_end - operation.max_wait
                if excess > 0:
                    yield Violation(job=job.id, operation=operation.id, amount=excess)
            previous_end = row.end


class _WeightedSum(Counter[float]):
    """Whole amounts by their weight, so that the total is exact."""

    def value(self) -> int | float:
        return plain(sum(as_written(weight) * amount for weight, amount in self.items()))


def _job_kpis(job: Job, route: list[Placement], stamps: Timestamps) -> JobKpis:
    completion = route[-1].end if route else None
    return JobKpis(
        job=job.id,
        completion=completion,
        completion_at=stamps[completion],
        due=job.due,
        due_at=stamps[job.due],
        lateness=None if completion is None or job.due is None else completion - job.due,
    )


def _pool_kpis(floor: Floor, pool: Resource, on_unit: dict[str, list[Placement]], makespan: int) -> PoolKpis:
    now = floor.problem.now

    def ahead(spans: list[Span]) -> int:
        return sum(max(0, min(end, makespan) - max(start, now)) for start, end in spans)

    units = floor.units_of[pool.id]
    busy = held = downtime = 0
    for unit in units:
        holds = [(row.setup_start, row.end) for row in on_unit[unit.id]]
        busy += ahead([(row.start, row.end) for row in on_unit[unit.id]])
        held += ahead(holds)
        if floor.down[unit.id] or unit.available_from is not None:
            # Fixed work may run into downtime; that time counts as work.
            stopped = [*floor.down[unit.id], (now, floor.usable_from(unit.id))]
            downtime += ahead(merged(stopped + holds)) - ahead(merged(holds))
    usable = len(units) * max(0, makespan - now) - downtime
    return PoolKpis(
        resource=pool.id,
        kind=pool.kind,
        units=len(units),
        busy=busy,
        setup=held - busy,
        idle=max(0, usable - held),
        downtime=downtime,
        utilization=round(held / usable, 4) if usable else 0,
    )


class _Waits:
    """Finds where a job stood still, and for which pool."""

    def __init__(
        self, floor: Floor, rows: Rows, on_unit: dict[str, list[Placement]], pools: list[PoolKpis]
    ) -> None:
        self._floor = floor
        self._rows = rows
        self._on_unit = on_unit
        self._utilization = {pool.resource: pool.utilization for pool in pools}
        self._previous_ends: dict[str, dict[int, int]] = {}

    def explain(self, job: Job, lateness: int) -> LateJob:
        late = LateJob(job=job.id, lateness=lateness, longest_wait=0)
        earliest, previous_end = max(job.release, self._floor.problem.now), job.previous_end
        for operation in job.operations:
            row = self._rows[job.id, operation.id]
            ready = earliest if previous_end is None else max(earliest, previous_end + operation.min_wait)
            if operation.fixed is None and row.start - ready > late.longest_wait:
                late.longest_wait, late.operation = row.start - ready, operation.id
                late.waited_for = self._awaited_pool(row, ready)
            previous_end = row.end
        return late

    def _awaited_pool(self, row: Placement, ready: int) -> str | None:
        """The pool of the unit that came free last; of several at once, the busiest."""
        pools = ((unit, self._floor.pool_of[unit].id) for unit in row.units)
        free, _, pool = max(
            (self._free_from(unit, row), self._utilization[pool], pool) for unit, pool in pools
        )
        return pool if free + row.start - row.setup_start > ready else None

    def _free_from(self, unit: str, row: Placement) -> int:
        if unit not in self._previous_ends:
            work = self._on_unit[unit]
            self._previous_ends[unit] = {id(after): before.end for before, after in pairwise(work)}
        usable, down = self._floor.usable_from(unit), self._floor.down[unit]
        ended = bisect_right(down, row.setup_start, key=itemgetter(1))
        repaired = down[ended - 1][1] if ended else usable
        return max(usable, repaired, self._previous_ends[unit].get(id(row), usable))
