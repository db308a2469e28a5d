"""Lists that gain a plan year for ever show the latest few."""

from collections.abc import Iterable

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

YEARS_SHOWN = 3


def page_of_years(request: HttpRequest, years: Iterable[int]) -> "Page[int]":
    """For `_years.html`."""
    latest_first = sorted(set(years), reverse=True)
    return Paginator(latest_first, YEARS_SHOWN).get_page(request.GET.get("page"))
