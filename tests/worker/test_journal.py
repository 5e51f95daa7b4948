import pytest

from app.store.leases import Report, SavedBest
from tests.support.samples import queue, tiny_schedule
from worker.journal import Journal


@pytest.fixture
def store(open_store):
    store = open_store()
    queue(store)
    return store


def best(makespan):
    return SavedBest.of(tiny_schedule(makespan))


def note(journal, elapsed, saved):
    journal.note(elapsed, 10, saved.figures)
    journal.keep(saved)


def test_an_hour_of_search_leaves_a_few_hundred_snapshots(store):
    journal, saved = Journal(store.leases.claim()), best(5)
    for tenth in range(36_000):
        note(journal, tenth / 10, saved)
    ids = [snapshot.id for snapshot in journal.unwritten().snapshots]
    assert ids == list(range(1, len(ids) + 1))
    assert 100 < len(ids) < 300


def test_what_arrives_during_a_write_is_kept_for_the_next(store):
    journal = Journal(store.leases.claim())
    note(journal, 0, best(9))
    being_written = journal.unwritten()
    journal.conclude(best(7))
    journal.mark_written(being_written)
    left = journal.unwritten()
    assert ([snapshot.makespan for snapshot in left.snapshots], left.best.figures.makespan) == ([7], 7)
    journal.mark_written(left)
    assert journal.unwritten() == Report(0, 10)


def test_a_later_attempt_counts_on_and_never_replaces_a_better_schedule(store):
    store.leases.hand_back(store.leases.claim(), Report(4, 100, best=best(6)))
    journal = Journal(store.leases.claim())
    note(journal, 1, best(9))
    journal.conclude(best(8))
    report = journal.unwritten()
    assert (report.elapsed, report.evaluations, report.best) == (5, 110, None)
    assert {snapshot.makespan for snapshot in report.snapshots} == {6}


def test_progress_is_not_told_before_there_is_a_schedule_to_fetch(store):
    journal = Journal(store.leases.claim())
    journal.note(1, 10, tiny_schedule(9))
    early = journal.unwritten()
    assert early == Report(1, 10)
    journal.mark_written(early)
    journal.keep(best(9))
    assert [snapshot.makespan for snapshot in journal.unwritten().snapshots] == [9]


def test_a_build_that_ends_after_the_search_does_not_replace_its_result(store):
    journal, result = Journal(store.leases.claim()), best(7)
    journal.conclude(result)
    journal.keep(best(7))
    assert journal.unwritten().best is result
