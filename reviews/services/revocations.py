"""Taking approved rates out of force."""

from django.db import transaction

from filings.errors import Refused
from filings.models.events import EventKind
from filings.models.filings import Filing
from filings.models.people import Role, User
from filings.services.events import record
from filings.services.guards import lock_all, lock_for, require_role
from filings.services.reanalysis import analyse_again, next_years
from filings.services.status import Transition, move
from reviews.models.decisions import Disposition, Outcome, Revocation
from reviews.rates.standing import same_start, standing_approval
from reviews.services.approved_rates import take_out_of_force
from reviews.services.reasons import given


def lock_to_decide(user: User, filing: Filing) -> Filing:
    """With the filings whose place it may take, as a decision on one bears on all."""
    require_role(user, Role.SUPERVISOR)
    lock_all(same_start(filing))
    return lock_for(user, filing.pk, Role.SUPERVISOR)


@transaction.atomic
def revoke(user: User, filing: Filing, reason: str) -> Revocation:
    """A filing that is approved is thereby disapproved. Any other keeps its status."""
    filing = lock_to_decide(user, filing)
    reason = given(reason, "the reason for taking the rates out of force")
    revocation = end_approval(user, filing, reason)
    submission = revocation.approval.submission
    if Transition.REVOKE.is_legal_for(filing):
        Disposition.objects.create(
            filing=filing,
            submission=submission,
            analysis=submission.analysis,
            outcome=Outcome.DISAPPROVED,
            reasons=reason,
            decided_by=user,
            decided_at=revocation.revoked_at,
        )
        move(filing, Transition.REVOKE)
    text = f"Took the rates approved on submission {submission.number} out of force: {reason}"
    record(filing, user, EventKind.RATES_REVOKED, text, number=submission.number)
    return revocation


def end_approval(user: User, filing: Filing, reason: str) -> Revocation:
    """The caller has used `lock_to_decide`, and records the event."""
    approval = standing_approval(filing)
    if approval is None:
        raise Refused("No approval of this filing stands, so it has no rates in force.")
    filing.approved = None
    filing.save()
    # In this order, as filings are locked before the clock of approved rates.
    analyse_again(next_years(filing))
    return Revocation.objects.create(
        approval=approval, reason=reason, revoked_by=user, revoked_at=take_out_of_force(approval)
    )
