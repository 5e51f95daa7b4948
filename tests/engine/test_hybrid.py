"""`hybrid` on counted evaluations, where its results do not depend on the machine."""

from random import Random

import pytest

from app.domain.options import Options
from app.engine import solve
from app.engine.core.encoding import Encoding
from app.engine.hybrid.methods import Method, method_for
from app.engine.hybrid.models.plans import PlanModels
from app.formats.generate import generate
from tests.engine.exhaustive import optimum
from tests.engine.support import counted, read, score


def plain_shop(rng, jobs, steps):
    """One unit an operation and no setups, with pools, releases and least waits."""
    machines = [f"M{number}" for number in range(steps + 1)]

    def operation(step):
        options = [{"configuration": name, "duration": rng.randint(1, 9)} for name in rng.sample(machines, 2)]
        return {"id": str(step), "options": options, "min_wait": rng.choice((0, 0, 2)) * (step > 0)}

    return {
        "resources": [{"id": name, "quantity": 1 + (name == "M0")} for name in machines],
        "configurations": [{"id": name, "resources": [name]} for name in machines],
        "jobs": [
            {
                "id": str(job),
                "release": rng.randint(0, 4),
                "operations": [operation(step) for step in range(steps)],
            }
            for job in range(jobs)
        ],
    }


@pytest.mark.parametrize("seed", range(8))
def test_tabu_search_reaches_the_optimum_of_a_tiny_plain_shop(seed):
    problem, objective = read(plain_shop(Random(seed), 2, 2)), Options().objective
    assert method_for(Encoding(problem, objective).shop) is Method.TABU
    assert score(solve(problem, counted(500))) == optimum(problem, objective)


@pytest.mark.parametrize("seed", range(4))
def test_tabu_search_beats_ceda(seed):
    problem = read(plain_shop(Random(seed), 15, 6))
    assert (
        solve(problem, counted(10_000)).makespan < solve(problem, counted(10_000, algorithm="ceda")).makespan
    )


@pytest.mark.parametrize("objective", [{"tardiness": 1, "makespan": 1}, {"flow_time": 1}, {"tardy_jobs": 1}])
@pytest.mark.parametrize("seed", range(4))
def test_sweeps_reach_the_optimum_of_a_tiny_plain_shop_with_due_times(seed, objective):
    document = plain_shop(Random(seed), 2, 2)
    for job in document["jobs"]:
        job["due"] = 8
    problem, options = read(document), counted(2000, objective=objective)
    assert method_for(Encoding(problem, options.objective).shop) is Method.SWEEPS
    assert score(solve(problem, options)) == optimum(problem, options.objective)


def test_the_floor_is_a_quarter_better_than_by_dispatch():
    problem = generate("floor", seed=3)
    schedule = solve(problem, counted(100_000))
    assert schedule.excess_wait == 0
    assert schedule.objective < 0.75 * solve(problem, Options(algorithm="dispatch")).objective


def test_seconds_give_as_good_a_plan_as_minutes():
    problem = generate("ls", seed=2)
    in_seconds = problem.model_copy(deep=True)
    options = [option for job in in_seconds.jobs for step in job.operations for option in step.options]
    for timed in (*options, *in_seconds.setups.times):
        timed.duration *= 60
    minutes, seconds = (solve(each, counted(400_000)) for each in (problem, in_seconds))
    assert seconds.makespan / 60 == pytest.approx(minutes.makespan, rel=0.06)
    assert minutes.makespan < 1.25 * minutes.lower_bound


@pytest.mark.parametrize("learning", [True, False])
def test_the_models_learn_unless_that_is_switched_off(learning, monkeypatch):
    lessons, learn = [], PlanModels.learn
    monkeypatch.setattr(PlanModels, "learn", lambda models: lessons.append(learn(models)))
    solve(generate("wr"), counted(400_000, parameters={"learning": learning}))
    assert bool(lessons) == learning
