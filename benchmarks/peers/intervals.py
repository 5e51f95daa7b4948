"""The general CP-SAT model: an optional interval for each option, and with setups a route for each unit."""

from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from benchmarks.peers.routes import Routes
from benchmarks.peers.statement import Choice, Lot, Statement, Way


class _Variables(NamedTuple):
    """Of an option. All but the first are its operation's."""

    is_chosen: Any
    start: Any
    setup: Any


class Intervals:
    def __init__(self, statement: Statement) -> None:
        self._statement, self.model = statement, cp_model.CpModel()
        self._horizon, self._longest_setup = statement.horizon(), max(statement.setups.values(), default=0)
        self._variables: dict[Way, _Variables] = {}
        self._routes: dict[str, Routes] = {}
        self._makespan, tardiness = self._new_time(), []
        for lot in statement.lots:
            end = self._add_lot(lot)
            self.model.add(self._makespan >= end)
            if lot.due is not None and lot.weight:
                late = self.model.new_int_var(0, max(0, self._horizon - lot.due), "")
                self.model.add_max_equality(late, [0, end - lot.due])
                tardiness.append(lot.weight * late)
        for pool in statement.pools:
            self._add_pool(pool)
        self.model.minimize(
            statement.makespan_weight * self._makespan + statement.tardiness_weight * sum(tardiness)
        )

    def _new_time(self) -> Any:
        return self.model.new_int_var(0, self._horizon, "")

    def _add_lot(self, lot: Lot) -> Any:
        """Gives its end."""
        model, end = self.model, None
        for step in lot.steps:
            start, setup = self._new_time(), model.new_int_var(0, self._longest_setup, "")
            if end is None:
                model.add(start >= lot.release)
                model.add(lot.latest_start is None or start <= lot.latest_start)
            else:
                model.add(start >= end + step.min_wait)
                model.add(step.max_wait is None or start <= end + step.max_wait)
            chosen = {way: model.new_bool_var("") for way in step.ways}
            model.add_exactly_one(chosen.values())
            end = self._new_time()
            model.add(end == start + sum(way.duration * is_chosen for way, is_chosen in chosen.items()))
            self._variables |= {way: _Variables(is_chosen, start, setup) for way, is_chosen in chosen.items()}
        return end

    def _add_pool(self, pool: str) -> None:
        model, statement = self.model, self._statement
        ways, units = statement.ways_on(pool), statement.pools[pool]
        own = [self._variables[way] for way in ways]
        intervals = [
            model.new_optional_fixed_size_interval_var(each.start, way.duration, each.is_chosen, "")
            for way, each in zip(ways, own, strict=True)
        ]
        busy = [statement.free_at[unit] for unit in units if statement.free_at[unit]]
        intervals += [model.new_fixed_size_interval_var(0, until, "") for until in busy]
        if len(units) == 1:
            model.add_no_overlap(intervals)
        else:
            model.add_cumulative(intervals, [1] * len(intervals), len(units))
        if statement.makespan_weight:  # Redundant, but it steers the choice of options.
            load = sum(way.duration * each.is_chosen for way, each in zip(ways, own, strict=True))
            model.add(load <= len(units) * self._makespan)
        if statement.setups and ways:
            self._add_setups(pool, ways, own)

    def _add_setups(self, pool: str, ways: list[Way], own: list[_Variables]) -> None:
        """The pool's units must all start out alike."""
        model, statement, units = self.model, self._statement, self._statement.pools[pool]
        routes = self._routes[pool] = Routes(model, [each.is_chosen for each in own], len(units))
        for (tail, head), arc in routes.arcs.items():
            if head is None:
                continue
            old = statement.first_state[units[0]] if tail is None else ways[tail].configuration
            free_at = statement.free_at[units[0]] if tail is None else own[tail].start + ways[tail].duration
            setup = statement.setup(old, ways[head].configuration)
            if len(ways[head].pools) > 1:  # Its setup is the longest of its units', and holds them all.
                model.add(own[head].setup >= setup).only_enforce_if(arc)
                setup = own[head].setup
            model.add(own[head].start >= free_at + setup).only_enforce_if(arc)

    def choices(self, solver: cp_model.CpSolver) -> list[Choice]:
        chosen = {
            way: Choice(way, solver.value(each.start))
            for way, each in self._variables.items()
            if solver.value(each.is_chosen)
        }
        for pool, routes in self._routes.items():
            ways = self._statement.ways_on(pool)
            for unit, route in zip(self._statement.pools[pool], routes.taken(solver), strict=False):
                for item in route:
                    chosen[ways[item]].units[pool] = unit
        return list(chosen.values())
