"""The attempts to deliver a solve's webhook."""

from pydantic import Field

from app.api.errors import documented
from app.api.parameters import Cursor, IdempotencyKey, PageSize, v1_router
from app.api.services import AppServices
from app.store.models import Delivery, DeliveryAttempt, Page
from app.store.rows import DEFAULT_PAGE_SIZE

router = v1_router("/solves/{solve_id}/deliveries", "Webhooks")


class DeliveryAttempts(Page[DeliveryAttempt]):
    delivery: Delivery | None = Field(description="Null until the solve ends, and with no webhook.")


@router.get("", responses=documented(404))
async def list_deliveries(
    services: AppServices, solve_id: str, cursor: Cursor = None, limit: PageSize = DEFAULT_PAGE_SIZE
) -> DeliveryAttempts:
    """Every attempt, oldest first, and where the webhook stands."""
    deliveries = services.store.deliveries
    delivery = await services.query(deliveries.get, solve_id)
    page = await services.query(deliveries.attempts, solve_id, cursor=cursor, limit=limit)
    return DeliveryAttempts(items=page.items, next=page.next, delivery=delivery)


@router.post("", status_code=202, responses=documented(404, 409))
async def resend_webhook(services: AppServices, key: IdempotencyKey, solve_id: str) -> Delivery:
    """Send the webhook again now, with the same `webhook-id` and its retries started over."""
    return await services.query(services.store.deliveries.resend, solve_id, await key.of([]))
