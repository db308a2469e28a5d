"""The state payment transfer formula of federal risk adjustment."""

from collections.abc import Sequence
from typing import NamedTuple

from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean

CATASTROPHIC = "Catastrophic"
METAL_AV = {CATASTROPHIC: 0.57, "Bronze": 0.60, "Silver": 0.70, "Gold": 0.80, "Platinum": 0.90}
METAL_DEMAND = {CATASTROPHIC: 1.00, "Bronze": 1.00, "Silver": 1.03, "Gold": 1.08, "Platinum": 1.15}
_CLAIMS_SHARE, _CLAIMS_SHARE_FROM = 0.86, 2018


class Segment(NamedTuple):
    """One plan in one rating area."""

    member_months: float
    risk_score: float
    av: float
    rating_factor: float
    induced_demand: float
    geographic_cost: float
    catastrophic: bool = False

    @property
    def with_risk(self) -> float:
        return self.risk_score * self.induced_demand * self.geographic_cost

    @property
    def without_risk(self) -> float:
        return self.av * self.rating_factor * self.induced_demand * self.geographic_cost


class Pool(NamedTuple):
    """A state's average premium, and its enrollment-weighted means of the segments' two terms."""

    premium: float
    with_risk: float
    without_risk: float


def transfer(segment: Segment, pool: Pool, plan_year: int) -> float:
    """Per billable member month, positive when received."""
    if min(pool) <= 0:
        raise TooThin("The market's premium and means must all be above zero.")
    premium = pool.premium * (_CLAIMS_SHARE if plan_year >= _CLAIMS_SHARE_FROM else 1)
    return premium * (segment.with_risk / pool.with_risk - segment.without_risk / pool.without_risk)


def market_transfers(
    segments: Sequence[Segment], premiums: Sequence[float], plan_year: int
) -> list[float]:
    """Every segment's transfer, given a whole market and each segment's premium PMPM."""
    priced = list(zip(segments, premiums, strict=True))

    def pool(catastrophic: bool) -> Pool:
        inside = [(s, premium) for s, premium in priced if s.catastrophic == catastrophic]
        return Pool(
            weighted_mean((premium, s.member_months) for s, premium in inside),
            weighted_mean((s.with_risk, s.member_months) for s, _ in inside),
            weighted_mean((s.without_risk, s.member_months) for s, _ in inside),
        )

    pools = {kind: pool(kind) for kind in {segment.catastrophic for segment in segments}}
    return [transfer(segment, pools[segment.catastrophic], plan_year) for segment in segments]
