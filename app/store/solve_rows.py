"""Reading a solve and ending it, for callers and workers alike."""

from urllib.parse import urlsplit

from sqlalchemy import Connection, RowMapping, insert, select, update

from app.store import rows
from app.store.database import now
from app.store.models import Links, Solve, SolveError, Status, WebhookEvent
from app.store.tables import instances, outbox, schedules, solves

SOLVES = select(solves, instances.c.name.label("instance_name")).join_from(solves, instances)


def to_solve(row: RowMapping) -> Solve:
    return Solve.model_validate({**row, "links": Links.of(row["id"], row["instance_id"])})


def read_solve(connection: Connection, solve_id: str) -> Solve:
    return to_solve(rows.find(connection, SOLVES, solves, solve_id))


def lock_solve(connection: Connection, solve_id: str) -> RowMapping:
    return rows.find(connection, select(solves).with_for_update(), solves, solve_id)


def change_solve(connection: Connection, solve_id: str, **values: object) -> None:
    connection.execute(update(solves).where(solves.c.id == solve_id).values(values))


def read_schedule(connection: Connection, solve_id: str, role: str) -> str | None:
    query = select(schedules.c.schedule).where(schedules.c.solve_id == solve_id, schedules.c.role == role)
    return connection.execute(query).scalar()


def end_solve(connection: Connection, solve_id: str, status: Status, error: SolveError | None = None) -> None:
    """The one way to a final state. The caller holds the row, and the webhook commits with it."""
    moment = now(connection)
    reason = error.model_dump() if error else None
    change_solve(connection, solve_id, status=status, error=reason, finished_at=moment, lease_expires_at=None)
    row = rows.find(connection, SOLVES, solves, solve_id)
    if url := row["webhook_url"]:
        event = {"type": f"solve.{status}", "timestamp": moment, "data": to_solve(row)}
        parts = urlsplit(url)
        connection.execute(
            insert(outbox).values(
                solve_id=solve_id,
                webhook_id=f"msg_{rows.new_id()}",
                url=url,
                receiver=f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}".lower(),
                state="pending",
                created_at=moment,
                next_attempt_at=moment,
                body=WebhookEvent.model_validate(event).model_dump_json(),
            )
        )
