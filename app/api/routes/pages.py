"""What a browser loads: the planner's page and the API reference, with nothing from another host."""

import base64
import hashlib
import mimetypes
import re
from pathlib import Path

from fastapi import APIRouter, Response
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import FileResponse
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

import app.web

router = APIRouter(include_in_schema=False)

DOCS_ASSETS = "/docs/assets"
_STATIC = Path(app.web.__file__).parent / "static"
_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# A browser asks each time whether a file has changed, so an upgrade never mixes old scripts with new.
_HEADERS = {"Cache-Control": "no-cache", "Content-Security-Policy": _POLICY}

# Windows takes these from its registry, where they are often wrong, and browsers then refuse the file.
for _extension, _type in {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.items():
    mimetypes.add_type(_type, _extension)


class PageFiles(StaticFiles):
    def __init__(self) -> None:
        super().__init__(directory=_STATIC)

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers.update(_HEADERS)
        return response


@router.api_route("/", methods=["GET", "HEAD"])
async def planner_page() -> Response:
    return FileResponse(_STATIC / "index.html", headers=_HEADERS)


@router.get("/favicon.ico")
async def icon() -> Response:
    return FileResponse(_STATIC / "icon.svg", headers=_HEADERS)


@router.get("/docs")
async def reference_page() -> Response:
    # Relative addresses also work behind a proxy that adds a prefix.
    page = get_swagger_ui_html(
        openapi_url="openapi.json",
        title="CEDA scheduler API",
        swagger_js_url=f".{DOCS_ASSETS}/swagger-ui-bundle.js",
        swagger_css_url=f".{DOCS_ASSETS}/swagger-ui.css",
        swagger_favicon_url="static/icon.svg",
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
    )
    (script,) = re.findall(rb"<script>(.*?)</script>", page.body, re.DOTALL)
    digest = base64.b64encode(hashlib.sha256(script).digest()).decode()
    inline = f"script-src 'self' 'sha256-{digest}'; style-src 'self' 'unsafe-inline'"
    page.headers["Content-Security-Policy"] = f"{_POLICY}; {inline}"
    return page
