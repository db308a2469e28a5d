"""Routes that name a plan year's market."""

from functools import wraps
from typing import Any

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import URLPattern, re_path

from filings.web.access import View
from ratecalc.templates.vocabulary import MARKET_NAMES


def market_route(prefix: str, suffix: str, view: View, name: str) -> URLPattern:
    """PREFIX/2026/individual/SUFFIX. The view gets the year and the market."""

    @wraps(view)
    def find(request: HttpRequest, year: str, market: str, **more: Any) -> HttpResponseBase:
        return view(request, int(year), market, **more)

    markets = "|".join(MARKET_NAMES)
    route = rf"^{prefix}/(?P<year>[12][0-9]{{3}})/(?P<market>{markets})/{suffix}\Z"
    return re_path(route, find, name=name)
