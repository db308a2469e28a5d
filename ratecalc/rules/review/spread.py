"""Whether the plans' rates change alike."""

from collections.abc import Iterator

from ratecalc.core.wording import counted, listing, points
from ratecalc.measures.plan_mix import premium_moved, premium_shares
from ratecalc.measures.stated import Stated, first_stated, reaches
from ratecalc.rating.plans import Plan
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.threshold import plan_changes, unrounded
from ratecalc.rules.registry import rule
from ratecalc.rules.stated import dispute
from ratecalc.templates.pa_summary import T15

_SUBJECT = "spread of rate changes"
_SHIFT = "Against an even change, that shifts"
_FEWEST_OTHERS = 3


@rule(
    "review.rate-spread",
    Severity.QUESTION,
    title="The plans' rate changes are close to one another",
    authority="45 CFR 154.301(a)(4) (changes across the plans of a single risk pool)",
    request="Please show, factor by factor, why the change differs between these plans, and "
    "confirm that none of the difference reflects the morbidity of a plan's members.",
)
def rate_spread(review: Review) -> Iterator[Finding]:
    changes = next(filter(None, plan_changes(review)), {})
    named = [(stated, f" for plan {plan.id}") for plan, stated in changes.items()]
    if not named:
        ends = (first_stated(review, f.key()) for f in (T15.minimum_change, T15.maximum_change))
        named = [(stated, "") for stated in ends if stated]
    if not named:
        raise NotRun("It needs the rate changes of renewing plans.")
    named.sort(key=lambda each: unrounded(review, each[0]))
    (low, lowest), (high, highest) = named[0], named[-1]
    if not reaches(unrounded(review, high) - unrounded(review, low), review.parameters.rate_spread):
        return
    shares = premium_shares(review)
    moved = premium_moved((unrounded(review, s), shares.get(p, 0)) for p, s in changes.items())
    if apart := _standing_apart(review, changes):
        yield _one_plan(review, apart, changes, moved)
        return
    yield dispute(
        review,
        high,
        _SUBJECT,
        "The rate change varies widely by plan",
        f"The rate changes in {high.table} run from {low.shown}{lowest} to {high.shown}"
        f"{highest}, a spread of {points(high.value - low.value, 1)}.",
        beside=[low],
        at_stake=moved,
        basis=_SHIFT,
    )


def _standing_apart(review: Review, changes: dict[Plan, Stated]) -> Plan | None:
    """The plan that lies further from all the others than they lie from one another."""
    plans = sorted(changes, key=lambda plan: changes[plan].value)
    if len(plans) <= _FEWEST_OTHERS:
        return None
    for plan, nearest, furthest in (plans[:2] + plans[-1:], plans[:-3:-1] + plans[:1]):
        gap = abs(changes[plan].value - changes[nearest].value)
        others = abs(changes[furthest].value - changes[nearest].value)
        if gap > others and reaches(gap, review.parameters.rate_spread):
            return plan
    return None


def _one_plan(
    review: Review, plan: Plan, changes: dict[Plan, Stated], moved: float | None
) -> Finding:
    stated = changes[plan]
    others = sorted((s for p, s in changes.items() if p != plan), key=lambda s: s.value)
    ends = listing((others[0].shown, others[-1].shown), last="to")
    message = (
        f"{stated.table} shows renewing plan {plan.id} with a rate change of {stated.shown}, while "
        f"the {counted(len(others), 'other renewing plan')} change by {ends}."
    )
    # A change of exactly nothing among large ones is more likely left blank than priced.
    is_blank = stated.value == 0
    return dispute(
        review,
        stated,
        _SUBJECT,
        "One renewing plan shows no rate change" if is_blank else "One plan's change stands apart",
        message,
        beside=[others[0], others[-1]],
        at_stake=None if is_blank else moved,
        basis=_SHIFT,
        clerical=is_blank,
        request="Please give the plan's current and proposed rates, and correct its change or "
        "its category." * is_blank,
    )
