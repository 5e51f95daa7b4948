"""Keeps the embedded worker running. This part lives in the API's process, so it imports no engine."""

import logging
import subprocess
import sys
import threading
import time
from typing import Self

logger = logging.getLogger(__name__)

# -P keeps a folder called `app` or `worker` in the working directory from standing in for ours.
COMMAND = [sys.executable, "-P", "-m", "worker.embedded"]
STOP_SECONDS = 10
RESTART_SECONDS = 1
LONGEST_RESTART_SECONDS = 30


class Supervisor:
    """The child runs between `with` and its end, and is replaced whenever it dies, under the same id."""

    def __init__(self, worker_id: str) -> None:
        self._command = [*COMMAND, worker_id]
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name="supervisor", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()

    def _supervise(self) -> None:
        pause = RESTART_SECONDS
        while not self._stopping.is_set():
            started = time.monotonic()
            exit_code = self._run_child()
            if not self._stopping.is_set():
                logger.error("The worker died; starting another", extra={"exit_code": exit_code})
            if time.monotonic() - started > LONGEST_RESTART_SECONDS:
                pause = RESTART_SECONDS
            self._stopping.wait(pause)
            pause = min(2 * pause, LONGEST_RESTART_SECONDS)

    def _run_child(self) -> int:
        # In a session of its own it gets no Ctrl-C from the terminal, only our orderly TERM.
        with subprocess.Popen(self._command, stdin=subprocess.PIPE, start_new_session=True) as child:
            while child.poll() is None and not self._stopping.wait(0.2):
                pass
            child.terminate()
            try:
                child.wait(STOP_SECONDS)
            except subprocess.TimeoutExpired:
                child.kill()
        return child.returncode
