"""The words of a PDF page with their positions, gathered into the cells that they print."""

import ctypes
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from math import hypot
from typing import Any, NamedTuple

from ratecalc.reading.intake.text import plain_text
from ratecalc.reading.packet import Box
from ratecalc.reading.packets.labels import is_label
from ratecalc.reading.packets.lines import PrintedCell, is_number

# PDFium marks a hyphen at the end of a line with one of these two.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?")
_KERNING, _NARROWEST_SPACE, _SPACE, _LINE_PITCH = 0.04, 0.15, 0.6, 1.235
"""In sizes of the font."""

Rectangle = tuple[float, float, float, float]


class PageWord(NamedTuple):
    """Upright, whichever way the page lies: x runs along the text, and y down the page."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    box: Box
    follows: bool | None = None
    """Whether the file prints it in one run with the word before. A scan cannot say."""


@dataclass
class Phrase:
    """What one cell prints."""

    text: str
    left: float
    right: float
    y: float
    """The middle of its last line."""
    height: float
    box: Box
    first_y: float
    place: str = ""

    def printed(self) -> PrintedCell:
        return PrintedCell(self.text, self.place, self.box)


@dataclass
class PrintedPage:
    number: int
    width: float
    height: float
    phrases: list[Phrase] = field(default_factory=list)
    scanned: bool = False

    @property
    def text(self) -> str:
        return "\n".join(" ".join(each.text for each in row) for row in rows_of(self.phrases))


def rows_of(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """From the top, each from the left. Wrapped text joins the fullest row that it reaches."""
    rows: list[list[Phrase]] = []
    wrapped = []
    for phrase in sorted(phrases, key=lambda each: each.y):
        if phrase.first_y != phrase.y:
            wrapped.append(phrase)
        elif rows and phrase.y - rows[-1][0].y < 0.45 * min(phrase.height, rows[-1][0].height):
            rows[-1].append(phrase)
        else:
            rows.append([phrase])
    for phrase in wrapped:
        slack = 0.45 * phrase.height
        level = [row for row in rows if abs(row[0].y - phrase.y) < slack]
        reached = level or [row for row in rows if phrase.first_y - slack < row[0].y < phrase.y]
        free = [row for row in reached if not any(overlap(phrase, each) for each in row)] or level
        if free:
            max(free, key=len).append(phrase)
        else:
            rows.append([phrase])
    rows.sort(key=lambda row: row[0].y)
    return [sorted(row, key=lambda each: each.left) for row in rows]


def overlap(first: Phrase, second: Phrase) -> bool:
    return first.left < second.right and second.left < first.right


def page_of(
    number: int,
    size: tuple[float, float],
    words: Iterable[PageWord],
    scanned: bool = False,
    unwrap: bool = True,
) -> PrintedPage:
    phrases = _phrases(words)
    # The accounting format prints its sign at the far left of the cell.
    phrases = [each for each in phrases if each.text != "$"]
    page = PrintedPage(
        number, *size, _unwrapped(phrases) if unwrap and not scanned else phrases, scanned
    )
    for line, row in enumerate(rows_of(page.phrases), 1):
        for item, phrase in enumerate(row, 1):
            phrase.place = f"page {number}, line {line}, item {item}"
    return page


def _phrases(words: Iterable[PageWord]) -> list[Phrase]:
    phrases: list[Phrase] = []
    for word in words:
        height, y = word.bottom - word.top, (word.top + word.bottom) / 2
        if phrases and (joint := _joint(phrases[-1], word)) is not None:
            last = phrases[-1]
            last.text += joint + word.text
            last.right, last.box = word.right, _around(last.box, word.box)
        else:
            phrases.append(Phrase(word.text, word.left, word.right, y, height, word.box, y))
    return phrases


def _joint(last: Phrase, word: PageWord) -> str | None:
    """What stands between a phrase and a word that continues it."""
    gap = (word.left - last.right) / (last.height or 1)
    if abs((word.top + word.bottom) / 2 - last.y) > 0.45 * last.height or gap < -0.2:
        return None
    if word.follows is False:
        return "" if abs(gap) < _KERNING and not word.text[0].isupper() else None
    if word.follows and gap < _NARROWEST_SPACE:
        return ""
    if word.text in ("$", "<-") or gap > (_SPACE * 2 if word.follows else _SPACE):
        return None
    if re.fullmatch(r"0(?: -)?", last.text) and re.fullmatch(r"-|14|20", word.text):
        return " "
    if word.follows is None and word.text.startswith(("$", "-$")):
        return None
    if word.follows is None and re.fullmatch(r"\d+/\d+/\d+", last.text) and word.text != "Plan":
        return None
    if is_number(last.text) and last.text != "-":
        begins_label = word.follows or re.fullmatch(r"20\d\d|6[45]", last.text)
        return " " if begins_label and not is_number(word.text) else None
    return " "


def _unwrapped(phrases: list[Phrase]) -> list[Phrase]:
    """A cell's lines are printed one after the other, closer together than rows are."""
    joined: list[Phrase] = []
    for phrase in phrases:
        last = joined[-1] if joined else None
        if (
            last
            and 0.5 < (phrase.y - last.y) / (last.height or 1) < _LINE_PITCH
            and overlap(last, phrase)
            and not is_number(last.text)
            and abs(phrase.height - last.height) < 0.02 * last.height
            and _is_wrapped(last, phrase)
        ):
            last.text += " " * (not last.text.endswith("-")) + phrase.text
            last.left, last.right = min(last.left, phrase.left), max(last.right, phrase.right)
            last.y, last.box = phrase.y, _around(last.box, phrase.box)
        else:
            joined.append(phrase)
    return joined


def _is_wrapped(last: Phrase, phrase: Phrase) -> bool:
    """A title, or a row's label, starts a cell of its own however close it stands."""
    starts = re.compile(r"(?i)table \d|section [iv]+\b|pa rate ")
    is_whole = last.text.endswith(":") and is_label(last.text)
    return not (starts.match(last.text) or starts.match(phrase.text) or is_whole)


def _around(first: Box, second: Box) -> Box:
    return Box(
        min(first.left, second.left),
        min(first.top, second.top),
        max(first.right, second.right),
        max(first.bottom, second.bottom),
    )


def turned(rectangle: Rectangle, quarters: int, width: float, height: float) -> Rectangle:
    """Left, top, right and bottom, once a page of this size is turned clockwise."""
    left, top, right, bottom = rectangle
    for _ in range(quarters % 4):
        left, top, right, bottom = height - bottom, left, height - top, right
        width, height = height, width
    return left, top, right, bottom


def pdf_page(document: Any, number: int, unwrap: bool = True) -> PrintedPage:
    """`unwrap`: the lines of a cell are joined."""
    with closing(document[number - 1]) as page, closing(page.get_textpage()) as text:
        left, bottom, right, top = page.get_bbox()
        width, height, shown = right - left, top - bottom, page.get_rotation() // 90
        runs = list(_runs(text, left, top))
    directions = Counter(turn for _, _, turn, _ in runs)
    upright = max(directions, key=directions.__getitem__, default=0)
    words = []
    for word, rectangle, turn, follows in runs:
        if turn == upright and rectangle[2] > rectangle[0] and rectangle[3] > rectangle[1]:
            x0, y0, x1, y1 = rectangle
            shares = x0 / width, y0 / height, x1 / width, y1 / height
            box = Box(*turned(shares, shown, 1, 1))
            words.append(PageWord(word, *turned(rectangle, upright, width, height), box, follows))
    size = (height, width) if upright % 2 else (width, height)
    return page_of(number, size, words, unwrap=unwrap)


def _runs(text: Any, left: float, top: float) -> Iterator[tuple[str, Rectangle, int, bool]]:
    """Each word, its rectangle, the turns that set it upright, and whether it follows the last."""
    import pypdfium2.raw as pdfium

    handle, count, found = text.raw, text.count_chars(), pdfium.FS_RECTF()
    matrix, x, y = pdfium.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    characters = text.get_text_range()
    if len(characters) != count:
        codes = (pdfium.FPDFText_GetUnicode(handle, at) for at in range(count))
        characters = "".join(chr(code) if 0 < code < 0x110000 else " " for code in codes)

    def owner(at: int) -> int:
        pointer = pdfium.FPDFText_GetTextObject(handle, at)
        return ctypes.addressof(pointer.contents) if pointer else 0

    def rectangle(first: int, last: int) -> tuple[Rectangle, int]:
        """From the font's size and baseline, since a glyph's own box varies with its shape."""
        pdfium.FPDFText_GetMatrix(handle, first, matrix)
        size = pdfium.FPDFText_GetFontSize(handle, first) * hypot(matrix.c, matrix.d)
        lies = abs(matrix.a) >= abs(matrix.b)
        turn = (0 if matrix.a > 0 else 2) if lies else (1 if matrix.b > 0 else 3)
        pdfium.FPDFText_GetCharOrigin(handle, first, x, y)
        pdfium.FPDFText_GetLooseCharBox(handle, last, found)
        x0, y0, rise, fall = x.value - left, top - y.value, 0.8 * size, 0.2 * size
        return (
            (x0, y0 - rise, found.right - left, y0 + fall),
            (x0 - rise, top - found.top, x0 + fall, y0),
            (found.left - left, y0 - fall, x0, y0 + rise),
            (x0 - fall, y0, x0 + rise, top - found.bottom),
        )[turn], turn

    previous = -1
    for match in _WORD.finditer(characters):
        start, end = match.span()
        spaced = start > 0 and characters[start - 1] == " "
        spaced = spaced and not pdfium.FPDFText_IsGenerated(handle, start - 1)
        while start < end:
            # Neighbouring cells that nearly touch come out as one word.
            own, stop = owner(start), end
            if end - start > 1 and owner(end - 1) != own:
                stop = next(at for at in range(start + 1, end) if owner(at) != own)
            word = plain_text(characters[start:stop].replace("\x02", "-").replace("\ufffe", "-"))
            if word:
                yield word, *rectangle(start, stop - 1), spaced or own == previous
            start, previous, spaced = stop, own, False
