from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.rules.findings import Severity
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Projection
from tests.support.engine.edits import edited, put
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, fails, mistyped, passes

RULE = "review.projection-factor"
MORBIDITY, BENEFITS, OTHER, DEMOGRAPHICS = (
    field.key("experience") for field in (T5.morbidity, T5.benefits, T5.other, T5.demographics)
)


def last_year(*edits):
    return lambda: PriorFiling.of(Bundle(edited(KHPC, *edits)))


CASES = [
    passes(RULE, KHPC, name="morbidity of 1.06 is the prescribed one"),
    passes(RULE, UPMC),
    passes(RULE, KHPC, put(OTHER, 1.019), name="just under the threshold"),
    passes(RULE, KHPC, put(T5.other.key("manual"), 1.2), name="on a manual with no weight"),
    mistyped(RULE, KHPC, OTHER, 1.02, severity=Severity.QUESTION),
    mistyped(RULE, KHPC, BENEFITS, 0.95, says="plan design factor of 0.950"),
    mistyped(RULE, KHPC, MORBIDITY, 1.1, says="prescribes 1.060"),
    mistyped(RULE, UPMC, T5.demographics.key("manual"), 1.04, says="the manual rate"),
    mistyped(RULE, KHPE, Projection.other.key(), 1.1, says="no credib", severity=Severity.NOTE),
    mistyped(RULE, KHPC, OTHER, 1.01, prior=last_year(put(OTHER, 0.97)), says="was 0.970"),
    fails(
        RULE,
        KHPC,
        *(put(OTHER, 1.019), put(BENEFITS, 1.015), put(DEMOGRAPHICS, 1.015)),
        at=OTHER,
        says="come to 1.050",
    ),
    fails(
        RULE,
        KHPC,
        *(put(MORBIDITY, 1.12), put(T5.risk_adjustment.key(), -250.0)),
        at=MORBIDITY,
        says="Both raise the rate",
    ),
]
