"""Whether the URRT and Table 13 state the same area factors."""

from ratecalc.development.relation import tie
from ratecalc.templates.pa_plans import T13
from ratecalc.templates.urrt import Areas

RULE = "tie.consumer-factors"

tie(RULE, Areas.factor, T13.proposed)
