"""Solves, as workers see them: claimed under a lease, and written only while that claim is the latest."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import Connection, RowMapping, delete, func, insert, select, update

from app.domain.schedule import Schedule
from app.store.database import Database, now
from app.store.errors import LeaseLostError
from app.store.models import Best, Snapshot, Solve, SolveError, Status
from app.store.solve_rows import change_solve, end_solve, read_schedule, read_solve
from app.store.tables import schedules, snapshots, solves

_NEXT_QUEUED = (
    select(solves.c.id, solves.c.attempts, solves.c.started_at)
    .where(solves.c.status == "queued")
    .order_by(solves.c.priority.desc(), solves.c.number)
    .limit(1)
)


@dataclass(frozen=True)
class Claim:
    """A worker's hold on a solve, as it stood when taken."""

    solve: Solve
    last_snapshot_id: int


@dataclass(frozen=True)
class SavedBest:
    """A schedule ready to be written. Serialising is slow, so it happens outside any transaction."""

    document: str
    figures: Best
    moved: int | None

    @classmethod
    def of(cls, schedule: Schedule, moved: int | None = None) -> "SavedBest":
        return cls(schedule.model_dump_json(exclude_none=True), Best.of(schedule), moved)


@dataclass(frozen=True)
class Report:
    """What a search has to tell. Writing it twice does no harm, so a write in doubt can be repeated."""

    elapsed: float
    evaluations: int
    snapshots: Sequence[Snapshot] = ()
    best: SavedBest | None = None


class Leases:
    def __init__(self, database: Database, lease_seconds: float, max_attempts: int) -> None:
        self._database = database
        self._lease = timedelta(seconds=lease_seconds)
        self._max_attempts = max_attempts

    def any_queued(self) -> bool:
        with self._database.read() as connection:
            return connection.execute(_NEXT_QUEUED).first() is not None

    def claim(self) -> Claim | None:
        """Take the queued solve of highest priority, the oldest among equals."""
        with self._database.write() as connection:
            row = connection.execute(_NEXT_QUEUED.with_for_update(skip_locked=True)).first()
            if row is None:
                return None
            moment = now(connection)
            change_solve(
                connection,
                row.id,
                status="running",
                attempts=row.attempts + 1,
                started_at=row.started_at or moment,
                lease_expires_at=moment + self._lease,
            )
            last = connection.execute(select(func.max(snapshots.c.id)).where(snapshots.c.solve_id == row.id))
            return Claim(last_snapshot_id=last.scalar() or 0, solve=read_solve(connection, row.id))

    def plans(self, claim: Claim) -> tuple[Schedule | None, Schedule | None]:
        """The best schedule that earlier attempts saved, and the parent's plan."""
        with self._database.read() as connection:
            documents = [read_schedule(connection, claim.solve.id, role) for role in ("best", "parent")]
        best, parent = (Schedule.model_validate_json(text) if text else None for text in documents)
        return best, parent

    def renew(self, claim: Claim, report: Report) -> bool:
        """Save progress and extend the lease. Tells whether a cancel was asked for."""
        with self._database.write() as connection:
            return bool(self._save(connection, claim, report)["cancel_requested"])

    def finish(self, claim: Claim, report: Report, error: SolveError | None = None) -> Status:
        with self._database.write() as connection:
            canceled = self._save(connection, claim, report)["cancel_requested"]
            status: Status = "failed" if error else "canceled" if canceled else "succeeded"
            end_solve(connection, claim.solve.id, status, error)
            return status

    def hand_back(self, claim: Claim, report: Report) -> Status:
        """Leave the rest to another worker. This does not count toward the limit of attempts."""
        with self._database.write() as connection:
            return _release(connection, self._save(connection, claim, report))

    def expire(self) -> dict[str, Status]:
        """Take solves from workers that have stopped renewing. Gives what became of each."""
        with self._database.write() as connection:
            overdue = select(solves).where(
                solves.c.status == "running", solves.c.lease_expires_at < now(connection)
            )
            found = connection.execute(overdue.with_for_update(skip_locked=True)).mappings().all()
            return {row["id"]: self._expire(connection, row) for row in found}

    def _expire(self, connection: Connection, row: RowMapping) -> Status:
        lost = row["lost_attempts"] + 1
        change_solve(connection, row["id"], lost_attempts=lost)
        if lost < self._max_attempts or row["cancel_requested"]:
            return _release(connection, row)
        detail = (
            f"Gave up after {lost} attempts (CEDA_MAX_ATTEMPTS): each time its worker died or stopped "
            "answering. The problem may need more memory than a worker has."
        )
        end_solve(connection, row["id"], "failed", SolveError(code="worker_lost", detail=detail))
        return "failed"

    def _save(self, connection: Connection, claim: Claim, report: Report) -> RowMapping:
        solve_id, best = claim.solve.id, report.best
        row = (
            connection.execute(
                update(solves)
                .where(solves.c.id == solve_id, solves.c.attempts == claim.solve.attempts)
                .where(solves.c.status == "running")
                .values(elapsed=report.elapsed, evaluations=report.evaluations)
                .values(lease_expires_at=now(connection) + self._lease)
                .returning(solves.c.id, solves.c.cancel_requested)
            )
            .mappings()
            .first()
        )
        if row is None:
            raise LeaseLostError
        if report.snapshots:
            repeated = snapshots.c.id >= report.snapshots[0].id
            connection.execute(delete(snapshots).where(snapshots.c.solve_id == solve_id, repeated))
            added = [snapshot.model_dump() | {"solve_id": solve_id} for snapshot in report.snapshots]
            connection.execute(insert(snapshots), added)
        if best:
            key = {"solve_id": solve_id, "role": "best"}
            connection.execute(delete(schedules).filter_by(**key))
            connection.execute(insert(schedules), key | {"schedule": best.document})
            change_solve(connection, solve_id, best=best.figures.model_dump(), moved=best.moved)
        return row


def _release(connection: Connection, row: RowMapping) -> Status:
    if row["cancel_requested"]:
        end_solve(connection, row["id"], "canceled")
        return "canceled"
    change_solve(connection, row["id"], status="queued", lease_expires_at=None)
    return "queued"
