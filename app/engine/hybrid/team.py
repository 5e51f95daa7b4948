"""Runs a line of work on each thread.

A line is a generator. Its own code may use what the threads share, since only one line runs at a time; the
tasks that it yields are the long parts, which run side by side and touch only what is their own.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, wait
from functools import partial

from app.engine.core.run import Run, Steps

Task = Callable[[], None]
Line = Iterator[Task]

_PAUSE_SECONDS = 0.02


def work(run: Run, lines: Sequence[Line]) -> Steps:
    """Until all the lines have ended."""
    is_free = run.seconds is not None and run.pool.count >= len(lines)
    return _work_freely(run, lines) if is_free else _work_in_step(run, lines)


def _work_freely(run: Run, lines: Sequence[Line]) -> Steps:
    """No thread waits for another's task, nor for the caller, who only looks on."""
    turn = threading.Lock()

    def follow(thread: int, line: Line) -> None:
        while True:
            with turn:
                task = next(line, None)
            if task is None or run.is_over[0]:
                return
            run.wait_for_core(thread)
            task()

    futures = [run.pool.start(partial(follow, thread, line)) for thread, line in enumerate(lines)]
    try:
        while (state := wait(futures, _PAUSE_SECONDS, FIRST_EXCEPTION)).not_done:
            if any(future.exception() for future in state.done):
                break
            yield
    finally:
        run.is_over[0] = True
        for future in futures:
            future.result()


def _work_in_step(run: Run, lines: Sequence[Line]) -> Steps:
    """The lines take turns in one order, so timing changes nothing."""
    while tasks := [task for line in lines if (task := next(line, None)) is not None]:
        yield
        run.pool.run_all(tasks)
