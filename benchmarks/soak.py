"""Submits solves while workers, the API, Redis and PostgreSQL are killed at random, then audits the outcome.

    python -m benchmarks.soak [--solves 300] [--seed 0]

It starts all its own servers, on loopback. It exits with 1 if any promise was broken, and keeps the logs.
"""

import argparse
import random
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import httpx
import psycopg
from standardwebhooks import Webhook

from app.domain.schedule import Schedule
from app.domain.verifier import verify
from app.formats.generate import generate
from tests.support.processes import Service
from tests.support.receiver import SECRET, Received, Receiver, Reply
from tests.support.servers import Postgres, Redis
from tests.support.waiting import wait_for

Fault = tuple[str, Callable[[], None]]

PROBLEM = generate("ls", seed=1)
SEARCH_SECONDS = 0.3
SUBMIT_EVERY_SECONDS = 0.35
WORKERS = 2
# Shorter than the defaults, so that more takeovers and retries fit into the run.
SETTINGS = {"lease_seconds": 3, "webhook_timeout_seconds": 3, "webhook_retry_seconds": ",".join("1" * 30)}
SURPRISES = ("Unexpected error", "The solver failed", "Request failed")

# The database itself notes every write that leaves a solve in a final state, so a second one would show.
WITNESS = """
CREATE TABLE endings (solve_id text);
CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO endings VALUES (NEW.id); RETURN NEW; END';
CREATE TRIGGER note_ending AFTER UPDATE ON solves FOR EACH ROW
    WHEN (NEW.finished_at IS NOT NULL OR OLD.finished_at IS NOT NULL) EXECUTE FUNCTION note_ending();
"""


class Chaos:
    """Faults of workers and faults of servers, as two streams that overlap."""

    def __init__(self, service: Service, postgres: Postgres, redis: Redis, seed: int) -> None:
        self.done = threading.Event()
        self.counts: Counter[str] = Counter()
        self._service, self._random = service, random.Random(seed)
        self._api = service.serve()
        self._workers = [service.worker() for _ in range(WORKERS)]
        self.worker_faults: list[Fault] = [
            *[("worker killed", lambda: self._replace_worker(signal.SIGKILL))] * 3,
            ("worker stopped", lambda: self._replace_worker(signal.SIGTERM)),
            ("worker paused", self._pause_worker),
        ]
        self.server_faults: list[Fault] = [
            ("API killed", self._replace_api),
            ("Redis restarted", lambda: self._interrupt(redis)),
            ("PostgreSQL restarted", lambda: self._interrupt(postgres)),
        ]

    def run(self, faults: list[Fault]) -> None:
        """In shuffled rounds, so that each kind has its turn."""
        while True:
            for name, cause in self._random.sample(faults, len(faults)):
                if self.done.wait(self._random.uniform(0.5, 4)):
                    return
                cause()
                self.counts[name] += 1

    def _replace_worker(self, number: int) -> None:
        self._workers.pop(self._random.randrange(WORKERS)).stop(number)
        self._workers.append(self._service.worker())

    def _pause_worker(self) -> None:
        worker = self._random.choice(self._workers)
        worker.send(signal.SIGSTOP)
        time.sleep(5)
        worker.send(signal.SIGCONT)

    def _replace_api(self) -> None:
        self._api.kill()
        self._api = self._service.serve()

    def _interrupt(self, server: Postgres | Redis) -> None:
        server.stop()
        time.sleep(self._random.uniform(0, 4))
        server.start()


def submit(service: Service, number: int, webhook_url: str) -> str:
    """As a careful client does it: the same key again until there is a 202."""
    options = {"time_limit": SEARCH_SECONDS, "seed": number}
    body = {"problem": PROBLEM.to_json(), "options": options, "webhook": {"url": webhook_url}}
    while True:
        with suppress(httpx.TransportError):
            reply = service.http.post("/v1/solves", json=body, headers={"Idempotency-Key": str(number)})
            if reply.status_code != 503:
                return str(reply.raise_for_status().json()["id"])
        time.sleep(0.3)


def query(postgres: Postgres, sql: str) -> list[Any]:
    """The first column."""
    with psycopg.connect(postgres.url()) as connection:
        cursor = connection.execute(sql)
        return [row[0] for row in cursor] if cursor.description else []


def audit(service: Service, postgres: Postgres, receiver: Receiver, ids: list[str]) -> dict[str, int]:
    """How often each promise was broken."""
    solves = {solve_id: service.get(solve_id) for solve_id in ids}
    endings = Counter(query(postgres, "SELECT solve_id FROM endings"))
    acknowledged = query(postgres, "SELECT solve_id FROM outbox WHERE state = 'delivered'")
    messages = defaultdict(list)
    for request in receiver.requests:
        messages[request.event["data"]["id"]].append(request)

    def is_true_webhook(solve_id: str) -> bool:
        copies = messages[solve_id]
        one_id = len({copy.headers["webhook-id"] for copy in copies}) == 1
        return one_id and all(copy.event["data"] == solves[solve_id] and is_signed(copy) for copy in copies)

    def has_valid_schedule(solve_id: str) -> bool:
        schedule = Schedule.model_validate(service.get(solve_id, "/schedule"))
        return verify(PROBLEM, schedule.operations, exact=True).valid

    errors = [solve["error"]["code"] for solve in solves.values() if solve["error"]]
    print("statuses:", dict(Counter(solve["status"] for solve in solves.values())))
    print("solves by number of attempts:", dict(Counter(solve["attempts"] for solve in solves.values())))
    print("webhook requests:", len(receiver.requests))
    return {
        "stored twice": len(query(postgres, "SELECT id FROM solves")) - len(solves),
        "lost": sum(endings[solve_id] == 0 for solve_id in ids),
        "finished twice": sum(count > 1 for count in endings.values()),
        "failed, other than by three deaths": sum(code != "worker_lost" for code in errors),
        "invalid schedules": sum(
            not has_valid_schedule(i) for i in ids if solves[i]["status"] == "succeeded"
        ),
        "webhooks missing or wrong": sum(not (i in acknowledged and is_true_webhook(i)) for i in ids),
        "unexpected errors logged": sum(
            len(p.events(error)) for p in service.processes for error in SURPRISES
        ),
    }


def is_signed(request: Received) -> bool:
    """As at its arrival: `verify` would refuse a timestamp from the start of a long run."""
    sent_at = datetime.fromtimestamp(int(request.headers["webhook-timestamp"]), UTC)
    expected = Webhook(SECRET).sign(request.headers["webhook-id"], sent_at, request.body)
    return bool(request.headers["webhook-signature"] == expected)


def soak(folder: Path, count: int, seed: int) -> dict[str, int]:
    replies = random.Random(seed).choices([Reply(), Reply(500), Reply(delay=5)], [85, 13, 2], k=2 * count)
    with Postgres(fsync=True) as postgres, Redis() as redis, Receiver(*replies) as receiver:
        urls = {"database_url": postgres.url(), "broker_url": redis.url()}
        with Service(folder, webhook_secret=SECRET, webhook_allow="127.0.0.1", **urls, **SETTINGS) as service:
            service.migrate()
            query(postgres, WITNESS)
            chaos, ids, started = Chaos(service, postgres, redis, seed), [], time.monotonic()
            with ThreadPoolExecutor(2) as pool:
                streams = pool.map(chaos.run, [chaos.worker_faults, chaos.server_faults])
                try:
                    for number in range(count):
                        time.sleep(max(0, started + number * SUBMIT_EVERY_SECONDS - time.monotonic()))
                        ids.append(submit(service, number, receiver.url))
                finally:
                    chaos.done.set()
            list(streams)  # Raises what they raised.
            settled = "SELECT solve_id FROM outbox WHERE state <> 'pending'"
            with suppress(TimeoutError):  # The audit then says what is missing.
                wait_for(lambda: len(query(postgres, settled)) >= count, timeout=60 + count, interval=0.5)
            print(f"{count} solves in {time.monotonic() - started:.0f} s; faults:", dict(chaos.counts))
            return audit(service, postgres, receiver, ids)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--solves", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="ceda-soak-"))
    broken = soak(folder, arguments.solves, arguments.seed)
    for promise, count in broken.items():
        print(f"{promise}: {count}")
    if any(broken.values()):
        print(f"The logs are in {folder}")
        return 1
    shutil.rmtree(folder)
    return 0


if __name__ == "__main__":
    sys.exit(main())
