"""Webhooks, from a real outbox to real receivers on loopback."""

import socket
import ssl
import threading
from contextlib import ExitStack, suppress
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from app.settings import DAY, Settings
from app.webhook_guard import WebhookGuard
from tests.support.receiver import SECRET, Receiver, Reply
from tests.support.samples import canceled
from tests.support.waiting import wait_for
from worker.courier import MAX_IN_FLIGHT_PER_RECEIVER, Courier, retry_delay
from worker.posting import Poster, retry_after_seconds


@pytest.fixture
def store(open_store):
    return open_store()


@pytest.fixture
def start_courier(store):
    with ExitStack() as running:

        def start(**given):
            settings = Settings(**{"webhook_secret": SECRET, "webhook_retry_seconds": [0.01] * 2} | given)
            courier = Courier(store, settings, threading.Event())
            courier.start()
            running.callback(courier.stop)

        yield start


def settle(store, url):
    """The last state and the attempts of a new webhook to `url`."""
    solve_id = canceled(store, webhook_url=url)
    wait_for(lambda: store.deliveries.get(solve_id).state != "pending")
    return store.deliveries.get(solve_id).state, store.deliveries.attempts(solve_id).items


def test_retries_keep_their_id_and_every_one_is_signed(store, start_courier):
    start_courier()
    with Receiver(Reply(500), Reply(404)) as receiver:
        state, attempts = settle(store, receiver.url)
    assert (state, [attempt.status_code for attempt in attempts]) == ("delivered", [500, 404, 204])
    assert {request.headers["webhook-id"] for request in receiver.requests} == {attempts[0].webhook_id}
    for request in receiver.requests:
        assert Webhook(SECRET).verify(request.body, request.headers)["type"] == "solve.canceled"


def test_a_receiver_that_stays_down_is_given_up_after_the_last_retry(store, start_courier):
    start_courier()
    with Receiver(down=True) as receiver:
        state, attempts = settle(store, receiver.url)
    assert (state, [attempt.error for attempt in attempts]) == ("abandoned", ["Could not connect."] * 3)


def test_410_ends_the_retries(store, start_courier):
    start_courier()
    with Receiver(Reply(410)) as receiver:
        state, attempts = settle(store, receiver.url)
    assert (state, len(attempts)) == ("gone", 1)


def test_retry_after_is_honoured(store, start_courier):
    start_courier()
    with Receiver(Reply(429, {"Retry-After": "1"})) as receiver:
        settle(store, receiver.url)
    assert receiver.requests[1].time - receiver.requests[0].time >= 1


def test_a_redirect_is_not_followed(store, start_courier, receiver):
    start_courier()
    with Receiver(Reply(307, {"Location": receiver.url})) as redirecting:
        _, attempts = settle(store, redirecting.url)
    assert attempts[0].error == "The receiver answered 307. Redirects are not followed."
    assert receiver.requests == []


def test_an_answer_that_trickles_in_has_one_deadline(store, start_courier):
    start_courier(webhook_timeout_seconds=0.5, webhook_retry_seconds=[])
    done = threading.Event()

    def trickle(server):
        with server.accept()[0] as connection, suppress(ConnectionError):
            connection.sendall(b"HTTP/1.1 200 OK\r\nSlow: ")
            while not done.wait(0.1):
                connection.sendall(b"z")

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=trickle, args=[server], daemon=True).start()
        _, attempts = settle(store, f"http://127.0.0.1:{server.getsockname()[1]}/")
        done.set()
    assert attempts[0].error == "No answer within 0.5 s (CEDA_WEBHOOK_TIMEOUT_SECONDS)."


def test_a_stalled_receiver_holds_up_no_other(store, start_courier, receiver):
    with Receiver(default=Reply(delay=600)) as stalled:
        for _ in range(3 * MAX_IN_FLIGHT_PER_RECEIVER):
            canceled(store, webhook_url=stalled.url)
        start_courier(webhook_timeout_seconds=600)
        assert settle(store, receiver.url)[0] == "delivered"
        assert len(stalled.wait(MAX_IN_FLIGHT_PER_RECEIVER)) == MAX_IN_FLIGHT_PER_RECEIVER


def post(store, url, allowed, resolved):
    canceled(store, webhook_url=url)
    guard = WebhookGuard(allowed, resolver=lambda host, port: resolved)
    return Poster(Settings(webhook_secret=SECRET), guard).post(store.deliveries.claim(60)).result


def test_the_connection_goes_to_an_address_that_the_guard_passed(store, receiver):
    url = f"http://user:hush@mes.test:{receiver.port}/hook?token=1"
    assert post(store, url, ["127.0.0.1"], ["127.0.0.1"]).outcome == "delivered"
    (request,) = receiver.requests
    assert (request.path, request.headers["host"]) == ("/hook?token=1", f"mes.test:{receiver.port}")
    assert request.headers["authorization"] == "Basic dXNlcjpodXNo"


def test_a_name_that_has_come_to_point_elsewhere_is_not_connected_to(store, receiver):
    result = post(store, f"http://mes.test:{receiver.port}/", ["mes.test"], ["127.0.0.1"])
    assert (result.outcome, receiver.requests) == ("failed", [])
    assert "CEDA_WEBHOOK_ALLOW" in result.error


def test_a_certificate_is_checked_against_the_name_and_a_refusal_says_why(
    store, authority, receiver, monkeypatch
):
    def error(name, port):
        return post(store, f"https://{name}:{port}/", ["127.0.0.1"], ["127.0.0.1"]).error

    with Receiver(tls=authority.server_context) as secure:
        assert error("localhost", secure.port).endswith(
            "not accepted: unable to get local issuer certificate."
        )
        monkeypatch.setenv("SSL_CERT_FILE", str(authority.file))
        assert error("localhost", secure.port) is None
        assert "certificate was not accepted: Hostname mismatch" in error("other.test", secure.port)
    assert error("localhost", receiver.port).startswith("The receiver's TLS failed: ")


@pytest.mark.usefixtures("strict_tls_defaults")
def test_a_plain_private_authority_is_trusted_where_python_is_strict(store, authority, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(authority.file))
    with Receiver(tls=authority.server_context) as receiver:
        with (
            socket.create_connection(("127.0.0.1", receiver.port)) as plain,
            pytest.raises(ssl.SSLCertVerificationError),
        ):
            ssl.create_default_context().wrap_socket(plain, server_hostname="localhost")
        result = post(store, f"https://localhost:{receiver.port}/", ["127.0.0.1"], ["127.0.0.1"])
    assert result.outcome == "delivered"


def test_while_a_secret_is_replaced_a_receiver_may_hold_either(store, start_courier, receiver):
    new, unknown = ("whsec_" + letter * 32 for letter in "AB")
    start_courier(webhook_secret=f"{new}, {SECRET}")
    settle(store, receiver.url)
    (request,) = receiver.requests
    for secret in (SECRET, new):
        assert Webhook(secret).verify(request.body, request.headers)["type"] == "solve.canceled"
    with pytest.raises(WebhookVerificationError):
        Webhook(unknown).verify(request.body, request.headers)


def test_the_default_back_off_runs_from_seconds_to_a_day():
    back_off = Settings().webhook_retry_seconds
    *delays, end = (retry_delay(back_off, failures, 0) for failures in range(len(back_off) + 1))
    assert delays == sorted(delays)
    assert (delays[0], delays[-1], end) == (pytest.approx(5, rel=0.11), pytest.approx(DAY, rel=0.11), None)
    assert retry_delay(back_off, 0, retry_after_seconds("9" * 400)) == DAY


def test_retry_after_may_be_a_date_or_nonsense():
    in_an_hour = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
    assert retry_after_seconds(in_an_hour) == pytest.approx(3600, abs=60)
    for header in ("", "soon", "-5", "nan", "²", "Mon, 01 Jan 2001 00:00:00 GMT"):
        assert retry_after_seconds(header) == 0
