"""A material gap between an assumption and our own estimate of it."""

from collections.abc import Iterator

from ratecalc.core.doubts import InDoubt
from ratecalc.core.wording import counted, listing
from ratecalc.estimates.estimating import second_opinions
from ratecalc.estimates.opinion import Opinion
from ratecalc.measures.effect import RATE_LEVELS
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import RULES, rule


@rule(
    "review.second-opinion",
    Severity.QUESTION,
    title="The assumptions are close to an independent estimate",
    authority=EFFECTIVE_REVIEW,
    request="Please support the assumption, or revise it.",
)
def second_opinion(review: Review) -> Iterator[Finding | NotRun]:
    if not review.in_pennsylvania:
        raise NotRun("It applies to Pennsylvania filings only.")
    year = review.bundle.identity.plan_year
    opinions = second_opinions(review.development, review.parameters, year, own_only=True)
    thin = [opinion.assumption for opinion in opinions if opinion.thin]
    if len(thin) == len(opinions):
        raise NotRun("It needs the PA exhibits or the supporting exhibits.")
    for opinion in opinions:
        if opinion.material and not _raised_already(review, opinion):
            yield Finding(
                subject=opinion.id,
                title=f"{opinion.assumption}: the Department's estimate differs",
                message=opinion.summary,
                request=opinion.request,
                cells=tuple(dict.fromkeys(filter(None, (opinion.cell, *opinion.support)))),
                filed=opinion.filed,
                expected=opinion.ours,
                unit=opinion.unit,
                key=opinion.key,
                effect=opinion.effect,
                basis="On that basis",
            )
    # A gap is material by its effect on the rate, which a doubt on the way to the rate hides.
    if doubt := next(filter(None, map(review.development.doubt_behind, RATE_LEVELS)), None):
        raise InDoubt(doubt)
    if thin:
        names = listing((f"“{name}”" for name in thin), most=len(thin))
        yield NotRun(f"The data give no estimate for {counted(len(thin), 'assumption')}: {names}.")


def _raised_already(review: Review, opinion: Opinion) -> bool:
    """A `review` rule is about one assumption. Any other must name the assumption's cell."""
    for other in filter(None, map(RULES.get, opinion.overlaps)):
        for finding in other.run(review).findings:
            if other.id.startswith("review.") or {opinion.cell, *opinion.support} & {
                *finding.cells
            }:
                return True
    return False
