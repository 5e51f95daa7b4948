"""A process that is still running when a newer version migrates its database."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from app.domain.options import Options
from app.settings import Settings
from app.store.errors import OutdatedError
from tests.api.harness import Api, refusal
from tests.support.damage import migrate_to_a_newer_version
from tests.support.samples import hard, queue
from tests.support.waiting import wait_for
from worker.runtime import Worker


def test_its_api_reads_but_stores_nothing(tmp_path, database_url):
    with Api(tmp_path, database_url=database_url) as api:
        solve = api.submit()
        migrate_to_a_newer_version(api.store)
        for reply in (api.post_solve(), api.http.post(solve["links"]["cancel"]), api.http.get("/readyz")):
            body = refusal(reply, 503)
            assert (body["code"], "newer version" in body["detail"]) == ("schema_mismatch", True)
        assert api.get("/v1/solves")["items"] == [solve]


def test_its_worker_drops_its_solve_and_ends(open_store, database_url):
    store = open_store(database_url=database_url)
    solve_id = queue(store, hard(), options=Options(time_limit=600))
    worker = Worker(
        Settings(database_url=database_url, threads=1, lease_seconds=4), concurrency=1, poll_seconds=0.02
    )

    def work_through_a_migration():
        with worker:
            wait_for(lambda: store.solves.get(solve_id).best)
            migrate_to_a_newer_version(store)
            assert worker.stopping.wait(60)

    with pytest.raises(OutdatedError):
        work_through_a_migration()
    assert store.solves.get(solve_id).status == "running"  # Until a newer worker finds its lease expired.


def test_a_migration_waits_for_the_writes_that_have_begun(open_store, database_url):
    store = open_store(database_url=database_url)
    with ThreadPoolExecutor(1) as pool:
        with store.database.write():
            migration = pool.submit(store.migrate)
            with pytest.raises(TimeoutError):
                migration.result(0.3)
        assert migration.result(60) is False
