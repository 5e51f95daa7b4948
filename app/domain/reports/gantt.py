"""A schedule laid out for drawing: a row of bars for each unit."""

from typing import Literal

from app.domain.fields.clock import Timestamps, TimeUnit
from app.domain.problem import Problem
from app.domain.rules.floor import Floor
from app.domain.schedule import Output, Schedule

BarType = Literal["setup", "processing", "downtime"]


class Bar(Output):
    """A stretch of one unit's time. It has timestamps if the problem has a `start`."""

    type: BarType
    start: int
    end: int
    start_at: str | None = None
    end_at: str | None = None
    job: str | None = None
    operation: str | None = None
    configuration: str | None = None
    fixed: bool | None = None
    """On setup and processing: whether the problem fixed this work."""
    reason: str | None = None
    """On downtime, if one was given."""


class GanttRow(Output):
    """One unit."""

    unit: str
    resource: str
    kind: str | None = None
    available_from: int | None = None
    bars: list[Bar]
    """In order of time."""


class Gantt(Output):
    """Every unit, used or not, in the problem's order."""

    time_unit: TimeUnit
    start: str | None = None
    """The timestamp of time 0."""
    timezone: str | None = None
    now: int
    makespan: int
    rows: list[GanttRow]


def build_gantt(problem: Problem, schedule: Schedule) -> Gantt:
    floor, stamps = Floor(problem), Timestamps(problem)
    bars: dict[str, list[Bar]] = {unit: [] for unit in floor.units}

    def draw(units: list[str], bar_type: BarType, start: int, end: int, **about: str | bool | None) -> None:
        times = {"start": start, "end": end, "start_at": stamps[start], "end_at": stamps[end]}
        bar = Bar.model_validate({"type": bar_type, **times, **about})
        for unit in units:
            bars[unit].append(bar)

    for row in schedule.operations:
        names = {"job": row.job, "operation": row.operation, "configuration": row.configuration}
        if row.setup_start < row.start:
            draw(row.units, "setup", row.setup_start, row.start, **names, fixed=floor.is_fixed(row))
        draw(row.units, "processing", row.start, row.end, **names, fixed=floor.is_fixed(row))
    for downtime in problem.downtime:
        draw(floor.units_down(downtime), "downtime", downtime.start, downtime.end, reason=downtime.reason)

    rows = [
        GanttRow(
            unit=name,
            resource=floor.pool_of[name].id,
            kind=floor.pool_of[name].kind,
            available_from=unit.available_from,
            bars=sorted(bars[name], key=lambda bar: (bar.start, bar.end)),
        )
        for name, unit in floor.units.items()
    ]
    return Gantt(
        time_unit=problem.time_unit,
        start=stamps[0],
        timezone=problem.timezone,
        now=problem.now,
        makespan=schedule.makespan,
        rows=rows,
    )
