"""A filing's legal moves. Its status is set here and nowhere else."""

from enum import Enum, unique

from filings.errors import Refused
from filings.models.filings import OPEN, Filing, Status


@unique
class Transition(Enum):
    """The statuses that a move may start from, and the one that it leads to."""

    SUBMIT = (Status.DRAFT,), Status.SUBMITTED
    TAKE_UP = (Status.SUBMITTED,), Status.UNDER_REVIEW
    SEND_LETTER = (Status.SUBMITTED, Status.UNDER_REVIEW), Status.AWAITING_ISSUER
    ANSWER = (Status.AWAITING_ISSUER,), Status.UNDER_REVIEW
    APPROVE = OPEN, Status.APPROVED
    DISAPPROVE = OPEN, Status.DISAPPROVED
    WITHDRAW = OPEN, Status.WITHDRAWN
    REOPEN = (Status.APPROVED, Status.DISAPPROVED), Status.UNDER_REVIEW
    REVOKE = (Status.APPROVED,), Status.DISAPPROVED
    LOAD_AS_HISTORY = (Status.DRAFT,), Status.APPROVED
    UNDO_HISTORY = (Status.APPROVED,), Status.WITHDRAWN

    def __init__(self, sources: tuple[Status, ...], target: Status) -> None:
        self.sources, self.target = sources, target

    def is_legal_for(self, filing: Filing) -> bool:
        return filing.status in self.sources


def status_refusal(filing: Filing) -> Refused:
    state = "a draft" if filing.is_draft else filing.get_status_display().lower()
    return Refused(f"The filing is {state}.")


def move(filing: Filing, transition: Transition) -> None:
    """Make the move and save the filing, or refuse. The caller holds the filing's lock."""
    if not transition.is_legal_for(filing):
        raise status_refusal(filing)
    filing.status = transition.target
    filing.save()
