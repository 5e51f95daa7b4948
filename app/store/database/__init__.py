"""Connections and transactions, the same to their callers on PostgreSQL and SQLite."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import URL, Connection, exc, make_url

from app.settings import Settings, SettingsError
from app.store.database import schema
from app.store.database.postgresql import PostgreSQL
from app.store.database.sqlite import SQLite, default_url
from app.store.errors import CannotWriteError, SchemaError, UnavailableError

# How long a probe of the disk, or a write that it refused, stands for the disk's state.
VERDICT_SECONDS = 5


class Database:
    """Connects on first use, and again after any outage."""

    def __init__(self, settings: Settings) -> None:
        url = (
            _parse(settings.database_url.get_secret_value())
            if settings.database_url
            else default_url(settings)
        )
        self._backend = SQLite(url) if url.get_backend_name() == "sqlite" else PostgreSQL(url)
        self._write_refusal: str | None = None
        self._probe_from = 0.0

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement stands alone."""
        try:
            with self._backend.engine.connect() as connection:
                yield connection
        except exc.TimeoutError as error:
            raise UnavailableError("Every connection to the database is busy.") from error
        except (exc.DBAPIError, sqlite3.Error) as error:
            cause = error.orig if isinstance(error, exc.DBAPIError) and error.orig else error
            if (explained := self._backend.explain(cause)) is None:
                raise
            if isinstance(explained, CannotWriteError):
                self._note_verdict(str(explained))
            raise explained from cause

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction, refused unless the schema is this version's. No migration can run during it."""
        with self.read() as connection, self._backend.transaction(connection):
            schema.hold(connection)
            yield connection

    def migrate(self) -> bool:
        try:
            with self.read() as connection, self._backend.transaction(connection):
                self._backend.lift_time_limits(connection)
                return schema.upgrade(connection)
        except exc.DBAPIError as error:
            raise SchemaError("The migration failed, and changed nothing.") from error.orig

    def check_writable(self) -> None:
        """Raise if new data finds no place. A small write would not tell: it fits into space already held."""
        if time.monotonic() >= self._probe_from:
            with self.read() as connection:
                self._backend.probe_disk(connection)
            self._note_verdict(None)
        if refusal := self._write_refusal:
            raise CannotWriteError(refusal)

    def close(self) -> None:
        self._backend.engine.dispose()

    def _note_verdict(self, refusal: str | None) -> None:
        self._write_refusal, self._probe_from = refusal, time.monotonic() + VERDICT_SECONDS


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = None
    # With a bare @ in the password, the rest of it would be taken for the host and shown in errors.
    if url is None or "@" in (url.host or ""):
        raise SettingsError("CEDA_DATABASE_URL: not a URL; percent-encode any @ : / in its password")
    return url
