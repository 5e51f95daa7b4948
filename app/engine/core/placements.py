"""Between the engine's graph and a schedule's rows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.domain.rules.rows import Placed, Row
from app.domain.schedule import Placement
from app.engine.core.encoding import Encoding
from app.engine.core.graph import Graph, in_time_order
from app.engine.core.jit import Ints
from app.engine.core.seizing import ANY_UNIT, ECT, GIVEN
from app.engine.core.shop import NEVER


class EarlierPlan(NamedTuple):
    """As much of an earlier schedule as fits this problem."""

    order: Ints
    choices: Ints  # ECT for an operation that it lacks.
    units: Ints  # By link; ANY_UNIT likewise.
    starts: Ints  # -NEVER likewise.


def to_rows(encoding: Encoding, graph: Graph) -> Iterator[Placed]:
    """All the work, the fixed first; units are listed in the order of their configuration's resources."""
    shop, configurations = encoding.shop, encoding.problem.configurations
    order = in_time_order(shop, graph)
    nodes = graph.nodes[order]
    units = graph.links.unit.reshape(-1, 1 << shop.slot_bits)[order]
    units = np.take_along_axis(units, encoding.listed_slots[nodes.configuration], axis=1)
    names = np.array(encoding.unit_ids, dtype=object)[units]
    columns = (order, nodes.configuration, names, nodes.start - nodes.setup, nodes.start, nodes.end)
    yield from encoding.fixed.placements
    for number, configured, held, *times in zip(*(column.tolist() for column in columns), strict=True):
        (job, operation), configuration = encoding.free[number], configurations[configured]
        yield Row(job.id, operation.id, configuration.id, held[: len(configuration.resources)], *times)


def from_placements(encoding: Encoding, rows: Sequence[Placement]) -> EarlierPlan:
    """The rows must be in sequence. Operations that they lack go last."""
    shop, count = encoding.shop, len(encoding.free)
    row_numbers = {(row.job, row.operation): number for number, row in enumerate(rows)}
    unit_numbers = {unit: number for number, unit in enumerate(encoding.unit_ids)}
    pool_of, slot_pools = shop.units.pool.tolist(), shop.slots.pool.tolist()
    configuration_of = shop.options.configuration.tolist()
    choices, starts = np.full(count, ECT), np.full(count, -NEVER)
    units = np.full(count << shop.slot_bits, ANY_UNIT)
    ranks: list[int] = []
    spans = zip(shop.operations.first_option.tolist(), shop.operations.option_count.tolist(), strict=True)
    for number, (first, option_count) in enumerate(spans):
        job, operation = encoding.free[number]
        rank = row_numbers.get((job.id, operation.id), len(rows))
        follows = number > 0 and encoding.free[number - 1][0] is job
        ranks.append(max(rank, ranks[-1]) if follows else rank)
        if rank == len(rows):
            continue
        row, offered = rows[rank], configuration_of[first : first + option_count]
        configuration = encoding.configuration_numbers.get(row.configuration)
        if configuration is None or configuration not in offered:
            continue
        choices[number], starts[number] = GIVEN + offered.index(configuration), row.start
        by_pool = {
            pool_of[unit_numbers[unit]]: unit_numbers[unit] for unit in row.units if unit in unit_numbers
        }
        for slot in range(len(encoding.problem.configurations[configuration].resources)):
            pool = slot_pools[(configuration << shop.slot_bits) + slot]
            units[(number << shop.slot_bits) + slot] = by_pool.get(pool, ANY_UNIT)
    return EarlierPlan(np.argsort(ranks, kind="stable"), choices, units, starts)
