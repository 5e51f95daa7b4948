"""Finds where each late job stood still longest, and for which pool."""

from bisect import bisect_right
from operator import attrgetter, itemgetter

from app.domain.rules.floor import Floor
from app.domain.rules.rows import Booking
from app.domain.schedule import LateJob, PoolKpis


def explain_lateness(
    floor: Floor, rows: list[Booking], late_routes: list[tuple[list[Booking], int]], pools: list[PoolKpis]
) -> list[LateJob]:
    """The latest first. `rows` are in sequence, and `late_routes` has each late job's, with its lateness."""
    longest = [_longest_wait(route, floor.problem.now) for route, _ in late_routes]
    awaited = _awaited_pools(floor, rows, {row: wait for row, wait in longest if row}, pools)
    late_jobs = (
        LateJob(
            job=route[0].job,
            lateness=lateness,
            longest_wait=wait,
            operation=row.operation if row else None,
            waited_for=awaited.get(row) if row else None,
        )
        for (route, lateness), (row, wait) in zip(late_routes, longest, strict=True)
    )
    return sorted(late_jobs, key=attrgetter("lateness"), reverse=True)


def _longest_wait(route: list[Booking], now: int) -> tuple[Booking | None, int]:
    found, longest = None, 0
    earliest = max(route[0].step.release, now)
    for row in route:
        ready = earliest if row.previous_end is None else max(earliest, row.previous_end + row.step.min_wait)
        if not row.step.is_fixed and row.start - ready > longest:
            found, longest = row, row.start - ready
    return found, longest


def _awaited_pools(
    floor: Floor, rows: list[Booking], waits: dict[Booking, int], pools: list[PoolKpis]
) -> dict[Booking, str]:
    """For each row that waits, the pool of the unit that came free last; of several at once, the busiest."""
    ranks = {
        unit.id: (pool.utilization, pool.resource) for pool in pools for unit in floor.units_of[pool.resource]
    }
    usable = {unit: floor.usable_from(unit) for unit in floor.units}
    last_end = dict(usable)

    def free_from(unit: str, taken: int) -> int:
        down = floor.down[unit]
        ended = down and bisect_right(down, taken, key=itemgetter(1))
        return max(usable[unit], last_end[unit], down[ended - 1][1] if ended else usable[unit])

    awaited = {}
    for row in rows:
        if row in waits:
            free, (_, pool) = max((free_from(unit, row.setup_start), ranks[unit]) for unit in row.units)
            if row.setup_start - free < waits[row]:  # Otherwise the units could have been ready in time.
                awaited[row] = pool
        for unit in row.units:
            last_end[unit] = row.end
    return awaited
