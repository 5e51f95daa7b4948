"""A status poller that is light enough to share two cores with the service that it measures."""

import asyncio
import random
import re
import time
from collections.abc import Callable, Sequence

CONNECTIONS = 16
_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)


class Poller:
    """Polls solves picked at random, over kept connections. Any reply but 200 ends the run."""

    def __init__(self, port: int, key: str, solve_ids: Sequence[str]) -> None:
        self._port = port
        self._headers = f"Host: 127.0.0.1\r\nAuthorization: Bearer {key}\r\n"
        self._solve_ids = solve_ids
        self._random = random.Random(0)

    def latencies(self, is_done: Callable[[float], bool], rate: float | None = None) -> list[float]:
        """Seconds for each poll, until `is_done(seconds so far)`. With no `rate`, as fast as replies come.

        At a rate, a poll is timed from when it was due, so a stall counts against every poll that it delays.
        """
        return asyncio.run(self._run(is_done, rate))

    async def _run(self, is_done: Callable[[float], bool], rate: float | None) -> list[float]:
        began, latencies = time.perf_counter(), []

        async def poll_on_one_connection(turn: int) -> None:
            reader, writer = await asyncio.open_connection("127.0.0.1", self._port)
            while not is_done(time.perf_counter() - began):
                due = time.perf_counter()
                if rate:
                    due = began + turn / rate
                    await asyncio.sleep(due - time.perf_counter())
                await self._poll(reader, writer)
                latencies.append(time.perf_counter() - due)
                turn += CONNECTIONS
            writer.close()

        await asyncio.gather(*map(poll_on_one_connection, range(CONNECTIONS)))
        return latencies

    async def _poll(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        solve_id = self._random.choice(self._solve_ids)
        writer.write(f"GET /v1/solves/{solve_id} HTTP/1.1\r\n{self._headers}\r\n".encode())
        head = await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), 30)
        length = _LENGTH.search(head)
        if not head.startswith(b"HTTP/1.1 200") or length is None:
            raise RuntimeError(f"A poll was answered with {head.splitlines()[0]!r}")
        await reader.readexactly(int(length[1]))
