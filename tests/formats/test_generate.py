import pytest

from app.domain.rules.floor import Floor
from app.domain.validation import parse_problem
from app.formats.generate import generate
from tests.domain.builders import refusals
from tests.domain.naive import naive_schedule

LARGE_POOLS = [10, 5, 3, 10, 8, 4, 7, 7, 5, 5]


@pytest.mark.parametrize(
    ("kind", "jobs", "operations", "options", "duration", "setup", "pools"),
    [
        ("s", 15, 1, 2, 6, 2, [1, 2, 3, 1, 2, 3]),
        ("ls", 100, 3, 3, 15, 5, LARGE_POOLS),
        ("wr", 60, 3, 3, 50, 15, LARGE_POOLS),
    ],
)
def test_the_families_of_table_2(kind, jobs, operations, options, duration, setup, pools):
    problem = generate(kind, scale=4)
    steps = [operation for job in problem.jobs for operation in job.operations]
    assert len(problem.jobs) == 4 * jobs
    assert [pool.quantity for pool in problem.resources] == [4 * size for size in pools]
    observed = [
        ({len(job.operations) for job in problem.jobs}, operations),
        ({len(step.options) for step in steps}, options),
        ({option.duration for step in steps for option in step.options}, duration),
        ({entry.duration for entry in problem.setups.times}, setup),
    ]
    assert all(values == set(range(1, most + 1)) for values, most in observed)


def test_only_configurations_that_share_a_pool_have_a_setup():
    problem = generate("ls")
    assert len(problem.configurations) == 36
    assert len(problem.setups.times) == 36 * (35 - 2 * 2 * 3)


@pytest.mark.parametrize("kind", ["s", "ls", "wr", "floor"])
def test_a_seed_decides_a_problem_that_draws_no_warning(kind):
    problem = generate(kind, seed=1, scale=2)
    assert parse_problem(problem.to_json()) == (generate(kind, seed=1, scale=2), [])
    assert problem.jobs != generate(kind, seed=-1, scale=2).jobs


def test_the_floor_is_a_busy_one_with_about_two_days_of_work():
    problem = generate("floor")
    steps = [operation for _, operation in Floor(problem).operations.values()]
    assert "Invented" in problem.name
    assert {step.id for step in steps} == {"room", "hot", "cold", "burn-in", "reel"}
    assert any(step.fixed for step in steps)
    assert any(step.max_wait for step in steps)
    assert 2 <= sum(job.weight > 1 for job in problem.jobs) <= 15
    kpis = naive_schedule(problem).kpis
    assert 40 * 60 < kpis.makespan < 60 * 60
    assert 15 < len(kpis.late_jobs) < len(problem.jobs) / 2


def test_scale_multiplies_the_floor():
    one, three = Floor(generate("floor")), Floor(generate("floor", scale=3))
    assert (len(one.problem.jobs), len(three.problem.jobs)) == (150, 450)
    assert len(three.units) == 3 * len(one.units)


@pytest.mark.parametrize("scale", [0, 10**9])
def test_an_absurd_scale_is_refused(scale):
    assert [error.pointer for error in refusals(generate, "ls", 0, scale)] == ["#/scale"]
