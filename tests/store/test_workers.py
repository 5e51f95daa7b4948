from sqlalchemy import select

from app.store.leases import Report
from app.store.tables import workers
from tests.support.damage import run_sql
from tests.support.samples import queue


def test_a_silent_worker_drops_out_and_its_running_solve_says_so(store):
    solve_id = queue(store)
    store.workers.announce("dies", "ready")
    claim = store.leases.claim()
    assert store.solves.get(solve_id).waiting is None

    run_sql(store, "UPDATE workers SET expires_at = '2000-01-01 00:00:00'")
    assert store.solves.page().items[0].waiting == "no_worker"
    store.workers.announce("successor", "starting")
    assert store.solves.get(solve_id).waiting == "worker_starting"
    with store.database.read() as connection:
        assert connection.execute(select(workers.c.id)).scalars().all() == ["successor"]

    store.leases.finish(claim, Report(1, 1))
    assert store.solves.get(solve_id).waiting is None
