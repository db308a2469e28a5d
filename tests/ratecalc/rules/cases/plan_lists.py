from ratecalc.reading import kinds
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.pa_rate_tables import PaRatePlans, PlanDesign
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Areas, Plans
from tests.support.engine.edits import drop_rates, put, remove, without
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

RULE = "tie.plans"
NO_HEADINGS = remove(PaRatePlans)

CASES = [
    passes(RULE, UPMC),
    passes(RULE, KHPE),
    passes(RULE, KHPC, NO_HEADINGS),
    passes(RULE, UPMC, put(Plans.metal.key(UPMC_PLAN), "Expanded Bronze"), name="expanded bronze"),
    fails(RULE, KHPC, at=PaRatePlans.metal.key(CATASTROPHIC, "6"), says="is Bronze according"),
    mistyped(RULE, KHPC, T10.metal.key(BRONZE), "Silver"),
    mistyped(RULE, KHPC, Plans.exchange.key(BRONZE), "Yes", says="on the exchange"),
    mistyped(RULE, KHPC, PlanDesign.areas.key(BRONZE, "1"), "6, 7", says="Areas 6, 7 and 9"),
    fails(
        RULE,
        KHPC,
        put(Plans.category.key(BRONZE), "Terminated"),
        at=T10.plan_id.key(BRONZE),
        says="but not in the URRT",
    ),
    fails(
        RULE,
        KHPC,
        drop_rates(plan=CATASTROPHIC),
        at=T10.plan_id.key(CATASTROPHIC),
        says="but not in the Rates Table",
    ),
    mistyped(RULE, KHPC, Areas.factor.key("8"), 1.02, says="Rating Area 8 is offered"),
    fails(RULE, UPMC, drop_rates(area=2), at=T13.proposed.key("2"), says="not in the Rates Table"),
    mistyped(RULE, KHPE, T15.areas.key(), "Rating Areas 6 and 8"),
    not_run(RULE, KHPE, without(kinds.PA_EXHIBITS), says="two documents"),
]
