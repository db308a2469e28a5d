"""Whether an increase at the review threshold is unreasonable, and telling CMS (45 CFR 154.210)."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.people import DEPARTMENT, Role, User
from filings.services.events import record
from filings.services.guards import lock, lock_for
from reviews.dates import long_date
from reviews.decisions.determination import at_threshold, due_after, is_business_day
from reviews.models.decisions import Determination, Disposition
from reviews.models.notifications import Reminder
from reviews.services.notifications import notify, reviewers, supervisors
from reviews.services.reasons import given


def begin_determination(
    disposition: Disposition, unreasonable: bool | None, explanation: str
) -> None:
    """Part of deciding. One that the decision leaves unstated is still owed."""
    if not at_threshold(disposition.analysis):
        if unreasonable is not None:
            raise Refused("No increase reaches the review threshold, so none is determined.")
        return
    Determination.objects.create(
        disposition=disposition,
        unreasonable=unreasonable,
        explanation="" if unreasonable is None else given(explanation, _WHY),
        due_on=due_after(timezone.localdate(disposition.decided_at)),
    )


_WHY = "the reasons why the increase is, or is not, unreasonable"


@transaction.atomic
def determine(
    user: User, determination: Determination, unreasonable: bool, explanation: str
) -> None:
    """State it, or correct it, until it has gone to CMS."""
    filing = lock_for(user, determination.disposition.filing_id, Role.SUPERVISOR)
    _require_unsent(determination)
    determination.unreasonable, determination.explanation = unreasonable, given(explanation, _WHY)
    determination.save()
    text = f"Determined that the increase is {determination}: {determination.explanation}"
    record(filing, user, EventKind.DETERMINED, text)


@transaction.atomic
def mark_sent(user: User, determination: Determination, sent_on: date) -> None:
    filing = lock_for(user, determination.disposition.filing_id, *DEPARTMENT)
    _require_unsent(determination)
    if determination.unreasonable is None:
        raise Refused("A supervisor must first record whether the increase is unreasonable.")
    decided = timezone.localdate(determination.disposition.decided_at)
    if not decided <= sent_on <= timezone.localdate():
        raise Refused(f"Give a day from the decision, {long_date(decided)}, to today.")
    determination.sent_on, determination.sent_by = sent_on, user
    determination.save()
    text = f"The determination was sent to CMS on {long_date(sent_on)}"
    record(filing, user, EventKind.DETERMINATION_SENT, text, audience=Audience.DEPARTMENT)


def _require_unsent(determination: Determination) -> None:
    determination.refresh_from_db()
    if determination.sent_on:
        raise Refused(f"The determination was sent to CMS on {long_date(determination.sent_on)}.")


def remind_of_determinations() -> None:
    """Once on each business day, until it is marked sent."""
    today = timezone.localdate()
    owed = list(Determination.objects.owed().select_related("disposition"))
    if owed and is_business_day(today):
        for determination in owed:
            _remind(determination, today)


@transaction.atomic
def _remind(determination: Determination, today: date) -> None:
    filing = lock(determination.disposition.filing_id)
    if Reminder.objects.get_or_create(filing=filing, about="determination", deadline=today)[1]:
        due = determination.due_on
        text = f"The determination {'was' if due < today else 'is'} due to CMS on {long_date(due)}."
        url = determination.disposition.submission.url("decision")
        notify([*reviewers(filing), *supervisors(filing)], filing, text, url)
