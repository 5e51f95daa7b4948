"""The worker as a Celery consumer, which starts on a solve the moment that it is submitted."""

import signal
import threading
from contextlib import suppress
from pathlib import Path

from celery import Celery
from celery.worker import state

from app.broker import RUN_SOLVE, make_celery
from app.settings import Settings
from app.store.errors import UnavailableError
from worker.runtime import Worker


def create_celery(settings: Settings, worker: Worker) -> Celery:
    celery = make_celery(settings)
    celery.conf.update(
        # A busy worker takes no message, which leaves them to idle ones.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        broker_connection_max_retries=None,
    )
    # Leases redeliver work, so Redis need not. Left on, an acknowledgement that fails during an outage
    # keeps its slot for ever, and the worker never takes another message.
    celery.conf.broker_transport_options |= {"ack_emulation": False}

    def run_solve(solve_id: str) -> None:
        """The id is only a hint: the queue decides what is next. So a repeated message does no harm."""
        with suppress(UnavailableError):  # The worker looks for itself once the database is back.
            worker.run_queued()

    celery.task(run_solve, name=RUN_SOLVE, shared=False)
    celery.set_default()  # The pool's threads look tasks up in the default app.
    return celery


def run_celery_worker(settings: Settings, concurrency: int, health_file: Path | None) -> int:
    """Work until TERM or Ctrl-C. Gives the exit code."""
    worker = Worker(
        settings, concurrency=concurrency, poll_seconds=settings.sweep_seconds, health_file=health_file
    )
    consumer = create_celery(settings, worker).WorkController(
        pool="threads",
        concurrency=concurrency,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )

    def stop(*_: object) -> None:
        """Celery alone would wait for running solves without limit."""
        if state.should_stop is None:
            state.should_stop = 0
            worker.stopping.set()

    def stop_with_worker() -> None:
        worker.stopping.wait()
        stop()

    signal.signal(signal.SIGTERM, stop)
    signal.signal(signal.SIGINT, stop)
    threading.Thread(target=stop_with_worker, daemon=True).start()
    with worker:
        consumer.start()
        return 0 if state.should_stop == 0 else 1
