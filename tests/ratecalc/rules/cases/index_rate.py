from ratecalc.templates.pa_development import T5, T9
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Premium
from tests.support.engine.edits import put
from tests.support.engine.rule_cases import (
    KHPC,
    KHPE,
    UPMC,
    UPMC_INITIAL,
    fails,
    mistyped,
    not_run,
    passes,
)

RULE = "tie.index-rate"
INDEX_RATE = Projection.index_rate.key()

CASES = [
    passes(RULE, KHPC),
    passes(RULE, UPMC),
    passes(RULE, KHPC, put(INDEX_RATE, 437.25), name="within a tenth of a percent"),
    # The URRT was 95 cents short of Table 5.
    mistyped(RULE, KHPC, INDEX_RATE, 435.91, replays=["khpc-2020 round 1 #4"]),
    fails(
        RULE,
        UPMC_INITIAL,
        at=Premium.allowed.key(),
        says="$531.84",
        replays=["upmc-2019 round 1 #6"],
    ),
    fails(
        RULE,
        UPMC_INITIAL,
        at=Premium.gross_premium.key(),
        says="$423.24",
        replays=["upmc-2019 round 1 #8"],
    ),
    mistyped(RULE, KHPC, Projection.risk_adjustment.key(), -111.62, name="on a paid basis"),
    mistyped(RULE, KHPC, T5.trend.key("experience"), 1.146),
    mistyped(RULE, KHPC, T9.risk_adjustment.key("current"), -111.62, name="wrong sign"),
    mistyped(RULE, KHPC, T10.market_adjusted.key(), 559.30),
    not_run(RULE, KHPE, says="Table 5"),
]
