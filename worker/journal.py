"""What a search has found and the database does not have yet."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from app.domain.schedule import Schedule
from app.store.leases import Claim, Report, SavedBest
from app.store.models import Snapshot

# The gap between snapshots grows with the time searched, so an hour takes under 300 of them.
SNAPSHOT_SECONDS = 0.1
SNAPSHOT_GROWTH = 0.03
# Building a schedule holds the search up, so a large one is saved less often.
SAVE_SECONDS = 1.0
SAVE_SHARE_OF_TIME = 0.04


class Standing(Protocol):
    """The figures that a schedule, a saved best and the engine's progress have in common."""

    @property
    def objective(self) -> float: ...
    @property
    def makespan(self) -> int: ...
    @property
    def excess_wait(self) -> int: ...
    @property
    def lower_bound(self) -> float: ...


def _rank(standing: Standing) -> tuple[int, float]:
    return standing.excess_wait, standing.objective


class Journal:
    """The search adds to it without waiting for the database, and the heartbeat takes from it.

    Time and evaluations count on from earlier attempts, whose best schedule is kept until it is beaten.
    """

    def __init__(self, claim: Claim) -> None:
        self._earlier = claim.solve
        self._saved: Standing | None = claim.solve.best
        self._snapshot_id = claim.last_snapshot_id
        self._snapshot_due = 0.0
        self._save_due = 0.0
        self._lock = threading.Lock()
        self._unwritten = Report(claim.solve.elapsed, claim.solve.evaluations)

    def note(self, elapsed: float, evaluations: int, best: Standing, build: Callable[[], SavedBest]) -> None:
        """Take one slice's progress. `build` is called only when its schedule is to be saved."""
        elapsed += self._earlier.elapsed
        evaluations += self._earlier.evaluations
        started = time.monotonic()
        saving = None
        if started >= self._save_due and (self._saved is None or _rank(best) < _rank(self._saved)):
            saving = build()
            self._save_due = started + max(SAVE_SECONDS, (time.monotonic() - started) / SAVE_SHARE_OF_TIME)
        with self._lock:
            self._unwritten = replace(self._unwritten, elapsed=elapsed, evaluations=evaluations)
            self._keep(saving)
            if elapsed >= self._snapshot_due:
                self._snapshot(best)

    def conclude(self, schedule: Schedule, moved: int | None) -> None:
        """Take the search's result. It wins a tie, since it has had the engine's last pass."""
        beaten = self._saved is not None and _rank(self._saved) < _rank(schedule)
        saving = None if beaten else SavedBest.of(schedule, moved)
        with self._lock:
            self._keep(saving)
            self._snapshot(schedule)

    def unwritten(self) -> Report:
        return self._unwritten

    def mark_written(self, report: Report) -> None:
        with self._lock:
            latest = self._unwritten
            best = None if latest.best is report.best else latest.best
            self._unwritten = replace(latest, snapshots=latest.snapshots[len(report.snapshots) :], best=best)

    def _keep(self, saving: SavedBest | None) -> None:
        if saving:
            self._saved = saving.figures
            self._unwritten = replace(self._unwritten, best=saving)

    def _snapshot(self, found: Standing) -> None:
        report, best = self._unwritten, min(found, self._saved or found, key=_rank)
        self._snapshot_id += 1
        self._snapshot_due = report.elapsed + max(SNAPSHOT_SECONDS, SNAPSHOT_GROWTH * report.elapsed)
        snapshot = Snapshot(
            id=self._snapshot_id,
            elapsed=report.elapsed,
            evaluations=report.evaluations,
            objective=best.objective,
            makespan=best.makespan,
            excess_wait=best.excess_wait,
            lower_bound=best.lower_bound,
        )
        self._unwritten = replace(report, snapshots=(*report.snapshots, snapshot))
