"""A part of a sheet as display text, for a grid in the browser.

Call it through `Sandbox.call`: it opens an untrusted file.
"""

from datetime import date, datetime, time
from typing import NamedTuple

from ratecalc.intake.containers import open_content
from ratecalc.intake.errors import UnreadableFile
from ratecalc.intake.grid import Cell, address, column_letters, position
from ratecalc.intake.uploads import Upload
from ratecalc.intake.values import as_text, parse_number

ROWS, COLUMNS = 100, 40
_LONGEST_TEXT = 500


class Sheet(NamedTuple):
    name: str
    rows: int
    columns: int
    hidden: bool


class Shown(NamedTuple):
    address: str
    text: str
    numeric: bool


class Window(NamedTuple):
    sheets: list[Sheet]
    sheet: Sheet
    top: int
    left: int
    """The first row and column shown, counted from 0."""
    letters: list[str]
    rows: list[tuple[int, list[Shown]]]
    """Each row with its number as Excel prints it."""


def sheet_window(
    upload: Upload,
    sheet: str = "",
    cell: str = "",
    top: int = 0,
    left: int = 0,
    rows: int = ROWS,
    columns: int = COLUMNS,
) -> Window:
    """The window that starts at `top` and `left`, or else one that holds `cell`.

    With no sheet named, it is of the first that is not hidden. Raises UnreadableFile.
    """
    grids = open_content(*upload).grids
    if not grids:
        raise UnreadableFile("It has no sheets.")
    sheets = [Sheet(grid.sheet, len(grid.rows), grid.width, grid.hidden) for grid in grids]
    wanted = sheet or min(sheets, key=lambda each: each.hidden).name
    at = next((at for at, each in enumerate(sheets) if each.name == wanted), None)
    if at is None:
        raise UnreadableFile(f"It has no sheet named “{wanted}”.")
    height, width = sheets[at].rows, sheets[at].columns
    if cell:
        try:
            row, column = position(cell)
        except ValueError as error:
            raise UnreadableFile(f"“{cell}” is not the address of a cell.") from error
        # A finding may point at an empty cell past the last filled one.
        height, width = max(height, row + 1), max(width, column + 1)
        top, left = _start(row, rows), _start(column, columns)
    down, across = _span(top, rows, height), _span(left, columns, width)
    return Window(
        sheets,
        sheets[at],
        down.start,
        across.start,
        [column_letters(column) for column in across],
        [(r + 1, [_shown(r, c, grids[at].cell(r, c)) for c in across]) for r in down],
    )


def _start(wanted: int, size: int) -> int:
    """From the edge, where the labels are, if that reaches; else with `wanted` in the middle."""
    return 0 if wanted < size else wanted - size // 2


def _span(start: int, size: int, extent: int) -> range:
    start = max(min(start, extent - 1), 0)
    return range(start, min(start + size, extent))


def _shown(row: int, column: int, cell: Cell) -> Shown:
    if isinstance(cell, datetime) and cell.time() != time():
        text = f"{cell.month}/{cell.day}/{cell.year} {cell:%H:%M}"
    elif isinstance(cell, date):
        text = f"{cell.month}/{cell.day}/{cell.year}"
    elif isinstance(cell, bool):
        text = str(cell).upper()
    elif isinstance(cell, float) and not cell.is_integer():
        text = f"{cell:,.2f}" if abs(cell) >= 1e5 else f"{cell:.8g}"
    else:
        text = as_text(cell)
    if len(text) > _LONGEST_TEXT:
        text = text[:_LONGEST_TEXT] + "…"
    return Shown(address(row, column), text, parse_number(cell) is not None)
