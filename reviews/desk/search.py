"""Finding words in objections, answers, notes, reasons and memoranda, among what the user may see.

The database narrows the rows by the ASCII runs of each term, which SQLite and PostgreSQL match
alike. The match itself is made here, so case, line breaks and curly quotes never matter.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from django.db import connection
from django.db.models import (
    BigIntegerField,
    Expression,
    Model,
    QuerySet,
    Subquery,
    TextField,
    Value,
)
from django.db.models.functions import Cast, Coalesce, Concat

from filings.models.documents import Document
from filings.models.events import Event, EventKind
from filings.models.filings import Filing
from filings.models.people import User
from filings.services.access_log import log_readings
from filings.templatetags.cells import source_url
from filings.text_index import may_hold
from ratecalc.core.figures import Source
from ratecalc.reading import kinds
from reviews.models.decisions import Disposition, RuleWaiver, Waiver
from reviews.models.disclosures import Disclosure
from reviews.models.precedent import PrintedExchange
from reviews.models.rounds import Objection, Response

M = TypeVar("M", bound=Model)

MOST_HITS, MOST_TERMS, LONGEST_QUERY = 50, 10, 200
_NEWEST = 90
"""Of a table's rows. A third of the documents are letters or memoranda."""
_BEFORE, _AFTER = 90, 210
_WITH_REASONS = (
    *(EventKind.FINDING_ASSESSED, EventKind.FACTOR_CHECKED, EventKind.OBJECTION_RESOLVED),
    *(EventKind.TIME_REQUESTED, EventKind.TIME_DECLINED, EventKind.ANSWERS_EXTENDED),
    *(EventKind.REVIEW_EXTENDED, EventKind.RECOMMENDED, EventKind.WITHDRAWN, EventKind.REOPENED),
    *(EventKind.RATES_REVOKED, EventKind.HISTORY_UNDONE, EventKind.TRADE_SECRET_CLAIMED),
)
"""Events whose text ends in someone's own words, after a colon."""


class Hit(NamedTuple):
    filing: Filing
    title: str
    url: str
    excerpt: list[tuple[str, bool]]
    """Pieces of text, each with whether it is a match."""
    document: Document | None = None


class Found(NamedTuple):
    kind: str
    hits: list[Hit]
    has_more: bool


class Query:
    """Every word, or phrase in quotes, must occur."""

    def __init__(self, text: str) -> None:
        quoted = re.findall(r'"([^"]*)"|([^\s"]+)', re.sub("[“”]", '"', text))
        terms = [words for phrase, word in quoted if (words := (phrase or word).split())]
        self.terms = terms[:MOST_TERMS]
        patterns = [
            r"\s+".join(re.sub("['’]", "['’]", re.escape(word)) for word in term)
            for term in self.terms
        ]
        self._each = [re.compile(pattern, re.IGNORECASE) for pattern in patterns]
        self._any = re.compile(f"({'|'.join(patterns)})", re.IGNORECASE)

    def narrow(self, rows: QuerySet[M], text: Expression | str) -> Iterator[M]:
        runs = re.findall("[A-Za-z0-9]+", " ".join(" ".join(term) for term in self.terms))
        narrowed: QuerySet[Any] = rows.alias(searched=Cast(text, TextField()))
        runs = sorted(set(runs), key=len, reverse=True)[:MOST_TERMS]
        for run in runs:
            narrowed = narrowed.filter(searched__icontains=run)
        newest = narrowed
        if (rows.model, text) == (Document, "pages"):
            # PostgreSQL would fetch all that its index finds, however few rows are wanted.
            newest = rows if connection.vendor == "postgresql" else newest
            narrowed = narrowed.filter(may_hold(runs))
        # The newest rows fill the page for a common word, and the rest are then never read.
        ids = rows.model._base_manager.order_by("-pk").values_list("pk", flat=True)
        older = Coalesce(Subquery(ids[_NEWEST : _NEWEST + 1]), 0, output_field=BigIntegerField())
        for part in (newest.filter(pk__gt=older), narrowed.filter(pk__lte=older)):
            yield from part.order_by("-id").iterator(chunk_size=20)

    def excerpt(self, text: str) -> list[tuple[str, bool]]:
        """Empty where the text does not match."""
        if not all(pattern.search(text) for pattern in self._each):
            return []
        text = " ".join(text.split())
        first = self._each[0].search(text)
        assert first is not None
        start = text.rfind(" ", 0, max(first.start() - _BEFORE, 0)) + 1
        start, end = max(start, first.start() - 2 * _BEFORE), first.end() + _AFTER
        shown = ("… " if start else "") + text[start:end] + ("…" if end < len(text) else "")
        return [(piece, bool(at % 2)) for at, piece in enumerate(self._any.split(shown)) if piece]


def search(user: User, text: str) -> list[Found]:
    """By kind, the newest first."""
    query = Query(text)
    sources = {
        "Objections": _objections,
        "Answers": _answers,
        "Objections and answers in packets": _printed,
        "Reviewers’ notes": _notes,
        "Decisions and waivers": _decisions,
        "Other notes and reasons": _reasons,
        "Memoranda and cover letters": _pages,
    }
    found = []
    for kind, source in sources.items() if query.terms else ():
        if hits := list(islice((hit for hit in source(user, query) if hit.excerpt), MOST_HITS + 1)):
            found.append(Found(kind, hits[:MOST_HITS], has_more=len(hits) > MOST_HITS))
    quoted = [hit.document for each in found for hit in each.hits if hit.document]
    log_readings(user, quoted, "Searched")
    return found


def _objections(user: User, query: Query) -> Iterator[Hit]:
    rows = Objection.objects.visible_to(user).select_related("round__filing__carrier")
    for row in query.narrow(rows, Concat("title", Value(" "), "text", output_field=TextField())):
        title = f"{row} (draft)" if row.round.is_draft else str(row)
        text = f"{row.title}. {row.text}" if row.title else row.text
        yield Hit(row.round.filing, title, row.get_absolute_url(), query.excerpt(text))


def _answers(user: User, query: Query) -> Iterator[Hit]:
    rows = Response.objects.visible_to(user).select_related("objection__round__filing__carrier")
    for row in query.narrow(rows, "text"):
        letter = row.objection.round
        title = str(row) if letter.answered_at else f"{row} (draft)"
        yield Hit(letter.filing, title, row.objection.get_absolute_url(), query.excerpt(row.text))


def _printed(user: User, query: Query) -> Iterator[Hit]:
    rows = PrintedExchange.objects.visible_to(user)
    rows = rows.select_related("document__submission__filing__carrier")
    rows = rows.defer("document__pages", "document__reading")
    for row in query.narrow(
        rows, Concat("question", Value(" "), "answer", output_field=TextField())
    ):
        excerpt = query.excerpt(
            f"{row.question} Answer: {row.answer}" if row.answer else row.question
        )
        filing = row.document.submission.filing
        yield Hit(filing, str(row), row.get_absolute_url(), excerpt, row.document)


def _notes(user: User, query: Query) -> Iterator[Hit]:
    rows = Event.objects.visible_to(user).filter(kind=EventKind.NOTE)
    rows = rows.select_related("actor", "filing__carrier", "filing__latest")
    for row in query.narrow(rows, "text"):
        if row.filing and row.filing.latest:
            url = f"{row.filing.latest.url('record')}?show=notes#event-{row.pk}"
            yield Hit(row.filing, f"Note by {row.actor}", url, query.excerpt(row.text))


def _decisions(user: User, query: Query) -> Iterator[Hit]:
    def hit(decision: Disposition, title: str, text: str) -> Hit:
        url = decision.submission.url("decision")
        return Hit(decision.filing, f"{decision}: {title}", url, query.excerpt(text))

    visible = Disposition.objects.visible_to(user)
    for row in query.narrow(visible.select_related("filing__carrier", "submission"), "reasons"):
        yield hit(row, "reasons", row.reasons)
    for kind in (Waiver, RuleWaiver):
        waivers: QuerySet[Any] = kind.objects.filter(disposition__in=visible)
        waivers = waivers.select_related("disposition__filing__carrier", "disposition__submission")
        for waiver in query.narrow(waivers, "reason"):
            yield hit(waiver.disposition, "waiver", waiver.reason)


def _reasons(user: User, query: Query) -> Iterator[Hit]:
    rows = Event.objects.visible_to(user).filter(kind__in=_WITH_REASONS, text__contains=": ")
    for row in query.narrow(
        rows.select_related("actor", "filing__carrier", "filing__latest"), "text"
    ):
        if row.filing and row.filing.latest:
            url = f"{row.filing.latest.url('record')}#event-{row.pk}"
            yield Hit(row.filing, f"By {row.actor}", url, query.excerpt(row.text))
    changes = Disclosure.objects.visible_to(user).select_related("submission__filing__carrier")
    for change in query.narrow(changes, "reason"):
        revision = change.submission
        url = revision.url("draft" if revision.is_draft else "comparison")
        title = f"Reason for a change in {str(revision).lower()}"
        yield Hit(revision.filing, title, url, query.excerpt(change.reason))


def _pages(user: User, query: Query) -> Iterator[Hit]:
    rows = Document.objects.visible_to(user).current().filter(kind__in=kinds.PROSE)
    rows = rows.filter(carried_from=None, submission__submitted_at__isnull=False)
    rows = rows.select_related("submission__filing__carrier").defer("reading")
    for row in query.narrow(rows, "pages"):
        submission = row.submission
        for number, text in enumerate(row.pages, 1):
            title = f"{row.name} of submission {submission.number}, page {number}"
            if excerpt := query.excerpt(text):
                url = source_url(submission, Source.on_page(row.name, number))
                yield Hit(submission.filing, title, url, excerpt, row)
