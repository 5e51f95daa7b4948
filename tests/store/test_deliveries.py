import pytest

from app.store.deliveries import AttemptResult
from app.store.errors import ConflictError
from app.store.models import Idempotency, WebhookEvent
from tests.support.samples import canceled, queue

URL = "http://mes:hush@localhost:81/hook?token=hush"
FAILED, DELIVERED = AttemptResult("failed", 0.1, 500, "No."), AttemptResult("delivered", 0.1, 204)


def test_the_webhook_commits_with_the_final_state(store):
    solve_id = queue(store, webhook_url=URL)
    assert store.deliveries.get(solve_id) is store.deliveries.claim(60) is None
    solve = store.solves.cancel(solve_id)
    assert store.deliveries.claim(60, ["http://localhost:81"]) is None
    event = WebhookEvent.model_validate_json(store.deliveries.claim(60).body)
    assert (event.type, event.timestamp, event.data) == ("solve.canceled", solve.finished_at, solve)
    assert store.deliveries.claim(60) is None
    assert "hush" not in store.deliveries.get(solve_id).model_dump_json()


def test_attempts_are_listed_and_a_resend_starts_the_retries_over(store):
    solve_id, deliveries = canceled(store, webhook_url=URL), store.deliveries
    deliveries.record(deliveries.claim(60), FAILED, retry_in=0)
    last = deliveries.claim(60)
    deliveries.record(last, FAILED, retry_in=None)
    deliveries.record(last, FAILED, retry_in=None)
    assert (last.failures, deliveries.get(solve_id).state) == (1, "abandoned")

    key = Idempotency("key", "resend")
    assert deliveries.resend(solve_id, key).state == "pending"
    again = deliveries.claim(60)
    deliveries.record(again, DELIVERED, retry_in=None)
    assert (again.failures, again.webhook_id) == (0, last.webhook_id)
    assert deliveries.resend(solve_id, key).state == "delivered"

    first = deliveries.attempts(solve_id, limit=2)
    attempts = first.items + deliveries.attempts(solve_id, cursor=first.next).items
    assert [(each.attempt, each.status_code) for each in attempts] == [(1, 500), (2, 500), (3, 204)]


def test_a_sender_given_up_for_dead_cannot_undo_a_later_attempt(store):
    solve_id = canceled(store, webhook_url=URL)
    stale = store.deliveries.claim(0)
    store.deliveries.record(store.deliveries.claim(60), DELIVERED, retry_in=None)
    store.deliveries.record(stale, FAILED, retry_in=0)
    assert store.deliveries.get(solve_id).state == "delivered"


def test_a_resend_during_an_attempt_is_not_lost(store):
    solve_id = canceled(store, webhook_url=URL)
    under_way = store.deliveries.claim(60)
    store.deliveries.resend(solve_id)
    store.deliveries.record(under_way, FAILED, retry_in=3600)
    assert store.deliveries.claim(60).attempt == 2


def test_there_is_nothing_to_resend_before_the_end_or_without_a_webhook(store):
    for solve_id, code in {
        queue(store, webhook_url=URL): "solve_not_finished",
        canceled(store): "no_webhook",
    }.items():
        with pytest.raises(ConflictError) as refusal:
            store.deliveries.resend(solve_id)
        assert refusal.value.code == code
