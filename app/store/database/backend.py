"""What each kind of database has to provide."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event

from app.store.errors import StoreError

DISK_FULL = "The database's disk is full, so nothing can be stored."
READ_ONLY = "The database is read-only, so nothing can be stored."
NOT_AVAILABLE = "The database is not available."
NOT_MIGRATED = "The database lacks this version's tables: run `ceda migrate`."
PROBE_BYTES = 256 * 1024


class Backend(ABC):
    def __init__(self, url: URL, arguments: Mapping[str, object], on_connect: Sequence[str]) -> None:
        self.engine = create_engine(
            url,
            connect_args=dict(arguments),
            isolation_level="AUTOCOMMIT",  # Spares a poll the round trips of BEGIN and ROLLBACK.
            pool_pre_ping=url.get_backend_name() != "sqlite",
            pool_size=10,
            max_overflow=10,
            pool_timeout=5,
            hide_parameters=True,
        )

        @event.listens_for(self.engine, "connect")
        def prepare(driver_connection: Any, _: object) -> None:
            for statement in on_connect:
                driver_connection.execute(statement).close()

    @abstractmethod
    def transaction(self, connection: Connection) -> AbstractContextManager[None]: ...

    @abstractmethod
    def lift_time_limits(self, connection: Connection) -> None:
        """Let the transaction in hand take as long as it needs."""

    @abstractmethod
    def probe_disk(self, connection: Connection) -> None:
        """Take `PROBE_BYTES` of new space, and give them back."""

    @abstractmethod
    def explain(self, error: BaseException) -> StoreError | None:
        """A driver's error in our words, or None if it is a bug of ours."""
