"""The projected federal medical loss ratio."""

from collections.abc import Iterator

from ratecalc.core.units import PERCENT, RATIO
from ratecalc.methods import TooThin
from ratecalc.methods.mlr import federal_mlr
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.fees import exchange_fee_share
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import required, resting_on
from ratecalc.rules.stated import dispute, exceeds, first_stated, load, projected_member_months
from ratecalc.templates.pa_development import T6


@rule(
    "law.mlr",
    Severity.QUESTION,
    title="The projected federal medical loss ratio meets the standard",
    authority="45 CFR 158.210, 158.221 and 158.232 (the medical loss ratio)",
    request="Please demonstrate the projected federal MLR, and revise the rates if it is below "
    "the standard.",
)
def mlr(review: Review) -> Iterator[Finding]:
    admin, taxes, profit = (load(review, name) for name in ("admin", "taxes", "profit"))
    months = projected_member_months(review)
    if not (admin and taxes and profit and months):
        raise NotRun("It needs retention and projected member months, from the exhibits or URRT.")
    standard = required(review, "mlr_standard")
    quality = first_stated(review, T6.quality.key())
    exchange_fee, exchange_share = exchange_fee_share(review) or (None, 0.0)
    fees = taxes.value + exchange_share
    # What retention leaves of each premium dollar is claims net of risk adjustment.
    claims = 1 - admin.value - profit.value - fees
    try:
        ratio = federal_mlr(
            claims=claims,
            risk_adjustment=0,
            quality=quality.value if quality else 0,
            premium=1,
            taxes=fees,
            life_years=months.value / 12,
        )
    except TooThin as reason:
        raise NotRun(str(reason)) from reason
    if not exceeds(standard.value, ratio.adjusted):
        return
    message = (
        f"The rates are priced to a federal MLR of {RATIO.show(ratio.adjusted)}, below the "
        f"standard of {standard.value:.0%}. Claims net of risk adjustment are "
        f"{PERCENT.show(claims)} of premium, and taxes and fees {PERCENT.show(fees)}. "
    )
    if quality:
        message += f"Quality improvement adds {quality.shown}."
    else:
        message += "The URRT does not show quality improvement expense, so none is counted."
    if ratio.adjustment:
        message += (
            f" The ratio includes a credibility adjustment of {RATIO.show(ratio.adjustment)}."
        )
    elif not ratio.credible:
        message += " With so few members no rebate would be owed, so none would return the excess."
    finding = dispute(
        review,
        admin._replace(value=ratio.adjusted),
        "projected MLR",
        "The projected MLR is below the standard",
        message,
        expected=standard.value,
        beside=[profit, taxes, quality, exchange_fee, months],
        unit=RATIO,
    )
    yield resting_on(finding, standard)
