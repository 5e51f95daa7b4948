"""Long polls, progress and event streams."""

import json
from contextlib import ExitStack

import httpx
import pytest

from tests.support.waiting import wait_for


def events(reply):
    """Each server-sent event as its kind, and its id or status."""
    fields = {}
    for line in reply.iter_lines():
        if line:
            fields.update([line.split(": ", 1)])
        elif "event" in fields:
            yield fields["event"], fields.get("id") or json.loads(fields["data"])["status"]
            fields = {}


def waiters(api):
    return len(api.app.state.services.watcher._waiters)


def test_a_wait_that_runs_out_gives_the_solve_as_it_stands(shared_api):
    solve = shared_api.submit()
    assert shared_api.get(solve["links"]["self"], wait=0.1) == solve


def test_many_long_polls_hold_up_nothing_and_all_see_the_end(api, threads):
    path = api.submit()["links"]["self"]
    polls = [threads.submit(api.get, path, wait=50) for _ in range(60)]
    wait_for(lambda: waiters(api) == 60)
    claim = api.store.leases.claim()
    assert api.get(path)["status"] == "running"
    api.finish(claim)
    assert {poll.result()["status"] for poll in polls} == {"succeeded"}


def test_a_submit_can_wait_for_its_result(api, threads):
    body = {"instance_id": api.solved()["instance_id"]}
    posting = threads.submit(api.http.post, "/v1/solves?wait=50", json=body)
    api.finish(wait_for(api.store.leases.claim))
    assert (posting.result().status_code, posting.result().json()["status"]) == (202, "succeeded")


def test_a_caller_who_leaves_is_no_longer_waited_for(api):
    with pytest.raises(httpx.ReadTimeout):
        api.http.get(api.submit()["links"]["self"], params={"wait": 3600}, timeout=0.3)
    assert wait_for(lambda: waiters(api) == 0)


def test_progress_is_paged_oldest_first(api):
    path = api.submit()["links"]["progress"]
    assert api.get(path) == {"items": [], "next": None}
    api.report(api.store.leases.claim(), 1, 2, 3)
    first = api.get(path, limit=2)
    rest = api.get(path, cursor=first["next"])
    assert [item["makespan"] for item in first["items"] + rest["items"]] == [299, 298, 297]
    assert rest["next"] is None


def test_events_arrive_live_and_end_with_the_solve(api):
    with api.http.stream("GET", api.submit()["links"]["events"]) as reply:
        assert reply.headers["content-type"].startswith("text/event-stream")
        stream = events(reply)
        assert next(stream) == ("status", "queued")
        claim = api.store.leases.claim()
        assert next(stream) == ("status", "running")
        api.report(claim, 1)
        assert next(stream) == ("progress", "1")
        api.report(claim, 2)
        api.finish(claim)
        assert list(stream) == [("progress", "2"), ("status", "succeeded")]


def test_a_stream_resumes_after_the_last_event_id(api):
    path = api.submit()["links"]["events"]
    claim = api.store.leases.claim()
    api.report(claim, 1, 2, 3)
    api.finish(claim)
    resumed = api.http.get(path, headers={"Last-Event-ID": "2"})
    assert list(events(resumed)) == [("progress", "3"), ("status", "succeeded")]


def test_many_open_streams_hold_up_nothing(api):
    links = api.submit()["links"]
    api.store.leases.claim()
    with ExitStack() as streams:
        for _ in range(60):
            streams.enter_context(api.http.stream("GET", links["events"]))
        assert api.get(links["self"])["status"] == "running"
