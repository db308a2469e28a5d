"""A PDF's table of numbered questions and answers, as the lines with tabs that a text has."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import groupby
from typing import Any

from ratecalc.reading.packets.lines import PacketLine
from ratecalc.reading.packets.margins import without_margins
from ratecalc.reading.packets.words import Phrase, pdf_page, rows_of

HEADER = re.compile(r"(?i)^(?:question|objection|#)\s+\S*(?:comment|request|question)\S*\s+resp")
_NUMBER = re.compile(r"(\d{1,2})\.?")
_THIN = 2
"""A ruled line is no thicker, in points."""


def tabbed(document: Any, lines: Sequence[PacketLine]) -> Sequence[PacketLine]:
    """The same lines, where they hold no such table."""
    header = next((line for line in lines if HEADER.match(line.text)), None)
    if header is None:
        return lines
    pages = {
        n: _body(document, n, n == header.page) for n in range(header.page, lines[-1].page + 1)
    }
    edges = _left_edges([phrase for body in pages.values() for phrase in body])
    if len(edges) < 2:
        return lines
    rows: list[tuple[int, list[str]]] = []
    for page, body in pages.items():
        for number, *texts in _rows(body, edges, _rulings(document, page, edges[0])):
            if number or not rows:
                rows.append((page, [number, *texts]))
            else:
                own = rows[-1][1]
                own[1:] = (" ".join(filter(None, two)) for two in zip(own[1:], texts, strict=True))
    table = (PacketLine("\t".join(cells), page, 0) for page, cells in rows)
    return [header._replace(text="#\tQuestion\tResponse"), *table]


def _body(document: Any, number: int, is_first: bool) -> list[Phrase]:
    rows = rows_of(without_margins(pdf_page(document, number, unwrap=False)).phrases)
    headers = (at for at, row in enumerate(rows) if HEADER.match(" ".join(c.text for c in row)))
    top = next(headers, len(rows) if is_first else -1)
    return [phrase for row in rows[top + 1 :] for phrase in row]


def _left_edges(phrases: list[Phrase]) -> list[float]:
    """Of the questions and the answers: the two at which most lines of text begin, well apart."""
    starts = Counter(round(each.left) for each in phrases if not _NUMBER.fullmatch(each.text))
    edges: list[float] = []
    for left, _ in starts.most_common():
        if len(edges) < 2 and all(abs(left - other) > 72 for other in edges):
            edges.append(left - 2)
    return sorted(edges)


def _rulings(document: Any, number: int, before: float) -> list[float]:
    """How far down each line lies that is ruled across the column of numbers."""
    import pypdfium2

    with closing(document[number - 1]) as page:
        top = page.get_bbox()[3]
        paths = [each.get_bounds() for each in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])]
    return sorted(top - t for x, y, r, t in paths if t - y <= _THIN and x < before < r + 10)


def _rows(body: list[Phrase], edges: list[float], rulings: list[float]) -> Iterator[list[str]]:
    """Between the ruled lines, or else from one number to the next."""
    numbers = [each for each in body if each.left < edges[0] and _NUMBER.fullmatch(each.text)]
    tops = rulings or [each.y - each.height / 2 for each in numbers]
    for _, own in groupby(body, key=lambda each: bisect_right(tops, each.y)):
        cells: list[list[str]] = [[], [], []]
        for phrase in own:
            cells[bisect_right(edges, phrase.left)].append(phrase.text)
        number, question, answer = map(" ".join, cells)
        if not number or _NUMBER.fullmatch(number):
            yield [number.rstrip("."), question, answer]
