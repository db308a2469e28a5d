"""A page of print, with its figures beside it. The web process never parses the file itself."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from filings.models.documents import Document
from filings.models.packets import PrintCheck
from filings.printed import (
    PrintedFigure,
    checks_of,
    figures_in,
    printout_of,
    typable_tables,
    unread_figures,
)
from filings.sheets import one_child
from filings.stored import bytes_of
from filings.unread import first_within
from filings.web.printed_rates import rates_context
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.packets.showing import numbered_lines, page_picture
from ratecalc.reading.packets.words import turned

_LINES, _LINES_ABOVE = 40, 15
"""A text is shown so many lines at a time, below those that may hold their headers."""
_MOST_LISTED = 400
"""Of one page's figures. Each is two fields of a form, and a request holds a thousand."""


@lru_cache(maxsize=16)
def picture_of(sha256: str, page: int, quarters: int) -> bytes:
    """Raises UnreadableFile."""
    with one_child() as sandbox:
        return sandbox.call(page_picture, bytes_of(sha256), page, quarters)


@lru_cache(maxsize=2)
def _lines_of(sha256: str) -> list[str]:
    with one_child() as sandbox:
        return sandbox.call(numbered_lines, bytes_of(sha256))


class Entry(NamedTuple):
    figure: PrintedFigure
    check: PrintCheck | None
    is_cited: bool
    mark: dict[str, str] | None
    """The attributes of its rectangle over the page."""

    @property
    def is_open(self) -> bool:
        return self.figure.in_doubt and not self.check

    @property
    def style(self) -> str:
        return "cited" if self.is_cited else "open" if self.is_open else ""


@dataclass
class PrintPage:
    """The page of a PDF, or the lines of a text, that holds `place`."""

    document: Document
    place: int = 0
    """Without one, the first with a figure in doubt."""
    cell: str = ""
    quarters: int = 0
    table: str = ""
    """The id of one whose unread lines are to be listed, in place of the figures in doubt."""

    def context(self) -> dict[str, Any]:
        printout, checks = printout_of(self.document), checks_of(self.document)
        packet = self.document.reading.get("packet")
        is_text = bool(packet and packet["unit"] == "line")
        size, figures = _LINES if is_text else 1, figures_in(printout)

        def start_of(place: int) -> int:
            return (place - 1) // size * size + 1

        open_ = Counter(
            start_of(f.place) for f in figures if f.in_doubt and f.identity not in checks
        )
        lines, unshown = self._lines() if is_text else ([], "")
        end = len(lines) if is_text else len(self.document.pages)
        place = max(min(self.place or min(open_, default=1), end or self.place), 1)
        first = start_of(place)
        here = [
            Entry(f, checks.get(f.identity), bool(self.cell) and f.cell == self.cell, self._mark(f))
            for f in figures
            if start_of(f.place) == first
        ]
        listed = [entry for entry in here if entry.is_cited or entry.is_open or entry.check]
        listed.sort(key=lambda entry: (not entry.is_cited, not entry.is_open))
        last = min(first + size - 1, end)
        tables = typable_tables(self.document, first, last)
        chosen = {table: at for table, at in tables.items() if table.id == self.table}
        borne_out = len(here) - len(listed)
        if chosen:
            unread = unread_figures(self.document, figures, chosen)
            listed, borne_out = [Entry(f, checks.get(f.identity), False, None) for f in unread], 0
        rates = printout.rates
        has_rates = rates and first_within(rates["printed"], first, last)
        styles = {entry.figure.cell: entry.style for entry in here}
        shown = range(max(first - _LINES_ABOVE, 1), min(first + size, len(lines) + 1))
        return {
            "is_text": is_text,
            "unit": "line" if is_text else "page",
            "place": first,
            "last": last,
            "end": end,
            "before": max(first - size, 0),
            "after": first + size if first + size <= end else 0,
            "quarters": self.quarters,
            "unshown": unshown,
            "lines": [self._line(number, lines[number - 1], styles) for number in shown],
            "marks": [entry for entry in here if entry.mark],
            "listed": listed[:_MOST_LISTED],
            "unlisted": len(listed[_MOST_LISTED:]),
            "borne_out": borne_out,
            "in_doubt": sorted(open_.items()),
            "next_doubt": min((each for each in open_ if each > first), default=0),
            "rates": rates_context(rates, checks) if rates and has_rates else None,
            "tables": [(table.id, table.name, table.title) for table in tables],
            "typing": next(((table.name, at) for table, at in chosen.items()), None),
        }

    def _lines(self) -> tuple[list[str], str]:
        try:
            return _lines_of(self.document.sha256), ""
        except UnreadableFile as error:
            return [], str(error)

    def _line(self, number: int, text: str, styles: dict[str, str]) -> dict[str, Any]:
        cells = ((f"line {number}, item {at}", item) for at, item in enumerate(text.split("\t"), 1))
        items = [
            {"cell": cell, "text": item, "is_figure": cell in styles, "style": styles.get(cell, "")}
            for cell, item in cells
        ]
        is_asked_for = number == self.place and number % _LINES != 1 and not self.cell
        is_cited = is_asked_for or self.cell == f"line {number}"
        return {"number": number, "cells": items, "is_cited": is_cited}

    def _mark(self, figure: PrintedFigure) -> dict[str, str] | None:
        if not figure.box:
            return None
        left, top, right, bottom = figure.box
        left, top, right, bottom = turned((left, top, right, bottom), self.quarters, 1, 1)
        margin = 0.15 * min(right - left, bottom - top)
        sides = left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin
        names = "x", "y", "width", "height"
        return {name: f"{100 * share:.3f}%" for name, share in zip(names, sides, strict=True)}
