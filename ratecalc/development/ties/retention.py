"""Whether every table loads the same expenses, taxes and profit."""

from ratecalc.core.algebra.choices import Nearest
from ratecalc.core.algebra.expressions import Mean, Row
from ratecalc.core.figures import Figures
from ratecalc.development.relation import tie
from ratecalc.development.ties.plan_factors import in_both, in_table_10
from ratecalc.templates.conditions import offered
from ratecalc.templates.dimensions import CURRENT, PERIOD, PLAN, TOTAL, YEAR
from ratecalc.templates.pa_development import T6, T9
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PROJECTION, PlanClaims, PlanRates, Plans
from ratecalc.templates.urrt_legacy import Premium

RULE = "tie.retention"


def _without_table_10(figures: Figures, row: Row) -> bool:
    return not figures.has_table(T10)


_WEIGHTS = (
    Plans.enrollment,
    PlanClaims.member_months.at(PERIOD, PROJECTION),
    PlanClaims.premium.at(PERIOD, PROJECTION),
)

for market, by_plan, yearly, federal, legacy in (
    (T6.admin, T10.admin, T9.admin, PlanRates.admin, Premium.admin),
    (T6.taxes, T10.taxes, T9.taxes, PlanRates.taxes, Premium.taxes),
    (T6.profit, T10.profit, T9.profit, PlanRates.profit, Premium.profit),
):
    tie(RULE, market, by_plan.at(PLAN, TOTAL), matter=RULE)
    tie(RULE, yearly.at(YEAR, CURRENT), market, matter=RULE)
    tie(RULE, federal, in_table_10(by_plan), where=in_both, matter=RULE)
    tie(RULE, legacy, market, matter=RULE)
    means = (Mean(PLAN, federal, weight, offered) for weight in _WEIGHTS)
    tie(RULE, market, Nearest(market, *means), where=_without_table_10, matter=RULE)
