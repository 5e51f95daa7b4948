"""Reading solves for status polls. Polls that arrive during one query share the next.

A query costs as much as all the rest of a poll, and nearly the same for many solves as for one.
Nothing is cached: every poll is answered by a query that began after it arrived.
"""

from collections.abc import Awaitable, Callable, Collection
from dataclasses import dataclass, field

from anyio import Lock

from app.store.errors import NotFoundError, UnavailableError
from app.store.models import Solve

_BATCH_SIZE = 500  # Well within what either database takes as parameters.


@dataclass
class _Batch:
    solve_ids: set[str] = field(default_factory=set)
    closed: bool = False
    outcome: dict[str, Solve] | UnavailableError | None = None


class Polls:
    def __init__(self, read: Callable[[Collection[str]], Awaitable[dict[str, Solve]]]) -> None:
        self._read = read
        self._turn = Lock(fast_acquire=True)
        self._batch = _Batch()

    async def get(self, solve_id: str) -> Solve:
        if self._batch.closed or len(self._batch.solve_ids) >= _BATCH_SIZE:
            self._batch = _Batch()
        batch = self._batch
        batch.solve_ids.add(solve_id)
        async with self._turn:
            if batch.outcome is None:  # The first in line asks for them all.
                batch.closed = True
                try:
                    batch.outcome = await self._read(batch.solve_ids)
                except UnavailableError as error:
                    batch.outcome = error
        if isinstance(batch.outcome, UnavailableError):
            raise batch.outcome
        if solve_id not in batch.outcome:
            raise NotFoundError("solve")
        return batch.outcome[solve_id]
