"""Proposals that move operations. Each fills in batches and says how many; none alters the graph."""

from typing import NamedTuple

import numpy as np

from app.engine.core.graph import Graph, is_operation, link_of, owner
from app.engine.core.jit import Ints, Record, Records, inline, records
from app.engine.core.rng import Rng, below, uniform
from app.engine.core.shop import NEVER, Shop
from app.engine.core.timing import ready_time
from app.engine.hybrid.cost import Cost, option_price
from app.engine.hybrid.insertion import BATCH, LONGEST_BATCH, MOST_BATCHES, spot_at

_PEERS_TRIED = 8


class Proposal(NamedTuple):
    batches: Records
    peers: Ints  # All options, by configuration.
    first_peer: Ints  # By configuration.


def new_proposal(shop: Shop) -> Proposal:
    peers = np.argsort(shop.options.configuration, kind="stable")
    configurations = np.arange((len(shop.slots) >> shop.slot_bits) + 1)
    return Proposal(
        records(MOST_BATCHES, BATCH),
        peers,
        np.searchsorted(shop.options.configuration[peers], configurations),
    )


@inline
def _single(batch: Record, operation: int, option: int) -> None:
    batch.operations[0] = operation
    batch.count = 1
    batch.option = option
    batch.spot_count = 0
    batch.is_blind = False


@inline
def _batch_mate(shop: Shop, graph: Graph, operation: int, forwards: bool) -> int:
    """The neighbour in the same configuration on all the same units, or -1."""
    node, mate = graph.nodes[operation], -1
    for slot in range(node.width):
        link = graph.links[link_of(shop, operation, slot)]
        neighbour = owner(shop, link.next if forwards else link.previous)
        if slot > 0 and neighbour != mate:
            return -1
        mate = neighbour
    return mate if is_operation(shop, mate) and graph.nodes[mate].configuration == node.configuration else -1


@inline
def _gather(shop: Shop, graph: Graph, batch: Record, operation: int, rng: Rng) -> None:
    """The operation's whole batch, or its part before or after the operation, or the operation alone."""
    extent = below(rng, 6)
    for _ in range(LONGEST_BATCH if extent < 3 else 0):
        mate = _batch_mate(shop, graph, operation, False)
        if mate < 0:
            break
        operation = mate
    _single(batch, operation, graph.nodes[operation].option)
    longest = LONGEST_BATCH if extent < 4 and extent != 2 else 1 + below(rng, 3)
    while batch.count < longest:
        mate = _batch_mate(shop, graph, batch.operations[batch.count - 1], True)
        if mate < 0:
            break
        batch.operations[batch.count] = mate
        batch.count += 1


@inline
def _aim_beside(shop: Shop, graph: Graph, batch: Record, other: int, is_after: bool) -> None:
    """Next to another operation, on those of its units that the batch can use."""
    node = graph.nodes[other]
    for slot in range(node.width):
        link = link_of(shop, other, slot)
        batch.spots[slot] = link if is_after else graph.links[link].previous
    batch.spot_count = node.width
    batch.time = node.end if is_after else node.start


@inline
def _any_option(shop: Shop, operation: int, rng: Rng) -> int:
    return int(shop.operations[operation].first_option + below(rng, shop.operations[operation].option_count))


@inline
def _option_in(shop: Shop, operation: int, configuration: int, otherwise: int) -> int:
    facts = shop.operations[operation]
    for option in range(np.int64(facts.first_option), np.int64(facts.first_option + facts.option_count)):
        if shop.options[option].configuration == configuration:
            return option
    return otherwise


@inline
def _peer(shop: Shop, graph: Graph, proposal: Proposal, option: int, rng: Rng) -> int:
    """Another operation that runs in this option's configuration, or -1."""
    configuration = shop.options[option].configuration
    first = proposal.first_peer[configuration]
    for _ in range(3):
        drawn = proposal.peers[first + below(rng, proposal.first_peer[configuration + 1] - first)]
        if drawn != option and graph.nodes[shop.options[drawn].operation].option == drawn:
            return int(shop.options[drawn].operation)
    return -1


@inline
def _latest_end(shop: Shop, graph: Graph, cost: Cost, operation: int) -> int:
    """As far as its own job cares."""
    following = graph.nodes[operation].job_next
    if not is_operation(shop, following):
        return int(cost.weights[0].target if cost.weights[0].follows_makespan else NEVER)
    if cost.weights[0].follows_makespan:
        return int(max(graph.nodes[following].start, cost.weights[0].target - graph.nodes[following].tail))
    return int(graph.nodes[following].end)


@inline
def _strain(shop: Shop, graph: Graph, cost: Cost, operation: int, start: int, duration: int) -> int:
    """By how much the operation would be outside its job's window."""
    early = max(0, ready_time(shop, graph, operation) - start)
    return early + max(0, start + duration - _latest_end(shop, graph, cost, operation))


@inline
def _aim_at_peer(
    shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, batch: Record, avoid: int, rng: Rng
) -> bool:
    """The best of a few places next to operations whose configuration the batch could share."""
    operation, weights = batch.operations[0], cost.weights[0]
    best, least, is_after = -1, np.inf, False
    own_unit = graph.links[link_of(shop, operation, 0)].unit if uniform(rng) < weights.x[8] else -1
    for _ in range(int(weights.x[3])):
        option = _any_option(shop, operation, rng)
        peer = _peer(shop, graph, proposal, option, rng)
        if peer >= 0 and peer != avoid and graph.links[link_of(shop, peer, 0)].unit != own_unit:
            node, duration, after = graph.nodes[peer], shop.options[option].duration, below(rng, 2) == 0
            strain = _strain(shop, graph, cost, operation, node.end if after else node.start, duration)
            if weights.follows_makespan:
                strain += max(0, node.start + duration + node.tail - weights.target)
            misfit = (
                weights.overshoot * strain + option_price(shop, cost, option)
                if weights.follows_makespan
                else strain
            )
            if misfit < least:
                best, least, is_after, batch.option = peer, misfit, after, option
    if best >= 0:
        _aim_beside(shop, graph, batch, best, is_after)
    return best >= 0


@inline
def join(shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, operation: int, rng: Rng) -> int:
    """The operation goes next to another in the same configuration, so that it needs no setup."""
    _single(proposal.batches[0], operation, graph.nodes[operation].option)
    return int(_aim_at_peer(shop, graph, cost, proposal, proposal.batches[0], -1, rng))


@inline
def displace(
    shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, operation: int, ejects: bool, rng: Rng
) -> int:
    """It takes such an operation's place. That one takes the place left, or if ejected joins a third."""
    option = _any_option(shop, operation, rng)
    peer = _peer(shop, graph, proposal, option, rng)
    if peer < 0:
        return 0
    duration = shop.options[option].duration
    if _strain(shop, graph, cost, operation, graph.nodes[peer].start, duration) > duration:
        return 0
    mine, theirs = proposal.batches[0], proposal.batches[1]
    _single(mine, operation, option)
    _aim_beside(shop, graph, mine, peer, False)
    fitting = _option_in(shop, peer, graph.nodes[operation].configuration, -1)
    _single(theirs, peer, fitting if fitting >= 0 else _any_option(shop, peer, rng))
    if fitting < 0 and ejects:
        return 2 * _aim_at_peer(shop, graph, cost, proposal, theirs, operation, rng)
    _aim_beside(shop, graph, theirs, operation, False)
    return 2


@inline
def crowd_out(shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, operation: int, rng: Rng) -> int:
    """The operation joins a peer, and one from anywhere on the peer's scarcest unit leaves to make room."""
    mine, theirs = proposal.batches[0], proposal.batches[1]
    option = _any_option(shop, operation, rng)
    peer = _peer(shop, graph, proposal, option, rng)
    if (
        peer < 0
        or _strain(shop, graph, cost, operation, graph.nodes[peer].start, 0) > shop.options[option].duration
    ):
        return 0
    unit = graph.links[link_of(shop, peer, 0)].unit
    other = owner(shop, spot_at(shop, graph, unit, np.int64(uniform(rng) * 1.1 * cost.weights[0].target)))
    if not is_operation(shop, other) or other == operation:
        return 0
    _single(mine, operation, option)
    _aim_beside(shop, graph, mine, peer, below(rng, 2) == 0)
    _single(theirs, other, graph.nodes[other].option)
    return 2 * _aim_at_peer(shop, graph, cost, proposal, theirs, peer, rng)


@inline
def _time_in_window(shop: Shop, graph: Graph, cost: Cost, operation: int, rng: Rng) -> int:
    node, earliest = graph.nodes[operation], ready_time(shop, graph, operation)
    latest = max(node.end, min(_latest_end(shop, graph, cost, operation), cost.weights[0].target))
    share = uniform(rng)
    if below(rng, 2) == 0:
        return earliest + np.int64(share * (latest - earliest + 1))
    return int(node.start + np.int64((2 * share - 1) ** 3 * (latest - earliest + 1)))


@inline
def _spot_in_pool(shop: Shop, graph: Graph, batch: Record, time: int, rng: Rng) -> int:
    """On one of the batch's own units or another of those pools, most often the scarcest."""
    chosen, node = shop.options[batch.option], graph.nodes[batch.operations[0]]
    slot = below(rng, chosen.width) if below(rng, 3) == 0 else 0
    pool = shop.pools[shop.slots[link_of(shop, chosen.configuration, slot)].pool]
    unit = pool.first_unit + below(rng, pool.unit_count)
    if batch.option == node.option and below(rng, 3) == 0:
        unit = graph.links[link_of(shop, batch.operations[0], slot)].unit
    return spot_at(shop, graph, unit, time)


@inline
def relocate(
    shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, operation: int, whole: bool, rng: Rng
) -> int:
    """The operation, perhaps with another option, or its batch goes to another time or other units."""
    batch = proposal.batches[0]
    _single(
        batch,
        operation,
        _any_option(shop, operation, rng) if below(rng, 2) else graph.nodes[operation].option,
    )
    if whole:
        _gather(shop, graph, batch, operation, rng)
    batch.time = _time_in_window(shop, graph, cost, batch.operations[0], rng)
    style = below(rng, 16)
    batch.is_blind = style == 0
    if style < cost.weights[0].x[4]:
        return 1
    spot = _spot_in_pool(shop, graph, batch, batch.time, rng)
    is_after = below(rng, 2) == 0
    neighbour = owner(shop, spot if is_after else graph.links[spot].next)
    if is_operation(shop, neighbour) and below(rng, 4) > 0:
        _aim_beside(shop, graph, batch, neighbour, is_after)
    else:
        batch.spots[0], batch.spot_count, batch.time = spot, 1, graph.nodes[owner(shop, spot)].end
    return 1


@inline
def exchange(
    shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, operation: int, whole: bool, rng: Rng
) -> int:
    """Two operations, or two batches, take each other's places in the pools that they share."""
    mine, theirs = proposal.batches[0], proposal.batches[1]
    _single(
        mine,
        operation,
        _any_option(shop, operation, rng) if below(rng, 3) == 0 else graph.nodes[operation].option,
    )
    if whole:
        _gather(shop, graph, mine, operation, rng)
    if below(rng, 3) == 0:
        last = mine.operations[mine.count - 1]
        other = owner(shop, graph.links[link_of(shop, last, below(rng, graph.nodes[last].width))].next)
    else:
        time = _time_in_window(shop, graph, cost, mine.operations[0], rng)
        other = owner(shop, graph.links[_spot_in_pool(shop, graph, mine, time, rng)].next)
    if not is_operation(shop, other):
        return 0
    _single(
        theirs,
        other,
        _option_in(shop, other, graph.nodes[operation].configuration, graph.nodes[other].option),
    )
    if whole:
        _gather(shop, graph, theirs, other, rng)
    _aim_beside(shop, graph, mine, theirs.operations[0], False)
    _aim_beside(shop, graph, theirs, mine.operations[0], False)
    return 2


@inline
def shift_job(shop: Shop, graph: Graph, cost: Cost, proposal: Proposal, operation: int, rng: Rng) -> int:
    """The operation and the rest of its job move in time together, each following on the one before."""
    if below(rng, 2) == 0:
        operation = shop.jobs[shop.operations[operation].job].first
    earliest = ready_time(shop, graph, operation)
    latest = max(earliest, cost.weights[0].target if below(rng, 2) == 0 else graph.nodes[operation].start)
    time, count = earliest + np.int64(uniform(rng) * (latest - earliest + 1)), 0
    while is_operation(shop, operation) and count < MOST_BATCHES:
        _single(proposal.batches[count], operation, graph.nodes[operation].option)
        proposal.batches[count].time = time
        operation, count = graph.nodes[operation].job_next, count + 1
    return count
