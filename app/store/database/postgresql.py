"""PostgreSQL, whatever the defaults of its server, database and role."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from typing import Any

import psycopg
from psycopg import errors
from sqlalchemy import URL, Connection, event, exc
from sqlalchemy.engine import Dialect, ExceptionContext

from app.store.database.backend import DISK_FULL, NOT_AVAILABLE, NOT_MIGRATED, PROBE_BYTES, READ_ONLY, Backend
from app.store.database.watched import WatchedConnection
from app.store.errors import CannotWriteError, SchemaError, StoreError, UnavailableError, UnstorableTextError

# Left alone, libpq waits minutes for a server that has gone. The URL may override any of these.
_LIBPQ_DEFAULTS = {
    "application_name": "ceda",
    "connect_timeout": "2",
    "tcp_user_timeout": "5000",
    "keepalives_idle": "2",
    "keepalives_interval": "1",
    "keepalives_count": "3",
    "target_session_attrs": "primary",  # A standby may not have a solve that was just accepted.
}
_SESSION = {
    # Who has waited for a lock must see what its holder wrote.
    "default_transaction_isolation": "read committed",
    # Ends the transaction of a paused process, whose row locks would block a takeover.
    "idle_in_transaction_session_timeout": "10s",
    "statement_timeout": "30s",
    "lock_timeout": "0",
    # The driver reads timestamps in no other style, and floats must come back whole.
    "DateStyle": "ISO",
    "extra_float_digits": "3",
}
_PROBE = f"""
    CREATE TEMPORARY TABLE ceda_probe ON COMMIT DROP AS
    SELECT repeat('x', 1024) FROM generate_series(1, {PROBE_BYTES // 1024})"""
_NO_PRIVILEGE = (
    "The database role lacks a privilege. `ceda migrate` needs CREATE on a schema of its search path, "
    "and the service needs to read and write every table there."
)


class PostgreSQL(Backend):
    def __init__(self, url: URL) -> None:
        arguments = {name: value for name, value in _LIBPQ_DEFAULTS.items() if name not in url.query}
        super().__init__(
            url.set(drivername="postgresql+psycopg"),
            arguments | {"client_encoding": "UTF8"},
            ["; ".join(f"SET {name} = '{value}'" for name, value in _SESSION.items())],
        )
        event.listen(self.engine, "do_connect", _connect)
        event.listen(self.engine, "handle_error", _leave_read_only_server)

    @contextmanager
    def transaction(self, connection: Connection) -> Iterator[None]:
        with connection.begin():
            connection.exec_driver_sql("BEGIN")
            yield

    def lift_time_limits(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0")
        driver_connection: Any = connection.connection.driver_connection
        driver_connection.longest_silence = inf
        connection.detach()  # Closed afterwards, so that no one else gets it from the pool.

    def probe_disk(self, connection: Connection) -> None:
        try:
            connection.exec_driver_sql(_PROBE)
        except exc.ProgrammingError as error:
            # A role that may have no temporary tables is left with the verdict of its real writes.
            if not isinstance(error.orig, errors.InsufficientPrivilege):
                raise

    def explain(self, error: BaseException) -> StoreError | None:
        match error:
            case errors.UndefinedTable() | errors.UndefinedColumn():
                return SchemaError(NOT_MIGRATED)
            case errors.DiskFull():
                return CannotWriteError(DISK_FULL)
            case errors.ReadOnlySqlTransaction():
                return CannotWriteError(READ_ONLY)
            case errors.InsufficientPrivilege() | errors.InvalidSchemaName():
                return UnavailableError(_NO_PRIVILEGE)
            case errors.UntranslatableCharacter():
                return UnstorableTextError()
            case (
                psycopg.OperationalError()
                | psycopg.InterfaceError()
                | errors.IdleInTransactionSessionTimeout()
            ):
                return UnavailableError(NOT_AVAILABLE)
        return None


def _connect(_: Dialect, __: object, arguments: list[Any], keywords: dict[str, Any]) -> WatchedConnection:
    return WatchedConnection.connect(*arguments, **keywords)


def _leave_read_only_server(context: ExceptionContext) -> None:
    """After a failover the whole pool may be on a standby, while a new connection finds the primary."""
    if isinstance(context.original_exception, errors.ReadOnlySqlTransaction):
        context.is_disconnect = True
