"""Serving under CEDA_ROOT_PATH, behind a proxy that strips the prefix or one that passes it on."""

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send


class PrefixMiddleware:
    """Takes the prefix off, so that keys, idempotency and routes all see the same path either way."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app = app
        self._prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        if path == self._prefix:  # The page's addresses are relative, so it needs the slash.
            await RedirectResponse(f"{path}/")(scope, receive, send)
        elif path.startswith(f"{self._prefix}/"):
            await self._app({**scope, "path": path.removeprefix(self._prefix)}, receive, send)
        else:
            await self._app(scope, receive, send)
