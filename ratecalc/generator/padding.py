"""Planting one padded assumption in a fictional filing, whose true value is then known."""

import math
from dataclasses import replace
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.generator.market import OutOfRange
from ratecalc.generator.pricing import IssuerPricing
from ratecalc.generator.projection import ClaimProjection
from ratecalc.generator.submission import Submission
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_development import T5, T6

ASSUMPTIONS: dict[str, Field] = {
    "trend": T3.annual,
    "morbidity": T5.morbidity,
    "demographics": T5.demographics,
    "benefits": T5.benefits,
    "other": T5.other,
    "risk_adjustment": T5.risk_adjustment,
    "admin": T6.admin,
    "profit": T6.profit,
}
"""Those that can be padded, each with the line of the exhibits that states it."""


class Planted(NamedTuple):
    submission: Submission
    """It is consistent throughout: only judgement can find the padding."""
    honest: Submission
    assumption: str

    @property
    def field(self) -> Field:
        return ASSUMPTIONS[self.assumption]

    @property
    def filed(self) -> float:
        return _value(self.submission.pricing, self.assumption)

    @property
    def true(self) -> float:
        return _value(self.honest.pricing, self.assumption)


def plant(honest: Submission, assumption: str, size: float) -> Planted:
    """A first submission in which one assumption adds about `size` to the rate: 0.05 for 5%."""
    if assumption not in ASSUMPTIONS:
        raise OutOfRange(f"The assumption must be one of {', '.join(ASSUMPTIONS)}.")
    if not 0 < size <= 0.5:
        raise OutOfRange(f"The padding must be above 0 and at most 0.5, not {size}.")
    pricing = _padded(honest.pricing, assumption, size)
    return Planted(replace(honest, number=1, pricing=pricing, initial=pricing), honest, assumption)


def _padded(pricing: IssuerPricing, assumption: str, size: float) -> IssuerPricing:
    load = round((1 - pricing.retention.total) * size / (1 + size), 4)
    if assumption == "profit":
        return replace(pricing, profit=pricing.profit + load)
    if assumption == "admin":
        return replace(
            pricing, issuer=replace(pricing.issuer, general=pricing.issuer.general + load)
        )
    if assumption == "risk_adjustment":
        transfer = pricing.risk_adjustment - size * pricing.market_adjusted_paid
        return replace(pricing, risk_adjustment=transfer)
    actual, manual = (_loaded(c, assumption, size) for c in (pricing.actual, pricing.manual))
    return replace(pricing, actual=actual, manual=manual)


def _loaded(column: ClaimProjection, assumption: str, size: float) -> ClaimProjection:
    if assumption != "trend":
        return replace(column, **{assumption: round(getattr(column, assumption) * (1 + size), 3)})
    yearly = math.sqrt(1 + size)
    costs = [c._replace(cost=round((1 + c.cost) * yearly - 1, 4)) for c in column.categories]
    return replace(column, categories=costs)


def _value(pricing: IssuerPricing, assumption: str) -> float:
    whole = {
        "trend": pricing.annual_trend,
        "risk_adjustment": pricing.risk_adjustment,
        "admin": pricing.retention.admin,
        "profit": pricing.profit,
    }
    if assumption in whole:
        return whole[assumption]
    return pricing.blended(lambda column: getattr(column, assumption))
