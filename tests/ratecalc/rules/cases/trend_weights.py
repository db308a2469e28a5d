from ratecalc.templates.pa_data import T3
from tests.support.engine.edits import put
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, UPMC_INITIAL, fails, not_run, passes

RULE = "tie.trend-weights"
# Worksheet 1's PMPMs over their total of 354.13.
SHARES = {
    "inpatient": 0.1898,
    "outpatient": 0.3936,
    "professional": 0.1698,
    "other": 0.0341,
    "capitation": 0.0320,
    "drugs": 0.1807,
}

CASES = [
    passes(RULE, UPMC),
    passes(RULE, KHPC, *(put(T3.weight.key("experience", c), v) for c, v in SHARES.items())),
    fails(RULE, KHPC, at=T3.weight.key("experience", "professional"), says="21.99% against 16.98%"),
    fails(
        RULE,
        UPMC_INITIAL,
        at=T3.weight.key("manual", "other"),
        says="Table 3b",
        replays=["upmc-2019 round 2 #5"],
    ),
    not_run(RULE, KHPE, says="Table 3"),
]
