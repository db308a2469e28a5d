"""More time: for the Department to decide, or for an issuer to answer."""

from datetime import date

from django.db import transaction

from filings.errors import Refused
from filings.models.events import EventKind
from filings.models.filings import Filing
from filings.models.people import DEPARTMENT, Role, User
from filings.services.events import record
from filings.services.guards import lock_for
from reviews.dates import long_date
from reviews.desk.clock import days_until
from reviews.models.reviews import Extension, TimeRequest
from reviews.models.rounds import ObjectionRound
from reviews.services.clock import review_of
from reviews.services.reasons import given, require_open

MOST_DAYS = 366
"""Further off than this, a date is taken for a slip of the hand."""


@transaction.atomic
def extend_review(user: User, filing: Filing, until: date, reason: str) -> Extension:
    filing = lock_for(user, filing.pk, Role.SUPERVISOR)
    require_open(filing)
    review = review_of(filing)
    extension = _extend(user, filing, None, review.deemer_date, until, reason)
    review.extended_to = review.deemer_date = until
    review.save()
    record(filing, user, EventKind.REVIEW_EXTENDED, _told("the deemer date", extension))
    return extension


@transaction.atomic
def extend_answers(user: User, filing: Filing, until: date, reason: str) -> Extension:
    """This also grants a pending request, whether or not to the date that it asked for."""
    filing = lock_for(user, filing.pk, *DEPARTMENT)
    letter, due = _awaited(filing)
    extension = _extend(user, filing, letter, due, until, reason)
    letter.time_requests.pending().update(granted=True, reply=extension.reason)
    letter.due_date = until
    letter.save(update_fields=["due_date"])
    text = _told(f"the time to answer letter {letter.number}", extension)
    record(filing, user, EventKind.ANSWERS_EXTENDED, text)
    return extension


@transaction.atomic
def ask_for_time(user: User, filing: Filing, until: date, reason: str) -> TimeRequest:
    filing = lock_for(user, filing.pk, Role.ACTUARY)
    letter, due = _awaited(filing)
    if letter.time_requests.pending().exists():
        raise Refused("The Department has not yet replied to your last request.")
    _require_later(until, due)
    reason = given(reason, "the reason for the request")
    request = letter.time_requests.create(until=until, reason=reason, asked_by=user)
    text = f"Asked to answer letter {letter.number} by {long_date(until)}: {reason}"
    record(filing, user, EventKind.TIME_REQUESTED, text)
    return request


@transaction.atomic
def decline_time(user: User, filing: Filing, reason: str) -> None:
    filing = lock_for(user, filing.pk, *DEPARTMENT)
    letter, _ = _awaited(filing)
    reason = given(reason, "the reason for declining")
    if not letter.time_requests.pending().update(granted=False, reply=reason):
        raise Refused("No request for more time is pending.")
    text = f"Declined more time to answer letter {letter.number}: {reason}"
    record(filing, user, EventKind.TIME_DECLINED, text)


def _awaited(filing: Filing) -> tuple[ObjectionRound, date]:
    require_open(filing)
    letter = filing.rounds.open().first()
    if letter is None or letter.due_date is None:
        raise Refused("No letter awaits its answers.")
    return letter, letter.due_date


def _require_later(until: date, present: date) -> None:
    if until <= present:
        raise Refused(f"Choose a date after the present one, {long_date(present)}.")
    if days_until(until) < 0:
        raise Refused("Choose a date that has not passed.")
    if min(days_until(until), (until - present).days) > MOST_DAYS:
        raise Refused("One extension adds at most a year.")


def _extend(
    user: User,
    filing: Filing,
    letter: ObjectionRound | None,
    present: date,
    until: date,
    reason: str,
) -> Extension:
    _require_later(until, present)
    reason = given(reason, "the reason for the extension")
    return filing.extensions.create(
        round=letter, previous=present, until=until, reason=reason, granted_by=user
    )


def _told(what: str, extension: Extension) -> str:
    late = ", which had passed," if days_until(extension.previous) < 0 else ""
    return (
        f"Extended {what} from {long_date(extension.previous)}{late} "
        f"to {long_date(extension.until)}: {extension.reason}"
    )
