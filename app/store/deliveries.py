"""The outbox of webhooks, and the record of every attempt to send one."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial

from sqlalchemy import Connection, insert, select, update

from app.store import rows
from app.store.database import Database
from app.store.database.portable import now
from app.store.errors import ConflictError
from app.store.idempotency import recall, remember
from app.store.models import FINAL, Delivery, DeliveryAttempt, Idempotency, Outcome, Page
from app.store.queues import work_through
from app.store.solve_rows import lock_solve
from app.store.tables import delivery_attempts, outbox, solves


@dataclass(frozen=True)
class Webhook:
    """A webhook claimed for one attempt."""

    solve_id: str
    webhook_id: str
    url: str = field(repr=False)
    receiver: str
    body: str
    attempt: int
    failures: int
    claimed_at: datetime
    held_until: datetime


@dataclass(frozen=True)
class AttemptResult:
    outcome: Outcome
    duration: float
    status_code: int | None = None
    error: str | None = None


class Deliveries:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, solve_id: str) -> Delivery | None:
        """None until the solve ends, and for a solve with no webhook."""
        with self._database.read() as connection:
            rows.find(connection, select(solves.c.id), solves, solve_id)
            return _read(connection, solve_id)

    def attempts(
        self, solve_id: str, *, cursor: str | None = None, limit: int = rows.DEFAULT_PAGE_SIZE
    ) -> Page[DeliveryAttempt]:
        """Oldest first."""
        query = select(delivery_attempts).where(delivery_attempts.c.solve_id == solve_id)
        order, build = delivery_attempts.c.attempt, partial(map, DeliveryAttempt.model_validate)
        with self._database.read() as connection:
            rows.find(connection, select(solves.c.id), solves, solve_id)
            return rows.page(connection, query, order, build, cursor=cursor, limit=limit, newest_first=False)

    def resend(self, solve_id: str, idempotency: Idempotency | None = None) -> Delivery:
        """Send the same message again now, with its retries started over."""
        with self._database.write() as connection:
            repeated = recall(connection, "deliveries", idempotency)
            status = lock_solve(connection, solve_id)["status"]
            if status not in FINAL:
                raise ConflictError("solve_not_finished", f"This solve is {status}: its webhook is to come.")
            if not repeated:
                _change(connection, solve_id, state="pending", failures=0, next_attempt_at=now(connection))
                remember(connection, "deliveries", idempotency, solve_id)
            delivery = _read(connection, solve_id)
            if delivery is None:
                raise ConflictError("no_webhook", "This solve was submitted without a webhook.")
            return delivery

    def claim(self, seconds: float, busy_receivers: Collection[str] = ()) -> Webhook | None:
        """Take the webhook that has been due longest. Unless recorded within `seconds`, it is due again."""
        with self._database.read() as connection:
            due = (
                select(outbox.c.solve_id)
                .where(outbox.c.state == "pending", outbox.c.next_attempt_at <= now(connection))
                .where(outbox.c.receiver.not_in(busy_receivers))
                .order_by(outbox.c.next_attempt_at)
                .limit(1)
            )
            if connection.execute(due).first() is None:
                return None
        return next(work_through(self._database, due, partial(_hold, seconds=seconds), _abandon), None)

    def record(self, webhook: Webhook, result: AttemptResult, retry_in: float | None) -> None:
        """List the attempt, and plan the next unless a later attempt or a resend has overtaken this one."""
        with self._database.write() as connection:
            # The solve is locked first, as a delete does it, so the two cannot deadlock.
            solve = select(solves.c.id).where(solves.c.id == webhook.solve_id).with_for_update()
            listed = select(delivery_attempts).filter_by(solve_id=webhook.solve_id, attempt=webhook.attempt)
            if not connection.execute(solve).first() or connection.execute(listed).first():
                return
            moment = now(connection)
            retry_at = None if retry_in is None else moment + timedelta(seconds=retry_in)
            state = "pending" if retry_at else "abandoned" if result.outcome == "failed" else result.outcome
            connection.execute(
                update(outbox)
                .where(outbox.c.solve_id == webhook.solve_id, outbox.c.next_attempt_at == webhook.held_until)
                .values(state=state, next_attempt_at=retry_at)
                .values(failures=outbox.c.failures + int(result.outcome == "failed"))
            )
            connection.execute(
                insert(delivery_attempts).values(
                    solve_id=webhook.solve_id,
                    attempt=webhook.attempt,
                    webhook_id=webhook.webhook_id,
                    attempted_at=webhook.claimed_at,
                    next_attempt_at=retry_at,
                    **vars(result),
                )
            )


def _hold(connection: Connection, solve_id: str, seconds: float) -> Webhook:
    row = connection.execute(select(outbox).where(outbox.c.solve_id == solve_id)).one()
    moment, attempt = now(connection), row.attempts + 1
    until = moment + timedelta(seconds=seconds)
    _change(connection, solve_id, attempts=attempt, next_attempt_at=until)
    return Webhook(
        solve_id=solve_id,
        webhook_id=row.webhook_id,
        url=row.url,
        receiver=row.receiver,
        body=row.body,
        attempt=attempt,
        failures=row.failures,
        claimed_at=moment,
        held_until=until,
    )


def _abandon(connection: Connection, solve_id: str) -> None:
    _change(connection, solve_id, state="abandoned", next_attempt_at=None)


def _change(connection: Connection, solve_id: str, **values: object) -> None:
    connection.execute(update(outbox).where(outbox.c.solve_id == solve_id).values(values))


def _read(connection: Connection, solve_id: str) -> Delivery | None:
    row = connection.execute(select(outbox).where(outbox.c.solve_id == solve_id)).mappings().first()
    return Delivery.model_validate(row) if row else None
