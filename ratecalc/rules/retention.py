"""Whether every table loads the same expenses, taxes and profit."""

from collections.abc import Iterator

from ratecalc.algebra.choices import Nearest
from ratecalc.algebra.expressions import Mean, Row
from ratecalc.fields.dimensions import CURRENT, PERIOD, PLAN, TOTAL, YEAR
from ratecalc.fields.pa_development import T6, T9
from ratecalc.fields.pa_plans import T10
from ratecalc.fields.urrt import PROJECTION, PlanClaims, PlanRates, Plans
from ratecalc.fields.urrt_legacy import Premium
from ratecalc.figures import Figures
from ratecalc.findings import Finding, NotRun, Severity
from ratecalc.formulas.conditions import offered
from ratecalc.formulas.relation import tie
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.plan_factors import in_both, in_table_10
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations, untied
from ratecalc.rules.review import Review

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


@rule(
    RULE,
    Severity.ERROR,
    title="Admin, taxes and profit are the same in Tables 6, 9 and 10 and the URRT",
    authority=SINGLE_RISK_POOL,
    request="Please confirm the retention that the rates include, and show it in every exhibit.",
)
def retention(review: Review) -> Iterator[Finding | NotRun]:
    yield from broken_relations(review, RULE, needs="Table 6 or 10, and another table of retention")
    yield from untied(review, T6, T10, Plans)
