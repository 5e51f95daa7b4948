"""Searches that are slow to build, or hang, on real databases. A script stands in for the engine."""

import threading
import time

import pytest

from app import engine
from app.domain.reports.abandoning import AbandonedError, while_wanted
from app.domain.reports.building import InvalidScheduleError
from app.settings import Settings
from tests.support.samples import TINY, queue, tiny_schedule
from tests.support.waiting import wait_for
from worker import watchdog
from worker.runtime import Worker

SCRIPTED = TINY | {"name": "scripted"}
on_one_database = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.fixture
def store(open_store, database_url):
    return open_store(database_url=database_url)


@pytest.fixture
def release():
    """What a script waits for when it hangs."""
    yield (event := threading.Event())
    event.set()


@pytest.fixture
def worker(tmp_path, store, database_url, monkeypatch, release):
    """A worker with one slot, which runs `script(stop, report)` for the problem called "scripted"."""
    real_solve = engine.solve

    def make(script, **given):
        def solve(problem, options, stop, on_progress, **plans):
            def report(makespan, build=None):
                schedule = build or (lambda: tiny_schedule(makespan))
                on_progress(engine.Progress(0.1, 1, makespan, makespan, 0, 5, schedule))

            if problem.name == "scripted":
                return script(stop, report)
            return real_solve(problem, options, stop, on_progress, **plans)

        monkeypatch.setattr(engine, "solve", solve)
        settings = Settings(data_dir=tmp_path, database_url=database_url, sweep_seconds=0.1, **given)
        return Worker(settings, concurrency=1, poll_seconds=0.02)

    return make


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(watchdog, "SILENCE_SECONDS", 0.4)


def wait(store, solve_id, condition=lambda solve: solve.finished):
    return wait_for(lambda: condition(solve := store.solves.get(solve_id)) and solve)


def test_a_build_holds_up_neither_the_search_nor_the_heartbeat_nor_a_cancel(store, worker, release):
    building, given_up = threading.Event(), threading.Event()

    def endless_build():
        building.set()
        try:
            for _ in while_wanted(iter(release.is_set, True)):
                time.sleep(0.01)
        except AbandonedError:
            given_up.set()
            release.wait()
            raise

    def script(stop, report):
        while not stop():
            report(9, endless_build)
            time.sleep(0.01)
        return tiny_schedule(7 if given_up.wait(30) else 8)

    solve_id = queue(store, SCRIPTED)
    with worker(script):
        assert building.wait(30)
        assert wait(store, solve_id, lambda solve: solve.evaluations).best is None
        store.solves.cancel(solve_id)
        solve = wait(store, solve_id)
    assert (solve.status, solve.best.makespan) == ("canceled", 7)


@on_one_database
def test_the_first_schedule_is_saved_and_of_later_ones_only_the_latest(store, worker):
    built = []

    def script(stop, report):
        def improve(makespan):
            report(makespan, lambda: built.append(makespan) or tiny_schedule(makespan))

        improve(200)
        wait_for(lambda: built)
        for makespan in range(100, 5, -1):
            improve(makespan)
        wait_for(stop)
        return tiny_schedule(6)

    solve_id = queue(store, SCRIPTED)
    with worker(script):
        wait(store, solve_id, lambda solve: solve.best and solve.best.makespan == 6)
    assert (built[0], built[-1], len(built) <= 3) == (200, 6, True)


@on_one_database
def test_a_schedule_that_fails_the_verifier_fails_the_solve(store, worker):
    def invalid():
        raise InvalidScheduleError([])

    def script(stop, report):
        wait_for(lambda: report(9, invalid))

    solve_id = queue(store, SCRIPTED)
    with worker(script):
        solve = wait(store, solve_id)
    assert (solve.status, solve.error.code, solve.best) == ("failed", "internal_error", None)


def test_a_search_that_hangs_loses_its_lease_and_frees_its_slot(store, worker, release, impatient):
    stops = []

    def script(stop, report):
        stops.append(stop)
        if len(stops) == 1:
            report(9)
            release.wait()
        return tiny_schedule(7)

    hanging, following = queue(store, SCRIPTED), queue(store)
    with worker(script, lease_seconds=1):
        assert wait(store, following).status == "succeeded"
        solve = wait(store, hanging)
        assert stops[0](), "If it ever wakes, it is to stop."
    assert (solve.status, solve.attempts, solve.best.makespan) == ("succeeded", 2, 7)


@on_one_database
def test_a_search_that_never_gives_a_sign_fails_in_the_end(store, worker, release, monkeypatch):
    monkeypatch.setattr(watchdog, "SILENCE_BEFORE_FIRST_SIGN_SECONDS", 0.2)
    solve_id = queue(store, SCRIPTED)
    with worker(lambda stop, report: release.wait(), lease_seconds=1, max_attempts=1):
        solve = wait(store, solve_id)
    assert (solve.status, solve.error.code) == ("failed", "worker_lost")


@on_one_database
def test_a_slow_start_and_a_long_search_are_not_taken_for_hangs(store, worker, impatient):
    def script(stop, report):
        time.sleep(0.8)
        for _ in range(40):
            report(9)
            time.sleep(0.02)
        return tiny_schedule(7)

    solve_id = queue(store, SCRIPTED)
    with worker(script):
        solve = wait(store, solve_id)
    assert (solve.status, solve.attempts) == ("succeeded", 1)
