from django.db.models import Q

from filings.models.filings import Filing, Status, Submission


def last_years_submission(filing: Filing, years_ago: int = 1) -> Submission | None:
    """The carrier's last approved submission in this market, of the plan year before."""
    if filing.plan_year is None:
        return None
    approved = Filing.objects.filter(
        Q(status=Status.APPROVED) | Q(approved__isnull=False),
        carrier=filing.carrier_id,
        market=filing.market,
        effective_date__year=filing.plan_year - years_ago,
    )
    last = approved.select_related("latest__analysis").order_by("effective_date", "id").last()
    return (last.approved or last.latest) if last else None
