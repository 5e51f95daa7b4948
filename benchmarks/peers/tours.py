"""CP-SAT models with no times in them, for two makespan problems that are known to be routing problems."""

from itertools import accumulate
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.routes import Routes
from benchmarks.peers.statement import Choice, Statement, Way


class ParallelMachines:
    """Lots of one operation, all ready at once: a machine ends after its work and the setups on its route."""

    def __init__(self, statement: Statement) -> None:
        self._statement, self.model = statement, cp_model.CpModel()
        model = self.model
        chosen: dict[Way, Any] = {}
        for lot in statement.lots:
            own = {way: model.new_bool_var("") for way in lot.steps[0].ways}
            model.add_exactly_one(own.values())
            chosen |= own
        makespan, self._routes = model.new_int_var(0, statement.horizon(), ""), {}
        for machine in statement.pools:
            ways = statement.ways_on(machine)
            routes = self._routes[machine] = Routes(model, [chosen[way] for way in ways])
            setups = sum(
                statement.setup(ways[tail].configuration, ways[head].configuration) * arc
                for (tail, head), arc in routes.arcs.items()
                if tail is not None and head is not None
            )
            model.add(makespan >= setups + sum(way.duration * chosen[way] for way in ways))
        model.minimize(makespan)

    def choices(self, solver: cp_model.CpSolver) -> list[Choice]:
        choices = []
        for machine, routes in self._routes.items():
            ways, end, state = self._statement.ways_on(machine), 0, None
            for way in (ways[item] for route in routes.taken(solver) for item in route):
                choices.append(Choice(way, end + self._statement.setup(state, way.configuration)))
                end, state = choices[-1].start + way.duration, way.configuration
        return choices


class NoWaitFlowShop:
    """A travelling salesman's tour: how soon a lot can start after another depends on those two alone."""

    def __init__(self, statement: Statement) -> None:
        self.model = cp_model.CpModel()
        self._ways = [[step.ways[0] for step in lot.steps] for lot in statement.lots]
        # By lot, from its start: when each of its operations starts, and last when it ends.
        self._offsets = [[0, *accumulate(way.duration for way in ways)] for ways in self._ways]
        present: Any = self.model.new_bool_var("")
        self.model.add(present == 1)
        self._tour = Routes(self.model, [present] * len(self._ways))
        self.model.minimize(sum(self._delay(*pair) * arc for pair, arc in self._tour.arcs.items()))

    def _delay(self, earlier: int | None, later: int | None) -> int:
        if earlier is None:
            return 0
        ends = self._offsets[earlier][1:]
        if later is None:
            return ends[-1]
        return max(end - start for end, start in zip(ends, self._offsets[later], strict=False))

    def choices(self, solver: cp_model.CpSolver) -> list[Choice]:
        choices, start, previous = [], 0, None
        for lot in next(self._tour.taken(solver)):
            start, previous = start + self._delay(previous, lot), lot
            steps = zip(self._ways[lot], self._offsets[lot], strict=False)
            choices += [Choice(way, start + offset) for way, offset in steps]
        return choices
