"""Many HTTP clients on one thread, each asking again as soon as it is answered.

On bare sockets, because they share the machine with the server: a thread with `http.client` for
each would take as much of it as the server does.
"""

import re
import selectors
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack

Request = tuple[str, str, str]
"""Method, route and body."""

_LENGTH = re.compile(rb"\r\ncontent-length: (\d+)", re.IGNORECASE)


class _Client:
    def __init__(self, connection: socket.socket, token: str) -> None:
        self.connection, self._token = connection, token

    def ask(self, method: str, route: str, body: str) -> None:
        self.began, self.answer = time.perf_counter(), b""
        self.connection.sendall(
            f"{method} /api/v1/{route} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            f"Authorization: Bearer {self._token}\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(body)}\r\n\r\n{body}".encode()
        )

    def is_answered(self) -> bool:
        """Takes what has arrived."""
        arrived = self.connection.recv(2**17)
        assert arrived, "The server closed the connection."
        self.answer += arrived
        end = self.answer.find(b"\r\n\r\n")
        length = _LENGTH.search(self.answer, 0, end) if end > 0 else None
        return length is not None and len(self.answer) == end + 4 + int(length[1])


def keep_asking(
    port: int, tokens: list[str], requests: Iterator[Request], seconds: float, holding: bytes
) -> list[float]:
    """How long each answer took, quickest first. Every one must be a 200 with `holding` in it."""
    waits, end = [], time.perf_counter() + seconds
    with ExitStack() as stack, selectors.DefaultSelector() as waiting:
        for token in tokens:
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", port)))
            client = _Client(connection, token)
            waiting.register(connection, selectors.EVENT_READ, client)
            client.ask(*next(requests))
        while waiting.get_map():
            ready = waiting.select(timeout=60)
            assert ready, "No answer in a minute."
            for client in (key.data for key, _ in ready if key.data.is_answered()):
                now = time.perf_counter()
                waits.append(now - client.began)
                assert client.answer.startswith(b"HTTP/1.1 200"), client.answer[:1000]
                assert holding in client.answer, client.answer[:1000]
                if now < end:
                    client.ask(*next(requests))
                else:
                    waiting.unregister(client.connection)
    return sorted(waits)
