"""From claims to premium, by other routes than the templates take."""

from collections.abc import Iterable
from math import fsum

from ratecalc.methods import TooThin


def trend_factor(annual: float, months: float) -> float:
    if annual <= -1:
        raise TooThin("A trend cannot be -100% or lower.")
    return float((1 + annual) ** (months / 12))


def projected_paid(
    completed_pmpm: float,
    trend: float,
    benefit_mix: float = 1.0,
    morbidity: float = 1.0,
    capitation: float = 0.0,
    rebates: float = 0.0,
) -> float:
    """One coverage's paid PMPM in the plan year. Rebates reduce it whatever their sign."""
    return completed_pmpm * trend * benefit_mix * morbidity + capitation - abs(rebates)


def paid_to_allowed(coverages: Iterable[float], index_rate: float) -> float:
    if index_rate <= 0:
        raise TooThin("The index rate is not above zero.")
    return fsum(coverages) / index_rate


def claim_cost(base: float, relativity: float, age: float, area: float, riders: float = 0) -> float:
    """A member's claims, from those of a 21-year-old on the silver plan."""
    return base * relativity * age * area + riders


def premium(claims: float, fixed: float, share: float) -> float:
    """`fixed` is retention per member, and `share` retention as a share of premium."""
    if share >= 1:
        raise TooThin("Retention takes 100% of premium or more.")
    return (claims + fixed) / (1 - share)
