"""Makes benchmark runs and keeps each result on disk, so that an interrupted benchmark can go on."""

import argparse
import hashlib
import json
import multiprocessing
import re
import sys
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from app.domain.options import Options
from app.domain.problem import Problem
from benchmarks.instances import OPTIMA, load

PEERS = ("pyjobshop", "cp-sat")


@dataclass(frozen=True)
class Run:
    solver: str
    instance: str
    seed: int = 0
    threads: int = 2
    seconds: float | None = None
    evaluations: int | None = None
    parameters: dict[str, Any] = field(default_factory=dict)


@dataclass
class Result:
    objective: float | None  # None if no schedule was found. Every schedule has passed the verifier.
    trace: list[tuple[float, int, float]]  # Seconds of search, evaluations and objective at each improvement.
    search_seconds: float
    evaluations: int = 0
    lower_bound: float = 0
    excess_wait: int = 0
    first_schedule_seconds: float = 0  # From the call, so with the encoding and the bound.
    cpu_seconds: float = 0
    peak_megabytes: float = 0  # Of the process, up to the end of this run.


class Bench:
    def __init__(self, description: str | None, seeds: int, parts: Sequence[str]) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("data", type=Path, help="the folder that holds the public instances")
        parser.add_argument("--only", nargs="+", choices=parts, default=parts)
        parser.add_argument("--seeds", type=int, default=seeds)
        parser.add_argument(
            "--runs", type=Path, default=Path("benchmarks/runs"), help="delete it to start afresh"
        )
        parser.add_argument("--images", type=Path, default=Path("docs/images"))
        parser.add_argument("--processes", type=int, default=1, help="for runs that count evaluations")
        arguments = parser.parse_args()
        self.parts: Sequence[str] = arguments.only
        self.seeds = range(arguments.seeds)
        self.images: Path = arguments.images
        self._data, self._folder, self._processes = arguments.data, arguments.runs, arguments.processes

    def results(self, runs: Iterable[Run], *, alone: bool = False) -> list[Result]:
        """With `alone`, each run has a new process and the machine to itself."""
        runs = list(runs)
        if missing := [run for run in runs if not self._path(run).exists()]:
            self._folder.mkdir(parents=True, exist_ok=True)
            processes = 1 if alone or any(run.seconds for run in missing) else self._processes
            context, reuse = multiprocessing.get_context("spawn"), 1 if alone else None
            with ProcessPoolExecutor(processes, context, max_tasks_per_child=reuse) as pool:
                for run, result in zip(missing, pool.map(partial(_make, self._data), missing), strict=True):
                    self._path(run).write_text(json.dumps(asdict(result)))
                    print(run.solver, run.instance, run.seed, result.objective, file=sys.stderr)
        return [Result(**json.loads(self._path(run).read_text())) for run in runs]

    def grid(self, solver: str, instances: Iterable[str], **settings: Any) -> list[list[Result]]:
        """By instance, then by seed."""
        names = list(instances)
        flat = self.results(Run(solver, name, seed, **settings) for seed in self.seeds for name in names)
        return [flat[index :: len(names)] for index in range(len(names))]

    def _path(self, run: Run) -> Path:
        digest = hashlib.sha256(json.dumps(asdict(run)).encode()).hexdigest()[:12]
        return Path(self._folder, f"{run.solver}-{run.instance}-{digest}.json")


def _make(data: Path, run: Run) -> Result:
    problem = load(run.instance, data)
    if run.solver in PEERS:
        from benchmarks.peers import run_peer

        return run_peer(problem, run)
    return _run_engine(problem, run)


def _run_engine(problem: Problem, run: Run) -> Result:
    from app.engine import Progress, solve, warm_up

    warm_up()
    options = Options.model_validate(
        {"algorithm": run.solver, "time_limit": run.seconds, "max_evaluations": run.evaluations}
        | {"seed": run.seed, "threads": run.threads, "parameters": run.parameters}
    )
    result, began, cpu = Result(None, [], 0), time.perf_counter(), time.process_time()

    def record(progress: Progress) -> None:
        result.first_schedule_seconds = result.first_schedule_seconds or time.perf_counter() - began
        result.search_seconds, result.evaluations = progress.elapsed, progress.evaluations
        if not result.trace or progress.objective != result.trace[-1][2]:
            result.trace.append((progress.elapsed, progress.evaluations, progress.objective))

    schedule = solve(problem, options, lambda: result.trace[-1][2] == OPTIMA.get(run.instance), record)
    result.objective, result.lower_bound = schedule.objective, schedule.lower_bound
    result.excess_wait, result.cpu_seconds = schedule.excess_wait, time.process_time() - cpu
    # Unlike getrusage's peak, this one does not start from the parent process's.
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    result.peak_megabytes = int(peak[1]) / 1024 if peak else float("nan")
    return result
