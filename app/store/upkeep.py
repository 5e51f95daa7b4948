"""Queries over the whole store: its figures, and the removal of what is old."""

from datetime import datetime, timedelta
from typing import get_args

from sqlalchemy import Column, Connection, Table, delete, exists, func, select

from app.store.database.portable import now
from app.store.instances import IN_USE
from app.store.models import Figures, Outcome, Status, WebhookState
from app.store.rows import Query
from app.store.tables import delivery_attempts, instances, outbox, solves
from app.store.workers import count_workers

# Keeps each transaction short, however much has become old at once.
PURGE_BATCH = 200


def read_figures(connection: Connection) -> Figures:
    def count_by(column: Column[str], values: object) -> dict[str, int]:
        found = connection.execute(select(column, func.count()).group_by(column))
        return dict.fromkeys(get_args(values), 0) | dict(found.all())

    def age(oldest: Query) -> float:
        since: datetime | None = connection.execute(oldest).scalar()
        return (now(connection) - since).total_seconds() if since else 0.0

    return Figures(
        solves=count_by(solves.c.status, Status),
        oldest_queued_seconds=age(select(func.min(solves.c.created_at)).where(solves.c.status == "queued")),
        webhooks=count_by(outbox.c.state, WebhookState),
        oldest_pending_webhook_seconds=age(
            select(func.min(outbox.c.created_at)).where(outbox.c.state == "pending")
        ),
        delivery_attempts=count_by(delivery_attempts.c.outcome, Outcome),
        workers=count_workers(connection),
    )


def purge(connection: Connection, retention: timedelta) -> int:
    """Delete a batch of old finished solves, and of old instances that no solve uses. Gives how many."""

    def remove(table: Table, old: Query) -> int:
        ids = connection.execute(old.limit(PURGE_BATCH).with_for_update(skip_locked=True)).scalars().all()
        return connection.execute(delete(table).where(table.c.id.in_(ids))).rowcount if ids else 0

    cutoff = now(connection) - retention
    undelivered = exists().where(outbox.c.solve_id == solves.c.id, outbox.c.state == "pending")
    removed = remove(solves, select(solves.c.id).where(solves.c.finished_at < cutoff, ~undelivered))
    return removed + remove(instances, select(instances.c.id).where(instances.c.created_at < cutoff, ~IN_USE))
