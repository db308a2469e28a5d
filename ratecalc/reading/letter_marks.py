"""Where a cover letter's figures stand on their pages, so that they can be marked there."""

import re
from collections.abc import Iterator
from contextlib import closing
from datetime import date

from ratecalc.core.figures import Figure
from ratecalc.core.labels import fold
from ratecalc.reading import kinds
from ratecalc.reading.intake.values import parse_date, parse_number
from ratecalc.reading.packet import Box
from ratecalc.reading.packets.reader import Scans
from ratecalc.reading.packets.words import PrintedPage, pdf_page, rows_of
from ratecalc.reading.result import Reading
from ratecalc.templates import field_of

_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?%?")
_DATE = re.compile(r"\d+/\d+/\d+|[A-Z][a-z]+ \d+, \d{4}")


def mark_letters(reading: Reading, pdf: bytes, scans: Scans) -> None:
    """For the letters of a packet, and for a scanned one. Any other is not shown as a page."""
    import pypdfium2

    parts = reading.packet.readings.values() if reading.packet else [[reading] * bool(scans)]
    letters = [each for own in parts for each in own if each.kind == kinds.COVER_LETTER]
    if not (numbers := {f.source.page or 0 for e in letters for f in e.figures.values()} - {0}):
        return
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        lines = {n: list(_lines(scans.get(n) or pdf_page(document, n))) for n in numbers}
    for letter in letters:
        for key, figure in letter.figures.items():
            words = set(field_of(key).label.lower().split())
            stating = [e for e in lines.get(figure.source.page or 0, ()) if _states(e[0], figure)]
            if stating:
                _, box = max(stating, key=lambda e: sum(word in e[0].lower() for word in words))
                letter.boxes[key] = box


def _lines(page: PrintedPage) -> Iterator[tuple[str, Box]]:
    for row in rows_of(page.phrases):
        lefts, tops, rights, bottoms = zip(*(phrase.box for phrase in row), strict=True)
        text = " ".join(phrase.text for phrase in row)
        yield text, Box(min(lefts), min(tops), max(rights), max(bottoms))


def _states(line: str, figure: Figure) -> bool:
    value = figure.value
    if isinstance(value, date):
        return value in map(parse_date, _DATE.findall(line))
    if isinstance(value, float):
        return abs(value) in (parse_number(each.rstrip(",")) for each in _NUMBER.findall(line))
    return bool(value) and fold(str(value)) in fold(line)
