"""What an orchestrator and a monitor ask."""

from typing import Literal

from anyio import move_on_after, to_thread
from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from pydantic import BaseModel, Field

from app.api.errors import documented
from app.api.services import AppServices, Services
from app.store import Store
from app.store.models import WorkerState

router = APIRouter(tags=["Health"], responses=documented(403))

BrokerState = Literal["ok", "unreachable", "none"]
WorkersState = Literal["ready", "compiling", "starting", "failing", "none"]
# One failing worker outranks any that are well. Otherwise the one furthest along speaks for all.
_TELLING_ORDER: tuple[WorkerState, ...] = ("failing", "ready", "compiling", "starting")
_BROKER_SECONDS = 1


class Liveness(BaseModel):
    status: Literal["ok"]


class Readiness(BaseModel):
    status: Literal["ok", "degraded"] = Field(
        description="Degraded: solves are accepted, but may start late."
    )
    database: Literal["ok"]
    broker: BrokerState
    workers: WorkersState = Field(
        description="`failing`: a worker's sweeps, claims or deliveries keep failing."
    )


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def get_liveness() -> Liveness:
    """The process answers. This asks nothing of the database."""
    return Liveness(status="ok")


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", responses=documented(503))
async def get_readiness(services: AppServices) -> Readiness:
    """503 unless the database answers, is migrated and takes writes. It needs neither broker nor worker."""
    workers = await services.query(_check_store, services.store)
    broker = await _broker_state(services)
    degraded = broker == "unreachable" or workers in ("none", "failing")
    return Readiness(status="degraded" if degraded else "ok", database="ok", broker=broker, workers=workers)


@router.get(
    "/metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {"schema": {"type": "string"}}}}} | documented(401),
)
async def get_metrics(services: AppServices) -> Response:
    """In Prometheus's text format."""
    return Response(
        await to_thread.run_sync(services.metrics.exposition), media_type=CONTENT_TYPE_PLAIN_0_0_4
    )


def _check_store(store: Store) -> WorkersState:
    store.check_ready()
    store.database.check_writable()
    counts = store.workers.count()
    for state in _TELLING_ORDER:
        if counts[state]:
            return state
    return "none"


async def _broker_state(services: Services) -> BrokerState:
    if services.settings.broker_url is None:
        return "none"
    with move_on_after(_BROKER_SECONDS):
        if await to_thread.run_sync(services.broker.is_reachable, abandon_on_cancel=True):
            return "ok"
    return "unreachable"
