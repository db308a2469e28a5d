"""Putting a sheet together again from the pages that it was printed across and down."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby

from ratecalc.reading.packets.lines import is_amount, is_number
from ratecalc.reading.packets.mending import is_label
from ratecalc.reading.packets.words import Phrase, PrintedPage, rows_of

_SHEET_TITLE = re.compile(
    r"(?i)pa rate (?:quarterly )?template|unified rate review v|product-plan data|field ?#"
    r"|rating area data|continuance table for|.{0,5}rates table template|.*plan design summary$"
)
_LONG_TITLE = re.compile(r"(?i)continuance table for")
_HEADING = re.compile(r"(?i)(?:carrier|company) name\b")
_FOOTER = re.compile(r"(?i)(?:page )?\d+ of \d+|page \d+|- \d+ -")
_FULL = 0.75
"""A page is followed by one below it only if its rows reach this far down."""


@dataclass
class _Band:
    """Pages that print the same rows."""

    levels: list[float] = field(default_factory=list)
    phrases: list[Phrase] = field(default_factory=list)

    def share_of(self, rows: list[list[Phrase]]) -> float:
        """Of these rows, those that lie level with one of its own."""
        matched = 0
        for row in rows:
            at = bisect_left(self.levels, row[0].y - 0.25 * row[0].height)
            matched += at < len(self.levels) and self.levels[at] < row[0].y + 0.25 * row[0].height
        return matched / len(rows)

    def add(self, rows: list[list[Phrase]], shift: float) -> None:
        if shift:
            self._finish_title(rows[0])
        for phrase in (phrase for row in rows for phrase in row):
            if not (shift and self._runs_on(phrase)):
                left, right = phrase.left + shift, phrase.right + shift
                self.phrases.append(replace(phrase, left=left, right=right) if shift else phrase)
        self.levels = sorted([*self.levels, *(row[0].y for row in rows)])

    def _finish_title(self, row: list[Phrase]) -> None:
        """A picture of the page shows a long title only up to the page's edge."""
        for at, title in enumerate(self.phrases):
            is_cut = title.box.right > 0.75 and _LONG_TITLE.match(title.text)
            if is_cut and len(row) == 1 and abs(title.y - row[0].y) < 0.25 * title.height:
                self.phrases[at] = replace(title, text=title.text + row[0].text)

    def _runs_on(self, phrase: Phrase) -> bool:
        """Text that overflows one page is printed again, or finished, on the next."""
        if len(phrase.text) < 25:
            return False
        level = (each for each in self.phrases if abs(each.y - phrase.y) < 0.25 * phrase.height)
        return any(each.box.right > 0.85 and phrase.text[5:25] in each.text for each in level)


class _Sheet:
    def __init__(self, page: PrintedPage, rows: list[list[Phrase]]) -> None:
        self.bands: list[_Band] = []
        self._size = page.width, page.height
        self._starts: set[tuple[str, int]] = set()
        self._labels: set[str] = set()
        self._titles: set[str] = set()
        self._top = self._at = self._strip = 0
        self._is_full = False
        self._below(page, rows)

    def takes(self, page: PrintedPage, rows: list[list[Phrase]]) -> bool:
        """Whether the page continues this sheet. If so, it is put in its place."""
        if abs(page.width - self._size[0]) > 0.02 * page.width or self._begins_another(page):
            return False
        is_aligned = sum(self._is_aligned(row[0]) for row in rows) > 0.6 * len(rows)
        if self._is_full and self._at == len(self.bands) - 1 and "title" not in _titles(page):
            if self._strip:
                goes_down = is_aligned and self._top == self._at and _has_row_labels(rows)
            else:
                level = (band.share_of(rows) > 0.8 for band in self.bands[self._top :])
                goes_down = is_aligned or _has_row_labels(rows) or not any(level)
            if goes_down:
                self._top = len(self.bands) if self._strip else self._top
                self._below(page, rows)
                return True
        repeated = sum(row[0].text in self._labels for row in rows if _shape(row[0]) == "text")
        return not (is_aligned and repeated > max(0.5 * len(rows), 2)) and self._beside(page, rows)

    def _is_aligned(self, first: Phrase) -> bool:
        shape, edge = _start(first)
        return any((shape, edge + off) in self._starts for off in (-1, 0, 1))

    def _begins_another(self, page: PrintedPage) -> bool:
        titles = _titles(page)
        # A narrow first column is printed on pages of its own, before the title's.
        return bool(titles & self._titles or (titles - {"heading"} and "field" not in self._titles))

    def _below(self, page: PrintedPage, rows: list[list[Phrase]]) -> None:
        self.bands.append(_Band())
        self._at, self._strip = len(self.bands) - 1, 0
        self._starts |= {_start(row[0]) for row in rows}
        self._labels |= {row[0].text for row in rows}
        self._is_full = rows[-1][0].y > _FULL * page.height
        self._add(page, rows)

    def _beside(self, page: PrintedPage, rows: list[list[Phrase]]) -> bool:
        """Pages go down and then across. One with nothing on it is not printed."""
        order = [*range(self._at + 1, len(self.bands)), *range(self._top, self._at + 1)]
        shares = [self.bands[at].share_of(rows) for at in order]
        if max(shares) < 0.5 and len(order) > 1:
            return False
        if len(order) == 1 and shares[0] < 0.3 and _has_row_labels(list(filter(_has_amount, rows))):
            return False
        at = next(at for at, share in zip(order, shares, strict=True) if share >= 0.6 * max(shares))
        self._strip += at <= self._at
        self._at = at
        self._add(page, rows)
        return True

    def _add(self, page: PrintedPage, rows: list[list[Phrase]]) -> None:
        self.bands[self._at].add(rows, self._strip * 2 * page.width)
        self._titles |= _titles(page)


def _titles(page: PrintedPage) -> set[str]:
    found = set()
    for phrase in page.phrases:
        if _SHEET_TITLE.match(phrase.text):
            found.add("field" if phrase.text.lower().startswith("field") else "title")
        elif _HEADING.match(phrase.text):
            found.add("heading")
    return found


def _has_row_labels(rows: list[list[Phrase]]) -> bool:
    runs = groupby(is_label(row[0].text) for row in rows)
    return any(known and len(list(run)) > 3 for known, run in runs)


def _has_amount(row: list[Phrase]) -> bool:
    return any(is_amount(phrase.text) for phrase in row)


def _shape(phrase: Phrase) -> str:
    if is_amount(phrase.text):
        return "amount"
    return "whole" if is_number(phrase.text) else "text"


def _start(phrase: Phrase) -> tuple[str, int]:
    """What a row begins with, and where: text by its left edge, a number by its right."""
    shape = _shape(phrase)
    return shape, round((phrase.left if shape == "text" else phrase.right) / 2)


def sheets_of(pages: Iterable[PrintedPage]) -> list[list[list[Phrase]]]:
    """The rows of each sheet."""
    sheets: list[_Sheet] = []
    for page in pages:
        on_page = (each for each in page.phrases if min(each.box) >= -0.01)
        page = replace(page, phrases=[each for each in on_page if not _FOOTER.fullmatch(each.text)])
        rows = rows_of(page.phrases)
        if rows and not (sheets and sheets[-1].takes(page, rows)):
            sheets.append(_Sheet(page, rows))
    return [[row for band in sheet.bands for row in rows_of(band.phrases)] for sheet in sheets]
