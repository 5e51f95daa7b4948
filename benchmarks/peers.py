"""PyJobShop and a CP-SAT model, on makespan problems without floor rules. Their schedules are verified."""

import itertools
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

from app.domain.problem import Problem, Setups
from app.domain.schedule import Placement
from app.domain.verifier import verify
from benchmarks.instances import OPTIMA
from benchmarks.runs import Result, Run


class _Tracer(cp_model.CpSolverSolutionCallback):
    def __init__(self, optimum: int | None) -> None:
        super().__init__()
        self._optimum = optimum
        self.trace: list[tuple[float, int, float]] = []

    def on_solution_callback(self) -> None:
        self.trace.append((self.wall_time, 0, self.objective_value))
        if self.objective_value == self._optimum:
            self.stop_search()


def run_peer(problem: Problem, run: Run) -> Result:
    """Building the model is not counted against the peer's time."""
    if run.solver == "pyjobshop":  # It has no setups on pooled resources, so it gets the problem without.
        problem = problem.model_copy(update={"setups": Setups()})
    peer = PyJobShop(problem) if run.solver == "pyjobshop" else CpSat(problem)
    solver, tracer = cp_model.CpSolver(), _Tracer(OPTIMA.get(run.instance))
    solver.parameters.max_time_in_seconds = run.seconds or 10
    solver.parameters.num_workers, solver.parameters.random_seed = run.threads, run.seed
    if solver.solve(peer.model, tracer) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(None, [], solver.wall_time)
    verdict = verify(problem, peer.placements(solver))
    if not verdict.valid or verdict.kpis is None:
        raise AssertionError(f"{run}: {verdict.errors[0].detail}")
    return Result(verdict.kpis.makespan, tracer.trace, solver.wall_time)


class PyJobShop:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._modes, model = problem, [], Model()
        sizes = {resource.id: len(resource.all_units()) for resource in problem.resources}
        pools = {
            name: model.add_machine() if size == 1 else model.add_renewable(size)
            for name, size in sizes.items()
        }
        uses = {configuration.id: configuration.resources for configuration in problem.configurations}
        for job in problem.jobs:
            handle = model.add_job()
            tasks = [model.add_task(handle) for _ in job.operations]
            for task, operation in zip(tasks, job.operations, strict=True):
                for option in operation.options:
                    names = uses[option.configuration]
                    demands = [int(sizes[name] > 1) for name in names]
                    model.add_mode(task, [pools[name] for name in names], option.duration or 0, demands)
                    self._modes.append(
                        {"job": job.id, "operation": operation.id, "configuration": option.configuration}
                    )
            for earlier, later in itertools.pairwise(tasks):
                model.add_end_before_start(earlier, later)
        self._compiled = CPModel(model.data())
        self.model = self._compiled.model

    def placements(self, solver: cp_model.CpSolver) -> list[Placement]:
        rows = [
            Placement(
                **self._modes[task.mode], units=[], setup_start=task.start, start=task.start, end=task.end
            )
            for task in self._compiled._convert_to_solution(solver).tasks
        ]
        return _with_any_free_units(self._problem, rows)


class CpSat:
    """An optional interval for each option. With setups, each pool is also a set of routes, one a unit."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.model = problem, cp_model.CpModel()
        self._setups = {
            (entry.from_, entry.to): entry.duration for entry in problem.setups.times if entry.duration
        }
        self._ways: list[dict[str, Any]] = []
        self._arcs: dict[str, list[tuple[int, int, Any]]] = {}
        self._on_pool: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._add_work()
        for resource in problem.resources:
            intervals, size = (
                [way["interval"] for way in self._on_pool[resource.id]],
                len(resource.all_units()),
            )
            if size == 1:
                self.model.add_no_overlap(intervals)
            else:
                self.model.add_cumulative(intervals, [1] * len(intervals), size)
            if self._setups and intervals:
                self._add_routes(resource.id, size)

    def _add_work(self) -> None:
        model, longest_setup = self.model, max(self._setups.values(), default=0)
        uses = {configuration.id: configuration.resources for configuration in self._problem.configurations}
        operations = [operation for job in self._problem.jobs for operation in job.operations]
        horizon = sum(longest_setup + max(o.duration or 0 for o in step.options) for step in operations)
        makespan = model.new_int_var(0, horizon, "")
        for job in self._problem.jobs:
            end: Any = 0
            for operation in job.operations:
                start, setup = model.new_int_var(0, horizon, ""), model.new_int_var(0, longest_setup, "")
                model.add(start >= end)
                end = model.new_int_var(0, horizon, "")
                chosen = [model.new_bool_var("") for _ in operation.options]
                model.add_exactly_one(chosen)
                model.add(
                    end
                    == start
                    + sum(c * (o.duration or 0) for c, o in zip(chosen, operation.options, strict=True))
                )
                for is_chosen, option in zip(chosen, operation.options, strict=True):
                    interval = model.new_optional_fixed_size_interval_var(
                        start, option.duration or 0, is_chosen, ""
                    )
                    names = {"job": job.id, "operation": operation.id, "configuration": option.configuration}
                    way = names | {
                        "chosen": is_chosen,
                        "start": start,
                        "end": end,
                        "setup": setup,
                        "interval": interval,
                    }
                    self._ways.append(way)
                    for pool in uses[option.configuration]:
                        self._on_pool[pool].append(way)
            model.add(makespan >= end)
        model.minimize(makespan)

    def _add_routes(self, pool: str, size: int) -> None:
        model, ways = self.model, list(enumerate(self._on_pool[pool], 1))
        opens = [(0, node, model.new_bool_var("")) for node, _ in ways]
        arcs = self._arcs[pool] = opens + [(node, 0, model.new_bool_var("")) for node, _ in ways]
        for (node, way), (next_node, next_way) in itertools.permutations(ways, 2):
            follows, needed = (
                model.new_bool_var(""),
                self._setups.get((way["configuration"], next_way["configuration"]), 0),
            )
            model.add(next_way["start"] - next_way["setup"] >= way["end"]).only_enforce_if(follows)
            model.add(next_way["setup"] >= needed).only_enforce_if(follows)
            arcs.append((node, next_node, follows))
        model.add_multiple_circuit(arcs + [(node, node, ~way["chosen"]) for node, way in ways])
        model.add(sum(is_open for _, _, is_open in opens) <= size)

    def placements(self, solver: cp_model.CpSolver) -> list[Placement]:
        rows = {
            id(way): Placement(
                **{name: way[name] for name in ("job", "operation", "configuration")},
                units=[],
                setup_start=max(0, solver.value(way["start"] - way["setup"])),
                start=solver.value(way["start"]),
                end=solver.value(way["end"]),
            )
            for way in self._ways
            if solver.value(way["chosen"])
        }
        if not self._setups:
            return _with_any_free_units(self._problem, list(rows.values()))
        for resource in self._problem.resources:
            taken = [(tail, head) for tail, head, arc in self._arcs.get(resource.id, []) if solver.value(arc)]
            following = dict(taken)
            for unit, node in zip(
                resource.all_units(), (head for tail, head in taken if tail == 0), strict=False
            ):
                while node != 0:
                    rows[id(self._on_pool[resource.id][node - 1])].units.append(unit.id)
                    node = following[node]
        return list(rows.values())


def _with_any_free_units(problem: Problem, rows: list[Placement]) -> list[Placement]:
    uses = {configuration.id: configuration.resources for configuration in problem.configurations}
    free_at = {resource.id: {unit.id: 0 for unit in resource.all_units()} for resource in problem.resources}
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        for pool in uses[row.configuration]:
            unit = min(free_at[pool], key=free_at[pool].__getitem__)
            free_at[pool][unit] = row.end
            row.units.append(unit)
    return rows
