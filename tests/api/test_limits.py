import json

import pytest

from tests.api.harness import PROBLEM, faults, large_problem, problem, refusal, reply_to_head_alone


def test_an_announced_body_over_the_limit_is_refused_unread(shared_api):
    assert reply_to_head_alone(shared_api, "/v1/instances", 64 * 2**20 + 1).startswith("HTTP/1.1 413")


def test_a_body_is_counted_as_it_streams(start_api):
    api = start_api(max_body_bytes=2000)
    body = json.dumps(PROBLEM).encode().ljust(2000)
    form = [b'--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n', body]
    assert api.http.post("/v1/instances", content=iter([body])).status_code == 201
    for chunks, content_type in [
        ([body, b" "], "application/json"),
        (form, "multipart/form-data; boundary=x"),
    ]:
        reply = api.http.post("/v1/instances", content=iter(chunks), headers={"Content-Type": content_type})
        assert "CEDA_MAX_BODY_BYTES" in refusal(reply, 413)["detail"]


@pytest.mark.parametrize(
    ("limit", "fields"),
    [
        ("max_operations", lambda: {"problem": large_problem(25_001)}),
        ("max_configurations", lambda: {"problem": problem(configurations=[{}] * 10_001)}),
        ("max_units", lambda: {"problem": problem(resources=[{"id": "T1", "quantity": 10**9}])}),
        ("max_nesting_depth", lambda: {"reference": json.loads("[" * 40 + "]" * 40)}),
        ("max_solve_seconds", lambda: {"options": {"time_limit": 3601}}),
        ("max_threads", lambda: {"options": {"threads": 65}}),
        ("max_population_bytes", lambda: {"problem": large_problem(2000), "options": {"algorithm": "ceda"}}),
    ],
)
def test_each_limit_is_refused_by_its_name(shared_api, limit, fields):
    errors = refusal(shared_api.post_solve(**fields()), 422)["errors"]
    assert any(error["code"] == "limit_exceeded" and limit in error["detail"] for error in errors)


@pytest.mark.parametrize("algorithm", ["ceda", "bvga", "wcga"])
def test_a_population_must_also_fit_a_stored_instance(start_api, algorithm):
    api = start_api(max_population_bytes=1000)
    reply = api.post_solve(instance_id=api.submit()["instance_id"], options={"algorithm": algorithm})
    assert faults(reply) == {"#/options/algorithm": "limit_exceeded"}


def test_a_full_queue_asks_the_caller_to_come_back(start_api):
    api = start_api(max_queue_length=1)
    api.submit()
    reply = api.post_solve()
    assert "CEDA_MAX_QUEUE_LENGTH" in refusal(reply, 429)["detail"]
    assert int(reply.headers["retry-after"]) > 0
    api.finish()
    assert api.post_solve().status_code == 202


@pytest.mark.parametrize("path", ["/v1/solves", "/v1/instances", "/v1/verify"])
@pytest.mark.parametrize(
    "value",
    ["NaN", "1e999", "9" * 5000, r'"\u0000"', r'"\ud800"', r'{"\ud800": 1}', "[" * 100_000, ""],
    ids=["nan", "infinite", "digits", "nul", "surrogate", "surrogate key", "deep", "missing"],
)
def test_what_json_or_the_database_cannot_hold_is_a_422(shared_api, path, value):
    document = problem(jobs=[PROBLEM["jobs"][0] | {"metadata": {"note": "HERE"}}])
    body = json.dumps(document if path == "/v1/instances" else {"problem": document}).replace('"HERE"', value)
    found = faults(shared_api.http.post(path, content=body, headers={"Idempotency-Key": "bad"}))
    assert set(found.values()) <= {"invalid_number", "invalid_text", "invalid_json", "limit_exceeded"}
