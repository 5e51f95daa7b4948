"""Workers die, hang and are told to stop. Leases are short here, except where the default is on trial."""

import signal
from contextlib import closing
from datetime import UTC, datetime

from app.broker import Broker
from app.settings import Settings
from tests.support.receiver import Receiver, Reply
from tests.support.samples import TINY, hard
from tests.support.waiting import wait_for

SHORT_LEASE = {"lease_seconds": 3, "sweep_seconds": 0.2}
LONG = {"time_limit": 600}


def searching(attempt, seconds=0):
    return lambda solve: solve["attempts"] == attempt and solve["best"] and solve["elapsed"] >= seconds


def test_at_default_settings_a_killed_worker_is_replaced_within_30_seconds(cluster, receiver):
    cluster.serve()
    workers = [cluster.worker(), cluster.worker()]
    solve_id = cluster.submit(hard(), options={"time_limit": 5}, webhook=receiver.url)
    cluster.wait(solve_id, searching(1, seconds=3))
    victim, heir = sorted(workers, key=lambda worker: not worker.events("Solve started"))
    victim.kill()
    killed_at, saved = datetime.now(UTC), cluster.get(solve_id)
    saved_count = len(cluster.get(solve_id, "/progress")["items"])

    solve = cluster.wait(solve_id)
    (takeover,) = heir.events("Solve started")
    assert (datetime.fromisoformat(takeover["time"]) - killed_at).total_seconds() < 30
    assert (solve["status"], solve["attempts"]) == ("succeeded", 2)
    assert takeover["resumed_objective"] == saved["best"]["objective"] >= solve["best"]["objective"]
    assert cluster.get(solve_id, "/progress")["items"][saved_count]["elapsed"] >= saved["elapsed"]
    assert 4.5 < solve["elapsed"] < 7.5  # Not the 3 s that were spent and then 5 more.
    assert [request.event["data"] for request in receiver.wait()] == [solve]


def test_a_solve_that_keeps_killing_workers_fails_after_three_attempts(cluster, receiver):
    cluster.settings |= SHORT_LEASE
    cluster.serve()
    solve_id = cluster.submit(hard(), options=LONG, webhook=receiver.url)
    for attempt in (1, 2, 3):
        worker = cluster.worker()
        cluster.wait(solve_id, searching(attempt))
        worker.kill()
    cluster.worker()
    (request,) = receiver.wait()
    error = request.event["data"]["error"]
    assert (request.event["type"], error["code"]) == ("solve.failed", "worker_lost")
    assert "3 attempts" in error["detail"]
    assert cluster.get(solve_id, "/schedule")["operations"]


def test_a_worker_paused_past_its_lease_writes_nothing_when_it_wakes(cluster, receiver):
    cluster.settings |= SHORT_LEASE
    cluster.serve()
    sleeper = cluster.worker()
    solve_id = cluster.submit(hard(), options={"time_limit": 3}, webhook=receiver.url)
    cluster.wait(solve_id, searching(1))
    sleeper.send(signal.SIGSTOP)
    cluster.worker()
    assert cluster.wait(solve_id)["attempts"] == 2

    def everything():
        return [cluster.get(solve_id, below) for below in ("", "/schedule", "/progress")]

    before = everything()
    sleeper.send(signal.SIGCONT)
    sleeper.wait_for_output("Lease lost")
    assert everything() == before
    assert len(receiver.wait()) == 1


def test_a_healthy_solve_outlasts_its_lease_and_repeated_messages_with_one_result(cluster, receiver):
    cluster.settings |= SHORT_LEASE
    cluster.serve()
    workers = [cluster.worker(), cluster.worker()]
    solve_id = cluster.submit(hard(), options={"time_limit": 7}, webhook=receiver.url)
    with closing(Broker(Settings(broker_url=cluster.settings["broker_url"]))) as broker:
        for moment in (lambda _: True, searching(1), lambda solve: solve["finished_at"]):
            solve = cluster.wait(solve_id, moment)
            broker.nudge(solve_id)
        receiver.wait()
    assert [worker.stop() for worker in workers] == [0, 0]
    assert (solve["status"], solve["attempts"], cluster.get(solve_id)) == ("succeeded", 1, solve)
    assert sum(len(worker.events("Solve started")) for worker in workers) == len(receiver.requests) == 1


def test_term_hands_the_solve_back_without_waiting_for_its_end_or_its_lease(cluster):
    cluster.settings |= {"lease_seconds": 3600, "max_attempts": 1}
    cluster.serve()
    solve_id = cluster.submit(hard(), options=LONG)
    for attempt, number in enumerate((signal.SIGTERM, signal.SIGINT), start=1):
        worker = cluster.worker()
        cluster.wait(solve_id, searching(attempt))
        assert worker.stop(number) == 0
        assert cluster.get(solve_id)["status"] == "queued"
    assert cluster.get(solve_id, "/schedule")["operations"]


def test_a_webhook_outlives_its_sender_and_waits_for_its_receiver(cluster):
    cluster.settings |= SHORT_LEASE | {
        "webhook_retry_seconds": ",".join("1" * 100),
        "webhook_timeout_seconds": 3,
    }
    cluster.serve()
    worker = cluster.worker()
    with Receiver(Reply(delay=600), down=True) as receiver:
        solve_id = cluster.submit(TINY, webhook=receiver.url)
        wait_for(lambda: cluster.get(solve_id, "/deliveries")["items"])
        receiver.listen()
        receiver.wait()
        worker.kill()  # In the midst of an attempt.
        cluster.worker()
        wait_for(lambda: cluster.get(solve_id, "/deliveries")["items"][-1]["outcome"] == "delivered")
    first = cluster.get(solve_id, "/deliveries")["items"][0]
    assert first["error"] == "Could not connect."
    assert [request.headers["webhook-id"] for request in receiver.requests] == [first["webhook_id"]] * 2
