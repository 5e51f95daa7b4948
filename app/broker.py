"""Waking workers through Celery. A message is only a hint: the database holds the work."""

import logging
import queue
import threading
from contextlib import suppress
from typing import Any

from celery import Celery
from celery.loaders.app import AppLoader

from app.broker_url import BrokerAddress
from app.settings import Settings
from app.tls import tls_failure

RUN_SOLVE = "ceda.run_solve"
QUEUE = "ceda"  # On Celery's default queue, a worker would take and discard other applications' tasks.

_CONNECT_SECONDS = 2.0
_BACKLOG = 10_000

logger = logging.getLogger(__name__)


class _NoConfigModule(AppLoader):  # type: ignore[misc]
    def read_configuration(self, *_: object, **__: object) -> None:
        """Celery would import whatever CELERY_CONFIG_MODULE names."""


class _OwnCelery(Celery):  # type: ignore[misc]
    """Deaf to the CELERY_* variables of another application, which Celery ranks above its arguments."""

    def __init__(self, url: str) -> None:
        super().__init__(
            "ceda", broker=url, backend="disabled", loader=_NoConfigModule, fixups=[], set_as_current=False
        )
        self._url = url

    def connection_for_read(self, url: str | None = None, **options: object) -> Any:
        return super().connection_for_read(self._url, **options)

    def connection_for_write(self, url: str | None = None, **options: object) -> Any:
        return super().connection_for_write(self._url, **options)


def make_celery(settings: Settings) -> Celery:
    """A Celery app that gives up on a dead broker, where kombu's defaults would wait for ever."""
    address = BrokerAddress.parse(settings.broker_url.get_secret_value() if settings.broker_url else "")
    celery = _OwnCelery(address.url)
    celery.conf.update(
        broker_connection_timeout=_CONNECT_SECONDS,
        broker_transport_options=address.transport_options,
        broker_use_ssl=address.tls_options,
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
    )
    return celery


class Broker:
    """Sends wake-ups from a thread of its own, so that no caller waits for the broker.

    A wake-up that cannot be sent is dropped, since the sweeper finds every solve that stays queued.
    With no broker set it does nothing: the built-in worker watches the database.
    """

    def __init__(self, settings: Settings) -> None:
        self._celery = make_celery(settings) if settings.broker_url else None
        self._pending: queue.Queue[str | None] = queue.Queue(_BACKLOG)
        self._closed = threading.Event()
        if self._celery is not None:
            threading.Thread(target=self._send_all, args=[self._celery], name="broker", daemon=True).start()

    def nudge(self, solve_id: str) -> None:
        """Tell the workers that a solve is queued. Never blocks and never raises."""
        if self._celery is not None:
            with suppress(queue.Full):
                self._pending.put_nowait(solve_id)

    def is_reachable(self) -> bool:
        """Whether the broker answers now. Blocks for a few seconds at most."""
        if self._celery is None:
            return True
        try:
            with self._celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
        except Exception:  # Each transport has errors of its own.
            return False
        return True

    def close(self) -> None:
        self._closed.set()
        with suppress(queue.Full):
            self._pending.put_nowait(None)

    def _send_all(self, celery: Celery) -> None:
        # One kept connection, so that a wake-up costs a single round trip.
        connection = None
        while (solve_id := self._pending.get()) is not None and not self._closed.is_set():
            # The kept connection may have died with an earlier broker, so a new one gets a try too.
            for is_last_try in (connection is None, True):
                try:
                    connection = connection or celery.connection_for_write().ensure_connection(max_retries=0)
                    celery.send_task(RUN_SOLVE, args=[solve_id], connection=connection, ignore_result=True)
                    break
                except Exception as error:
                    if connection is not None:
                        connection.collect()
                    connection = None
                    if is_last_try:
                        # The error's own text is not logged: it may hold the broker's password.
                        logger.warning(
                            "The broker is unreachable; the sweeper will wake this solve",
                            extra={"solve_id": solve_id, "cause": tls_failure(error) or type(error).__name__},
                        )
                        break
        if connection is not None:
            connection.release()
