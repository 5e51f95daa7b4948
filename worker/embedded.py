"""The worker that `ceda serve` runs as its child when there is no broker. It watches the database."""

import logging
import os
import signal
import sys
import threading

from app.logs import configure_logging
from app.settings import load_settings
from app.store.errors import OutdatedError
from worker.runtime import Worker

POLL_SECONDS = 0.1


def _end_with_parent() -> None:
    """Standard input is a pipe from the parent, which closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


def main(worker_id: str | None = None) -> None:
    settings = load_settings()
    configure_logging(settings)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    worker = Worker(settings, concurrency=1, poll_seconds=POLL_SECONDS, worker_id=worker_id)
    # A handler runs on this thread, between any two steps, so it must take no lock that this thread holds.
    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=worker.stopping.set).start())
    with worker:
        while not worker.stopping.wait(0.5):
            pass


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except OutdatedError as error:
        logging.getLogger(__name__).error(str(error))
        sys.exit(1)
