"""Questions on the projected risk adjustment transfer."""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from ratecalc.core.keys import Key
from ratecalc.core.units import PMPM
from ratecalc.measures.assumptions import CREDIBILITY
from ratecalc.measures.effect import effect_between
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.projection import ANNUAL_TREND
from ratecalc.measures.stated import Stated, exceeds, first_stated, reaches
from ratecalc.methods.history import leading_basis
from ratecalc.parameters import DEFINITIONS
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import Part, each_part, resting_on
from ratecalc.rules.stated import dispute
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL, TOTAL
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import PROJECTION, Experience, PlanClaims, Projection
from ratecalc.templates.urrt_legacy import Premium

REPEATED = 0.01
"""A projection this near the past transfer is that transfer, give or take the user fee."""


@rule(
    "review.risk-adjustment",
    Severity.QUESTION,
    title="Risk adjustment is projected, and is near experience and the Department's estimate",
    authority="45 CFR 154.301(a)(4) (risk adjustment); 45 CFR 156.80(d)(1) (its place in the rate)",
    request="Please derive the projected transfer by the federal formula, starting from the latest "
    "published result, and explain each change from it.",
)
def risk_adjustment(review: Review) -> Iterator[Finding | NotRun]:
    parts: list[Part] = [_against_experience]
    return each_part(review, *parts, *([_against_estimates] if review.in_pennsylvania else []))


def _per_member(review: Review, amount: Key, months: Key) -> Stated | None:
    total, count = first_stated(review, amount), first_stated(review, months)
    if not total or not count or not count.value:
        return None
    return Stated(amount, round(total.value / count.value, 2))


def _past(review: Review, basis: str) -> Stated | None:
    return _per_member(
        review, T2.risk_adjustment.key(basis), T2.member_months.key(basis)
    ) or _per_member(review, Experience.risk_adjustment.key(), Experience.member_months.key())


def _projected(review: Review) -> Stated | None:
    """On a paid basis, as experience is. Worksheet 1 grosses it up to allowed claims."""
    keys = (
        f.key(PROJECTION, TOTAL) for f in (PlanClaims.risk_adjustment, PlanClaims.member_months)
    )
    return first_stated(
        review, T5.risk_adjustment.key(), Premium.risk_adjustment.key()
    ) or _per_member(review, *keys)


def transfer_in_words(pmpm: float) -> str:
    if not round(pmpm, 2):
        return "no transfer"
    return f"a {'receipt' if pmpm > 0 else 'payment'} of {PMPM.show(abs(pmpm))} PMPM"


def _effect(review: Review, stated: Stated, expected: float) -> float | None:
    development = review.development
    if stated.key in (T5.risk_adjustment.key(), Premium.risk_adjustment.key()):
        return effect_between(development, {stated.key: stated.value}, {stated.key: expected})
    if stated.key != PlanClaims.risk_adjustment.key(PROJECTION, TOTAL):
        return None
    # Worksheet 2's total only reports. The rate follows Worksheet 1's line, on an allowed basis.
    key = Projection.risk_adjustment.key()
    line, allowed, shared = map(
        development.value_of,
        (key, *(f.key(PROJECTION, TOTAL) for f in (PlanClaims.allowed, PlanClaims.cost_sharing))),
    )
    if line is None or not allowed or shared is None or shared >= allowed:
        return None
    moved = (expected - stated.value) / (1 - shared / allowed)
    return effect_between(development, {key: line}, {key: line + moved})


def _matters(review: Review, pmpm: float) -> bool:
    index_rate = HEADLINES["index_rate"].filed(review.development) or 0
    return abs(pmpm) > review.parameters.risk_adjustment_floor * index_rate


class TransferMove(NamedTuple):
    past: Stated
    projected: Stated
    carried: float
    """The past transfer, grown by as much of two years' trend as brings it nearer."""
    is_far: bool


def transfer_move(review: Review) -> TransferMove | None:
    projected, past = _projected(review), _past(review, leading_basis(review.development))
    if not projected or not past:
        return None
    gap, usual = abs(projected.value - past.value), review.parameters.risk_adjustment_gap
    # Transfers scale with the statewide premium, so growth with trend needs no explaining.
    growth = 1 + (ANNUAL_TREND.of(review.development) or 0)
    carried = round(median([past.value, past.value * growth * growth, projected.value]), 2)
    is_far = _matters(review, gap) and reaches(gap, usual * abs(past.value))
    return TransferMove(past, projected, carried, is_far)


def _against_experience(review: Review) -> Iterator[Finding]:
    move = transfer_move(review)
    if not move:
        raise NotRun(
            "Risk adjustment was not compared with experience: that needs both periods' transfers "
            "on a paid basis."
        )
    past, projected, expected, is_far = move
    whose = (
        "the experience period" if past.key.members in ((), (EXPERIENCE,)) else "the manual data"
    )
    message = (
        f"{projected.table} projects {transfer_in_words(projected.value)} for risk adjustment. For "
        f"{whose}, {past.table} shows {transfer_in_words(past.value)}."
    )
    effect = severity = None
    if past.value and not exceeds(abs(projected.value - past.value), REPEATED * abs(past.value)):
        title, expected = "Projected risk adjustment repeats the experience", past.value
        # No other value suggests itself, but a small transfer cannot be far wrong.
        severity = None if _matters(review, projected.value) else Severity.NOTE
        message += (
            " The projection appears to carry that amount forward, with no allowance for changes "
            "in the statewide premium or in relative risk."
        )
    elif is_far:
        title = "Projected risk adjustment is far from the experience"
        effect = _effect(review, projected, expected)
        if expected != past.value:
            message += f" Grown with the filed trend, that would be {PMPM.show(abs(expected))}."
        if past.key.members != (MANUAL,) and CREDIBILITY.of(review.development) == 0:
            message += " The rates rest on a manual rate, whose members may differ from these."
            severity = Severity.NOTE
    else:
        return
    yield dispute(
        review,
        projected,
        "projected risk adjustment",
        title,
        message,
        expected=expected,
        beside=[past],
        unit=PMPM,
        effect=effect,
        severity=severity,
        basis=f"With {transfer_in_words(expected)}",
        request=f"Please derive the projected {PMPM.show(abs(projected.value))} by the federal "
        "formula, starting from the latest published result, and show what each change in risk "
        "scores and in the statewide premium adds.",
    )


def _against_estimates(review: Review) -> Iterator[Finding]:
    parameters, market = review.parameters, review.bundle.identity.market
    filed = {"experience": _past(review, EXPERIENCE), "projected": _projected(review)}
    compared = False
    for period, stated in filed.items():
        name = f"risk_adjustment_{period}_{market}"
        estimate = parameters.setting(name) if name in DEFINITIONS else None
        if not estimate or not stated:
            continue
        compared = True
        allowed = max(parameters.risk_estimate_gap * abs(estimate.value), 0.01)
        if exceeds(abs(stated.value - estimate.value), allowed):
            when = "the experience period" if period == "experience" else "the plan year"
            finding = dispute(
                review,
                stated,
                f"{period} risk adjustment against the estimate",
                f"Risk adjustment for {when} differs from the Department's estimate",
                f"For risk adjustment in {when}, {stated.table} shows "
                f"{transfer_in_words(stated.value)}. The Department's estimate for the issuer is "
                f"{transfer_in_words(estimate.value)}.",
                expected=estimate.value,
                unit=PMPM,
                effect=_effect(review, stated, estimate.value),
                basis="With that estimate",
                cause="projected risk adjustment",
                request="Please use the Department's estimate, or explain the difference.",
            )
            yield resting_on(finding, estimate)
    if not compared:
        raise NotRun("The Department has set no risk adjustment estimate to compare with.")
