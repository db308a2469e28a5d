from ratecalc.reading import kinds
from ratecalc.reading.result import Reading
from ratecalc.rules.findings import Severity
from ratecalc.templates.urrt import PlanRates
from tests.support.engine.edits import put, scale
from tests.support.engine.rule_cases import KHPC, KHPE, fails, not_run, passes

RULE, CSR = "review.actual-to-priced", "review.csr-load"
HEADING = "Calendar Year MLR Member Months\nActual Pricing Actual Pricing\n"
AT = ("answers.pdf", "page 1")
SILVER = [f"33871PA00400{number:02}" for number in (6, 10, 13, 15, 16, 18)]


def answers(*rows):
    page = HEADING + "\n".join(rows)
    return lambda readings: readings.append(Reading(AT[0], kinds.SUPPORTING, pages=[page]))


CASES = [
    not_run(RULE, KHPE, says="actual and priced"),
    fails(
        RULE,
        KHPE,
        answers("2020 79.6% 84.5% 1,306,255 1,692,948", "2021 76.8% 84.8% 1,349,656 1,395,000"),
        at=AT,
        says="at 84.5% and 84.8%, and had 79.6% and 76.8%",
        severity=Severity.QUESTION,
    ),
    passes(RULE, KHPE, answers("2021 84.0% 84.8% 1,349,656 1,395,000")),
    passes(
        RULE,
        KHPE,
        answers("2020 86.0% 84.5% 900,000 900,000", "2021 70.0% 84.8% 900,000 900,000"),
        name="misses on both sides",
    ),
    fails(RULE, KHPE, answers("2021 60.0% 84.8% 900 950"), at=AT, severity=Severity.NOTE),
    passes(CSR, KHPE),
    passes(CSR, KHPC, name="no silver plan"),
    passes(CSR, KHPE, *(put(PlanRates.csr_load.key(p), 1.22) for p in SILVER), name="prescribed"),
    fails(
        CSR,
        KHPE,
        *(scale(PlanRates.cost_sharing.key(plan), 1.3) for plan in SILVER),
        at=PlanRates.cost_sharing.key("33871PA0040016"),
        says="every member in the 94% variant",
    ),
]
