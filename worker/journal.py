"""What a search has found and the database does not have yet."""

import threading
from dataclasses import replace
from typing import Protocol

from app.store.leases import Claim, Report, SavedBest
from app.store.models import Snapshot

# The gap between snapshots grows with the time searched, so an hour takes under 300 of them.
SNAPSHOT_SECONDS = 0.1
SNAPSHOT_GROWTH = 0.03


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
    """The search and the saver add to it without waiting for the database, and the heartbeat takes from it.

    Time and evaluations count on from earlier attempts, whose best schedule is kept until it is beaten.
    """

    def __init__(self, claim: Claim) -> None:
        self._earlier = claim.solve
        self._saved: Standing | None = claim.solve.best
        self._snapshot_id = claim.last_snapshot_id
        self._snapshot_due = 0.0
        self._lock = threading.Lock()
        self._unwritten = Report(claim.solve.elapsed, claim.solve.evaluations)

    def note(self, elapsed: float, evaluations: int, best: Standing) -> None:
        """Take one slice's progress."""
        elapsed += self._earlier.elapsed
        evaluations += self._earlier.evaluations
        with self._lock:
            self._unwritten = replace(self._unwritten, elapsed=elapsed, evaluations=evaluations)
            if elapsed >= self._snapshot_due:
                self._snapshot(best)

    def is_improved_by(self, standing: Standing) -> bool:
        return self._saved is None or _rank(standing) < _rank(self._saved)

    def keep(self, saving: SavedBest) -> None:
        """Take a schedule from along the way, unless the result has overtaken it."""
        with self._lock:
            if self.is_improved_by(saving.figures):
                self._keep(saving)

    def conclude(self, result: SavedBest) -> None:
        """Take the search's result. It wins a tie, since it has had the engine's last pass."""
        with self._lock:
            if self._saved is None or _rank(result.figures) <= _rank(self._saved):
                self._keep(result)
            self._snapshot(result.figures)

    def unwritten(self) -> Report:
        """Snapshots wait for the first schedule, so that whoever has seen progress can fetch one."""
        with self._lock:
            return self._unwritten if self._saved else replace(self._unwritten, snapshots=())

    def mark_written(self, report: Report) -> None:
        with self._lock:
            latest = self._unwritten
            best = None if latest.best is report.best else latest.best
            self._unwritten = replace(latest, snapshots=latest.snapshots[len(report.snapshots) :], best=best)

    def _keep(self, saving: SavedBest) -> None:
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
