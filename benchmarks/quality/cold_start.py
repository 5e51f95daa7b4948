"""From an empty kernel cache to a first schedule, by the default algorithm."""

import json
import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from unittest import mock

from app.formats.generate import generate
from app.formats.paper_problem import Document
from benchmarks.harness.bench import Bench
from benchmarks.harness.reporting import table
from benchmarks.harness.shelf import Figures
from tests.support.processes import Service
from tests.support.waiting import wait_for

SECONDS_OF_SEARCH = 0.1
PATIENCE = 900  # Seconds.


def to_a_first_schedule(bench: Bench) -> None:
    versions = {"this": Path(__file__).parents[2]}
    if bench.arguments.baseline:
        versions["baseline"] = bench.arguments.baseline.resolve()
    rows = []
    for command, start in (("solve", _solve), ("serve", _serve)):
        runs = [
            bench.shelf.keep(f"cold-start/{command}-{version}", partial(_measure, start, checkout))
            for version, checkout in versions.items()
        ]
        cold, *baseline = (run["cold"] for run in runs)
        rows.append(
            [
                f"`ceda {command}`",
                runs[0]["warm"],
                cold,
                *baseline,
                *(f"{cold / each:.2f}" for each in baseline),
            ]
        )
    header = ["", "Warm cache", "Cold cache", "Baseline, cold", "Cold, over the baseline"]
    table("Seconds to a first schedule", header[: len(rows[0])], rows)


def _measure(start: Callable[[Service, Document], None], checkout: Path) -> Figures:
    problem, seconds = generate("floor").to_json(), {}
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, PYTHONPATH=str(checkout)):
        for state in ("cold", "warm"):
            with Service(Path(folder), cache_dir=Path(folder, "cache"), threads=2) as service:
                began = time.monotonic()
                start(service, problem)
                seconds[state] = time.monotonic() - began
    return seconds


def _solve(service: Service, problem: Document) -> None:
    file = service.folder / "problem.json"
    file.write_text(json.dumps(problem))
    process = service.run("solve", file, "--time-limit", str(SECONDS_OF_SEARCH))
    if process.popen.wait(PATIENCE) != 0:
        raise AssertionError(process.output())


def _serve(service: Service, problem: Document) -> None:
    service.serve()
    solve_id = service.submit(problem, options={"time_limit": SECONDS_OF_SEARCH})
    wait_for(lambda: service.get(solve_id, "?wait=30")["finished_at"], PATIENCE)  # Polling would slow it.
    service.get(solve_id, "/schedule")
