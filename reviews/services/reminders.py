"""Reminders of dates. Each goes once; a date that is extended earns new ones."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from filings.models.events import Audience, EventKind
from filings.models.filings import OPEN, Filing
from filings.services.events import record
from filings.services.guards import lock
from reviews.dates import long_date
from reviews.desk.clock import DEEMER_NEAR, days_until
from reviews.models.notifications import Reminder
from reviews.models.rounds import ObjectionRound
from reviews.services.clock import renew_estimates, review_of
from reviews.services.determinations import remind_of_determinations
from reviews.services.notifications import People, actuaries, notify, reviewers, supervisors

IMMINENT = 3


class Due(NamedTuple):
    about: str
    deadline: date
    text: str
    to: tuple[People, ...]
    audience: Audience
    page: str


def send_reminders() -> None:
    renew_estimates()
    remind_of_determinations()
    today = timezone.localdate()
    letters = ObjectionRound.objects.open().filter(due_date__lte=today + timedelta(IMMINENT))
    near = Q(review__deemer_date__lte=today + timedelta(DEEMER_NEAR))
    pressing = Filing.objects.filter(near | Q(pk__in=letters.values("filing")), status__in=OPEN)
    for pk in list(pressing.values_list("pk", flat=True)):
        _remind(pk)


@transaction.atomic
def _remind(filing_id: int) -> None:
    filing = lock(filing_id)
    if not filing.is_open or filing.latest is None:
        return
    for due in (*_of_deemer_date(filing), *_of_answers(filing)):
        if Reminder.objects.get_or_create(filing=filing, about=due.about, deadline=due.deadline)[1]:
            record(filing, None, EventKind.REMINDED, f"Reminder: {due.text}", audience=due.audience)
            told = [user for people in due.to for user in people(filing)]
            notify(told, filing, due.text, filing.latest.url(due.page))


def _of_deemer_date(filing: Filing) -> Iterator[Due]:
    """Only the most urgent: after an outage, the ones that it overtook are not sent."""
    day = review_of(filing).deemer_date
    left, text = days_until(day), f"The deemer date is {long_date(day)}."
    if left < 0:
        text = f"The deemer date, {long_date(day)}, has passed without a decision."
    if left <= DEEMER_NEAR:
        stage = "passed" if left < 0 else "imminent" if left <= IMMINENT else "near"
        to = (reviewers,) if stage == "near" else (reviewers, supervisors)
        yield Due(f"deemer {stage}", day, text, to, Audience.DEPARTMENT, "clock")


def _of_answers(filing: Filing) -> Iterator[Due]:
    letter = filing.rounds.open().first()
    if letter and (day := letter.due_date) and days_until(day) <= IMMINENT:
        late = days_until(day) < 0
        tense = "were" if late else "are"
        text = f"The answers to letter {letter.number} {tense} due on {long_date(day)}."
        about = f"letter {letter.number} {'passed' if late else 'imminent'}"
        to = (actuaries, reviewers) if late else (actuaries,)
        yield Due(about, day, text, to, Audience.BOTH, "clock")
