"""The projected federal medical loss ratio. No template states it."""

from typing import NamedTuple

from ratecalc.core.units import RATIO
from ratecalc.measures.filed import Filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.stated import (
    Stated,
    Submitted,
    exchange_fee_share,
    first_stated,
    load,
    projected_member_months,
)
from ratecalc.methods import TooThin
from ratecalc.methods.mlr import Mlr, federal_mlr
from ratecalc.templates.pa_development import T6


class PricedMlr(NamedTuple):
    """With its parts, as shares of premium."""

    ratio: Mlr
    claims: float
    """Net of risk adjustment and reinsurance."""
    fees: float
    """Taxes, fees and the exchange's fee."""
    quality: Stated | None
    cited: tuple[Stated, ...]


def priced_mlr(filing: Submitted) -> PricedMlr:
    """Raises TooThin."""
    admin, taxes, profit = (load(filing, name) for name in ("admin", "taxes", "profit"))
    months = projected_member_months(filing)
    if not (admin and taxes and profit and months):
        raise TooThin("It needs retention and projected member months, from the exhibits or URRT.")
    quality = first_stated(filing, T6.quality.key())
    exchange_fee, exchange_share = exchange_fee_share(filing) or (None, 0.0)
    fees = taxes.value + exchange_share
    # What retention leaves of each premium dollar is claims net of risk adjustment.
    claims = 1 - admin.value - profit.value - fees
    ratio = federal_mlr(
        claims=claims,
        risk_adjustment=0,
        quality=quality.value if quality else 0,
        premium=1,
        taxes=fees,
        life_years=months.value / 12,
    )
    cited = filter(None, (admin, profit, taxes, quality, exchange_fee, months))
    return PricedMlr(ratio, claims, fees, quality, tuple(cited))


def _adjusted(filed: Filed) -> Stated:
    priced = priced_mlr(filed)
    return Stated(priced.cited[0].key, priced.ratio.adjusted)


FEDERAL_MLR = Measure(
    "federal_mlr",
    "Federal MLR",
    RATIO,
    "Claims net of risk adjustment and reinsurance, plus quality improvement, over premium less "
    "taxes and fees, plus the credibility adjustment.",
    (_adjusted,),
)
