"""The annealer's moves, by name."""

from enum import IntEnum

from app.engine.core.graph import Graph
from app.engine.core.jit import Ints, inline
from app.engine.core.rng import Rng, below
from app.engine.core.shop import Shop
from app.engine.hybrid import moves, rewiring
from app.engine.hybrid.cost import Cost
from app.engine.hybrid.insertion import move_batches
from app.engine.hybrid.proposal import Proposal
from app.engine.hybrid.trial import Trial


class Move(IntEnum):
    JOIN = 0
    SWAP = 1
    EJECT = 2
    CROWD_OUT = 3
    RELOCATE = 4
    RELOCATE_BATCH = 5
    EXCHANGE = 6
    EXCHANGE_BATCHES = 7
    SHIFT_JOB = 8
    SWAP_UNITS = 9
    SWAP_ASSEMBLIES = 10
    BORROW_UNIT = 11
    CHANGE_HOLD = 12


@inline
def _draw_operation(graph: Graph, focus: Ints, redraws: int, rng: Rng) -> int:
    """Redraws favour an operation with a setup, which begins a batch."""
    operation = focus[below(rng, len(focus))]
    for _ in range(redraws):
        if graph.nodes[operation].setup == 0:
            operation = focus[below(rng, len(focus))]
    return int(operation)


@inline
def make_move(
    shop: Shop, graph: Graph, trial: Trial, cost: Cost, proposal: Proposal, focus: Ints, move: int, rng: Rng
) -> bool:
    """Edits the graph. False if the move came to nothing; the trial must then be undone."""
    rewires = Move.SWAP_UNITS <= move <= Move.BORROW_UNIT
    takes_batches = move == Move.RELOCATE_BATCH or move == Move.EXCHANGE_BATCHES
    operation = _draw_operation(graph, focus, 2 * rewires + takes_batches, rng)
    if move == Move.CHANGE_HOLD:
        return rewiring.change_hold(shop, graph, trial, operation, rng)
    if rewires:
        cuts = proposal.cuts
        if not rewiring.cut_two_units(shop, graph, cuts, operation, rng):
            return False
        count = 2
        if move == Move.SWAP_ASSEMBLIES:
            count = rewiring.cut_whole_assemblies(shop, graph, cuts)
        elif move == Move.BORROW_UNIT:
            count = rewiring.cut_back_later(shop, graph, cuts, rng)
        rewiring.swap_at_cuts(shop, graph, trial, cost, cuts, count)
        return True
    if move == Move.JOIN:
        count = moves.join(shop, graph, cost, proposal, operation, rng)
    elif move <= Move.EJECT:
        count = moves.displace(shop, graph, cost, proposal, operation, move == Move.EJECT, rng)
    elif move == Move.CROWD_OUT:
        count = moves.crowd_out(shop, graph, cost, proposal, operation, rng)
        trial.journal[0].freed = graph.nodes[proposal.batches[1].operations[0]].duration
    elif move <= Move.RELOCATE_BATCH:
        count = moves.relocate(shop, graph, cost, proposal, operation, takes_batches, rng)
    elif move <= Move.EXCHANGE_BATCHES:
        count = moves.exchange(shop, graph, cost, proposal, operation, takes_batches, rng)
    else:
        count = moves.shift_job(shop, graph, cost, proposal, operation, rng)
    return count > 0 and move_batches(shop, graph, trial, cost, proposal.batches, count, rng)
