from django.urls import URLPattern, URLResolver

from ratecalc.discovery import import_all

Route = URLPattern | URLResolver


def routes_of(*packages: str) -> list[Route]:
    """The `urlpatterns` of every module in these packages."""
    modules = [module for package in packages for module in import_all(package)]
    return [route for module in modules for route in getattr(module, "urlpatterns", [])]
