"""Taxes and fees, against their published amounts."""

from collections.abc import Iterator
from dataclasses import replace

from ratecalc.core.fields import Field
from ratecalc.core.rounding import percent
from ratecalc.core.units import PERCENT, PMPM
from ratecalc.measures.effect import effect_on_rate
from ratecalc.measures.stated import (
    Stated,
    average_premium,
    exceeds,
    exchange_fee_share,
    first_stated,
    weightings,
)
from ratecalc.parameters import Setting
from ratecalc.parameters.pcori import pcori_amounts
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import (
    Part,
    each_part,
    in_year,
    is_individual,
    plan_year,
    required,
    resting_on,
)
from ratecalc.rules.stated import dispute
from ratecalc.templates.pa_development import T6

USER_FEE_IN_RETENTION_FROM = 2020
"""Before then, the URRT had it netted from the risk adjustment transfer."""
LEAST_SOLD_ON_EXCHANGE = 0.5
"""An exchange plan is also sold off it, free of the fee, and no exhibit says how much."""


@rule(
    "law.fees",
    Severity.QUESTION,
    title="Taxes and fees are those in force, at their published amounts",
    authority="45 CFR 154.301(a)(4) (taxes and fees); 45 CFR 156.80(d)(1) (exchange user fees)",
    request="Please correct the provision, or show how it was derived.",
)
def fees(review: Review) -> Iterator[Finding | NotRun]:
    parts: list[Part] = [_exchange_fee]
    if review.in_pennsylvania:
        parts += [_user_fee, _pcori, _insurer_fee, _income_tax]
    return each_part(review, *parts)


def _line(review: Review, field: Field) -> Stated:
    """A line of Table 6. One that the template lacks is zero, and is cited at the subtotal."""
    subtotal = first_stated(review, T6.taxes.key())
    if subtotal is None:
        raise NotRun("Federal taxes and fees were not checked: that needs Table 6.")
    if review.figures.get(field.key()) is None:
        return Stated(subtotal.key, 0.0)
    stated = first_stated(review, field.key())
    if stated is None:
        raise NotRun(f"Table 6's {field.label} could not be read.")
    return stated


def _is_near(review: Review, stated: Stated, share: float) -> bool:
    allowed = abs(share) * review.parameters.fee_gap + stated.precision
    return not exceeds(abs(stated.value - share), allowed)


def _finding(
    review: Review, field: Field, fault: str, why: str, expected: float | None, basis: Setting
) -> Finding:
    stated = _line(review, field)
    said = f"Table 6 has {stated.shown} of premium for the {field.label}"
    if not stated.value:
        said = f"Table 6 has no provision for the {field.label}"
    elif premium := average_premium(review):
        said += f", about {PMPM.show(stated.value * premium)} PMPM"
    effect = None
    if expected is not None and (total := first_stated(review, T6.total.key())) and total.value < 1:
        effect = (expected - stated.value) / (1 - total.value)
    finding = dispute(
        review,
        stated,
        field.label,
        f"The {field.label} {fault}",
        f"{said}. {why}",
        expected=expected,
        effect=effect,
        request="Please remove it, and revise the rates." if expected == 0 else "",
        cause=review.cause_among([field.key()]),
    )
    is_stated = stated.key == field.key()
    return resting_on(replace(finding, omission=not is_stated), basis)


def _per_member(
    review: Review, field: Field, amounts: list[Setting], months: int, basis: str
) -> Iterator[Finding]:
    """The first amount is the one expected, and any is accepted."""
    stated, fee = _line(review, field), amounts[0]
    if not fee.value:
        if stated.value:
            why = f"The fee is not to be priced into rates for {plan_year(review)}."
            yield _finding(review, field, "is not in force", why, 0, fee)
        return
    premium = average_premium(review)
    if premium is None and stated.value:
        raise NotRun(f"The amount of the {field.label} was not checked: that needs the premium.")
    shares = [each.value / months / premium for each in amounts] if premium else []
    if not any(_is_near(review, stated, share) for share in shares):
        why = f"{basis} is {PMPM.show(fee.value / months)} PMPM"
        why += f" ({PMPM.show(fee.value)} a year)." if months > 1 else "."
        fault = "is off its published amount" if stated.value else "is missing"
        yield _finding(review, field, fault, why, next(iter(shares), None), fee)


def _user_fee(review: Review) -> Iterator[Finding]:
    if plan_year(review) < USER_FEE_IN_RETENTION_FROM and not _line(review, T6.user_fee).value:
        raise NotRun(
            "The risk adjustment user fee was not checked: before "
            f"{USER_FEE_IN_RETENTION_FROM} it is netted from the transfer."
        )
    fee = required(review, "risk_adjustment_fee")
    return _per_member(review, T6.user_fee, [fee], 1, f"For {plan_year(review)} the fee")


def _pcori(review: Review) -> Iterator[Finding]:
    year = plan_year(review)
    known = pcori_amounts(review.parameters) or {year: required(review, "pcori_fee")}
    of, basis = next(iter(known)), f"For {year} the fee"
    if of < year:
        basis = f"The latest amount known when these rates were filed, that of {of},"
    return _per_member(review, T6.pcori, list(known.values()), 12, basis)


def _insurer_fee(review: Review) -> Iterator[Finding]:
    stated, fee = _line(review, T6.insurer_fee), required(review, "insurer_fee")
    year = plan_year(review)
    # A group's policy year runs into the next calendar year, and bears part of that year's fee.
    following = in_year(review, 1).setting("insurer_fee")
    prorated = not is_individual(review) and following and following.value
    if fee.value and not stated.value:
        why = f"The fee is in force for {year}."
        yield _finding(review, T6.insurer_fee, "is missing", why, None, fee)
    elif stated.value and not fee.value and not prorated:
        why = f"The fee is not collected for {year}."
        yield _finding(review, T6.insurer_fee, "is not in force", why, 0, fee)


def _income_tax(review: Review) -> Iterator[Finding]:
    stated, profit = _line(review, T6.income_tax), _line(review, T6.profit)
    tax = required(review, "income_tax")
    before, after = profit.value * tax.value, profit.value * tax.value / (1 - tax.value)
    if any(_is_near(review, stated, share) for share in (before, after, max(before, 0))):
        return
    why = "The filing projects no profit to be taxed."
    if before > 0:
        why = (
            f"At {percent(tax.value)}, the tax on a profit of {profit.shown} is "
            f"{PERCENT.show(before)}, "
            f"or {PERCENT.show(after)} if that profit is after tax."
        )
    fault = "does not follow from the profit"
    yield _finding(review, T6.income_tax, fault, why, max(before, 0), tax)


def _exchange_fee(review: Review) -> Iterator[Finding | NotRun]:
    plans, filed = review.bundle.plans, exchange_fee_share(review)
    if filed is None or not plans or any(plan.on_exchange is None for plan in plans):
        raise NotRun(
            "The exchange user fee was not checked: that needs the fee, from Table 5 or URRT "
            "version 5 on, and each plan's exchange status."
        )
    (stated, share), sold = filed, [plan.id for plan in plans if plan.on_exchange]

    def finding(title: str, why: str, expected: float | None = None) -> Finding:
        effect = None
        if expected is not None:
            effect = effect_on_rate(review.development, stated.key, stated.value, expected)
        message = f"{stated.said}, {why}."
        return dispute(
            review, stated, "exchange fee", title, message, expected=expected, effect=effect
        )

    if not sold:
        if stated.value:
            title = "An exchange fee is charged with no exchange plan"
            yield finding(title, "but no plan is offered on the exchange", 0)
        return
    if not is_individual(review):
        return
    if not stated.value:
        yield finding("The exchange fee is missing", "although plans are offered on the exchange")
        return
    try:
        fee = required(review, "exchange_fee")
    except NotRun as gap:
        yield gap
        return
    weights = next(iter(weightings(review).values()), {})
    exposed = sum(weights[plan] for plan in sold) / sum(weights.values()) if weights else 0
    is_high = exceeds(share, fee.value * (1 + review.parameters.fee_gap))
    if is_high or share < fee.value * exposed * LEAST_SOLD_ON_EXCHANGE:
        why = (
            f"which is about {PERCENT.show(share)} of all premium. The fee for "
            f"{plan_year(review)} is {PERCENT.show(fee.value)} of premium written on the exchange"
        )
        why += "" if is_high else f", and exchange plans have {percent(exposed)} of the members"
        yield resting_on(finding("The exchange fee is off its published amount", why), fee)
