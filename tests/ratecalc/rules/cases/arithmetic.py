from ratecalc.reading import kinds
from ratecalc.templates.pa_data import T2, T3, T4
from ratecalc.templates.pa_development import T5, T5A, T6, T8
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_summary import Continuance
from ratecalc.templates.urrt import PlanRates, Plans, Projection
from ratecalc.templates.urrt_legacy import Premium
from tests.support.engine.edits import garble, put, without
from tests.support.engine.rule_cases import (
    BRONZE,
    CATASTROPHIC,
    KHPC,
    KHPE,
    UPMC,
    fails,
    mistyped,
    not_run,
    passes,
)

RULE, UNREADABLE = "arithmetic", "unreadable-value"
RATIO, PROFIT = T5.paid_to_allowed.key(), T6.profit.key()
TERMINATED = "33871PA0120006"

CASES = [
    passes(RULE, KHPC),
    passes(RULE, KHPE),
    fails(RULE, UPMC, at=T2.cost_sharing.key("manual"), says="$161,158,154"),
    mistyped(RULE, KHPC, T3.annual.key("experience"), 0.0808),
    mistyped(RULE, KHPC, T4.ultimate.key("experience", "2018-06"), 100_000),
    mistyped(RULE, KHPC, T5.paid.key(), 317.76, says="$436.86 × 0.704"),
    mistyped(RULE, KHPC, T8.trend.key("current"), 38.84),
    mistyped(RULE, KHPC, T10.pure_premium.key(BRONZE), 402.78),
    mistyped(RULE, KHPE, Projection.market_adjusted.key(), 574.43),
    mistyped(RULE, KHPE, Continuance.claims.key("projection", "total"), 1_187_000_000),
    mistyped(RULE, UPMC, Premium.incurred.key(), 335.34),
    passes(RULE, KHPE, put(PlanRates.plan_adjusted.key(TERMINATED), 400), name="terminated plan"),
    passes(
        RULE,
        KHPC,
        put(Plans.change.key(BRONZE), -0.071),
        put(Plans.change.key(CATASTROPHIC), -0.122),
        name="plans' changes printed to a tenth of a point",
    ),
    not_run(RULE, KHPC, without(kinds.URRT, kinds.PA_EXHIBITS), says="URRT or the PA exhibits"),
    passes(UNREADABLE, KHPC),
    fails(UNREADABLE, KHPC, garble(RATIO, "#REF!"), at=RATIO, says="the error #REF!"),
    fails(UNREADABLE, KHPC, garble(RATIO, "see memo"), at=RATIO, says="not a number"),
    fails(UNREADABLE, KHPC, garble(PROFIT, 2.0), at=PROFIT, says="2% or 200%"),
    passes(UNREADABLE, KHPC, garble(T5A.trend.key("Q2"), "#REF!"), name="small-group table"),
    passes(
        UNREADABLE, KHPE, garble(PlanRates.network.key(TERMINATED), "#N/A"), name="terminated plan"
    ),
]
