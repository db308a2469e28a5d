from ratecalc.exports.supporting_template import Entries
from ratecalc.parameters import Parameters
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL
from ratecalc.templates.pa_data import T2, T3
from ratecalc.templates.pa_plans import T13
from ratecalc.templates.supporting import AreaTargets, Retention
from ratecalc.templates.urrt import Heading, Projection
from tests.support.engine.edits import put
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, not_run, passes
from tests.support.engine.supporting import exhibits, khpc_triangle

RULE = "review.second-opinion"
RECOVERIES = Projection.reinsurance.key()
SLOW_CLAIMS = exhibits(khpc_triangle((0.1, 0.2, 0.2, 0.2, 0.15, 0.1, 0.05)))
COSTLY_AREA = exhibits({AreaTargets: Entries([("6", 0.9, 0.9), ("7", 0.9, 0.9), ("9", 1.1, 0.9)])})
UNCHANGED_AREAS = put(T13.current.key("7"), 1.07), put(T13.current.key("9"), 1.01)

CASES = [
    fails(RULE, UPMC, at=T3.annual.key(MANUAL), says="give 5.88%"),
    passes(RULE, UPMC, parameters=Parameters(high_trend=0.07), name="review.trend has it"),
    fails(RULE, KHPC, COSTLY_AREA, *UNCHANGED_AREAS, at=T13.proposed.key("9"), says="1.234"),
    passes(RULE, KHPC, COSTLY_AREA, name="review.geographic has it"),
    passes(RULE, KHPC),
    passes(RULE, KHPE),
    passes(RULE, KHPC, exhibits(khpc_triangle()), name="a triangle that agrees"),
    fails(RULE, KHPC, SLOW_CLAIMS, at=T2.ultimate.key(EXPERIENCE), says="5.9% higher"),
    passes(RULE, KHPC, SLOW_CLAIMS, parameters=Parameters(second_opinion_gap=0.1), name="lenient"),
    fails(RULE, KHPE, put(RECOVERIES, 10), at=RECOVERIES, says="or $25.50"),
    not_run(RULE, KHPC, exhibits({Retention: Entries([("All", "some")])}), says="retention"),
    not_run(RULE, KHPE, put(Heading.state.key(), "GA"), says="Pennsylvania"),
]
