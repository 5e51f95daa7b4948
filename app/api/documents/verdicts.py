"""From the body of a request to verify a plan to the verdict."""

from dataclasses import dataclass

from app.api.documents.parts import collect, envelope_faults, read_object, read_subject, stored_problem
from app.api.documents.requests import VerifyRequest
from app.domain.faults import InvalidInputError
from app.domain.limits import Limits
from app.domain.reading.plan import verify_plan


@dataclass(frozen=True)
class InstanceNeeded:
    """The request names a stored problem: ask again with it."""

    id: str


def judge(body: bytes, problem_json: str | None, limits: Limits) -> str | InstanceNeeded:
    """The verdict as JSON. Its pointers lead into the request."""
    document = read_object(body, limits)
    faults = envelope_faults(VerifyRequest, document, problem=None, schedule={"operations": []})
    problem, warnings = read_subject(document, limits, faults)
    if isinstance(problem, str):
        if problem_json is None:
            return InstanceNeeded(problem)
        problem = stored_problem(problem_json)
    verdict = None
    if problem is not None and "schedule" in document:
        with collect(faults, "schedule"):
            verdict = verify_plan(problem, document["schedule"], limits)
    if faults or verdict is None:
        raise InvalidInputError(faults)
    verdict.errors = [error.under("schedule") for error in verdict.errors]
    verdict.warnings = [
        *(warning.under("problem") for warning in warnings),
        *(warning.under("schedule") for warning in verdict.warnings),
    ]
    return verdict.model_dump_json(exclude_none=True)
