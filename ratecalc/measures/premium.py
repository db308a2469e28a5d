"""What the plans' rates bring in."""

from functools import partial

from ratecalc.core.algebra.choices import First
from ratecalc.core.algebra.expressions import Expr, Mean, Sum
from ratecalc.core.keys import Key
from ratecalc.core.units import DOLLARS, PROJECTED_COUNT
from ratecalc.measures.filed import Filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.stated import PROJECTED_MONTHS, Stated
from ratecalc.templates.conditions import offered
from ratecalc.templates.dimensions import AGE, PERIOD, PLAN, TOTAL
from ratecalc.templates.pa_data import T1
from ratecalc.templates.pa_development import T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PROJECTION, PlanClaims, PlanRates, Plans, Projection
from ratecalc.templates.urrt_legacy import LegacyPlans, Premium

_MONTHS = First(T1.projected.at(AGE, TOTAL), Projection.member_months, Premium.member_months)

PREMIUM_IN_EXHIBITS: tuple[Expr, ...] = (
    T10.calibrated.at(PLAN, TOTAL) * T10.calibration * T1.projected.at(AGE, TOTAL),
)
PREMIUM_IN_URRT: tuple[Expr, ...] = (
    Sum(PLAN, PlanRates.plan_adjusted * PlanClaims.member_months, offered).at(PERIOD, PROJECTION),
    Mean(PLAN, PlanRates.plan_adjusted, Plans.enrollment, offered) * Projection.member_months,
)
PREMIUM_IN_LEGACY_URRT: tuple[Expr, ...] = (
    (LegacyPlans.plan_adjusted * LegacyPlans.member_months).at(PLAN, TOTAL),
)
ADDED_REVENUE_FORMULA = (
    First(
        (T10.calibrated - T10.prior_rate) * T10.calibration,
        Plans.submission_change * Plans.current_premium,
    ).at(PLAN, TOTAL)
    * _MONTHS
)


def _worked_out(expr: Expr, filed: Filed) -> Stated | None:
    term = filed.development.ground(expr, {})
    if term is None or (value := filed.development.value_of(term)) is None:
        return None
    cells: list[Key] = filed.development.stated_inputs(term)
    return Stated(cells[0], value) if cells else None


def _premium(expr: Expr, filed: Filed) -> Stated | None:
    stated = _worked_out(expr, filed)
    return stated if stated and stated.value else None


MEMBER_MONTHS = Measure(
    "member_months",
    "Projected member months",
    PROJECTED_COUNT,
    "The member months that the filing expects in the plan year.",
    PROJECTED_MONTHS,
)
YEARLY_PREMIUM = Measure(
    "yearly_premium",
    "Yearly premium",
    DOLLARS,
    "The plans' rates over the projected member months. Where no plan has a rate, the required "
    "revenue stands in.",
    tuple(
        partial(_premium, expr)
        for expr in (
            *PREMIUM_IN_EXHIBITS,
            *PREMIUM_IN_URRT,
            *PREMIUM_IN_LEGACY_URRT,
            PlanClaims.premium.at(PLAN, TOTAL).at(PERIOD, PROJECTION),
            First(T6.required_revenue, Premium.gross_premium) * _MONTHS,
        )
    ),
)
ADDED_REVENUE = Measure(
    "added_revenue",
    "Added revenue",
    DOLLARS,
    "The change in the average rate over the projected member months.",
    (partial(_worked_out, ADDED_REVENUE_FORMULA),),
)
