"""Whether every table loads the same expenses, taxes and profit."""

from collections.abc import Iterator

from ratecalc.development.ties.retention import RULE
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations, untied
from ratecalc.templates.pa_development import T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Plans


@rule(
    RULE,
    Severity.ERROR,
    title="Admin, taxes and profit are the same in Tables 6, 9 and 10 and the URRT",
    authority=SINGLE_RISK_POOL,
    request="Please confirm the retention that the rates include, and show it in every exhibit.",
)
def retention(review: Review) -> Iterator[Finding | NotRun]:
    yield from broken_relations(review, RULE, needs="Table 6 or 10, and another table of retention")
    yield from untied(review, T6, T10, Plans)
