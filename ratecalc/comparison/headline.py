"""A submission in a line: its average change, the range over its plans, and its premium."""

from dataclasses import dataclass
from typing import Self

from ratecalc.comparison.side import Side
from ratecalc.core.fields import Field
from ratecalc.core.units import DOLLARS, RATE_CHANGE
from ratecalc.measures.headlines import HEADLINES
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import PROJECTION, PlanClaims

LINES = {
    "average_change": (HEADLINES["average_rate_change"].label, RATE_CHANGE),
    "minimum_change": ("Lowest plan change", RATE_CHANGE),
    "maximum_change": ("Highest plan change", RATE_CHANGE),
    "yearly_premium": ("Yearly premium", DOLLARS),
}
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
        def stated(*fields: Field) -> float | None:
            return _first(*(side.figures.number(field.key()) for field in fields))

        graph = side.development
        by_document = ([p.filed(key) for key in p.change_keys] for p in side.pricings)
        changes = [c for c in next(filter(None, by_document), []) if c is not None]
        return cls(
            _first(HEADLINES["average_rate_change"].filed(graph), stated(Letter.average_change)),
            min(changes, default=stated(T15.minimum_change, Letter.minimum_change)),
            max(changes, default=stated(T15.maximum_change, Letter.maximum_change)),
            _first(
                *(graph.value_of(pricing.yearly_premium) for pricing in side.pricings),
                graph.value_of(PlanClaims.premium.key(PROJECTION, TOTAL)),
            ),
        )


def _first(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)
