"""Whether Table 10 prices each plan as the URRT does, and averages as Tables 7 and 9 say."""

from ratecalc.core.algebra.choices import Nearest
from ratecalc.core.algebra.expressions import Expr, Row
from ratecalc.core.figures import Figures
from ratecalc.development.formulas.shapes import both, times_added
from ratecalc.development.relation import tie
from ratecalc.rating.plans import offered_in_exhibits
from ratecalc.templates.added import PlanRatesAdded, T10Added
from ratecalc.templates.conditions import continuing, discontinued, offered, priced_on_pool
from ratecalc.templates.dimensions import CURRENT, PLAN, TOTAL, YEAR
from ratecalc.templates.pa_development import T5, T7, T9
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans
from ratecalc.templates.urrt_legacy import LegacyPlans

RULE = "tie.plan-factors"


def _table_10_row(figures: Figures, row: Row) -> str:
    """The row that prices a plan: its own, or that of a plan mapped to it. '' for none."""
    if figures.get(T10.plan_id.key_at(row)) and not discontinued(figures, row):
        return row[PLAN]
    return offered_in_exhibits(figures).get(row[PLAN], "")


def in_both(figures: Figures, row: Row) -> bool:
    """A plan that the URRT and Table 10 both offer. Any other is a matter for `tie.plans`."""
    return offered(figures, row) and bool(_table_10_row(figures, row))


def in_table_10(expr: Expr) -> Expr:
    return expr.at(PLAN, _table_10_row)


def _average(expr: Expr) -> Expr:
    return expr.at(PLAN, TOTAL)


def _same_quarter(figures: Figures, row: Row) -> bool:
    """The URRT prices the first quarter; small-group exhibits may price the whole year."""
    return not priced_on_pool(figures, row)


_COST_SHARING = in_table_10(
    times_added(T10.pricing_av * T10.richness * T10.csr_load, T10Added.factor)
)
for federal, state in (
    (
        PlanRates.cost_sharing,
        _COST_SHARING / times_added(PlanRates.csr_load, PlanRatesAdded.factor),
    ),
    (PlanRates.network, in_table_10(T10.network)),
    (PlanRates.non_ehb, in_table_10(T10.non_ehb)),
    (PlanRates.catastrophic, in_table_10(T10.catastrophic)),
):
    tie(RULE, federal, state, where=in_both)
for federal, state in (
    (PlanRates.calibrated, in_table_10(T10.calibrated)),
    (LegacyPlans.plan_adjusted, in_table_10(T10.calibrated) * T10.calibration),
):
    tie(RULE, federal, state, where=both(in_both, _same_quarter))
# A discontinued plan's row describes the old plan, so only a plan's own row gives its AV.
tie(RULE, Plans.metal_av, T10.metal_av, where=both(offered, continuing))

for federal, divisor, average in (
    (PlanRates.age_calibration, T10.age_calibration, T7.age),
    (PlanRates.area_calibration, T10.area_calibration, T7.area),
    (PlanRates.tobacco_calibration, T10.tobacco_calibration, T7.tobacco),
):
    tie(RULE, federal, 1 / divisor)
    tie(RULE, average.at(YEAR, CURRENT), divisor)

for yearly, by_plan in (
    (T7.richness, T10.richness),
    (T7.network, T10.network),
    (T9.richness, T10.richness),
    (T9.network, T10.network),
    (T9.catastrophic, T10.catastrophic),
):
    tie(RULE, yearly.at(YEAR, CURRENT), _average(by_plan))
# Table 9 has no line for the CSR load, so issuers may show it as part of the pricing AV.
tie(
    RULE,
    T9.pricing_av.at(YEAR, CURRENT),
    Nearest(
        T9.pricing_av,
        _average(T10.pricing_av),
        _average(T10.pricing_av * T10.csr_load),
        T5.formula_paid_to_allowed,
    ),
)
