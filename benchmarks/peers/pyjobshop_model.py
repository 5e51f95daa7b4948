"""PyJobShop's model. A pool of one is a machine; a larger one is a renewable resource, with no setups."""

from itertools import pairwise, permutations
from typing import Any

from ortools.sat.python import cp_model
from pyjobshop import MAX_VALUE, Model
from pyjobshop.solvers.ortools import CPModel

from benchmarks.peers.statement import Choice, Lot, Statement, Way


class PyJobShop:
    def __init__(self, statement: Statement) -> None:
        self._statement, self._shop, self._horizon = statement, Model(), statement.horizon()
        self._pools = {
            pool: self._shop.add_machine() if len(units) == 1 else self._shop.add_renewable(len(units))
            for pool, units in statement.pools.items()
        }
        self._tasks: dict[Way, Any] = {}  # In the order of the modes.
        for lot in statement.lots:
            self._add_lot(lot)
        for pool in statement.pools:
            self._add_pool(pool)
        self._shop.set_objective(
            weight_makespan=statement.makespan_weight, weight_total_tardiness=statement.tardiness_weight
        )
        self._compiled = CPModel(self._shop.data())
        self.model = self._compiled.model

    def _add_mode(self, task: Any, pools: tuple[str, ...], duration: int) -> None:
        demands = [int(len(self._statement.pools[pool]) > 1) for pool in pools]
        self._shop.add_mode(task, [self._pools[pool] for pool in pools], duration, demands)

    def _add_lot(self, lot: Lot) -> None:
        # It takes no negative due time. Moving one to 0 changes the objective by a constant.
        due = self._horizon if lot.due is None else max(0, lot.due)
        job = self._shop.add_job(lot.weight, lot.release, due_date=due)
        tasks = [
            self._shop.add_task(job, latest_start=MAX_VALUE if lot.latest_start is None else lot.latest_start)
        ]
        tasks += [self._shop.add_task(job) for _ in lot.steps[1:]]
        for task, step in zip(tasks, lot.steps, strict=True):
            for way in step.ways:
                self._add_mode(task, way.pools, way.duration)
                self._tasks[way] = task
        for (earlier, later), step in zip(pairwise(tasks), lot.steps[1:], strict=True):
            self._shop.add_end_before_start(earlier, later, step.min_wait)
            if step.max_wait is not None:
                self._shop.add_start_before_end(later, earlier, -step.max_wait)

    def _add_pool(self, pool: str) -> None:
        statement = self._statement
        ways = statement.ways_on(pool) if statement.setups else []
        for old, new in permutations(ways, 2):
            self._add_setup(pool, self._tasks[old], old.configuration, new)
        for unit in statement.pools[pool]:
            state = statement.first_state[unit] if ways else None
            if state or statement.free_at[unit]:  # A task at time 0 stands for the unit's past.
                past = self._shop.add_task(latest_start=0)
                self._add_mode(past, (pool,), statement.free_at[unit])
                for way in ways:
                    self._add_setup(pool, past, state, way)

    def _add_setup(self, pool: str, earlier: Any, state: str | None, later: Way) -> None:
        if setup := self._statement.setup(state, later.configuration):
            self._shop.add_setup_time(self._pools[pool], earlier, self._tasks[later], setup)

    def choices(self, solver: cp_model.CpSolver) -> list[Choice]:
        ways, tasks = list(self._tasks), self._compiled._convert_to_solution(solver).tasks
        return [Choice(ways[task.mode], task.start) for task in tasks if task.mode < len(ways)]
