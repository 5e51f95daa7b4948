import pytest

from app.store.leases import Report, SavedBest
from tests.support.samples import queue, tiny_schedule
from worker.journal import Journal


@pytest.fixture
def store(open_store):
    store = open_store()
    queue(store)
    return store


def note(journal, elapsed, schedule):
    journal.note(elapsed, 10, schedule, lambda: SavedBest.of(schedule))


def test_an_hour_of_search_leaves_a_few_hundred_snapshots(store):
    journal, schedule = Journal(store.leases.claim()), tiny_schedule()
    for tenth in range(36_000):
        note(journal, tenth / 10, schedule)
    ids = [snapshot.id for snapshot in journal.unwritten().snapshots]
    assert ids == list(range(1, len(ids) + 1))
    assert 100 < len(ids) < 300


def test_what_arrives_during_a_write_is_kept_for_the_next(store):
    journal = Journal(store.leases.claim())
    note(journal, 0, tiny_schedule(9))
    being_written = journal.unwritten()
    journal.conclude(tiny_schedule(7), moved=None)
    journal.mark_written(being_written)
    left = journal.unwritten()
    assert ([snapshot.makespan for snapshot in left.snapshots], left.best.figures.makespan) == ([7], 7)
    journal.mark_written(left)
    assert journal.unwritten() == Report(0, 10)


def test_a_later_attempt_counts_on_and_never_replaces_a_better_schedule(store):
    store.leases.hand_back(store.leases.claim(), Report(4, 100, best=SavedBest.of(tiny_schedule(6))))
    journal = Journal(store.leases.claim())
    note(journal, 1, tiny_schedule(9))
    journal.conclude(tiny_schedule(8), moved=None)
    report = journal.unwritten()
    assert (report.elapsed, report.evaluations, report.best) == (5, 110, None)
    assert {snapshot.makespan for snapshot in report.snapshots} == {6}
