"""A descent on each thread, all moving in slices."""

import math
from functools import partial

import numpy as np

from app.engine.core.jit import Ints
from app.engine.core.placements import EarlierPlan
from app.engine.core.run import Run, Steps
from app.engine.core.timing import UNSCORED, Score
from app.engine.hybrid.descent import Descent
from app.engine.hybrid.models import Start
from app.engine.hybrid.tuning import Tuning

SLICE_SECONDS = 0.025
LEAST_SLICES = 16  # Of a descent: the temperature falls between them.


class Team:
    def __init__(self, run: Run, tuning: Tuning, parent: EarlierPlan | None) -> None:
        self._run = run
        self.descents = [Descent(run.shop, tuning, run.source, parent) for _ in range(run.threads)]

    def moves_in_budget(self) -> float:
        """For one thread, at the speed seen so far."""
        by_time = self.descents[0].speed * (self._run.seconds or math.inf)
        return min(by_time, (self._run.max_evaluations or math.inf) / self._run.threads)

    def descend(self, starts: list[Start], share: float, heat: float, record: Score = UNSCORED) -> Steps:
        """Improves the starts for that share of the budget."""
        run = self._run
        began, progress = run.spent(), 0.0
        run.on_every_thread(lambda thread: self.descents[thread].begin(starts[thread], heat, record))
        while progress < 1:
            self._slice(progress, share / LEAST_SLICES)
            for descent in self.descents:
                run.offer(descent.best, descent.score)
            yield
            progress = (run.spent() - began) / share

    def _slice(self, progress: float, most_share: float) -> None:
        run = self._run
        seconds = min(SLICE_SECONDS, most_share * (run.seconds or math.inf))
        quota = range(run.affordable(max(run.threads, round(most_share * (run.max_evaluations or 2**50)))))
        halts = np.zeros((run.threads, 16), dtype=np.int64)
        run.evaluations += sum(run.on_every_thread(partial(self._advance, progress, quota, seconds, halts)))

    def _advance(self, progress: float, quota: range, seconds: float, halts: Ints, thread: int) -> int:
        # Against the clock, the first thread to finish halts the others. Otherwise timing must not matter.
        is_timed, moves = self._run.seconds is not None, len(self._run.share(quota, thread))
        halt = halts[0 if is_timed else thread]
        made = self.descents[thread].advance(progress, moves, seconds, halt, is_timed)
        halt[0] = 1
        return made
