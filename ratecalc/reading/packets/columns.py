"""Finding a printed sheet's columns from where its cells lie."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

from ratecalc.reading.packets.lines import BLANK, Row, is_number
from ratecalc.reading.packets.words import Phrase

_FULL_ROW, _FEW_CELLS = 0.8, 6
"""A row is full with this share of the fullest row's cells, and at least this many."""


@dataclass
class _Column:
    left: float
    right: float
    cells: dict[int, Phrase] = field(default_factory=dict)

    @property
    def has_numbers(self) -> bool:
        return any(is_number(cell.text) for cell in self.cells.values())


def in_columns(rows: list[list[Phrase]]) -> list[Row]:
    """Cells that lie one above another share a column.

    The surest go first: single words in a full row, which has no merged cell; then narrow ones.
    """
    columns: list[_Column] = []
    spanning: list[tuple[int, Phrase]] = []
    cells = [(at, phrase) for at, row in enumerate(rows) for phrase in row]
    full = max(_FULL_ROW * max(map(len, rows), default=0), _FEW_CELLS)

    def is_one_cell(row: int, phrase: Phrase) -> bool:
        return len(rows[row]) >= full and " " not in phrase.text

    cells.sort(key=lambda cell: (not is_one_cell(*cell), cell[1].right - cell[1].left))
    for row, phrase in cells:
        first, last = _under(columns, phrase)
        under, own = columns[first:last], _Column(phrase.left, phrase.right, {row: phrase})
        parts_numbers = len(under) > 1 and sum(each.has_numbers for each in under) > 1
        if (is_one_cell(row, phrase) or not parts_numbers) and (joined := _joined([*under, own])):
            columns[first:last] = [joined]
        else:
            spanning.append((row, phrase))
    columns = _with_their_headers(columns)
    for row, phrase in spanning:
        if home := _home(columns, row, phrase):
            home.cells[row] = phrase
    return [
        [each.cells[row].printed() if row in each.cells else BLANK for each in columns]
        for row in range(len(rows))
    ]


def _home(columns: list[_Column], row: int, phrase: Phrase) -> _Column | None:
    """For text that lies over several columns: the first, or the first that it heads."""
    first, last = _under(columns, phrase)

    def is_covered(column: _Column) -> bool:
        shared = min(column.right, phrase.right) - max(column.left, phrase.left)
        return shared > 0.3 * min(column.right - column.left, phrase.right - phrase.left)

    free = [each for each in columns[first:last] if row not in each.cells]
    free = list(filter(is_covered, free)) or free
    if (free and abs(free[0].left - phrase.left) > phrase.height / 4) or len(free) == 2:
        free = [each for each in free if row + 1 in each.cells] or free
    on_left = [each for each in columns[max(first - 1, 0) : first] if row not in each.cells]
    return next(iter(free + on_left), None)


def _under(columns: list[_Column], phrase: Phrase) -> tuple[int, int]:
    slack = min(0.1 * phrase.height, (phrase.right - phrase.left) / 3)
    first = bisect_right(columns, phrase.left + slack, key=lambda each: each.right)
    return first, max(first, bisect_left(columns, phrase.right - slack, key=lambda each: each.left))


def _joined(columns: list[_Column]) -> _Column | None:
    """The largest, with the others' cells added. None if two have a cell in the same row."""
    largest, *others = sorted(columns, key=lambda each: -len(each.cells))
    added = {row: cell for each in others for row, cell in each.cells.items()}
    if len(added) < sum(len(each.cells) for each in others) or any(
        row in largest.cells for row in added
    ):
        return None
    largest.left = min(each.left for each in columns)
    largest.right = max(each.right for each in columns)
    largest.cells |= added
    return largest


def _with_their_headers(columns: list[_Column]) -> list[_Column]:
    """A header set to the left of its cell need not reach the numbers set to the right."""
    merged: list[_Column] = []
    for column in columns:
        is_open = merged and column.has_numbers
        if is_open and (joined := _joined([merged[-1], column])):
            merged[-1] = joined
        else:
            merged.append(column)
    return merged
