"""From a search's best plan to what its caller sees."""

from collections.abc import Callable
from functools import partial

from app.domain.fields.values import plain
from app.domain.options import Objective
from app.domain.reports.building import ScheduleBuilder
from app.domain.schedule import Schedule
from app.engine.bounds import Bounds
from app.engine.core.encoding import Encoding
from app.engine.core.placements import to_rows
from app.engine.core.run import Plan, Run
from app.engine.progress import Progress


class Reporter:
    def __init__(
        self,
        encoding: Encoding,
        objective: Objective,
        bounds: Bounds,
        run: Run,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self._encoding, self._bounds, self._run = encoding, bounds, run
        self._on_progress, self._has_built = on_progress, False
        # On a large floor this takes a while, so it is done beside the first pass, which needs no GIL.
        self._builder = run.pool.start(partial(ScheduleBuilder, encoding.problem, objective))

    def report(self) -> None:
        if self._on_progress is not None:
            run, plan = self._run, self._run.best
            progress = Progress(
                elapsed=run.elapsed(),
                evaluations=run.evaluations,
                objective=plan.score.objective,
                makespan=plan.score.makespan,
                excess_wait=plan.score.excess_wait,
                lower_bound=self._bounds.beside(plan.score.objective),
                schedule=partial(self.schedule_of, plan),
            )
            self._on_progress(progress)

    def schedule_of(self, plan: Plan) -> Schedule:
        is_first, self._has_built = not self._has_built, True
        with self._run.borrowed_cores(is_urgent=is_first):  # Until the first there is no plan to follow.
            schedule = self._builder.result().build(to_rows(self._encoding, plan.graph))
        schedule.lower_bound = self._bounds.beside(schedule.objective)
        if (by_rule := self._run.dispatch_objective) is not None:
            # The engine sums in floating point, whereas a schedule's objective is exact.
            schedule.dispatch_objective = (
                schedule.objective if by_rule == plan.score.objective else plain(by_rule)
            )
        return schedule
