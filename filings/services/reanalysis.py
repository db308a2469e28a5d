from django.db.models import Q

from filings.jobs.queue import request_analysis
from filings.models.filings import OPEN, Filing, FilingQuerySet, Status
from filings.services.guards import lock


def analyse_again(filings: FilingQuerySet) -> int:
    """Of those that are undecided, the latest submission and any draft. Returns how many."""
    undecided = filings.filter(status__in=(Status.DRAFT, *OPEN)).order_by("pk")
    open_filings = 0
    for pk in list(undecided.values_list("pk", flat=True)):
        filing: Filing = lock(pk)
        if filing.is_closed:
            continue
        open_filings += filing.is_open
        for submission in filing.submissions.filter(
            Q(pk=filing.latest_id or 0) | Q(submitted_at=None)
        ):
            request_analysis(submission)
    return open_filings


def next_years(filing: Filing) -> FilingQuerySet:
    """The filings that are checked against this one as their prior year."""
    assert filing.plan_year is not None
    same = Filing.objects.filter(carrier=filing.carrier_id, market=filing.market)
    return same.filter(effective_date__year=filing.plan_year + 1)
