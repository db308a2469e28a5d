"""Call one of these wherever a confidential document's content is handed out."""

from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone

from filings.models.documents import Document
from filings.models.events import Audience, Event, EventKind
from filings.models.people import User

KIND = EventKind.DOCUMENT_ACCESSED
_ONE_SITTING = timedelta(minutes=30)


def log_access(user: User, document: Document, how: str = "Downloaded") -> None:
    _entry(user, document, how).save()


def log_opening(user: User, document: Document) -> None:
    log_readings(user, [document], "Opened")


def log_readings(user: User, documents: Iterable[Document], how: str) -> None:
    """Once a sitting: turning through a long sheet is one reading of it, not hundreds."""
    entries = {document.pk: _entry(user, document, how) for document in documents}
    recent = Event.objects.filter(
        filing__in={entry.filing_id for entry in entries.values()},
        kind=KIND,
        actor=user,
        text__startswith=how,
        at__gte=timezone.now() - _ONE_SITTING,
    )
    logged = set(recent.values_list("data__document", "audience"))
    Event.objects.bulk_create(
        entry for pk, entry in entries.items() if (pk, entry.audience) not in logged
    )


def _entry(user: User, document: Document, how: str) -> Event:
    submission = document.submission
    # Even the name of a file that was never sent is its own side's affair.
    is_filed = not (submission.is_draft or document.set_aside)
    return Event(
        filing_id=submission.filing_id,
        actor=user,
        kind=KIND,
        text=f"{how} {document.name} of submission {submission.number}",
        audience=Audience.DEPARTMENT if is_filed else Audience.preparing(submission),
        data={"document": document.pk},
    )
