"""Putting a sheet together again from the pages that it was printed across and down."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import groupby

from ratecalc.reading.packets.labels import is_label
from ratecalc.reading.packets.lines import is_amount, is_number
from ratecalc.reading.packets.margins import without_margins
from ratecalc.reading.packets.words import Phrase, PrintedPage, rows_of
from ratecalc.templates.vocabulary import PLAN_ID

_SHEET_TITLE = re.compile(
    r"(?i)pa rate (?:quarterly )?template|unified rate review v|product-plan data|field ?#"
    r"|rating area data|continuance table for|.{0,5}rates table template|.*plan design summary$"
)
_LONG_TITLE = re.compile(r"(?i)continuance table for")
_HEADING = re.compile(r"(?i)(?:carrier|company) name\b")
_ROW_NAME = re.compile(
    PLAN_ID.pattern + r"|Plan \d+|[A-Z][a-z]{2}-\d\d|20\d\d[01]\d|\$[\d,]+000|\d\d(?:\+| and over)?"
)
_TITLE_ROWS, _RUNS_ON = 4, 25
_TALLEST = 20
"""Pages down a sheet that repeats its first columns. Only a list of rates is taller."""
_FULL = 0.75
"""A page is followed by one below it only if its rows reach this far down."""


@dataclass
class _Band:
    """Pages that print the same rows."""

    levels: list[float] = field(default_factory=list)
    phrases: list[Phrase] = field(default_factory=list)
    first: list[Phrase] = field(default_factory=list)
    """Those of its first page."""
    shift: float = 0.0

    def past_titles(self, rows: list[list[Phrase]]) -> list[list[Phrase]] | None:
        """What is new on a page that begins with this band's first columns, printed again."""
        phrases = [phrase for row in rows for phrase in row]
        if not any(_is_again(phrases[0], each) for each in self.first):
            return None
        known = {id(new) for new in phrases if any(_is_again(new, old) for old in self.first)}
        # A long text may run in from the page before.
        others = (each for each in phrases if id(each) not in known and len(each.text) < _RUNS_ON)
        edge = min((each.left for each in others), default=0.0)
        titles = [each for each in phrases if id(each) in known and each.left < edge - each.height]
        reach = max((each.left + each.height for each in titles), default=0.0)
        # A column that says the same in each row is more likely the next page down.
        is_varied = len({each.text for each in titles}) > max(2, 0.4 * len(rows))
        if not is_varied or sum(each.left < reach for each in self.first) > 1.1 * len(titles):
            return None
        repeated = set(map(id, titles))
        return rows_of(each for each in phrases if id(each) not in repeated)

    def share_of(self, rows: list[list[Phrase]]) -> float:
        """Of these rows, those that lie level with one of its own."""
        matched = 0
        for row in rows:
            at = bisect_left(self.levels, row[0].y - 0.25 * row[0].height)
            matched += at < len(self.levels) and self.levels[at] < row[0].y + 0.25 * row[0].height
        return matched / len(rows)

    def add(self, rows: list[list[Phrase]], shift: float) -> None:
        self.shift = shift
        if shift:
            self._finish_title(rows[0])
        else:
            self.first = [phrase for row in rows for phrase in row]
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
        if len(phrase.text) < _RUNS_ON or phrase.box.left > 0.15:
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

    def repeats_rows(self, rows: list[list[Phrase]]) -> bool:
        """Whether a page begins with this sheet's first rows, printed again."""
        top = [phrase for row in rows[:_TITLE_ROWS] for phrase in row]
        return all(any(_is_again(new, old) for old in self.bands[0].first) for new in top)

    def takes(self, page: PrintedPage, rows: list[list[Phrase]]) -> bool:
        """Whether the page continues this sheet. If so, it is put in its place."""
        if abs(page.width - self._size[0]) > 0.02 * page.width or self._begins_another(page):
            return False
        is_aligned = sum(self._is_aligned(row[0]) for row in rows) > 0.6 * len(rows)
        if self._is_full and self._at == len(self.bands) - 1 and "title" not in _titles(page):
            if self._strip:
                goes_down = is_aligned and self._top == self._at and _names_its_rows(rows)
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


def _is_again(new: Phrase, old: Phrase) -> bool:
    """Text that overflows its cell may be cut off on one page and not on the other."""
    if abs(new.y - old.y) > 0.25 * new.height or abs(new.left - old.left) > 0.25 * new.height:
        return False
    short, long = sorted((new.text, old.text), key=len)
    return short == long or (len(short) > 12 and long.startswith(short))


def _has_row_labels(rows: list[list[Phrase]]) -> bool:
    runs = groupby(any(is_label(each.text) for each in row[:2]) for row in rows)
    return any(known and len(list(run)) > 3 for known, run in runs)


def _names_its_rows(rows: list[list[Phrase]]) -> bool:
    """As only a sheet's first columns do."""
    named = sum(bool(_ROW_NAME.fullmatch(row[0].text)) for row in rows)
    return _has_row_labels(rows) or named > 0.5 * len(rows)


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
    """The rows of each sheet. Each page that repeats its title rows counts as one."""
    sheets: list[_Sheet] = []
    start = 0
    for page in map(without_margins, pages):
        rows = rows_of(page.phrases)
        if not rows or _beside_its_titles(sheets[start:], rows, page.width):
            continue
        if not (sheets and sheets[-1].takes(page, rows)):
            start = start if sheets and sheets[start].repeats_rows(rows) else len(sheets)
            sheets.append(_Sheet(page, rows))
    return [[row for band in sheet.bands for row in rows_of(band.phrases)] for sheet in sheets]


def _beside_its_titles(sheets: list[_Sheet], rows: list[list[Phrase]], width: float) -> bool:
    for band in [band for sheet in sheets for band in sheet.bands][:_TALLEST]:
        if new := band.past_titles(rows):
            band.add(new, band.shift + 2 * width)
            return True
    return False
