"""The projected federal medical loss ratio."""

from collections.abc import Iterator

from ratecalc.core.rounding import percent
from ratecalc.core.units import PERCENT, RATIO
from ratecalc.measures.mlr import priced_mlr
from ratecalc.measures.stated import (
    exceeds,
)
from ratecalc.methods import TooThin
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import required, resting_on
from ratecalc.rules.stated import dispute


@rule(
    "law.mlr",
    Severity.QUESTION,
    title="The projected federal medical loss ratio meets the standard",
    authority="45 CFR 158.210, 158.221 and 158.232 (the medical loss ratio)",
    request="Please demonstrate the projected federal MLR, and revise the rates if it is below "
    "the standard.",
)
def mlr(review: Review) -> Iterator[Finding]:
    try:
        ratio, claims, fees, quality, (first, *others) = priced_mlr(review)
    except TooThin as reason:
        raise NotRun(str(reason)) from reason
    standard = required(review, "mlr_standard")
    if not exceeds(standard.value, ratio.reported):
        return
    message = (
        f"The rates are priced to a federal MLR of {percent(ratio.reported, 1)}, below the "
        f"standard of {percent(standard.value)}. Claims net of risk adjustment are "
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
        first._replace(value=ratio.adjusted),
        "projected MLR",
        "The projected MLR is below the standard",
        message,
        expected=standard.value,
        beside=others,
        unit=RATIO,
    )
    yield resting_on(finding, standard)
