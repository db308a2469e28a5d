"""What a spreadsheet prints around its cells: row numbers, column letters, headers and footers."""

import re
from dataclasses import replace
from itertools import pairwise

from ratecalc.core.cells import position
from ratecalc.reading.packets.words import Phrase, PrintedPage, rows_of

_PAGE_NUMBER = re.compile(r"(?i)(?:.* )?page \d+(?: of \d+)?|\d+ of \d+|- \d+ -")
_STAMP = re.compile(r"(?i)pdf pipeline for serff|.*\.xls[xmb]?$")
_LETTERS = re.compile(r"[A-Z]{1,3}")
_MARGIN = 0.1
"""Of the page's height."""


def without_margins(page: PrintedPage) -> PrintedPage:
    rows = rows_of(each for each in page.phrases if min(each.box) >= -0.01)
    for edge in (0, -1):
        if rows and _is_running(rows[edge], page.height):
            del rows[edge]
    top = next((at for at, row in enumerate(rows[:3]) if _are_column_letters(row)), None)
    if top is not None:
        rows = _without_row_numbers(rows[top + 1 :], rows[top][0].left) or rows
    return replace(page, phrases=[phrase for row in rows for phrase in row])


def _is_running(row: list[Phrase], height: float) -> bool:
    """A header or footer."""
    if all(_PAGE_NUMBER.fullmatch(each.text) for each in row):
        return True
    in_margin = not _MARGIN * height < row[0].y < (1 - _MARGIN) * height
    marks = (_PAGE_NUMBER.fullmatch(each.text) or _STAMP.match(each.text) for each in row)
    return in_margin and any(marks)


def _are_column_letters(row: list[Phrase]) -> bool:
    letters = [word for phrase in row for word in phrase.text.split()]
    if len(letters) < 2 or not all(map(_LETTERS.fullmatch, letters)):
        return False
    return all(a < b for a, b in pairwise(position(f"{each}1")[1] for each in letters))


def _without_row_numbers(rows: list[list[Phrase]], edge: float) -> list[list[Phrase]]:
    """`edge` is where the first column's letter begins. Empty if the rows are not numbered."""
    cells = [phrase for row in rows for phrase in row]
    whole = [each for each in cells if each.text.isdigit() and each.right < edge]
    first = min((each.right for each in whole), default=0.0)
    numbers = {id(each) for each in whole if each.left < first}
    if len(numbers) < 0.5 * len(rows):
        return []
    return rows_of(each for each in cells if id(each) not in numbers)
