"""Calls every public function as a program written for the release does. It passes on the release too."""

import hashlib
import json

import pytest

from app.domain.faults import InvalidInputError
from app.domain.limits import Limits
from app.domain.options import Objective, Options
from app.domain.replanning import count_moved, replan
from app.domain.schedule import Placement, Schedule
from app.domain.validation import check_capacity, option_warnings, parse_options, parse_problem
from app.domain.verifier import verify
from app.engine import solve, warm_up
from app.formats import writing
from app.formats.benchmark_text import read_benchmark
from app.formats.generate import generate
from app.formats.reading import InputFile, read_problem, verify_file

# Each job's machine and time, step by step. The one best plan ends at 7.
JOB_SHOP = "2 2\n0 3 1 2\n1 4 0 3\n"
OPTIONS = Options(max_evaluations=500, threads=1, objective=Objective(makespan=1, flow_time=1))


@pytest.fixture(scope="module")
def problem():
    parsed, warnings = parse_problem(read_benchmark(JOB_SHOP, "jsp"))
    assert warnings == []
    return parsed


@pytest.fixture(scope="module")
def schedule(problem):
    warm_up()
    return solve(problem, OPTIONS)


def test_solving_with_a_stop_and_progress(problem, schedule):
    assert (schedule.makespan, schedule.objective, schedule.kpis.flow_time) == (7, 20, 13)
    assert Schedule.model_validate_json(schedule.model_dump_json()) == schedule
    seen = []

    def watch(progress):
        seen.append((progress.objective, progress.schedule().objective))

    stopped = solve(
        problem, parse_options({"threads": 1}), lambda: True, watch, start_from=schedule.operations
    )
    assert seen[-1] == (stopped.objective, stopped.objective) == (7, 7)


def test_verifying(problem, schedule):
    assert verify(problem, schedule.operations, exact=True).kpis == schedule.kpis
    at_once = [
        Placement(**row.model_dump() | {"setup_start": 0, "start": 0, "end": row.end - row.start})
        for row in schedule.operations
    ]
    assert not verify(problem, at_once).valid


def test_replanning(problem, schedule):
    successor, _ = replan(problem, schedule, {"now": 1, "update_jobs": [{"id": "J2", "release": 10}]})
    replanned = solve(successor, OPTIONS, parent=schedule.operations)
    assert (replanned.makespan, count_moved(successor, schedule.operations, replanned.operations)) == (13, 1)


def test_refusals_and_warnings(problem):
    with pytest.raises(InvalidInputError) as refusal:
        parse_options({"seeed": 1})
    assert [(fault.code, fault.pointer) for fault in refusal.value.faults] == [("unknown_field", "#/seeed")]
    with pytest.raises(InvalidInputError, match="max_population_bytes"):
        check_capacity(problem, Options(algorithm="ceda"), Limits(max_population_bytes=1))
    assert [fault.code for fault in option_warnings(Options(objective=Objective()))] == ["empty_objective"]


def test_files_out_and_in(problem, schedule):
    tables = [InputFile(f"{name}.csv", table) for name, table in writing.problem_csv_files(problem).items()]
    for files in (tables, [InputFile("week.xlsx", writing.problem_workbook(problem))]):
        assert read_problem(files)[0].to_json() == problem.to_json()
    for write in (writing.schedule_csv, writing.schedule_workbook):
        assert verify_file(problem, InputFile("plan", write(problem, schedule))).valid
    assert read_problem([InputFile("week.xlsx", writing.template_workbook())])[0].name == "Template"


@pytest.mark.parametrize(
    ("kind", "digest"),
    [("s", "4010189664ce"), ("ls", "d392550faee4"), ("wr", "84cd3953b99f"), ("floor", "c210441ed6de")],
)
def test_a_seed_gives_the_problem_that_it_gave(kind, digest):
    document = json.dumps(generate(kind, 1, scale=2).to_json(), sort_keys=True)
    assert hashlib.sha256(document.encode()).hexdigest()[:12] == digest
