import pytest

from tests.api.harness import UNKNOWN_ID, faults, refusal


@pytest.mark.parametrize("path", ["/v2/solves", "/v1/solves/", "/static/none.js", "/static/%2e%2e/svg.py"])
def test_an_unknown_path_is_not_found(shared_api, path):
    assert refusal(shared_api.http.get(path), 404)["code"] == "not_found"


@pytest.mark.parametrize(
    ("path", "allowed"),
    [
        ("/v1/solves", "GET, POST"),
        (f"/v1/solves/{UNKNOWN_ID}", "GET, DELETE"),
        ("/static/icon.svg", "GET, HEAD"),
    ],
)
def test_a_wrong_method_is_told_all_the_right_ones(shared_api, path, allowed):
    reply = shared_api.http.put(path)
    refusal(reply, 405)
    assert reply.headers["allow"] == allowed


def test_a_form_or_a_compressed_body_is_unsupported(shared_api):
    form = shared_api.http.post("/v1/solves", files={"file": b"{}"})
    assert "/v1/instances" in refusal(form, 415)["detail"]
    assert refusal(shared_api.post_solve({"Content-Encoding": "gzip"}), 415)["code"] == "unsupported_encoding"


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("/v1/solves?limit=0&status=done", {"limit": "invalid_parameter", "status": "invalid_parameter"}),
        ("/v1/solves?cursor=x", {"cursor": "invalid_cursor"}),
        (f"/v1/solves/{UNKNOWN_ID}?wait=nan", {"wait": "invalid_parameter"}),
        (f"/v1/solves/{UNKNOWN_ID}?wiat=5&_=1", {"wiat": "unknown_parameter"}),
        (f"/v1/solves/{UNKNOWN_ID}/schedule?Format=csv", {"Format": "unknown_parameter"}),
    ],
)
def test_faults_in_the_query_are_named(shared_api, path, expected):
    assert faults(shared_api.http.get(path)) == {f"#/query/{name}": code for name, code in expected.items()}


def test_a_misspelt_reading_option_is_not_dropped(shared_api):
    reply = shared_api.http.post("/v1/instances?date-order=dmy", content=b"x")
    assert "'date_order'" in refusal(reply, 422)["detail"]


def test_a_bug_gives_a_500_that_names_only_the_request(api, monkeypatch, caplog):
    def fail(**_):
        raise RuntimeError("inner detail")

    monkeypatch.setattr(api.store.solves, "page", fail)
    reply = api.http.get("/v1/solves")
    assert reply.headers["x-request-id"] in refusal(reply, 500)["detail"]
    assert "inner detail" not in reply.text
    assert "inner detail" in caplog.text


@pytest.mark.parametrize(("offered", "kept"), [("mes-17", True), ("two words", False), ("x" * 200, False)])
def test_a_callers_request_id_is_kept_if_it_is_plain(shared_api, offered, kept):
    reply = shared_api.http.get("/none", headers={"X-Request-ID": offered})
    assert (reply.headers["x-request-id"] == offered) == kept


def test_text_that_the_databases_encoding_lacks_is_refused(start_api, postgres):
    api = start_api(database_url=postgres.create_database("TEMPLATE template0 ENCODING LATIN1"))
    for reply in (api.post_solve(reference="批"), api.http.get("/v1/solves?reference=批")):
        assert refusal(reply, 422)["code"] == "unstorable_text"
