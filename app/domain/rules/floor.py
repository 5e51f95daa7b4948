"""A valid problem's units and operations, indexed by name."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from operator import itemgetter
from typing import Protocol

from app.domain.faults import quote
from app.domain.problem import Downtime, Problem, Resource, Unit

Key = tuple[str, str]
"""An operation's job id and its own."""
Span = tuple[int, int]


class Work(Protocol):
    job: str
    operation: str


def key_of(work: Work) -> Key:
    return work.job, work.operation


def label(key: Key) -> str:
    """An operation as a message names it."""
    return f"{quote(key[1])} of {quote(key[0])}"


def merged(spans: Iterable[Span]) -> list[Span]:
    """The same time as disjoint spans, in order."""
    result: list[Span] = []
    for start, end in sorted(spans):
        if result and start < result[-1][1]:
            result[-1] = result[-1][0], max(end, result[-1][1])
        else:
            result.append((start, end))
    return result


def first_overlap(spans: list[Span], start: int, end: int) -> Span | None:
    """The first of some merged spans that work from `start` to `end` runs into."""
    index = bisect_right(spans, start, key=itemgetter(1))
    return spans[index] if index < len(spans) and spans[index][0] < end else None


class Floor:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.units_of: dict[str, list[Unit]] = {pool.id: pool.all_units() for pool in problem.resources}
        self.units = {unit.id: unit for units in self.units_of.values() for unit in units}
        self.pool_of: dict[str, Resource] = {
            unit.id: pool for pool in problem.resources for unit in self.units_of[pool.id]
        }
        self.configurations = {configuration.id: configuration for configuration in problem.configurations}
        self.operations = {
            (job.id, operation.id): (job, operation) for job in problem.jobs for operation in job.operations
        }
        self.down = self.down_spans(problem.downtime)

    def units_down(self, downtime: Downtime) -> list[str]:
        return [downtime.unit] if downtime.unit else [unit.id for unit in self.units_of[downtime.resource]]

    def down_spans(self, downtimes: Iterable[Downtime]) -> dict[str, list[Span]]:
        """For every unit, when these downtimes stop it."""
        spans = defaultdict(list)
        for downtime in downtimes:
            for unit in self.units_down(downtime):
                spans[unit].append((downtime.start, downtime.end))
        return {unit: merged(spans.get(unit, ())) for unit in self.units}

    def usable_from(self, unit: str) -> int:
        """The earliest that free work may take a unit."""
        available = self.units[unit].available_from
        return self.problem.now if available is None else max(available, self.problem.now)

    def is_fixed(self, work: Work) -> bool:
        return self.operations[work.job, work.operation][1].fixed is not None
