"""One thread's local search, from a sampled start."""

import math
import time

import numpy as np

from app.engine.core.graph import copy_graph, new_graph
from app.engine.core.jit import Ints
from app.engine.core.placements import EarlierPlan
from app.engine.core.seizing import build, new_builder
from app.engine.core.shop import Shop
from app.engine.core.timing import UNSCORED, Score
from app.engine.hybrid.annealing import anneal, new_annealer, prepare
from app.engine.hybrid.models import Start
from app.engine.hybrid.tabu import new_tabu, suits, tabu_search
from app.engine.hybrid.tuning import Tuning


class Descent:
    """Anneals, or on a plain shop runs tabu search."""

    def __init__(
        self, shop: Shop, tuning: Tuning, source: np.random.Generator, parent: EarlierPlan | None
    ) -> None:
        self._shop, self._tuning = shop, tuning
        self._builder = new_builder(shop, source)
        self._graph = self._builder.graph
        self._annealer = new_annealer(shop, self._graph, source, parent)
        self._tabu = new_tabu(shop, self._graph, self._annealer.rng) if suits(shop) else None
        self._heat, self._record = 1.0, UNSCORED
        # Moves a second: a cautious guess, until a run against the clock measures it.
        self.speed = (1e8 if self._tabu is None else 1e7) / (len(shop.operations) + 100)
        self.best, self.score = new_graph(shop), UNSCORED

    def begin(self, start: Start, heat: float, record: Score) -> None:
        """A `heat` of 1 starts hot, and 0 cold. The descent aims to beat `record`, or else its own best."""
        self.score = build(self._shop, self._builder, *start)
        copy_graph(self._graph, self.best)
        self._heat, self._record = heat, record

    def advance(self, progress: float, most_moves: int, seconds: float, halt: Ints, is_timed: bool) -> int:
        """Moves for about that long at this point of the descent, from 0 to 1. Returns the moves made."""
        began = time.perf_counter()
        made = self._move(progress, min(most_moves, math.ceil(self.speed * seconds)), halt)
        if is_timed and made > 0:
            self.speed = min(4 * self.speed, made / (time.perf_counter() - began))
        return made

    def _move(self, progress: float, count: int, halt: Ints) -> int:
        shop, annealer, tabu = self._shop, self._annealer, self._tabu
        if tabu is not None:
            prepare(shop, annealer)
            tabu.order[:], tabu.rank[annealer.order] = annealer.order, np.arange(len(tabu.order))
            self.score, made = tabu_search(shop, tabu, count, halt, self.best, self.score)
        else:
            to_beat = min(self.score, self._record).makespan
            temperature = self._tuning.apply(annealer, self.score, to_beat, 1 - self._heat * (1 - progress))
            prepare(shop, annealer)
            self.score, made = anneal(shop, annealer, count, halt, temperature, self.best, self.score)
        return made
