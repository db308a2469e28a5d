from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10
from tests.support.engine.edits import doubted, put
from tests.support.engine.rule_cases import KHPC, fails, not_run, passes

RULE, RATIO = "reading.unrecognized", T5.paid_to_allowed.key()

CASES = [
    passes(RULE, KHPC),
    fails(RULE, KHPC, doubted(RATIO), at=("pa-exhibits.xlsx", "A1"), says="is unsure"),
    not_run("arithmetic", KHPC, put(RATIO, 0.5), doubted(RATIO), says="is unsure"),
    not_run("review.paid-to-allowed", KHPC, put(RATIO, 0.5), doubted(RATIO), says="is unsure"),
    not_run("tie.plan-factors", KHPC, doubted(T10.network.key()), says="is unsure"),
]
