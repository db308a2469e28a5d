"""The OpenAPI schema, and a page that shows it without the internet."""

from functools import cache
from typing import Any

from csp.decorators import csp_update
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.requests import DESCRIBING
from filings.web.navigation import menu


@cache
def _schema() -> Any:
    with DESCRIBING:
        return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


class Schema(SpectacularAPIView):
    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return Response(_schema())


@login_not_required
@require_safe
@csp_update({"img-src": ["'self'", "data:"]})  # Swagger UI's stylesheet holds its own icons.
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


urlpatterns = [path("schema/", Schema.as_view(), name="schema"), path("docs/", docs, name="docs")]
menu("API", "api:docs", order=90, roles=None)
