"""Holds inputs to the limits, before anything large is built from them."""

from collections.abc import Iterator

from app.domain.faults import Fault
from app.domain.fields.values import as_number
from app.domain.limits import Limits
from app.domain.options import CedaParameters, GeneticParameters, Options
from app.domain.problem import Problem
from app.domain.reading.document import list_in, name_in, objects_in, pool_size

_COUNTABLE = 10**15


def oversized_problem(data: object, limits: Limits) -> Iterator[Fault]:
    pools = [(name_in(pool), pool_size(pool) or 0) for _, pool in objects_in(data, "resources")]
    size_of = dict(pools)
    jobs = list_in(data, "jobs")
    downtimes = sum(
        1 if name_in(downtime, "unit") else size_of.get(name_in(downtime, "resource")) or 1
        for _, downtime in objects_in(data, "downtime")
    )
    # Jobs and pools can be empty, so they are held to the same limits as what they contain.
    counts = {
        ("max_operations", "jobs"): [
            (sum(len(list_in(job, "operations")) for job in jobs), "operations"),
            (len(jobs), "jobs"),
        ],
        ("max_units", "resources"): [(sum(size for _, size in pools), "units"), (len(pools), "resources")],
        ("max_configurations", "configurations"): [(len(list_in(data, "configurations")), "configurations")],
        ("max_downtimes", "downtime"): [(downtimes, "downtimes, counted for each unit")],
    }
    for (limit, field), measures in counts.items():
        for count, what in measures:
            if count > getattr(limits, limit):
                amount = f"{count:,}" if count < _COUNTABLE else "far too many"
                yield limits.exceeded(limit, f"The problem has {amount} {what}", field)
                break


def oversized_options(data: object, limits: Limits) -> Iterator[Fault]:
    for field, limit in (("time_limit", "max_solve_seconds"), ("threads", "max_threads")):
        asked = as_number(data.get(field)) if isinstance(data, dict) else None
        if asked is not None and asked > getattr(limits, limit):
            amount = f"{float(asked):,g}" if asked < _COUNTABLE else "far too large"
            yield limits.exceeded(limit, f"{field} is {amount}", field)


def population_bytes(problem: Problem, options: Options) -> int:
    """The memory that the algorithm's population takes on this problem."""
    operations = sum(len(job.operations) for job in problem.jobs)
    match options.algorithm_parameters():
        case CedaParameters(population=population, promising_size=promising_size):
            models = 4 * population * operations * (len(problem.jobs) + 5)
            return models + 8 * (promising_size + 2 * population) * operations
        case GeneticParameters(population=population):
            return 16 * population * operations
        case _:
            return 0
