"""The service as its users run it: real `ceda` processes."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

from app.settings import Settings
from tests.support.waiting import free_port, wait_for

CEDA = Path(sys.executable).with_name("ceda")
START_TIMEOUT = 180  # The first start may compile the engine.


def environment(**settings):
    """This process's environment, with these settings in place of any of its own."""
    names = {f"CEDA_{name.upper()}" for name in Settings.model_fields}
    kept = {name: value for name, value in os.environ.items() if name not in names}
    return kept | {
        f"CEDA_{name.upper()}": str(value) for name, value in settings.items() if value is not None
    }


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Process:
    """A command in a process group of its own, with its output in a file."""

    def __init__(self, command, log, env=None, cwd=None):
        self.log = log
        with log.open("w") as output:
            self.popen = subprocess.Popen(
                command, env=env, cwd=cwd, stdout=output, stderr=output, start_new_session=True
            )

    def output(self):
        return self.log.read_text()

    def events(self, message):
        """The log's events with this message."""
        lines = [line for line in self.output().splitlines() if line.startswith("{") and line.endswith("}")]
        return [event for event in map(json.loads, lines) if event["message"] == message]

    def wait_for_output(self, text, timeout=START_TIMEOUT):
        wait_for(lambda: self.popen.poll() is not None or text in self.output(), timeout)
        assert text in self.output(), self.output()
        return self

    def children(self):
        return psutil.Process(self.popen.pid).children(recursive=True)

    def send(self, number):
        self.popen.send_signal(number)

    def stop(self, number=signal.SIGTERM):
        """Its exit code, after this signal."""
        self.send(number)
        return self.popen.wait(30)

    def kill(self):
        """It and all its children."""
        if self.popen.poll() is None:
            for process in [self.popen, *self.children()]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        self.popen.wait()


class Service:
    """Runs `ceda` with one set of settings, given by field name. Leaving `with` kills all that it started."""

    def __init__(self, folder, **settings):
        self.folder = folder
        self.settings = {"data_dir": folder / "data", "threads": 1} | settings
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        key = settings.get("api_keys", "").split(",")[0]
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        self.http = httpx.Client(base_url=self.url, headers=headers, timeout=90, trust_env=False)
        self.processes = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.http.close()
        for process in self.processes:
            process.kill()

    def run(self, *arguments, **settings):
        log = self.folder / f"{arguments[0]}-{self.port}-{len(self.processes)}.log"
        env = environment(**self.settings | settings)
        self.processes.append(Process([CEDA, *arguments], log, env, self.folder))
        return self.processes[-1]

    def migrate(self):
        process = self.run("migrate")
        assert process.popen.wait(60) == 0, process.output()

    def serve(self, *arguments, **settings):
        """The API, once it listens."""
        return self.run("serve", "--port", str(self.port), *arguments, **settings).wait_for_output(
            "Serving on"
        )

    def worker(self, *arguments, **settings):
        """A Celery worker, once it can solve."""
        return self.run("worker", *arguments, **settings).wait_for_output("Worker ready")

    def submit(self, problem, *, webhook=None, options=None, **fields):
        """The id of a new solve. `problem` is a document."""
        body = {"problem": problem, "options": options, "webhook": webhook and {"url": webhook}} | fields
        reply = self.http.post("/v1/solves", json=body)
        assert reply.status_code == 202, reply.text
        return reply.json()["id"]

    def get(self, solve_id, below=""):
        return self.http.get(f"/v1/solves/{solve_id}{below}").raise_for_status().json()

    def wait(self, solve_id, condition=lambda solve: solve["finished_at"], timeout=START_TIMEOUT):
        """The solve, once it meets the condition: by default, once it has ended."""

        def met():
            solve = self.get(solve_id)
            assert condition(solve) or not solve["finished_at"], f"It ended first: {solve}"
            return condition(solve) and solve

        return wait_for(met, timeout, interval=0.1)
