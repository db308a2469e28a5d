"""Whether every table states the same figures for the experience period."""

from datetime import date
from functools import lru_cache

from ratecalc.core.algebra.choices import Nearest
from ratecalc.core.algebra.expressions import Expr, Row, Sum, When
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.development.formulas.pa_data import CAPITATION_PAID, NET_ALLOWED, NET_INCURRED
from ratecalc.development.relation import tie
from ratecalc.templates.conditions import credible
from ratecalc.templates.dimensions import AGE, BASIS, EXPERIENCE, MONTH, PERIOD, PLAN, TOTAL
from ratecalc.templates.pa_data import T0, T1, T2, T4
from ratecalc.templates.urrt import PROJECTION, Experience, PlanClaims, Plans, Projection, Trend
from ratecalc.templates.urrt_legacy import Claims, LegacyPlans, Premium

RULE = "tie.experience"


def _base_months(figures: Figures) -> tuple[str, ...]:
    start, end = (figures.date(f.key()) for f in (T0.experience_start, T0.experience_end))
    return _months(start, end) if start else ()


@lru_cache(maxsize=64)
def _months(start: date, end: date | None) -> tuple[str, ...]:
    first = start.year * 12 + start.month - 1
    last = end.year * 12 + end.month - 1 if end else first + 11
    return tuple(f"{month // 12}-{month % 12 + 1:02}" for month in range(first, last + 1))


def _in_base_period(figures: Figures, row: Row) -> bool:
    return row[MONTH] in _base_months(figures)


def _history_is_whole(figures: Figures, row: Row) -> bool:
    months = _base_months(figures)
    has_all = bool(months) and set(months) <= set(figures.members(T4.members, MONTH, row))
    return has_all and (row[BASIS] == EXPERIENCE or credible(figures, row))


def _history(field: Field) -> Expr:
    actual, manual = (
        Sum(MONTH, field, _in_base_period, caption=f"{table}, {field.label} over the base period")
        for table in (T4.name, T4.manual_name)
    )
    return When(lambda figures, row: row[BASIS] == EXPERIENCE, actual, manual)


def _actual(expr: Expr) -> Expr:
    return expr.at(BASIS, EXPERIENCE)


def _plans_total(expr: Expr, period: str = EXPERIENCE) -> Expr:
    return expr.at(PERIOD, period).at(PLAN, TOTAL)


# Table 4's claims include capitation, and its allowed claims are net of rebates; Table 2's are not.
for annual, monthly in (
    (T2.paid, Nearest(T2.paid, _history(T4.incurred), _history(T4.incurred) - CAPITATION_PAID)),
    (T2.premium, _history(T4.premium)),
    (T2.member_months, _history(T4.members)),
    (T2.cost_sharing, _history(T4.cost_sharing)),
    (T2.rebates, _history(T4.rebates)),
    (T2.ultimate, _history(T4.ultimate) - CAPITATION_PAID),
    (T2.allowed, _history(T4.allowed) - T2.rebates - CAPITATION_PAID),
):
    tie(RULE, annual, monthly, where=_history_is_whole, matter="monthly history")
tie(RULE, T1.experience.at(AGE, TOTAL), _actual(T2.member_months))

for federal, state in (
    (Experience.allowed, NET_ALLOWED),
    (Experience.incurred, NET_INCURRED),
    (Experience.premium, T2.premium),
    (Experience.risk_adjustment, T2.risk_adjustment),
    (Experience.member_months, T2.member_months),
    (Trend.base_total, T2.allowed_ehb),
    (Premium.experience_index_rate, T2.allowed_ehb),
):
    tie(RULE, federal, _actual(state), matter="Table 2")
tie(RULE, T2.reinsurance.at(BASIS, EXPERIENCE), Experience.reinsurance)
tie(
    RULE,
    PlanClaims.cost_sharing.at(PERIOD, EXPERIENCE).at(PLAN, TOTAL),
    When(
        lambda figures, row: bool(figures.number(PlanClaims.csr.key_at(row))),
        _actual(T2.cost_sharing) - PlanClaims.csr,
        _actual(T2.cost_sharing),
    ),
)
tie(RULE, Plans.enrollment.at(PLAN, TOTAL), T1.current.at(AGE, TOTAL))
tie(RULE, Projection.member_months, T1.projected.at(AGE, TOTAL))
tie(RULE, Premium.member_months, T1.projected.at(AGE, TOTAL))

for market, plans in (
    (Experience.allowed, PlanClaims.allowed),
    (Experience.reinsurance, PlanClaims.reinsurance),
    (Experience.incurred, PlanClaims.incurred),
    (Experience.risk_adjustment, PlanClaims.risk_adjustment),
    (Experience.premium, PlanClaims.premium),
    (Experience.member_months, PlanClaims.member_months),
):
    tie(RULE, market, _plans_total(plans), matter="plans' totals")
tie(RULE, Projection.member_months, _plans_total(PlanClaims.member_months, PROJECTION))
tie(RULE, Premium.member_months, LegacyPlans.member_months.at(PLAN, TOTAL))
tie(RULE, Claims.total, Experience.allowed_pmpm)
