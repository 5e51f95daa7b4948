import pytest

from app.domain.limits import Limits
from app.domain.options import Options
from app.domain.validation import check_capacity, parse_options
from tests.domain.builders import lot, places, problem, refusals, step


def ceda(**parameters):
    return {"algorithm": "ceda", "parameters": parameters}


@pytest.mark.parametrize(
    ("data", "code", "pointer"),
    [
        ({"algorithm": "best", "parameters": {"population": 5}}, "invalid_choice", "#/algorithm"),
        ({"time_limit": 0}, "out_of_range", "#/time_limit"),
        ({"time_limit": 3601}, "limit_exceeded", "#/time_limit"),
        ({"time_limit": 10**400}, "limit_exceeded", "#/time_limit"),
        ({"threads": 65}, "limit_exceeded", "#/threads"),
        ({"max_evaluations": 0}, "out_of_range", "#/max_evaluations"),
        ({"seed": 2**64}, "out_of_range", "#/seed"),
        ({"objective": {"makespan": -1}}, "out_of_range", "#/objective/makespan"),
        ({"objective": {"tardiness": float("inf")}}, "invalid_number", "#/objective/tardiness"),
        ({"parameters": {"population": 5}}, "unknown_field", "#/parameters/population"),
        ({"parameters": []}, "wrong_type", "#/parameters"),
        (ceda(population=1), "out_of_range", "#/parameters/population"),
        (ceda(learning_rate=1.5), "out_of_range", "#/parameters/learning_rate"),
    ],
)
def test_bad_options_are_refused(data, code, pointer):
    assert places(refusals(parse_options, data)) == {(code, pointer)}


@pytest.mark.parametrize(
    ("data", "seconds"),
    [
        (None, 10),
        (ceda(generations=None), 10),
        (ceda(generations=5), None),
        ({"max_evaluations": 5}, None),
        ({"max_evaluations": 5, "time_limit": "0.5"}, 0.5),
    ],
)
def test_the_default_time_limit_yields_to_a_count(data, seconds):
    assert parse_options(data).search_seconds() == seconds


def test_terms_left_out_of_an_objective_weigh_nothing():
    assert parse_options({"objective": {"flow_time": 2}}).objective.makespan == 0
    assert parse_options({}).objective.model_dump(exclude_defaults=True) == {"makespan": 1, "tardiness": 1}


def test_options_survive_storage():
    options = parse_options(ceda(population="8") | {"seed": -(2**63)})
    assert Options.model_validate_json(options.model_dump_json()) == options
    assert options.algorithm_parameters().population == 8


@pytest.mark.parametrize(
    ("algorithm", "needed"), [("ceda", 4 * 50 * 2 * 6 + 8 * 200 * 2), ("bvga", 16 * 200 * 2)]
)
def test_a_population_must_fit(algorithm, needed):
    small, options = problem(lot("L", step(), step())), Options(algorithm=algorithm)
    check_capacity(small, options, Limits(max_population_bytes=needed))
    (error,) = refusals(check_capacity, small, options, Limits(max_population_bytes=needed - 1))
    assert "max_population_bytes" in error.detail
