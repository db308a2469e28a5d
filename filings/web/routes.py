from django.http import Http404, HttpRequest
from django.urls import URLPattern, URLResolver
from django.utils.deprecation import MiddlewareMixin

from ratecalc.core.discovery import import_all

Route = URLPattern | URLResolver
LARGEST_ID = 2**53
"""The largest whole number that every JSON client holds exactly."""


def routes_of(*packages: str) -> list[Route]:
    """The `urlpatterns` of every module in these packages."""
    modules = [module for package in packages for module in import_all(package)]
    return [route for module in modules for route in getattr(module, "urlpatterns", [])]


class ImpossibleIds(MiddlewareMixin):
    """A number in an address that no row has, and that a database would fail on, is a 404."""

    def process_view(
        self, request: HttpRequest, view: object, unnamed: object, named: dict[str, object]
    ) -> None:
        if any(isinstance(value, int) and value > LARGEST_ID for value in named.values()):
            raise Http404
