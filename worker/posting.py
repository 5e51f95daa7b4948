"""One attempt to post a webhook, signed as Standard Webhooks prescribes."""

import asyncio
import base64
import hmac
import ssl
import time
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version

import httpx

from app.settings import Settings, signing_keys
from app.store.deliveries import AttemptResult, Webhook
from app.store.models import Outcome
from app.tls import client_context, tls_failure
from app.webhook_guard import WebhookGuard, WebhookRefusedError, host_and_port


@dataclass(frozen=True)
class Posted:
    result: AttemptResult
    retry_after: float = 0


class Poster:
    def __init__(self, settings: Settings, guard: WebhookGuard) -> None:
        self._keys = signing_keys(settings.signing_secret) if settings.signing_secret else []
        self._timeout = settings.webhook_timeout_seconds
        self._guard = guard
        self._tls = client_context()
        self._user_agent = f"ceda-scheduler/{version('ceda-scheduler')}"

    def post(self, webhook: Webhook) -> Posted:
        """Errors are put in our own words: a library's may quote the URL, or what the receiver sent."""
        started = time.monotonic()
        try:
            headers = self._headers(webhook)
            addresses = self._guard.addresses(*host_and_port(webhook.url))
            reply = asyncio.run(self._send(webhook, headers, addresses, started + self._timeout))
        except (WebhookRefusedError, httpx.HTTPError, OSError) as error:
            return Posted(AttemptResult("failed", time.monotonic() - started, error=self._explain(error)))
        status = reply.status_code
        outcome: Outcome = "delivered" if reply.is_success else "gone" if status == 410 else "failed"
        note = " Redirects are not followed." if reply.is_redirect else ""
        problem = None if reply.is_success else f"The receiver answered {status}.{note}"
        result = AttemptResult(outcome, time.monotonic() - started, status, problem)
        return Posted(result, retry_after_seconds(reply.headers.get("retry-after", "")))

    def _headers(self, webhook: Webhook) -> dict[str, str]:
        if not self._keys:
            raise WebhookRefusedError("The worker has no CEDA_WEBHOOK_SECRET to sign with.")
        timestamp = str(int(time.time()))
        signed = f"{webhook.webhook_id}.{timestamp}.{webhook.body}".encode()
        digests = (hmac.digest(key, signed, "sha256") for key in self._keys)
        return {
            "content-type": "application/json",
            "user-agent": self._user_agent,
            "webhook-id": webhook.webhook_id,
            "webhook-timestamp": timestamp,
            "webhook-signature": " ".join(f"v1,{base64.b64encode(digest).decode()}" for digest in digests),
        }

    async def _send(
        self, webhook: Webhook, headers: dict[str, str], addresses: list[str], deadline: float
    ) -> httpx.Response:
        """Connects to the addresses that the guard passed, so the name is not resolved a second time.

        It is a coroutine for the sake of one deadline on the whole: a socket's timeout starts anew with
        every byte. The reply's body is never read.
        """
        url = httpx.URL(webhook.url)
        timeout = httpx.Timeout(None, connect=self._timeout / len(addresses))
        client = httpx.AsyncClient(verify=self._tls, trust_env=False, timeout=timeout)

        async def send_to(address: str) -> httpx.Response:
            async with client.stream(
                "POST",
                url.copy_with(host=address),
                content=webhook.body.encode(),
                headers=headers | {"host": url.netloc.decode()},
                extensions={"sni_hostname": url.raw_host.decode()},
            ) as reply:
                return reply

        async with asyncio.timeout(deadline - time.monotonic()), client:
            for address in addresses[:-1]:
                try:
                    return await send_to(address)
                except (httpx.ConnectError, httpx.ConnectTimeout):
                    continue
            return await send_to(addresses[-1])

    def _explain(self, error: Exception) -> str:
        if isinstance(error, WebhookRefusedError):
            return str(error)
        if isinstance(error, TimeoutError | httpx.TimeoutException):
            return f"No answer within {self._timeout:g} s (CEDA_WEBHOOK_TIMEOUT_SECONDS)."
        if reason := tls_failure(error):
            return f"The receiver's {reason}."
        if isinstance(error, httpx.ConnectError):
            return "Could not connect."
        if isinstance(error, httpx.HTTPError | ssl.SSLError):
            return "The receiver closed the connection or did not speak HTTP."
        return "The receiver's name did not resolve."


def retry_after_seconds(header: str) -> float:
    """A Retry-After header holds seconds or a date. Anything else counts as none."""
    if header.isascii() and header.isdigit():
        return float(header)
    try:
        moment = parsedate_to_datetime(header)
    except (ValueError, OverflowError):
        return 0
    return max(0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
