"""A worker: solvers, a courier and a sweeper, as threads of one process.

The engine's kernels release the GIL, so threads cost no speed, and nothing here has to survive a fork.
"""

import logging
import os
import threading
from pathlib import Path
from typing import Self

from app import engine
from app.engine.host import usable_cores
from app.logs import log_context
from app.settings import Settings
from app.store import Store
from worker.attempt import Attempt
from worker.courier import Courier
from worker.repeating import Repeater
from worker.sweeper import Sweeper

logger = logging.getLogger(__name__)


class Worker:
    """Works between `with` and its end. Setting `stopping` makes it hand its solves back."""

    def __init__(
        self, settings: Settings, *, concurrency: int, poll_seconds: float, health_file: Path | None = None
    ) -> None:
        engine.warm_up(logger.info)
        if settings.threads is None and concurrency > 1:
            settings = settings.model_copy(update={"threads": max(1, usable_cores() // concurrency)})
        self.stopping = threading.Event()
        self._settings = settings
        self._store = Store(settings)
        self._slots = threading.Semaphore(concurrency)
        self._courier = Courier(self._store, settings, self.stopping)
        self._repeaters = [
            Repeater("sweeper", Sweeper(self._store, settings, health_file).sweep, settings.sweep_seconds),
            *(Repeater("solver", self._look_for_work, poll_seconds) for _ in range(concurrency)),
        ]

    def __enter__(self) -> Self:
        self._courier.start()
        for repeater in self._repeaters:
            repeater.start()
        logger.info("Worker ready", extra={"pid": os.getpid()})
        return self

    def __exit__(self, *_: object) -> None:
        self.stopping.set()
        for repeater in self._repeaters:
            repeater.stop()
        self._courier.stop()
        self._store.close()
        logger.info("Worker stopped")

    def run_queued(self) -> None:
        """Wait for a free slot, then run solves, the most urgent first, until none is queued."""
        with self._slots:
            while not self.stopping.is_set() and (claim := self._store.leases.claim()):
                with log_context(solve_id=claim.solve.id, attempt=claim.solve.attempts):
                    Attempt(claim, self._store, self._settings, self.stopping).run()
                self._courier.wake()

    def _look_for_work(self) -> None:
        """Finds what no message announced: a lost wake-up, a solve handed back or taken from the dead."""
        if self._store.leases.any_queued():
            self.run_queued()
