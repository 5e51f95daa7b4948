"""How long an operation takes."""

from fractions import Fraction
from functools import lru_cache

from app.domain.fields.clock import SECONDS
from app.domain.problem import Job, Option, Problem


def processing_time(problem: Problem, job: Job, option: Option) -> int:
    """The option's `duration`, plus the job's quantity at its rate, rounded up."""
    time = option.duration or 0
    if option.units_per_hour is None:
        return time
    devices, hours = as_written(option.units_per_hour).as_integer_ratio()
    seconds_at_one_device = (job.quantity or 0) * hours * SECONDS["hour"]
    return time - (-seconds_at_one_device // (devices * SECONDS[problem.time_unit]))


@lru_cache(maxsize=4096)
def as_written(number: float) -> Fraction:
    """The decimal that the user wrote: 0.1 is one tenth, not the nearest binary fraction."""
    return Fraction(str(number))
