import signal

from prometheus_client.parser import text_string_to_metric_families

from tests.api.harness import UNKNOWN_ID, refusal
from tests.support.servers import Postgres
from tests.support.waiting import wait_for


def samples(api):
    families = text_string_to_metric_families(api.http.get("/metrics").raise_for_status().text)
    return {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}


def test_the_embedded_default_is_alive_and_ready(api):
    api.store.workers.announce("own", "ready")
    assert api.get("/healthz") == {"status": "ok"}
    assert api.get("/readyz") == {"status": "ok", "database": "ok", "broker": "none", "workers": "ready"}
    assert api.http.head("/readyz").status_code == 200


def test_readiness_metrics_and_a_queued_solve_follow_the_workers(start_api, database_url):
    api = start_api(database_url=database_url)
    solve = api.submit()

    def told():
        ready = api.get("/readyz")
        return ready["status"], ready["workers"], api.get(solve["links"]["self"])["waiting"]

    assert solve["waiting"] == "no_worker"
    assert told() == ("degraded", "none", "no_worker")
    for state, expected in {
        "starting": ("ok", "starting", "worker_starting"),
        "compiling": ("ok", "compiling", "engine_compiling"),
        "ready": ("ok", "ready", "in_line"),
        "failing": ("degraded", "failing", "in_line"),
    }.items():
        assert samples(api)["ceda_workers", state] == 0
        api.store.workers.announce(f"one more, {state}", state)
        assert (told(), samples(api)["ceda_workers", state]) == (expected, 1)


def test_a_database_without_tables_is_not_ready_and_says_what_to_do(start_api):
    assert "ceda migrate" in refusal(start_api(migrate=False).http.get("/readyz"), 503)["detail"]


def test_an_outage_of_the_database_is_a_503_that_a_long_poll_outlasts(start_api, threads):
    with Postgres() as postgres:
        api = start_api(database_url=postgres.url())
        path = api.submit()["links"]["self"]
        poll = threads.submit(api.get, path, wait=50)
        wait_for(lambda: api.app.state.services.watcher._waiters)
        postgres.stop()
        for reply in (api.http.get("/readyz"), api.http.get(path), api.post_solve()):
            assert refusal(reply, 503)["code"] == "database_unavailable"
            assert int(reply.headers["retry-after"]) > 0
        assert api.get("/healthz") == {"status": "ok"}
        assert samples(api)["ceda_database_up",] == 0
        postgres.start()
        api.finish()
        assert poll.result()["status"] == "succeeded"


def test_a_frozen_broker_degrades_the_service_but_solves_are_accepted(start_api, redis_server):
    api = start_api(broker_url=redis_server.url())
    api.store.workers.announce("one", "ready")
    wait_for(lambda: api.get("/readyz")["broker"] == "ok")
    redis_server.send(signal.SIGSTOP)
    try:
        assert [api.submit()["status"] for _ in range(3)] == ["queued"] * 3
        ready = api.get("/readyz")
        assert ready == {"status": "degraded", "database": "ok", "broker": "unreachable", "workers": "ready"}
    finally:
        redis_server.send(signal.SIGCONT)


def test_metrics_count_requests_by_route_and_show_the_queue(api):
    api.solved(webhook={"url": "http://localhost/hook"})
    api.submit()
    api.http.get(f"/v1/solves/{UNKNOWN_ID}")
    api.http.request("PURGE", "/anything")
    found = samples(api)
    assert found["ceda_http_requests_total", "POST", "/v1/solves", "202"] == 2
    assert found["ceda_http_requests_total", "GET", "/v1/solves/{solve_id}", "404"] == 1
    assert found["ceda_http_requests_total", "other", "other", "404"] == 1
    assert found["ceda_queue_depth",] == found["ceda_solves", "succeeded"] == 1
    assert found["ceda_queue_oldest_age_seconds",] > 0
    assert (found["ceda_webhooks", "pending"], found["ceda_webhook_deliveries", "failed"]) == (1, 0)
