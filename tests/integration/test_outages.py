"""Redis and PostgreSQL go away and come back. None of our processes is restarted."""

import signal
import time

from app.broker import QUEUE
from tests.support.samples import TINY, hard
from tests.support.waiting import wait_for


def test_solves_complete_while_redis_is_down_and_a_worker_can_still_stop(cluster, redis_server, receiver):
    cluster.serve()
    lost_with_redis = cluster.submit(TINY, webhook=receiver.url)
    with redis_server.client() as client:
        wait_for(lambda: client.llen(QUEUE))
    redis_server.stop()
    never_announced = cluster.submit(TINY, webhook=receiver.url)
    worker = cluster.worker()
    events = {request.event["data"]["id"]: request.event["type"] for request in receiver.wait(2)}
    assert events == dict.fromkeys([lost_with_redis, never_announced], "solve.succeeded")
    assert worker.stop() == 0


def test_a_hung_redis_delays_no_submit(cluster, redis_server):
    cluster.serve()
    cluster.worker()
    redis_server.send(signal.SIGSTOP)
    assert cluster.wait(cluster.submit(TINY))["status"] == "succeeded"


def test_a_worker_consumes_again_after_redis_restarts(cluster, redis_server):
    cluster.serve()
    cluster.worker(sweep_seconds=3600)  # So only a message can wake it.
    running = cluster.submit(hard(), options={"time_limit": 2})
    cluster.wait(running, lambda solve: solve["best"])
    redis_server.stop()
    assert cluster.wait(running)["attempts"] == 1  # Its message could not be acknowledged.
    for bring_back in (redis_server.start, redis_server.restart):
        bring_back()
        assert cluster.wait(cluster.submit(TINY), timeout=60)["status"] == "succeeded"


def test_postgresql_is_away_for_longer_than_a_lease(cluster, database, receiver):
    cluster.settings |= {"lease_seconds": 6, "sweep_seconds": 0.2}
    cluster.serve()
    cluster.worker("--concurrency", "2")
    ids = [cluster.submit(hard(), options={"time_limit": limit}, webhook=receiver.url) for limit in (9, 3)]
    for solve_id in ids:
        cluster.wait(solve_id, lambda solve: solve["best"])

    database.stop()
    get = cluster.http.get
    for reply in (get(f"/v1/solves/{ids[0]}"), cluster.http.post("/v1/solves", json={"problem": TINY})):
        assert (reply.status_code, reply.headers["retry-after"].isdigit()) == (503, True)
    assert (get("/readyz").status_code, get("/healthz").status_code) == (503, 200)
    time.sleep(6.5)  # One solve ends meanwhile, and both leases run out.
    database.start()

    wait_for(lambda: get("/readyz").status_code == 200)
    assert [(solve["status"], solve["attempts"]) for solve in map(cluster.wait, ids)] == [
        ("succeeded", 1)
    ] * 2
    assert sorted(request.event["data"]["id"] for request in receiver.wait(2)) == sorted(ids)
    assert cluster.wait(cluster.submit(TINY))["status"] == "succeeded"


def test_the_api_and_a_busy_worker_stop_while_postgresql_is_frozen(cluster, database):
    api, worker = processes = cluster.serve(), cluster.worker()
    cluster.wait(cluster.submit(hard(), options={"time_limit": 600}), lambda solve: solve["best"])
    with database.frozen():
        worker.send(signal.SIGTERM)
        assert cluster.http.get("/readyz").status_code == 503
        api.send(signal.SIGTERM)
        assert [process.popen.wait(60) for process in processes] == [0, 0]
    assert not any("Traceback" in process.output() for process in processes)
