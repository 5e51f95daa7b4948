"""The order of work on a pool's units, as CP-SAT's circuits: a route from node 0 for each unit in use."""

from collections.abc import Iterator
from itertools import permutations
from typing import Any

from ortools.sat.python import cp_model


class Routes:
    def __init__(self, model: cp_model.CpModel, is_present: list[Any], units: int = 1) -> None:
        """Items are numbered like `is_present`. `None` stands for the start and the end of a route."""
        items = range(len(is_present))
        self.arcs: dict[tuple[int | None, int | None], Any] = {
            pair: model.new_bool_var("") for pair in permutations([None, *items], 2)
        }
        nodes = {None: 0} | {item: item + 1 for item in items}
        graph = [(nodes[tail], nodes[head], arc) for (tail, head), arc in self.arcs.items()]
        graph += [(nodes[item], nodes[item], ~is_present[item]) for item in items]
        if units == 1:
            is_idle = model.new_bool_var("")
            model.add_bool_and([~each for each in is_present]).only_enforce_if(is_idle)
            model.add_circuit([*graph, (0, 0, is_idle)])
        else:
            model.add_multiple_circuit(graph)
            model.add(sum(self.arcs[None, item] for item in items) <= units)

    def taken(self, solver: cp_model.CpSolver) -> Iterator[list[int]]:
        pairs = [pair for pair, arc in self.arcs.items() if solver.value(arc)]
        following = dict(pairs)
        for item in (head for tail, head in pairs if tail is None):
            route = []
            while item is not None:
                route.append(item)
                item = following[item]
            yield route
