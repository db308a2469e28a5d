"""The table of actual against priced MLR and member months, in answer to a standard question.

Its text has lost its columns, so their order is taken from the heading. A table whose heading or
rows do not say which figure is which is not read.
"""

import re
from bisect import bisect
from itertools import accumulate
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.reading.result import Reading

_ACTUAL, _PRICED = r"actual", r"pric(?:ing|ed)|projected|expected"
_SIDE = re.compile(rf"\b(?:({_ACTUAL})|{_PRICED})\b", re.IGNORECASE)
_MLR = re.compile(r"\bMLRs?\b|loss\s+ratio", re.IGNORECASE)
_CELL = r"[0-9][0-9,]{0,14}(?:\.[0-9]{1,6})?(?: ?%)?"
_GAP = r"[\s|]{1,40}"
_YEAR = r"20[0-9]{2}(?![0-9,.%])"
_ROW = re.compile(rf"(?<![0-9,./$-])({_YEAR})((?:{_GAP}(?!{_YEAR}){_CELL}){{2,5}})")
_HEADING = 160
"""Characters before the first row in which the heading is sought."""
_BETWEEN_ROWS = re.compile(r"[\s|]*(?:CY ?)?")


class MlrYear(NamedTuple):
    year: int
    actual: float
    priced: float
    actual_months: float | None
    priced_months: float | None
    source: Source


def mlr_exhibit(document: Reading) -> list[MlrYear]:
    """The document's last such table: a response letter follows what it corrects."""
    found: list[MlrYear] = []
    text = "\n".join(document.pages)
    page_ends = list(accumulate(len(page) + 1 for page in document.pages))
    for rows in _tables(text) if _MLR.search(text) else ():
        start = rows[0].start()
        # The question's own sentences use the heading's words too.
        heading = re.split(r"[).:?]\s*\n", text[max(start - _HEADING, 0) : start])[-1]
        source = Source.on_page(document.file, bisect(page_ends, start) + 1)
        found = _read(heading, rows, source) or found
    return found


def _tables(text: str) -> list[list[re.Match[str]]]:
    runs: list[list[re.Match[str]]] = []
    for row in _ROW.finditer(text):
        if runs and _BETWEEN_ROWS.fullmatch(text, runs[-1][-1].end(), row.start()):
            runs[-1].append(row)
        else:
            runs.append([row])
    return runs


def _read(heading: str, rows: list[re.Match[str]], source: Source) -> list[MlrYear]:
    is_actual = [bool(side[1]) for side in _SIDE.finditer(heading)]
    if not _MLR.search(heading):
        return []
    years = {}
    for row in rows:
        cells: list[str] = []
        # A number on a later line, once the row is full, is the next question's or the page's.
        for line in row[2].split("\n"):
            cells += re.findall(_CELL, line) if len(cells) < len(is_actual) else []
        if len(cells) != len(is_actual):
            return []
        columns = {
            (cell.endswith("%"), actual): float(cell.rstrip(" %").replace(",", ""))
            for cell, actual in zip(cells, is_actual, strict=True)
        }
        ratios = [columns.get((True, actual), 0) / 100 for actual in (True, False)]
        if len(columns) != len(cells) or not all(0.2 < ratio < 3 for ratio in ratios):
            return []
        months = columns.get((False, True)), columns.get((False, False))
        years[int(row[1])] = MlrYear(int(row[1]), ratios[0], ratios[1], *months, source)
    return sorted(years.values()) if len(years) == len(rows) else []
