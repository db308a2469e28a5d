"""After a POST: going on to the next page, or back with the reason."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect

from filings.errors import Refused


def go(request: HttpRequest, url: str) -> HttpResponse:
    """Redirect the whole page, whether or not htmx sent the request."""
    is_htmx = getattr(request, "htmx", False)
    return HttpResponseClientRedirect(url) if is_htmx else HttpResponseRedirect(url)


def referring_page(request: HttpRequest) -> str | None:
    referrer = request.headers.get("Referer", "")
    return referrer if url_has_allowed_host_and_scheme(referrer, {request.get_host()}) else None


def back(request: HttpRequest) -> HttpResponse:
    return go(request, referring_page(request) or reverse("home"))


@contextmanager
def refusals_on(form: BaseForm) -> Iterator[None]:
    """Show a refusal on the form, which keeps what was typed."""
    try:
        yield
    except Refused as refusal:
        form.add_error(None, str(refusal))


class RefusalMiddleware(MiddlewareMixin):
    """A view need not catch Refused, unless it has typed text to keep on the page."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refused):
            return None
        messages.error(request, str(error))
        return back(request) if request.method == "POST" else go(request, reverse("home"))
