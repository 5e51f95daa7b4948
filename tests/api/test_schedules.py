import csv
import io
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.api.harness import PROBLEM, ROWS, UNKNOWN_ID, Api, faults, problem, refusal

LOT = "=1+1<script>"


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    with Api(tmp_path_factory.mktemp("solved")) as api:
        yield api, api.solved(problem=problem(jobs=[PROBLEM["jobs"][0] | {"id": LOT}]))


def fetch(solved, link, **query):
    api, solve = solved
    return api.http.get(solve["links"][link], params=query).raise_for_status()


def test_the_schedule_as_json_agrees_with_the_solve(solved):
    schedule = fetch(solved, "schedule").json()
    assert schedule["makespan"] == solved[1]["best"]["makespan"] == 240
    assert schedule["operations"][1]["end_at"] == "2026-12-21T10:00:00+08:00"


def test_the_schedule_as_csv_is_a_download_with_no_formula(solved):
    reply = fetch(solved, "schedule", format="csv")
    assert reply.headers["content-type"] == "text/csv; charset=utf-8"
    assert reply.headers["content-disposition"] == f'attachment; filename="schedule-{solved[1]["id"]}.csv"'
    rows = list(csv.reader(io.StringIO(reply.text)))
    assert len(rows) == 3
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_the_schedule_as_a_workbook_names_the_lot(solved):
    workbook = openpyxl.load_workbook(io.BytesIO(fetch(solved, "schedule", format="xlsx").content))
    assert any(LOT in row for sheet in workbook for row in sheet.values)


def test_the_gantt_chart_has_a_row_for_each_unit(solved):
    rows = fetch(solved, "gantt").json()["rows"]
    assert [row["unit"] for row in rows] == ["T1#1", "T1#2", "H1-07", "H1-09", "K1#1"]
    assert [(bar["type"], bar["job"], bar["end"]) for bar in rows[0]["bars"]] == [("processing", LOT, 90)]


def test_the_picture_keeps_names_as_text_and_may_run_no_script(solved):
    reply = fetch(solved, "gantt_svg")
    assert reply.headers["content-type"] == "image/svg+xml"
    assert reply.headers["content-security-policy"].startswith("default-src 'none'")
    assert LOT in "".join(ElementTree.fromstring(reply.content).itertext())


@pytest.mark.parametrize("link", ["schedule", "gantt", "gantt_svg"])
def test_before_the_first_schedule_there_is_a_conflict(shared_api, link):
    assert refusal(shared_api.http.get(shared_api.submit()["links"][link]), 409)["code"] == "no_schedule"


def test_a_served_schedule_verifies_against_its_instance(solved):
    api, solve = solved
    schedule = fetch(solved, "schedule").json()
    verdict = api.http.post("/v1/verify", json={"instance_id": solve["instance_id"], "schedule": schedule})
    assert verdict.json() == {"valid": True, "errors": [], "warnings": [], "kpis": schedule["kpis"]}


def test_a_plan_that_breaks_a_rule_gets_a_verdict_that_points_at_the_row(shared_api):
    plan = {"operations": [ROWS[1] | {"start": 80, "end": 230}, ROWS[0]]}
    verdict = shared_api.http.post("/v1/verify", json={"problem": PROBLEM, "schedule": plan}).json()
    assert not verdict["valid"]
    assert verdict["errors"][0]["pointer"].startswith("#/schedule/operations/0")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ({}, {"#/problem": "missing_field", "#/schedule": "missing_field"}),
        ({"instance_id": UNKNOWN_ID, "schedule": {"operations": []}}, {"#/instance_id": "unknown_instance"}),
        ({"problem": PROBLEM, "schedule": {"operations": 3}}, {"#/schedule/operations": "wrong_type"}),
    ],
)
def test_a_plan_that_cannot_be_read_is_refused(shared_api, body, expected):
    assert faults(shared_api.http.post("/v1/verify", json=body)) == expected
