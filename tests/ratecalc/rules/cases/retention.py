from ratecalc.reading import kinds
from ratecalc.templates.pa_development import T6, T9
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates
from ratecalc.templates.urrt_legacy import Premium
from tests.support.engine.edits import without
from tests.support.engine.rule_cases import BRONZE, KHPC, KHPE, UPMC, mistyped, not_run, passes

RULE = "tie.retention"

CASES = [
    passes(RULE, KHPC),
    passes(RULE, KHPE),
    passes(RULE, UPMC),
    mistyped(RULE, KHPC, T6.admin.key(), 0.1029, says="10.92%", replays=["khpc-2020 round 1 #19"]),
    mistyped(RULE, KHPC, T10.taxes.key(BRONZE), 0.0353),
    mistyped(RULE, KHPC, PlanRates.profit.key(BRONZE), 0.03),
    mistyped(RULE, KHPC, T9.admin.key("current"), 0.1063),
    mistyped(RULE, UPMC, Premium.profit.key(), 0.03),
    mistyped(RULE, KHPE, T6.profit.key(), 0.025, name="without Table 10"),
    not_run(RULE, KHPC, without(kinds.PA_EXHIBITS), says="Table 6 or 10"),
]
