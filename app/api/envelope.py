"""What surrounds every request: an id, a log line, metrics, security headers and a last-resort 500."""

import logging
import re
import time
import uuid

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.errors import ApiError
from app.api.metrics import Metrics
from app.logs import log_context

_REQUEST_ID = re.compile(r"[A-Za-z0-9._:-]{1,128}")
_PROBES = {"/healthz", "/readyz", "/metrics"}
_CLIENT_LEFT = 499  # As nginx logs it.
# A route that needs another value sets its own.
_DEFAULT_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}

logger = logging.getLogger("app.api")


class EnvelopeMiddleware:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        offered = Headers(scope=scope).get("x-request-id", "")
        request_id = offered if _REQUEST_ID.fullmatch(offered) else uuid.uuid4().hex
        status: int | None = None

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                headers = MutableHeaders(scope=message)
                headers["X-Request-ID"] = request_id
                for name, value in _DEFAULT_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        began = time.perf_counter()
        with log_context(request_id=request_id):
            try:
                await self._app(scope, receive, send_with_headers)
            except Exception:
                logger.exception("Request failed")
                if status is None:
                    detail = f"The service failed. Its log has the cause, under request id {request_id}."
                    await ApiError(500, "internal_error", detail).response()(
                        scope, receive, send_with_headers
                    )
            finally:
                self._record(scope, status or _CLIENT_LEFT, time.perf_counter() - began)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        route = getattr(scope.get("route"), "path", "other")
        self._metrics.count_request(scope["method"], route, status, seconds)
        # The query and the headers stay out of the log, since a caller may put a secret there.
        fields = {
            "method": scope["method"][:16],
            "path": scope["path"][:200],
            "status": status,
            "milliseconds": round(seconds * 1000, 1),
            "solve_id": scope.get("path_params", {}).get("solve_id", "")[:64] or None,
        }
        logger.log(
            logging.DEBUG if route in _PROBES and status < 400 else logging.INFO, "Request", extra=fields
        )
