"""The Gantt chart as a picture that stands alone: no script, and nothing fetched from elsewhere."""

import re
from collections.abc import Iterator
from itertools import groupby
from statistics import median
from unicodedata import east_asian_width

from app.domain.fields.clock import Clock
from app.domain.problem import Problem
from app.domain.reports.gantt import Bar, GanttRow, build_gantt
from app.domain.schedule import Schedule
from app.web.axis import Axis
from app.web.markup import Markup, tag

_MARGIN, _TOP, _ROW, _BAR = 16, 108, 20, 14
_NARROWEST, _WIDEST, _USUAL_BAR, _WIDEST_LABEL = 1000, 4000, 40, 200
_LETTER = 6.5
_STYLE = """
text { font: 11px Arial, Helvetica, sans-serif; fill: #1b2633 }
.title { font-size: 16px } .title, .strong { font-weight: bold } .quiet { fill: #5a6775 }
.wash { fill: #eceff3 } .ink { fill: #1b2633 } .flag { fill: #b3261e }
.processing { fill: #b3d0f0 } .late { fill: #f6c4bd } .fixed { fill: #c2c9d1 }
.setup { fill: url(#setup) } .downtime { fill: url(#downtime) }
"""


def gantt_svg(problem: Problem, schedule: Schedule) -> str:
    """A row for each unit, under its pool. Pointing at a bar shows its details."""
    return _Picture(problem, schedule).draw()


class _Picture:
    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.problem, self.kpis = problem, schedule.kpis
        self.rows = build_gantt(problem, schedule).rows
        self.axis = _axis(problem, schedule)
        self.late = {late.job for late in schedule.kpis.late_jobs}
        self.label_width = min(_WIDEST_LABEL, max((_width(row.unit) for row in self.rows), default=0)) + 24
        self.body_height = _ROW * (len(self.rows) + len({row.resource for row in self.rows}))

    def draw(self) -> str:
        width = round(self.label_width + self.axis.width + 2 * _MARGIN)
        height = _TOP + self.body_height + _MARGIN
        title = self.problem.name or "Schedule"
        return tag(
            "svg",
            tag("title", title),
            tag("style", _STYLE),
            _hatch("setup", "#fdf0cf", "#a8730a", "M0 6L6 0"),
            _hatch("downtime", "#eceff3", "#5a6775", "M0 6L6 0M0 0L6 6"),
            tag("rect", width=width, height=height, fill="#fff"),
            tag("text", _shortened(title, self.axis.width / 2), x=_MARGIN, y=28, class_="title"),
            tag("text", self._summary(), x=_MARGIN, y=46, class_="quiet"),
            _moved(_MARGIN, 52, *_legend()),
            _moved(_MARGIN + self.label_width, _TOP, *self._ticks(), *self._pools(), *self._now()),
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {width} {height}",
            width=width,
            height=height,
        )

    def _summary(self) -> str:
        clock, makespan, unit = self.axis.clock, self.kpis.makespan, self.problem.time_unit
        jobs = self.problem.jobs
        any_due = any(job.due is not None for job in jobs)
        facts = [
            f"Makespan {makespan:,} {unit}s" + (f", to {self.axis.name(makespan)}" if clock else ""),
            f"{len(self.late):,} of {len(jobs):,} lots late" if any_due else "",
            f"times in {clock.zone}" if clock else f"times in {unit}s",
        ]
        return " · ".join(filter(None, facts))

    def _ticks(self) -> Iterator[Markup]:
        day = ""
        for tick in self.axis.ticks():
            x = self.axis.x(tick.time)
            yield tag("rect", x=x, y=-16, width=1, height=self.body_height + 16, class_="wash")
            if x + _width(tick.label) <= self.axis.width:
                yield tag("text", tick.label, x=x + 4, y=-5, class_="quiet")
            if tick.day != day and x + _width(tick.day) <= self.axis.width:
                yield tag("text", tick.day, x=x + 4, y=-20, class_="strong")
            day = tick.day

    def _pools(self) -> Iterator[Markup]:
        loads = {pool.resource: pool for pool in self.kpis.pools}
        left, y = -self.label_width, 0
        for resource, rows in groupby(self.rows, key=lambda row: row.resource):
            notes = [loads[resource].kind, f"{loads[resource].utilization:.0%} used"]
            if resource == self.kpis.bottleneck:
                notes.append("bottleneck")
            name = tag("tspan", _shortened(resource, _WIDEST_LABEL), class_="strong")
            note = tag("tspan", " · ".join(filter(None, notes)), dx=8, class_="quiet")
            yield tag("rect", x=left, y=y + 1, width=self.axis.width - left, height=_ROW - 2, class_="wash")
            yield tag("text", name, note, x=left + 6, y=y + 14)
            y += _ROW
            for row in rows:
                label = tag("text", _shortened(row.unit, _WIDEST_LABEL), x=left + 14, y=14)
                yield _moved(0, y, label, *map(self._bar, self._bars_in_view(row)))
                y += _ROW

    def _bars_in_view(self, row: GanttRow) -> list[Bar]:
        """Downtime comes first, since fixed work may lie on top of it."""
        first, last = self.axis.first, self.axis.last
        down = [bar for bar in row.bars if bar.type == "downtime" and bar.end > first and bar.start < last]
        if row.available_from is not None and row.available_from > self.problem.now:
            reason = "not yet available"
            down.append(Bar(type="downtime", start=self.problem.now, end=row.available_from, reason=reason))
        return down + [bar for bar in row.bars if bar.type != "downtime"]

    def _bar(self, bar: Bar) -> Markup:
        x = self.axis.x(bar.start)
        width = max(1, self.axis.x(bar.end) - x - (bar.type != "setup"))
        is_work = bar.type == "processing"
        fixed, late = is_work and bool(bar.fixed), is_work and bar.job in self.late
        if bar.type == "downtime":
            what = f"Downtime: {bar.reason}" if bar.reason else "Downtime"
        else:
            what = f"{'' if is_work else 'Setup for '}{bar.job} · {bar.operation} · {bar.configuration}"
        details = f"{what}\n{self.axis.name(bar.start)} to {self.axis.name(bar.end)}"
        label = _bar_label(bar.job or "", width - 4) if is_work else ""
        text = [tag("text", label, x=x + 2, y=14)] if label else []
        return tag("g", tag("title", details), *_shapes(bar.type, x, width, fixed=fixed, late=late), *text)

    def _now(self) -> Iterator[Markup]:
        if self.problem.now > self.axis.first:
            x = self.axis.x(self.problem.now)
            yield tag("path", d=f"M{x:.1f} 0v{self.body_height}", stroke="#1b2633", stroke_dasharray="4 3")
            yield tag("text", "now", x=x + 4, y=14, class_="strong")


def _axis(problem: Problem, schedule: Schedule) -> Axis:
    """Wide enough, within reason, for a usual bar to carry its lot's number."""
    rows = schedule.operations
    first = min([problem.now, *(row.setup_start for row in rows)])
    last = max([first + 1, problem.now, *(row.end for row in rows)])
    usual = max(1, median([row.end - row.start for row in rows] or [last - first]))
    width = min(_WIDEST, max(_NARROWEST, round(_USUAL_BAR * (last - first) / usual)))
    return Axis(first, last, width, Clock.of(problem))


def _shapes(kind: str, x: float, width: float, *, fixed: bool = False, late: bool = False) -> list[Markup]:
    """A hatch, a base line or a flag tells each kind of bar from the others without its colour."""
    top = (_ROW - _BAR) // 2
    fill = "fixed" if fixed else "late" if late else kind
    shapes = [tag("rect", x=x, y=top, width=width, height=_BAR, class_=fill)]
    if fixed:
        shapes.append(tag("rect", x=x, y=top + _BAR - 2, width=width, height=2, class_="ink"))
    if late:
        shapes.append(tag("path", d=f"M{x + width:.1f} {top}v6l-{min(6, width):.1f} -6z", class_="flag"))
    return shapes


def _legend() -> Iterator[Markup]:
    entries = {
        "Processing": _shapes("processing", 0, 20),
        "Setup": _shapes("setup", 0, 20),
        "Fixed": _shapes("processing", 0, 20, fixed=True),
        "Downtime": _shapes("downtime", 0, 20),
        "Late lot": _shapes("processing", 0, 20, late=True),
    }
    for index, (name, shapes) in enumerate(entries.items()):
        yield _moved(100 * index, 0, *shapes, tag("text", name, x=25, y=14))


def _hatch(name: str, ground: str, ink: str, lines: str) -> Markup:
    tile = tag("rect", width=6, height=6, fill=ground), tag("path", d=lines, stroke=ink, stroke_width=0.8)
    return tag("pattern", *tile, id=name, width=6, height=6, patternUnits="userSpaceOnUse")


def _moved(x: float, y: float, *children: Markup) -> Markup:
    return tag("g", *children, transform=f"translate({x:.0f} {y:.0f})")


def _bar_label(job: str, room: float) -> str:
    """The lot's id, or else its last word, which is where the lots of one floor tend to differ."""
    last_word = re.split(r"[\W_]", job)[-1]
    return next((text for text in (job, last_word) if _width(text) <= room), "")


def _shortened(text: str, room: float) -> str:
    if _width(text) <= room:
        return text
    kept = int(len(text) * room / _width(text)) // 2 - 1
    return f"{text[:kept]}…{text[-kept:]}"


def _width(text: str) -> float:
    """An estimate, since the font is the viewer's."""
    return _LETTER * sum(
        2 if east_asian_width(letter) in "WF" else 1.15 if letter.isupper() else 1 for letter in text
    )
