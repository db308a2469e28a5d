"""Tables and charts as plain data, for any page or charting library to draw."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from ratecalc.core.units import TEXT, Unit, Value


@dataclass(frozen=True)
class ValueTable:
    columns: Mapping[str, Unit]
    """Each heading, with the unit of the values under it."""
    rows: Sequence[Sequence[Value | None]]

    @property
    def shown(self) -> list[list[str]]:
        units = self.columns.values()
        return [[unit.show(v) for unit, v in zip(units, row, strict=True)] for row in self.rows]

    @property
    def aligned(self) -> list[list[tuple[str, bool]]]:
        """Each value as shown, with whether its column is of numbers."""
        numeric = [unit.numeric for unit in self.columns.values()]
        return [list(zip(row, numeric, strict=True)) for row in self.shown]


class Series(NamedTuple):
    name: str
    values: Sequence[float | None]
    """One for each of the chart's labels. None is a gap."""


class Band(NamedTuple):
    name: str
    low: Sequence[float | None]
    high: Sequence[float | None]


@dataclass(frozen=True)
class Lines:
    kind: ClassVar[str] = "lines"
    title: str
    unit: Unit
    labels: Sequence[str]
    """Months, as '2018-12'."""
    series: Sequence[Series]
    band: Band | None = None


@dataclass(frozen=True)
class Bars:
    kind: ClassVar[str] = "bars"
    title: str
    unit: Unit
    labels: Sequence[str]
    series: Sequence[Series]


class WaterfallStep(NamedTuple):
    label: str
    start: float
    end: float
    total: bool = False
    """A level, drawn from zero, and not a change."""


@dataclass(frozen=True)
class Waterfall:
    kind: ClassVar[str] = "waterfall"
    title: str
    unit: Unit
    steps: Sequence[WaterfallStep]


Chart = Lines | Bars | Waterfall
Pair = tuple[str, float | None, float | None]
"""A label, the filed value and ours."""


def side_by_side(title: str, unit: Unit, pairs: Iterable[Pair]) -> Bars:
    labels, filed, ours = zip(*pairs, strict=True)
    return Bars(title, unit, labels, (Series("Filed", filed), Series("Ours", ours)))


def bars_of(title: str, table: ValueTable, *headings: str) -> Bars:
    """Columns of one unit, against the table's first."""

    def series(heading: str) -> Series:
        at = list(table.columns).index(heading)
        values = (row[at] for row in table.rows)
        return Series(heading, [v if isinstance(v, float | int) else None for v in values])

    labels = [TEXT.show(row[0]) for row in table.rows]
    return Bars(title, table.columns[headings[0]], labels, [series(each) for each in headings])
