"""The API on a real socket in this process, with the test standing in for the worker."""

import socket
import threading
from copy import deepcopy

import httpx

from app.api import examples
from app.api.main import create_app
from app.api.server import Server, listen
from app.domain.reports.building import build_schedule
from app.domain.schedule import Placement
from app.settings import Settings
from app.store.leases import Report, SavedBest
from app.store.models import Snapshot

(PROBLEM,) = examples.PROBLEMS.values()
(ROWS,) = (example["schedule"]["operations"] for example in examples.PLANS.values())
UNKNOWN_ID = "00000000-0000-0000-0000-000000000000"


def problem(**changes):
    return deepcopy(PROBLEM) | changes


def large_problem(jobs):
    """About 220 bytes and two operations a job."""
    return problem(jobs=[PROBLEM["jobs"][0] | {"id": f"LOT-{number}"} for number in range(jobs)])


def snapshot(number):
    figures = {"objective": 300 - number, "makespan": 300 - number, "excess_wait": 0, "lower_bound": 240}
    return Snapshot(id=number, elapsed=number / 10, evaluations=100 * number, **figures)


def refusal(reply, status):
    """The body of an error, once its form has been checked."""
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    body = reply.json()
    assert body["status"] == status
    assert body.keys() >= {"type", "title", "code", "detail"}
    return body


def faults(reply):
    return {error["pointer"]: error["code"] for error in refusal(reply, 422)["errors"]}


def begin_post(api, path, length):
    """A connection on which a request has announced a body of this length, and sent none of it."""
    connection = socket.create_connection(("127.0.0.1", api.port), timeout=60)
    connection.sendall(
        f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n".encode()
    )
    return connection


def reply_to_head_alone(api, path, length):
    with begin_post(api, path, length) as connection:
        return connection.recv(4096).decode()


def _resolve_only_localhost(host, port):
    if host != "localhost":
        raise OSError("No name is looked up in these tests.")
    return ["127.0.0.1"]


class Api:
    """No worker runs, so no webhook is ever sent, whatever its URL."""

    def __init__(self, folder, *, migrate=True, **settings):
        self.app = create_app(Settings(data_dir=folder, **settings), _resolve_only_localhost)
        self.store = self.app.state.services.store
        if migrate:
            self.store.migrate()
        listener, self.url = listen("127.0.0.1", 0)
        self.port = listener.getsockname()[1]
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False, verify=False)
        self._ready = threading.Event()
        self._server = Server(self.app, self._ready.set)
        self._thread = threading.Thread(target=self._server.run, args=[[listener]])

    def __enter__(self):
        self._thread.start()
        assert self._ready.wait(60)
        return self

    def __exit__(self, *_):
        self.http.close()
        self._server.should_exit = True
        self._thread.join()

    def post_solve(self, headers=None, **fields):
        subject = {} if "instance_id" in fields else {"problem": PROBLEM}
        return self.http.post("/v1/solves", json=subject | fields, headers=headers)

    def submit(self, **fields):
        reply = self.post_solve(**fields)
        assert reply.status_code == 202, reply.text
        return reply.json()

    def get(self, path, **query):
        return self.http.get(path, params=query).raise_for_status().json()

    def report(self, claim, *numbers):
        self.store.leases.renew(claim, Report(1, 100, [snapshot(number) for number in numbers]))

    def finish(self, claim=None):
        """End the solve with the example's own plan, under whatever name its lot has."""
        claim = claim or self.store.leases.claim()
        stored = self.store.instances.problem(claim.solve.instance_id)
        rows = [Placement(**row | {"job": stored.jobs[0].id, "setup_start": row["start"]}) for row in ROWS]
        schedule = build_schedule(stored, rows, claim.solve.options.objective, 240)
        self.store.leases.finish(claim, Report(1, 100, best=SavedBest.of(schedule)))

    def solved(self, **fields):
        solve = self.submit(**fields)
        self.finish()
        return self.get(solve["links"]["self"])
