"""One JSON object to a line, with the request's id and without secrets."""

import json
import logging
import re
from datetime import UTC, datetime

from django.http import HttpRequest
from django.urls import Resolver404, resolve

from filings.tracing import current_request_id

_SECRETS = re.compile(
    r"(?<=://)[^/@\s]*:[^/@\s]+(?=@)"  # a password in an address
    r"|(?<=/\?)\S+"  # a query, as of an invitation
    r"|(?<=/password/reset/key/)[^/\s]+"
    r"|\brd_[\w-]{20,}"  # an API token
)


def safe_path(request: HttpRequest) -> str:
    """The path with its numbers, but no other variable part: a link's secret may be one."""
    try:
        match = request.resolver_match or resolve(request.path_info)
    except Resolver404:
        return "(no route)"
    path = request.path
    parts = (part for part in (*match.args, *match.kwargs.values()) if not isinstance(part, int))
    for part in sorted(filter(None, map(str, parts)), key=len, reverse=True):
        path = path.replace(part, "*")
    return path


class JsonFormatter(logging.Formatter):
    """A call adds fields with `extra={"facts": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        texts = {"message": record.getMessage()}
        if record.exc_info:
            texts["exception"] = self.formatException(record.exc_info)
        # Django's own messages quote the path.
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest) and request.path != "/":
            # It writes what is not ASCII as escapes.
            for path in (request.path, request.path.encode("unicode_escape").decode()):
                texts = {key: text.replace(path, safe_path(request)) for key, text in texts.items()}
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "request_id": current_request_id() or None,
            **{key: _SECRETS.sub("*", text) for key, text in texts.items()},
            **getattr(record, "facts", {}),
        }
        return json.dumps(entry, default=str)
