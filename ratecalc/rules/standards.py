"""Looking up parameters for a rule, which is not run where one has no value."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ratecalc.parameters import DEFINITIONS, Parameters, Scope, Setting
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.templates.vocabulary import INDIVIDUAL

Part = Callable[[Review], Iterable[Finding | NotRun]]

NO_VALUE = "has no value for"
"""By these words a stored report shows that a rule waits on a parameter."""


def plan_year(review: Review) -> int:
    year = review.bundle.identity.plan_year
    if year is None:
        raise NotRun("It needs the plan year, which no document states.")
    return year


def in_year(review: Review, offset: int) -> Parameters:
    """The parameters of the plan year plus `offset`."""
    return review.parameters.for_filing(review.bundle.identity.state, plan_year(review) + offset)


def is_individual(review: Review) -> bool:
    return review.bundle.identity.market == INDIVIDUAL


def required(review: Review, name: str) -> Setting:
    """Raises NotRun where the filing's state and year have no value."""
    year, definition = plan_year(review), DEFINITIONS[name]
    setting = review.parameters.setting(name)
    if setting is None:
        state = review.bundle.identity.state
        where = f" in {state}" if state and definition.scope is Scope.STATE else ""
        raise NotRun(f"The parameter “{definition.label}” {NO_VALUE} {year}{where}.")
    return setting


def resting_on(finding: Finding, *settings: Setting) -> Finding:
    """Lower an error to a question, and say why, if it depends on an unconfirmed parameter."""
    if all(setting.confirmed for setting in settings):
        return finding
    return replace(
        finding,
        message=f"{finding.message} The Department has yet to confirm that value for the year.",
        severity=finding.severity if finding.severity is Severity.NOTE else Severity.QUESTION,
    )


def only_in_pennsylvania(review: Review) -> None:
    if not review.in_pennsylvania:
        raise NotRun("It applies to Pennsylvania filings only.")


def each_part(review: Review, *parts: Part) -> Iterator[Finding | NotRun]:
    """Each part runs without the others. A rule none of whose parts ran is not run."""
    gaps = []
    for part in parts:
        try:
            yield from part(review)
        except NotRun as gap:
            # A traceback would hold this frame, and so the whole review, in a cycle.
            gaps.append(gap.with_traceback(None))
    if len(gaps) == len(parts):
        raise NotRun(" ".join(dict.fromkeys(gap.reason for gap in gaps)))
    yield from gaps
