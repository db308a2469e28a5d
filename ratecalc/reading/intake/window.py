"""A workbook as display text, for a grid in the browser.

Call `open_book` through `Sandbox.call`: it opens an untrusted file. What comes back is plain text
in compressed tiles, from which any window is cut without opening the file again.
"""

import json
import zlib
from datetime import date, datetime, time
from functools import cache
from typing import NamedTuple

from ratecalc.core.cells import Cell, as_text, column_letters, position
from ratecalc.core.wording import quoted
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.containers import open_content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.uploads import Upload

ROWS, COLUMNS = 100, 40
"""The size of a window, and of a tile."""
_LONGEST_TEXT = 500


class NoSuchPlace(LookupError):
    """The workbook has no such sheet, or what was asked for is not a cell's address."""


class SheetOutline(NamedTuple):
    name: str
    height: int
    width: int
    hidden: bool
    tiles: dict[tuple[int, int], bytes]
    """By their first row and column. Empty ones are left out."""


class Window(NamedTuple):
    sheet: SheetOutline
    top: int
    left: int
    """The first row and column shown, counted from 0."""
    letters: list[str]
    rows: list[list[str]]
    cited: tuple[int, int] | None


def open_book(upload: Upload) -> list[SheetOutline]:
    """No sheets for a file that is not a workbook or a table. Raises UnreadableFile."""
    book = [_tiled(grid) for grid in open_content(*upload).grids]
    if sum(len(tile) for sheet in book for tile in sheet.tiles.values()) > limits.SHOWN_BYTES:
        raise UnreadableFile("It is too large to show here. Download it.")
    return book


def window_on(
    book: list[SheetOutline],
    sheet: str = "",
    cell: str = "",
    top: int | None = None,
    left: int | None = None,
) -> Window:
    """The window that starts at `top` and `left`; without them, one that holds `cell`.

    With no sheet named, it is of the first that is not hidden. Raises NoSuchPlace.
    """
    named = [each for each in book if sheet in ("", each.name)]
    if not named:
        raise NoSuchPlace(
            f"It has no sheet named {quoted(sheet)}." if book else "It has no sheets."
        )
    shown = min(named, key=lambda each: each.hidden)
    try:
        cited = position(cell.replace("$", "").strip().upper()) if cell else None
    except ValueError as error:
        raise NoSuchPlace(f"{quoted(cell)} is not the address of a cell, such as C63.") from error
    row, column = cited or (-1, -1)
    # A finding may point at an empty cell past the last filled one.
    down = _span(top, row, ROWS, max(shown.height, row + 1))
    across = _span(left, column, COLUMNS, max(shown.width, column + 1))
    letters = [column_letters(each) for each in across]
    return Window(shown, down.start, across.start, letters, _texts(shown, down, across), cited)


def row_opening(sheet: SheetOutline, row: int) -> list[str]:
    """The first things in a row. Its label is among them, however far right a window lies."""
    (texts,) = _texts(sheet, range(row, row + 1), range(COLUMNS))
    return [text for text in texts if text][:2]


def _span(start: int | None, wanted: int, size: int, extent: int) -> range:
    if start is None:
        # From the edge, where the labels are, if that reaches; else with `wanted` in the middle.
        start = 0 if wanted < size else wanted - size // 2
    start = max(min(start, extent - 1), 0)
    return range(start, min(start + size, extent))


def _tiled(grid: Grid) -> SheetOutline:
    tiles = {}
    for top in range(0, len(grid.rows), ROWS):
        band = grid.rows[top : top + ROWS]
        for left in range(0, max(map(len, band)), COLUMNS):
            texts = [list(map(_display, row[left : left + COLUMNS])) for row in band]
            if any(map(any, texts)):
                tiles[top, left] = zlib.compress(json.dumps(texts).encode(), 1)
    return SheetOutline(grid.sheet, len(grid.rows), grid.width, grid.hidden, tiles)


def _texts(sheet: SheetOutline, down: range, across: range) -> list[list[str]]:
    @cache
    def tile(top: int, left: int) -> list[list[str]]:
        packed = sheet.tiles.get((top, left))
        return json.loads(zlib.decompress(packed)) if packed else []

    def text(row: int, column: int) -> str:
        r, c = row % ROWS, column % COLUMNS
        texts = tile(row - r, column - c)
        return texts[r][c] if r < len(texts) and c < len(texts[r]) else ""

    return [[text(row, column) for column in across] for row in down]


def _display(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip() if len(cell) <= _LONGEST_TEXT else f"{cell[:_LONGEST_TEXT]}…"
    if isinstance(cell, date):
        timed = isinstance(cell, datetime) and cell.time() != time()
        return f"{cell.month}/{cell.day}/{cell.year}" + (f" {cell:%H:%M}" if timed else "")
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and not cell.is_integer():
        return f"{cell:,.2f}" if abs(cell) >= 1e5 else f"{cell:.8g}"
    return as_text(cell)
