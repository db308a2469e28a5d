"""The cells that differ between two workbooks of any layout. Inserted rows shift nothing."""

from collections import defaultdict, deque
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from ratecalc.comparison.alignment import Gap, gaps
from ratecalc.core.cells import Cell, address, as_text
from ratecalc.reading.intake.containers import open_content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.uploads import Upload

MOST_CELLS = 2_000
"""No more are listed for one workbook, however many are counted."""

_Row = tuple[str, ...]
_Pair = tuple[int | None, int | None]


class CellChange(NamedTuple):
    """An address is '' on the side that has no such row or column."""

    sheet: str
    label: str
    """The first words in the cell's row."""
    old_cell: str
    new_cell: str
    old: str
    new: str

    @property
    def place(self) -> str:
        return f"{self.sheet}, {self.new_cell or self.old_cell}"


@dataclass
class CellChanges:
    cells: list[CellChange] = field(default_factory=list)
    count: int = 0
    sheets_added: list[str] = field(default_factory=list)
    sheets_removed: list[str] = field(default_factory=list)
    sheets_renamed: list[tuple[str, str]] = field(default_factory=list)
    not_compared: str = ""
    """Why the files could not be compared."""

    def __bool__(self) -> bool:
        return bool(self.count or self.sheets_added or self.sheets_removed or self.sheets_renamed)

    @property
    def remarks(self) -> list[str]:
        """All but the cells themselves, in sentences."""
        cut = f"Of {self.count:,} changed cells, the first {MOST_CELLS:,} are listed."
        return [
            *([f"Not compared. {self.not_compared}"] if self.not_compared else []),
            *(f"Sheet added: {name}." for name in self.sheets_added),
            *(f"Sheet removed: {name}." for name in self.sheets_removed),
            *(f"Sheet renamed: {old} to {new}." for old, new in self.sheets_renamed),
            *([cut] if self.count > MOST_CELLS else []),
        ]


def changed_cells(old: Upload, new: Upload, skip: Collection[str] = ()) -> CellChanges:
    """Run it through `Sandbox.call`, as it opens untrusted files. Raises UnreadableFile.

    `skip` names the sheets to leave out.
    """
    before, after = ({g.sheet: g for g in open_content(*upload).grids} for upload in (old, new))
    if not before or not after:
        raise UnreadableFile("It holds neither text nor cells that can be compared.")
    changes = CellChanges()
    gone = {name: _filled(grid) for name, grid in before.items() if name not in after}
    for name, grid in after.items():
        was = name if name in before else _renamed_from(gone, _filled(grid))
        if was is None:
            changes.sheets_added.append(name)
            continue
        if was != name:
            del gone[was]
            changes.sheets_renamed.append((was, name))
        if name not in skip and before[was].rows != grid.rows:
            for change in _sheet_changes(before[was], grid):
                changes.count += 1
                if changes.count <= MOST_CELLS:
                    changes.cells.append(change)
    changes.sheets_removed = list(gone)
    return changes


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        # The last digits differ from one recalculation to the next.
        return f"{cell + 0.0:.13g}"
    return str(cell).removesuffix(" 00:00:00") if isinstance(cell, date) else as_text(cell)


def _filled(grid: Grid) -> set[str]:
    return {_text(cell) for row in grid.rows for cell in row} - {""}


def _renamed_from(gone: dict[str, set[str]], values: set[str]) -> str | None:
    shared = {name: len(old & values) / (len(old | values) or 1) for name, old in gone.items()}
    return max(
        (name for name in shared if shared[name] > 0.5), key=shared.__getitem__, default=None
    )


def _sheet_changes(old: Grid, new: Grid) -> Iterator[CellChange]:
    before, after = ([[_text(cell) for cell in row] for row in grid.rows] for grid in (old, new))
    columns = _columns(before, after)
    shared = [(a, b) for a, b in columns if a is not None and b is not None]
    first = [tuple(_at(row, a) for a, _ in shared) for row in before]
    second = [tuple(_at(row, b) for _, b in shared) for row in after]
    for i, k in _rows(first, second):
        was, now = [] if i is None else before[i], [] if k is None else after[k]
        for a, b in columns if was != now or len(shared) < len(columns) else ():
            if _at(was, a) != _at(now, b):
                places = _address(i, a), _address(k, b)
                yield CellChange(new.sheet, _label(now or was), *places, _at(was, a), _at(now, b))


def _at(row: Sequence[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _address(row: int | None, column: int | None) -> str:
    return "" if row is None or column is None else address(row, column)


def _label(row: Sequence[str]) -> str:
    return next((text for text in row if sum(map(str.isalpha, text)) > 1), "")


def _columns(old: list[list[str]], new: list[list[str]]) -> list[_Pair]:
    """By position, unless the sheet grew or shrank: then by each column's first cell."""
    first, second = (
        [next(filter(None, column), "") for column in zip_longest(*rows, fillvalue="")]
        for rows in (old, new)
    )
    if len(first) == len(second):
        return [(at, at) for at in range(len(first))]
    found = gaps(first, second)
    pairs = [pair for gap in found for pair in zip_longest(*gap)]
    return sorted([*_equal(found, len(first)), *pairs], key=_position)


def _rows(old: list[_Row], new: list[_Row]) -> list[_Pair]:
    found = gaps(old, new)
    pairs = list(_equal(found, len(old)))
    left, right = ({at: None for gap in found for at in gap[side]} for side in (0, 1))
    # A row that moved is known by its content, and one that was edited by its label.
    for identify in (lambda row: row if _label(row) else None, _label):
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for at in left:
            waiting[identify(old[at])].append(at)
        for at in list(right):
            if (name := identify(new[at])) and waiting[name]:
                pairs.append((partner := waiting[name].popleft(), at))
                del left[partner], right[at]
    for gap in found:
        pairs += zip_longest((i for i in gap.old if i in left), (k for k in gap.new if k in right))
    return sorted(pairs, key=_position)


def _equal(found: list[Gap], length: int) -> Iterator[_Pair]:
    i = k = 0
    for gap in found:
        yield from zip(range(i, gap.old.start), range(k, gap.new.start), strict=True)
        i, k = gap.old.stop, gap.new.stop
    yield from ((at, at - i + k) for at in range(i, length))


def _position(pair: _Pair) -> int:
    return (pair[0] or 0) if pair[1] is None else pair[1]
