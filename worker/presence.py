"""Telling the database that this worker is alive and how it does, for `/readyz`, the metrics and solves."""

from collections.abc import Callable
from contextlib import suppress

from app.store.errors import OutdatedError, UnavailableError
from app.store.models import WorkerState
from app.store.workers import Workers
from worker.repeating import Repeater

LONGEST_PAUSE_SECONDS = 3


class Presence:
    def __init__(
        self,
        workers: Workers,
        worker_id: str,
        lease_seconds: float,
        *,
        state: Callable[[], WorkerState],
        on_outdated: Callable[[OutdatedError], None],
    ) -> None:
        self._workers = workers
        self._id = worker_id
        self._state = state
        self._on_outdated = on_outdated
        self._repeater = Repeater("presence", self._announce, min(lease_seconds / 4, LONGEST_PAUSE_SECONDS))

    def start(self) -> None:
        self._repeater.start()

    def wake(self) -> None:
        """Announce a change of state now."""
        self._repeater.wake()

    def stop(self) -> None:
        self._repeater.stop()
        with suppress(UnavailableError):  # It then drops out after a lease, like one that died.
            self._workers.withdraw(self._id)

    def _announce(self) -> None:
        try:
            self._workers.announce(self._id, self._state())
        except OutdatedError as error:
            self._on_outdated(error)
