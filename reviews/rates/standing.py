"""Which filing and which rates stand for a carrier, market and day.

Of a carrier's filings for one market and effective date, the last one approved stands, unless its
approval was revoked. Then none does: a superseded approval never comes back. Reopening, withdrawal
and disapproval change nothing by themselves.

Standing approvals lie one upon another, the latest effective date on top. For any plan, area and
day, the topmost with a rate sets the price. `reviews.services.approved_rates` stores that as
`ApprovedRate` rows, and `reviews.rates.snapshots` says which of them a reader sees.
"""

from collections.abc import Iterable
from datetime import date, datetime

from django.db.models import Prefetch, QuerySet

from filings.models.filings import Filing, Status
from reviews.models.decisions import Disposition, Outcome, Revocation


def start_of(filing: Filing) -> tuple[int, str, date | None]:
    """Filings that share this take one another's place."""
    return filing.carrier_id, filing.market, filing.effective_date


def same_start(filing: Filing) -> QuerySet[Filing]:
    """The sent filings that share its carrier, market and effective date, itself among them."""
    same = Filing.objects.filter(
        carrier=filing.carrier_id, market=filing.market, effective_date=filing.effective_date
    )
    return same.exclude(status=Status.DRAFT)


def with_decisions(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    decisions = Disposition.objects.select_related("revocation").defer("reasons")
    return filings.prefetch_related(Prefetch("dispositions", decisions))


def standing_approvals(
    filings: Iterable[Filing], as_of: datetime | None = None
) -> dict[int, Disposition]:
    """By the id of each filing that stands, now or at `as_of`.

    Give `with_decisions` of whole markets or carriers: a filing left out supersedes nothing.
    """
    approvals = [
        (decision, start_of(filing))
        for filing in filings
        for decision in filing.dispositions.all()
        if decision.outcome == Outcome.APPROVED and (as_of is None or decision.decided_at <= as_of)
    ]
    last = {start: each for each, start in sorted(approvals, key=lambda pair: pair[0].pk)}
    return {each.filing_id: each for each in last.values() if not revocation_of(each, as_of)}


def standing_approval(filing: Filing, as_of: datetime | None = None) -> Disposition | None:
    """This filing's approval, if it is the one that stands."""
    return standing_approvals(with_decisions(same_start(filing)), as_of).get(filing.pk)


def revocation_of(approval: Disposition, as_of: datetime | None = None) -> Revocation | None:
    revocation: Revocation | None = getattr(approval, "revocation", None)
    return revocation if revocation and (as_of is None or revocation.revoked_at <= as_of) else None
