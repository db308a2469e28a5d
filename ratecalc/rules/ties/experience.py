"""Whether every table states the same figures for the experience period."""

from collections.abc import Iterator

from ratecalc.development.ties.experience import (
    RULE,
)
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.templates.pa_data import T2
from ratecalc.templates.urrt import Experience


@rule(
    RULE,
    Severity.ERROR,
    title="The experience is the same in Tables 1, 2 and 4 and on both URRT worksheets",
    authority=EFFECTIVE_REVIEW,
    request="Please reconcile these figures, and correct whichever is wrong.",
)
def experience(review: Review) -> Iterator[Finding | NotRun]:
    yield from broken_relations(review, RULE, needs="the URRT, or Tables 1, 2 and 4")
    if review.in_pennsylvania:
        for table, name in ((T2, "Table 2"), (Experience, "the URRT")):
            if not review.figures.has_table(table):
                yield NotRun(f"The exhibits were not tied to the URRT: {name} is missing.")
