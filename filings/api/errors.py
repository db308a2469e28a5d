"""Every failure is JSON with a `detail`. A 400 also has a key for each field at fault."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import SuspiciousOperation, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from rest_framework.exceptions import APIException, ParseError, ValidationError
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler

from filings.errors import Refused
from filings.web.uploads import TOO_MANY_FILES


class Conflict(APIException):
    status_code = 409


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        error = Conflict(str(error))
    elif isinstance(error, TooManyFilesSent):
        error = ParseError(TOO_MANY_FILES)
    elif isinstance(error, SuspiciousOperation):
        error = ParseError("The request is too large or malformed.")
    response = exception_handler(error, context)
    if response and isinstance(error, ValidationError):
        fields = as_serializer_error(error)
        response.data = {**fields, "detail": " ".join(_sentences(fields))}
    # Even if a download was asked for.
    request = context["request"]
    request.accepted_renderer, request.accepted_media_type = JSONRenderer(), "application/json"
    return response


def _sentences(errors: Any, place: str = "") -> Iterator[str]:
    """'members.2.age: This field is required.'"""
    if isinstance(errors, str):
        yield f"{place}: {errors}" if place else errors
        return
    for key, inner in errors.items() if isinstance(errors, dict) else enumerate(errors):
        is_message = isinstance(errors, list) and isinstance(inner, str)
        unnamed = is_message or key == api_settings.NON_FIELD_ERRORS_KEY
        yield from _sentences(inner, place if unnamed else f"{place}.{key}".lstrip("."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return JsonResponse({"detail": "There is no such route. See /api/v1/docs/."}, status=404)
    return defaults.page_not_found(request, exception)
