"""Keeps Python's garbage collector out of the way while a large document is made."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Each full collection walks the whole heap and stops every thread, and making objects sets them off.

    Of pauses that overlap, the first to begin ends them all, so that they cannot chain without end.
    """
    with _lock:
        was_running = gc.isenabled()
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            with _lock:
                gc.enable()
