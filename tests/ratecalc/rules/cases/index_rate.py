from ratecalc.fields.urrt import Projection
from tests.support.edits import put
from tests.support.rule_cases import KHPC, fails, passes

RULE = "tie.index-rate"
INDEX_RATE = Projection.index_rate.key()

CASES = [
    passes(RULE, KHPC),
    fails(RULE, KHPC, put(INDEX_RATE, 435.93), at=INDEX_RATE, replays=["khpc-2020 round 1 #4"]),
]
