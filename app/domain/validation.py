"""Reads problems and options from users' documents, refusing them with all their faults at once."""

from collections.abc import Iterator
from itertools import chain

from app.domain.faults import Fault, InvalidInputError, fault, first_errors, first_warnings, refuse
from app.domain.fields.clock import Clock
from app.domain.fields.values import MAX_DURATION, Reading
from app.domain.limits import DEFAULT_LIMITS, Limits
from app.domain.options import Options
from app.domain.problem import Problem, TimeAxis
from app.domain.reading.references import References
from app.domain.reading.setup_warnings import rule_warnings, unit_warnings
from app.domain.reading.shape import read_shape, rounding_warnings
from app.domain.reading.sizes import oversized_options, oversized_problem, population_bytes
from app.domain.rules.durations import processing_time
from app.domain.rules.fixed_work import FixedWork
from app.domain.rules.floor import Floor


def parse_problem(data: object, limits: Limits = DEFAULT_LIMITS) -> tuple[Problem, list[Fault]]:
    """The problem and its warnings. Raises `InvalidInputError`."""
    refuse(oversized_problem(data, limits))
    reading = _start_reading(data, limits)
    problem, misshapen = read_shape(Problem, data, reading)
    errors = first_errors(chain(misshapen, References(data).all_faults()))
    if problem is None or errors:
        raise InvalidInputError(errors)

    floor = Floor(problem)
    fixed_work = FixedWork(floor)
    refuse(chain(_overlong_options(problem), fixed_work.errors()))
    warnings = chain(
        rounding_warnings(data, reading),
        unit_warnings(floor, fixed_work.units),
        rule_warnings(problem),
        fixed_work.warnings(),
    )
    return problem, first_warnings(warnings)


def parse_options(data: object, limits: Limits = DEFAULT_LIMITS) -> Options:
    """The options; `None` gives the defaults. Raises `InvalidInputError`."""
    options, misshapen = read_shape(Options, {} if data is None else data)
    oversized = list(oversized_options(data, limits))
    if options is None or oversized:
        reported = {error.pointer for error in oversized}
        raise InvalidInputError(oversized + [error for error in misshapen if error.pointer not in reported])
    return options


def option_warnings(options: Options) -> list[Fault]:
    """Pointers lead into the options."""
    if any(options.objective.model_dump().values()):
        return []
    detail = "Every term weighs 0, so any schedule is optimal. Leave `objective` out for the default."
    return [fault("empty_objective", ("objective",), detail)]


def check_capacity(problem: Problem, options: Options, limits: Limits = DEFAULT_LIMITS) -> None:
    """Refuses an algorithm whose population would not fit. The pointer leads into the options."""
    needed = population_bytes(problem, options)
    if needed > limits.max_population_bytes:
        finding = f"On this problem the population of {options.algorithm} needs {needed:,} bytes"
        error = limits.exceeded("max_population_bytes", finding, "algorithm")
        error.detail += " Use hybrid, or a smaller population."
        raise InvalidInputError([error])


def _start_reading(data: object, limits: Limits) -> Reading:
    given = {key: data.get(key) for key in TimeAxis.model_fields} if isinstance(data, dict) else {}
    axis, _ = read_shape(TimeAxis, given)
    return Reading(limits, clock_at_fault=True) if axis is None else Reading(limits, Clock.of(axis))


def _overlong_options(problem: Problem) -> Iterator[Fault]:
    for job_index, job in enumerate(problem.jobs):
        for operation_index, operation in enumerate(job.operations):
            for index, option in enumerate(operation.options):
                if option.units_per_hour and (time := processing_time(problem, job, option)) > MAX_DURATION:
                    path = ("jobs", job_index, "operations", operation_index, "options", index)
                    detail = (
                        f"At this rate the job's quantity takes {time:,} {problem.time_unit}s; "
                        f"a duration is at most {MAX_DURATION:,}."
                    )
                    yield fault("out_of_range", (*path, "units_per_hour"), detail)
