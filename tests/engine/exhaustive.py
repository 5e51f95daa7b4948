"""The true optimum of a tiny problem, by trying every order, option, unit and delay.

It is built on the domain's rules alone, so it shares nothing with the engine.
"""

import itertools

from app.domain.reports.building import build_schedule
from app.domain.rules.durations import processing_time
from app.domain.rules.fixed_work import fixed_placement
from app.domain.rules.floor import Floor, first_overlap
from app.domain.rules.setups import UnitHistory
from app.domain.schedule import Placement

LONGEST_DELAY = 14


def free_operations(problem):
    return [operation for job in problem.jobs for operation in job.operations if not operation.fixed]


def optimum(problem, objective):
    """The least (excess wait, objective)."""
    floor = Floor(problem)
    fixed = [row for pair in floor.operations.values() if (row := fixed_placement(problem, *pair))]
    plans = _completions(floor, sorted(fixed, key=lambda row: (row.setup_start, row.end)))
    distinct = {
        frozenset((r.job, r.operation, r.setup_start, r.start, r.end) for r in plan): plan for plan in plans
    }
    schedules = (build_schedule(problem, plan, objective, lower_bound=0) for plan in distinct.values())
    return min((schedule.excess_wait, schedule.objective) for schedule in schedules)


def _completions(floor, rows):
    if len(rows) == len(floor.operations):
        yield rows
    history = UnitHistory(floor)
    for row in rows:
        history.record(row)
    for job in floor.problem.jobs:
        ends = [row.end for row in rows if row.job == job.id]
        if len(ends) < len(job.operations):
            operation, *later = job.operations[len(ends) :]
            previous_end = max(ends, default=job.previous_end)
            ready = (
                job.release if previous_end is None else max(job.release, previous_end + operation.min_wait)
            )
            # Starting late can only pay by shortening a limited wait later in the job.
            delays = range(LONGEST_DELAY + 1 if later and later[0].max_wait is not None else 1)
            for row in _placements(floor, history, job, operation, ready, delays):
                yield from _completions(floor, [*rows, row])


def _placements(floor, history, job, operation, ready, delays):
    for option in operation.options:
        pools = [floor.units_of[pool] for pool in floor.configurations[option.configuration].resources]
        length = processing_time(floor.problem, job, option)
        for units in itertools.product(*([unit.id for unit in pool] for pool in pools)):
            names = {"job": job.id, "operation": operation.id, "configuration": option.configuration}
            row = Placement(**names, units=list(units), setup_start=0, start=0, end=0)
            setup = history.setup_for(row)
            taken = max(ready - setup, *map(floor.usable_from, units))
            taken = max([taken, *(history.last[unit].end for unit in units if history.last[unit])])
            for _ in delays:
                while any(first_overlap(floor.down[unit], taken, taken + setup + length) for unit in units):
                    taken += 1
                yield row.model_copy(
                    update={"setup_start": taken, "start": taken + setup, "end": taken + setup + length}
                )
                taken += 1
