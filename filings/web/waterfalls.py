"""A waterfall that is its own table: each row draws its bar beside its figure."""

from collections.abc import Sequence
from typing import NamedTuple

from ratecalc.comparison.attribution import Attribution, Bar
from ratecalc.comparison.digest import Run, behind
from ratecalc.comparison.figures import FigureChange

_MARGIN = 2.0
_THINNEST = 0.4


class Span(NamedTuple):
    """Across the row, in percent."""

    start: float
    end: float

    @property
    def left(self) -> float:
        return min(self)

    @property
    def width(self) -> float:
        return round(max(abs(self.end - self.start), _THINNEST), 2)


class Row(NamedTuple):
    bar: Bar
    span: Span
    causes: list[Run]


class Waterfall(NamedTuple):
    attribution: Attribution
    rows: list[Row]
    ends: Span


def waterfall(attribution: Attribution, inputs: Sequence[FigureChange]) -> Waterfall:
    """The largest effects first, and the residual last."""
    bars = sorted(attribution.bars, key=lambda bar: (bar.driver is None, -abs(bar.amount)))
    levels = [attribution.old]
    for bar in bars:
        levels.append(levels[-1] + bar.amount)
    low, reach = min(levels), max(levels) - min(levels) or 1.0
    places = [round(_MARGIN + (100 - 2 * _MARGIN) * (level - low) / reach, 2) for level in levels]
    rows = [
        Row(bar, Span(*places[at : at + 2]), behind(bar, attribution, inputs))
        for at, bar in enumerate(bars)
    ]
    return Waterfall(attribution, rows, Span(places[0], places[-1]))
