"""The web server of `ratedesk serve`."""

import io
import socket
from contextlib import suppress
from typing import Any

from django.core.wsgi import get_wsgi_application
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from ratecalc.reading.intake import limits


def serve(listener: socket.socket) -> None:
    # Forwarded headers are left for Django, which knows whether there is a proxy to trust.
    server: Any = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=8,
        clear_untrusted_proxy_headers=False,
        max_request_body_size=limits.REQUEST_BYTES + 1,
    )
    server.channel_class = _Channel
    with suppress(KeyboardInterrupt):  # a second one, while it waits for requests to end
        server.run()


class _LostBody(io.BytesIO):
    def __init__(self, failure: OSError) -> None:
        super().__init__()
        self.failure = failure


class _Spool(OverflowableBuffer):
    """Waitress writes a body to disk before Django is called, and hangs up if it cannot.

    This hears the client out and hands the failure on, for `require_whole_body` to report.
    """

    failure: OSError | None = None

    def append(self, s: bytes) -> None:
        if not self.failure:
            try:
                super().append(s)
            except OSError as error:
                self.failure = error
                self.close()

    def getfile(self) -> Any:
        return _LostBody(self.failure) if self.failure else super().getfile()

    def close(self) -> None:
        with suppress(OSError):  # closing writes what is still buffered
            super().close()


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.content_length > limits.REQUEST_BYTES:
            # Django refuses it from its length, so none of it is waited for.
            self.body_rcv, self.content_length, self.expect_continue = None, 0, False
            self.headers = {**self.headers, "CONNECTION": "close"}
        elif self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.adj.inbuf_overflow)


class _Channel(HTTPChannel):
    parser_class = _Parser
