"""Sums and averages over a market's issuers."""

from collections.abc import Iterable, Sequence
from math import fsum
from typing import NamedTuple

from ratecalc.core.rounding import half_away
from ratecalc.core.units import RATE_CHANGE
from ratecalc.market.profile import Profile
from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean

BALANCE_TOLERANCE = 0.01
"""The share of the market's premium within which risk adjustment counts as near zero."""


def average_change(changes: Iterable[tuple[float | None, float | None]]) -> float | None:
    """Of (change, lives) pairs, leaving out those that lack either."""
    try:
        return weighted_mean((c, lives) for c, lives in changes if c is not None and lives)
    except TooThin:
        return None


def premium_saved(asked: float | None, approved: Profile) -> int | None:
    """Dollars for a year, on the approved filing's members: so that enrollment is no part of it.

    The changes count as they are shown, so that a reader can work the amount out from them.
    """
    granted, premium = approved.rate_change, approved.annual_premium
    if asked is None or granted is None:
        return None
    asked, granted = (half_away(change, RATE_CHANGE.decimals) for change in (asked, granted))
    if asked == granted:
        return 0
    if premium is None or granted <= -1:
        return None
    return round(premium * ((1 + asked) / (1 + granted) - 1))


class Balance(NamedTuple):
    """Risk adjustment only moves money between issuers, so its sum should be zero."""

    receipts: float
    payments: float
    premium: float

    @classmethod
    def of(cls, profiles: Sequence[Profile]) -> "Balance":
        stating = [each for each in profiles if each.annual_risk_adjustment is not None]
        transfers = [each.annual_risk_adjustment or 0 for each in stating]
        return cls(
            fsum(amount for amount in transfers if amount > 0),
            fsum(amount for amount in transfers if amount < 0),
            fsum(each.annual_premium or 0 for each in stating),
        )

    @property
    def net(self) -> float:
        return self.receipts + self.payments

    @property
    def share(self) -> float | None:
        return self.net / self.premium if self.premium > 0 else None

    @property
    def near_zero(self) -> bool:
        return self.share is not None and abs(self.share) <= BALANCE_TOLERANCE
