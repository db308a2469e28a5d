"""Rates as CSV in the columns of the CMS Rate PUF."""

import csv
import io
from collections.abc import Iterable
from datetime import datetime
from itertools import repeat

from ratecalc.exports.rates_writer import tobacco_preference
from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import PLAN_ID

_FAMILY_TIERS = (
    *("Couple", "PrimarySubscriberAndOneDependent", "PrimarySubscriberAndTwoDependents"),
    *("PrimarySubscriberAndThreeOrMoreDependents", "CoupleAndOneDependent"),
    *("CoupleAndTwoDependents", "CoupleAndThreeOrMoreDependents"),
)
COLUMNS = (
    *("BusinessYear", "StateCode", "IssuerId", "SourceName", "ImportDate", "RateEffectiveDate"),
    *("RateExpirationDate", "PlanId", "RatingAreaId", "Tobacco", "Age", "IndividualRate"),
    *("IndividualTobaccoRate", *_FAMILY_TIERS),
)
HEADER = ",".join(COLUMNS) + "\r\n"
_ENDING = "," * len(_FAMILY_TIERS) + "\r\n"
_CENTS = [f".{cents:02}" for cents in range(100)]


def decimals(cents: Iterable[int]) -> list[str]:
    """'319.26' for 31926, with no float on the way."""
    return [f"{each // 100}{_CENTS[each % 100]}" for each in cents]


def puf_lines(rates: RateSet, issuer_id: str, imported: datetime) -> str:
    """A line for each age."""
    match = PLAN_ID.match(rates.plan)
    # A spreadsheet would run a plan id that starts like a formula.
    plan = rates.plan if rates.plan[:1].isalnum() else f"'{rates.plan}"
    shared = io.StringIO()
    csv.writer(shared).writerow(
        (
            *(rates.effective.year, match["state"] if match else "", issuer_id, "Ratedesk"),
            *(f"{imported:%Y-%m-%d %H:%M:%S}", rates.effective, rates.expiration),
            *(plan, f"Rating Area {rates.area}", tobacco_preference(rates)),
        )
    )
    opening = shared.getvalue().removesuffix("\r\n")
    tobacco = decimals(rates.tobacco) if rates.tobacco else repeat("")
    rows = zip(rates.ages, decimals(rates.non_tobacco), tobacco, strict=False)
    return "".join([f"{opening},{age},{rate},{loaded}{_ENDING}" for age, rate, loaded in rows])
