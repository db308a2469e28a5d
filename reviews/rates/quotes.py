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
ZIP_CODE = r"^[0-9]{5}(-?[0-9]{4})?$"
NOT_A_ZIP_CODE = "A ZIP code has five digits."


@dataclass(frozen=True)
class Quote:
    rate: ApprovedRate
    county: County
    shares: list[Share]
    zip_code: str = ""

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
        is_placed = self.zip_code and self.plan.partial_counties.get(self.county.fips)
        return notes_on(self.plan, None if is_placed else self.county)


def notes_on(plan: ApprovedPlan, county: County | None) -> list[str]:
    """What may keep a household from buying it. No county is named if its ZIP code is served."""
    notes = []
    if plan.is_catastrophic:
        notes.append(
            f"Only for those under {CATASTROPHIC_AGE_LIMIT}, "
            "or with a hardship or affordability exemption."
        )
    if county is None:
        return notes
    name = f"{county.name} County"
    if not plan.service_area:
        notes.append(f"Priced for this rating area. Ask the issuer if it is sold in {name}.")
    elif (codes := plan.partial_counties.get(county.fips)) is not None:
        where = f": ZIP {listing(codes, len(codes))}" if codes else ""
        notes.append(f"Sold only in part of {name}{where}.")
    return notes


def quote(
    rates: ApprovedRateQuerySet,
    county: County,
    day: date,
    market: str,
    members: Sequence[Member],
    zip_code: str = "",
) -> list[Quote]:
    """Cheapest first, for coverage that starts on `day`.

    `rates` are those in force for whoever asks, such as `ApprovedRate.objects.public()`.
    """
    offered = rates.filter(market=market).on(day).in_county(county)
    quotes = [
        Quote(rate, county, shares(rate.rate_set, members), zip_code)
        for rate in offered.select_related("approved_plan__carrier")
        if rate.approved_plan.is_sold_in(county, zip_code)
    ]
    return sorted(quotes, key=lambda each: (each.cents, each.rate.plan_id))
