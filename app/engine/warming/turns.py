"""Keeps the processes of a rehearsal from compiling the same kernel at once."""

import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from app.engine.core.jit.dispatchers import Kernel

PATIENCE = 120.0  # Seconds of waiting, after which the others are taken to be stuck.
_PAUSE = 0.05


class TakenError(Exception):
    def __init__(self, kernel: str) -> None:
        super().__init__(f"Another process is compiling {kernel}.")
        self.kernel = kernel


class Turns:
    """A kernel's turn is a lock on one byte of an empty file, so it ends with the process that holds it."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self._waited = 0.0

    @contextmanager
    def observed(self) -> Iterator[None]:
        """Meanwhile, calling a kernel that is not loaded yet raises `TakenError` if another has its turn."""
        before, Kernel.turn = Kernel.turn, self.take
        try:
            yield
        finally:
            Kernel.turn = before

    @contextmanager
    def take(self, kernel: str) -> Iterator[None]:
        if not self._lock(kernel):
            raise TakenError(kernel)
        try:
            yield
        finally:
            self._lock(kernel, release=True)

    def first_free(self, needs: Mapping[int, str | None]) -> int:
        """Waits until some key's kernel, if it has one, is not being compiled."""
        while True:
            for key, kernel in needs.items():
                if kernel is None or (self._lock(kernel) and self._lock(kernel, release=True)):
                    return key
            time.sleep(_PAUSE)
            self._waited += _PAUSE

    def _lock(self, kernel: str, *, release: bool = False) -> bool:
        import fcntl  # Windows has none, and no helpers.

        action = fcntl.LOCK_UN if release else fcntl.LOCK_EX | fcntl.LOCK_NB
        try:
            fcntl.lockf(self.descriptor, action, 1, zlib.crc32(kernel.encode()) >> 1)
        except (BlockingIOError, PermissionError):
            return self._waited >= PATIENCE
        except OSError:  # A file system without locks: work may be done twice.
            pass
        return True
