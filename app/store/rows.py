"""Finding a row by its id, and a page of rows by a cursor."""

import re
import uuid
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sqlalchemy import BigInteger, Column, Connection, RowMapping, Select, Table, literal

from app.store.errors import BadCursorError, NotFoundError
from app.store.models import Item, Page

Query = Select[*tuple[Any, ...]]
DEFAULT_PAGE_SIZE = 50


def new_id() -> str:
    return str(uuid.uuid4())


def is_id(text: str) -> bool:
    """Anything else names nothing, and may hold characters that a database refuses."""
    return re.fullmatch(r"[0-9a-f-]{36}", text) is not None


def is_storable(text: str) -> bool:
    return re.search(r"[\x00\ud800-\udfff]", text) is None


def find(connection: Connection, query: Query, table: Table, row_id: str) -> RowMapping:
    row = connection.execute(query.where(table.c.id == row_id)).mappings().first() if is_id(row_id) else None
    if row is None:
        raise NotFoundError(table.name.removesuffix("s"))
    return row


def page(
    connection: Connection,
    query: Query,
    order: Column[int],
    build: Callable[[Sequence[RowMapping]], Iterable[Item]],
    *,
    cursor: str | None,
    limit: int,
    newest_first: bool = True,
) -> Page[Item]:
    """The cursor is the last row's place in `order`, so a deep page costs what the first does."""
    if cursor is not None:
        if not re.fullmatch(r"[0-9]{1,18}", cursor):
            raise BadCursorError
        last = literal(int(cursor), BigInteger)
        query = query.where(order < last if newest_first else order > last)
    query = query.order_by(order.desc() if newest_first else order).limit(limit + 1)
    rows = connection.execute(query).mappings().all()
    following = str(rows[limit - 1][order.name]) if len(rows) > limit else None
    return Page(items=list(build(rows[:limit])), next=following)
