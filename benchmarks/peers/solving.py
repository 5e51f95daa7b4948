"""Runs a peer, and verifies its schedule. Building the model is not counted against its time."""

from collections.abc import Callable
from typing import Protocol

from ortools.sat.python import cp_model

from app.domain.problem import Problem
from app.domain.reports.kpis import objective_value
from app.domain.verifier import verify
from benchmarks.harness.run import Result, Run
from benchmarks.instances.instance import Instance
from benchmarks.peers.intervals import Intervals
from benchmarks.peers.pyjobshop_model import PyJobShop
from benchmarks.peers.statement import Choice, Statement, eased
from benchmarks.peers.tours import NoWaitFlowShop, ParallelMachines


class _Peer(Protocol):
    model: cp_model.CpModel

    def choices(self, solver: cp_model.CpSolver) -> list[Choice]: ...


_SPECIALISED: dict[str, Callable[[Statement], _Peer]] = {
    "vallada": ParallelMachines,
    "nowait-flowshop": NoWaitFlowShop,
}


class _Tracer(cp_model.CpSolverSolutionCallback):
    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._instance = instance
        self.trace: list[tuple[float, int, float]] = []

    def on_solution_callback(self) -> None:
        self.trace.append((self.wall_time, 0, self.objective_value))
        if self._instance.is_solved_by(self.objective_value):
            self.stop_search()


def run_peer(problem: Problem, run: Run) -> Result:
    is_pyjobshop = run.solver == "pyjobshop"
    problem, waived = eased(problem, setups_on_pools=not is_pyjobshop)
    statement = Statement(problem, run.instance.objective)
    peer = (PyJobShop if is_pyjobshop else _SPECIALISED.get(run.instance.family, Intervals))(statement)
    solver, tracer = cp_model.CpSolver(), _Tracer(run.instance)
    solver.parameters.max_time_in_seconds = run.seconds or 10
    solver.parameters.num_workers, solver.parameters.random_seed = run.threads, run.seed
    status = solver.solve(peer.model, tracer)
    if status == cp_model.UNKNOWN:
        return Result(search_seconds=solver.wall_time, waived=waived)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise AssertionError(
            f"{run.solver} on {run.instance.name}: the model is {solver.status_name(status)}."
        )
    verdict = verify(problem, statement.plan(peer.choices(solver)))
    if not verdict.valid or verdict.kpis is None:
        raise AssertionError(f"{run.solver} on {run.instance.name}: {verdict.errors[0].detail}")
    objective = objective_value(verdict.kpis, run.instance.objective)
    return Result(
        objective,
        verdict.kpis.excess_wait,
        trace=tracer.trace,
        search_seconds=solver.wall_time,
        waived=waived,
    )
