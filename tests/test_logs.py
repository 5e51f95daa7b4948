import json
import logging
import sys

import pytest

from app.logs import EventFormatter, log_context


def line(as_json, message, **fields):
    record = logging.makeLogRecord({"name": "test", "levelname": "INFO", "msg": message} | fields)
    return EventFormatter(as_json=as_json, secrets=["hush-key"]).format(record)


def test_an_event_carries_the_ids_of_its_context():
    with log_context(request_id="r"), log_context(solve_id="s"):
        event = json.loads(line(True, "Solve started", attempt=2))
    assert event.pop("time").endswith("+00:00")
    assert event == {
        "level": "info",
        "logger": "test",
        "message": "Solve started",
        "request_id": "r",
        "solve_id": "s",
        "attempt": 2,
    }
    assert "solve_id" not in line(True, "Later")


@pytest.mark.parametrize("as_json", [True, False])
def test_secrets_are_struck_out_of_every_part(as_json):
    secrets = "hush-key and redis://:hush@broker/0"
    try:
        raise ValueError(secrets)
    except ValueError:
        text = line(as_json, secrets, cause=secrets, exc_info=sys.exc_info())
    assert text.count("*** and redis://:***@broker/0") == 3
    assert "hush" not in text


@pytest.mark.parametrize("as_json", [True, False])
def test_a_callers_text_cannot_forge_a_line(as_json):
    assert line(as_json, "a\nb", path="\r\n\x1b[2J\ud800").isprintable()
