"""Keeps Python's garbage collector out of the way of large documents.

Making many objects sets off full collections. Each walks the whole heap, and stops every thread meanwhile.
"""

import gc
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager


class _Pauses:
    """They may overlap, on any threads. The last to end leaves the collector as the first one found it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open = 0
        self._was_running = False

    def __enter__(self) -> None:
        with self._lock:
            if not self._open:
                self._was_running = gc.isenabled()
                gc.disable()
            self._open += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._open -= 1
            if not self._open and self._was_running:
                gc.enable()


_pauses = _Pauses()


def collector_paused() -> AbstractContextManager[None]:
    return _pauses


@contextmanager
def set_aside(document: object) -> Iterator[None]:
    """Within the block, no time goes on walking through `document`, or on freeing it.

    The collector overlooks all else that exists at the start too, so a full collection makes up for that.
    """
    gc.freeze()
    try:
        yield
    finally:
        del document
        gc.unfreeze()
        gc.collect()
