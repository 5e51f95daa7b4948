from app.store.deliveries import AttemptResult
from tests.api.harness import faults, refusal

HOOK = {"url": "http://mes:s3cret@localhost:9/s3cret?token=s3cret"}


def deliver(api, result):
    api.store.deliveries.record(api.store.deliveries.claim(30), result, None)


def test_attempts_are_listed_without_the_urls_secrets(api):
    solve = api.solved(webhook=HOOK)
    deliver(api, AttemptResult("failed", 0.1, 500))
    listed = api.get(solve["links"]["deliveries"])
    assert [(each["attempt"], each["status_code"]) for each in listed["items"]] == [(1, 500)]
    assert (listed["delivery"]["state"], listed["delivery"]["receiver"]) == (
        "abandoned",
        "http://localhost:9",
    )
    assert "s3cret" not in str([solve, listed, api.get("/v1/solves")])


def test_a_webhook_is_sent_again_once_for_each_key(api):
    path = api.solved(webhook=HOOK)["links"]["deliveries"]
    states = []
    for _ in range(2):
        deliver(api, AttemptResult("delivered", 0.1, 200))
        reply = api.http.post(path, headers={"Idempotency-Key": "again"})
        states.append((reply.status_code, reply.json()["state"]))
    assert states == [(202, "pending"), (202, "delivered")]


def test_there_is_nothing_to_send_again_before_the_end_or_with_no_webhook(api):
    path = api.submit()["links"]["deliveries"]
    assert api.get(path) == {"items": [], "next": None, "delivery": None}
    assert refusal(api.http.post(path), 409)["code"] == "solve_not_finished"
    api.finish()
    assert refusal(api.http.post(path), 409)["code"] == "no_webhook"


def test_outside_the_embedded_default_a_webhook_needs_a_secret_and_a_list(start_api, postgres_url):
    reply = start_api(database_url=postgres_url).post_solve(webhook=HOOK)
    assert faults(reply) == {"#/webhook": "no_webhook_secret", "#/webhook/url": "webhook_not_allowed"}
    assert "s3cret" not in reply.text


def test_a_list_replaces_the_loopback_default(start_api):
    api = start_api(webhook_allow="mes.test")
    assert api.post_solve(webhook={"url": "https://mes.test/hook"}).status_code == 202
    assert faults(api.post_solve(webhook=HOOK)) == {"#/webhook/url": "webhook_not_allowed"}
