"""Moves that leave every operation in its turn, and change only its units or its hold."""

import numpy as np

from app.engine.core.graph import Graph, is_operation, link_of, owner
from app.engine.core.jit import Record, inline
from app.engine.core.rng import Rng, below, uniform
from app.engine.core.shop import NEVER, Shop
from app.engine.core.timing import hold_for_successor
from app.engine.hybrid.cost import Cost
from app.engine.hybrid.insertion import pool_of, spot_at
from app.engine.hybrid.trial import Trial, swap_remainders, touch


@inline
def _cut_time(graph: Graph, operation: int) -> int:
    return int(graph.nodes[operation].start - graph.nodes[operation].setup)


@inline
def _other_cut(shop: Shop, graph: Graph, link: int, rng: Rng) -> int:
    """On another unit of the link's pool, where its work could pass to and from there most easily; or -1."""
    pool, unit = shop.pools[pool_of(shop, graph, link)], graph.links[link].unit
    if pool.unit_count == 1:
        return -1
    time, free_at = (
        _cut_time(graph, owner(shop, link)),
        graph.nodes[owner(shop, graph.links[link].previous)].end,
    )
    best, least = -1, NEVER
    for _ in range(1 + below(rng, 4)):
        other = pool.first_unit + below(rng, pool.unit_count - 1)
        spot = spot_at(shop, graph, other + (other >= unit), time)
        following = owner(shop, graph.links[spot].next)
        clash = max(0, graph.nodes[owner(shop, spot)].end - time)
        if is_operation(shop, following):
            clash += max(0, free_at - _cut_time(graph, following))
        if clash < least:
            best, least = spot, clash
    return best


@inline
def swap_units(
    shop: Shop, graph: Graph, trial: Trial, cost: Cost, cuts: Record, operation: int, style: int, rng: Rng
) -> bool:
    """From this operation on, one of its units and another of that pool exchange their work.

    In style 1 the two whole assemblies do so; in style 2 the units change back some operations later.
    """
    node = graph.nodes[operation]
    link = link_of(shop, operation, below(rng, node.width))
    spot = _other_cut(shop, graph, link, rng)
    if spot < 0:
        return False
    cuts[0], cuts[1], count = graph.links[link].previous, spot, 2
    partner = owner(shop, graph.links[spot].next)
    if style == 1 and is_operation(shop, partner) and partner != operation:
        count = 0
        for slot in range(node.width):
            for partner_slot in range(graph.nodes[partner].width):
                mine, theirs = link_of(shop, operation, slot), link_of(shop, partner, partner_slot)
                is_pair = pool_of(shop, graph, mine) == pool_of(shop, graph, theirs)
                if is_pair and graph.links[mine].unit != graph.links[theirs].unit and count < len(cuts):
                    cuts[count], cuts[count + 1] = graph.links[mine].previous, graph.links[theirs].previous
                    count += 2
    elif style == 2:
        last = link
        for _ in range(below(rng, 3)):
            if is_operation(shop, owner(shop, graph.links[last].next)):
                last = graph.links[last].next
        following = owner(shop, graph.links[last].next)
        while (
            is_operation(shop, following)
            and graph.nodes[following].configuration == graph.nodes[owner(shop, last)].configuration
        ):
            last = graph.links[last].next
            following = owner(shop, graph.links[last].next)
        back = spot
        while is_operation(shop, owner(shop, graph.links[back].next)):
            passed = graph.nodes[owner(shop, graph.links[back].next)]
            if passed.start + passed.end > 2 * graph.nodes[owner(shop, last)].end:
                break
            back = graph.links[back].next
        cuts[2], cuts[3], count = last, back if back != spot else cuts[0], 4
    by_unit = len(shop.downtime) > 0 or len(cost.parent_starts) > 0
    for index in range(0, count, 2):
        swap_remainders(shop, graph, trial, cuts[index], cuts[index + 1], by_unit)
    return True


@inline
def change_hold(shop: Shop, graph: Graph, trial: Trial, operation: int, rng: Rng) -> bool:
    """Lets the whole job go, or holds the operation back for part of what its successor's `max_wait` asks."""
    node, wanted = graph.nodes[operation], hold_for_successor(shop, graph, operation)
    if wanted > node.start:
        touch(graph, trial, operation)
        node.hold = node.start + 1 + np.int64(uniform(rng) * (wanted - node.start))
    elif node.hold > -NEVER and below(rng, 2) == 0:
        touch(graph, trial, operation)
        node.hold -= 1 + np.int64(uniform(rng) ** 3 * node.duration)
    else:
        job = shop.jobs[shop.operations[operation].job]
        for member in range(np.int64(job.first), np.int64(job.first + job.count)):
            if graph.nodes[member].hold > -NEVER:
                touch(graph, trial, member)
                graph.nodes[member].hold = -NEVER
    return bool(trial.journal[0].nodes > 0)
