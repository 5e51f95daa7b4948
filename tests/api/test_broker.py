import json
from contextlib import closing

import pytest

from app.broker import QUEUE, RUN_SOLVE, Broker
from app.settings import Settings
from tests.support.forwarder import Forwarder
from tests.support.waiting import wait_for


def next_message(redis_server):
    with redis_server.client() as client:
        headers = json.loads(wait_for(lambda: client.rpop(QUEUE)))["headers"]
    return headers["task"], headers["argsrepr"]


def test_an_accepted_solve_wakes_a_worker_by_task_name(start_api, redis_server):
    solve = start_api(broker_url=redis_server.url()).submit()
    assert next_message(redis_server) == (RUN_SOLVE, repr([solve["id"]]))


def test_the_first_nudge_after_a_restart_arrives(redis_server):
    with closing(Broker(Settings(broker_url=redis_server.url()))) as broker:
        for solve_id in ("before", "after"):
            broker.nudge(solve_id)
            assert solve_id in next_message(redis_server)[1]
            redis_server.restart()


def test_a_nudge_to_a_dead_broker_is_dropped_and_logged_without_its_password(redis_server, caplog):
    redis_server.stop()
    with closing(Broker(Settings(broker_url=redis_server.url().replace("//", "//:s3cret@")))) as broker:
        broker.nudge("lost")
        (record,) = wait_for(lambda: [each for each in caplog.records if each.name == "app.broker"])
        assert not broker.is_reachable()
    assert record.solve_id == "lost"
    assert "s3cret" not in str(vars(record))


def is_reachable(url):
    with closing(Broker(Settings(broker_url=url))) as broker:
        return broker.is_reachable()


@pytest.mark.usefixtures("strict_tls_defaults")
def test_rediss_checks_the_certificate_and_its_name(redis_server, authority, monkeypatch, caplog):
    with Forwarder(redis_server.port, tls=authority.server_context) as front:
        by_name, by_number = (f"rediss://{host}:{front.port}/0" for host in ("localhost", "127.0.0.1"))
        assert not is_reachable(by_name)
        with closing(Broker(Settings(broker_url=by_name))) as broker:
            broker.nudge("refused")
            (record,) = wait_for(lambda: [each for each in caplog.records if each.name == "app.broker"])
        assert record.cause == "certificate was not accepted: unable to get local issuer certificate"

        assert is_reachable(f"{by_name}?ssl_ca_certs={authority.file}")
        assert not is_reachable(f"{by_number}?ssl_ca_certs={authority.file}")
        assert is_reachable(f"{by_number}?ssl_ca_certs={authority.file}&ssl_check_hostname=false")
        assert is_reachable(f"{by_number}?ssl_cert_reqs=CERT_NONE")
        monkeypatch.setenv("SSL_CERT_FILE", str(authority.file))
        assert is_reachable(by_name)


def test_a_password_may_hold_what_separates_celerys_urls(redis_server):
    with redis_server.client() as client:
        client.config_set("requirepass", "a;b")
    assert is_reachable(redis_server.url().replace("//", "//:a;b@"))
    assert not is_reachable(redis_server.url())


@pytest.mark.parametrize("query", ["socket_timeout=hush", "socket_timeout=0", "hush=5", "ssl_cert_reqs=hush"])
def test_a_parameter_that_cannot_be_used_is_refused_at_the_start(query):
    with pytest.raises(ValueError, match=r"socket_timeout|ssl_cert_reqs") as refusal:
        Settings(broker_url=f"rediss://localhost/0?{query}")
    assert "hush" not in str(refusal.value)
