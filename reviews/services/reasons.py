"""Guards that the review's services share."""

from filings.errors import Refused
from filings.models.filings import Filing
from filings.services.status import status_refusal

LONGEST_REASON = 20_000


def given(text: str, what: str) -> str:
    """A reason or a note as it is kept. `what` completes “Give …”."""
    text = text.replace("\r\n", "\n").replace("\0", "").strip()
    if not text:
        raise Refused(f"Give {what}.")
    if len(text) > LONGEST_REASON:
        raise Refused(f"That is too long: it may have {LONGEST_REASON:,} characters.")
    return text


def require_open(filing: Filing) -> None:
    if not filing.is_open:
        raise status_refusal(filing)
