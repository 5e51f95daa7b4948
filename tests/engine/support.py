from random import Random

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


def tied_flow_shop(seed, max_wait):
    """Fifteen jobs through five machines, with that `max_wait` between any two steps."""
    rng, machines = Random(seed), [f"M{number}" for number in range(5)]

    def step(machine):
        options = [{"configuration": machine, "duration": rng.randint(1, 99)}]
        return {"id": machine, "options": options} | ({} if machine == "M0" else {"max_wait": max_wait})

    return {
        "resources": [{"id": name} for name in machines],
        "configurations": [{"id": name, "resources": [name]} for name in machines],
        "downtime": [{"resource": "M2", "start": 300, "end": 350}],
        "jobs": [{"id": str(job), "operations": list(map(step, machines))} for job in range(15)],
    }
