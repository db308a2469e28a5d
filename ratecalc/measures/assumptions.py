"""The assumptions that a reviewer looks at first."""

from typing import NamedTuple

from ratecalc.core.keys import Key
from ratecalc.core.units import FACTOR, PMPM, WHOLE_PERCENT
from ratecalc.development.graph import Development
from ratecalc.measures import projection, retention
from ratecalc.measures.measure import Measure
from ratecalc.measures.mlr import FEDERAL_MLR
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Premium

CREDIBILITY = Measure(
    "credibility",
    "Credibility of the experience",
    WHOLE_PERCENT,
    "The weight of the issuer's own experience. The manual rate has the rest.",
    (T5.credibility.key(EXPERIENCE), Projection.credibility.key(), Premium.credibility.key()),
)
PAID_TO_ALLOWED = Measure(
    "paid_to_allowed",
    "Paid-to-allowed ratio",
    FACTOR,
    "The share of allowed claims that the plans pay.",
    (T5.paid_to_allowed.key(), Premium.paid_to_allowed.key()),
)
REINSURANCE = Measure(
    "reinsurance", "Reinsurance PMPM", PMPM, "Recoveries, as paid.", (T5.reinsurance.key(),)
)
ALLOWED_RISK_ADJUSTMENT = Measure(
    "allowed_risk_adjustment",
    "Risk adjustment PMPM, allowed basis",
    PMPM,
    "The transfer over the paid-to-allowed ratio, as the URRT's Worksheet 1 states it.",
    (Projection.risk_adjustment.key(),),
)
ALLOWED_REINSURANCE = Measure(
    "allowed_reinsurance",
    "Reinsurance PMPM, allowed basis",
    PMPM,
    "Recoveries over the paid-to-allowed ratio, as the URRT states them.",
    (Projection.reinsurance.key(),),
)


class Assumption(NamedTuple):
    label: str
    key: Key
    value: float


def main_measures(development: Development) -> list[Measure]:
    """Those that this filing has the figures for."""
    transfer = projection.RISK_ADJUSTMENT
    measures = (
        projection.ANNUAL_TREND,
        projection.MORBIDITY,
        CREDIBILITY,
        PAID_TO_ALLOWED,
        transfer if transfer.stated(development) else ALLOWED_RISK_ADJUSTMENT,
        REINSURANCE if REINSURANCE.stated(development) else ALLOWED_REINSURANCE,
        retention.ADMIN,
        retention.TAXES,
        retention.PROFIT,
        FEDERAL_MLR,
    )
    return [measure for measure in measures if measure.stated(development)]


def main_assumptions(development: Development) -> list[Assumption]:
    found = ((measure, measure.stated(development)) for measure in main_measures(development))
    return [Assumption(measure.label, each.key, each.value) for measure, each in found if each]
