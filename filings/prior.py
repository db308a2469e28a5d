from filings.models.filings import Filing, Status, Submission


def last_years_submission(filing: Filing) -> Submission | None:
    """The carrier's last approved submission in this market, of the plan year before."""
    if filing.plan_year is None:
        return None
    approved = Filing.objects.filter(
        carrier=filing.carrier_id,
        market=filing.market,
        status=Status.APPROVED,
        effective_date__year=filing.plan_year - 1,
    )
    last = approved.select_related("latest__analysis").order_by("effective_date").last()
    return last.latest if last else None
