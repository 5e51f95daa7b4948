"""The guard decides from a fake resolver; nothing here opens a connection."""

import socket

import pytest

from app.webhook_guard import WebhookGuard, WebhookRefusedError

DNS = {
    "localhost": ["::1", "127.0.0.1"],
    "mes.test": ["192.0.2.10"],
    "a.b.fab.test": ["198.51.100.7"],
    "split.test": ["203.0.113.5", "192.0.2.11"],
    "rebound.test": ["127.0.0.1", "::ffff:127.0.0.1", "0.0.0.0", "fe80::1"],
}


def resolve(host, port):
    if host not in DNS:
        raise socket.gaierror(socket.EAI_NONAME, "unknown name")
    return DNS[host]


@pytest.mark.parametrize(
    ("allowed", "host", "addresses"),
    [
        ("192.0.2.0/24", "192.0.2.99", ["192.0.2.99"]),
        ("192.0.2.0/24", "::ffff:192.0.2.99", ["192.0.2.99"]),
        ("192.0.2.0/24", "mes.test", ["192.0.2.10"]),
        ("192.0.2.0/24", "split.test", ["192.0.2.11"]),
        ("MES.test.", "mes.test", ["192.0.2.10"]),
        ("*.fab.test", "a.b.fab.test", ["198.51.100.7"]),
        ("localhost", "localhost", ["::1", "127.0.0.1"]),
        ("127.0.0.0/8", "localhost", ["127.0.0.1"]),
        ("[::1]", "::1", ["::1"]),
    ],
)
def test_only_the_allowed_addresses_of_a_host_are_given(allowed, host, addresses):
    assert WebhookGuard([allowed], resolve).addresses(host, 443) == addresses


@pytest.mark.parametrize(
    "url",
    [
        "http://203.0.113.5/hook",
        "http://[::ffff:203.0.113.5]/hook",
        "http://localhost/hook",
        "http://unknown.test/hook",
        "http://fab.test/hook",
        "http://notfab.test/hook",
        "http://mes.test.other.test/hook",
        "http://mes.test:s3cret@203.0.113.5/hook",
        "http://203.0.113.5#@mes.test/s3cret",
    ],
)
def test_an_unlisted_url_is_refused_by_the_settings_name(url):
    with pytest.raises(WebhookRefusedError, match="CEDA_WEBHOOK_ALLOW") as refusal:
        WebhookGuard(["192.0.2.0/24", "mes.test", "*.fab.test"], resolve).check(url)
    assert refusal.value.code == "webhook_not_allowed"
    assert "s3cret" not in str(refusal.value)


@pytest.mark.parametrize(
    "url",
    [
        "",
        "mes.test/x",
        "ftp://mes.test",
        "http://",
        "http://mes.test:0",
        "http://mes.test:x",
        "http://a..b",
        "http://a\n",
    ],
)
def test_a_malformed_url_is_refused(url):
    with pytest.raises(WebhookRefusedError) as refusal:
        WebhookGuard(["mes.test"], resolve).check(url)
    assert refusal.value.code == "invalid_url"


def test_an_empty_list_refuses_everything_without_a_lookup():
    guard = WebhookGuard([], lambda host, port: pytest.fail("The name was looked up."))
    with pytest.raises(WebhookRefusedError):
        guard.check("http://mes.test/hook")


def test_a_name_that_moves_after_submit_is_refused_at_delivery():
    answers = iter([["192.0.2.10"], ["203.0.113.5"]])
    guard = WebhookGuard(["192.0.2.0/24"], lambda host, port: next(answers))
    guard.check("https://mes.test/hook")
    with pytest.raises(WebhookRefusedError):
        guard.addresses("mes.test", 443)


def test_a_listed_name_does_not_open_local_addresses():
    with pytest.raises(WebhookRefusedError, match="local address"):
        WebhookGuard(["rebound.test"], resolve).addresses("rebound.test", 80)


def test_a_listed_name_that_does_not_resolve_yet_is_accepted_and_can_be_retried():
    guard = WebhookGuard(["later.test"], resolve)
    guard.check("https://later.test/hook")
    with pytest.raises(socket.gaierror):
        guard.addresses("later.test", 443)


@pytest.mark.parametrize("entry", ["https://mes.test", "mes.test:8080", "192.0.2.0/33", "192.0.2", "*"])
def test_a_malformed_entry_is_an_error_rather_than_a_name_that_never_matches(entry):
    with pytest.raises(ValueError, match="CEDA_WEBHOOK_ALLOW"):
        WebhookGuard([entry])
