"""From a block's experience to its projected allowed claims: Table 3 and a column of Table 5."""

from dataclasses import dataclass
from typing import NamedTuple

from ratecalc.generator.experience import ClaimHistory, Month
from ratecalc.generator.issuers import Issuer

TREND_MONTHS = 24
CAPITATION = "Capitation"

# Each category's share of the claims that are not capitated, and its trend against the whole.
_CATEGORIES = {
    "Inpatient Hospital": (0.2, 0.0),
    "Outpatient Hospital": (0.3, 0.003),
    "Professional": (0.24, -0.018),
    "Other Medical": (0.03, -0.005),
    CAPITATION: (0.0, -0.03),
    "Prescription Drugs": (0.23, 0.02),
}


class Category(NamedTuple):
    name: str
    weight: float
    cost: float
    utilization: float
    induced: float
    months: int = TREND_MONTHS

    @property
    def use_factor(self) -> float:
        return (1 + self.utilization) * (1 + self.induced)

    @property
    def composite(self) -> float:
        return (1 + self.cost) * self.use_factor - 1

    @property
    def factor(self) -> float:
        return float((1 + self.composite) ** (self.months / 12))


@dataclass(frozen=True)
class ClaimProjection:
    experience: Month
    """The base period's total."""
    categories: list[Category]
    credibility: float
    morbidity: float
    demographics: float
    network: float
    benefits: float
    other: float

    @property
    def base(self) -> float:
        return self.experience.allowed_ehb / self.experience.members

    @property
    def months(self) -> int:
        return self.categories[0].months

    @property
    def trend_factor(self) -> float:
        return sum(category.weight * category.factor for category in self.categories)

    @property
    def annual_trend(self) -> float:
        return float(self.trend_factor ** (12 / self.months)) - 1

    @property
    def trended(self) -> float:
        return self.base * self.trend_factor

    @property
    def non_morbidity(self) -> float:
        return self.demographics * self.network * self.benefits * self.other

    @property
    def adjusted(self) -> float:
        return self.trended * self.morbidity * self.non_morbidity


def project(
    issuer: Issuer,
    year: int,
    claims: ClaimHistory,
    *,
    credibility: float,
    morbidity: float,
    added_trend: float,
    network: float = 1.0,
    months: int = TREND_MONTHS,
) -> ClaimProjection:
    draw = issuer.dice("assumptions", year)
    trend = issuer.trend + draw.uniform(-0.004, 0.006) + added_trend
    total = claims.total
    capitated = total.capitation / total.allowed_ehb
    categories = []
    for name, (share, difference) in _CATEGORIES.items():
        if name == CAPITATION:
            categories.append(Category(name, capitated, round(trend + difference, 4), 0, 0, months))
            continue
        utilization, induced = round(draw.uniform(0.008, 0.022), 4), draw.choice((0, 0, 0.001))
        cost = round((1 + trend + difference) / (1 + utilization) / (1 + induced) - 1, 4)
        categories.append(
            Category(name, share * (1 - capitated), cost, utilization, induced, months)
        )
    demographics, benefits, other = (round(draw.uniform(0.997, 1.004), 3) for _ in range(3))
    return ClaimProjection(
        total, categories, credibility, morbidity, demographics, network, benefits, other
    )
