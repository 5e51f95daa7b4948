"""Generations of local search: the models sample starts, descents improve them, and the models learn."""

import math
from functools import partial

import numpy as np

from app.domain.options import HybridParameters
from app.engine.bounds import Bounds
from app.engine.core.jit import Ints
from app.engine.core.placements import EarlierPlan
from app.engine.core.run import Run, Steps
from app.engine.dispatch import dispatch
from app.engine.hybrid.descent import Descent
from app.engine.hybrid.dev import P
from app.engine.hybrid.models import Models, Start, solution_of
from app.engine.hybrid.tabu import suits
from app.engine.hybrid.tuning import Tuning

SLICE_SECONDS = 0.025
LEAST_SLICES = 16  # Of a descent: the temperature falls between them.
QUENCH_SHARE = 0.02


def search(run: Run, parameters: HybridParameters, bounds: Bounds, parent: EarlierPlan | None) -> Steps:
    shop, count = run.shop, len(run.shop.operations)
    has_plan = run.has_schedule()
    dispatch(run, "ECT")
    yield
    models, team = Models(shop, bounds.option_shares, run.source), Team(run, Tuning(shop, bounds), parent)
    given = solution_of(shop, run.best, run.score)
    pure = Tuning(shop, bounds).only_makespan_can_fall(run.score)

    # A short, cool descent gives a good schedule early, and shows how many moves the budget buys.
    yield from team.descend(
        [
            models.sample(given, 0, 0) if has_plan or not pure else models.sample(None)
            for _ in range(run.threads)
        ],
        0.5,
        run.spent() + QUENCH_SHARE,
    )
    moves = team.moves_in_budget()
    plain = suits(shop)
    generations = max(
        1, round(P["rounds"] * (moves / count / (P["tper"] if plain else P["per"])) ** P["rexp"])
    )
    seeding = max(1, round(P["first"] * generations))
    size = max(2, round(P["size"] * seeding * run.threads))
    again = max(0, round((generations - seeding) / P["again"]))
    for generation in range(seeding + again):
        if generation < seeding:
            starts = [models.sample(None if pure else given, 0, 0) for _ in range(run.threads)]
            if generations == 1 or (has_plan and generation == 0):
                starts[0] = models.sample(solution_of(shop, run.best, run.score), 0, 0)
            until, heat = (generation + 1) / generations, 1.0
        elif not parameters.learning:
            starts = [models.sample(None) for _ in range(run.threads)]
            until, heat = run.spent() + (1 - run.spent()) / (seeding + again - generation), 1.0
        else:
            models.learn()
            shares = (P["tos"], P["tps"]) if plain else (P["os"], P["ps"])
            starts = [models.sample(models.partner(), *shares) for _ in range(run.threads)]
            until, heat = run.spent() + (1 - run.spent()) / (seeding + again - generation), P["heat"]
        yield from team.descend(starts, heat, until)
        late = max(0, generation + 1 - seeding) / max(1, again)
        for descent in team.descents:
            models.admit(
                solution_of(shop, descent.best, descent.score), max(2, round(size * (1 - P["shrink"] * late)))
            )
        if P["log"]:
            print(
                generation,
                round(run.elapsed(), 2),
                [d.score.objective for d in team.descents],
                [m.score.objective for m in models.promising],
            )


class Team:
    """A descent on each thread, all moving in slices."""

    def __init__(self, run: Run, tuning: Tuning, parent: EarlierPlan | None) -> None:
        self._run = run
        self.descents = [Descent(run.shop, tuning, run.source, parent) for _ in range(run.threads)]

    def moves_in_budget(self) -> float:
        """For one thread, at the speed seen so far."""
        run = self._run
        return min(
            self.descents[0].speed() * (run.seconds or math.inf),
            (run.max_evaluations or math.inf) / run.threads,
        )

    def descend(self, starts: list[Start], heat: float, until: float) -> Steps:
        """Runs until that share of the budget is spent."""
        run = self._run
        began, progress = run.spent(), 0.0
        run.on_every_thread(lambda thread: self.descents[thread].begin(starts[thread], heat))
        while progress < 1:
            self._slice(progress, max(until - began, 1e-9) / LEAST_SLICES)
            for descent in self.descents:
                run.offer(descent.best, descent.score)
            yield
            progress = (run.spent() - began) / (until - began) if until > began else 1

    def _slice(self, progress: float, most_share: float) -> None:
        run = self._run
        seconds = min(SLICE_SECONDS, most_share * (run.seconds or math.inf))
        quota = range(run.affordable(max(run.threads, round(most_share * (run.max_evaluations or 2**50)))))
        # Against the clock, the first thread to finish halts the others. Otherwise timing must not matter.
        halts = np.zeros((run.threads, 16), dtype=np.int64)
        run.evaluations += sum(run.on_every_thread(partial(self._advance, progress, quota, seconds, halts)))

    def _advance(self, progress: float, quota: range, seconds: float, halts: Ints, thread: int) -> int:
        is_timed, moves = self._run.seconds is not None, len(self._run.share(quota, thread))
        halt = halts[0 if is_timed else thread]
        made = self.descents[thread].advance(progress, moves, seconds, halt, is_timed)
        halt[0] = 1
        return made
