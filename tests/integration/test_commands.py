"""How `ceda serve`, `worker` and `migrate` start, refuse and end."""

import signal

import psutil
import pytest

from tests.support.damage import migrate_to_a_newer_version
from tests.support.processes import is_gone
from tests.support.samples import TINY, hard
from tests.support.servers import Postgres, Redis
from tests.support.waiting import wait_for


def embedded_worker(server):
    return psutil.Process(server.events("Worker ready")[-1]["pid"])


def test_serve_leaves_no_child_and_a_restart_finishes_what_was_accepted(embedded, receiver):
    server = embedded.serve(lease_seconds=3600)
    assert embedded.http.get("/readyz").json()["status"] == "ok"
    long = embedded.submit(hard(), options={"time_limit": 600})
    embedded.submit(TINY, webhook=receiver.url)
    for attempt, number in enumerate((signal.SIGTERM, signal.SIGINT, signal.SIGKILL), start=1):
        embedded.wait(long, lambda solve, attempt=attempt: solve["attempts"] == attempt and solve["best"])
        children = server.children()
        assert embedded_worker(server) in children
        assert server.stop(number) == (-number if number == signal.SIGKILL else 0)
        wait_for(lambda children=children: all(map(is_gone, children)))
        assert "Traceback" not in server.output()
        server = embedded.serve(lease_seconds=3600)
    embedded.http.post(f"/v1/solves/{long}/cancel")
    assert receiver.wait()[0].event["type"] == "solve.succeeded"


def test_a_solve_survives_the_death_of_the_embedded_worker_and_then_of_everything(embedded):
    embedded.settings |= {"lease_seconds": 3}
    server = embedded.serve()
    solve_id = embedded.submit(hard(), options={"time_limit": 3})
    embedded.wait(solve_id, lambda solve: solve["best"])
    embedded_worker(server).kill()
    embedded.wait(solve_id, lambda solve: solve["attempts"] == 2)
    server.kill()
    embedded.serve()
    solve = embedded.wait(solve_id)
    assert (solve["status"], solve["attempts"]) == ("succeeded", 3)


@pytest.mark.parametrize(
    ("arguments", "settings", "message"),
    [
        (["serve", "--host", "0.0.0.0", "--port", "0"], {}, "CEDA_ALLOW_UNAUTHENTICATED"),
        (["serve", "--port", "0"], {"threads": "many"}, "CEDA_THREADS: Input should be a valid integer"),
        (["serve", "--port", "0"], {"data_dir": __file__}, "CEDA_DATA_DIR"),
        (["worker"], {}, "CEDA_BROKER_URL"),
    ],
)
def test_a_bad_start_is_refused_with_its_cause(embedded, arguments, settings, message):
    process = embedded.run(*arguments, **settings)
    assert process.popen.wait(60) == 2
    assert message in process.output()
    assert "Traceback" not in process.output()


def test_migrate_says_why_it_cannot_reach_the_database(embedded):
    with Postgres() as server:
        process = embedded.run("migrate", database_url=server.url("missing").replace("@", ":hush@"))
        assert process.popen.wait(60) == 1
    assert 'database "missing" does not exist' in process.output()
    assert "hush" not in process.output()


def test_migrate_says_what_its_role_lacks(embedded, postgres, postgres_url):
    postgres.execute("CREATE ROLE guest LOGIN")
    process = embedded.run("migrate", database_url=postgres_url.replace("ceda@", "guest@"))
    assert process.popen.wait(60) == 1
    assert "permission denied for schema public" in process.output()
    assert "Traceback" not in process.output()


def test_a_worker_keeps_to_its_own_broker_and_queue_and_leaves_when_outdated(
    cluster, database, redis_server, open_store, monkeypatch
):
    with Redis() as theirs:
        for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
            monkeypatch.setenv(f"CELERY_{name}", theirs.url())
        for name in ("CELERY_CONFIG_MODULE", "CELERY_LOADER", "DJANGO_SETTINGS_MODULE"):
            monkeypatch.setenv(name, "another_application.settings")
        cluster.settings["broker_url"] += "?socket_timeout=5&health_check_interval=10"
        with redis_server.client() as ours, theirs.client() as other:
            ours.rpush("celery", "another application's task")
            connections = other.info()["total_connections_received"]
            cluster.serve()
            worker = cluster.worker(sweep_seconds=3600, lease_seconds=4)  # So only a message can wake it.
            for _ in range(2):  # The first may be found as the worker starts.
                assert cluster.wait(cluster.submit(TINY))["status"] == "succeeded"
            assert ours.llen("celery") == 1
            assert other.info()["total_connections_received"] == connections

    migrate_to_a_newer_version(open_store(database_url=database.url()))
    assert worker.popen.wait(60) == 1
    assert "Error: The database was migrated by a newer version" in worker.output()
    assert "Traceback" not in worker.output()
