"""Assembles the next problem, once it is settled which work is fixed."""

from collections.abc import Iterator, Sequence

from app.domain.changes import Changes
from app.domain.problem import Fixed, Job, Problem, Resource, Unit
from app.domain.replanning.reports import updated_jobs
from app.domain.rules.floor import Floor, Key, key_of
from app.domain.schedule import Placement


def next_problem(
    floor: Floor, changes: Changes, fixed_rows: Sequence[Placement], drop_before: int | None = None
) -> Problem:
    """Not yet validated. Added jobs come last, in the request's order."""
    problem = floor.problem

    def is_history(end: int | None) -> bool:
        return drop_before is not None and (end is None or (end < drop_before and end <= changes.now))

    jobs = [
        job
        for job in _carried_jobs(problem, changes, {key_of(row): row for row in fixed_rows})
        if not (all(operation.fixed for operation in job.operations) and is_history(_end_of(job)))
    ]
    canceled = {(removal.resource, removal.unit, removal.start) for removal in changes.remove_downtime}
    downtime = [
        stop
        for stop in problem.downtime
        if (stop.resource, stop.unit, stop.start) not in canceled and not is_history(stop.end)
    ]
    units = _units_now(floor, changes, fixed_rows, {job.id for job in jobs})
    return problem.model_copy(
        update={
            "now": changes.now,
            "resources": [_with_units(pool, floor.units_of[pool.id], units) for pool in problem.resources],
            # Stated, so that the units that replanning names draw no warning about those it does not.
            "setups": problem.setups.model_copy(update={"initial": problem.setups.initial}),
            "downtime": downtime + changes.add_downtime,
            "jobs": jobs + changes.add_jobs,
        }
    )


def _carried_jobs(problem: Problem, changes: Changes, fixed: dict[Key, Placement]) -> Iterator[Job]:
    removed = set(changes.remove_jobs)
    for job in updated_jobs(problem, changes).values():
        operations = [
            operation.model_copy(update={"fixed": _as_fixed(fixed.get((job.id, operation.id)))})
            for operation in job.operations
            if job.id not in removed or (job.id, operation.id) in fixed
        ]
        if operations or job.id not in removed:
            yield job.model_copy(update={"operations": operations})


def _as_fixed(row: Placement | None) -> Fixed | None:
    if row is None:
        return None
    # A report may be at fault; validating the whole problem finds that, with a pointer.
    return Fixed.model_construct(
        configuration=row.configuration,
        units=row.units,
        setup_start=row.setup_start,
        start=row.start,
        end=row.end,
    )


def _end_of(job: Job) -> int | None:
    last = job.operations[-1].fixed if job.operations else None
    return last.end if last else job.previous_end


def _units_now(
    floor: Floor, changes: Changes, fixed_rows: Sequence[Placement], jobs: set[str]
) -> dict[str, Unit]:
    """Every unit, stating its configuration wherever the remaining fixed work would not tell it."""
    last_ended = {unit: row for row in fixed_rows if row.end <= changes.now for unit in row.units}
    news = {update.id: update.model_dump(exclude_none=True) for update in changes.update_units}
    units = {}
    for name, unit in floor.units.items():
        stated, row = unit.configuration, last_ended.get(name)
        if row is not None and _is_news(floor, row):
            stated = None
        if row is not None and row.job not in jobs:
            stated = stated or row.configuration
        units[name] = unit.model_copy(update={"configuration": stated} | news.get(name, {}))
    return units


def _is_news(floor: Floor, row: Placement) -> bool:
    """Whether work ended after the parent's units stated their configurations."""
    then = floor.problem.now
    return row.end > then or (row.end == then and not floor.is_fixed(row))


def _with_units(pool: Resource, before: list[Unit], units: dict[str, Unit]) -> Resource:
    """A numbered pool becomes one of named units, under the same names, once they have a state."""
    after = [units[unit.id] for unit in before]
    if (
        all(unit.configuration is None and unit.available_from is None for unit in after)
        and pool.units is None
    ):
        return pool
    return pool.model_copy(update={"quantity": None, "units": after})
