"""Making out scanned pages with Tesseract."""

import io
import os
import re
import shutil
import subprocess
from contextlib import closing
from itertools import groupby
from statistics import median
from typing import Any, NamedTuple

from ratecalc.reading.intake import limits
from ratecalc.reading.packet import Box
from ratecalc.reading.packets.words import PageWord, PrintedPage, page_of, turned

INSTALL = "To read scans, install Tesseract (on Debian, tesseract-ocr) and check the filing again."
_DOTS_PER_POINT = 300 / 72
_MOST_DOTS = 20_000_000
_SURE, _UPRIGHT = 80, 0.5
"""Tesseract's confidence in a word, and the share of such words on a page that is upright."""
_RULING = "|[]_—‘’'\"{}“”~°"  # noqa: RUF001
_AFTER_RULING = re.compile(r"^\W*\d{0,2}[_~]+[_~—]*s?(?=[A-Z])")
_MINUS = re.compile(r"^[“~—](?=\$\d)")
_NUMERAL = re.compile(r"[Il1]{1,3}:")


class _Seen(NamedTuple):
    text: str
    rectangle: tuple[float, float, float, float]
    line: tuple[str, ...]
    confidence: float


def is_installed() -> bool:
    return shutil.which("tesseract") is not None


def scanned_pages(data: bytes, pages: list[str]) -> list[int]:
    """Those with a picture and no text but a stamp or a page number."""
    import pypdfium2

    def has_picture(document: Any, number: int) -> bool:
        with closing(document[number - 1]) as page:
            pictures = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
            sizes = ((r - x) * (t - y) for x, y, r, t in (each.get_bounds() for each in pictures))
            share = 0.5 if pages[number - 1] else 0.05
            return float(sum(sizes)) > share * float(page.get_width() * page.get_height())

    if not (bare := [number for number, text in enumerate(pages, 1) if len(text) < 40]):
        return []
    with closing(pypdfium2.PdfDocument(data)) as document:
        return [number for number in bare if has_picture(document, number)]


def scan_page(data: bytes, number: int) -> PrintedPage:
    """Call it through `Sandbox.call`. A page that cannot be made out in time has no words."""
    import pypdfium2

    from ratecalc.reading.packets import pictures

    with closing(pypdfium2.PdfDocument(data)) as document, closing(document[number - 1]) as page:
        width, height = page.get_size()
        scale = min(_DOTS_PER_POINT, (_MOST_DOTS / (width * height)) ** 0.5)
        image = page.render(scale=scale, grayscale=True).to_pil().copy()
    skew = pictures.skew_of(image)
    image = pictures.without_rulings(pictures.straightened(image, skew))
    tries: dict[int, list[_Seen]] = {}
    for quarters in (0, 1, 3):
        seen = tries[quarters] = _recognize(image.rotate(-90 * quarters, expand=True))
        if len(_sure(seen)) >= _UPRIGHT * len(seen):
            break
    quarters = max(tries, key=lambda each: len(_sure(tries[each])))
    size = (image.height, image.width) if quarters % 2 else (image.width, image.height)
    words = _words(_without_headings(tries[quarters]), quarters, size, scale)
    words = [word._replace(box=pictures.as_scanned(word.box, skew, image.size)) for word in words]
    return page_of(number, (size[0] / scale, size[1] / scale), words, scanned=True)


def _sure(seen: list[_Seen]) -> list[_Seen]:
    """Tesseract reads a sideways word too, but its box then stands on end."""
    lying = (w for w in seen if w.rectangle[2] - w.rectangle[0] > w.rectangle[3] - w.rectangle[1])
    return [word for word in lying if word.confidence >= _SURE]


def _recognize(image: Any) -> list[_Seen]:
    picture = io.BytesIO()
    image.save(picture, "PPM")
    try:
        done = subprocess.run(
            ["tesseract", "-", "-", "--psm", "6", "--dpi", "300", "tsv"],
            input=picture.getvalue(),
            capture_output=True,
            timeout=limits.SCAN_SECONDS,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            check=True,
        )
    except (subprocess.SubprocessError, OSError):
        return []
    seen: list[_Seen] = []
    for row in done.stdout.decode(errors="replace").splitlines()[1:]:
        cells = row.split("\t")
        if len(cells) == 12 and (text := _cleaned(cells[11], seen)):
            left, top, width, height, confidence = map(float, cells[6:11])
            rectangle = left, top, left + width, top + height
            seen.append(_Seen(text, rectangle, tuple(cells[2:5]), confidence))
    return seen


def _cleaned(text: str, before: list[_Seen]) -> str:
    text = _MINUS.sub("-", _AFTER_RULING.sub("", text.strip())).strip(_RULING)
    if before and before[-1].text == "Section" and _NUMERAL.fullmatch(text):
        return "I" * (len(text) - 1) + ":"
    return text


def _without_headings(seen: list[_Seen]) -> list[_Seen]:
    """Without a sheet's column letters and row numbers, which are seldom read rightly."""
    lines = [list(own) for _, own in groupby(seen, key=lambda word: word.line)]
    for top, line in enumerate(lines[:3]):
        letters = sum(len(word.text) == 1 and word.text.isalpha() for word in line)
        numbers = [each[0].rectangle[2] for each in lines[top + 1 :] if each[0].text.isdigit()]
        if letters > max(3, 0.4 * len(line)) and len(numbers) > 0.4 * len(lines):
            edge = median(numbers)
            below = (word for each in lines[top + 1 :] for word in each)
            return [word for word in below if word.rectangle[0] > edge or len(word.text) > 3]
    return seen


def _words(seen: list[_Seen], quarters: int, size: tuple[int, int], scale: float) -> list[PageWord]:
    """A word's ink is taller or shorter than its neighbours', so each takes its line's height."""
    lines: dict[tuple[str, ...], list[_Seen]] = {}
    for word in seen:
        lines.setdefault(word.line, []).append(word)
    height = 1.5 * median([w.rectangle[3] - w.rectangle[1] for w in seen] or [1])
    words = []
    for line in lines.values():
        middle = median(word.rectangle[1] for word in line) + height / 3
        for word in line:
            left, top, right, bottom = word.rectangle
            shares = left / size[0], top / size[1], right / size[0], bottom / size[1]
            upright = (left, middle - height / 2, right, middle + height / 2)
            x0, y0, x1, y1 = (each / scale for each in upright)
            words.append(PageWord(word.text, x0, y0, x1, y1, Box(*turned(shares, -quarters, 1, 1))))
    return words
