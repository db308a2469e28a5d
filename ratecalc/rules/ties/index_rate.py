"""Whether the exhibits and the URRT develop the same index rate.

What Table 5 carries from Tables 2 and 3, and on to Tables 7 to 10, is declared with the formulas.
"""

from collections.abc import Iterator

from ratecalc.development.formulas.pa_index_rate import CARRIED as RULE
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Experience


@rule(
    RULE,
    Severity.ERROR,
    title="Table 5 agrees with the URRT, and with the tables before and after it",
    authority=SINGLE_RISK_POOL,
    request="Please reconcile the two developments, and file exhibits and a URRT that agree.",
)
def index_rate(review: Review) -> Iterator[Finding | NotRun]:
    if not review.figures.has_table(T5):
        raise NotRun("It needs Table 5 of the PA exhibits.")
    yield from broken_relations(review, RULE, needs="the URRT, or the tables around Table 5")
    if not review.figures.has_table(Experience):
        yield NotRun("Table 5 was not tied to the URRT, which is missing.")
