"""Simulated annealing on the graph.

The most that a move may cost is drawn before the move is judged. So most moves are turned down on an
estimate from their neighbours' heads and tails, and only the rest are timed exactly.
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.core.graph import Graph, copy_graph, is_operation, link_of, sort_topologically
from app.engine.core.jit import Ints, Records, inline, kernel, record_type, records, subroutine
from app.engine.core.placements import EarlierPlan
from app.engine.core.rng import Rng, below, new_rng, uniform
from app.engine.core.shop import NEVER, Shop, Whole
from app.engine.core.timing import Score, earliest_start, measure, outranks, setup_time, tail_of
from app.engine.hybrid.cost import Cost, add_load, new_cost, node_cost, setup_weight, shift_load
from app.engine.hybrid.neighbourhood import Move, make_move
from app.engine.hybrid.propagation import Limits, Queue, fit_queue, new_queue, retime, update_tails
from app.engine.hybrid.proposal import Proposal, new_proposal
from app.engine.hybrid.trial import Trial, begin, is_moved, new_trial, undo

_DOUBT, _HOPE = 0.85, 1.3  # An estimate that errs toward timing a move loses only time, never the move.

TOTALS = record_type(makespan=np.int64)


class Annealer(NamedTuple):
    graph: Graph
    trial: Trial
    queue: Queue
    cost: Cost
    proposal: Proposal
    totals: Records
    move_mix: Ints  # A move is drawn from here.
    focus: Ints  # And its operation from here.
    order: Ints
    waiting: Ints
    rng: Rng


def new_annealer(
    shop: Shop, graph: Graph, source: np.random.Generator, parent: EarlierPlan | None
) -> Annealer:
    count = len(shop.operations)
    return Annealer(
        graph=graph,
        trial=new_trial(graph),
        queue=new_queue(shop),
        cost=new_cost(shop, parent),
        proposal=new_proposal(shop),
        totals=records(16, TOTALS),
        move_mix=np.zeros(256, dtype=np.int64),
        focus=np.zeros(4 * count, dtype=np.int64),
        order=np.zeros(count, dtype=np.int64),
        waiting=np.zeros(count, dtype=np.int64),
        rng=new_rng(source),
    )


def prepare(shop: Shop, annealer: Annealer) -> None:
    """Needed after the graph or the weights were changed from outside."""
    fit_queue(shop, annealer.graph, annealer.queue)
    _reckon(shop, annealer.graph, annealer.cost, annealer.totals, annealer.order, annealer.waiting)


@subroutine
def _makespan(shop: Shop, graph: Graph) -> int:
    makespan = shop.goal.fixed_makespan
    for number in range(len(shop.operations), len(graph.nodes) - 1):
        makespan = max(makespan, graph.nodes[number].start)
    return makespan


@kernel
def _reckon(shop: Shop, graph: Graph, cost: Cost, totals: Records, order: Ints, waiting: Ints) -> None:
    """Works out tails, loads and costs afresh, for a new graph or new weights."""
    sort_topologically(shop, graph, order, waiting)
    for pool in range(len(shop.pools)):
        cost.pools[pool].load = 0
    for position in range(len(order) - 1, -1, -1):
        node = graph.nodes[order[position]]
        node.tail = tail_of(shop, graph, order[position])
        add_load(shop, cost, node, node.setup + node.duration)
    for number in range(len(graph.nodes) - 1):
        graph.nodes[number].cost = node_cost(shop, graph, cost, number)
    totals[0].makespan = _makespan(shop, graph)


@inline
def update_setups(shop: Shop, graph: Graph, trial: Trial, cost: Cost) -> tuple[float, float]:
    """Returns the change in the pools' cost, and in the cost of the operations' own setup and processing."""
    pools, own = 0.0, 0.0
    trial.journal[0].edited = trial.journal[0].nodes
    for index in range(trial.journal[0].edited):
        number = trial.node_numbers[index]
        if is_operation(shop, number):
            old, node = trial.old_nodes[index], graph.nodes[number]
            node.setup = setup_time(shop, graph, number)
            pools += shift_load(shop, cost, old, node)
            own += cost.weights[0].busy * (node.duration - old.duration)
            own += setup_weight(shop, cost) * (node.setup - old.setup)
    return pools, own


@inline
def _estimate(shop: Shop, graph: Graph, trial: Trial, cost: Cost) -> float:
    """The change in overshoot, from the longest paths through the edited operations.

    Heads and tails still count work that has left a unit, so what the move frees there is credited.
    """
    weights = cost.weights[0]
    worse, better, credit = 0, 0, trial.journal[0].freed
    for index in range(trial.journal[0].edited - 1, -1, -1):
        number = trial.node_numbers[index]
        if is_operation(shop, number):
            old, node = trial.old_nodes[index], graph.nodes[number]
            if is_moved(trial, number):
                node.tail = tail_of(shop, graph, number)
            was = max(0, old.start + old.tail - weights.target)
            change = max(0, earliest_start(shop, graph, number) + node.tail - weights.target) - was
            worse, better = max(worse, change), min(better, change)
    for index in range(trial.journal[0].links):
        link = trial.link_numbers[index]
        number = link >> shop.slot_bits
        is_first_link = link == link_of(shop, number, 0) and is_moved(trial, number)
        if is_first_link and trial.old_links[index].unit == graph.links[link].unit:
            credit = max(credit, graph.nodes[number].duration)
    return float(weights.overshoot * (_DOUBT * max(0, worse - credit) + _HOPE * better))


@inline
def _has_hidden_cycle(shop: Shop, annealer: Annealer) -> bool:
    """Times reveal every cycle but one of operations that take no time."""
    graph, trial = annealer.graph, annealer.trial
    for index in range(trial.journal[0].edited):
        number = trial.node_numbers[index]
        if is_operation(shop, number) and graph.nodes[number].duration == 0:
            return not sort_topologically(shop, graph, annealer.order, annealer.waiting)
    return False


@inline
def settle(shop: Shop, annealer: Annealer, limits: Limits, adjusts_holds: bool) -> tuple[float, int]:
    """Times the trial exactly. Returns the change in the nodes' costs (inf if it fails) and the makespan."""
    graph, trial, cost = annealer.graph, annealer.trial, annealer.cost
    was = annealer.totals[0].makespan
    is_timed = retime(shop, graph, trial, annealer.queue, limits, adjusts_holds)
    if not is_timed or _has_hidden_cycle(shop, annealer):
        return np.inf, was
    change, latest, may_fall = 0.0, 0, False
    for index in range(trial.journal[0].nodes):
        number, old = trial.node_numbers[index], trial.old_nodes[index]
        node = graph.nodes[number]
        node.cost = node_cost(shop, graph, cost, number)
        change += node.cost - old.cost
        if not is_operation(shop, number):
            latest, may_fall = max(latest, node.start), may_fall or old.start == was
    makespan = _makespan(shop, graph) if may_fall and latest < was else max(was, latest)
    return change + cost.weights[0].makespan * (makespan - was), makespan


@inline
def keep(shop: Shop, annealer: Annealer, makespan: int) -> None:
    annealer.totals[0].makespan = makespan
    if annealer.cost.weights[0].follows_makespan:
        update_tails(shop, annealer.graph, annealer.trial, annealer.queue)


@inline
def take_back(shop: Shop, annealer: Annealer) -> None:
    """Undoes a trial whose setups were updated."""
    graph, trial = annealer.graph, annealer.trial
    for index in range(trial.journal[0].edited):
        if is_operation(shop, trial.node_numbers[index]):
            shift_load(shop, annealer.cost, graph.nodes[trial.node_numbers[index]], trial.old_nodes[index])
    undo(graph, trial)


@inline
def _screen(shop: Shop, annealer: Annealer, room: float) -> tuple[bool, Limits]:
    """Whether a trial's timing may cost no more than `room`, and when to give up finding out."""
    weights = annealer.cost.weights[0]
    if weights.follows_makespan:
        beyond = Whole(min(max(0.0, room) / weights.overshoot, 1e15))
        deadline = max(annealer.totals[0].makespan, weights.target) + 1 + beyond
        estimate = _estimate(shop, annealer.graph, annealer.trial, annealer.cost)
        return estimate <= room, Limits(deadline, np.inf)
    return True, Limits(NEVER, (max(0.0, room) + weights.patience) / weights.objective)


@inline
def _try_move(shop: Shop, annealer: Annealer, allowance: float) -> bool:
    """Makes one move, and keeps it if it costs no more than the allowance."""
    graph, trial, cost, rng = annealer.graph, annealer.trial, annealer.cost, annealer.rng
    move = annealer.move_mix[below(rng, len(annealer.move_mix))]
    begin(trial)
    if make_move(shop, graph, trial, cost, annealer.proposal, annealer.focus, move, rng):
        pools, own = update_setups(shop, graph, trial, cost)
        is_hopeful, limits = _screen(shop, annealer, allowance - pools - own)
        if is_hopeful:
            # Holds do not always pay, so now and then they are left as they are.
            adjusts_holds = shop.has_max_waits and move != Move.CHANGE_HOLD and below(rng, 8) > 0
            nodes, makespan = settle(shop, annealer, limits, adjusts_holds)
            if pools + nodes <= allowance:
                keep(shop, annealer, makespan)
                return True
    take_back(shop, annealer)
    return False


@kernel
def anneal(
    shop: Shop, annealer: Annealer, count: int, halt: Ints, temperature: float, best: Graph, score: Score
) -> tuple[Score, int]:
    """Tries `count` moves, or until `halt[0]` is set. A schedule that beats `score` is copied to `best`.

    Returns the best score, and the number of moves tried.
    """
    weights, totals = annealer.cost.weights[0], annealer.totals[0]
    is_promising, unmeasured_for = False, 0
    for done in range(1, count + 1):
        if _try_move(shop, annealer, 1e-9 - temperature * math.log(1.0 - uniform(annealer.rng))):
            is_promising = not weights.follows_makespan or totals.makespan < score.makespan
        # Measuring and copying take time in proportion to the problem, so they are rationed.
        unmeasured_for += 1
        is_last = done == count or halt[0] != 0
        if is_promising and (16 * unmeasured_for >= len(shop.operations) or is_last):
            is_promising, unmeasured_for = False, 0
            measured = measure(shop, annealer.graph)
            if outranks(measured, score):
                copy_graph(annealer.graph, best)
                score = measured
        if is_last:
            return score, done
    return score, 0
