"""Who may call. This runs before routing, so a stranger's body is never read."""

import hashlib
import hmac
import re
from ipaddress import ip_address

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.errors import ApiError
from app.settings import Settings

# These show nothing that is stored. A path needs a key unless it is listed here.
PUBLIC_PATHS = {"/", "/docs", "/favicon.ico", "/healthz", "/openapi.json", "/readyz"}
_PUBLIC_FOLDERS = ("/docs/", "/static/")
_AUTHORITY = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9_.-]+))(?::[0-9]*)?")


class AccessMiddleware:
    """With keys, asks for one. With none, keeps other sites from using a browser on this machine."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._key_digests = [_digest(key.get_secret_value()) for key in settings.api_keys]
        self._any_host = settings.allow_unauthenticated

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope["path"], Headers(scope=scope)) if scope["type"] == "http" else None
        await (refusal.response() if refusal else self._app)(scope, receive, send)

    def _refusal(self, path: str, headers: Headers) -> ApiError | None:
        if not self._key_digests:
            return self._foreign_site(headers)
        if path in PUBLIC_PATHS or path.startswith(_PUBLIC_FOLDERS):
            return None
        scheme, _, key = headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return _unauthorized("missing_api_key", "Send an API key as `Authorization: Bearer KEY`.")
        # Digests have one length, and every key is tried, so the time taken tells nothing.
        offered = _digest(key.strip())
        if not sum(hmac.compare_digest(offered, known) for known in self._key_digests):
            return _unauthorized("invalid_api_key", "This is not one of the service's API keys.")
        return None

    def _foreign_site(self, headers: Headers) -> ApiError | None:
        host = headers.get("host", "").lower()
        if not self._any_host and not _is_loopback(host):
            detail = (
                "With no keys the service answers only as localhost. "
                "Set CEDA_API_KEYS, or else CEDA_ALLOW_UNAUTHENTICATED."
            )
            return ApiError(403, "foreign_host", detail)
        origin = headers.get("origin")
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            return ApiError(403, "foreign_origin", "With no keys, only the service's own page may call it.")
        return None


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode()).digest()


def _unauthorized(code: str, detail: str) -> ApiError:
    return ApiError(401, code, detail, headers={"WWW-Authenticate": "Bearer"})


def _is_loopback(authority: str) -> bool:
    parts = _AUTHORITY.fullmatch(authority)
    if parts is None:
        return False
    host = parts["ipv6"] or parts["name"]
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False
