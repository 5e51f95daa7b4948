"""Each part of the bound, on a problem that can be checked by hand."""

import pytest

from app.domain.options import Objective
from app.engine.bounds import lower_bounds
from app.engine.core.encoding import Encoding
from tests.engine.support import one_step_job, read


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
