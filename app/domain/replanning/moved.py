"""How far a replan's schedule has come from its parent's."""

from collections.abc import Iterable

from app.domain.problem import Problem
from app.domain.rules.floor import key_of
from app.domain.schedule import Placement


class ParentPlan:
    """Where the parent had the operations that are free in `problem`."""

    def __init__(self, problem: Problem, rows: Iterable[Placement]) -> None:
        free = {(job.id, op.id) for job in problem.jobs for op in job.operations if op.fixed is None}
        self._rows = {key: row for row in rows if (key := key_of(row)) in free}

    def count_moved(self, placements: Iterable[Placement]) -> int:
        """How many of them have another start, configuration or units."""
        return sum(_has_moved(before, row) for row in placements if (before := self._rows.get(key_of(row))))


def _has_moved(before: Placement, after: Placement) -> bool:
    if before.start != after.start or before.configuration != after.configuration:
        return True
    return before.units != after.units and set(before.units) != set(after.units)
