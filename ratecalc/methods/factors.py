"""Averaging, normalizing and calibrating rating factors."""

from collections.abc import Iterable, Mapping
from math import fsum
from typing import TypeVar

from ratecalc.methods import TooThin

K = TypeVar("K")


def weighted_mean(pairs: Iterable[tuple[float, float]]) -> float:
    """The mean of (value, weight) pairs."""
    items = list(pairs)
    total = fsum(weight for _, weight in items)
    if total <= 0:
        raise TooThin("There are no members or amounts to weight by.")
    return fsum(value * weight for value, weight in items) / total


def calibration(factors: Mapping[K, float], lives: Mapping[K, float]) -> float:
    """The member-weighted mean factor. Whatever has no lives has no weight."""
    return weighted_mean((factor, lives.get(name, 0.0)) for name, factor in factors.items())


def age_calibration(mean_factor: float, children_adjustment: float) -> float:
    """Children beyond a household's third pay nothing, so the mean factor collected is lower."""
    return mean_factor / children_adjustment


def normalize(factors: Mapping[K, float], lives: Mapping[K, float]) -> dict[K, float]:
    """The same relativities, averaging 1 over these lives."""
    mean = calibration(factors, lives)
    if mean <= 0:
        raise TooThin("The factors do not have a positive mean.")
    return {name: factor / mean for name, factor in factors.items()}


def induced_demand(pricing_av: float, csr_factor: float = 1.0) -> float:
    """The Department's curve, before normalization."""
    av = pricing_av * csr_factor
    return av * av - av + 1.24
