"""A sheet's cells with their addresses, whatever container they came in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress, islice
from typing import Any, cast

from ratecalc.core.cells import Cell
from ratecalc.core.labels import fold

BLOCK_ROWS = 256
_LABEL_ROWS = 50

Range = tuple[tuple[int, int], tuple[int, int]]


@dataclass
class Grid:
    """Rows and columns count from 0. An empty cell is ''."""

    file: str
    sheet: str
    rows: list[list[Cell]]
    hidden: bool = False
    merged: list[Range] = field(default_factory=list)
    """The first and last cell of each merged range. Its value is in the first alone."""

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int) -> Cell:
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def column(self, column: int, rows: Sequence[int]) -> list[Cell]:
        """As `cell` for each of these rows, several times faster."""
        return self.columns([column], rows)[column]

    def columns(self, columns: Iterable[int], rows: Sequence[int]) -> dict[int, list[Cell]]:
        found: dict[int, list[Cell]] = {column: [] for column in columns}
        # A few rows at a time, which stay in the processor's cache from one column to the next.
        for at in range(0, len(rows), BLOCK_ROWS):
            block = rows[at : at + BLOCK_ROWS]
            cells = self._transposed(block, found)
            for column, taken in found.items():
                taken += cells[column] if cells else [self.cell(row, column) for row in block]
        return found

    def _transposed(self, rows: Sequence[int], needed: Iterable[int]) -> list[tuple[Cell, ...]]:
        """Empty unless every row reaches these columns."""
        width = max(needed, default=0) + 1
        try:
            cells = list(islice(zip(*map(self.rows.__getitem__, rows), strict=False), width))
        except IndexError:
            return []
        return cells if len(cells) == width else []

    def shown_column(self, column: int, rows: Sequence[int]) -> list[Cell]:
        """As `shown` for each of these rows, which are in order."""
        return self.shown_columns([column], rows)[column]

    def shown_columns(self, columns: Iterable[int], rows: Sequence[int]) -> dict[int, list[Cell]]:
        found = self.columns(columns, rows)
        for column in found.keys() & {at for row, at in self._anchors if rows and row >= rows[0]}:
            found[column] = [self.shown(row, column) for row in rows]
        return found

    def texts(self, row: int) -> list[tuple[int, str]]:
        """A row's cells of text, with their columns. Readers search each row for many labels."""
        if row not in self._texts:
            cells = self.rows[row]
            filled = compress(enumerate(cells), cells)
            self._texts[row] = [(at, cell) for at, cell in filled if isinstance(cell, str)]
        return self._texts[row]

    @cached_property
    def _texts(self) -> dict[int, list[tuple[int, str]]]:
        return {}

    def labels(self, top: int, bottom: int) -> Iterator[str]:
        """The folded texts of these rows and of a few around them, with few repeats."""
        blocks = range(top // _LABEL_ROWS, (bottom - 1) // _LABEL_ROWS + 1)
        return chain.from_iterable(map(self._labels_of, blocks))

    def _labels_of(self, block: int) -> set[str]:
        if block not in self._labels:
            rows = self.rows[block * _LABEL_ROWS : (block + 1) * _LABEL_ROWS]
            texts = filter(str.__instancecheck__, chain.from_iterable(rows))
            self._labels[block] = set(map(fold, set(cast("Iterator[str]", texts))))
        return self._labels[block]

    @cached_property
    def _labels(self) -> dict[int, set[str]]:
        return {}

    def anchor(self, row: int, column: int) -> tuple[int, int]:
        """The cell whose value shows here: this one, or the first of its merged range."""
        return self._anchors.get((row, column), (row, column))

    def shown(self, row: int, column: int) -> Cell:
        return self.cell(*self.anchor(row, column))

    @cached_property
    def _anchors(self) -> dict[tuple[int, int], tuple[int, int]]:
        anchors = {}
        for (top, left), (bottom, right) in self.merged:
            for row in range(top, min(bottom + 1, len(self.rows))):
                for column in range(left, min(right + 1, len(self.rows[row]))):
                    if self.rows[row][column] == "":
                        anchors[row, column] = top, left
        return anchors

    def put(self, row: int, column: int, value: Cell) -> None:
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = value
        self._texts.pop(row, None)
        self._labels.pop(row // _LABEL_ROWS, None)


def text_of(rows: list[list[Any]]) -> str:
    """All the text in these rows, run together: a quick way to rule out a search of each cell."""
    try:
        return "".join(map("".join, rows))
    except TypeError:
        return "".join(filter(str.__instancecheck__, chain.from_iterable(rows)))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()
