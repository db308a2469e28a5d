"""What every request must pass before its view sees it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cache
from threading import Lock
from typing import IO, Any

from django.urls import path
from rest_framework.exceptions import NotAcceptable, ParseError, ValidationError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from filings.web.routes import LARGEST_ID
from ratecalc.core.wording import listing

_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")
_DEEPEST = 20

DESCRIBING = Lock()
"""drf-spectacular loads its extensions on first use, and fails if two threads do so at once."""


def unknown(name: str, known: Iterable[str]) -> str:
    known = sorted(known)
    if close := get_close_matches(name[:40].lower(), known, 1):
        return f"Not known here. Is “{close[0]}” meant?"
    return f"Not known here. This takes {listing(known, len(known)) or 'none'}."


class Negotiation(DefaultContentNegotiation):
    """The one step that DRF takes for every view, so the address is checked here too."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderers = list(renderers)
        _check_address(request)
        if asked := request.query_params.get("format"):
            named = [each for each in renderers if each.format == asked]
            if not named:
                formats = listing((each.format for each in renderers), last="or")
                raise ValidationError({"format": [f"Choose {formats}."]})
            renderers = named
        try:
            renderer, media_type = super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            # A file is sent as it is, whatever the client would have liked.
            return renderers[0], renderers[0].media_type
        return renderer, media_type


def _check_address(request: Request) -> None:
    match = request.resolver_match
    if match is None:
        return
    method = "get" if request.method == "HEAD" else str(request.method).lower()
    known = _parameters(match.route, match.func).get(method) if request.query_params else None
    if known is None:
        return
    faults = {}
    for name, values in request.query_params.lists():
        if name not in known and name != "format":
            faults[name] = [unknown(name, known)]
        elif len(values) > 1:
            faults[name] = ["Give it only once."]
        elif not values[0].strip() or _NOT_TEXT.search(values[0]):
            faults[name] = ["Give it a value, or leave it out."]
    if faults:
        raise ValidationError(faults)


@cache
def _parameters(route: str, view: Any) -> dict[str, set[str]]:
    """By method. The schema is the one list of what a route takes."""
    # DRF loads this module while it defines the views that the generator imports.
    from drf_spectacular.generators import SchemaGenerator

    with DESCRIBING:
        paths = SchemaGenerator(patterns=[path(route, view)]).parse(None, public=True)  # type: ignore[no-untyped-call]
    return {
        method: {each["name"] for each in operation.get("parameters", ()) if each["in"] == "query"}
        for operations in paths.values()
        for method, operation in operations.items()
    }


class StorableJSONParser(JSONParser):
    """Refuses what is valid JSON but would fail in a database."""

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        try:
            body = super().parse(stream, media_type, parser_context)
        except RecursionError as error:
            raise ParseError("The JSON is nested too deeply.") from error
        for place, value in _leaves(body, ()):
            if isinstance(value, str) and _NOT_TEXT.search(value):
                fault = "Text may not hold a NUL or half a surrogate pair."
            elif isinstance(value, int | float) and abs(value) > LARGEST_ID:
                fault = "The number is too large."
            else:
                continue
            raise ValidationError({place[0]: [fault]} if place else fault)
        return body


def _leaves(value: Any, place: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    if len(place) > _DEEPEST:
        raise ParseError("The JSON is nested too deeply.")
    if not isinstance(value, dict | list):
        yield place, value
        return
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield place, key
        yield from _leaves(inner, (*place, str(key)))
