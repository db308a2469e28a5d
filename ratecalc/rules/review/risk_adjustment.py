"""Questions on the projected risk adjustment transfer."""

from collections.abc import Iterator

from ratecalc.core.keys import Key
from ratecalc.core.units import PMPM
from ratecalc.measures.effect import effect_on_rate
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.stated import Stated, exceeds, first_stated, reaches
from ratecalc.methods.history import leading_basis
from ratecalc.parameters import DEFINITIONS
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import Part, each_part, resting_on
from ratecalc.rules.stated import dispute
from ratecalc.templates.dimensions import EXPERIENCE, TOTAL
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import PROJECTION, Experience, PlanClaims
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


def _transfer(pmpm: float) -> str:
    if not round(pmpm, 2):
        return "no transfer"
    return f"a {'receipt' if pmpm > 0 else 'payment'} of {PMPM.show(abs(pmpm))} PMPM"


def _effect(review: Review, stated: Stated, expected: float) -> float | None:
    """Only a PMPM that is typed in moves the rate; the URRT's totals follow from it."""
    if stated.key not in (T5.risk_adjustment.key(), Premium.risk_adjustment.key()):
        return None
    return effect_on_rate(review.development, stated.key, stated.value, expected)


def _against_experience(review: Review) -> Iterator[Finding]:
    basis = leading_basis(review.development)
    projected, past = _projected(review), _past(review, basis)
    if not projected or not past:
        raise NotRun(
            "Risk adjustment was not compared with experience: that needs both periods' transfers "
            "on a paid basis."
        )
    parameters, gap = review.parameters, abs(projected.value - past.value)
    floor = parameters.risk_adjustment_floor * (
        HEADLINES["index_rate"].filed(review.development) or 0
    )
    whose = (
        "the experience period" if past.key.members in ((), (EXPERIENCE,)) else "the manual data"
    )
    message = (
        f"{projected.table} projects {_transfer(projected.value)} for risk adjustment. For "
        f"{whose}, {past.table} shows {_transfer(past.value)}."
    )
    if past.value and not exceeds(gap, REPEATED * abs(past.value)):
        title = "Projected risk adjustment repeats the experience"
        message += (
            " The projection appears to carry that amount forward, with no allowance for changes "
            "in the statewide premium or in relative risk."
        )
    elif gap > floor and reaches(gap, parameters.risk_adjustment_gap * abs(past.value)):
        title = "Projected risk adjustment is far from the experience"
        message += f" The difference is {PMPM.show(gap)} PMPM."
    else:
        return
    yield dispute(
        review,
        projected,
        "projected risk adjustment",
        title,
        message,
        expected=past.value,
        beside=[past],
        unit=PMPM,
        effect=_effect(review, projected, past.value),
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
                f"For risk adjustment in {when}, {stated.table} shows {_transfer(stated.value)}. "
                f"The Department's estimate for the issuer is {_transfer(estimate.value)}.",
                expected=estimate.value,
                unit=PMPM,
                effect=_effect(review, stated, estimate.value),
                request="Please use the Department's estimate, or explain the difference.",
            )
            yield resting_on(finding, estimate)
    if not compared:
        raise NotRun("The Department has set no risk adjustment estimate to compare with.")
