"""Every error as RFC 9457 problem details."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.routing import Match

from app.api.replies import reference_to
from app.domain.faults import Fault, InvalidInputError, Path, fault
from app.store import errors as store

MEDIA_TYPE = "application/problem+json"
BODY_ERRORS = (408, 413, 415)

_RETRY_AFTER_SECONDS = {429: 10, 503: 2}
_STORE_STATUSES: dict[type[store.StoreError], int] = {
    store.NotFoundError: 404,
    store.ConflictError: 409,
    store.QueueFullError: 429,
    store.UnavailableError: 503,
}
_STORE_POINTERS: dict[type[store.StoreError], Path] = {
    store.KeyReusedError: ("header", "Idempotency-Key"),
    store.BadCursorError: ("query", "cursor"),
    store.UnstorableTextError: (),
}
_MEANINGS = {
    400: "The multipart body is malformed.",
    401: "The API key is missing or wrong.",
    403: "The service has no keys, and the Host or Origin is foreign.",
    404: "There is nothing with this id.",
    408: "The body stopped arriving.",
    409: "The request does not fit the present state; `code` says how.",
    413: "The body is over CEDA_MAX_BODY_BYTES.",
    415: "The body is compressed, or is a form where JSON is needed.",
    422: "The request is not valid; `errors` lists the faults.",
    429: "The queue is full. Try again after `Retry-After` seconds.",
    503: "The service cannot serve now. Try again after `Retry-After` seconds.",
}


class ProblemDetails(BaseModel):
    """An error, as in RFC 9457."""

    type: str = "about:blank"
    title: str
    status: int
    code: str = Field(description="Stable: branch on this, not on `detail`.")
    detail: str
    errors: list[Fault] | None = Field(default=None, description="In a 422: every fault, with its place.")


class ApiError(Exception):
    """A refusal. Raise it anywhere below a route."""

    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        *,
        faults: Sequence[Fault] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        title = HTTPStatus(status).phrase
        self.body = ProblemDetails(
            title=title, status=status, code=code, detail=detail, errors=list(faults) or None
        )
        self.headers = dict(headers or {})
        if status in _RETRY_AFTER_SECONDS:
            self.headers["Retry-After"] = str(_RETRY_AFTER_SECONDS[status])

    def response(self) -> Response:
        return Response(
            self.body.model_dump_json(exclude_none=True), self.body.status, self.headers, MEDIA_TYPE
        )


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI entries of these error replies."""
    content = {MEDIA_TYPE: {"schema": reference_to(ProblemDetails)}}
    retry_after = {"Retry-After": {"required": True, "schema": {"type": "integer"}}}
    return {
        status: {"description": _MEANINGS[status], "content": content}
        | ({"headers": retry_after} if status in _RETRY_AFTER_SECONDS else {})
        for status in statuses
    }


def install_error_handlers(app: FastAPI) -> None:
    async def handle(request: Request, error: Exception) -> Response:
        return _translate(request, error).response()

    for kind in (ApiError, InvalidInputError, RequestValidationError, HTTPException, store.StoreError):
        app.add_exception_handler(kind, handle)


def _translate(request: Request, error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case InvalidInputError():
            return _invalid(error.faults)
        case RequestValidationError():
            # Only the place and the cause: the value itself may be a secret.
            return _invalid(
                [fault("invalid_parameter", each["loc"][:2], f"{each['msg']}.") for each in error.errors()]
            )
        case HTTPException(status_code=405):
            allowed = ", ".join(_allowed_methods(request))
            return ApiError(
                405, "method_not_allowed", f"This path takes {allowed}.", headers={"Allow": allowed}
            )
        case HTTPException(status_code=404):
            return ApiError(404, "not_found", "There is no such path. /docs lists them all.")
        case HTTPException():
            return ApiError(error.status_code, HTTPStatus(error.status_code).name.lower(), error.detail)
        case store.StoreError() if type(error) in _STORE_POINTERS:
            faults = [fault(error.code, _STORE_POINTERS[type(error)], str(error))]
            return ApiError(422, error.code, str(error), faults=faults)
        case store.StoreError():
            status = next(status for kind, status in _STORE_STATUSES.items() if isinstance(error, kind))
            return ApiError(status, error.code, str(error))
    raise error


def _invalid(faults: Sequence[Fault]) -> ApiError:
    more = f" (and {len(faults) - 1} more in `errors`)" if len(faults) > 1 else ""
    return ApiError(422, "invalid_request", f"{faults[0].pointer}: {faults[0].detail}{more}", faults=faults)


def _allowed_methods(request: Request) -> list[str]:
    """Starlette names only the methods of the first route with this path."""
    if request.scope.get("root_path"):  # Inside a mount, and those hold only files.
        return ["GET", "HEAD"]
    return [
        method
        for method in ("GET", "HEAD", "POST", "DELETE")
        if any(
            route.matches({**request.scope, "method": method})[0] is Match.FULL
            for route in request.app.routes
        )
    ]
