"""One thread's local search, from a sampled start."""

import math
import time

import numpy as np

from app.engine.core.graph import copy_graph, new_graph
from app.engine.core.jit import Ints
from app.engine.core.placements import EarlierPlan
from app.engine.core.seizing import build, new_builder
from app.engine.core.shop import Shop
from app.engine.core.timing import UNSCORED
from app.engine.hybrid.annealing import anneal, new_annealer, prepare
from app.engine.hybrid.dev import P
from app.engine.hybrid.models import Start
from app.engine.hybrid.tabu import new_tabu, suits, tabu_search
from app.engine.hybrid.tuning import Tuning


class Descent:
    def __init__(
        self, shop: Shop, tuning: Tuning, source: np.random.Generator, parent: EarlierPlan | None
    ) -> None:
        self._shop, self._tuning = shop, tuning
        self._builder = new_builder(shop, source)
        self._graph = self._builder.graph
        self._annealer = new_annealer(shop, self._graph, source, parent)
        self._tabu = new_tabu(shop, self._graph, self._annealer.rng) if suits(shop) else None
        self.best = new_graph(shop)
        self.score = UNSCORED
        self._heat = 1.0
        # Moves a second, by whether tabu search makes them: a guess, until a run against the clock measures it.
        self._speeds = {False: 1e8 / (len(shop.operations) + 100), True: 1e7 / (len(shop.operations) + 100)}

    def begin(self, start: Start, heat: float) -> None:
        self.score = build(self._shop, self._builder, *start)
        copy_graph(self._graph, self.best)
        self._heat = heat

    def uses_tabu(self, progress: float) -> bool:
        return (
            self._tabu is not None
            and progress >= self._annealed_share()
            and self._tuning.only_makespan_can_fall(self.score)
        )

    def _annealed_share(self) -> float:
        if self._tabu is None or not self._tuning.only_makespan_can_fall(self.score):
            return 1
        return (
            P["tann"] * (len(self._shop.options) > len(self._shop.operations))
            if self._heat == 1
            else P["tann2"]
        )

    def speed(self) -> float:
        return self._speeds[self.uses_tabu(1)]

    def advance(self, progress: float, most_moves: int, seconds: float, halt: Ints, is_timed: bool) -> int:
        """Moves for about that long at this point of the descent, from 0 to 1. Returns the moves made."""
        kind, began = self.uses_tabu(progress), time.perf_counter()
        made = self._move(progress, min(most_moves, math.ceil(self._speeds[kind] * seconds)), halt)
        if is_timed and made > 0:
            self._speeds[kind] = min(4 * self._speeds[kind], made / (time.perf_counter() - began))
        return made

    def _move(self, progress: float, count: int, halt: Ints) -> int:
        shop, annealer, tabu = self._shop, self._annealer, self._tabu
        if tabu is not None and self.uses_tabu(progress):
            prepare(shop, annealer)
            tabu.order[:], tabu.rank[annealer.order] = annealer.order, np.arange(len(tabu.order))
            for i in range(7):
                tabu.state.x[0, i] = P[f"y{i}"]
            self.score, made = tabu_search(shop, tabu, count, halt, self.best, self.score)
            return made
        cooled = 1 - self._heat * (1 - min(1, progress / self._annealed_share()))
        temperature = self._tuning.apply(annealer, self.score, cooled)
        prepare(shop, annealer)
        self.score, made = anneal(shop, annealer, count, halt, temperature, self.best, self.score)
        return made
