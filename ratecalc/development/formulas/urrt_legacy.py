"""The URRT in versions 2 to 4. Its index rate and its plans' rates are typed, not computed."""

from ratecalc.core.algebra.expressions import Mean, Sum
from ratecalc.development.formulas.shapes import (
    blend,
    column_total,
    detail,
    loaded,
    over_months,
    per_year,
)
from ratecalc.development.relation import formula
from ratecalc.templates.conditions import renewing
from ratecalc.templates.dimensions import CATEGORY, PLAN, TOTAL
from ratecalc.templates.urrt import Experience, Plans
from ratecalc.templates.urrt_legacy import LOAD_PMPM, Claims, LegacyPlans, Premium

for pmpm, utilization, cost, total in (
    (Claims.pmpm, Claims.utilization, Claims.cost, Claims.total),
    (
        Claims.projected_pmpm,
        Claims.projected_utilization,
        Claims.projected_cost,
        Claims.projected_total,
    ),
    (Claims.manual_pmpm, Claims.manual_utilization, Claims.manual_cost, Claims.manual_total),
):
    formula(pmpm, utilization * cost / 12_000)
    formula(total, Sum(CATEGORY, pmpm))
formula(
    Claims.projected_utilization,
    Claims.utilization * over_months(Claims.utilization_trend, Claims.months) * Claims.morbidity,
)
formula(
    Claims.projected_cost,
    Claims.cost * over_months(Claims.cost_trend, Claims.months) * Claims.other,
)

formula(Premium.manual_credibility, 1 - Premium.credibility)
formula(Premium.allowed, blend(Premium.credibility, Claims.projected_total, Claims.manual_total))
formula(Premium.paid, Premium.allowed * Premium.paid_to_allowed)
formula(Premium.before_reinsurance, Premium.paid - Premium.risk_adjustment)
formula(Premium.incurred, Premium.before_reinsurance - Premium.reinsurance)
formula(
    Premium.gross_premium, loaded(Premium.incurred, Premium.admin, Premium.taxes, Premium.profit)
)
for share, amount in LOAD_PMPM.items():
    formula(amount, share * Premium.gross_premium)
formula(Premium.gross_premium_total, Premium.gross_premium * Premium.member_months)
formula(Premium.increase, Premium.gross_premium / Experience.premium_pmpm - 1)
formula(Premium.annual_increase, per_year(1 + Premium.increase, Claims.months))

column_total(LegacyPlans.member_months, PLAN)
for rate in (Plans.current_premium, LegacyPlans.plan_adjusted):
    formula(rate.at(PLAN, TOTAL), Mean(PLAN, rate, LegacyPlans.member_months, detail(PLAN)))
formula(
    Plans.submission_change,
    Mean(PLAN, Plans.change, LegacyPlans.member_months * Plans.current_premium, renewing),
)
