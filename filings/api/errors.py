from typing import Any

from rest_framework.exceptions import APIException
from rest_framework.response import Response
from rest_framework.views import exception_handler

from filings.errors import Refused


class Conflict(APIException):
    status_code = 409


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    return exception_handler(Conflict(str(error)) if isinstance(error, Refused) else error, context)
