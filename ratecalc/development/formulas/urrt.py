"""The URRT from version 5 on."""

from ratecalc.core.algebra.expressions import Expr, Mean, Row, Sum, When, to_cents
from ratecalc.core.figures import Figures
from ratecalc.development.formulas.shapes import (
    blend,
    column_total,
    detail,
    loaded,
    plus_added,
    times_added,
)
from ratecalc.development.relation import formula
from ratecalc.templates.added import PlanRatesAdded, ProjectionAdded
from ratecalc.templates.conditions import later_quarter, offered, renewing
from ratecalc.templates.dimensions import CATEGORY, PLAN, PRODUCT, TOTAL
from ratecalc.templates.pa_development import T5A
from ratecalc.templates.urrt import (
    EXPERIENCE_PMPM,
    PLAN_PMPM,
    PROJECTION_TOTALS,
    Areas,
    Experience,
    PlanClaims,
    PlanRates,
    Plans,
    Projection,
    Trend,
)
from ratecalc.templates.vocabulary import plan_id

for total, pmpm in EXPERIENCE_PMPM.items():
    formula(pmpm, total / Experience.member_months)

formula(
    Trend.trended,
    Trend.base * Trend.cost_1 * Trend.utilization_1 * Trend.cost_2 * Trend.utilization_2,
)
formula(Trend.base_total, Sum(CATEGORY, Trend.base))
formula(Trend.trended_total, Sum(CATEGORY, Trend.trended))

NON_MORBIDITY = times_added(
    Projection.demographics * Projection.plan_design * Projection.other, ProjectionAdded.factor
)
formula(Projection.adjusted, Trend.trended_total * Projection.morbidity * NON_MORBIDITY)
formula(
    Projection.index_rate,
    to_cents(blend(Projection.credibility, Projection.adjusted, Projection.manual)),
)
formula(
    Projection.market_adjusted,
    plus_added(
        Projection.index_rate - Projection.reinsurance - Projection.risk_adjustment,
        ProjectionAdded.charge,
        ProjectionAdded.credit,
    )
    / (1 - Projection.exchange_fee),
)
EXCHANGE_FEE_PMPM = Projection.exchange_fee * Projection.market_adjusted
for line, total in PROJECTION_TOTALS.items():
    per_member: Expr = EXCHANGE_FEE_PMPM if line is Projection.exchange_fee else line
    formula(total, per_member * Projection.member_months)

formula(PlanRates.market_adjusted, Projection.market_adjusted)
formula(
    PlanRates.plan_adjusted,
    loaded(
        times_added(
            PlanRates.market_adjusted
            * PlanRates.cost_sharing
            * PlanRates.csr_load
            * PlanRates.network
            * PlanRates.non_ehb
            * PlanRates.catastrophic,
            PlanRatesAdded.factor,
        ),
        PlanRates.admin,
        PlanRates.taxes,
        PlanRates.profit,
    ),
    where=offered,
)
formula(
    PlanRates.calibrated,
    PlanRates.plan_adjusted
    * PlanRates.age_calibration
    * PlanRates.area_calibration
    * PlanRates.tobacco_calibration,
    where=offered,
)
formula(PlanRates.average_calibrated, Mean(PLAN, PlanRates.calibrated, Plans.enrollment, offered))
AGE_21_RATE = PlanRates.calibrated * Areas.factor * When(later_quarter, T5A.factor, 1)

for column in (*PLAN_PMPM, PlanClaims.member_months, Plans.enrollment):
    if column is not PlanClaims.incurred:
        column_total(column, PLAN)
formula(
    PlanClaims.incurred,
    PlanClaims.allowed - PlanClaims.reinsurance - PlanClaims.cost_sharing - PlanClaims.csr,
)
formula(
    PlanClaims.loss_ratio, PlanClaims.incurred / (PlanClaims.premium + PlanClaims.risk_adjustment)
)
for total, pmpm in PLAN_PMPM.items():
    formula(pmpm, total / PlanClaims.member_months)
formula(
    Plans.current_premium.at(PLAN, TOTAL),
    Mean(PLAN, Plans.current_premium, Plans.enrollment, detail(PLAN)),
)


def _renewing_in_product(figures: Figures, row: Row) -> bool:
    product = plan_id(figures.text(Plans.product.key_at(row)))
    return product == row[PRODUCT] and renewing(figures, row)


_PREMIUM = Plans.enrollment * Plans.current_premium
formula(Plans.product_change, Mean(PLAN, Plans.change, _PREMIUM, _renewing_in_product))
formula(Plans.submission_change, Mean(PLAN, Plans.change, _PREMIUM, renewing))
