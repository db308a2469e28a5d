"""Changes in the filed premiums, shaded by their size."""

from typing import NamedTuple

from ratecalc.comparison.rates import AreaChange
from ratecalc.comparison.whole import Comparison

_SHADES = 4


class Shown(NamedTuple):
    """Of an `AreaChange`."""

    area: int
    change: float | None
    uneven: bool


class Tile(NamedTuple):
    cell: Shown
    shade: str
    """A class of comparison.css."""


class HeatRow(NamedTuple):
    plan: str
    old_plan: str
    name: str
    tiles: list[Tile | None]


def heat_map(comparison: Comparison, only_plan: str = "") -> list[HeatRow]:
    rates = comparison.rates
    sizes = [abs(cell.change or 0) for cell in rates.cells] or [0]
    # The shades span a point at least, so that a few cents do not look like a large difference.
    least, reach = min(sizes), max(max(sizes) - min(sizes), 0.01)

    def tile(cell: AreaChange) -> Tile:
        change = cell.change or 0
        depth = min(1 + int(_SHADES * (abs(change) - least) / reach), _SHADES)
        shown = Shown(cell.area, cell.change, cell.uneven)
        return Tile(shown, f"{'up' if change > 0 else 'down'}-{depth}" if change else "")

    names = {plan.id: plan.name for plan in comparison.new.plans.values()}
    return [
        HeatRow(plan, old_plan, names.get(plan, ""), [tile(c) if c else None for c in cells])
        for plan, old_plan, cells in rates.rows
        if only_plan in ("", plan, old_plan)
    ]
