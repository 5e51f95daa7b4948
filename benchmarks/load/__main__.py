"""Measures the service under load, on PostgreSQL with 100,000 stored solves.

    python -m benchmarks.load [--stored 100000] [--seconds 10]

It starts all its own servers, on loopback, and takes two minutes. It exits with 1 if a target is missed.
"""

import argparse
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import psycopg

from app.formats.generate import generate
from app.store import tables
from benchmarks.load.polling import Poller
from tests.support.processes import Service
from tests.support.receiver import SECRET, Receiver
from tests.support.servers import Postgres, Redis

KEY = "load-test"
LS = generate("ls", seed=1).to_json()
SMALL = json.loads((Path(__file__).parents[2] / "examples" / "small.json").read_text())
STEADY_RATE = 100
WEBHOOK_RUNS = 10
BATCH = 8
# A fixed amount of work: under a time limit, two workers would halve the time even on one core.
BATCH_OPTIONS = {"algorithm": "ceda", "max_evaluations": 60_000, "threads": 1}


class Figure(NamedTuple):
    name: str
    measured: str
    target: str = ""
    met: bool = True


def fill(database_url: str, solve_id: str, count: int) -> list[str]:
    """Copy a finished solve, with its instance, schedule and progress, until `count` are stored."""
    copies = {
        tables.instances: ("id = %(instance)s", {"id": "new.instance"}),
        tables.solves: ("id = %(solve)s", {"id": "new.solve", "instance_id": "new.instance"}),
        tables.schedules: ("solve_id = %(solve)s", {"solve_id": "new.solve"}),
        tables.snapshots: ("solve_id = %(solve)s", {"solve_id": "new.solve"}),
    }
    with psycopg.connect(database_url, autocommit=True) as database:
        ((instance_id,),) = database.execute("SELECT instance_id FROM solves WHERE id = %s", [solve_id])
        database.execute(
            "CREATE TEMPORARY TABLE new AS SELECT gen_random_uuid()::text AS solve,"
            f" gen_random_uuid()::text AS instance FROM generate_series(2, {count})"
        )
        for table, (original, changed) in copies.items():
            names = [column.name for column in table.c if column.name != "number"]
            values = [changed.get(name, f"old.{name}") for name in names]
            database.execute(
                f"INSERT INTO {table.name} ({', '.join(names)})"
                f" SELECT {', '.join(values)} FROM {table.name} old, new WHERE old.{original}",
                {"solve": solve_id, "instance": instance_id},
            )
        database.execute("VACUUM ANALYZE")
        database.execute("CHECKPOINT")
        return [row[0] for row in database.execute("SELECT id FROM solves")]


def beside_median(seconds: float, latencies: list[float]) -> str:
    return f"{seconds * 1000:.0f} ms (median {statistics.median(latencies) * 1000:.1f} ms)"


def poll_rate(poller: Poller, seconds: float) -> Figure:
    poller.latencies(lambda elapsed: elapsed > 1)  # Opens the service's connections to the database.
    rate = len(poller.latencies(lambda elapsed: elapsed > seconds)) / seconds
    return Figure("Status polls a second", f"{rate:,.0f}", "500 or more", rate >= 500)


def polls_beside_a_solve(service: Service, poller: Poller, seconds: float) -> Figure:
    solve_id = service.submit(LS, options={"time_limit": seconds + 60, "threads": 2})
    service.wait(solve_id, lambda solve: solve["best"])
    latencies = poller.latencies(lambda elapsed: elapsed > seconds, STEADY_RATE)
    if service.get(solve_id)["status"] != "running":
        raise RuntimeError("The solve ended before the polls did.")
    service.http.post(f"/v1/solves/{solve_id}/cancel")
    service.wait(solve_id)
    p99 = statistics.quantiles(latencies, n=100)[98]
    name = f"A poll's p99 at {STEADY_RATE} a second, while a solve runs on two threads"
    return Figure(name, beside_median(p99, latencies), "under 100 ms", p99 < 0.1)


def polls_beside_an_upload(service: Service, poller: Poller) -> Figure:
    problem = generate("ls", scale=100).to_json()
    padding = {"note": "x" * ((60 * 10**6 - len(json.dumps(problem))) // len(problem["jobs"]) - 26)}
    body = json.dumps(problem | {"jobs": [job | {"metadata": padding} for job in problem["jobs"]]}).encode()
    with ThreadPoolExecutor(1) as thread:
        upload = thread.submit(service.http.post, "/v1/instances", content=body)
        latencies = poller.latencies(lambda _: upload.done(), STEADY_RATE)
    reply = upload.result().raise_for_status()
    work = f"{len(body) / 1e6:.0f} MB and {reply.json()['operation_count']:,} operations"
    name = f"The slowest poll while {work} are uploaded and stored, in {reply.elapsed.total_seconds():.0f} s"
    return Figure(name, beside_median(max(latencies), latencies))


def webhook_overhead(service: Service) -> Figure:
    overheads = []
    with Receiver() as receiver:
        for run in range(1, WEBHOOK_RUNS + 1):
            sent = time.monotonic()
            service.submit(LS, options={"time_limit": 1, "threads": 2}, webhook=receiver.url)
            received = receiver.wait(run)[-1]
            overheads.append(received.time - sent - min(1, received.event["data"]["elapsed"]))
    measured = f"{max(overheads):.2f} s (median {statistics.median(overheads):.2f} s)"
    name = f"Submit to webhook beyond the search time, LS, worst of {WEBHOOK_RUNS}"
    return Figure(name, measured, "under 0.5 s", max(overheads) < 0.5)


def batch_seconds(service: Service) -> float:
    began = time.monotonic()
    for solve_id in [service.submit(LS, options=BATCH_OPTIONS) for _ in range(BATCH)]:
        if service.get(solve_id, "?wait=80")["status"] != "succeeded":
            raise RuntimeError("A solve of the batch did not succeed.")
    return time.monotonic() - began


def second_worker(service: Service) -> Figure:
    one = batch_seconds(service)
    service.worker("--concurrency", "1")
    two = batch_seconds(service)
    name = f"Time of two workers over one's, on a batch of {BATCH}"
    return Figure(name, f"{two / one:.2f} ({two:.1f} s, {one:.1f} s)", "0.6 or less", two / one <= 0.6)


def measure(folder: Path, stored: int, seconds: float) -> Iterator[Figure]:
    with Postgres(fsync=True) as postgres, Redis() as redis:
        servers = {"database_url": postgres.url(), "broker_url": redis.url()}
        access = {"api_keys": KEY, "webhook_secret": SECRET, "webhook_allow": "127.0.0.1"}
        with Service(folder, **servers, **access) as service:
            service.migrate()
            service.serve()
            service.worker("--concurrency", "1")
            first = service.wait(service.submit(SMALL, options={"time_limit": 0.1}))
            solve_ids = fill(postgres.url(), first["id"], stored)
            yield Figure("Stored solves", f"{len(solve_ids):,}")
            poller = Poller(service.port, KEY, solve_ids)
            yield poll_rate(poller, seconds)
            yield polls_beside_a_solve(service, poller, seconds)
            yield polls_beside_an_upload(service, poller)
            yield webhook_overhead(service)
            yield second_worker(service)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--stored", type=int, default=100_000, help="solves in the database")
    parser.add_argument("--seconds", type=float, default=10, help="length of each run of polls")
    arguments = parser.parse_args()
    print("| Figure | Measured | Target |\n|---|---|---|")
    all_met = True
    with tempfile.TemporaryDirectory() as folder:
        for figure in measure(Path(folder), arguments.stored, arguments.seconds):
            print(
                f"| {figure.name} | {figure.measured} | {figure.target}{'' if figure.met else ': MISSED'} |",
                flush=True,
            )
            all_met &= figure.met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
