"""Compiles or loads the kernels ahead of any search, so that no time limit pays for it."""

import threading
from collections.abc import Callable, Sequence
from typing import Protocol

from numba.core import event

from app.domain.options import PARAMETERS, Options
from app.domain.problem import Problem
from app.domain.schedule import Placement, Schedule

NOTICE = "Compiling the search engine. This takes up to a minute, once."


class Solver(Protocol):
    def __call__(
        self, problem: Problem, options: Options, *, parent: Sequence[Placement] | None
    ) -> Schedule: ...


class _FirstCompilation(event.Listener):  # type: ignore[misc]
    def __init__(self, announce: Callable[[str], None] | None) -> None:
        self._announce = announce

    def on_start(self, _: object) -> None:
        announce, self._announce = self._announce, None
        if announce is not None:
            announce(NOTICE)

    def on_end(self, _: object) -> None:
        pass


class Rehearsal:
    """Solves a small problem with every algorithm, once in a process."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._has_begun = False

    def hold(self, solve: Solver, announce: Callable[[str], None] | None) -> None:
        with self._lock:
            if self._has_begun:  # Done, or this is the rehearsal's own call of `solve`.
                return
            self._has_begun = True
            with event.install_listener("numba:compile", _FirstCompilation(announce)):
                for algorithm in PARAMETERS:
                    solve(
                        _small_problem(0),
                        Options(algorithm=algorithm, max_evaluations=250, threads=1),
                        parent=[],
                    )
                solve(_small_problem(1), Options(max_evaluations=50, threads=1), parent=None)


def _small_problem(setup: int) -> Problem:
    """Three equal jobs on two units never meet the bound, which would end the search early.

    Without a setup `hybrid` takes tabu search to it, and with one annealing.
    """
    operations = [{"id": "test", "options": [{"configuration": "only", "duration": 2}]}]
    return Problem.model_validate(
        {
            "resources": [{"id": "tester", "quantity": 2}],
            "configurations": [{"id": "only", "resources": ["tester"]}],
            "setups": {"initial": setup},
            "jobs": [{"id": job, "operations": operations} for job in "ABC"],
        }
    )
