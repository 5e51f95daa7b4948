"""Connections and transactions, the same to their callers on PostgreSQL and SQLite."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select

from app.settings import Settings, SettingsError
from app.store.errors import SchemaError, UnavailableError
from app.store.tables import Instant

# Left alone, libpq waits minutes for a server that has gone. The URL may override any of these.
_LIBPQ_DEFAULTS = {
    "application_name": "ceda",
    "connect_timeout": "2",
    "tcp_user_timeout": "5000",
    "keepalives_idle": "2",
    "keepalives_interval": "1",
    "keepalives_count": "3",
}
_ON_CONNECT = {
    # The first ends the transaction of a paused process, whose row locks would block a takeover.
    "postgresql": ("SET idle_in_transaction_session_timeout = '10s'", "SET statement_timeout = '30s'"),
    "sqlite": ("PRAGMA journal_mode = WAL", "PRAGMA synchronous = FULL", "PRAGMA foreign_keys = ON"),
}
_MISSING_TABLE_OR_COLUMN = ("42P01", "42703")
_READ_ONLY = "25006"  # A standby answers, in the midst of a failover.


class Database:
    """Connects on first use, and again after any outage."""

    def __init__(self, settings: Settings) -> None:
        self._engine = _create_engine(_parse(settings.database.get_secret_value()))

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement stands alone."""
        try:
            with self._engine.connect() as connection:
                yield connection
        except exc.TimeoutError as error:
            raise UnavailableError("Every connection to the database is busy.") from error
        except exc.DBAPIError as error:
            state = getattr(error.orig, "sqlstate", None)
            if state in _MISSING_TABLE_OR_COLUMN or str(error.orig).startswith("no such table"):
                raise SchemaError("The database lacks this version's tables: run `ceda migrate`.") from None
            operational = isinstance(error, exc.OperationalError | exc.InterfaceError)
            damaged_file = type(error) is exc.DatabaseError
            if operational or damaged_file or error.connection_invalidated or state == _READ_ONLY:
                raise UnavailableError("The database is not available.") from error.orig
            raise

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction. SQLite has no row locks, so there its writers take turns from the start."""
        with self.read() as connection, connection.begin():
            connection.exec_driver_sql("BEGIN IMMEDIATE" if is_sqlite(connection) else "BEGIN")
            yield connection

    def close(self) -> None:
        self._engine.dispose()


def is_sqlite(connection: Connection) -> bool:
    return connection.dialect.name == "sqlite"


def now(connection: Connection) -> datetime:
    """The time by the database's clock, so that leases hold between hosts whose clocks differ."""
    if is_sqlite(connection):
        return datetime.now(UTC)
    moment: datetime = connection.execute(select(func.clock_timestamp(type_=Instant()))).scalar_one()
    return moment


def take_turn(connection: Connection, name: str) -> None:
    """Wait for other transactions that took this name, and keep it until this one ends."""
    if not is_sqlite(connection):
        connection.execute(select(func.pg_advisory_xact_lock(zlib.crc32(name.encode()))))


def _parse(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = None
    # With a bare @ in the password, the rest of it would be taken for the host and shown in errors.
    if url is None or "@" in (url.host or ""):
        raise SettingsError("CEDA_DATABASE_URL: not a URL; percent-encode any @ : / in its password")
    if url.get_backend_name() == "sqlite" and url.database in (None, "", ":memory:"):
        raise SettingsError("CEDA_DATABASE_URL: SQLite needs a file, which the API and the worker share")
    return url


def _create_engine(url: URL) -> Engine:
    if url.get_backend_name() == "sqlite":
        with suppress(OSError):  # Connecting then says that the file cannot be opened.
            Path(url.database or "").parent.mkdir(0o700, parents=True, exist_ok=True)
        arguments: dict[str, object] = {"timeout": 10}
    else:
        url = url.set(drivername="postgresql+psycopg")
        arguments = {name: value for name, value in _LIBPQ_DEFAULTS.items() if name not in url.query}
    engine = create_engine(
        url,
        connect_args=arguments,
        isolation_level="AUTOCOMMIT",  # Spares a poll the round trips of BEGIN and ROLLBACK.
        pool_pre_ping=url.get_backend_name() != "sqlite",
        pool_size=10,
        max_overflow=10,
        pool_timeout=5,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def prepare(driver_connection: Any, _: object) -> None:
        for statement in _ON_CONNECT[engine.dialect.name]:
            driver_connection.execute(statement).close()

    return engine
