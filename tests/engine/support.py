from app.domain.options import PARAMETERS, Options
from app.domain.validation import parse_problem
from app.engine import solve

ALGORITHMS = tuple(PARAMETERS)
SEARCHES = tuple(algorithm for algorithm in ALGORITHMS if algorithm != "dispatch")


def read(document):
    return parse_problem(document)[0]


def counted(evaluations, **options):
    """Options under which a solve gives the same schedule on any machine."""
    return Options.model_validate({"max_evaluations": evaluations, "threads": 1} | options)


def score(schedule):
    return schedule.excess_wait, schedule.objective


def solve_watched(problem, options, **keywords):
    reports = []
    return solve(problem, options, on_progress=reports.append, **keywords), reports


def one_step_job(name, configuration, duration, **fields):
    options = [{"configuration": configuration, "duration": duration}]
    return {"id": name, "operations": [{"id": "FT", "options": options}], **fields}
