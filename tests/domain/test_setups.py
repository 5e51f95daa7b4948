import pytest

from app.domain.rules.floor import Floor
from app.domain.rules.setups import UnitHistory
from tests.domain.builders import fixed, lot, problem, row, step, with_testers

CONFIGURATIONS = [
    {"id": "A", "resources": ["T"], "attributes": {"heat": "room", "package": "QFN"}},
    {"id": "B", "resources": ["T"], "attributes": {"heat": "hot", "package": "BGA"}},
    {"id": "C", "resources": ["T"], "attributes": {"heat": "cold", "package": "QFN"}},
]


def setup_after(of, *rows):
    """The setup that the last row needs after the others."""
    history = UnitHistory(Floor(of))
    for earlier in rows[:-1]:
        history.record(earlier)
    return history.setup_for(rows[-1])


def rule(duration, attribute="heat", **fields):
    return {"attribute": attribute, "duration": duration, **fields}


BY_SPECIFICITY = [
    rule(4, to="hot", **{"from": "room"}),
    rule(3, to="hot"),
    rule(2, **{"from": "room"}),
    rule(1),
]


@pytest.mark.parametrize(
    ("setups", "old", "new", "time"),
    [
        ({"default": 7}, "A", "B", 7),
        ({"default": 7}, "A", "A", 0),
        ({"default": 7, "times": [{"from": "B", "to": "A", "duration": 2}]}, "A", "B", 7),
        ({"times": [{"from": "A", "to": "A", "duration": 2}]}, "A", "A", 2),
        ({"times": [{"from": "A", "to": "B", "duration": 0}], "rules": [rule(9)]}, "A", "B", 0),
        ({"rules": BY_SPECIFICITY}, "A", "B", 4),
        ({"rules": BY_SPECIFICITY[1:]}, "A", "B", 3),
        ({"rules": BY_SPECIFICITY}, "A", "C", 2),
        ({"rules": BY_SPECIFICITY}, "B", "C", 1),
        ({"default": 1, "rules": [rule(10), rule(20, "package")]}, "A", "B", 31),
        ({"default": 1, "rules": [rule(10), rule(20, "package")]}, "A", "C", 11),
        ({"default": 1, "rules": [rule(10), rule(20, "package")], "combine": "max"}, "A", "B", 21),
        ({"rules": [rule(1), rule(9, to="hot", kinds=["handler"])]}, "A", "B", 1),
        ({"rules": [rule(1), rule(9, kinds=["tester"])]}, "A", "B", 9),
    ],
)
def test_the_setup_between_two_configurations(setups, old, new, time):
    floor = problem(configurations=CONFIGURATIONS, setups=setups)
    assert setup_after(floor, row("L.1", 0, 1, old), row("L.2", 1, 2, new)) == time


@pytest.mark.parametrize(("units", "time"), [("T#1 H#1", 0), ("T#1 H#2", 5)])
def test_units_that_were_not_together_are_reassembled(units, time):
    earlier = row("L.1", 0, 1, "P", "T#1 H#1"), row("M.1", 0, 1, "P", "T#2 H#2")
    assert setup_after(problem(setups={"reassembly": 5}), *earlier, row("L.2", 1, 2, "P", units)) == time


def test_the_longest_setup_of_the_units_counts():
    floor = problem(setups={"default": 3, "initial": 8})
    assert setup_after(floor, row("L.1", 0, 1, "A"), row("L.2", 1, 2, "P", "T#1 H#1")) == 8


@pytest.mark.parametrize(("now", "time"), [(10, 0), (9, 7)])
def test_a_stated_configuration_outranks_only_work_that_has_ended(now, time):
    testers = with_testers({"id": "T#1", "configuration": "B"})
    floor = problem(lot("L", step(fixed=fixed(0))), resources=testers, now=now, setups={"default": 7})
    assert setup_after(floor, row("L.1", 0, 10), row("M.1", 20, 30, "B")) == time
