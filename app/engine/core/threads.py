"""The threads of one search."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, TypeVar

Result = TypeVar("Result")
_Order = tuple[Callable[[], Any], Future[Any]]


class Threads:
    """As many of those wanted as the system lets start, which may be none.

    They are daemons, unlike an executor's, so that one that hangs cannot keep the process from ending.
    """

    def __init__(self, wanted: int) -> None:
        self._orders: SimpleQueue[_Order | None] = SimpleQueue()
        self.count = 0
        for _ in range(wanted):
            try:
                threading.Thread(target=self._serve, name="search", daemon=True).start()
            except (RuntimeError, MemoryError):
                break
            self.count += 1

    def start(self, work: Callable[[], Result]) -> Future[Result]:
        """With no thread, the caller does the work at once."""
        future: Future[Result] = Future()
        if self.count == 0:
            future.set_result(work())
        else:
            self._orders.put((work, future))
        return future

    def run_all(self, works: Sequence[Callable[[], Result]]) -> list[Result]:
        """The caller does the first, or all of them if it is alone."""
        others = [self.start(work) for work in works[1:]]
        return [*(work() for work in works[:1]), *(future.result() for future in others)]

    def close(self) -> None:
        for _ in range(self.count):
            self._orders.put(None)

    def _serve(self) -> None:
        for work, future in iter(self._orders.get, None):
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)
