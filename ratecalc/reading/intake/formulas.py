"""Formulas and errors, which calamine gives as their cached value or as empty.

Many real URRTs store each typed input as a constant formula with a cached zero,
`<f>3587771.31</f><v>0</v>`. Spreadsheet libraries return the zero.
"""

from functools import cached_property
from typing import Literal, NamedTuple

from ratecalc.core.cells import CellError, Uncalculated
from ratecalc.reading.intake.grid import Grid

Result = Literal["none", "zero", "other"] | CellError
"""What the file gives as a cell's value."""


class Special(NamedTuple):
    """A cell that holds a formula or an error."""

    at: tuple[int, int]
    result: Result
    constant: float | None = None
    """The formula, where it is a plain number."""


class Specials:
    """Those of one workbook, by sheet."""

    def __init__(self, by_sheet: dict[str, list[Special]]) -> None:
        self._by_sheet = by_sheet

    def mend(self, grid: Grid) -> None:
        for cell in self._by_sheet.get(grid.sheet, ()):
            if cell.constant is not None:
                if cell.result in ("none", "zero"):
                    grid.put(*cell.at, cell.constant)
            elif isinstance(cell.result, CellError):
                grid.put(*cell.at, cell.result)
            elif cell.result == "none" or (cell.result == "zero" and self.stale):
                grid.put(*cell.at, Uncalculated())

    @cached_property
    def stale(self) -> bool:
        """Whether a program that does not calculate wrote zeros as the formulas' results."""
        cells = [cell for cells in self._by_sheet.values() for cell in cells]
        if any(cell.constant and cell.result == "zero" for cell in cells):
            return True
        return len(cells) >= 3 and all(cell.result == "zero" for cell in cells)
