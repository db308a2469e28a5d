"""What each approved plan would cost a household."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ratecalc.core.wording import listing
from ratecalc.pennsylvania.counties import County
from ratecalc.rating.household import (
    CATASTROPHIC_AGE_LIMIT,
    Member,
    Share,
    may_buy_catastrophic,
    shares,
)
from reviews.models.approved_rates import ApprovedPlan, ApprovedRate, ApprovedRateQuerySet

OLDEST = 120
"""An age above this is a slip of the hand."""


@dataclass(frozen=True)
class Quote:
    rate: ApprovedRate
    county: County
    shares: list[Share]

    @property
    def plan(self) -> ApprovedPlan:
        return self.rate.approved_plan

    @property
    def cents(self) -> int:
        """For a month."""
        return sum(share.cents for share in self.shares)

    @property
    def needs_exemption(self) -> bool:
        members = [share.member for share in self.shares]
        return self.plan.is_catastrophic and not may_buy_catastrophic(members)

    @property
    def notes(self) -> list[str]:
        """What may keep this household from buying the plan."""
        notes, county = [], f"{self.county.name} County"
        if self.plan.is_catastrophic:
            notes.append(
                f"Only for those under {CATASTROPHIC_AGE_LIMIT}, "
                "or with a hardship or affordability exemption."
            )
        if not self.plan.service_area:
            notes.append(f"Priced for this rating area. Ask the issuer if it is sold in {county}.")
        elif (codes := self.plan.partial_counties.get(self.county.fips)) is not None:
            where = f": ZIP {listing(codes, len(codes))}" if codes else ""
            notes.append(f"Sold only in part of {county}{where}.")
        return notes


def quote(
    rates: ApprovedRateQuerySet, county: County, day: date, market: str, members: Sequence[Member]
) -> list[Quote]:
    """Cheapest first, for coverage that starts on `day`.

    `rates` are those in force for whoever asks, such as `ApprovedRate.objects.public()`.
    """
    offered = rates.filter(market=market).on(day).in_county(county)
    quotes = [
        Quote(rate, county, shares(rate.rate_set, members))
        for rate in offered.select_related("approved_plan__carrier")
    ]
    return sorted(quotes, key=lambda each: (each.cents, each.rate.plan_id))
