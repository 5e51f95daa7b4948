"""Tabu search on critical operations, for shops where an operation takes one unit and needs no setup.

There a move's makespan can be estimated closely from heads and tails, which suits such shops better than
annealing. Within a critical block an operation goes to the block's edge, or from the edge inside, with the
estimate of Balas and Vazacopoulos; to another unit it may go at any place that cannot close a cycle.
"""

from typing import NamedTuple

import numpy as np

from app.engine.core.graph import Graph, choose_option, copy_graph, is_operation, splice, unit_link, unsplice
from app.engine.core.jit import Ints, Record, Records, inline, kernel, record_type, records
from app.engine.core.rng import Rng, below, uniform
from app.engine.core.shop import NEVER, Index, Shop
from app.engine.core.timing import Score, measure, ready_time, tail_of, time_operation

_MOST_OPERATIONS = 5000  # An iteration's cost grows faster than the problem, and must fit in a slice.
_FURTHEST_SHIFT = 40
_ARC_BITS = 16  # Forbidden orders are kept by hash; a collision only forbids a little more.

STATE = record_type(
    iteration=np.int64,
    # The best move of this iteration so far.
    value=np.float64,
    operation=np.int64,
    option=np.int64,
    after=np.int64,
    x=np.dtype((np.float64, 8)),
)


class Tabu(NamedTuple):
    """With one link to a node, links and nodes have the same numbers."""

    graph: Graph
    state: Records
    order: Ints  # Topological.
    rank: Ints
    path: Ints
    scratch: Ints
    option_until: Ints  # The iteration up to which an operation may not go back to this option.
    arc_until: Ints  # Likewise for one operation to be put before another.
    rng: Rng


def suits(shop: Shop) -> bool:
    is_plain = shop.slot_bits == 0 and len(shop.downtime) == 0 and not shop.has_max_waits
    return bool(
        is_plain
        and len(shop.operations) <= _MOST_OPERATIONS
        and not shop.setups.any()
        and shop.options.duration.all()
    )


def new_tabu(shop: Shop, graph: Graph, rng: Rng) -> Tabu:
    sizes = (*[len(shop.operations)] * 3, 2 * len(graph.nodes), len(shop.options), 1 << _ARC_BITS)
    order, rank, path, scratch, option_until, arc_until = (np.zeros(size, dtype=np.int64) for size in sizes)
    return Tabu(graph, records(4, STATE), order, rank, path, scratch, option_until, arc_until, rng)


@inline
def _arc(first: int, second: int) -> int:
    return int(Index((np.int64(first) * 40503 + np.int64(second)) & ((1 << _ARC_BITS) - 1)))


@inline
def _job_tail(shop: Shop, graph: Graph, operation: int) -> int:
    following = graph.nodes[operation].job_next
    return (
        int(shop.operations[following].min_wait + graph.nodes[following].tail)
        if is_operation(shop, following)
        else 0
    )


@inline
def _may_lead_to(shop: Shop, graph: Graph, one: int, other: int) -> bool:
    """False only if there is certainly no path."""
    source, target = graph.nodes[one], graph.nodes[other]
    could = target.start >= source.end and source.tail >= source.duration + target.tail
    return is_operation(shop, one) and is_operation(shop, other) and (one == other or could)


@inline
def _consider(
    tabu: Tabu, estimate: float, is_tabu: bool, record: int, operation: int, option: int, after: int
) -> None:
    state = tabu.state[0]
    if is_tabu and estimate >= record:
        estimate = 1e18  # Taken, at random, only if every move is tabu.
    if estimate < state.value + 1:
        value = estimate + uniform(tabu.rng) * (1e17 if estimate == 1e18 else state.x[4])
        if value < state.value:
            state.value, state.operation, state.option, state.after = value, operation, option, after


@inline
def _weigh_shift(shop: Shop, tabu: Tabu, source: int, target: int, record: int) -> None:
    """The operation at one place of the critical path goes just beyond the one at another."""
    graph, path, heads = tabu.graph, tabu.path, tabu.scratch
    operation, forwards = path[source], source < target
    node = graph.nodes[operation]
    if _may_lead_to(
        shop,
        graph,
        node.job_next if forwards else path[target],
        path[target] if forwards else node.job_previous,
    ):
        return
    low, high, is_tabu = min(source, target), max(source, target), False
    end = graph.nodes[graph.links[path[low]].previous].end
    for place in range(low, high + 1):
        here = Index(operation if place == target else path[place + 1] if forwards else path[place - 1])
        heads[place] = max(end, ready_time(shop, graph, here))
        end = heads[place] + graph.nodes[here].duration
        if place != target:
            is_tabu |= (
                tabu.arc_until[_arc(here, operation) if forwards else _arc(operation, here)]
                > tabu.state[0].iteration
            )
    tail, estimate = graph.nodes[graph.links[path[high]].next].tail, 0
    for place in range(high, low - 1, -1):
        here = Index(operation if place == target else path[place + 1] if forwards else path[place - 1])
        tail = max(tail, _job_tail(shop, graph, here)) + graph.nodes[here].duration
        estimate = max(estimate, heads[place] + tail)
    after = path[target] if forwards else graph.links[path[target]].previous
    _consider(tabu, estimate, is_tabu, record, operation, node.option, after)


@inline
def _weigh_block(shop: Shop, tabu: Tabu, first: int, last: int, record: int) -> None:
    for inner in range(first, last):
        for kind in range(4):
            source = inner if kind == 0 else inner + 1 if kind == 1 else first if kind == 2 else last
            target = last if kind == 0 else first if kind == 1 else inner
            if abs(source - target) > _FURTHEST_SHIFT:
                continue
            if (
                kind == 0
                or (kind == 1 and last - first > 1)
                or (kind > 1 and inner > first and abs(source - target) > 1)
            ):
                _weigh_shift(shop, tabu, source, target, record)


@inline
def _weigh_other_units(shop: Shop, tabu: Tabu, operation: int, record: int) -> None:
    graph, facts, state = tabu.graph, shop.operations[operation], tabu.state[0]
    node, link = graph.nodes[operation], graph.links[operation]
    ready, job_tail = ready_time(shop, graph, operation), _job_tail(shop, graph, operation)
    left_behind = (graph.nodes[link.previous].end + graph.nodes[link.next].tail) * state.x[5]
    for option in range(facts.first_option, facts.first_option + facts.option_count):
        duration, pool = (
            shop.options[option].duration,
            shop.pools[shop.slots[shop.options[option].configuration].pool],
        )
        is_tabu = tabu.option_until[option] > state.iteration
        for unit in range(pool.first_unit, pool.first_unit + pool.unit_count):
            if unit == link.unit:
                continue
            own = after = unit_link(shop, unit)
            while not _may_lead_to(shop, graph, node.job_next, after):
                before = graph.links[after].next
                if (before == own or graph.nodes[before].end > ready) and not _may_lead_to(
                    shop, graph, before, node.job_previous
                ):
                    through = (
                        max(ready, graph.nodes[after].end)
                        + duration
                        + max(job_tail, graph.nodes[before].tail)
                    )
                    estimate = max(through, left_behind) + state.x[6] * (duration - node.duration)
                    _consider(
                        tabu,
                        estimate,
                        is_tabu and True,
                        record + state.x[6] * min(0, duration - node.duration),
                        operation,
                        option,
                        after,
                    )
                    if graph.nodes[before].tail <= job_tail:
                        break
                if before == own:
                    break
                after = before


@inline
def _trace_critical_path(shop: Shop, tabu: Tabu) -> tuple[int, int]:
    """Fills the end of `path` with a random critical path. Returns where it begins, and the makespan."""
    graph, makespan, ties, operation = tabu.graph, -NEVER, 0, 0
    for job in range(len(shop.jobs)):
        last = np.int64(shop.jobs[job].first) + shop.jobs[job].count - 1
        if graph.nodes[last].end >= makespan:
            ties = ties + 1 if graph.nodes[last].end == makespan else 1
            makespan = graph.nodes[last].end
            operation = last if below(tabu.rng, ties) == 0 else operation
    for place in range(len(tabu.path) - 1, -1, -1):
        tabu.path[place] = operation
        node, on_unit = graph.nodes[operation], graph.links[operation].previous
        by_unit = is_operation(shop, on_unit) and graph.nodes[on_unit].end == node.start
        by_job = graph.nodes[node.job_previous].end + shop.operations[operation].min_wait == node.start
        if not (by_unit or by_job):
            return place, makespan
        operation = on_unit if by_unit and not (by_job and below(tabu.rng, 2)) else node.job_previous
    return 0, makespan


@inline
def _forbid_return(shop: Shop, tabu: Tabu, move: Record, path_length: int) -> None:
    graph, operation = tabu.graph, move.operation
    if graph.links[move.after].unit != graph.links[operation].unit:
        tenure = move.x[2] + move.x[3] * path_length
        tabu.option_until[graph.nodes[operation].option] = move.iteration + np.int64(
            tenure * (1 + uniform(tabu.rng))
        )
        return
    until = move.iteration + np.int64((move.x[0] + move.x[1] * path_length) * (1 + uniform(tabu.rng)))
    forwards = is_operation(shop, move.after) and tabu.rank[move.after] > tabu.rank[operation]
    passed = np.int64(operation)
    while passed != (move.after if forwards else graph.links[move.after].next):
        passed = graph.links[passed].next if forwards else graph.links[passed].previous
        tabu.arc_until[_arc(operation, passed) if forwards else _arc(passed, operation)] = until


@inline
def _reorder(shop: Shop, tabu: Tabu, operation: int) -> tuple[int, int]:
    """Mends the order around a moved operation: what depends on it goes behind it. Returns the span."""
    graph, rank, order, behind = tabu.graph, tabu.rank, tabu.order, tabu.scratch
    node, link = graph.nodes[operation], graph.links[operation]
    low = high = rank[operation]
    for successor in (node.job_next, link.next):
        low = min(low, rank[successor]) if is_operation(shop, successor) else low
    for predecessor in (node.job_previous, link.previous):
        high = max(high, rank[predecessor]) if is_operation(shop, predecessor) else high
    rank[operation], behind[0], deferred, place = -1, operation, 1, low
    for position in range(low, high + 1):
        here = Index(order[position])
        if here != operation:
            on_job, on_unit = graph.nodes[here].job_previous, graph.links[here].previous
            if (is_operation(shop, on_job) and rank[on_job] < 0) or (
                is_operation(shop, on_unit) and rank[on_unit] < 0
            ):
                rank[here], behind[deferred] = -1, here
                deferred += 1
            else:
                rank[here], order[place] = place, here
                place += 1
    for index in range(deferred):
        rank[behind[index]], order[place + index] = place + index, behind[index]
    return low, high


@kernel
def tabu_search(
    shop: Shop, tabu: Tabu, count: int, halt: Ints, best: Graph, score: Score
) -> tuple[Score, int]:
    """Makes `count` moves. `order` and `rank` must fit the graph, and the tails be right."""
    graph, state, path = tabu.graph, tabu.state[0], tabu.path
    for done in range(count):
        if halt[0]:
            return score, done
        first, makespan = _trace_critical_path(shop, tabu)
        if max(makespan, shop.goal.fixed_makespan) < score.makespan:
            measured = measure(shop, graph)
            if measured.objective < score.objective:
                copy_graph(graph, best)
                score = measured
        state.iteration += 1
        state.value, block = np.inf, first
        for place in range(first, len(path)):
            _weigh_other_units(shop, tabu, Index(path[place]), score.makespan)
            if place + 1 == len(path) or graph.links[path[place]].next != path[place + 1]:
                _weigh_block(shop, tabu, block, place, score.makespan)
                block = place + 1
        if state.value == np.inf:
            continue
        operation = state.operation
        _forbid_return(shop, tabu, state, len(path) - first)
        unsplice(graph, operation)
        choose_option(shop, graph, operation, state.option)
        splice(graph, operation, state.after)
        low, high = _reorder(shop, tabu, operation)
        for position in range(low, len(path)):
            time_operation(shop, graph, Index(tabu.order[position]))
        for position in range(high, -1, -1):
            here = Index(tabu.order[position])
            graph.nodes[here].tail = tail_of(shop, graph, here)
    return score, count
