"""Spreads a trial's effect through the graph, visiting only what changes.

An operation is timed again whenever a predecessor's end moves, so any order of visits is correct. Visiting
by start time, out of a bucket queue, makes a second visit rare.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from app.engine.core.graph import Graph, is_operation, link_of, owner
from app.engine.core.jit import Records, inline, record_type, records
from app.engine.core.shop import NEVER, Index, Shop, Whole
from app.engine.core.timing import WAIT_ROUNDS, completion_cost, earliest_start, hold_for_successor, tail_of
from app.engine.hybrid.trial import Trial, touch

_EMPTY = 2**32 - 1
_MOST_VISITS = 10  # Times in a cycle never settle; this many visits to one operation are taken as one.

CURSOR = record_type(word=np.int64, size=np.int64, earliest=np.int64, buckets_per_time=np.float64)


class Limits(NamedTuple):
    """A trial that passes either is given up."""

    deadline: int  # For any operation's end.
    lateness: float  # For what the jobs' completions add to the objective.


class Queue(NamedTuple):
    cursor: Records
    occupied: NDArray[np.uint64]  # A bit for each bucket.
    firsts: NDArray[np.uint32]


def new_queue(shop: Shop) -> Queue:
    words = 2 + len(shop.operations) // 100
    return Queue(
        records(4, CURSOR), np.zeros(words + 16, dtype=np.uint64), np.full(64 * words, _EMPTY, dtype=Index)
    )


def fit_queue(shop: Shop, graph: Graph, queue: Queue) -> None:
    """Spreads the buckets over the bulk of the schedule, whatever lies far beyond it."""
    starts = graph.nodes.start[: len(shop.operations)]
    earliest, bulk = starts.min(), np.partition(starts, len(starts) * 9 // 10)[len(starts) * 9 // 10]
    queue.cursor.earliest = earliest
    queue.cursor.buckets_per_time = len(queue.firsts) / (1.4 * (bulk - earliest) + 1)


@inline
def _push(graph: Graph, trial: Trial, queue: Queue, operation: int, backwards: bool) -> None:
    mark, cursor = trial.marks[operation], queue.cursor[0]
    if not mark.is_queued:
        last = len(queue.firsts) - 1
        place = (graph.nodes[operation].start - cursor.earliest) * cursor.buckets_per_time
        forwards = Whole(min(max(place, 0.0), last))
        bucket = Index(last - forwards if backwards else forwards)
        mark.is_queued = True
        mark.next_in_queue = queue.firsts[bucket]
        queue.firsts[bucket] = operation
        queue.occupied[Index(bucket >> 6)] |= np.uint64(1) << np.uint64(bucket & 63)
        cursor.word = min(cursor.word, bucket >> 6)
        cursor.size += 1


@inline
def _pop(trial: Trial, queue: Queue) -> int:
    cursor = queue.cursor[0]
    while queue.occupied[Index(cursor.word)] == 0:
        cursor.word += 1
    bits = queue.occupied[Index(cursor.word)]
    bucket = Index(cursor.word * 64 + Whole(trailing_zeros(bits)))
    operation = queue.firsts[bucket]
    mark = trial.marks[operation]
    mark.is_queued = False
    queue.firsts[bucket] = mark.next_in_queue
    queue.occupied[Index(cursor.word)] = bits & (bits - np.uint64(mark.next_in_queue == _EMPTY))
    cursor.size -= 1
    return int(operation)


@inline
def _push_successors(
    shop: Shop, graph: Graph, trial: Trial, queue: Queue, operation: int, old_end: int
) -> None:
    """Those that its new end delays, or that its old end may have held up."""
    node = graph.nodes[operation]
    reach = max(old_end, node.end)
    for slot in range(node.width):
        number = owner(shop, graph.links[link_of(shop, operation, slot)].next)
        successor = graph.nodes[number]
        if not is_operation(shop, number):
            touch(graph, trial, number)
        elif reach + successor.setup >= successor.start or (len(shop.downtime) > 0 and node.end < old_end):
            _push(graph, trial, queue, number, False)
    if is_operation(shop, node.job_next):
        _push(graph, trial, queue, node.job_next, False)
        if shop.has_max_waits:
            touch(graph, trial, node.job_next)


@inline
def _added_by(shop: Shop, operation: int, old_end: int, end: int) -> float:
    if shop.operations[operation].weight == 0:
        return 0.0
    return completion_cost(shop, operation, end) - completion_cost(shop, operation, old_end)


@inline
def _drain(shop: Shop, graph: Graph, trial: Trial, queue: Queue, limits: Limits, lateness: float) -> float:
    """Returns `lateness` plus what the jobs' completions have added to the objective, or inf on failure."""
    while queue.cursor[0].size > 0:
        operation = _pop(trial, queue)
        if lateness == np.inf:
            continue
        node = graph.nodes[operation]
        start = earliest_start(shop, graph, operation)
        if start + node.duration != node.end or start != node.start:
            touch(graph, trial, operation)
            old_end = node.end
            node.start, node.end = start, start + node.duration
            trial.marks[operation].visits += 1
            lateness += _added_by(shop, operation, old_end, node.end)
            is_cycle = trial.marks[operation].visits >= _MOST_VISITS
            if is_cycle or node.end > limits.deadline or lateness > limits.lateness:
                lateness = np.inf
            _push_successors(shop, graph, trial, queue, operation, old_end)
    return lateness


@inline
def _adjust_holds(shop: Shop, graph: Graph, trial: Trial, queue: Queue, may_release: bool) -> None:
    """Holds an operation back if its successor waits too long, and lets go of a hold that is too long."""
    for index in range(trial.journal[0].nodes):
        operation = graph.nodes[trial.node_numbers[index]].job_previous
        if is_operation(shop, operation):
            node, hold = graph.nodes[operation], hold_for_successor(shop, graph, operation)
            if hold > node.start or (may_release and hold < node.hold):
                touch(graph, trial, operation)
                node.hold = hold if hold > node.start else -NEVER
                _push(graph, trial, queue, operation, False)


@inline
def retime(shop: Shop, graph: Graph, trial: Trial, queue: Queue, limits: Limits, adjusts_holds: bool) -> bool:
    """Setups must be up to date. False if there is a cycle, or if a limit is passed."""
    lateness = 0.0
    for index in range(trial.journal[0].edited):
        number = trial.node_numbers[index]
        if is_operation(shop, number):
            lateness += _added_by(shop, number, trial.old_nodes[index].end, graph.nodes[number].end)
            _push(graph, trial, queue, number, False)
    for done in range(WAIT_ROUNDS // 2 + 1):
        lateness = _drain(shop, graph, trial, queue, limits, lateness)
        if lateness == np.inf:
            return False
        if adjusts_holds and done < WAIT_ROUNDS // 2:
            _adjust_holds(shop, graph, trial, queue, done == 0)
        if queue.cursor[0].size == 0:
            break
    return True


@inline
def update_tails(shop: Shop, graph: Graph, trial: Trial, queue: Queue) -> None:
    """After a trial that is kept."""
    journal = trial.journal[0]
    for index in range(journal.edited + journal.links):
        is_edited = index < journal.edited
        number = (
            trial.node_numbers[index]
            if is_edited
            else owner(shop, trial.link_numbers[index - journal.edited])
        )
        if is_operation(shop, number):
            if is_edited:  # Its setup may have changed, which its predecessors must hear of.
                graph.nodes[number].tail = -1
            _push(graph, trial, queue, number, True)
    while queue.cursor[0].size > 0:
        operation = _pop(trial, queue)
        node, tail = graph.nodes[operation], tail_of(shop, graph, operation)
        if tail != node.tail:
            node.tail = tail
            for slot in range(node.width + 1):
                on_unit = slot < node.width
                before = (
                    owner(shop, graph.links[link_of(shop, operation, slot)].previous)
                    if on_unit
                    else node.job_previous
                )
                if is_operation(shop, before):
                    _push(graph, trial, queue, before, True)
