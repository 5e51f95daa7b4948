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


class Repeater:
    """A thread that runs an action now, and again after each pause. No error ends it."""

    def __init__(self, name: str, action: Callable[[], object], pause: float) -> None:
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
        failing = False
        while not self._stopped:
            try:
                self._action()
                failing = False
            except UnavailableError as error:
                if not failing:  # Once for each outage.
                    logger.warning(str(error), extra={"task": self._thread.name, "cause": error.__cause__})
                failing = True
            except Exception:
                logger.exception("Unexpected error", extra={"task": self._thread.name})
                failing = True
            self._woken.wait(max(self._pause, RETRY_SECONDS) if failing else self._pause)
            self._woken.clear()


def persist(action: Callable[[], Result], stopping: threading.Event) -> Result:
    """Try until the database is back, or the worker has to stop."""
    while True:
        try:
            return action()
        except UnavailableError:
            if stopping.wait(RETRY_SECONDS):
                raise
