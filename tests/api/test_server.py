"""`ceda serve` as a process of its own, with a broker so that it starts no worker."""

import json
import signal

import psutil
import pytest

from tests.api.harness import PROBLEM, begin_post, large_problem
from tests.support.processes import Service
from tests.support.waiting import wait_for


@pytest.fixture
def start_service(tmp_path, redis_server, open_store):
    open_store()  # Migrates the database, which only the embedded default does for itself.
    return lambda **settings: Service(tmp_path, broker_url=redis_server.url(), **settings)


def test_requests_are_served_while_a_child_process_reads_a_large_upload(start_service, threads):
    with start_service() as service:
        server = service.serve()
        solve_id = service.submit(PROBLEM)
        upload = threads.submit(service.http.post, "/v1/instances", content=json.dumps(large_problem(5000)))
        (reader,) = wait_for(server.children, interval=0.005)
        reader.suspend()
        assert service.get(service.submit(PROBLEM))["status"] == service.get(solve_id)["status"] == "queued"
        assert not upload.done()
        reader.resume()
        assert upload.result().json()["operation_count"] == 10_000
        server.stop(signal.SIGKILL)
        wait_for(lambda: not reader.is_running() or reader.status() == psutil.STATUS_ZOMBIE)


def test_no_poll_stream_or_upload_holds_up_a_shutdown(start_service, threads):
    with start_service() as service:
        server = service.serve()
        path = f"/v1/solves/{service.submit(PROBLEM)}"
        poll = threads.submit(service.http.post, "/v1/solves?wait=3600", json={"problem": PROBLEM})
        wait_for(lambda: len(server.events("Solve accepted")) == 2)
        with (
            begin_post(service, "/v1/solves", 1000) as stalled,
            service.http.stream("GET", f"{path}/events") as stream,
        ):
            upload = threads.submit(
                service.http.post, "/v1/instances", content=json.dumps(large_problem(20_000))
            )
            (reader,) = wait_for(server.children)
            wait_for(lambda: sum(reader.cpu_times()[:2]) > 0.4)
            reader.suspend()
            assert server.stop() == 0
            assert stream.read().startswith(b"event: status")
            assert stalled.recv(4096).startswith(b"HTTP/1.1 503")
        assert (poll.result().status_code, poll.result().json()["status"]) == (202, "queued")
        assert upload.result().json()["code"] == "shutting_down"
        assert not reader.is_running()
        assert "Traceback" not in server.output()


def test_logs_carry_request_and_solve_ids_and_no_secret(start_service):
    secret = "whsec_" + "s3cret" * 6
    with start_service(api_keys="s3cret-key", webhook_secret=secret, webhook_allow="mes.test") as service:
        server = service.serve(log_level="debug")
        service.http.headers["X-Request-ID"] = "mes-17"
        solve_id = service.submit(PROBLEM, webhook="https://mes:s3cret@mes.test/s3cret")
        service.get(solve_id, "?token=s3cret")
        service.http.get("/v1/solves", headers={"Authorization": "Bearer s3cret-but-wrong"})
        server.stop()
    (accepted,) = server.events("Solve accepted")
    (polled,) = (event for event in server.events("Request") if event["status"] == 200)
    for event in (accepted, polled):
        assert (event["request_id"], event["solve_id"]) == ("mes-17", solve_id)
    assert "s3cret" not in server.output()
