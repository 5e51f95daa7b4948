"""Limits, progress and repeatability."""

import pytest

from app.domain.options import Options
from app.engine import solve
from app.formats.generate import generate
from tests.engine.support import ALGORITHMS, SEARCHES, counted, one_step_job, read, score, solve_watched

LARGE = generate("ls")
ONE_TESTER = {"resources": [{"id": "T"}], "configurations": [{"id": "A", "resources": ["T"]}]}


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_counted_solve_repeats_and_uses_exactly_its_count(algorithm, threads):
    options = counted(1234, algorithm=algorithm, threads=threads, seed=-7)
    schedule, reports = solve_watched(LARGE, options)
    assert reports[-1].evaluations == 1234
    assert solve(LARGE, options) == schedule
    assert solve(LARGE, options.model_copy(update={"seed": 8})) != schedule


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_search_stopped_at_once_still_has_a_schedule(algorithm):
    schedule = solve(LARGE, Options(algorithm=algorithm, time_limit=3600), stop=lambda: True)
    assert len(schedule.operations) == sum(len(job.operations) for job in LARGE.jobs)


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_progress_never_worsens_and_the_time_limit_ends_the_search(algorithm):
    schedule, reports = solve_watched(LARGE, Options(algorithm=algorithm, time_limit=0.3, threads=2))
    scores = [score(report) for report in reports]
    assert scores == sorted(scores, reverse=True)
    assert reports[-1].elapsed >= 0.3
    assert reports[-1].schedule() == schedule
    assert score(reports[0].schedule()) == scores[0]


@pytest.mark.parametrize(("algorithm", "most"), [("ceda", 300), ("bvga", 600), ("wcga", 600)])
def test_generations_limit_a_search(algorithm, most):
    _, reports = solve_watched(LARGE, Options(algorithm=algorithm, parameters={"generations": 3}))
    assert 300 <= reports[-1].evaluations <= most


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_proven_optimum_ends_the_search(algorithm):
    problem = read(ONE_TESTER | {"jobs": [one_step_job(name, "A", 5) for name in "XYZ"]})
    schedule = solve(problem, Options(algorithm=algorithm, time_limit=3600))
    assert schedule.objective == schedule.lower_bound == 15


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_tester_is_left_idle_for_a_hot_lot(algorithm):
    jobs = [one_step_job("plain", "A", 10), one_step_job("hot", "A", 3, release=2, due=5, weight=10)]
    schedule = solve(read(ONE_TESTER | {"jobs": jobs}), counted(1000, algorithm=algorithm))
    assert [(row.job, row.start) for row in schedule.operations] == [("hot", 2), ("plain", 5)]


def test_dispatch_takes_the_job_that_is_ready_first_and_then_the_one_due_first():
    jobs = [
        one_step_job("no due", "A", 1),
        one_step_job("later", "A", 1, release=1, due=0),
        one_step_job("due", "A", 1, due=50),
    ]
    schedule = solve(read(ONE_TESTER | {"jobs": jobs}), Options(algorithm="dispatch"))
    assert [row.job for row in schedule.operations] == ["due", "no due", "later"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_takeover_is_never_worse_than_the_saved_schedule(algorithm):
    problem = generate("floor")
    saved = solve(problem, counted(10_000))
    assert score(solve(problem, counted(5, algorithm=algorithm), start_from=saved.operations)) <= score(saved)
