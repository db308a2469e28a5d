"""Questions on how allowed claims become premium: paid-to-allowed, retention, components."""

from collections.abc import Iterator
from dataclasses import replace

from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import COARSE_RATIO, FACTOR, PERCENT
from ratecalc.core.wording import points
from ratecalc.measures.effect import effect_between, effect_of_claims
from ratecalc.measures.stated import Stated, exceeds, first_stated, load, reaches
from ratecalc.methods.factors import induced_demand
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.stated import dispute
from ratecalc.templates.dimensions import CURRENT, MANUAL, PRIOR, TOTAL
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_development import T5, T6, T8, T9, line_of
from ratecalc.templates.pa_plans import T10

COST_SHARING = "45 CFR 154.301(a)(4) (cost sharing and benefits)"
_LOADS = ("admin", "taxes", "profit")


@rule(
    "review.paid-to-allowed",
    Severity.QUESTION,
    title="The paid-to-allowed ratio is near the Department's formula and the plans' metal AV",
    authority=COST_SHARING,
    request="Please derive the ratio and each plan's pricing AV from paid and allowed claims, and "
    "reconcile them to the metal AVs and to the experience period's ratio.",
)
def paid_to_allowed(review: Review) -> Iterator[Finding | NotRun]:
    filed, parameters = first_stated(review, T5.paid_to_allowed.key()), review.parameters
    formula, metal_av, pricing_av = (
        review.development.recomputed(key)
        for key in (
            T5.formula_paid_to_allowed.key(),
            T10.metal_av.key(TOTAL),
            T10.pricing_av.key(TOTAL),
        )
    )
    if not filed or not formula or not pricing_av:
        raise NotRun("It needs Tables 5 and 10.")
    if reaches(abs(filed.value - formula), parameters.paid_to_allowed_gap):
        yield dispute(
            review,
            filed,
            "paid-to-allowed against the formula",
            "The paid-to-allowed ratio departs from the Department's formula",
            f"{filed.said}. The Department's formula, the lives-weighted mean of Table 10's "
            f"pricing AVs times their CSR factors, gives {decimal(formula, 3)}.",
            expected=formula,
            beside=[T10.pricing_av.key(TOTAL), T10.csr_load.key(TOTAL)],
            effect=effect_of_claims(review.development, formula / filed.value)
            if filed.value
            else None,
            basis=f"With claims paid at {decimal(formula, 3)}",
            cause="paid-to-allowed",
        )
    unloaded = filed.value * pricing_av / formula
    if not metal_av:
        yield NotRun("The ratio was not compared with metal AV: Table 10 has none.")
    elif reaches(unloaded - metal_av, parameters.metal_av_gap):
        without = f", or {decimal(unloaded, 3)} without the CSR load" * filed.differs_from(unloaded)
        yield dispute(
            review,
            filed,
            "paid-to-allowed against metal AV",
            "The paid-to-allowed ratio is well above the plans' metal AV",
            f"{filed.said}{without}. That is {decimal(unloaded - metal_av, 3)} above the plans' "
            f"lives-weighted metal AV of {decimal(metal_av, 3)} in Table 10.",
            expected=metal_av,
            beside=[T10.metal_av.key(TOTAL)],
            effect=effect_of_claims(review.development, metal_av / unloaded) if unloaded else None,
            basis="With claims paid at the metal AV",
            cause="paid-to-allowed",
        )


@rule(
    "review.manual-rate",
    Severity.QUESTION,
    title="The manual data's benefits are like those of the plans",
    authority=f"{COST_SHARING}; ASOP No. 25 (credibility procedures)",
    request="Please show how the manual rate was adjusted for the difference in benefits and in "
    "the utilization that they induce.",
)
def manual_rate(review: Review) -> Iterator[Finding]:
    weight = first_stated(review, T5.credibility.key(MANUAL))
    if weight and not weight.value:
        return
    paid, allowed, plans = (
        first_stated(review, key)
        for key in (T2.ultimate.key(MANUAL), T2.allowed.key(MANUAL), T5.paid_to_allowed.key())
    )
    if not (weight and paid and allowed and allowed.value and plans):
        raise NotRun("It needs Tables 2b and 5.")
    ratio = paid.value / allowed.value
    if reaches(abs(ratio - plans.value), review.parameters.manual_paid_to_allowed_gap):
        benefits = first_stated(review, T5.benefits.key(MANUAL))
        adjusted = (
            f" Table 5's Change in Benefits for the manual is {benefits.shown}." if benefits else ""
        )
        induced = induced_demand(plans.value) / induced_demand(ratio)
        yield dispute(
            review,
            paid._replace(value=ratio),
            "manual paid-to-allowed",
            f"The manual data has {'richer' if ratio > plans.value else 'leaner'} benefits than "
            "the plans",
            f"The manual data carries {percent(weight.value)} of the weight in Table 5. Its "
            f"paid-to-allowed ratio in Table 2b is {decimal(ratio, 3)} ({paid.shown} of "
            f"{allowed.shown}), "
            f"while the plans are priced at {plans.shown}.{adjusted}",
            expected=plans.value,
            beside=[allowed, plans, weight, benefits],
            unit=FACTOR,
            effect=effect_between(review.development, {}, {benefits.key: induced})
            if benefits
            else None,
            basis=f"At {decimal(induced, 3)}, from the Department's induced demand curve",
        )


@rule(
    "review.retention",
    Severity.QUESTION,
    title="Administrative expense, quality expense and profit are moderate and steady",
    authority="45 CFR 154.301(a)(4) (administrative costs, quality expense, capital and surplus)",
    request="Please give last year's actual and next year's budgeted expenses PMPM by category, "
    "and account for the rise.",
)
def retention(review: Review) -> Iterator[Finding | NotRun]:
    parameters = review.parameters
    admin, profit = load(review, "admin"), load(review, "profit")
    if not admin or not profit:
        raise NotRun("It needs retention, from Table 6 or the URRT.")
    quality = first_stated(review, T6.quality.key())
    if not quality:
        yield NotRun("Quality improvement expense was not checked: that needs Table 6.")
    admin_before, profit_before = _last_year(review, "admin"), _last_year(review, "profit")
    if not admin_before or not profit_before:
        yield NotRun("Retention was not compared with last year's: that needs Table 9.")
    risen = list(_provision(review, "administrative expense", admin, before=admin_before))
    yield from _provision(
        review,
        "profit",
        profit,
        before=profit_before,
        most=parameters.high_profit,
        request=f"Please support the {profit.shown} with the issuer's surplus, its risk-based "
        "capital ratio and its gains in this market over the last three years.",
    )
    if not quality:
        yield from risen
        return
    for high in _provision(
        review,
        "quality improvement expense",
        quality,
        most=parameters.high_quality_expense,
        request="Please list the quality improvement activities with their cost this year and "
        "last, and show that each meets 45 CFR 158.150.",
    ):
        # Quality improvement is a part of administrative expense.
        if risen and admin_before and quality.value > (admin.value - admin_before.value) / 2:
            message = f"{risen[0].message} Quality improvement, at {quality.shown}, is part of it."
            risen = [replace(risen[0], message=message)]
            high = replace(high, cause=risen[0].cause)
        yield high
    yield from risen


def _provision(
    review: Review,
    name: str,
    stated: Stated,
    *,
    before: Stated | None = None,
    most: float | None = None,
    request: str = "",
) -> Iterator[Finding]:
    if before and not reaches(stated.value - before.value, review.parameters.retention_rise):
        before = None
    is_high = most is not None and exceeds(stated.value - stated.precision, most)
    if not before and not is_high:
        return
    message = f"{stated.table} provides {stated.shown} of premium for {name}"
    if stated.key.members:
        message += ", on average over the plans"
    if before:
        message += f", up {points(stated.value - before.value)} from {before.shown} last year"
    if is_high:
        message += ". A provision of that size needs support"
    expected = before.value if before else most
    assert expected is not None
    claims = 1 - sum(each.value for line in _LOADS if (each := load(review, line)))
    left = claims + stated.value - expected
    yield dispute(
        review,
        stated,
        name,
        f"{name.capitalize()} {'is high' if is_high else 'has risen'}",
        f"{message}.",
        expected=expected,
        beside=[before],
        effect=claims / left - 1 if claims > 0 and left > 0 else None,
        basis=f"At {PERCENT.show(expected)}",
        request=request,
    )


def _last_year(review: Review, line: str) -> Stated | None:
    if quoted := first_stated(review, getattr(T9, line).key(PRIOR)):
        return quoted
    key = getattr(T6, line).key()
    approved = review.prior.figures.number(key) if review.prior else None
    return None if approved is None else Stated(key, approved)


@rule(
    "review.components",
    Severity.QUESTION,
    title="The components of Table 8 account for the rate change",
    authority=EFFECTIVE_REVIEW,
    request="Please reconcile line H to line A, and identify what the components leave out.",
)
def components(review: Review) -> Iterator[Finding]:
    found = [
        first_stated(review, field.key(year))
        for field in (T8.calibrated, T8.total)
        for year in (PRIOR, CURRENT)
    ]
    if not all(stated and stated.value for stated in found):
        raise NotRun("It needs lines A and H of Table 8, for both years.")
    a_prior, a_now, h_prior, h_now = filter(None, found)
    change = a_now.value / a_prior.value - 1
    explained = (h_now.value - h_prior.value) / a_prior.value
    if reaches(abs(explained - change), review.parameters.components_gap):
        # Where this year's column closes, the gap is in how last year is restated, not in a rate.
        closes = not reaches(abs(h_now.value / a_now.value - 1), review.parameters.components_gap)
        cited = first_stated(review, T8.percent.key(line_of(T8.total))) or h_now
        yield dispute(
            review,
            cited._replace(value=explained),
            "components of the rate change",
            "The components do not add up to the rate change",
            f"In Table 8 the components (line H) sum to a change of "
            f"{COARSE_RATIO.show(explained)}, while the rate (line A) changes by "
            f"{COARSE_RATIO.show(change)}, which leaves "
            f"{points(explained - change, 1)} unexplained. Line H is {h_prior.shown} against "
            f"{a_prior.shown} on line A for last year, and {h_now.shown} against {a_now.shown} "
            "for this year.",
            expected=change,
            beside=[h_now, h_prior, a_now, a_prior],
            unit=COARSE_RATIO,
            clerical=closes,
            at_stake=None if closes else abs(explained - change),
            request="Please correct last year's column, so that its line H comes to line A."
            * closes,
        )
