"""An id and a line in the log for each request."""

import logging
import re
import time
import uuid

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.functional import empty

from filings.tracing import LONGEST_ID, traced
from ratedesk.logs import safe_path
from ratedesk.web import Handler

log = logging.getLogger(__name__)

_PROXYS_ID = re.compile(rf"[A-Za-z0-9-]{{8,{LONGEST_ID}}}")


def trace_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        given = request.headers.get("X-Request-ID", "")
        identifier = given if _PROXYS_ID.fullmatch(given) else uuid.uuid4().hex
        began = time.monotonic()
        with traced(identifier):
            response = get_response(request)
            if not request.path.startswith(str(settings.STATIC_URL)):
                facts = {
                    "method": request.method,
                    "path": safe_path(request),
                    "status": response.status_code,
                    "ms": round(1000 * (time.monotonic() - began)),
                    "user": _user_id(request),
                }
                log.info("Request", extra={"facts": facts})
        response["X-Request-ID"] = identifier
        return response

    return middleware


def _user_id(request: HttpRequest) -> int | None:
    """Only if the request has looked it up: the database may be down."""
    user = getattr(request, "user", None)
    return None if getattr(user, "_wrapped", None) is empty else getattr(user, "pk", None)
