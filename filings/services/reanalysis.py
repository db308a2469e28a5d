from django.db.models import Q

from filings.jobs.queue import request_analysis
from filings.models.filings import Filing, FilingQuerySet
from filings.services.guards import lock_all
from ratecalc.rules.review.actual_to_priced import YEARS


def analyse_again(filings: FilingQuerySet) -> int:
    """Of those undecided, the latest submission and any draft. Returns how many are open."""
    undecided = lock_all(filings.undecided())
    for filing in undecided:
        for submission in filing.submissions.filter(
            Q(pk=filing.latest_id or 0) | Q(submitted_at=None)
        ):
            request_analysis(submission)
    return sum(filing.is_open for filing in undecided)


def next_years(filing: Filing) -> FilingQuerySet:
    """The filings that are checked against this one as their prior year."""
    assert filing.plan_year is not None
    same = Filing.objects.filter(carrier=filing.carrier_id, market=filing.market)
    return same.filter(effective_date__year=filing.plan_year + 1)


def later_years(filing: Filing) -> FilingQuerySet:
    """As `next_years`, with those that set their experience against what this one priced."""
    assert filing.plan_year is not None
    same = Filing.objects.filter(carrier=filing.carrier_id, market=filing.market)
    years = filing.plan_year + 1, filing.plan_year + 1 + YEARS
    return same.filter(effective_date__year__range=years)
