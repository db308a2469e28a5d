from ratecalc.parameters import Parameters
from ratecalc.reading import kinds
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_development import T6
from tests.support.engine.edits import without
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, mistyped, not_run, passes

RULE = "tie.revenue"
REQUIRED, ADDED = T6.required_revenue.key(), Letter.added_revenue.key()

CASES = [
    passes(RULE, UPMC),
    passes(RULE, KHPE),
    fails(RULE, KHPC, at=REQUIRED, says="$462.28"),
    passes(RULE, KHPC, parameters=Parameters(revenue_gap=0.1), name="a wider setting"),
    # Table 10's average of 277.65, times its calibration of 1.665.
    fails(RULE, KHPC, without(kinds.URRT), at=REQUIRED, says="$462.29", name="without the URRT"),
    mistyped(RULE, UPMC, ADDED, 1800, says="$1,654"),
    mistyped(RULE, KHPE, ADDED, 27_153_932, name="wrong sign"),
    not_run(RULE, KHPE, without(kinds.COVER_LETTER), says="required revenue"),
]
