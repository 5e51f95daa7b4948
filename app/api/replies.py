"""Replies that skip FastAPI's serialising, and their entries in the spec."""

from typing import Any

from fastapi import Response
from pydantic import BaseModel

JSON = "application/json"
SCHEMAS = "#/components/schemas/"
FILE_TYPES = {
    "csv": "text/csv",
    "svg": "image/svg+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def json_reply(content: bytes | str) -> Response:
    return Response(content, media_type=JSON)


def download(content: bytes | str, name: str, extension: str) -> Response:
    """`name` must be ours, never a caller's text."""
    headers = {"Content-Disposition": f'attachment; filename="{name}.{extension}"'}
    return Response(content, headers=headers, media_type=FILE_TYPES[extension])


def documented_files(*extensions: str) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI entry of a 200 that may be one of these kinds of file."""
    schema = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"content": {FILE_TYPES[extension]: schema for extension in extensions}}}


def reference_to(model: type[BaseModel], suffix: str = "") -> dict[str, str]:
    return {"$ref": f"{SCHEMAS}{model.__name__}{suffix}"}
