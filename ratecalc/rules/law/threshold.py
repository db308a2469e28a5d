"""The federal threshold from which a rate increase is subject to review."""

from collections.abc import Iterator

from ratecalc.core.rounding import percent
from ratecalc.core.wording import counted
from ratecalc.measures.headlines import as_filed
from ratecalc.measures.rate_changes import changes_in_exhibits, changes_in_urrt
from ratecalc.measures.stated import Stated, by_plan, first_stated, reaches
from ratecalc.rating.plans import Plan
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import plan_year, required
from ratecalc.rules.stated import dispute
from ratecalc.templates import qualifier
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Plans

BY_PLAN_FROM = 2017
"""Before then the threshold applied to a product's average."""


def plan_changes(review: Review) -> list[dict[Plan, Stated]]:
    """The rate changes of renewing plans, in Table 10 and in the URRT."""
    changes = {*changes_in_exhibits(review.figures), *changes_in_urrt(review.figures)}
    return [
        {
            plan: stated
            for plan, stated in by_plan(review, field).items()
            if stated.key in changes and stated.key.members == (plan.id,)
        }
        for field in (T10.change, Plans.change)
    ]


def unrounded(review: Review, change: Stated) -> float:
    """Table 10 shows 14.96% as 15.0%, but the rates beside it do not."""
    return as_filed(review.development, change.key) or change.value


def increases_at_threshold(review: Review) -> list[Stated]:
    """The largest first. Raises NotRun."""
    threshold = required(review, "review_threshold").value
    if plan_year(review) < BY_PLAN_FROM:
        keys = [Plans.product_change.key(*r) for r in review.figures.rows(Plans.product_change)]
        changes = list(filter(None, (first_stated(review, key) for key in keys)))
    else:
        exhibits, urrt = plan_changes(review)
        # The URRT's finer figure leads where the two agree.
        higher = {
            plan: stated
            for plan, stated in exhibits.items()
            if plan not in urrt or stated.value - stated.precision > urrt[plan].value
        }
        largest = first_stated(review, T15.maximum_change.key(), Letter.maximum_change.key())
        changes = list((urrt | higher).values()) or ([largest] if largest else [])
    if not changes:
        raise NotRun("The review threshold needs the rate changes of renewing plans.")
    reaching = (stated for stated in changes if reaches(unrounded(review, stated), threshold))
    return sorted(reaching, key=lambda stated: -stated.value)


def threshold_reached(review: Review, increases: list[Stated]) -> str:
    largest, year = increases[0], plan_year(review)
    threshold = (
        f"the federal review threshold of {percent(required(review, 'review_threshold').value)}"
    )
    which = qualifier(largest.key)
    if len(increases) == 1:
        subject = f"The increase for {which}" if which else "The largest increase"
        return f"{subject}, {largest.shown}, is at or above {threshold}."
    many = counted(len(increases), "plan" if year >= BY_PLAN_FROM else "product")
    return (
        f"The increases for {many} are at or above {threshold}, up to {largest.shown} for {which}."
    )


@rule(
    "law.threshold",
    Severity.NOTE,
    title="No increase reaches the federal review threshold",
    authority="45 CFR 154.200 (increases subject to review); 45 CFR 154.215(b)(2) (Part II)",
    request="Please keep Part II of the rate filing justification in step with the rates as filed.",
)
def threshold(review: Review) -> Iterator[Finding]:
    if increases := increases_at_threshold(review):
        yield dispute(
            review,
            increases[0],
            "review threshold",
            "An increase reaches the review threshold",
            f"{threshold_reached(review, increases)} The filing therefore requires Part II, the "
            "written description justifying the increase.",
            expected=required(review, "review_threshold").value,
            beside=increases,
        )
