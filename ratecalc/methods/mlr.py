"""The federal medical loss ratio (45 CFR 158.221) and its credibility adjustment (158.232)."""

from typing import NamedTuple

import numpy as np

from ratecalc.core.rounding import half_away
from ratecalc.methods import TooThin

_BASE_ADJUSTMENT = {
    1_000: 0.083,
    2_500: 0.052,
    5_000: 0.037,
    10_000: 0.026,
    25_000: 0.016,
    50_000: 0.012,
    75_000: 0.0,
}
_DEDUCTIBLE_FACTOR = {2_500: 1.164, 5_000: 1.402, 10_000: 1.736}
CREDIBLE_LIFE_YEARS = min(_BASE_ADJUSTMENT)


class Mlr(NamedTuple):
    unadjusted: float
    adjustment: float | None
    """None where the experience is not credible, and so is presumed to meet the standard."""

    @property
    def credible(self) -> bool:
        return self.adjustment is not None

    @property
    def adjusted(self) -> float:
        return self.unadjusted + (self.adjustment or 0.0)

    @property
    def reported(self) -> float:
        """What is held to the standard: rounded to three decimals (45 CFR 158.221(a)(2))."""
        return half_away(self.adjusted, 3)


def credibility_adjustment(life_years: float, deductible: float = 0.0) -> float | None:
    """None below 1,000 life-years. An issuer may always take the deductible factor as 1."""
    if life_years < CREDIBLE_LIFE_YEARS:
        return None
    factor = _between(_DEDUCTIBLE_FACTOR, deductible, below=1.0)
    return _between(_BASE_ADJUSTMENT, life_years) * factor


def federal_mlr(
    *,
    claims: float,
    risk_adjustment: float,
    quality: float,
    premium: float,
    taxes: float,
    life_years: float,
    deductible: float = 0.0,
) -> Mlr:
    """Amounts are all totals or all PMPM. Risk adjustment is positive when received."""
    if premium <= taxes:
        raise TooThin("The premium does not exceed the taxes and fees.")
    ratio = (claims - risk_adjustment + quality) / (premium - taxes)
    return Mlr(ratio, credibility_adjustment(life_years, deductible))


def _between(table: dict[int, float], at: float, below: float | None = None) -> float:
    return float(np.interp(at, list(table), list(table.values()), left=below))
