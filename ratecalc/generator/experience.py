"""A year's claims as they turned out, month by month."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from ratecalc.generator.arithmetic import mean
from ratecalc.generator.issuers import Issuer
from ratecalc.generator.membership import BASE_YEAR, Membership
from ratecalc.generator.terms import Terms

_ALLOWED_PMPM = 590.0
_SEASON = (0.96, 0.94, 1.01, 0.99, 1.0, 0.99, 0.98, 1.01, 0.99, 1.04, 1.03, 1.06)
_REBATES = 0.045


class Month(NamedTuple):
    members: float
    ultimate: float
    """With capitation, before rebates."""
    capitation: float
    cost_sharing: float
    rebates: float
    """Negative."""
    non_ehb: float

    @property
    def allowed(self) -> float:
        return self.ultimate + self.cost_sharing + self.rebates

    @property
    def incurred(self) -> float:
        return self.ultimate + self.rebates

    @property
    def allowed_ehb(self) -> float:
        return self.allowed - self.non_ehb


def _added(months: Sequence[Month]) -> Month:
    return Month(*map(sum, zip(*months, strict=True)))


@dataclass(frozen=True)
class ClaimHistory:
    months: list[Month]

    @classmethod
    def of(cls, issuer: Issuer, year: int, members: Membership, terms: Terms) -> Self:
        draw = issuer.dice("claims", year)
        level = _ALLOWED_PMPM * issuer.risk * issuer.cost_level * draw.uniform(0.993, 1.007)
        plans = members.by_plan.items()
        paid_share = mean((terms.paid_share(design), lives) for design, lives in plans)
        non_ehb_share = 1 - 1 / mean((design.non_ehb, lives) for design, lives in plans)
        months = []
        for month, (count, season) in enumerate(zip(members.monthly, _SEASON, strict=True)):
            growth = (1 + issuer.trend) ** (year - BASE_YEAR + (month - 5.5) / 12)
            allowed = count * level * growth * season * draw.uniform(0.98, 1.02)
            shares = Month(
                members=0,
                ultimate=paid_share + _REBATES,
                capitation=issuer.capitated,
                cost_sharing=1 - paid_share,
                rebates=-_REBATES,
                non_ehb=non_ehb_share,
            )
            months.append(Month(count, *(round(allowed * share, 2) for share in shares[1:])))
        return cls(months)

    @classmethod
    def pooled(cls, blocks: Sequence["ClaimHistory"]) -> Self:
        return cls([_added(same) for same in zip(*(b.months for b in blocks), strict=True)])

    @property
    def total(self) -> Month:
        return _added(self.months)


class ExperienceYear(NamedTuple):
    """A year's claims, with the money that came in to pay them."""

    claims: ClaimHistory
    premium: float
    risk_adjustment: float
    reinsurance: float

    @property
    def incurred(self) -> float:
        return self.claims.total.incurred - self.reinsurance
