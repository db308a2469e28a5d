"""Making a request of the staged world as one caller or another, and undoing what it did."""

import html
import io
import json
import re
import zipfile
from dataclasses import dataclass
from functools import cached_property, lru_cache
from http.cookies import SimpleCookie

import pytest
from django.conf import settings
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.template import Template
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import reverse

from filings import storage
from filings.models.events import Event
from filings.models.people import Role
from filings.models.tokens import Scope
from filings.services.tokens import issue_token
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import pages_as
from tests.support.files.documents import pdf_text

ACCESS_LOG = {"document_accessed", "record_downloaded"}
_WRITE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "?(\w+)')
_BOOKKEEPING = {"django_session", "filings_requestcount", "ratedesk_cache"}
_NUL = re.compile(r"\x00|(?<!\\)\\u0000")


@dataclass
class Answer:
    response: object
    body: bytes
    changed: set
    """The tables written, with "files" and "mail". The access log does not count."""
    logged: list
    """The events that it added to the access log."""

    @property
    def status(self):
        return self.response.status_code

    @property
    def is_denied(self):
        to_sign_in = self.response.get("Location", "").startswith(reverse("account_login"))
        return self.status in (401, 403, 404) or to_sign_in

    @property
    def left_no_trace(self):
        return not (self.changed or self.logged)

    @property
    def is_page(self):
        return self.response.get("Content-Type", "").startswith("text/html")

    @cached_property
    def messages(self):
        return [str(each) for each in getattr(self.response.wsgi_request, "_messages", [])]

    @cached_property
    def text(self):
        """All that its reader could find in it."""
        inside = (f"{name} {words_in(data)}" for name, data in parts_of(self.body))
        return "\n".join([*self.response.headers.values(), *self.messages, *inside])

    def __repr__(self):
        said = self.messages or ("" if self.is_page else self.body[:200])
        return f"<{self.status} {self.response.get('Location', '')} {said} wrote {self.changed}>"


def parts_of(data, name=""):
    """A file; or, for a zip, workbook or Word file, all the files in it, to any depth."""
    if not data.startswith(b"PK\x03\x04"):
        yield name, data
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.namelist():
            yield from parts_of(archive.read(member), f"{name}/{member}".removeprefix("/"))


@lru_cache(maxsize=500)
def words_in(data):
    if data.startswith(b"%PDF"):
        return pdf_text(data)
    return html.unescape(data.decode(errors="replace"))


class _Watch:
    """What a request writes, less what it rolls back itself."""

    def __init__(self):
        self.tables, self.files, self._at_savepoint = set(), set(), {}

    def __call__(self, execute, sql, parameters, many, context):
        # PostgreSQL refuses it, and SQLite must not hide that.
        assert not any(_NUL.search(p) for p in parameters or () if isinstance(p, str)), sql
        result, written = execute(sql, parameters, many, context), _WRITE.match(sql)
        if written and ("INSERT" in written[0] or context["cursor"].rowcount):
            self.tables.add(written[1])
        elif sql.startswith("SAVEPOINT"):
            self._at_savepoint[sql.split()[-1]] = set(self.tables)
        elif sql.startswith("ROLLBACK TO"):
            self.tables = self._at_savepoint[sql.split()[-1]]
        return result

    def store(self, content, keep=storage.store):
        self.files.add("files")
        return keep(content)


class Callers:
    """The world's people by session on pages and by token in the API, and two more.

    "anonymous" has neither. "unscoped" has only a supervisor's token without the filings scope.
    """

    def __init__(self, world):
        self._client = Client(raise_request_exception=False)
        self._sessions, self._tokens = {}, {}
        for name, person in world.people.items():
            self._sessions[name] = pages_as(person).session.session_key
            scopes = [Scope.UNPUBLISHED_RATES] if person.role == Role.API_CLIENT else Scope
            self._tokens[name] = issue_token(person, "Test", scopes)
        supervisor = world.people["supervisor"]
        self._tokens["unscoped"] = issue_token(supervisor, "Rates", [Scope.UNPUBLISHED_RATES])
        self._last_event = Event.objects.latest("pk").pk

    def ask(self, caller, url, method="GET", data=None, by_token=None):
        """`by_token` is for giving a page a token, or the API a session."""
        is_api, headers = url.startswith("/api/"), {}
        self._client.cookies = SimpleCookie()
        if is_api if by_token is None else by_token:
            if caller in self._tokens:
                headers["Authorization"] = f"Bearer {self._tokens[caller]}"
        elif caller in self._sessions:
            self._client.cookies[settings.SESSION_COOKIE_NAME] = self._sessions[caller]
        watch, mailed = _Watch(), len(getattr(mail, "outbox", []))
        with transaction.atomic(), pytest.MonkeyPatch.context() as patch:
            patch.setattr(storage, "store", watch.store)
            # The test client would copy the context of every template, which is slow.
            patch.setattr(Template, "_render", lambda self, context: self.nodelist.render(context))
            with connection.execute_wrapper(watch):
                content = _encoded(data, is_api) if data is not None else ()
                response = self._client.generic(method, url, *content, headers=headers)
                body = response.getvalue()
            if response.exc_info:
                raise AssertionError(f"{caller}: {method} {url[:200]}") from response.exc_info[1]
            events, changed = [], watch.tables | watch.files
            if Event._meta.db_table in changed:
                events = list(Event.objects.filter(pk__gt=self._last_event))
            transaction.set_rollback(True)
        if all(event.kind in ACCESS_LOG for event in events):
            changed.discard(Event._meta.db_table)
        changed |= {"mail"} if len(getattr(mail, "outbox", [])) > mailed else set()
        logged = [event for event in events if event.kind in ACCESS_LOG]
        return Answer(response, body, changed - _BOOKKEEPING, logged)


def _encoded(data, is_api):
    files = {name: value for name, value in data.items() if isinstance(value, Upload)}
    if is_api and not files:
        return json.dumps(data, default=str), "application/json"
    form = data | {name: SimpleUploadedFile(*upload) for name, upload in files.items()}
    return encode_multipart(BOUNDARY, form), MULTIPART_CONTENT
