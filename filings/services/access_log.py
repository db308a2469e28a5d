from datetime import timedelta

from django.utils import timezone

from filings.models.documents import Document
from filings.models.events import Audience
from filings.models.people import User
from filings.services.events import record

_OPENED = "Opened"
_ONE_SITTING = timedelta(minutes=30)


def log_access(user: User, document: Document, how: str = "Downloaded") -> None:
    """Call it wherever a confidential document's content is handed out."""
    submission = document.submission
    record(
        submission.filing,
        user,
        "document_accessed",
        f"{how} {document.name} of submission {submission.number}",
        audience=Audience.ISSUER if submission.is_draft else Audience.DEPARTMENT,
        document=document.pk,
    )


def log_opening(user: User, document: Document) -> None:
    """Once a sitting: turning through a long sheet is one reading of it, not hundreds."""
    opened = document.submission.filing.events.filter(
        kind="document_accessed",
        actor=user,
        data__document=document.pk,
        text__startswith=_OPENED,
        at__gte=timezone.now() - _ONE_SITTING,
    )
    if not opened.exists():
        log_access(user, document, _OPENED)
