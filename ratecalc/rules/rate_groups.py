"""Wording for a finding that covers many rates."""

from collections.abc import Iterable, Sequence
from typing import Any

from ratecalc.core.rounding import percent
from ratecalc.core.units import PMPM
from ratecalc.core.wording import counted, listing

BASE_RATES = "age-21 rates"
"""The cause of findings that dispute the filed age-21 rates themselves."""
AREAS_BY_PLAN = "area factors by plan"
"""The cause of findings that the plans do not all follow one set of area factors."""
MOST_CELLS = 200
"""A finding cites no more rates than this, however many it counts."""


def dollars(cents: float) -> str:
    return PMPM.show(cents / 100)


def place(rate: Any, *, quarterly: bool = False) -> str:
    """Which plan, area and period a row of the rates frame is for, in words."""
    period = f" in {rate.quarter}" if quarterly else ""
    return f"plan {rate.plan} in Rating Area {rate.area}{period}"


def extent(rates: Sequence[Any], noun: str = "rate") -> str:
    """'12 rates, in 2 plans and Rating Areas 6 and 7'."""
    plans = counted(len({rate.plan for rate in rates}), "plan")
    areas = {rate.area for rate in rates}
    where = rating_areas(areas) if len(areas) <= 9 else counted(len(areas), "rating area")
    return f"{counted(len(rates), noun)}, in {plans} and {where}"


def rating_areas(numbers: Iterable[int]) -> str:
    areas = sorted(set(numbers))
    return f"Rating Area{'s' * (len(areas) > 1)} {listing(map(str, areas), len(areas))}"


def spread(gaps: Sequence[float]) -> str:
    """'4.1% to 12.0% below', from shares by which filed rates exceed the expected ones."""
    low, high = min(gaps), max(gaps)
    if low < 0 < high:
        return f"from {percent(-low, 2)} below to {percent(high, 2)} above"
    sizes = dict.fromkeys(f"{percent(size, 2)}" for size in sorted((abs(low), abs(high))))
    return f"{' to '.join(sizes)} {'above' if high > 0 else 'below'}"
