"""When each operation runs, and what the schedule scores. Every algorithm times its work here."""

from typing import NamedTuple

from app.engine.core.graph import Graph, changeover, is_operation, link_of, owner
from app.engine.core.jit import Ints, inline, kernel
from app.engine.core.shop import NEVER, Shop


class Score(NamedTuple):
    excess_wait: int
    objective: float
    makespan: int
    setup_time: int = 0  # Of the free work.

    def rank(self) -> tuple[int, float, int]:
        return self.excess_wait, self.objective, self.setup_time


UNSCORED = Score(NEVER, 0.0, 0)  # Any schedule outranks it.


@inline
def outranks(one: Score, other: Score) -> bool:
    rank = (one.excess_wait, one.objective, one.setup_time)
    return rank < (other.excess_wait, other.objective, other.setup_time)


@inline
def is_assembled(shop: Shop, graph: Graph, operation: int) -> bool:
    """Whether its units all come from one operation, or all start out in its configuration.

    A unit that comes from no operation has the origin -1 - its configuration.
    """
    node = graph.nodes[operation]
    origin = graph.nodes[owner(shop, graph.links[link_of(shop, operation, 0)].previous)].origin
    together = origin >= 0 or origin == -1 - int(node.configuration)
    for slot in range(1, node.width):
        together &= (
            origin == graph.nodes[owner(shop, graph.links[link_of(shop, operation, slot)].previous)].origin
        )
    return bool(together or node.width == 1)


@inline
def setup_time(shop: Shop, graph: Graph, operation: int) -> int:
    """The longest of its units' setups."""
    setup, first = 0, owner(shop, graph.links[link_of(shop, operation, 0)].previous)
    follows_one = is_operation(shop, first)
    for slot in range(graph.nodes[operation].width):
        link = link_of(shop, operation, slot)
        setup = max(setup, changeover(shop, graph, link, graph.links[link].previous))
        follows_one &= owner(shop, graph.links[link].previous) == first
    if (setup < shop.reassembly) & (not follows_one) and not is_assembled(shop, graph, operation):
        return shop.reassembly
    return setup


@inline
def ready_time(shop: Shop, graph: Graph, operation: int) -> int:
    """When the job can start this operation."""
    facts = shop.operations[operation]
    return int(max(facts.release, graph.nodes[graph.nodes[operation].job_previous].end + facts.min_wait))


@inline
def past_downtime(shop: Shop, unit: int, start: int, setup: int, duration: int) -> int:
    """The first start from `start` on at which neither setup nor processing meets the unit's downtime."""
    for index in range(shop.units[unit].first_downtime, shop.units[unit].end_downtime):
        span = shop.downtime[index]
        if start + duration <= span.start:
            break
        start = max(start, span.end + setup)
    return start


@inline
def earliest_start(shop: Shop, graph: Graph, operation: int) -> int:
    """Given its setup time, and the ends of all that come before it."""
    node = graph.nodes[operation]
    units_free = -NEVER
    for slot in range(node.width):
        previous = owner(shop, graph.links[link_of(shop, operation, slot)].previous)
        units_free = max(units_free, graph.nodes[previous].end)
    start = max(units_free + node.setup, ready_time(shop, graph, operation), node.hold)
    settled = not node.meets_downtime
    while not settled:
        tried = start
        for slot in range(node.width):
            unit = graph.links[link_of(shop, operation, slot)].unit
            start = past_downtime(shop, unit, start, node.setup, node.duration)
        settled = start == tried
    return int(start)


@inline
def is_ever_down(shop: Shop, unit: int) -> bool:
    return bool(shop.units[unit].first_downtime != shop.units[unit].end_downtime)


@inline
def take_units(shop: Shop, graph: Graph, operation: int) -> None:
    """Works out what follows from the operation's units and from what they served before."""
    node = graph.nodes[operation]
    node.setup, node.meets_downtime = setup_time(shop, graph, operation), False
    for slot in range(node.width if len(shop.downtime) > 0 else 0):
        node.meets_downtime |= is_ever_down(shop, graph.links[link_of(shop, operation, slot)].unit)


@inline
def time_operation(shop: Shop, graph: Graph, operation: int) -> None:
    node = graph.nodes[operation]
    take_units(shop, graph, operation)
    node.start = earliest_start(shop, graph, operation)
    node.end = node.start + node.duration


@inline
def tail_of(shop: Shop, graph: Graph, operation: int) -> int:
    """The longest path from its start to the end of the schedule, given the tails of all that follow."""
    node = graph.nodes[operation]
    after = 0
    if is_operation(shop, node.job_next):
        after = shop.operations[node.job_next].min_wait + graph.nodes[node.job_next].tail
    for slot in range(node.width):
        successor = graph.nodes[owner(shop, graph.links[link_of(shop, operation, slot)].next)]
        after = max(after, successor.setup + successor.tail)
    return int(node.duration + after)


@inline
def wait_deadline(shop: Shop, graph: Graph, operation: int) -> int:
    """The latest start that keeps its `max_wait`; NEVER if it has none."""
    facts = shop.operations[operation]
    previous_end = max(facts.fixed_previous_end, graph.nodes[graph.nodes[operation].job_previous].end)
    return int(previous_end + facts.max_wait) if facts.max_wait < NEVER else NEVER


@inline
def excess_wait(shop: Shop, graph: Graph, operation: int) -> int:
    return int(max(0, graph.nodes[operation].start - wait_deadline(shop, graph, operation)))


@inline
def hold_for_successor(shop: Shop, graph: Graph, operation: int) -> int:
    """The earliest start at which the job's next operation, where it is now, keeps its `max_wait`."""
    node = graph.nodes[operation]
    if not is_operation(shop, node.job_next):
        return -NEVER
    return int(graph.nodes[node.job_next].start - shop.operations[node.job_next].max_wait - node.duration)


@inline
def completion_cost(shop: Shop, operation: int, end: int) -> float:
    """What its job adds to the objective if this is the last operation; else 0."""
    facts, goal = shop.operations[operation], shop.goal
    late = max(0, end - facts.due)
    return float(facts.weight * (goal.tardiness * late + goal.tardy_jobs * (late > 0) + goal.flow_time * end))


@kernel
def measure(shop: Shop, graph: Graph) -> Score:
    goal = shop.goal
    excess, makespan, setups, completions = goal.fixed_excess, goal.fixed_makespan, 0, 0.0
    for job in range(len(shop.jobs)):
        last = shop.jobs[job].first + shop.jobs[job].count - 1
        makespan = max(makespan, graph.nodes[last].end)
        completions += completion_cost(shop, last, graph.nodes[last].end)
    for operation in range(len(shop.operations)):
        excess += excess_wait(shop, graph, operation) if shop.has_max_waits else 0
        setups += graph.nodes[operation].setup
    objective = goal.fixed_objective + goal.makespan * makespan + goal.setup_time * setups + completions
    return Score(excess, objective, makespan, setups)


@kernel
def time_in_order(shop: Shop, graph: Graph, order: Ints) -> None:
    for position in range(len(order)):
        time_operation(shop, graph, order[position])
