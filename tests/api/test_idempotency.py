import json
import threading

import pytest

from tests.api.harness import PROBLEM, faults, problem, refusal

KEY = {"Idempotency-Key": "order 17"}
REUSED = {"#/header/Idempotency-Key": "idempotency_key_reused"}


@pytest.mark.parametrize(("path", "body"), [("/v1/solves", {"problem": PROBLEM}), ("/v1/instances", PROBLEM)])
def test_twenty_repeats_at_once_create_one(start_api, database_url, threads, path, body):
    # With room for one solve, a repeat that were taken for a new request would get 429.
    api = start_api(database_url=database_url, max_queue_length=1)
    together = threading.Barrier(20)

    def post(_):
        together.wait()
        return api.http.post(path, json=body, headers=KEY).raise_for_status()

    replies = list(threads.map(post, range(20)))
    (created,) = api.get(path)["items"]
    assert {reply.headers["location"] for reply in replies} == {f"{path}/{created['id']}"}
    assert len(api.get("/v1/instances")["items"]) == 1


def test_a_key_stands_for_one_body_however_it_is_spelt(api):
    solve = api.submit(headers=KEY, reference="a")
    respelt = json.dumps({"reference": "a", "problem": PROBLEM}, indent=2).encode("utf-16")
    assert api.http.post("/v1/solves", content=respelt, headers=KEY).json() == solve
    assert faults(api.post_solve(KEY, reference="b")) == REUSED


def test_a_refused_request_or_a_deleted_solve_leaves_its_key_free(api):
    refusal(api.post_solve(KEY, problem=problem(jobs=7)), 422)
    first = api.solved(headers=KEY)
    api.http.delete(first["links"]["self"])
    assert api.submit(headers=KEY)["id"] != first["id"]


def test_an_upload_is_the_same_under_another_boundary_but_not_with_other_options(api):
    def upload(**query):
        files = {"file": ("plan.csv", b"lot,operation,tester,duration\nA,FT1,T1,5\n")}
        return api.http.post("/v1/instances", files=files, params=query, headers=KEY)

    assert upload().json()["id"] == upload().json()["id"]
    assert faults(upload(date_order="dmy")) == REUSED


def test_a_replan_is_repeated_for_its_own_parent_only_and_outlives_it(api):
    parent, other = api.solved()["links"], api.solved()["links"]

    def replan(links):
        return api.http.post(links["replan"], json={"now": 30}, headers=KEY)

    child = replan(parent).json()
    api.http.delete(parent["self"])
    assert replan(parent).json() == child
    assert faults(replan(other)) == REUSED


def test_an_overlong_key_is_refused(shared_api):
    reply = shared_api.post_solve({"Idempotency-Key": "k" * 256})
    assert faults(reply) == {"#/header/Idempotency-Key": "invalid_parameter"}
