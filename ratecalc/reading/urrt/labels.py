"""The rows and columns of each section of the URRT, in their printed order."""

from collections.abc import Iterable

from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.recognition import contents
from ratecalc.reading.recognition.lists import Expected, LabelList, line, named, optional
from ratecalc.reading.tables import TOTAL_LABEL, category_rows
from ratecalc.templates.added import PlanRatesAdded, ProjectionAdded
from ratecalc.templates.dimensions import CATEGORY, PERIOD, TOTAL
from ratecalc.templates.urrt import (
    EXPERIENCE_PMPM,
    PROJECTION_TOTALS,
    W1,
    W2,
    W3,
    Areas,
    Experience,
    Heading,
    PlanClaims,
    PlanRates,
    Plans,
    Projection,
    Trend,
)
from ratecalc.templates.urrt_legacy import (
    LOAD_PMPM,
    Claims,
    Increase,
    LegacyClaims,
    LegacyPlans,
    LegacyProducts,
    Premium,
)

_HOLDS = {
    Heading.carrier: contents.is_words,
    Heading.issuer_id: contents.is_issuer_id,
    Heading.state: contents.is_state,
    Heading.market: contents.is_market,
    **dict.fromkeys((Plans.product_name, Plans.plan_name, Plans.plan_type), contents.is_words),
    Plans.product: contents.is_id,
    Plans.plan_id: contents.is_id,
    Plans.metal: lambda cell: contents.is_metal(cell) or "not" in str(cell).lower(),
    Plans.category: contents.is_category,
    Plans.exchange: contents.is_exchange,
}
_SECTION = "Section..."
_COST, _UTILIZATION, _PMPM = Label("Cost"), Label("Utilization"), Label("PMPM")
UTILIZATION = Label("Utilization per 1,000")
_UNIT_COST = Label("Average Cost/Service")
_PERIOD_TOTALS = Label("Projected Period Totals")


def _lines(*fields: Field) -> list[Expected]:
    return [line(field, holds=_HOLDS.get(field)) for field in fields]


def _twins(fields: Iterable[Field], twins: dict[Field, Field]) -> list[Expected]:
    """Rows that have a second figure, in another column."""
    return [line(field, *filter(None, [twins.get(field)])) for field in fields]


def _total_column(place: str, fields: Iterable[Field]) -> LabelList:
    keys = [field.key(TOTAL) for field in fields]
    return LabelList(place, W2, "column", [named(TOTAL, TOTAL_LABEL, keys)])


# fmt: off
HEADING = LabelList(
    "urrt.heading", W1, "row",
    [
        *_lines(Heading.carrier, Heading.issuer_id, Heading.effective_date),
        line(Heading.experience_start, Heading.experience_end),
        *_lines(Heading.state, Heading.market),
    ],
    headings=["Unified Rate Review...", "Market Level Calculations...", _SECTION],
)

_AMOUNTS = [*EXPERIENCE_PMPM, Experience.member_months]
EXPERIENCE_COLUMNS = LabelList(
    "urrt.experience.columns", W1, "column",
    [
        named(TOTAL, Label("Total", "Experience Period Aggregate Amount"), _AMOUNTS),
        named("pmpm", _PMPM, EXPERIENCE_PMPM.values()),
    ],
    headings=["% of Prem"],
)
EXPERIENCE_ROWS = LabelList("urrt.experience.rows", W1, "row", _twins(_AMOUNTS, EXPERIENCE_PMPM))

TREND_TOTALS = {Trend.base: Trend.base_total, Trend.trended: Trend.trended_total}
TREND_COLUMNS = LabelList(
    "urrt.trend.columns", W1, "column",
    [
        line(Trend.base, Trend.base_total),
        line(Trend.cost_1, label=_COST), line(Trend.utilization_1, label=_UTILIZATION),
        line(Trend.cost_2, label=_COST), line(Trend.utilization_2, label=_UTILIZATION),
        line(Trend.trended, Trend.trended_total),
    ],
    headings=["Benefit Category"], arithmetic=[Trend],
)
TREND_ROWS = LabelList(
    "urrt.trend.rows", W1, "row",
    [
        *category_rows([field for field in Trend.all if field.dimensions]),
        named(TOTAL, TOTAL_LABEL, TREND_TOTALS.values()),
    ],
    arithmetic=[Trend], unsure=[Trend.base],
)
PROJECTION_ROWS = LabelList(
    "urrt.projection.rows", W1, "row",
    _twins((f for f in Projection.all if f not in PROJECTION_TOTALS.values()), PROJECTION_TOTALS),
    headings=["Information Not Releasable..."], arithmetic=[Projection], steps=ProjectionAdded.all,
)
PROJECTION_COLUMNS = LabelList(
    "urrt.projection.columns", W1, "column",
    [named(TOTAL, _PERIOD_TOTALS, PROJECTION_TOTALS.values())],
)

_CURRENT = (Plans.enrollment, Plans.current_premium)
PLAN_ROWS = LabelList(
    "urrt.plan.rows", W2, "row", _lines(*(field for field in Plans.all if field not in _CURRENT)),
    headings=[_SECTION, "Field #"],
)
_AT = PlanClaims.all.index(PlanClaims.loss_ratio)
_PMPM_HEADING = ["Per Member Per Month"]
EXPERIENCE_CLAIM_ROWS = LabelList(
    "urrt.claims.experience", W2, "row", [*PlanClaims.all[:_AT], *_CURRENT, *PlanClaims.all[_AT:]],
    headings=_PMPM_HEADING, arithmetic=[PlanClaims],
)
PROJECTED_CLAIM_ROWS = LabelList(
    "urrt.claims.projection", W2, "row", PlanClaims.all,
    headings=_PMPM_HEADING, arithmetic=[PlanClaims],
)
CLAIM_COLUMNS = _total_column("urrt.claims.columns", [*PlanClaims.all, *_CURRENT])
RATE_ROWS = LabelList(
    "urrt.rate.rows", W2, "row",
    [
        line(field, hint=Label("...silver load...")) if field is PlanRates.csr_load else field
        for field in PlanRates.all if field is not PlanRates.average_calibrated
    ],
    headings=["Administrative Costs"], arithmetic=[PlanRates], steps=PlanRatesAdded.all,
)
AREA_ROWS = LabelList("urrt.area.rows", W3, "row", [], unsure=Areas.all)

# Versions 2 to 4.
LEGACY_EXPERIENCE_ROWS = LabelList(
    "urrt4.experience.rows", W1, "row",
    [
        *_twins((Experience.premium, Experience.incurred, Experience.allowed), EXPERIENCE_PMPM),
        Premium.experience_index_rate, Experience.member_months,
    ],
)
LEGACY_TOTALS = {
    Claims.pmpm: Claims.total, Claims.projected_pmpm: Claims.projected_total,
    Claims.manual_pmpm: Claims.manual_total,
}
LEGACY_CLAIM_COLUMNS = LabelList(
    "urrt4.claims.columns", W1, "column",
    [
        line(Claims.utilization, label=UTILIZATION), line(Claims.cost, label=_UNIT_COST),
        line(Claims.pmpm, Claims.total, label=_PMPM),
        line(Claims.morbidity, label=Label("...risk Morbidity")),
        line(Claims.other, label=Label("Other")), line(Claims.cost_trend, label=_COST),
        line(Claims.utilization_trend, label=Label("Util", "Utilization")),
        line(Claims.projected_utilization, label=UTILIZATION),
        line(Claims.projected_cost, label=_UNIT_COST),
        line(Claims.projected_pmpm, Claims.projected_total, Premium.credibility, label=_PMPM),
        line(Claims.manual_utilization, label=UTILIZATION),
        line(Claims.manual_cost, label=_UNIT_COST),
        line(Claims.manual_pmpm, Claims.manual_total, Premium.manual_credibility, label=_PMPM),
    ],
    headings=["Benefit Category", "Utilization Description"], arithmetic=[Claims],
)
LEGACY_CLAIM_ROWS = LabelList(
    "urrt4.claims.rows", W1, "row",
    [
        *category_rows([field for field in Claims.all if field.dimensions == (CATEGORY,)]),
        named(TOTAL, TOTAL_LABEL, LEGACY_TOTALS.values()),
    ],
    arithmetic=[Claims], unsure=[Claims.pmpm],
)
LEGACY_MONTHS = LabelList("urrt4.months", W1, "row", [Claims.months])
_PREMIUM = Premium.all[Premium.all.index(Premium.allowed) : Premium.all.index(Premium.admin_pmpm)]
LEGACY_PREMIUM_COLUMNS = LabelList(
    "urrt4.premium.columns", W1, "column",
    [
        named("pmpm", Label("After Credibility"), _PREMIUM),
        named(TOTAL, _PERIOD_TOTALS, [Premium.member_months, Premium.gross_premium_total]),
    ],
)
LEGACY_PREMIUM_ROWS = LabelList(
    "urrt4.premium.rows", W1, "row",
    [
        line(Premium.allowed, Premium.credibility, Premium.manual_credibility),
        *_twins(_PREMIUM[1:], {**LOAD_PMPM, Premium.gross_premium: Premium.gross_premium_total}),
    ],
    headings=["Information Not Releasable..."], arithmetic=[Premium],
)
# Printed copies run Sections I and II together, and leave out most of Sections II to IV.
LEGACY_PLAN_ROWS = LabelList(
    "urrt4.plan.rows", W2, "row",
    [
        *_lines(Plans.product_name, Plans.product, Plans.metal, Plans.metal_av),
        *_lines(LegacyPlans.pricing_av, Plans.category, Plans.plan_type, Plans.plan_name),
        *_lines(Plans.plan_id, Plans.exchange), *map(optional, LegacyProducts.all),
        Plans.effective_date, optional(LegacyPlans.change_over_filing), Plans.change,
        optional(LegacyPlans.change_over_experience), optional(Plans.product_change),
        *map(optional, Increase.all), Plans.current_premium, LegacyPlans.member_months,
    ],
    headings=[_SECTION],
)
_LEGACY_CLAIMS = [optional(field) for field in LegacyClaims.all if PERIOD in field.dimensions]
LEGACY_EXPERIENCE_CLAIM_ROWS = LabelList(
    "urrt4.plan_claims.experience", W2, "row",
    [optional(LegacyClaims.experience_rate), *_LEGACY_CLAIMS],
)
LEGACY_PROJECTED_CLAIM_ROWS = LabelList(
    "urrt4.plan_claims.projection", W2, "row", [LegacyPlans.plan_adjusted, *_LEGACY_CLAIMS]
)
# fmt: on
