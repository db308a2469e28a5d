"""Parameters that must stand in order, such as a floor and its ceiling."""

from collections.abc import Iterator
from itertools import pairwise
from operator import le, lt
from typing import NamedTuple

from ratecalc.parameters.catalogue import AV_LEVELS, DEFINITIONS
from ratecalc.parameters.parameters import Parameters


class OrderedPair(NamedTuple):
    lower: str
    upper: str
    may_be_equal: bool = True


_METALS = ("expanded_bronze", "silver", "gold", "platinum")
RANGES = [OrderedPair(name, f"{name}_high") for name in ("csr_factor", "morbidity_factor")]
"""A prescribed factor and its optional top."""
PAIRS = [
    *RANGES,
    *(OrderedPair(f"av_{level}_low", f"av_{level}_high") for level in AV_LEVELS),
    *(OrderedPair(f"av_{level}_disputed", f"av_{level}_high") for level in AV_LEVELS),
    OrderedPair("av_bronze_high", "av_expanded_bronze_high"),
    OrderedPair("av_bronze_high", "av_silver_low", False),
    *(OrderedPair(f"av_{a}_high", f"av_{b}_low", False) for a, b in pairwise(_METALS)),
    OrderedPair("av_expanded_bronze_high", "av_exchange_silver_low", False),
    OrderedPair("av_exchange_silver_high", "av_gold_low", False),
    OrderedPair("reinsurance_attachment", "reinsurance_cap", False),
]


def conflicts(parameters: Parameters) -> Iterator[tuple[OrderedPair, str]]:
    """Each pair that cannot hold in the parameters' year, and why."""
    for pair in PAIRS:
        low, high = parameters.setting(pair.lower), parameters.setting(pair.upper)
        lower, upper = DEFINITIONS[pair.lower], DEFINITIONS[pair.upper]
        if high and not low and pair in RANGES:
            yield pair, f"In {parameters.year}, “{upper.label}” needs “{lower.label}” as well."
        elif low and high and not (le if pair.may_be_equal else lt)(low.value, high.value):
            order = "cannot be above" if pair.may_be_equal else "must be below"
            why = (
                f"In {parameters.year}, “{lower.label}” ({lower.show(low.value)}) {order} "
                f"“{upper.label}” ({upper.show(high.value)})."
            )
            yield pair, why
