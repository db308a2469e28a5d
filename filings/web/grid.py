"""A window on a sheet, laid out for its template."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.utils.html import format_html
from django.utils.safestring import SafeString

from filings.web.navigation import Link
from ratecalc.core.cells import address
from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.intake.window import COLUMNS, ROWS, SheetOutline, Window, row_opening

_CELL_CHARACTERS = 10
_CITED = '<td class="{} cited" id="cited" tabindex="-1" aria-current="location">{}</td>'


def grid_context(book: list[SheetOutline], window: Window) -> dict[str, Any]:
    sheet, (row, column) = window.sheet, window.cited or (-1, -1)
    cited = address(row, column) if window.cited else ""

    def move(label: str, possible: bool, top: int = window.top, left: int = window.left) -> Link:
        place = urlencode(
            {"sheet": sheet.name, "cell": cited, "top": max(top, 0), "left": max(left, 0)}
        )
        return Link(label, f"?{place}" if possible else "", False)

    moves = []
    if sheet.height > ROWS or window.top:
        more = window.top + ROWS < sheet.height
        moves += [
            move("First rows", window.top > 0, top=0),
            move("Rows above", window.top > 0, top=window.top - ROWS),
            move("Rows below", more, top=window.top + ROWS),
            move("Last rows", more, top=sheet.height - ROWS),
        ]
    if sheet.width > COLUMNS or window.left:
        moves += [
            move("Columns left", window.left > 0, left=window.left - COLUMNS),
            move("Columns right", window.left + COLUMNS < sheet.width, left=window.left + COLUMNS),
        ]
    return {
        "sheets": book,
        "sheet": sheet,
        "cited": cited,
        "row_opening": row_opening(sheet, row) if window.cited else [],
        "moves": moves,
        "letters": [(each, at == column) for at, each in enumerate(window.letters, window.left)],
        "first_row": window.top + 1,
        "last_row": window.top + len(window.rows),
        "rows": [
            (at + 1, at == row, _row(texts, column - window.left if at == row else -1))
            for at, texts in enumerate(window.rows, window.top)
        ],
    }


def _row(texts: list[str], cited: int) -> SafeString:
    """Here and not in the template, whose loop is slow over 4,000 cells."""
    return SafeString("".join(_cells(texts, cited)))


def _cells(texts: list[str], cited: int) -> Iterator[str]:
    at = 0
    while at < len(texts):
        text, end = texts[at], at + 1
        style = "num" if text and (parse_number(text) is not None or text[0] == "#") else "words"
        if at == cited:
            yield format_html(_CITED, style, text)
        elif text:
            # Words run on over the empty cells to their right, as they do in Excel.
            most = min(end + len(text) // _CELL_CHARACTERS, len(texts)) if style == "words" else end
            while end < most and not texts[end] and end != cited:
                end += 1
            yield format_html('<td class="{}" colspan="{}">{}</td>', style, end - at, text)
        else:
            yield "<td></td>"
        at = end
