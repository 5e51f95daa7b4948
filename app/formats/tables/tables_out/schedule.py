"""A schedule as tables for the people on the floor."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from app.domain.problem import Problem
from app.domain.schedule import Schedule, ScheduledOperation
from app.formats.tables.schema import SCHEDULE
from app.formats.tables.tables_out.axis import Axis
from app.formats.tables.tables_out.grid import Entry, Grid, Share

_TIMES = ("setup_start", "start", "end")
_NAMES = ("job", "operation", "configuration", "units")
_POINTS = {*_TIMES, "due", "completion"}
_LENGTHS = {"lateness", "longest_wait", "busy", "setup", "idle", "downtime", "amount"}
_COLUMNS = {
    "dispatch": ("unit", "resource", *_NAMES, *_TIMES, "fixed"),
    "lots": ("job", "weight", "due", "completion", "lateness", "late", "longest_wait", "waited_for"),
    "kpis": ("figure", "value"),
    "pools": ("resource", "kind", "units", "utilization", "busy", "setup", "idle", "downtime"),
    SCHEDULE.name: (*_NAMES, *_TIMES, "fixed"),
    "violations": ("code", "job", "operation", "amount"),
}

_Row = dict[str, Entry]


def flat_schedule(problem: Problem, schedule: Schedule) -> Grid:
    """The rows as the JSON has them, for programs."""
    stamps = [f"{name}_at" for name in _TIMES] if problem.start else []
    keys = (*_NAMES, *_TIMES, *stamps, "fixed")
    rows: list[Mapping[str, Entry]] = [
        row.model_dump(include=set(keys)) | _fixed(row) for row in schedule.operations
    ]
    return Grid(SCHEDULE.name, {key: key for key in keys}, rows)


def schedule_grids(problem: Problem, schedule: Schedule) -> list[Grid]:
    axis = Axis(problem)
    rows = [
        row.model_dump(include=set(_NAMES))
        | {key: axis.point(getattr(row, key)) for key in _TIMES}
        | _fixed(row)
        for row in schedule.operations
    ]
    tables: dict[str, Iterable[_Row]] = {
        "dispatch": _dispatch_rows(problem, rows),
        "lots": _lot_rows(problem, schedule, axis),
        "kpis": _kpi_rows(problem, schedule, axis),
        "pools": (
            pool.model_dump() | {"utilization": Share(pool.utilization)} for pool in schedule.kpis.pools
        ),
        SCHEDULE.name: rows,
    }
    if schedule.violations:
        tables["violations"] = (violation.model_dump() for violation in schedule.violations)
    return [
        Grid(name, {key: _header(key, axis) for key in _COLUMNS[name]}, list(table))
        for name, table in tables.items()
    ]


def _header(key: str, axis: Axis) -> str:
    if key in _POINTS:
        return axis.titled_point(key)
    return axis.titled(key) if key in _LENGTHS else key


def _fixed(row: ScheduledOperation) -> _Row:
    return {"fixed": "yes" if row.fixed else None}


def _dispatch_rows(problem: Problem, rows: list[dict[str, Any]]) -> Iterator[_Row]:
    """Each unit's work in its order, unit by unit."""
    work = defaultdict(list)
    for row in rows:
        for name in row["units"]:
            work[name].append(row)
    for pool in problem.resources:
        for unit in pool.all_units():
            for row in work[unit.id]:
                yield row | {"unit": unit.id, "resource": pool.id}


def _lot_rows(problem: Problem, schedule: Schedule, axis: Axis) -> Iterator[_Row]:
    """The late ones first, from the latest."""
    weights = {job.id: job.weight for job in problem.jobs}
    late = {job.job: job.model_dump() | {"late": "yes"} for job in schedule.kpis.late_jobs}
    for job in sorted(schedule.kpis.jobs, key=lambda job: -max(job.lateness or 0, 0)):
        times = {"due": axis.point(job.due), "completion": axis.point(job.completion)}
        yield job.model_dump() | times | {"weight": weights[job.job]} | late.get(job.job, {})


def _kpi_rows(problem: Problem, schedule: Schedule, axis: Axis) -> Iterator[_Row]:
    kpis = schedule.kpis
    figures: _Row = {
        "problem": problem.name,
        "start": problem.start and problem.start.isoformat(),
        "timezone": problem.timezone,
        axis.titled("makespan"): kpis.makespan,
        "objective": schedule.objective,
        "lower_bound": schedule.lower_bound,
        "late lots": len(kpis.late_jobs),
        "tardy_jobs (weighted)": kpis.tardy_jobs,
        axis.titled("tardiness"): kpis.tardiness,
        axis.titled("flow_time"): kpis.flow_time,
        axis.titled("setup_time"): kpis.setup_time,
        axis.titled("excess_wait"): kpis.excess_wait,
        "bottleneck": kpis.bottleneck,
    }
    return ({"figure": name, "value": value} for name, value in figures.items() if value is not None)
