"""Waiting for solves to change. However many callers wait, the database gets one query a tick."""

import logging
from dataclasses import dataclass, field

from anyio import Event, sleep, to_thread

from app.store import Store
from app.store.errors import UnavailableError
from app.store.models import Status

_TICK_SECONDS = 0.05

logger = logging.getLogger(__name__)


@dataclass(eq=False)
class _Waiter:
    solve_id: str
    status: Status | None
    changed: Event = field(default_factory=Event)


class Watcher:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._waiters: set[_Waiter] = set()

    async def change(self, solve_id: str, status: Status) -> Status | None:
        """The solve's next status after this one, or None once it is deleted. Waits through an outage."""
        waiter = _Waiter(solve_id, status)
        self._waiters.add(waiter)
        try:
            await waiter.changed.wait()
        finally:
            self._waiters.remove(waiter)
        return waiter.status

    async def run(self) -> None:
        while True:
            await sleep(_TICK_SECONDS)
            try:
                await self._wake_changed()
            except Exception as error:  # Every later wait depends on this loop.
                if not isinstance(error, UnavailableError):
                    logger.exception("Could not read the status of solves")
                await sleep(1)

    async def _wake_changed(self) -> None:
        if waiters := list(self._waiters):
            solve_ids = {waiter.solve_id for waiter in waiters}
            statuses = await to_thread.run_sync(
                self._store.solves.statuses, solve_ids, abandon_on_cancel=True
            )
            for waiter in waiters:
                if (status := statuses.get(waiter.solve_id)) != waiter.status:
                    waiter.status = status
                    waiter.changed.set()
