"""How a search improves: as a list, and as server-sent events."""

from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Annotated

from anyio import current_time
from fastapi import Header, Query
from fastapi.responses import StreamingResponse

from app.api.errors import documented
from app.api.parameters import MAX_PAGE_SIZE, PageSize, v1_router
from app.api.replies import JSON, reference_to
from app.api.services import AppServices, Services
from app.store import Store
from app.store.errors import NotFoundError, UnavailableError
from app.store.models import Page, Snapshot, Solve

router = v1_router("/solves/{solve_id}", "Solves")

_EVENT_STREAM = "text/event-stream"
_POLL_SECONDS = 0.25
_QUEUED_POLL_SECONDS = 2  # Only for what it waits for: its start is noticed at once.
_KEEP_ALIVE_SECONDS = 15  # Proxies close a stream that stays silent.
_EVENT_SCHEMA = {
    "oneOf": [
        {
            "type": "object",
            "required": ["event", "data"],
            "properties": {
                "event": {"const": event},
                "id": {"type": "string"},
                "data": {"type": "string", "contentMediaType": JSON, "contentSchema": reference_to(model)},
            },
        }
        for event, model in (("progress", Snapshot), ("status", Solve))
    ]
}


@router.get("/progress", responses=documented(404))
async def list_progress(
    services: AppServices,
    solve_id: str,
    cursor: Annotated[int, Query(ge=0, description="The `next` of the page before, or any item's `id`.")] = 0,
    limit: PageSize = MAX_PAGE_SIZE,
) -> Page[Snapshot]:
    """The best figures over time, oldest first."""
    snapshots = await services.query(services.store.solves.progress, solve_id, cursor)
    following = str(snapshots[limit - 1].id) if len(snapshots) > limit else None
    return Page(items=snapshots[:limit], next=following)


@router.get(
    "/events",
    response_class=StreamingResponse,
    responses={200: {"content": {_EVENT_STREAM: {"schema": _EVENT_SCHEMA}}}} | documented(404),
)
async def stream_events(
    services: AppServices,
    solve_id: str,
    last_id: Annotated[int, Header(alias="Last-Event-ID", ge=0, description="Resume after this event.")] = 0,
) -> StreamingResponse:
    """`progress` events hold a snapshot, and `status` events the solve. A final status ends the stream."""
    # Read before the reply begins, while an error can still have its own status.
    solve, snapshots = await services.query(_read_news, services.store, solve_id, last_id)
    events = _events(services, solve, snapshots, last_id)
    return StreamingResponse(events, headers={"X-Accel-Buffering": "no"}, media_type=_EVENT_STREAM)


def _read_news(store: Store, solve_id: str, after: int) -> tuple[Solve, list[Snapshot]]:
    """The solve comes first: if it has ended, the snapshots read after it are complete."""
    return store.solves.get(solve_id), store.solves.progress(solve_id, after)


async def _events(
    services: Services, solve: Solve, snapshots: list[Snapshot], after: int
) -> AsyncIterator[str]:
    told, last_sent = None, current_time()
    while True:
        events = [f"id: {each.id}\nevent: progress\ndata: {each.model_dump_json()}\n\n" for each in snapshots]
        if (solve.status, solve.waiting) != told:
            told = solve.status, solve.waiting
            position = len(events) if solve.finished else 0
            events.insert(position, f"event: status\ndata: {solve.model_dump_json()}\n\n")
        if events or current_time() - last_sent >= _KEEP_ALIVE_SECONDS:
            last_sent = current_time()
            yield "".join(events) or ": still here\n\n"
        if solve.finished or services.shutdown.begun:
            return
        after = snapshots[-1].id if snapshots else after
        try:
            solve, snapshots = await _next_news(services, solve, after)
        except NotFoundError:
            return


async def _next_news(services: Services, solve: Solve, after: int) -> tuple[Solve, list[Snapshot]]:
    """What is new after a pause. There is nothing in an outage, which the stream outlasts."""
    with services.shutdown.ends_wait(_QUEUED_POLL_SECONDS if solve.status == "queued" else _POLL_SECONDS):
        await services.watcher.change(solve.id, solve.status)
    with services.shutdown.ends_wait(_KEEP_ALIVE_SECONDS), suppress(UnavailableError):
        async with services.stream_turns:
            return await services.query(_read_news, services.store, solve.id, after)
    return solve, []
