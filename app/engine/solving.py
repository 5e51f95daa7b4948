"""Runs an algorithm until a limit is reached."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from app.domain.options import Algorithm, Options
from app.domain.problem import Problem
from app.domain.reports.building import build_schedule
from app.domain.schedule import Placement, Schedule
from app.engine import dispatch
from app.engine.bounds import Bounds, lower_bounds
from app.engine.core.encoding import Encoding
from app.engine.core.graph import Graph, new_graph
from app.engine.core.placements import EarlierPlan, from_placements, to_placements
from app.engine.core.run import Run, Steps
from app.engine.core.timing import measure
from app.engine.host import usable_cores
from app.engine.hybrid import search as hybrid
from app.engine.paper import ceda, genetic
from app.engine.progress import Progress
from app.engine.repair import repair
from app.engine.tidying import tidy
from app.engine.warming import Rehearsal

REPORT_INTERVAL = 0.05  # Seconds.
_rehearsal = Rehearsal()


def solve(
    problem: Problem,
    options: Options,
    stop: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    start_from: Sequence[Placement] | None = None,
    parent: Sequence[Placement] | None = None,
) -> Schedule:
    """The best schedule found, verified. There is always one, however soon the search is stopped.

    `stop` and `on_progress` are called on this thread, from the first schedule on, many times a second.
    The result is never worse than `start_from`, a schedule of this problem, or than `parent`, the plan that
    this problem replans, once that is repaired. Among equals it keeps to `parent`.
    """
    _rehearsal.hold(solve, None, options.algorithm)
    encoding = Encoding(problem, options.objective)
    shop, bounds = encoding.shop, lower_bounds(encoding.shop)
    parents_plan = None if parent is None else from_placements(encoding, parent)
    threads = options.threads or usable_cores()
    with closing(Run(shop, options.seed, threads, options.search_seconds(), options.max_evaluations)) as run:
        schedule = partial(_schedule_of, encoding, options, bounds)
        report = partial(_report, run, bounds, schedule, on_progress)
        if encoding.free:
            if parents_plan is not None:
                repair(run, parents_plan)
            if start_from is not None:
                repair(run, from_placements(encoding, start_from))
            _search(run, _steps(options, run, bounds, parents_plan), bounds, stop, report)
            tidy(run, parents_plan)
        else:
            run.offer(graph := new_graph(shop), measure(shop, graph))
        report()
        return schedule(run.best)


def warm_up(announce: Callable[[str], None] | None = None) -> None:
    """Loads the default algorithm's kernels. If they must first be compiled, `announce` is told."""
    _rehearsal.hold(solve, announce)


def _steps(options: Options, run: Run, bounds: Bounds, parent: EarlierPlan | None) -> Steps:
    searches: dict[Algorithm, Callable[[Run, Any], Steps]] = {
        "hybrid": partial(hybrid.search, bounds=bounds, parent=parent),
        "ceda": ceda.search,
        "bvga": genetic.bvga,
        "wcga": genetic.wcga,
        "dispatch": dispatch.search,
    }
    return searches[options.algorithm](run, options.algorithm_parameters())


def _search(
    run: Run, steps: Steps, bounds: Bounds, stop: Callable[[], bool] | None, report: Callable[[], None]
) -> None:
    next_report = 0.0
    for _ in steps:
        if bounds.is_reached_by(run.score) or run.spent() >= 1:
            return
        if run.elapsed() >= next_report:
            report()
            if stop is not None and stop():
                return
            next_report = run.elapsed() + REPORT_INTERVAL


def _report(
    run: Run,
    bounds: Bounds,
    schedule: Callable[[Graph], Schedule],
    on_progress: Callable[[Progress], None] | None,
) -> None:
    if on_progress is not None:
        excess, objective, makespan = run.score
        bound = bounds.beside(objective)
        snapshot = partial(schedule, run.best)
        on_progress(Progress(run.elapsed(), run.evaluations, objective, makespan, excess, bound, snapshot))


def _schedule_of(encoding: Encoding, options: Options, bounds: Bounds, graph: Graph) -> Schedule:
    schedule = build_schedule(encoding.problem, to_placements(encoding, graph), options.objective, 0)
    return schedule.model_copy(update={"lower_bound": bounds.beside(schedule.objective)})
