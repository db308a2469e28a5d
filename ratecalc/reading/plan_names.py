"""Plan ids as members of keys."""

from collections import Counter
from typing import Self

from ratecalc.core.cells import address
from ratecalc.core.keys import member
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.result import Reading
from ratecalc.templates.vocabulary import plan_id


class PlanNames:
    """Names the plans of one table. A repeated id gets a number, so that no row is lost."""

    def __init__(self, reading: Reading, grid: Grid, noun: str = "Plan") -> None:
        self._reading, self._grid, self._noun = reading, grid, noun
        self._seen: Counter[str] = Counter()

    def on(self, grid: Grid) -> Self:
        """Go on with the same table on another sheet."""
        self._grid = grid
        return self

    def at(self, row: int, column: int) -> str:
        name = member(plan_id(self._grid.cell(row, column)))
        self._seen[name] += 1
        if self._seen[name] == 1:
            return name
        numbered = f"{name} ({self._seen[name]})"
        self._reading.notes.append(
            f"{self._noun} {name} is listed again at {self._grid.sheet}, {address(row, column)}. "
            f"That entry is read as {numbered}."
        )
        return numbered
