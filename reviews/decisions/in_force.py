"""What has become of a filing's approved rates, in the words of the decision."""

from django.db.models import QuerySet

from filings.models.filings import Filing
from reviews.dates import long_date
from reviews.models.decisions import Disposition, Outcome
from reviews.rates.standing import revocation_of, same_start


def earlier_rates(decision: Disposition) -> str:
    """What a disapproval does with the rates approved before it. Empty if there were none."""
    approval = _approval_before(decision) if decision.outcome == Outcome.DISAPPROVED else None
    if approval is None:
        return ""
    rates = f"The rates approved on submission {approval.submission.number}"
    if revocation := revocation_of(approval, decision.decided_at):
        return f"{rates} were taken out of force on {long_date(revocation.revoked_at)}."
    if (successor := _successor(approval)) and successor.pk < decision.pk:
        return f"{rates} were superseded on {long_date(successor.decided_at)}."
    return f"{rates} stay in force. {how_it_ended(approval)}".strip()


def how_it_ended(approval: Disposition) -> str:
    """Empty while the approval stands."""
    if revocation := revocation_of(approval):
        when = long_date(revocation.revoked_at)
        return f"On {when}, the rates were taken out of force: {revocation.reason}"
    if successor := _successor(approval):
        return f"On {long_date(successor.decided_at)}, a later approval superseded the rates."
    return ""


def rates_since(decision: Disposition) -> str:
    """The sentence that keeps a decision from misleading about what may be charged."""
    approved = decision.outcome == Outcome.APPROVED
    return how_it_ended(decision) if approved else earlier_rates(decision)


def _approvals(filing: Filing) -> QuerySet[Disposition]:
    return Disposition.objects.filter(filing__in=same_start(filing), outcome=Outcome.APPROVED)


def _approval_before(decision: Disposition) -> Disposition | None:
    return _approvals(decision.filing).filter(filing=decision.filing, pk__lt=decision.pk).last()


def _successor(approval: Disposition) -> Disposition | None:
    return _approvals(approval.filing).filter(pk__gt=approval.pk).first()
