"""Issuers side by side, and which of them stand apart."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from ratecalc.core.units import Unit
from ratecalc.market.profile import Profile
from ratecalc.measures.assumptions import PAID_TO_ALLOWED
from ratecalc.measures.factors import DEMOGRAPHICS, OTHER, PLAN_DESIGN
from ratecalc.measures.mlr import FEDERAL_MLR
from ratecalc.measures.projection import ANNUAL_TREND, MORBIDITY, RISK_ADJUSTMENT
from ratecalc.measures.rate_changes import AVERAGE_CHANGE
from ratecalc.measures.retention import ADMIN, PROFIT

FEWEST_PEERS = 4
"""Among fewer issuers than this, none is called an outlier."""
_DEVIATIONS = 3
_MAD_TO_DEVIATION = 1.4826


class PeerMeasure(NamedTuple):
    name: str
    """A field of Profile."""
    label: str
    unit: Unit
    least_gap: float
    """Nearer to the median than this is no outlier, however closely the others agree."""

    def of(self, profile: Profile) -> float | None:
        value: float | None = getattr(profile, self.name)
        return value

    def request(self, value: float) -> str:
        """For a letter: the issuer's own figure, and nothing of its peers'."""
        return (
            f"{self.label} is {self.unit.show(value)} in this filing. Please derive it in an "
            "exhibit from the issuer's own data, and show its effect on the average rate."
        )


MEASURES = (
    PeerMeasure("rate_change", "Rate change", AVERAGE_CHANGE.unit, 0.05),
    PeerMeasure("trend", ANNUAL_TREND.label, ANNUAL_TREND.unit, 0.02),
    PeerMeasure("morbidity", MORBIDITY.label, MORBIDITY.unit, 0.03),
    PeerMeasure("risk_adjustment", RISK_ADJUSTMENT.label, RISK_ADJUSTMENT.unit, 50),
    PeerMeasure("admin", "Admin", ADMIN.unit, 0.03),
    PeerMeasure("profit", PROFIT.label, PROFIT.unit, 0.01),
    PeerMeasure("mlr", FEDERAL_MLR.label, FEDERAL_MLR.unit, 0.04),
)

ASSUMPTIONS = (
    *MEASURES[:3],
    *(
        PeerMeasure(factor.id, factor.measure.label, factor.measure.unit, 0.02)
        for factor in (DEMOGRAPHICS, PLAN_DESIGN, OTHER)
    ),
    PeerMeasure("paid_to_allowed", PAID_TO_ALLOWED.label, PAID_TO_ALLOWED.unit, 0.05),
    *MEASURES[3:],
)
"""What one filing is compared on. The market's table has room only for `MEASURES`."""


class Spread:
    """One measure over a market. It rests on medians, which an outlier cannot pull its way."""

    def __init__(self, measure: PeerMeasure, profiles: Sequence[Profile]) -> None:
        self.measure = measure
        self.values = sorted(v for v in map(measure.of, profiles) if v is not None)
        self.median = median(self.values) if self.values else None
        self.usual: tuple[float, float] | None = None
        """The range outside which a value is an outlier."""
        if self.median is not None and len(self.values) >= FEWEST_PEERS:
            deviation = _MAD_TO_DEVIATION * median(abs(v - self.median) for v in self.values)
            reach = max(_DEVIATIONS * deviation, measure.least_gap)
            self.usual = (self.median - reach, self.median + reach)

    def mark(self, value: float | None) -> str:
        """'High', 'Low' or ''."""
        if value is None or self.usual is None:
            return ""
        low, high = (round(bound, 9) for bound in self.usual)
        return "High" if round(value, 9) > high else "Low" if round(value, 9) < low else ""

    def rank(self, value: float) -> int:
        """From the highest, which is 1. Equal values share a rank."""
        return 1 + sum(round(other - value, 9) > 0 for other in self.values)
