"""A TCP proxy in front of a test's own server: a load balancer, or the end of TLS."""

import select
import socket
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer


class Forwarder:
    """Started by `with`. A change of `target_port` holds only for new connections."""

    def __init__(self, target_port, tls=None):
        self.target_port = target_port
        self._tls = tls
        self._closing = threading.Event()

    def __enter__(self):
        forward = self._forward

        class Handler(BaseRequestHandler):
            def handle(self):
                with suppress(OSError):
                    forward(self.request)

        self._server = ThreadingTCPServer(("127.0.0.1", 0), Handler)
        self.port = self._server.server_address[1]
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()

    def _forward(self, client):
        if self._tls:
            client = self._tls.wrap_socket(client, server_side=True)
        with client, socket.create_connection(("127.0.0.1", self.target_port)) as server:
            other_end = {client: server, server: client}
            while not self._closing.is_set():
                for source in select.select(other_end, [], [], 0.05)[0]:
                    if not (data := source.recv(65536)):
                        return
                    other_end[source].sendall(data)
