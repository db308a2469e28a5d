from ratecalc.fields.dimensions import EXPERIENCE
from ratecalc.fields.pa_data import T2
from ratecalc.fields.supporting import Retention
from ratecalc.fields.urrt import Heading, Projection
from ratecalc.parameters import Parameters
from ratecalc.supporting.template import Entries
from tests.support.edits import put
from tests.support.rule_cases import KHPC, KHPE, fails, not_run, passes
from tests.support.supporting import exhibits, khpc_triangle

RULE = "review.second-opinion"
RECOVERIES = Projection.reinsurance.key()
SLOW_CLAIMS = exhibits(khpc_triangle((0.1, 0.2, 0.2, 0.2, 0.15, 0.1, 0.05)))

CASES = [
    passes(RULE, KHPC),
    passes(RULE, KHPE),
    passes(RULE, KHPC, exhibits(khpc_triangle()), name="a triangle that agrees"),
    fails(RULE, KHPC, SLOW_CLAIMS, at=T2.ultimate.key(EXPERIENCE), says="5.9% higher"),
    passes(RULE, KHPC, SLOW_CLAIMS, parameters=Parameters(second_opinion_gap=0.1), name="lenient"),
    fails(RULE, KHPE, put(RECOVERIES, 10), at=RECOVERIES, says="or $25.50"),
    not_run(RULE, KHPC, exhibits({Retention: Entries([("All", "some")])}), says="retention"),
    not_run(RULE, KHPE, put(Heading.state.key(), "GA"), says="Pennsylvania"),
]
