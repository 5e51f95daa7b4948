"""Gives up on a search that hangs."""

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

# Far beyond any honest step, even one that has to compile a kernel on a crowded host.
SILENCE_SECONDS = 300.0
SILENCE_BEFORE_FIRST_SIGN_SECONDS = 600.0
SILENCE_SECONDS_PER_OPERATION = 0.01
_TICK_SECONDS = 0.25


class HungError(Exception):
    """The work is still there, on its thread, but nobody waits for it any more."""


class Watchdog:
    """No thread can be killed, so the work gets one of its own, which can be left behind."""

    def __init__(self, operations: int) -> None:
        self._for_size = SILENCE_SECONDS_PER_OPERATION * operations
        self._allowed = SILENCE_BEFORE_FIRST_SIGN_SECONDS + self._for_size
        self._silence = 0.0

    def note_life(self) -> None:
        self._silence, self._allowed = 0.0, SILENCE_SECONDS + self._for_size

    def run(self, work: Callable[[], None]) -> None:
        """Returns or raises as `work` does, or else raises `HungError`."""
        outcome: Future[None] = Future()

        def settle() -> None:
            try:
                work()
            except BaseException as error:
                outcome.set_exception(error)
            else:
                outcome.set_result(None)

        start_thread("search", settle)
        # Ticks are counted and no clock is read, so a process that was paused does not take itself for hung.
        while not wait([outcome], _TICK_SECONDS).done:
            self._silence += _TICK_SECONDS
            if self._silence > self._allowed:
                raise HungError(f"No sign of life for {self._silence:.0f} s.")
        outcome.result()


def start_thread(name: str, work: Callable[[], None]) -> None:
    """It logs in the caller's context, and does not keep the process from ending."""
    threading.Thread(target=contextvars.copy_context().run, args=[work], name=name, daemon=True).start()
