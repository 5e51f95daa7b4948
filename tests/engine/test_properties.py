"""Random problems that mix every field."""

import pytest
from hypothesis import assume, given, settings

from app.domain.replanning import replan
from app.domain.verifier import verify
from app.engine import solve
from app.engine.bounds import lower_bounds
from app.engine.core.encoding import Encoding
from tests.engine.exhaustive import free_operations, optimum
from tests.engine.support import ALGORITHMS, counted, read, score, solve_watched
from tests.strategies import random_changes, random_objective, random_problem, randoms

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=120)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@seeded
@given(randoms())
def test_every_schedule_verifies_and_so_does_its_replan(algorithm, rng):
    problem = read(random_problem(rng, max_jobs=7, max_operations=4, floor=rng.random() < 0.85))
    options = counted(250, algorithm=algorithm, objective=random_objective(rng), threads=rng.randint(1, 2))
    schedule, reports = solve_watched(problem, options)
    assert verify(problem, schedule.operations, exact=True).valid
    assert score(reports[-1]) == pytest.approx(score(schedule)), "the engine and the verifier score alike"

    next_problem, _ = replan(problem, schedule, random_changes(rng, problem, schedule))
    next_schedule = solve(next_problem, options, parent=schedule.operations)
    assert verify(next_problem, next_schedule.operations, exact=True).valid


@seeded
@given(randoms())
def test_the_bound_never_exceeds_the_optimum_and_hybrid_reaches_it(rng):
    problem = read(random_problem(rng, max_jobs=3, max_operations=2))
    operations = free_operations(problem)
    assume(2 <= len(operations) <= 4 - any(operation.max_wait is not None for operation in operations))
    options = counted(20_000, objective=random_objective(rng))
    excess, objective = optimum(problem, options.objective)

    bound = lower_bounds(Encoding(problem, options.objective).shop).score
    assert bound.excess_wait <= excess
    assert bound.objective <= objective + 1e-9
    assert score(solve(problem, options)) <= (excess, objective + 1e-9)
