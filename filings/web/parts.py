"""Parts of a page that load when they are wanted, and are pages of their own without script."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers

from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import filing_page


def part_or_page(
    request: SignedIn,
    submission: Submission,
    part: str,
    context: dict[str, Any],
    *,
    page: str,
    under: str,
) -> HttpResponse:
    """The template `page` must include `part`."""
    context = {"submission": submission, "filing": submission.filing, "part": part} | context
    if request.headers.get("HX-Request"):
        response = render(request, part, context)
    else:
        response = filing_page(request, submission, page, context, under=under)
    patch_vary_headers(response, ["HX-Request"])
    return response
