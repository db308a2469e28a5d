"""Formulas and errors, which calamine gives as their cached value or as empty.

Many real URRTs store each typed input as a constant formula with a cached zero,
`<f>3587771.31</f><v>0</v>`. Spreadsheet libraries return the zero.
"""

import re
from functools import cached_property
from typing import Literal, NamedTuple

from ratecalc.core.cells import CellError, Uncalculated
from ratecalc.reading.intake.grid import Grid, Range

Result = Literal["none", "zero", "other"] | CellError
"""What the file gives as a cell's value."""
_CONSTANT = re.compile(rb"\s*=?\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*")
_OF_ZEROS = ("zero", CellError("#DIV/0!"))
"""What a formula gives where the cells that it draws on were saved as zeros."""


def constant_in(formula: bytes) -> float | None:
    found = _CONSTANT.fullmatch(formula)
    return float(found[1]) if found else None


class Special(NamedTuple):
    """A cell that holds a formula or an error."""

    at: tuple[int, int]
    result: Result
    constant: float | None = None
    """The formula, where it is a plain number."""
    is_formula: bool = True


class Specials:
    """Those of one workbook, by sheet."""

    def __init__(
        self, by_sheet: dict[str, list[Special]], merged: dict[str, list[Range]] | None = None
    ) -> None:
        self._by_sheet, self._merged = by_sheet, merged or {}

    def mend(self, grid: Grid) -> None:
        grid.merged = grid.merged or self._merged.get(grid.sheet, [])
        for cell in self._by_sheet.get(grid.sheet, ()):
            if cell.constant is not None:
                if cell.result in ("none", "zero"):
                    grid.put(*cell.at, cell.constant)
            elif cell.result == "none" or (
                self.stale and cell.is_formula and cell.result in _OF_ZEROS
            ):
                grid.put(*cell.at, Uncalculated())
            elif isinstance(cell.result, CellError):
                grid.put(*cell.at, cell.result)

    @cached_property
    def stale(self) -> bool:
        """Whether a program that does not calculate wrote zeros as the formulas' results."""
        cells = [cell for cells in self._by_sheet.values() for cell in cells]
        if any(cell.constant and cell.result == "zero" for cell in cells):
            return True
        return len(cells) >= 3 and all(cell.result == "zero" for cell in cells)
