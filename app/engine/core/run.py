"""What a search works with: its threads, its budget, and the best schedule so far."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from app.engine.core.graph import Graph, clone, new_graph
from app.engine.core.shop import Shop
from app.engine.core.timing import UNSCORED, Score

Result = TypeVar("Result")
# A search is a generator that pauses every few tens of milliseconds; it is ended by not resuming it.
Steps = Iterator[None]


class Run:
    def __init__(
        self, shop: Shop, seed: int, threads: int, seconds: float | None, evaluations: int | None
    ) -> None:
        self.shop = shop
        self.threads = threads
        self.source = np.random.default_rng(seed % 2**64)
        self.seconds = seconds
        self.max_evaluations = evaluations
        self.evaluations = 0
        self.best = new_graph(shop)  # Replaced, never altered, so that a report can keep it.
        self.score = UNSCORED
        self._began = time.perf_counter()
        self._pool = ThreadPoolExecutor(max(1, threads - 1), thread_name_prefix="search")

    def close(self) -> None:
        self._pool.shutdown()

    def has_schedule(self) -> bool:
        return self.score != UNSCORED

    def offer(self, graph: Graph, score: Score) -> None:
        """Keeps a copy of the schedule if it is the best so far."""
        if score[:2] < self.score[:2]:
            self.best = clone(graph)
            self.score = score

    def on_every_thread(self, work: Callable[[int], Result]) -> list[Result]:
        others = [self._pool.submit(work, thread) for thread in range(1, self.threads)]
        return [work(0), *(future.result() for future in others)]

    def share(self, items: range, thread: int) -> range:
        """The part of `items` that falls to one thread."""
        return items[len(items) * thread // self.threads : len(items) * (thread + 1) // self.threads]

    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    def spent(self) -> float:
        """The share of the budget that is used: of the time or of the evaluations, whichever is more."""
        return max(
            self.elapsed() / (self.seconds or math.inf), self.evaluations / (self.max_evaluations or math.inf)
        )

    def affordable(self, evaluations: int) -> int:
        """As many of these evaluations as the budget has left."""
        if self.max_evaluations is None:
            return evaluations
        return max(0, min(evaluations, self.max_evaluations - self.evaluations))
