"""CSV and its kin: commas, semicolons, tabs or bars, with decimal points or decimal commas."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from ratecalc.core.cells import Cell, address
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid

SHEET = "CSV"
"""A delimited file has no sheets, so its one grid goes by this name."""

_DELIMITERS = ",;\t|"
_SAMPLE_ROWS, _TITLE_ROWS = 200, 10
_DECLARATION = re.compile(r'"?sep=(.)"?[ \t]*\n', re.IGNORECASE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_AMOUNT = r"[-−+($€\s']*{}[-)%$€\s]*".format
_WITH_COMMA = re.compile(_AMOUNT(r"(?:\d+|\d{1,3}(?:[.\s'’]\d{3})+)(?:,\d+)?(?:[eE][-+]?\d+)?"))
_WITH_POINT = re.compile(_AMOUNT(r"(?:\d+|\d{1,3}(?:,\d{3})+)\.\d+"))
_EITHER = re.compile(_AMOUNT(r"[1-9]\d{0,2}[.,]\d{3}"))
_AFTER_THOUSANDS = re.compile(r"\d{3}(?:\.\d+)?\)? +[-$(\d]")
_THOUSANDS = re.compile(r"(?<=\d)[.\s'’](?=\d{3})")


def delimiter_of(text: str) -> str | None:
    """What splits most of the opening rows into as many cells each. None for prose."""
    if declared := _DECLARATION.match(text):
        return declared[1] if declared[1] in _DELIMITERS else None
    best, most = None, (0.0, 0)
    for delimiter in _DELIMITERS:
        try:
            rows = list(islice(filter(None, split(lines(text), delimiter)), _SAMPLE_ROWS))
        except csv.Error:
            continue
        if delimiter == "," and _commas_mark_thousands(rows):
            continue
        # A title and notes may stand above a short table.
        top = next((at for at, row in enumerate(rows[:_TITLE_ROWS]) if len(row) > 2), 0)
        if len(set(map(len, rows[top : top + 2]))) == 1 and len(rows[top]) > 4:
            rows = rows[top:] if len(rows) > top + 1 else rows
        widths = Counter(len(row) for row in rows if len(row) > 2)
        for width, count in widths.most_common(1):
            # Some programs leave off a row's empty last cells.
            share = sum(widths.values() if width > 4 else [count]) / len(rows)
            if share > 0.6 and count > 0.3 * len(rows) and (round(share, 1), width) > most:
                best, most = delimiter, (round(share, 1), width)
    return best


def _commas_mark_thousands(rows: list[list[str]]) -> bool:
    """As in a printed table, whose cells are set apart by spaces."""
    pairs = [pair for row in rows for pair in pairwise(row)]
    inside = sum(bool(a[-1:].isdigit() and _AFTER_THOUSANDS.match(b)) for a, b in pairs)
    return inside > 0.2 * len(pairs)


def split(source: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(source, delimiter=delimiter, skipinitialspace=True)


def read_delimited(file: str, text: str, delimiter: str) -> Grid:
    """Raises UnreadableFile."""
    declared = _DECLARATION.match(text)
    # A million rates hold few distinct plans, dates and ages: keep one copy of each.
    distinct: dict[str, str] = {}
    rows: list[list[Cell]] = []
    count = 0
    try:
        for cells in split(lines(text, declared.end() if declared else 0), delimiter):
            while cells and not cells[-1]:
                cells.pop()
            rows.append(list(map(distinct.setdefault, cells, cells)))
            count += len(cells)
            if count > limits.SHEET_CELLS or len(rows) > limits.SHEET_ROWS:
                raise UnreadableFile(
                    f"It is past the limit of {limits.SHEET_ROWS:,} rows or "
                    f"{limits.SHEET_CELLS:,} cells. Send only this filing's rows."
                )
    except csv.Error as error:
        raise UnreadableFile(
            f"A quotation mark in row {len(rows) + 1} is never closed. Save it again from Excel."
        ) from error
    grid = Grid(file, SHEET, rows)
    changed = {cell: cell[2:-1] for cell in distinct if cell.startswith('="') and cell[-1] == '"'}
    changed |= _decimal_points(grid, distinct, delimiter)
    if changed:
        grid.rows = [[changed.get(str(cell), cell) for cell in row] for row in rows]
    return grid


def lines(text: str, start: int = 0) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(text, start))


def _decimal_points(grid: Grid, cells: Iterable[str], delimiter: str) -> dict[str, str]:
    """How to rewrite the numbers of a file with decimal commas. Its own numbers say if it is."""
    marked = [cell for cell in cells if len(cell) < 40 and ("," in cell or "." in cell)]
    either = {cell for cell in marked if _EITHER.fullmatch(cell)}
    if any(_WITH_POINT.fullmatch(cell) for cell in marked if cell not in either):
        return {}
    with_comma = {cell for cell in marked if _WITH_COMMA.fullmatch(cell)}
    if with_comma - either:
        return {cell: _THOUSANDS.sub("", cell).replace(",", ".") for cell in with_comma}
    if either and delimiter == ";":
        at, cell = next(
            (address(row, column), cell)
            for row, cells_of_row in enumerate(grid.rows)
            for column, cell in enumerate(cells_of_row)
            if cell in either
        )
        raise UnreadableFile(
            f"{at} holds “{cell}”, and nothing in the file shows whether that has decimals or "
            "thousands. Save it as .xlsx."
        )
    return {}
