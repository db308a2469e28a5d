"""Every measure, by the name under which a report gives it."""

from ratecalc.core.units import COUNT
from ratecalc.measures import mlr, premium, projection, rate_changes, retention
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.measure import Measure

LIVES = Measure(
    "lives",
    HEADLINES["lives"].label,
    COUNT,
    "The current members whom the rates would apply to.",
    (HEADLINES["lives"].stated,),
)

MEASURES = {
    measure.name: measure
    for measure in (
        rate_changes.AVERAGE_CHANGE,
        rate_changes.LOWEST_CHANGE,
        rate_changes.HIGHEST_CHANGE,
        LIVES,
        premium.MEMBER_MONTHS,
        premium.YEARLY_PREMIUM,
        premium.ADDED_REVENUE,
        projection.ANNUAL_TREND,
        projection.MORBIDITY,
        projection.RISK_ADJUSTMENT,
        retention.ADMIN,
        retention.TAXES,
        retention.PROFIT,
        mlr.FEDERAL_MLR,
    )
}
