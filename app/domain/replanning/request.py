"""Reads a replan request against the parent's problem, and leads later faults back into it."""

from collections.abc import Iterable, Iterator
from itertools import chain

from app.domain.changes import Changes
from app.domain.faults import (
    Fault,
    InvalidInputError,
    Path,
    fault,
    first_errors,
    pointer,
    quote,
    refuse,
    unknown,
)
from app.domain.fields.clock import Clock
from app.domain.fields.values import Reading
from app.domain.limits import Limits
from app.domain.problem import Problem
from app.domain.reading.document import list_in, name_in, object_in, objects_in
from app.domain.reading.references import References, repeated_ids, repeats
from app.domain.reading.shape import read_shape, rounding_warnings
from app.domain.reading.sizes import oversized_problem
from app.domain.rules.floor import Floor, key_of

_ADDITIONS = {"#/jobs": "#/add_jobs", "#/downtime": "#/add_downtime"}


def read_changes(floor: Floor, data: object, limits: Limits) -> tuple[Changes, list[Fault]]:
    """The changes and their warnings. Raises `InvalidInputError`."""
    equipment = floor.problem.model_dump(include={"resources", "configurations"})
    additions = {"jobs": list_in(data, "add_jobs"), "downtime": list_in(data, "add_downtime")}
    refuse(
        _at(error, _ADDITIONS.get(error.pointer, "#"))
        for error in oversized_problem(equipment | additions, limits)
    )

    reading = Reading(limits, Clock.of(floor.problem))
    changes, misshapen = read_shape(Changes, data, reading)
    references = References(equipment)
    errors = first_errors(
        chain(
            misshapen,
            _check_times(floor.problem, changes) if changes else (),
            _check_operations(floor, references, data),
            _check_jobs(floor, data),
            _check_units(references, data),
            references.check_jobs(list(objects_in(data, "add_jobs"))),
            references.check_downtime(objects_in(data, "add_downtime")),
        )
    )
    if changes is None or errors:
        raise InvalidInputError(errors)
    return changes, list(rounding_warnings(data, reading))


def _check_times(problem: Problem, changes: Changes) -> Iterator[Fault]:
    if changes.now < problem.now:
        detail = f"now is {changes.now}, earlier than in the plan that it follows ({problem.now})."
        yield fault("times_out_of_order", ("now",), detail)
    booked = {(downtime.resource, downtime.unit, downtime.start) for downtime in problem.downtime}
    for index, removal in enumerate(changes.remove_downtime):
        if (removal.resource, removal.unit, removal.start) not in booked:
            whose = f"the unit {quote(removal.unit)}" if removal.unit else "all"
            detail = f"No downtime of {whose} of {quote(removal.resource)} starts at {removal.start}."
            yield fault("unknown_downtime", ("remove_downtime", index), detail)


def _check_operations(floor: Floor, references: References, data: object) -> Iterator[Fault]:
    jobs = {job.id: job for job in floor.problem.jobs}
    reported = []
    for path, update in objects_in(data, "update_operations"):
        job, operation = name_in(update, "job"), name_in(update, "operation")
        if job and job not in jobs:
            yield unknown("job", job, jobs, (*path, "job"))
        elif job and operation:
            reported.append(((job, operation), path))
            if (job, operation) not in floor.operations:
                steps = [step.id for step in jobs[job].operations]
                yield unknown("operation", operation, steps, (*path, "operation"))
        report = object_in(update, "fixed")
        yield from references.check_configuration(report, (*path, "fixed"))
        for index, unit in enumerate(list_in(report, "units")):
            yield from references.check_unit(unit, (*path, "fixed", "units", index))
    yield from repeats(reported, "duplicate_id", "This operation")


def _check_jobs(floor: Floor, data: object) -> Iterator[Fault]:
    known = {job.id for job in floor.problem.jobs}
    updates = list(objects_in(data, "update_jobs"))
    yield from repeated_ids(updates, "The job")
    named: list[tuple[object, Path]] = [(name_in(update), (*path, "id")) for path, update in updates]
    named += ((name, ("remove_jobs", index)) for index, name in enumerate(list_in(data, "remove_jobs")))
    for name, path in named:
        if isinstance(name, str) and name not in known:
            yield unknown("job", name, known, path)
    staying = known - {name for name in list_in(data, "remove_jobs") if isinstance(name, str)}
    for path, job in objects_in(data, "add_jobs"):
        if (added := name_in(job)) and added in staying:
            yield fault("duplicate_id", (*path, "id"), f"The problem already has a job {quote(added)}.")


def _check_units(references: References, data: object) -> Iterator[Fault]:
    updates = list(objects_in(data, "update_units"))
    yield from repeated_ids(updates, "The unit")
    for path, update in updates:
        yield from references.check_unit(name_in(update), (*path, "id"))
        yield from references.check_configuration(update, path)


def point_into_request(errors: Iterable[Fault], draft: Problem, changes: Changes) -> Iterator[Fault]:
    """Moves faults of the new problem to the part of the request that caused them."""
    first_added = len(draft.jobs) - len(changes.add_jobs)
    reports = {key_of(update): index for index, update in enumerate(changes.update_operations)}
    updates = {update.id: index for index, update in enumerate(changes.update_jobs)}
    for error in errors:
        match error.pointer.split("/")[1:]:
            case ["jobs", job, "id"]:
                detail = f"{quote(draft.jobs[int(job)].id)} has started, so it stays: add it under a new id."
                yield fault(error.code, ("add_jobs", int(job) - first_added, "id"), detail)
            case ["jobs", job, *rest] if int(job) >= first_added:
                yield _at(error, pointer("add_jobs", int(job) - first_added, *rest))
            case ["jobs", job, "operations", operation, "fixed", *rest]:
                owner = draft.jobs[int(job)]
                index = reports.get((owner.id, owner.operations[int(operation)].id))
                yield _at(
                    error, "#" if index is None else pointer("update_operations", index, "fixed", *rest)
                )
            case ["jobs", job, *_] if draft.jobs[int(job)].id in updates:
                yield _at(error, pointer("update_jobs", updates[draft.jobs[int(job)].id], "quantity"))
            case _:
                yield _at(error, _ADDITIONS.get(error.pointer, "#"))


def _at(error: Fault, place: str) -> Fault:
    return error.model_copy(update={"pointer": place})
