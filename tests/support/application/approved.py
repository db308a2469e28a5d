"""Made-up rates put in force at once, as loaded history is: no files and no analysis."""

from datetime import date

from django.utils import timezone

from filings.models.filings import Filing, Status
from filings.models.plans import PREMIUM_FIELDS, FiledRate
from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import AGE_BANDS
from reviews.models.decisions import Disposition, Outcome
from reviews.services.approved_rates import put_in_force
from tests.support.application.app import actuary_of

PLAN = "99001PA0010001"
YEAR = date(2024, 1, 1), date(2024, 12, 31)
QUARTERS = [
    (date(2024, month, 1), date(2024, month + 2, last))
    for month, last in ((1, 31), (4, 30), (7, 30), (10, 31))
]


def rate_set(cents, period=YEAR, plan=PLAN, area=7, ages=AGE_BANDS, tobacco=None):
    """It starts at `cents`, and each band costs a dollar more than the one before."""
    rising = [cents + 100 * step for step in range(len(ages))]
    loaded = [each + tobacco for each in rising] if tobacco else None
    return RateSet(plan, area, *period, list(ages), rising, loaded)


def approved(*sets, market="individual", effective=None, plans=()):
    """A second call for the same issuer, market and date approves that filing anew."""
    actuary = actuary_of(sets[0].plan[:5])
    filing, _ = Filing.objects.get_or_create(
        carrier=actuary.carriers.get(),
        market=market,
        effective_date=effective or min(each.effective for each in sets),
        defaults={"status": Status.APPROVED, "created_by": actuary},
    )
    number = filing.submissions.count() + 1
    filing.latest = submission = filing.submissions.create(
        number=number, submitted_at=timezone.now()
    )
    filing.save()
    FiledRate.objects.bulk_create(
        FiledRate(submission=submission, **dict(zip(PREMIUM_FIELDS, each, strict=True)))
        for each in sets
    )
    for plan in plans:
        submission.plans.create(**plan)
    disposition = Disposition.objects.create(
        filing=filing, submission=submission, outcome=Outcome.APPROVED, decided_by=actuary
    )
    put_in_force(disposition)
    return disposition


def pull(client, route="rates", **filters):
    """Every page's results, and the last page."""
    page = client.get(f"/api/v1/{route}/", filters).json()
    results = page["results"]
    while page["next"]:
        page = client.get(page["next"]).json()
        results += page["results"]
    return results, page


def prices(results):
    """The youngest band's premium, and whether it is in force."""
    return [(each["non_tobacco"][0], each["superseded_at"] is None) for each in results]
