"""What was asked before on a finding's topic, among what the user may see."""

import re
from collections.abc import Iterator
from functools import reduce
from itertools import islice
from operator import and_, or_
from typing import NamedTuple

from django.db.models import Q

from filings.models.analyses import Finding
from filings.models.documents import Document
from filings.models.filings import Filing
from filings.models.people import REVIEWERS, User
from filings.services.access_log import log_readings
from filings.services.guards import require_role
from reviews.models.precedent import PrintedExchange
from reviews.models.rounds import Objection
from reviews.precedent.topics import closeness, phrases_of, topics_of

MOST_SHOWN = 6
_NEWEST = 500
"""Of the questions that hold a topic's words, from letters and from packets alike."""
_NO_ANSWER = re.compile(r"(?i)(?:\W|n/?a\b|not applicable)*")


class Precedent(NamedTuple):
    filing: Filing
    title: str
    url: str
    question: str
    answer: str
    same_point: bool = False
    """It was raised from a finding of the same rule and subject."""
    document: Document | None = None


def may_have_precedent(user: User, filing: Filing) -> bool:
    return user.reviews and (
        PrintedExchange.objects.visible_to(user).exists()
        or Objection.objects.visible_to(user).sent().exclude(round__filing=filing).exists()
    )


def asked_before(user: User, finding: Finding) -> list[Precedent]:
    """The closest first; then those that were answered, the same carrier's, and the latest."""
    require_role(user, *REVIEWERS)
    filing, phrases = finding.analysis.submission.filing, phrases_of(finding)
    topics, is_tie = topics_of(finding), finding.rule.startswith(("tie.", "arithmetic"))

    def nearness(each: Precedent) -> float:
        return 4 * each.same_point + closeness(each.question, topics, is_tie=is_tie)

    def rank(each: Precedent) -> tuple[float, ...]:
        near, is_theirs = nearness(each), each.filing.carrier_id == filing.carrier_id
        is_answered = not _NO_ANSWER.fullmatch(each.answer)
        return int(near), is_answered, is_theirs, near, each.filing.plan_year or 0

    found = [*_from_letters(user, finding, phrases), *_from_packets(user, phrases)]
    distinct: dict[tuple[int, str], Precedent] = {}
    for each in sorted(filter(nearness, found), key=rank, reverse=True):
        # A filing's first and final packets both print its first letter.
        distinct.setdefault((each.filing.pk, " ".join(each.question.split())), each)
    shown = list(islice(distinct.values(), MOST_SHOWN))
    log_readings(user, [each.document for each in shown if each.document], "Searched")
    return shown


def _holding(phrases: list[str], *columns: str) -> Q:
    """Narrows the rows. The patterns decide."""
    words = [re.findall("[A-Za-z0-9]+", phrase) for phrase in phrases]
    holds = (
        reduce(and_, (Q(**{f"{column}__icontains": word}) for word in each), Q())
        for each in words
        for column in columns
    )
    return reduce(or_, holds, Q(pk=None))


def _from_letters(user: User, finding: Finding, phrases: list[str]) -> Iterator[Precedent]:
    sent = Objection.objects.visible_to(user).sent()
    sent = sent.exclude(round__filing=finding.analysis.submission.filing_id)
    on_topic = sent.filter(_holding(phrases, "title", "text") | Q(findings__icontains=finding.rule))
    for row in on_topic.select_related("round__filing__carrier", "response").order_by("-id")[
        :_NEWEST
    ]:
        # Until the letter is answered, an answer is the issuer's own draft.
        is_answered = row.round.answered_at and hasattr(row, "response")
        yield Precedent(
            row.round.filing,
            str(row),
            row.get_absolute_url(),
            f"{row.title}\n{row.text}".strip(),
            row.response.text if is_answered else "",
            finding.identity in row.identities,
        )


def _from_packets(user: User, phrases: list[str]) -> Iterator[Precedent]:
    rows = PrintedExchange.objects.visible_to(user).filter(_holding(phrases, "question"))
    rows = rows.select_related("document__submission__filing__carrier")
    for row in rows.defer("document__pages", "document__reading").order_by("-id")[:_NEWEST]:
        filing, url = row.document.submission.filing, row.get_absolute_url()
        yield Precedent(filing, str(row), url, row.question, row.answer, document=row.document)
