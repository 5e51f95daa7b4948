import pytest

from tests.api.harness import PROBLEM, UNKNOWN_ID, faults, problem, refusal
from tests.support.waiting import wait_for


def test_a_solve_is_queued_and_found_at_its_location(shared_api):
    reply = shared_api.post_solve(reference="run 7", priority="3", options={"time_limit": 2, "seed": None})
    solve = reply.json()
    assert (reply.status_code, reply.headers["location"]) == (202, f"/v1/solves/{solve['id']}")
    assert shared_api.get(reply.headers["location"]) == solve
    assert (solve["status"], solve["best"], solve["reference"], solve["priority"]) == (
        "queued",
        None,
        "run 7",
        3,
    )
    assert solve["options"]["time_limit"] == 2


def test_warnings_point_into_the_request_that_held_the_problem(shared_api):
    first = shared_api.submit(problem=problem(setups={"default": 1.5}))
    second = shared_api.submit(instance_id=first["instance_id"])
    assert [warning["pointer"] for warning in first["warnings"]] == ["#/problem/setups/default"]
    assert [warning["pointer"] for warning in second["warnings"]] == ["#/setups/default"]
    assert second["instance_id"] == first["instance_id"]


def test_every_fault_of_a_request_is_listed_and_nothing_is_stored(api):
    document = problem()
    document["jobs"][0]["due"] = "soon"
    document["jobs"][0]["operations"][0]["options"][0]["configuration"] = "cold"
    reply = api.post_solve(
        problem=document,
        options={"algorithm": "best"},
        webhook={"url": "http://192.0.2.1/hook"},
        priority=1.5,
        refrence="x",
    )
    assert faults(reply) == {
        "#/problem/jobs/0/due": "wrong_type",
        "#/problem/jobs/0/operations/0/options/0/configuration": "unknown_configuration",
        "#/options/algorithm": "invalid_choice",
        "#/webhook/url": "webhook_not_allowed",
        "#/priority": "wrong_type",
        "#/refrence": "unknown_field",
    }
    assert api.get("/v1/instances")["items"] == api.get("/v1/solves")["items"] == []


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ({}, {"#/problem": "missing_field"}),
        ([], {"#": "wrong_type"}),
        ({"problem": PROBLEM, "instance_id": UNKNOWN_ID}, {"#/instance_id": "conflicting_fields"}),
        ({"instance_id": UNKNOWN_ID}, {"#/instance_id": "unknown_instance"}),
        ({"instance_id": 7}, {"#/instance_id": "wrong_type"}),
        ({"instance_id": ""}, {"#/instance_id": "empty"}),
        ({"problem": PROBLEM, "webhook": "http://localhost"}, {"#/webhook": "wrong_type"}),
        ({"problem": PROBLEM, "webhook": {"url": "localhost"}}, {"#/webhook/url": "invalid_url"}),
        ({"problem": PROBLEM, "reference": "x" * 256}, {"#/reference": "too_long"}),
    ],
)
def test_a_bad_request_is_refused_at_its_place(shared_api, body, expected):
    assert faults(shared_api.http.post("/v1/solves", json=body)) == expected


def test_a_bare_problem_is_first_told_how_to_wrap_it(shared_api):
    assert '{"problem":' in refusal(shared_api.http.post("/v1/solves", json=PROBLEM), 422)["detail"]


def test_the_list_is_filtered_and_paged(api):
    done = api.solved(reference="a")
    waiting = [api.submit(reference=reference)["id"] for reference in "ab"]

    def listed(**query):
        return [solve["id"] for solve in api.get("/v1/solves", **query)["items"]]

    assert listed(reference="a") == [waiting[0], done["id"]]
    assert listed(status="succeeded") == listed(instance_id=done["instance_id"]) == [done["id"]]
    assert listed(cursor=api.get("/v1/solves", limit=2)["next"]) == [done["id"]]
    assert listed(reference="\0") == []


def test_a_solve_is_deleted_only_once_it_has_ended(shared_api):
    links = shared_api.submit()["links"]
    assert refusal(shared_api.http.delete(links["self"]), 409)["code"] == "solve_not_finished"
    assert shared_api.http.post(links["cancel"]).json()["status"] == "canceled"
    assert shared_api.http.delete(links["self"]).status_code == 204
    refusal(shared_api.http.get(links["self"]), 404)


def test_cancelling_a_running_solve_keeps_its_schedule(api, threads):
    links = api.submit()["links"]
    claim = api.store.leases.claim()
    cancelling = threads.submit(api.http.post, links["cancel"])
    wait_for(lambda: api.get(links["self"])["cancel_requested"])
    api.finish(claim)
    assert cancelling.result().status_code == 200
    assert api.get(links["self"])["status"] == "canceled"
    assert api.get(links["schedule"])["makespan"] == 240


def test_cancelling_a_finished_solve_changes_nothing(api):
    solve = api.solved()
    reply = api.http.post(solve["links"]["cancel"])
    assert (reply.status_code, reply.json()) == (200, solve)


def test_every_link_of_an_unknown_solve_is_not_found(shared_api):
    solve = shared_api.submit()
    for name, link in solve["links"].items():
        if name != "instance":
            method = "POST" if name in ("cancel", "replan") else "GET"
            refusal(shared_api.http.request(method, link.replace(solve["id"], UNKNOWN_ID)), 404)


@pytest.mark.parametrize("objective", [{}, {"makespan": 0}])
def test_an_objective_with_no_weight_draws_a_warning(shared_api, objective):
    [warning] = shared_api.submit(options={"objective": objective})["warnings"]
    assert (warning["code"], warning["pointer"]) == ("empty_objective", "#/options/objective")
