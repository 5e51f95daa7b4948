"""A webhook receiver that keeps what it is sent, and answers as it is told."""

import json
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.waiting import wait_for

SECRET = "whsec_" + "dGVzdCBzZWNyZXQs" * 3


@dataclass
class Reply:
    status: int = 204
    headers: dict = field(default_factory=dict)
    delay: float = 0


@dataclass
class Received:
    path: str
    headers: dict
    body: bytes
    time: float

    @property
    def event(self):
        return json.loads(self.body)


class Receiver:
    """Started by `with`. It gives each of `replies` once, and `default` from then on.

    One that is `down` holds its port and refuses connections, until `listen` is called.
    """

    def __init__(self, *replies, default=None, down=False, tls=None):
        self.replies = list(replies)
        self.default = default or Reply()
        self.requests = []
        self._down = down
        self._tls = tls
        self._closing = threading.Event()

    def __enter__(self):
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                with suppress(ConnectionError):
                    receiver._answer(self)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler, bind_and_activate=False)
        self._server.request_queue_size = 128
        self._server.server_bind()
        if self._tls:
            self._server.socket = self._tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port
        self.url = f"http://127.0.0.1:{self.port}/hook"
        if not self._down:
            self.listen()
        return self

    def __exit__(self, *_):
        self._closing.set()
        if not self._down:
            self._server.shutdown()
        self._server.server_close()

    def listen(self):
        self._down = False
        self._server.server_activate()
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def wait(self, count=1, timeout=60):
        """All requests so far, once there are `count`."""
        wait_for(lambda: len(self.requests) >= count, timeout)
        return list(self.requests)

    def _answer(self, handler):
        length = int(handler.headers["content-length"])
        body = handler.rfile.read(length)
        if len(body) < length:  # The sender was killed.
            return
        headers = {name.lower(): value for name, value in handler.headers.items()}
        reply = self.replies.pop(0) if self.replies else self.default
        self.requests.append(Received(handler.path, headers, body, time.monotonic()))
        self._closing.wait(reply.delay)
        handler.send_response(reply.status)
        for name, value in reply.headers.items():
            handler.send_header(name, value)
        handler.end_headers()
