"""Limits on requests, counted in the database: they hold across hosts, and without Redis."""

from django.conf import settings
from django.db import DatabaseError
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from filings.models.request_counts import count_request
from filings.models.tokens import Token
from filings.outages import Outage, outage_behind
from filings.web.clients import client_address


class Requests(BaseThrottle):
    """By token, or else by address. A limit of 0 is no limit."""

    prefix = ""

    def limit(self, request: Request) -> int:
        limit: int = settings.API_TOKEN_LIMIT if request.auth else settings.API_ANONYMOUS_LIMIT
        return limit

    def allow_request(self, request: Request, view: object) -> bool:
        token = request.auth
        client = token.client if isinstance(token, Token) else f"address {client_address(request)}"
        try:
            self.count = count_request(self.prefix + client)
        except DatabaseError as error:
            if outage_behind(error) != Outage.DISK_FULL:
                raise
            return True  # Rates can still be read from a full disk.
        return not 0 < self.limit(request) < self.count.requests

    def wait(self) -> float:
        return max(1, (self.count.until - timezone.now()).total_seconds())


class Downloads(Requests):
    """A whole table costs as much as hundreds of other requests."""

    prefix = "downloads by "

    def limit(self, request: Request) -> int:
        limit: int = settings.API_DOWNLOAD_LIMIT
        return limit
