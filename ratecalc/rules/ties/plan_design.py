"""Whether Plans & Benefits describes the plans that the URRT prices."""

from collections.abc import Iterator

from ratecalc.core.units import FINE_FACTOR, PERCENT
from ratecalc.measures.stated import Stated, exceeds, first_stated
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.designs import also_in, filed_designs
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import each_part, is_individual
from ratecalc.rules.stated import cause_at, dispute
from ratecalc.templates.benefits import BenefitPlans, Variants
from ratecalc.templates.urrt import PlanRates, Plans


@rule(
    "tie.plan-design",
    Severity.ERROR,
    title="Plans & Benefits and the URRT agree on each plan's actuarial value and EHB share",
    authority=COMPLETE_JUSTIFICATION,
    request="Please confirm the figure, and correct the document that is wrong.",
)
def plan_design(review: Review) -> Iterator[Finding | NotRun]:
    filed_designs(review)
    parts = [_avs, _ehb_shares] if is_individual(review) else [_avs]
    yield from each_part(review, *parts)


def _apart(review: Review, stated: Stated, other: float, precision: float) -> bool:
    allowed = max(stated.precision + precision, review.parameters.tie_tolerance * other)
    return exceeds(abs(stated.value - other), allowed)


def _avs(review: Review) -> Iterator[Finding]:
    pairs = [
        (own, urrt)
        for plan in filed_designs(review)
        # A catastrophic plan has no metal level to value.
        if plan.standard and plan.metal != "Catastrophic"
        if (own := first_stated(review, Variants.av.key(plan.id, plan.standard.code)))
        if (urrt := first_stated(review, Plans.metal_av.key(plan.id))) and urrt.value
    ]
    if not pairs:
        raise NotRun("Actuarial values were not tied: that needs them in the URRT too.")
    if off := [pair for pair in pairs if _apart(review, pair[0], *pair[1][1:])]:
        own, urrt = off[0]
        yield dispute(
            review,
            own,
            "actuarial value",
            "Plans & Benefits and the URRT differ on an actuarial value",
            f"Plan {own.key.members[0]} has an actuarial value of {PERCENT.show(own.value)} in the "
            f"Plans & Benefits Template, but {PERCENT.show(urrt.value)} in URRT Worksheet 2."
            + also_in(each.key.members[0] for each, _ in off[1:]),
            expected=urrt.value,
            beside=[each for pair in off for each in pair],
            unit=PERCENT,
            cause=cause_at(review, urrt.key),
        )


def _ehb_shares(review: Review) -> Iterator[Finding]:
    pairs = [
        (share, factor)
        for plan in filed_designs(review)
        if (share := first_stated(review, BenefitPlans.ehb_share.key(plan.id)))
        if (factor := first_stated(review, PlanRates.non_ehb.key(plan.id))) and factor.value
    ]
    if not pairs:
        raise NotRun("EHB shares were not tied: that needs them, and the URRT's non-EHB factors.")
    if off := [(s, f) for s, f in pairs if _apart(review, s, 1 / f.value, f.precision)]:
        share, factor = off[0]
        yield dispute(
            review,
            share,
            "EHB share",
            "The EHB share of premium does not follow from the URRT",
            f"The Plans & Benefits Template gives plan {share.key.members[0]} an EHB share of "
            f"premium of {share.shown}. Its factor for benefits in addition to EHB in URRT "
            f"Worksheet 2, {FINE_FACTOR.show(factor.value)}, implies "
            f"{PERCENT.show(1 / factor.value)}. Premium tax credits are computed on that share."
            + also_in(each.key.members[0] for each, _ in off[1:]),
            expected=1 / factor.value,
            beside=[each for pair in off for each in pair],
            cause=cause_at(review, factor.key),
        )
