"""Telling people what has happened, in the application and by e-mail."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from django.dispatch import receiver
from django.utils import timezone

from filings.jobs.broker import publish_after_commit
from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing
from filings.models.people import REVIEWERS, Role, User
from filings.services.events import event_recorded
from reviews.desk import outbox
from reviews.models.notifications import Notification
from reviews.models.reviews import Review

People = Callable[[Filing], list[User]]


def notify(users: Iterable[User], filing: Filing | None, text: str, url: str) -> None:
    """Call it inside the transaction of what it tells of. `url` is a path on this site.

    The text goes by e-mail: it must hold no confidential figure, and nothing that a user typed
    but the name of the recipient's own file.
    """
    now = timezone.now()
    made = Notification.objects.bulk_create(
        Notification(
            user=user, filing=filing, text=text, url=url, mail_due_at=now if user.email else None
        )
        for user in dict.fromkeys(users)
        if user.is_active
    )
    if made:
        publish_after_commit(outbox.TASK)


def mark_read(user: User, ids: Iterable[int] | None = None) -> None:
    unread = Notification.objects.filter(user=user).unread()
    (unread if ids is None else unread.filter(pk__in=ids)).update(read_at=timezone.now())


def actuaries(filing: Filing) -> list[User]:
    return list(User.objects.filter(carriers=filing.carrier_id, role=Role.ACTUARY, is_active=True))


def supervisors(filing: Filing) -> list[User]:
    return list(User.objects.filter(role=Role.SUPERVISOR, is_active=True))


def reviewers(filing: Filing) -> list[User]:
    """The primary reviewer; or, while there is none, the supervisors."""
    assigned = Review.objects.filter(filing=filing).values("reviewer")
    primary = User.objects.filter(pk__in=assigned, role__in=REVIEWERS, is_active=True)
    return list(primary) or supervisors(filing)


class News(NamedTuple):
    text: str
    """Fixed words: an event's own text may quote a user."""
    tab: str
    to: tuple[People, ...]


_BOTH = (actuaries, reviewers)
NEWS: dict[str, News] = {
    EventKind.SUBMITTED: News("A submission has arrived.", "summary", (reviewers,)),
    EventKind.ASSIGNED: News("The review has been assigned to you.", "findings", (reviewers,)),
    EventKind.ROUND_SENT: News("The Department has sent an objection letter.", "objections", _BOTH),
    EventKind.RESPONSES_SENT: News(
        "The issuer has answered the objections.", "objections", (reviewers,)
    ),
    EventKind.TIME_REQUESTED: News(
        "The issuer asks for more time to answer.", "clock", (reviewers,)
    ),
    EventKind.TIME_DECLINED: News("The request for more time has been declined.", "clock", _BOTH),
    EventKind.ANSWERS_EXTENDED: News("The time to answer has been extended.", "clock", _BOTH),
    EventKind.REVIEW_EXTENDED: News("The deemer date has been extended.", "clock", _BOTH),
    EventKind.CLOCK_MOVED: News("The review period has changed.", "clock", _BOTH),
    EventKind.RECOMMENDED: News(
        "A recommendation awaits your decision.", "decision", (supervisors,)
    ),
    EventKind.APPROVED: News("The filing has been approved.", "decision", _BOTH),
    EventKind.DISAPPROVED: News("The filing has been disapproved.", "decision", _BOTH),
    EventKind.REOPENED: News("The filing has been reopened.", "decision", _BOTH),
    EventKind.RATES_REVOKED: News(
        "The filing's approved rates have been taken out of force.", "decision", _BOTH
    ),
    EventKind.HELD_BACK: News(
        "The scheduled release holds this filing's approval back, until it is decided again.",
        "public",
        (supervisors,),
    ),
    EventKind.WITHDRAWN: News("The filing has been withdrawn.", "record", (*_BOTH, supervisors)),
}


@receiver(event_recorded)
def _tell(event: Event, **signal: Any) -> None:
    news, filing = NEWS.get(event.kind), event.filing
    if news is None or filing is None or filing.latest is None:
        return
    told = [
        user
        for people in news.to
        for user in people(filing)
        if user != event.actor and event.audience in (Audience.BOTH, Audience.side_of(user))
    ]
    notify(told, filing, news.text, filing.latest.url(news.tab))
