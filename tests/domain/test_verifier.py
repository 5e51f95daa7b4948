from itertools import permutations

import pytest
from hypothesis import assume, given, settings

from app.domain.limits import Limits
from app.domain.reading.plan import verify_plan
from app.domain.rules.floor import Floor
from app.domain.validation import parse_problem
from app.domain.verifier import verify
from tests.domain.builders import fixed, lot, places, problem, refusals, row, schedule, step, with_testers
from tests.domain.naive import naive_plan
from tests.strategies import random_problem, randoms

ONE = problem(lot("L", step()))
TWO = problem(lot("L", step()), lot("M", step("B")), setups={"default": 3})
ROUTE = problem(lot("L", step(), step(min_wait=2, max_wait=4)))
PINNED = problem(lot("L", step(fixed=fixed(10))), lot("M", step()))
DOWN = problem(lot("L", step()), setups={"initial": 2}, downtime=[{"resource": "T", "start": 20, "end": 30}])
DELIVERED = problem(lot("L", step()), resources=with_testers({"id": "T#1", "available_from": 1}))


@pytest.mark.parametrize(
    ("of", "rows", "code"),
    [
        (ONE, [], "missing_operation"),
        (ONE, [row("L.1", 0, 10), row("L.2", 10, 20)], "unknown_operation"),
        (ONE, [row("L.1", 0, 10), row("L.1", 10, 20)], "duplicate_operation"),
        (ONE, [row("L.1", 0, 10, "B")], "not_an_option"),
        (ONE, [row("L.1", 0, 10, units="T#3")], "unknown_unit"),
        (ONE, [row("L.1", 0, 10, units="T#1 T#2")], "wrong_units"),
        (ONE, [row("L.1", 0, 9)], "wrong_duration"),
        (ONE, [row("L.1", 0, 10, setup=-1)], "setup_too_short"),
        (TWO, [row("L.1", 0, 10), row("M.1", 12, 22, "B", setup=3)], "unit_overlap"),
        (TWO, [row("L.1", 0, 10), row("M.1", 12, 22, "B", setup=2)], "setup_too_short"),
        (ROUTE, [row("L.1", 0, 10), row("L.2", 9, 19, units="T#2")], "out_of_order"),
        (ROUTE, [row("L.1", 0, 10), row("L.2", 11, 21)], "wait_too_short"),
        (PINNED, [row("L.1", 11, 21), row("M.1", 21, 31)], "fixed_moved"),
        (PINNED, [row("M.1", 0, 10), row("L.1", 10, 20)], "free_before_fixed"),
        (DOWN, [row("L.1", 11, 21, setup=2)], "during_downtime"),
        (DOWN, [row("L.1", 31, 41, setup=2)], "during_downtime"),
        (DOWN, [row("L.1", 1, 11, setup=2)], "before_now"),
        (DELIVERED, [row("L.1", 0, 10)], "unit_unavailable"),
        (problem(lot("L", step(), release=1)), [row("L.1", 0, 10)], "before_release"),
    ],
)
@pytest.mark.parametrize("exact", [True, False])
def test_each_broken_rule_is_named(of, rows, code, exact):
    verdict = verify(of, rows, exact=exact)
    assert not verdict.valid
    assert [error.code for error in verdict.errors] == [code]


@pytest.mark.parametrize("start", [10, 32])
def test_work_may_touch_downtime(start):
    assert verify(DOWN, [row("L.1", start, start + 10, setup=2)], exact=True).valid


def test_a_planner_may_shuffle_rows_and_pad_setups_but_the_engine_may_not():
    rows = [row("M.1", 15, 25, "B", setup=5), row("L.1", 0, 10)]
    verdict = verify(TWO, rows)
    assert verdict.valid
    assert places(verdict.warnings) == {("setup_too_long", "#/operations/0/setup_start")}
    assert [error.code for error in verify(TWO, rows[::-1], exact=True).errors] == ["setup_too_long"]


def test_excess_wait_is_a_warning():
    verdict = verify(ROUTE, [row("L.1", 0, 10), row("L.2", 17, 27)], exact=True)
    assert (verdict.valid, verdict.kpis.excess_wait) == (True, 3)
    assert places(verdict.warnings) == {("max_wait_exceeded", "#/operations/1/start")}


def test_the_one_workable_order_of_rows_that_take_no_time_is_found():
    free = [{"from": old, "to": new, "duration": 0} for old, new in ("CB", "BA", "AB")]
    jobs = [lot(name, step(name, 0)) for name in "ABC"]
    tied = problem(*jobs, lot("L", step("A")), setups={"default": 5, "times": free[:2]})
    rows = [*(row(f"{name}.1", 0, 0, name) for name in "ABC"), row("L.1", 0, 10)]
    assert all(verify(tied, order).valid for order in permutations(rows))
    no_way_from_c = problem(*jobs, lot("L", step("A")), setups={"default": 5, "times": free[1:]})
    assert not verify(no_way_from_c, rows).valid


def test_a_plan_document_may_be_a_whole_schedule_or_bare_rows_with_timestamps():
    timed = problem(lot("L", step()), start="2026-12-21T06:00Z")
    sent = schedule(timed, row("L.1", 0, 10)).model_dump(mode="json")
    assert places(verify_plan(timed, sent | {"makespan": 9}).warnings) == {("stale_figure", "#/makespan")}
    bare = row("L.1", 0, 15).model_dump(exclude={"setup_start"}) | {"start": "2026-12-21T06:05Z"}
    verdict = verify_plan(timed, {"operations": [bare]})
    assert (verdict.valid, verdict.warnings, verdict.kpis.makespan) == (True, [], 15)


def test_an_unreadable_plan_is_refused():
    rows = [row("L.1", 0, 10).model_dump() | {"end": "soon"}] * 2
    assert ("wrong_type", "#/operations/1/end") in places(refusals(verify_plan, ONE, {"operations": rows}))
    (error,) = refusals(verify_plan, ONE, {"operations": rows}, Limits(max_operations=1))
    assert error.code == "limit_exceeded"


def planned(rng):
    parsed, _ = parse_problem(random_problem(rng, max_jobs=6))
    return parsed, naive_plan(parsed, rng)


@settings(deadline=None, derandomize=True, max_examples=300)
@given(randoms())
def test_a_valid_plan_is_valid_in_any_order(rng):
    parsed, rows = planned(rng)
    in_order, shuffled = verify(parsed, rows, exact=True), verify(parsed, rng.sample(rows, len(rows)))
    assert in_order.errors == shuffled.errors == []
    assert in_order.kpis.pools == shuffled.kpis.pools


@settings(deadline=None, derandomize=True, max_examples=400)
@given(randoms())
def test_a_corrupted_plan_is_rejected(rng):
    parsed, rows = planned(rng)
    assume(rows)
    victim = rng.choice(rows)
    corruptions = [
        {field: getattr(victim, field) + rng.choice((-1, 1))} for field in ("setup_start", "start", "end")
    ]
    corruptions += [{"units": victim.units[1:]}, {"configuration": "other"}, {"operation": "other"}]
    if not Floor(parsed).is_fixed(victim):
        # The naive plan starts everything as early as its order allows.
        corruptions += [{field: getattr(victim, field) - 1 for field in ("setup_start", "start", "end")}] * 3
    corrupted = [each.model_copy(update=rng.choice(corruptions)) if each is victim else each for each in rows]
    assert not verify(parsed, corrupted, exact=True).valid
