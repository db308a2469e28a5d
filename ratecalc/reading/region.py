"""Finding things on a sheet by label, never by address."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, TypeVar

from ratecalc.core.cells import Cell, CellError, Uncalculated
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.intake.grid import BLOCK_ROWS, Grid, is_blank, text_of
from ratecalc.reading.intake.values import parse_date, parse_number

T = TypeVar("T")


class Spot(NamedTuple):
    row: int
    column: int


@dataclass(frozen=True)
class Region:
    """A rectangle of a grid. `bottom` and `right` lie just outside it."""

    grid: Grid
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, grid: Grid, rows: int | None = None) -> Region:
        """The whole sheet, or its first rows."""
        head = grid.rows[:rows]
        return cls(grid, 0, 0, len(head), max(map(len, head), default=0))

    def below(self, row: int) -> Region:
        return replace(self, top=row + 1)

    def above(self, row: int) -> Region:
        return replace(self, bottom=row)

    def only_row(self, row: int) -> Region:
        return replace(self, top=row, bottom=row + 1)

    def from_column(self, column: int) -> Region:
        return replace(self, left=column)

    def before_column(self, column: int) -> Region:
        return replace(self, right=column)

    def cell(self, spot: Spot) -> Cell:
        return self.grid.cell(*spot)

    def filled(self, row: int, after: int = -1) -> Iterator[tuple[int, Cell]]:
        """The cells of a row that hold something, right of a column."""
        start = max(self.left, after + 1)
        for column, cell in enumerate(self.grid.rows[row][start : self.right], start):
            if cell != "" and not is_blank(cell):
                yield column, cell

    def texts(self, matching: Callable[[str], object] = bool) -> Iterator[tuple[Spot, str]]:
        for row in range(self.top, self.bottom):
            for column, text in self.grid.texts(row):
                if self.left <= column < self.right and matching(text):
                    yield Spot(row, column), text

    def mentions(self, word: str, matching: Callable[[str], object]) -> Iterator[tuple[Spot, str]]:
        """As `texts`, where a match must hold this word. Rows without it are skipped at once."""
        for top in range(self.top, self.bottom, BLOCK_ROWS):
            block = replace(self, top=top, bottom=min(top + BLOCK_ROWS, self.bottom))
            if word in text_of(self.grid.rows[top : block.bottom]).lower():
                yield from block.texts(matching)

    def find_all(self, label: Label) -> Iterator[Spot]:
        # Every reader looks for its titles on every sheet, and mostly in vain.
        if self.bottom - self.top > 1 and not label.is_among(
            self.grid.labels(self.top, self.bottom)
        ):
            return iter(())
        return (spot for spot, _ in self.texts(label.matches))

    def count(self, label: Label) -> int:
        """How many different texts are spellings of it, in about these rows."""
        return label.count_among(set(self.grid.labels(self.top, self.bottom)))

    def find(self, label: Label) -> Spot | None:
        return next(self.find_all(label), None)

    def match(self, labels: Mapping[T, Label]) -> dict[T, Spot]:
        """Find labels that may repeat. They are given in printed order, which tells twins apart."""
        order, found, last = list(labels), dict[T, Spot](), -1
        for spot, text in self.texts():
            open_ = [
                at
                for at, item in enumerate(order)
                if item not in found and labels[item].matches(text)
            ]
            if open_:
                last = next((at for at in open_ if at > last), open_[0])
                found[order[last]] = spot
        return found

    def fields(self, fields: Iterable[Field]) -> dict[Field, Spot]:
        return self.match({field: field.printed for field in fields})

    def beside(self, spot: Spot, among: Sequence[int] | None = None) -> Spot | None:
        """The first thing right of a label, unless that is the next label or a margin note."""
        for column, cell in self.filled(spot.row, spot.column):
            if among is not None and column not in among:
                continue
            if isinstance(cell, str) and (cell.rstrip().endswith(":") or is_margin_note(cell)):
                return None
            return Spot(spot.row, column)
        return None

    def value_column(self, labels: Iterable[Spot]) -> int | None:
        """The column in which most of these rows have their first figure."""
        firsts = (
            next((column for column, cell in self.filled(*spot) if is_figure(cell)), None)
            for spot in labels
        )
        counts = Counter(column for column in firsts if column is not None)
        return counts.most_common(1)[0][0] if counts else None

    def strays(self, known: Iterable[Spot], columns: Sequence[int]) -> Iterator[Spot]:
        """The labels of rows that hold figures in these columns but were not recognized."""
        rows = {spot.row for spot in known}
        for row in range(self.top, self.bottom):
            if row in rows:
                continue
            if figures := [column for column in columns if is_figure(self.grid.cell(row, column))]:
                labels = self.only_row(row).before_column(min(columns)).texts()
                yield max((spot for spot, _ in labels), default=Spot(row, figures[0]))


def is_figure(cell: Cell) -> bool:
    return isinstance(cell, CellError | Uncalculated) or parse_number(cell) is not None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and parse_date(cell) is not None)


def is_margin_note(text: str) -> bool:
    return text.lstrip().startswith(("<", "←", "*"))
