"""A submission in a line: its average change, the range over its plans, and its premium."""

from dataclasses import dataclass
from typing import Self

from ratecalc.comparison.side import Side
from ratecalc.measures.premium import YEARLY_PREMIUM
from ratecalc.measures.rate_changes import AVERAGE_CHANGE, HIGHEST_CHANGE, LOWEST_CHANGE

_MEASURES = {
    "average_change": AVERAGE_CHANGE,
    "minimum_change": LOWEST_CHANGE,
    "maximum_change": HIGHEST_CHANGE,
    "yearly_premium": YEARLY_PREMIUM,
}
LINES = {name: (measure.label, measure.unit) for name, measure in _MEASURES.items()}
"""The label and unit of each attribute of a Headline."""


@dataclass(frozen=True)
class Headline:
    """What the documents do not give is None."""

    average_change: float | None
    minimum_change: float | None
    maximum_change: float | None
    yearly_premium: float | None

    @classmethod
    def filed(cls, side: Side) -> Self:
        return cls(*(measure.of(side.development) for measure in _MEASURES.values()))
