"""Inputs to the AV Calculator for designs that it cannot take as they are."""

from collections.abc import Iterable
from math import fsum

from ratecalc.core.rounding import percent
from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean

_ROUNDING = 0.011
"""Three shares in whole percents may add up to 99% or 101%."""


def blend(parts: Iterable[tuple[float, float]]) -> float:
    """Tier AVs or copays, each with its share of utilization."""
    pairs = list(parts)
    if abs((total := fsum(share for _, share in pairs)) - 1) > _ROUNDING:
        raise TooThin(f"The shares of utilization add up to {percent(total)}, not 100%.")
    return weighted_mean(pairs)


def effective_copay(copay: float = 0.0, coinsurance: float = 0.0, unit_cost: float = 0.0) -> float:
    """What a member pays for one unit. Coinsurance applies to what the copay leaves."""
    return copay + coinsurance * max(unit_cost - copay, 0.0)
