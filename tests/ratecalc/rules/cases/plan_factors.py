from ratecalc.templates.pa_development import T7, T9
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans
from ratecalc.templates.urrt_legacy import LegacyPlans
from tests.support.engine.edits import put
from tests.support.engine.rule_cases import (
    BRONZE,
    CATASTROPHIC,
    KHPC,
    KHPE,
    UPMC,
    UPMC_PLAN,
    fails,
    mistyped,
    not_run,
    passes,
)

RULE = "tie.plan-factors"
RICHNESS = T7.richness.key("current")

CASES = [
    passes(RULE, KHPC),
    passes(RULE, UPMC),
    fails(
        RULE,
        KHPC,
        put(RICHNESS, 0.666),
        put(T10.richness.key("total"), 1.501),
        at=RICHNESS,
        says="1.501",
        replays=["khpc-2020 round 2 #8"],
    ),
    mistyped(RULE, KHPC, PlanRates.cost_sharing.key(BRONZE), 0.7608),
    mistyped(RULE, KHPC, T10.catastrophic.key(CATASTROPHIC), 0.7),
    mistyped(RULE, KHPC, PlanRates.age_calibration.key(), 1.599, name="not the reciprocal"),
    mistyped(RULE, KHPC, Plans.metal_av.key(BRONZE), 0.642),
    mistyped(RULE, KHPC, T9.pricing_av.key("current"), 0.619),
    mistyped(RULE, UPMC, LegacyPlans.plan_adjusted.key(UPMC_PLAN), 423.31),
    passes(
        RULE,
        KHPC,
        put(Plans.category.key(BRONZE), "Terminated"),
        put(PlanRates.cost_sharing.key(BRONZE), 0),
        name="terminated plan",
    ),
    not_run(RULE, KHPE, says="Table 10"),
]
