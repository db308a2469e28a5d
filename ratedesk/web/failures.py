"""What a page or the API says when a request fails on our side. It needs no database."""

import sys
from contextlib import suppress

from django.core.exceptions import TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.template.loader import render_to_string
from django.views import defaults

from filings.outages import Outage, outage_behind
from filings.tracing import current_request_id
from filings.web.uploads import TOO_LARGE, TOO_MANY_FILES
from ratecalc.reading.intake import limits
from ratedesk.web import Handler

_ADVICE = {
    Outage.DISK_FULL: "so this was not saved. Tell the Department, and try again later.",
    # The connection may have been lost just after the commit.
    Outage.DATABASE: "so this may not have been saved. Look again in a minute.",
    Outage.STORAGE: "so this could not be done. Try again in a minute.",
}
_FAULT = "The fault is ours and has been logged. Try again in a minute."


def server_error(request: HttpRequest) -> HttpResponse:
    return _failure(request, outage_behind(sys.exception()))


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if outage := outage_behind(exception):
        return _failure(request, outage)
    if isinstance(exception, TooManyFilesSent):
        _drain(request)
        return _refusal(request, TOO_MANY_FILES, 400)
    return defaults.bad_request(request, exception)


def require_whole_body(get_response: Handler) -> Handler:
    """Fails a request that is too long to read, or that `ratedesk serve` had no room for."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if failure := getattr(request.META.get("wsgi.input"), "failure", None):
            raise failure
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length[:20]) > limits.REQUEST_BYTES:
            return _refusal(request, TOO_LARGE, 413)
        return get_response(request)

    return middleware


def _refusal(request: HttpRequest, message: str, status: int) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    context = {"heading": "Too much at once", "message": message}
    return HttpResponse(render_to_string("500.html", context), status=status)


def _failure(request: HttpRequest, outage: Outage | None) -> HttpResponse:
    _drain(request)
    message = f"{outage.summary}, {_ADVICE[outage]}" if outage else _FAULT
    status = outage.status if outage else 500
    response: HttpResponse
    if request.path_info.startswith("/api/"):
        response = JsonResponse({"detail": message}, status=status)
    else:
        context = {"outage": outage, "message": message, "request_id": current_request_id()}
        response = HttpResponse(render_to_string("500.html", context), status=status)
    if outage:
        response["X-Outage"] = message  # for htmx, which shows no error page
        response["Retry-After"] = "60"
    return response


def _drain(request: HttpRequest) -> None:
    """A client that is still sending would see a broken connection in place of the answer."""
    with suppress(OSError):
        for _ in range(limits.UNPACKED_BYTES // limits.MB):
            if not request.read(limits.MB):
                break
