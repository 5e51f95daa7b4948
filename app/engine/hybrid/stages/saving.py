"""Looks for less setup time at the same score: at the end of the budget, or once the bound is met."""

from app.engine.core.run import Run
from app.engine.hybrid.descent import Course
from app.engine.hybrid.stages.pacing import CommonDescent, Pacer
from app.engine.hybrid.team import Line

SHARE, SHARE_AT_BOUND = 0.015, 0.1  # Of the budget.
MOST_MOVES_AT_BOUND = 3000  # For each operation.


class SetupSaving:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._is_wanted = not run.has_parent and bool(run.shop.setups.any() or run.shop.reassembly > 0)
        self.begins_at = 1 - SHARE * self._is_wanted
        self._common: CommonDescent | None = None

    def line(self, pacer: Pacer) -> Line:
        run, best = self._run, self._run.best
        if not self._is_wanted or best.score.setup_time == 0:
            return
        # A thread that comes later may bring a better schedule with it.
        if self._common is None or best.score[:2] < self._common.start.score[:2]:
            enough = MOST_MOVES_AT_BOUND * len(run.shop.operations) / (run.threads * pacer.moves_in_budget())
            ends_at = (
                1 if run.spent() >= self.begins_at else min(1, run.spent() + min(SHARE_AT_BOUND, enough))
            )
            self._common = pacer.open_descent(Course(ends_at, heat=1, saves_setups=True))
        yield from pacer.join(self._common)
