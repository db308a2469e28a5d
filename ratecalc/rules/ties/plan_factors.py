"""Whether Table 10 prices each plan as the URRT does, and averages as Tables 7 and 9 say."""

from collections.abc import Iterator

from ratecalc.development.ties.plan_factors import (
    RULE,
)
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations, untied
from ratecalc.templates.pa_development import T7
from ratecalc.templates.urrt import Plans


@rule(
    RULE,
    Severity.ERROR,
    title="Table 10's factors and calibration agree with the URRT and with Tables 7 and 9",
    authority=SINGLE_RISK_POOL,
    request="Please confirm the factors that the rates use, and show them in every exhibit.",
)
def plan_factors(review: Review) -> Iterator[Finding | NotRun]:
    yield from broken_relations(review, RULE, needs="Table 10, and the URRT or Table 7")
    yield from untied(review, T7, Plans)
