"""A submission's lowest silver premiums, even where it is only rates from a public use file."""

from typing import NamedTuple

from filings.models.filings import Submission
from filings.models.plans import Plan
from filings.stored import rate_sets
from ratecalc.core.figures import Figures
from ratecalc.market.benchmark import lowest_silver
from ratecalc.market.profile import Profile
from ratecalc.templates.vocabulary import INDIVIDUAL
from reviews.models.digests import digest_of


class Silver(NamedTuple):
    counties: dict[str, list[int]]
    """As in the digest."""
    unknown_plans: tuple[str, ...] = ()
    """Those with rates, whose metal level nothing on record gives."""

    def is_unknown_in(self, fips: str) -> bool:
        return bool(self.unknown_plans) and self.counties.get(fips) == []


def silver_of(submission: Submission) -> Silver:
    """A plan keeps its metal level from year to year, so any filing of its carrier can give it."""
    digest = digest_of(submission)
    if digest.profile != Profile() or any(digest.counties.values()) or not digest.counties:
        return Silver(digest.counties)
    filing = submission.filing
    assert filing.effective_date is not None
    unstated = set(submission.plans.filter(metal="").values_list("hios_id", flat=True))
    described = Plan.objects.exclude(metal="").filter(
        submission__filing__carrier=filing.carrier_id,
        submission__submitted_at__isnull=False,
        hios_id__in=unstated,
    )
    plans = {plan.hios_id: plan for plan in described}
    silver = {
        plan.hios_id
        for plan in plans.values()
        if plan.metal == "Silver" and (plan.on_exchange or filing.market != INDIVIDUAL)
    }
    opening = submission.rates.filter(effective_date=filing.effective_date, plan_id__in=silver)
    found = lowest_silver(Figures(), rate_sets(opening), silver)
    counties = {fips: found.get(fips, []) for fips in digest.counties}
    return Silver(counties, tuple(sorted(unstated - plans.keys())))
