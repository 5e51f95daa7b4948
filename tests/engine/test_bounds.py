"""Each part of the bound, on a problem that can be checked by hand, and queues against the true optimum."""

import pytest
from hypothesis import given, settings

from app.domain.options import Objective
from app.engine.bounds import lower_bounds
from app.engine.core.encoding import Encoding
from tests.engine.exhaustive import optimum
from tests.engine.support import one_step_job, read
from tests.strategies import randoms


def bound(jobs, objective=None, **more):
    problem = {
        "resources": [{"id": "A"}, {"id": "B", "quantity": 2}],
        "configurations": [{"id": name, "resources": [name]} for name in "AB"],
        "jobs": jobs,
    }
    shop = Encoding(read(problem | more), Objective(**objective or {"makespan": 1})).shop
    return lower_bounds(shop).score.objective


def job(name, *steps, **fields):
    operations = [
        {"id": str(number), "options": [{"configuration": on, "duration": time} for on, time in step.items()]}
        for number, step in enumerate(steps)
    ]
    return {"id": name, "operations": operations, **fields}


def test_a_job_chain():
    assert bound([job("X", {"A": 4, "B": 3}, {"B": 5}, release=10)]) == 18


def test_a_pool_with_the_work_before_and_after_it():
    assert bound([job(name, {"B": 1}, {"A": 10}, {"B": 2}) for name in "XYZ"]) == 1 + 30 + 2


def test_options_split_over_pools():
    # A does 6 of the 12 jobs in the time that B's two slower units do the others.
    assert bound([job(str(number), {"A": 5, "B": 10}) for number in range(12)]) == 30


def test_downtime_takes_capacity():
    jobs = [one_step_job(name, "A", 5) for name in "XYZ"]
    assert bound(jobs, downtime=[{"resource": "A", "start": 5, "end": 12}]) == 22


@pytest.mark.parametrize(("term", "value"), [("tardiness", 3 * 4), ("tardy_jobs", 3), ("flow_time", 3 * 6)])
def test_each_job_term(term, value):
    assert bound([one_step_job("X", "A", 6, release=2, due=4, weight=3)], {term: 1}) == value


@pytest.mark.parametrize(
    ("term", "alone", "queued", "best"),
    [("tardiness", 0, 64, 10 + 20 + 30 + 40), ("flow_time", 50, 114, 150), ("tardy_jobs", 0, 4, 4)],
)
def test_jobs_that_queue_for_a_pool(term, alone, queued, best):
    jobs = [one_step_job(name, "A", 10, due=10) for name in "VWXYZ"]
    assert 5 * bound(jobs[:1], {term: 1}) == alone
    assert queued <= bound(jobs, {term: 1}) <= best


def test_the_lightest_jobs_are_the_ones_taken_to_wait():
    jobs = [one_step_job(str(weight), "A", 10, due=20, weight=weight) for weight in (9, 2, 1, 8)]
    assert bound(jobs, {"tardy_jobs": 1}) == 2 + 1


def test_options_on_two_pools_queue_for_both():
    jobs = [job(str(number), {"A": 10, "B": 10}, due=10) for number in range(7)]
    assert bound(jobs, {"tardy_jobs": 1}) == 7 - 3


def test_a_queue_does_not_depend_on_the_time_unit_or_the_size_of_the_weights():
    def scaled(time, weight):
        jobs = [
            one_step_job(str(n), "A", 100 * n * time, due=500 * time, weight=n % 3 * weight) for n in range(9)
        ]
        return bound(jobs, {"tardiness": 1}) / time / weight

    assert scaled(3600, 1e-4) == pytest.approx(scaled(1, 1), rel=0.02)


def crowded_problem(rng):
    """Four operations that want the same few units, around a time that may be far from 0."""
    now = rng.choice([0, -7, 2**46])
    names, lengths = ["A", "B", "AB"], rng.choice([(1, 1, 1, 1), (2, 1, 1), (2, 2)])
    jobs = []
    for number, length in enumerate(lengths):
        steps = [
            {on: rng.randint(0, 9) for on in rng.sample(names, rng.choice([1, 1, 2]))} for _ in range(length)
        ]
        times = {"release": now + rng.choice([0, 0, 3]), "due": now + rng.randint(-3, 14)}
        jobs.append(job(str(number), *steps, weight=rng.choice([0, 0.3, 1, 1, 4]), **times))
    down = now + rng.randint(-2, 8)
    return {
        "now": now,
        "resources": [
            {"id": "A"},
            {
                "id": "B",
                "units": [{"id": f"B{k}", "available_from": now + 4 * k} for k in range(rng.randint(1, 2))],
            },
        ],
        "configurations": [{"id": name, "resources": list(name)} for name in names],
        "downtime": rng.choice([[], [{"resource": rng.choice("AB"), "start": down, "end": down + 4}]]),
        "jobs": jobs,
    }


@settings(derandomize=True, deadline=None, database=None, max_examples=80)
@given(randoms())
def test_queues_never_take_the_bound_above_the_optimum(rng):
    problem = read(crowded_problem(rng))
    objective = Objective(**{rng.choice(["tardiness", "tardy_jobs", "flow_time"]): rng.choice([1, 0.5])})
    found = lower_bounds(Encoding(problem, objective).shop).score.objective
    # The engine sums flow times as points in time, which far from 0 costs it some precision.
    assert found <= optimum(problem, objective)[1] + 1e-9 + 1e-14 * abs(problem.now) * objective.flow_time
