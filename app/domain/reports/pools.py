"""How each pool spends the time from `now` to the makespan."""

from collections import Counter

from app.domain.rules.floor import Floor, Span, merged
from app.domain.rules.rows import Booking
from app.domain.schedule import PoolKpis


def pool_kpis(floor: Floor, rows: list[Booking], makespan: int) -> list[PoolKpis]:
    window = floor.problem.now, makespan
    busy, held = _work_by_pool(floor, rows, window)
    downtime = _downtime_by_pool(floor, rows, window)
    figures = []
    for pool in floor.problem.resources:
        units = len(floor.units_of[pool.id])
        usable = units * _within(window, *window) - downtime[pool.id]
        figures.append(
            PoolKpis(
                resource=pool.id,
                kind=pool.kind,
                units=units,
                busy=busy[pool.id],
                setup=held[pool.id] - busy[pool.id],
                idle=max(0, usable - held[pool.id]),
                downtime=downtime[pool.id],
                utilization=round(held[pool.id] / usable, 4) if usable else 0,
            )
        )
    return figures


def _work_by_pool(floor: Floor, rows: list[Booking], window: Span) -> tuple[Counter[str], Counter[str]]:
    """The time spent processing, and that together with setups."""
    busy, held = dict.fromkeys(floor.pools_in, 0), dict.fromkeys(floor.pools_in, 0)
    for row in rows:
        busy[row.configuration] += _within(window, row.start, row.end)
        held[row.configuration] += _within(window, row.setup_start, row.end)
    return _by_pool(floor, busy), _by_pool(floor, held)


def _by_pool(floor: Floor, by_configuration: dict[str, int]) -> Counter[str]:
    total: Counter[str] = Counter()
    for configuration, time in by_configuration.items():
        for pool in floor.pools_in[configuration]:
            total[pool] += time
    return total


def _downtime_by_pool(floor: Floor, rows: list[Booking], window: Span) -> Counter[str]:
    """Fixed work may run into downtime; that time counts as work."""
    stoppable = (unit for unit, down in floor.down.items() if down or unit in floor.available_from)
    holds: dict[str, list[Span]] = {unit: [] for unit in stoppable}
    for row in rows if holds else ():
        for unit in row.units:
            if unit in holds:
                holds[unit].append((row.setup_start, row.end))

    def covered(spans: list[Span]) -> int:
        return sum(_within(window, *span) for span in merged(spans))

    total: Counter[str] = Counter()
    for unit, work in holds.items():
        stopped = [*floor.down[unit], (floor.problem.now, floor.usable_from(unit))]
        total[floor.pool_of[unit].id] += covered(stopped + work) - covered(work)
    return total


def _within(window: Span, start: int, end: int) -> int:
    first, last = window
    return end - start if first <= start <= end <= last else max(0, min(end, last) - max(start, first))
