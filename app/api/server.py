"""Running the API under uvicorn."""

import signal
import socket
from collections.abc import Callable

import uvicorn
from fastapi import FastAPI

from app.api.main import create_app
from app.settings import Settings, SettingsError


class Server(uvicorn.Server):
    """Tells the app when it begins to stop, which ASGI does only after the last request has ended."""

    def __init__(self, app: FastAPI, on_ready: Callable[[], None]) -> None:
        config = uvicorn.Config(
            app,
            lifespan="on",
            ws="none",
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=False,
            # Longer than clients and proxies keep an idle connection, so none is closed under a request.
            timeout_keep_alive=75,
            timeout_graceful_shutdown=5,
        )
        super().__init__(config)
        self._app = app
        self._on_ready = on_ready

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._on_ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._app.state.services.shutdown.begin()
        await super().shutdown(sockets)


def listen(host: str, port: int) -> tuple[socket.socket, str]:
    """A listening socket and its URL. Port 0 takes a free one."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", error)
        raise SettingsError(f"Cannot listen on {host} port {port}: {cause}. Try --port or --host.") from None
    # Accepted sockets inherit this. Without it, a reply's body waits 40 ms for its head's acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    authority = f"[{host}]" if family == socket.AF_INET6 else host
    return listener, f"http://{authority}:{listener.getsockname()[1]}"


def serve(settings: Settings, host: str, port: int, on_ready: Callable[[str], None]) -> None:
    """Serve until TERM or Ctrl-C, then return. `on_ready` gets the URL once requests are taken."""
    listener, url = listen(host, port)
    with listener:
        server = Server(create_app(settings), lambda: on_ready(url))
        # Having stopped, uvicorn sends the signal again to the earlier handler: that must not end the caller.
        stop_signals = (signal.SIGINT, signal.SIGTERM)
        earlier = {number: signal.signal(number, server.handle_exit) for number in stop_signals}
        try:
            server.run([listener])
        finally:
            for number, handler in earlier.items():
                signal.signal(number, handler)
