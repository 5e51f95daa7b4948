"""The search's part in a replan."""

from random import Random

import pytest

from app.domain.replanning import count_moved, replan
from app.domain.rules.floor import key_of
from app.engine import solve
from app.formats.generate import generate
from tests.engine.support import ALGORITHMS, counted, one_step_job, read, score

TWO_CELLS = {
    "resources": [{"id": "T", "quantity": 2}, {"id": "H", "quantity": 2}],
    "configurations": [{"id": "A", "resources": ["T", "H"]}],
}


def place(row):
    return row.configuration, sorted(row.units), row.start, row.end


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_with_nothing_reported_the_plan_stays_unless_a_better_one_is_found(algorithm):
    problem = generate("wr")
    parent = solve(problem, counted(50_000))
    next_problem, _ = replan(problem, parent, {"now": 20})
    schedule = solve(next_problem, counted(300, algorithm=algorithm), parent=parent.operations)
    assert score(schedule) <= score(parent)
    assert (
        score(schedule) < score(parent)
        or count_moved(next_problem, parent.operations, schedule.operations) == 0
    )


def test_work_keeps_its_time_when_moving_it_up_gains_nothing():
    jobs = [one_step_job(name, "A", 5) for name in "XYZ"] + [one_step_job("long", "A", 40)]
    problem = read(TWO_CELLS | {"jobs": jobs})
    parent = solve(problem, counted(1000))
    first = next(row.job for row in parent.operations if row.job != "long")
    next_problem, _ = replan(problem, parent, {"now": 0, "remove_jobs": [first]})
    schedule = solve(next_problem, counted(1000), parent=parent.operations)
    assert count_moved(next_problem, parent.operations, schedule.operations) == 0


def test_a_hot_lot_moves_only_what_is_in_its_way():
    problem = read(TWO_CELLS | {"jobs": [one_step_job(f"L{n}", "A", 5, release=10 * n) for n in range(1, 9)]})
    parent = solve(problem, counted(1000))
    hot = [one_step_job(name, "A", 4, release=9, due=13) for name in ("hot 1", "hot 2")]
    next_problem, _ = replan(problem, parent, {"now": 0, "add_jobs": hot})
    schedule = solve(next_problem, counted(5000), parent=parent.operations)
    assert schedule.kpis.tardiness == 0
    assert count_moved(next_problem, parent.operations, schedule.operations) == 1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_tester_keeps_its_handler_where_that_is_free(algorithm):
    jobs = [one_step_job(f"L{n}", "A", 3 + n % 4, release=n // 2 * 4) for n in range(20)]
    schedule = solve(
        read(TWO_CELLS | {"jobs": jobs}), counted(2000, algorithm=algorithm, objective={"flow_time": 1})
    )
    assert len({tuple(row.units) for row in schedule.operations}) == 2


def test_a_floor_replanned_ten_times_keeps_its_past_and_all_its_work():
    rng, problem = Random(5), generate("floor")
    arrivals = generate("floor", seed=1).to_json()["jobs"]
    arrivals = [job for job in arrivals if not any("fixed" in step for step in job["operations"])]
    offered = {c.id for c in problem.configurations}
    arrivals = [
        j
        for j in arrivals
        if all(o["configuration"] in offered for s in j["operations"] for o in s["options"])
    ]
    schedule = solve(problem, counted(3000))
    for turn in range(1, 11):
        now = problem.now + 120
        past = {key_of(row): place(row) for row in schedule.operations if row.start < now}
        running = rng.choice(
            [row for row in schedule.operations if row.start < now < row.end and not row.fixed]
        )
        pool = next(c.resources[0] for c in problem.configurations if c.id == running.configuration)
        new_job = arrivals[turn] | {"id": f"arrival {turn}", "release": now, "due": now + 1500}
        changes = {
            "now": now,
            "freeze": 30,
            "add_jobs": [new_job],
            "add_downtime": [{"resource": pool, "unit": running.units[0], "start": now, "end": now + 200}],
            "update_operations": [{"job": running.job, "operation": running.operation, "not_started": True}],
        }
        work = [key_of(row) for row in schedule.operations] + [
            (new_job["id"], s["id"]) for s in new_job["operations"]
        ]

        problem, _ = replan(problem, schedule, changes)
        schedule = solve(problem, counted(3000), parent=schedule.operations)

        del past[key_of(running)]
        assert {key_of(row): place(row) for row in schedule.operations if row.start < now} == past
        assert sorted(map(key_of, schedule.operations)) == sorted(work)
