"""Work that goes on through an outage of the database."""

import contextvars
import logging
import threading
from collections.abc import Callable
from typing import TypeVar

from app.store.errors import UnavailableError

logger = logging.getLogger(__name__)
Result = TypeVar("Result")
RETRY_SECONDS = 0.5
FAILURES_THAT_SHOW = 3
FAILURES_BETWEEN_LOGS = 100


class Failures:
    """Counts how often in a row the blocks that it surrounds have raised."""

    def __init__(self) -> None:
        self.in_a_row = 0

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.in_a_row = self.in_a_row + 1 if kind else 0

    @property
    def persistent(self) -> bool:
        return self.in_a_row >= FAILURES_THAT_SHOW


class Repeater:
    """A thread that runs an action now, and again after each pause. No error ends it."""

    def __init__(self, name: str, action: Callable[[], object], pause: float) -> None:
        self.failures = Failures()
        self._action = action
        self._pause = pause
        self._woken = threading.Event()
        self._stopped = False
        with_log_context = contextvars.copy_context().run
        self._thread = threading.Thread(target=with_log_context, args=[self._run], name=name, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        """Cut the pause short."""
        self._woken.set()

    def stop(self) -> None:
        """Returns once the action in hand has ended."""
        self._stopped = True
        self.wake()
        self._thread.join()

    def _run(self) -> None:
        while not self._stopped:
            try:
                with self.failures:
                    self._action()
            except Exception as error:
                if self.failures.in_a_row % FAILURES_BETWEEN_LOGS == 1:
                    self._log(error)
            self._woken.wait(max(self._pause, RETRY_SECONDS) if self.failures.in_a_row else self._pause)
            self._woken.clear()

    def _log(self, error: Exception) -> None:
        if isinstance(error, UnavailableError):
            logger.warning(str(error), extra={"task": self._thread.name, "cause": error.__cause__})
        else:
            logger.error("Unexpected error", exc_info=error, extra={"task": self._thread.name})


def persist(action: Callable[[], Result], stopping: threading.Event) -> Result:
    """Try until the database is back, or the worker has to stop."""
    while True:
        try:
            return action()
        except UnavailableError:
            if stopping.wait(RETRY_SECONDS):
                raise
