"""Every route of the application, as the form of its address."""

from functools import cache
from urllib.parse import urlsplit

from django.urls import URLResolver, get_resolver, resolve
from django.utils.regex_helper import normalize


def _walk(patterns, prefix="", namespace=""):
    for each in patterns:
        form = prefix + normalize(each.pattern.regex.pattern)[0][0]
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from _walk(each.url_patterns, form, inner)
        else:
            yield f"{namespace}{each.name}", f"/{form}", each.callback


@cache
def _routes():
    found = list(_walk(get_resolver().url_patterns))
    names = [name for name, _, _ in found]
    assert len(set(names)) == len(names), "Two routes share a name"
    return found


def forms():
    """By name: "/filings/%(filing_id)s/"."""
    return {name: form for name, form, _ in _routes()}


def views():
    return {name: view for name, _, view in _routes()}


def route_at(url):
    return resolve(urlsplit(url).path).view_name
