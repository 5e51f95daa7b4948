"""A PostgreSQL connection that gives up on a frozen server.

The kernel of a stopped process still acknowledges packets, so TCP's keep-alives see nothing wrong, and
`statement_timeout` is the frozen server's own to enforce.
"""

import time
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen
from psycopg.conninfo import make_conninfo
from psycopg.rows import TupleRow

Result = TypeVar("Result")

SUSPICIOUS_SECONDS = 2


class WatchedConnection(psycopg.Connection[TupleRow]):
    longest_silence: float = 35
    """Above `statement_timeout`: for a session that is frozen alone, or behind a pooler that answers."""

    def wait(self, gen: PQGen[Result], *args: Any, **kwargs: Any) -> Result:
        """Every exchange with the server passes through here."""
        return super().wait(self._watch(gen), *args, **kwargs)

    def _watch(self, exchange: PQGen[Result]) -> PQGen[Result]:
        """psycopg resumes an exchange several times a second, and tells it whether the socket is ready."""
        heard = checked = time.monotonic()
        try:
            awaited = next(exchange)
            while True:
                ready = yield awaited
                if ready:
                    heard = checked = time.monotonic()
                elif time.monotonic() - checked > SUSPICIOUS_SECONDS:
                    if time.monotonic() - heard > self.longest_silence or self._is_server_frozen():
                        self.pgconn.finish()
                        raise psycopg.OperationalError("the server has stopped answering")
                    checked = time.monotonic()
                awaited = exchange.send(ready)
        except StopIteration as end:
            result: Result = end.value
            return result

    def _is_server_frozen(self) -> bool:
        """One that is only slow with our statement still answers a new connection, if only to refuse it."""
        info = self.info
        this_server = make_conninfo(info.dsn, host=info.host, hostaddr=info.hostaddr, port=info.port)
        try:
            psycopg.connect(this_server, password=info.password).close()
        except psycopg.OperationalError as error:
            return isinstance(error, psycopg.errors.ConnectionTimeout)
        return False
