"""Setting the Department's documents as PDF. Every function takes plain text, never markup."""

import io
import re
import threading
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import font_source_sans_pro
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    HRFlowable,
    PageTemplate,
    Paragraph,
    Table,
)

DEPARTMENT = "Pennsylvania Insurance Department"
WIDTH = LETTER[0] - 2 * inch
INDENT = 22
_NAVY, _MUTED, _LINE = HexColor("#17324d"), HexColor("#55616e"), HexColor("#c4ccd4")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b-\u200f\ud800-\udfff\ufeff\ufffe\uffff]")


def _font(weight: str) -> TTFont:
    file = Path(font_source_sans_pro.font_directory, f"SourceSansPro-{weight}.ttf")
    font = TTFont(file.stem, str(file))
    registerFont(font)
    return font


_REGULAR, _BOLD = _font("Regular"), _font("Semibold")
_FONTS = threading.RLock()
"""Every document shares them, and reportlab's subsetting of a font is not safe for threads."""
_GLYPHS = {code for code in _REGULAR.face.charToGlyph if code in _BOLD.face.charToGlyph}

BODY = ParagraphStyle("body", fontName=_REGULAR.fontName, fontSize=10.5, leading=14.5, spaceAfter=6)
BODY.bulletFontName, BODY.bulletFontSize, BODY.allowWidows = BODY.fontName, BODY.fontSize, 0
SMALL = ParagraphStyle("small", BODY, fontSize=8.5, leading=11.5, textColor=_MUTED, spaceAfter=4)
STRONG = ParagraphStyle("strong", BODY, fontName=_BOLD.fontName, bulletFontName=_BOLD.fontName)
QUOTED = ParagraphStyle("quoted", BODY, textColor=_MUTED, bulletColor=_MUTED)
LEAD = ParagraphStyle("lead", STRONG, spaceAfter=1, keepWithNext=1)
HEADING = ParagraphStyle(
    "heading", STRONG, fontSize=11, bulletFontSize=11, textColor=_NAVY, keepWithNext=1
)
HEADING.spaceBefore, HEADING.spaceAfter = 12, 3
_LETTERHEAD = ParagraphStyle("letterhead", STRONG, fontSize=16, leading=20, textColor=_NAVY)
_TITLE = ParagraphStyle("title", STRONG, fontSize=13, leading=17, spaceBefore=10)
_CELL = ParagraphStyle("cell", BODY, fontSize=9.5, leading=12.5)
_LABEL = ParagraphStyle("label", _CELL, textColor=_MUTED)


def printable(text: object) -> str:
    """Without the control characters that neither PDF nor Word can hold."""
    lines = unicodedata.normalize("NFC", str(text)).splitlines()
    return _CONTROLS.sub("", "\n".join(lines))


def paragraph(
    text: object, style: ParagraphStyle = BODY, *, label: str = "", indent: int = 0
) -> Paragraph:
    """`label` hangs in the margin, as “a.” does. `indent` counts steps."""
    if label or indent:
        left = INDENT * (indent + bool(label))
        style = ParagraphStyle("indented", style, leftIndent=left, bulletIndent=INDENT * indent)
    markup = escape(_settable(text)).replace("\n", "<br/>")
    return Paragraph(markup, style, bulletText=_settable(label) or None)


def paragraphs(text: str, style: ParagraphStyle = BODY, *, indent: int = 0) -> list[Flowable]:
    """Typed text, in which an empty line starts a paragraph."""
    blocks = re.split(r"\n\s*\n", printable(text).strip())
    return [paragraph(block, style, indent=indent) for block in blocks if block]


def heading(text: str, *, label: str = "") -> Paragraph:
    return paragraph(text, HEADING, label=label)


def facts(pairs: Iterable[tuple[str, object]]) -> Table:
    """Labels and their values, as at the head of a letter."""
    rows = [[paragraph(label, _LABEL), paragraph(value, _CELL)] for label, value in pairs]
    padding = [(f"{side}PADDING", (0, 0), (-1, -1), 1) for side in ("TOP", "BOTTOM")]
    return _table(rows, [1, 3.6], padding, repeat=0)


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    widths: Sequence[float] = (),
    numeric: Collection[int] = (),
) -> Table:
    """`widths` are relative. `numeric` lists the columns to align right."""

    def cells(row: Sequence[object], style: ParagraphStyle) -> list[Paragraph]:
        right = ParagraphStyle("right", style, alignment=TA_RIGHT)
        return [paragraph(cell, right if at in numeric else style) for at, cell in enumerate(row)]

    body = [cells(header, _LABEL), *(cells(row, _CELL) for row in rows)]
    rules = [("LINEBELOW", (0, 0), (-1, -1), 0.4, _LINE)]
    return _table(body, widths or [1] * len(header), rules, repeat=1)


def document(
    title: str,
    story: Iterable[Flowable],
    *,
    footer: str = "",
    author: str = DEPARTMENT,
    numbered: bool = True,
) -> bytes:
    """Under the author's letterhead, with `footer` and a number on each page."""
    foot = _shortened(" ".join(_settable(footer or title).split()), WIDTH - inch)

    def finish_page(canvas: Canvas, template: BaseDocTemplate) -> None:
        canvas.setFont(SMALL.fontName, SMALL.fontSize)
        canvas.setFillColor(_MUTED)
        canvas.drawString(inch, 0.6 * inch, foot)
        if numbered:
            canvas.drawRightString(inch + WIDTH, 0.6 * inch, f"Page {canvas.getPageNumber()}")

    frame = Frame(inch, 0.95 * inch, WIDTH, LETTER[1] - 1.8 * inch, 0, 0, 0, 0)
    output = io.BytesIO()
    template = BaseDocTemplate(
        output,
        pagesize=LETTER,
        pageTemplates=[PageTemplate(frames=[frame], onPageEnd=finish_page)],
        title=printable(title),
        author=printable(author),
        lang="en-US",
        initialFontName=BODY.fontName,
        invariant=True,  # The same document is always the same bytes.
    )
    with _FONTS:
        template.build(
            [
                paragraph(author, _LETTERHEAD),
                HRFlowable(width="100%", thickness=1, color=_NAVY),
                paragraph(title, _TITLE),
                *story,
            ]
        )
    return output.getvalue()


def _table(
    rows: list[list[Paragraph]], widths: Sequence[float], style: list[Any], repeat: int
) -> Table:
    return Table(
        rows,
        colWidths=[WIDTH * width / sum(widths) for width in widths],
        style=[("VALIGN", (0, 0), (-1, -1), "TOP"), ("LEFTPADDING", (0, 0), (0, -1), 0), *style],
        repeatRows=repeat,
        splitInRow=1,
        spaceAfter=10,
    )


def _settable(text: object) -> str:
    """The font has Latin, Greek, Cyrillic and mathematics. Anything else is named, not boxed."""

    def settable(character: str) -> str:
        if ord(character) in _GLYPHS or character in "\n\t":
            return character
        plain = unicodedata.normalize("NFKC", character)
        return plain if set(map(ord, plain)) <= _GLYPHS else f"[U+{ord(character):04X}]"

    return "".join(map(settable, printable(text)))


def _shortened(line: str, width: float) -> str:
    while stringWidth(line, SMALL.fontName, SMALL.fontSize) > width:
        line = line[:-2] + "…"
    return line
