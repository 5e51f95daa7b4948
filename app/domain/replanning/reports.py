"""Completes what the MES reported of an operation from what was planned for it."""

from collections.abc import Collection, Iterable

from app.domain.changes import Changes, Report
from app.domain.problem import Job, Operation, Problem
from app.domain.rules.durations import processing_time
from app.domain.rules.floor import Key, key_of
from app.domain.schedule import Placement


def updated_jobs(problem: Problem, changes: Changes) -> dict[str, Job]:
    """The parent's jobs, with their new due times, weights, releases and quantities."""
    news = {update.id: update.model_dump(exclude_none=True) for update in changes.update_jobs}
    return {job.id: job.model_copy(update=news[job.id]) if job.id in news else job for job in problem.jobs}


def as_reported(
    problem: Problem, job: Job, operation: Operation, planned: Placement, report: Report
) -> Placement:
    """Work that starts at another time keeps its lengths. Another configuration brings its own time."""
    start = planned.start if report.start is None else report.start
    option = operation.option_for(report.configuration or planned.configuration)
    length = planned.end - planned.start
    if option is not None and option.configuration != planned.configuration:
        length = processing_time(problem, job, option)
    implied = {"setup_start": start - (planned.start - planned.setup_start), "end": start + length}
    return planned.model_copy(update=implied | report.model_dump(exclude_none=True))


def fit_setups(rows: Iterable[Placement], guessed: Collection[Key]) -> list[Placement]:
    """The rows in sequence, with each guessed setup cut to the room that its units really had."""

    def sequence(row: Placement) -> tuple[int, int, bool, int]:
        return row.start, row.end, key_of(row) in guessed or row.setup_start == row.start, row.setup_start

    fitted = []
    free_from: dict[str, int] = {}
    for row in sorted(rows, key=sequence):
        if key_of(row) in guessed:
            earliest = max([row.setup_start, *(free_from[unit] for unit in row.units if unit in free_from)])
            row = row.model_copy(update={"setup_start": min(earliest, row.start)})
        free_from.update(dict.fromkeys(row.units, row.end))
        fitted.append(row)
    return fitted
