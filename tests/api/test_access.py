import re

import pytest

from tests.api.harness import UNKNOWN_ID, Api, refusal, reply_to_head_alone


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    with Api(tmp_path_factory.mktemp("locked"), api_keys="first-key, second-key") as api:
        yield api


@pytest.mark.parametrize("authorization", ["Bearer first-key", "bearer  second-key"])
def test_each_key_opens_the_api_under_any_host(locked, authorization):
    headers = {"Authorization": authorization, "Host": "scheduler.test"}
    assert locked.http.get("/v1/solves", headers=headers).status_code == 200


@pytest.mark.parametrize(
    "authorization",
    [
        b"Bearer",
        b"Bearer first",
        b"Bearer first-key,second-key",
        b"Basic first-key",
        b"first-key",
        b"Bearer \xff",
    ],
)
def test_anything_else_is_refused_and_not_echoed(locked, authorization):
    reply = locked.http.get("/v1/solves", headers={"Authorization": authorization})
    refusal(reply, 401)
    assert reply.headers["www-authenticate"] == "Bearer"
    assert "first" not in reply.text


def test_just_the_routes_that_the_spec_marks_as_open_need_no_key(locked):
    for path, operations in locked.get("/openapi.json")["paths"].items():
        for method, operation in operations.items():
            reply = locked.http.request(method, re.sub(r"\{\w+\}", UNKNOWN_ID, path))
            assert reply.status_code == (200 if operation.get("security") == [] else 401), path


@pytest.mark.parametrize("path", ["/", "/static/icon.svg", "/docs", "/docs/assets/swagger-ui.css", "/readyz"])
def test_pages_and_probes_need_no_key(locked, path):
    assert locked.http.get(path).status_code == 200


def test_the_key_is_checked_before_the_body_is_read(locked):
    assert reply_to_head_alone(locked, "/v1/solves", 1000).startswith("HTTP/1.1 401")


@pytest.mark.parametrize("host", ["localhost:8000", "LOCALHOST", "127.0.0.1", "[::1]:8000"])
def test_with_no_keys_the_services_own_page_is_served(shared_api, host):
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert shared_api.http.get("/v1/solves", headers=headers).status_code == 200


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "other.test"),
        ("Host", "localhost.other.test"),
        ("Host", "127.0.0.1.other.test"),
        ("Host", "192.0.2.1"),
        ("Origin", "https://other.test"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
    ],
)
def test_with_no_keys_a_foreign_site_is_refused(shared_api, header, value):
    assert refusal(shared_api.post_solve({header: value}), 403)["code"] == f"foreign_{header.lower()}"


def test_an_open_service_takes_any_host_but_still_no_foreign_origin(start_api):
    api, host = start_api(allow_unauthenticated=True), {"Host": "scheduler.test"}
    assert api.post_solve(host | {"Origin": "https://scheduler.test"}).status_code == 202
    refusal(api.post_solve(host | {"Origin": "https://other.test"}), 403)
