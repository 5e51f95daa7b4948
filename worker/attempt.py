"""One worker's attempt at one solve, from its claim to its last write."""

import logging
import threading
from functools import partial

from app import engine
from app.domain.options import Options
from app.domain.replanning import count_moved
from app.domain.schedule import Schedule
from app.settings import Settings
from app.store import Store
from app.store.errors import LeaseLostError, UnavailableError
from app.store.leases import Claim, SavedBest
from app.store.models import Solve, SolveError
from worker.journal import Journal
from worker.repeating import Repeater, persist

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 0.25  # Also how soon a cancel is seen.
LEAST_SEARCH_SECONDS = 0.01
OUT_OF_MEMORY = SolveError(code="out_of_memory", detail="The worker had too little memory for this solve.")
INTERNAL_ERROR = SolveError(
    code="internal_error", detail="The solver failed. The worker's log has the cause, under this solve's id."
)


class Attempt:
    """The search runs on the calling thread. A second one renews the lease, however long a step takes."""

    def __init__(self, claim: Claim, store: Store, settings: Settings, stopping: threading.Event) -> None:
        self._claim = claim
        self._store = store
        self._settings = settings
        self._stopping = stopping
        self._journal = Journal(claim)
        self._unwanted = False
        self._out_of_time = False
        self._interrupted = False

    def run(self) -> None:
        error = self._search_under_lease()
        leases, report = self._store.leases, self._journal.unwritten()
        end = leases.hand_back if self._interrupted and not error else partial(leases.finish, error=error)
        try:
            status = persist(lambda: end(self._claim, report), self._stopping)
        except LeaseLostError:
            logger.warning("Lease lost; this attempt's result is dropped")
        else:
            message = "Solve handed back" if status == "queued" else "Solve ended"
            logger.info(message, extra={"status": status, "elapsed": round(report.elapsed, 3)})

    def _search_under_lease(self) -> SolveError | None:
        heartbeat = Repeater("heartbeat", self._beat, HEARTBEAT_SECONDS)
        heartbeat.start()
        try:
            self._search()
        except UnavailableError:
            self._interrupted = True  # Told to stop during an outage, before the problem was read.
        except Exception as error:
            logger.exception("The solver failed")
            return OUT_OF_MEMORY if isinstance(error, MemoryError) else INTERNAL_ERROR
        finally:
            heartbeat.stop()
        return None

    def _search(self) -> None:
        solve = self._claim.solve
        problem = persist(lambda: self._store.instances.problem(solve.instance_id), self._stopping)
        saved, parent = persist(lambda: self._store.leases.plans(self._claim), self._stopping)

        def moved(schedule: Schedule) -> int | None:
            return count_moved(problem, parent.operations, schedule.operations) if parent else None

        def on_progress(progress: engine.Progress) -> None:
            def build() -> SavedBest:
                schedule = progress.schedule()
                return SavedBest.of(schedule, moved(schedule))

            self._out_of_time = progress.elapsed >= self._settings.max_solve_seconds
            self._journal.note(progress.elapsed, progress.evaluations, progress, build)

        # With no time limit, the seed must decide the result, so the search starts afresh.
        resumed = saved if solve.options.search_seconds() is not None else None
        options = remaining_options(solve, self._settings.threads)
        fields = {"algorithm": options.algorithm, "time_limit": options.search_seconds()}
        logger.info("Solve started", extra=fields | {"resumed_objective": resumed and resumed.objective})
        result = engine.solve(
            problem,
            options,
            self._should_stop,
            on_progress,
            start_from=resumed.operations if resumed else None,
            parent=parent.operations if parent else None,
        )
        self._journal.conclude(result, moved(result))

    def _should_stop(self) -> bool:
        self._interrupted = self._stopping.is_set()
        return self._interrupted or self._unwanted or self._out_of_time

    def _beat(self) -> None:
        report = self._journal.unwritten()
        try:
            self._unwanted = self._store.leases.renew(self._claim, report)
        except LeaseLostError:
            self._unwanted = True
        else:
            self._journal.mark_written(report)


def remaining_options(solve: Solve, default_threads: int | None) -> Options:
    """The solve's options, less what earlier attempts have spent."""
    options = solve.options
    changes: dict[str, object] = {"threads": options.threads or default_threads}
    if (seconds := options.search_seconds()) is not None and solve.elapsed:
        changes["time_limit"] = max(seconds - solve.elapsed, LEAST_SEARCH_SECONDS)
        if options.max_evaluations is not None:
            changes["max_evaluations"] = max(options.max_evaluations - solve.evaluations, 1)
    return options.model_copy(update=changes)
