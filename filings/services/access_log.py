from filings.models.documents import Document
from filings.models.events import Audience
from filings.models.people import User
from filings.services.events import record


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
