import gc
import weakref
from contextlib import ExitStack
from dataclasses import fields

import pytest

from app.domain.collector import collector_paused, set_aside
from app.domain.options import Options
from app.domain.reports.abandoning import AbandonedError, abandoned_when
from app.domain.reports.building import InvalidScheduleError, ScheduleBuilder, build_schedule
from app.domain.rules.rows import Row
from app.domain.schedule import Placement
from tests.domain.builders import lot, problem, row, step

FLOOR = problem(lot("L", step("A", 5), due=6), lot("M", step("A", 7), due=7))
OBJECTIVE = Options().objective
L_FIRST = [row("L.1", 0, 5, "A", "T#1"), row("M.1", 5, 12, "A", "T#1")]
M_FIRST = [row("M.1", 0, 7, "A", "T#1"), row("L.1", 7, 12, "A", "T#1")]


def test_one_plan_leaves_no_trace_in_the_builders_next():
    builder = ScheduleBuilder(FLOOR, OBJECTIVE)
    first = builder.build(L_FIRST)
    with pytest.raises(InvalidScheduleError, match="holds it until 5"):
        builder.build([L_FIRST[0], M_FIRST[0]])
    second = builder.build(M_FIRST)
    assert (first.objective, second.objective) == (12 + 5, 12 + 6)
    assert second == build_schedule(FLOOR, M_FIRST, OBJECTIVE, 0)


def test_plain_rows_give_the_same_schedule_as_placements():
    assert [field.name for field in fields(Row)] == list(Placement.model_fields)
    builder = ScheduleBuilder(FLOOR, OBJECTIVE)
    assert builder.build(Row(**each.model_dump()) for each in L_FIRST) == builder.build(L_FIRST)


def test_a_build_is_given_up_once_it_is_unwanted():
    builder, read = ScheduleBuilder(FLOOR, OBJECTIVE), []
    with abandoned_when(lambda: bool(read)):
        assert builder.build(L_FIRST).makespan == 12
        with pytest.raises(AbandonedError):
            builder.build(read.append(each) or each for each in L_FIRST)
    assert gc.isenabled()
    assert builder.build(L_FIRST).makespan == 12


def test_the_collector_waits_for_the_last_of_two_pauses_that_overlap():
    with ExitStack() as later:
        with collector_paused():
            later.enter_context(collector_paused())
        assert not gc.isenabled()
    assert gc.isenabled()


def test_garbage_that_was_set_aside_is_collected_afterwards():
    class Loop:
        def __init__(self):
            self.itself = self

    alive = weakref.ref(loop := Loop())
    with set_aside(loop):
        del loop
        assert alive()
    assert alive() is None
