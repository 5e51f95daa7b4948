"""Receives the service's webhooks, and prints a line for each solve that has ended.

usage: CEDA_WEBHOOK_SECRET=whsec_... python examples/webhook_receiver.py [--port 9000]
"""

import argparse
import base64
import hmac
import json
import os
import time
from email.message import Message
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

TOLERANCE_SECONDS = 300
MAX_BODY_BYTES = 2**20


def is_authentic(key: bytes, headers: Message, body: bytes) -> bool:
    """Whether the body is signed with `key`, and recently, as Standard Webhooks has it."""
    timestamp = headers.get("webhook-timestamp", "")
    if not timestamp.isdecimal() or abs(time.time() - float(timestamp)) > TOLERANCE_SECONDS:
        return False
    signed = f"{headers.get('webhook-id')}.{timestamp}.".encode() + body
    expected = b"v1," + base64.b64encode(hmac.digest(key, signed, "sha256"))
    signatures = headers.get("webhook-signature", "").encode().split()
    return any(hmac.compare_digest(expected, signature) for signature in signatures)


def handle(event: dict[str, Any]) -> None:
    """Where an MES would queue a job to fetch `links.schedule`. The service waits for this, so be quick."""
    solve = event["data"]
    print(event["type"], solve["id"], solve["links"]["schedule"], flush=True)


class Receiver(HTTPServer):
    def __init__(self, port: int, secret: str) -> None:
        super().__init__(("127.0.0.1", port), Handler)
        self.key = base64.b64decode(secret.removeprefix("whsec_") + "==")
        # A webhook can arrive twice. An MES would keep these ids in its database.
        self.handled: set[str] = set()


class Handler(BaseHTTPRequestHandler):
    server: Receiver
    timeout = 10

    def do_POST(self) -> None:
        self.send_response(self.receive())
        self.end_headers()

    def receive(self) -> HTTPStatus:
        length = self.headers.get("Content-Length", "")
        if not length.isdecimal() or float(length) > MAX_BODY_BYTES:
            return HTTPStatus.BAD_REQUEST
        body = self.rfile.read(int(length))
        if not is_authentic(self.server.key, self.headers, body):
            return HTTPStatus.UNAUTHORIZED
        if self.headers["webhook-id"] not in self.server.handled:
            handle(json.loads(body))
            self.server.handled.add(self.headers["webhook-id"])
        return HTTPStatus.NO_CONTENT


def main() -> None:
    parser = argparse.ArgumentParser(description="Receive and check the scheduler's webhooks.")
    parser.add_argument("--port", type=int, default=9000)
    port = parser.parse_args().port
    secret = os.environ.get("CEDA_WEBHOOK_SECRET") or parser.error("set CEDA_WEBHOOK_SECRET")
    with Receiver(port, secret) as receiver:
        print(f"Listening on http://127.0.0.1:{receiver.server_port}/", flush=True)
        receiver.serve_forever()


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
