"""Logs on standard error, a line for each event: JSON for machines, plain text on a terminal.

Give an event its fields with `extra=`. Fields that hold for a whole request or solve go in `log_context`.
"""

import json
import logging
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from app.settings import Settings, each_secret

_context: ContextVar[dict[str, object]] = ContextVar("log_context")
_NOT_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message", "data"}
_URL_PASSWORD = re.compile(r"(://[^:/@\s]{0,256}:)[^\s/]{1,1024}@")
# At `info` these repeat our own events, and httpx would print webhook URLs, which may hold a token.
_TALKATIVE = ("alembic", "asyncio", "celery", "httpcore", "httpx", "kombu", "numba", "redis", "uvicorn")


@contextmanager
def log_context(**fields: object) -> Iterator[None]:
    """Add fields, such as `request_id` or `solve_id`, to every event logged inside."""
    token = _context.set(_context.get({}) | fields)
    try:
        yield
    finally:
        _context.reset(token)


class EventFormatter(logging.Formatter):
    def __init__(self, *, as_json: bool, secrets: list[str]) -> None:
        super().__init__()
        self._as_json = as_json
        self._secrets = sorted(secrets, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC)
        level = record.levelname.lower()
        message = self._redact(record.getMessage())
        given = _context.get({}) | {name: v for name, v in vars(record).items() if name not in _NOT_FIELDS}
        fields = {
            name: value if isinstance(value, int | float) else self._redact(str(value))
            for name, value in given.items()
            if value is not None
        }
        trace = self._redact(self.formatException(record.exc_info)) if record.exc_info else ""
        if self._as_json:
            head = {"time": time.isoformat(timespec="milliseconds"), "level": level, "logger": record.name}
            return json.dumps(head | {"message": message} | fields | ({"exception": trace} if trace else {}))
        # Escaping keeps a caller's text from forging a line or driving the terminal.
        words = [json.dumps(message)[1:-1], *(f"{name}={json.dumps(v)}" for name, v in fields.items())]
        return f"{time.astimezone():%H:%M:%S} {level:7} {' '.join(words)}\n{trace}".rstrip()

    def _redact(self, text: str) -> str:
        """A last defence, for a secret that a library or a caller put where it does not belong."""
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return _URL_PASSWORD.sub(r"\1***@", text)


def configure_logging(settings: Settings) -> None:
    as_json = settings.log_format == "json" or (settings.log_format == "auto" and not sys.stderr.isatty())
    signing = each_secret(settings.signing_secret) if settings.signing_secret else []
    secrets = [secret.get_secret_value() for secret in (*settings.api_keys, *signing)]
    handler = logging.StreamHandler()
    handler.setFormatter(EventFormatter(as_json=as_json, secrets=secrets))
    logging.basicConfig(level=settings.log_level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.root.level))
