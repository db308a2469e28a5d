"""A packet's text, line by line, and the cells of a printed table."""

import re
from functools import lru_cache
from typing import NamedTuple

from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.packet import Box

_MARKUP = re.compile(r"</?(?:b|u|i|em|strong|sup|sub)>|\*\*(?=\w)|(?<=\S)\*\*|^#{1,6} |\\(?=[*_$])")
_RULE = re.compile(r"[-:|\s]*-{3}[-:|\s]*")
REDACTION = re.compile(
    r"(?i)[\[(][^\])]{0,40}redacted|\bredacted\W{0,2}$|^redacted\b|\b(?:been|is|are) redacted\b"
    r"|█|X{8}"
)


class PacketLine(NamedTuple):
    text: str
    """With tabs between the cells of a table's row."""
    page: int
    number: int
    """On its page in a PDF, and from the start in a text. From 1."""


class PrintedCell(NamedTuple):
    """A cell, and where it is printed."""

    text: str = ""
    place: str = ""
    """As `Source.cell` has it."""
    box: Box | None = None


Row = list[PrintedCell]
BLANK = PrintedCell()


def pdf_lines(pages: list[str]) -> list[PacketLine]:
    return [
        PacketLine(text.strip(), page, number)
        for page, whole in enumerate(pages, 1)
        for number, text in enumerate(whole.split("\n"), 1)
    ]


def text_lines(text: str, pages: list[str]) -> list[PacketLine]:
    """`pages` are the same text as the application shows it, without their outer blank lines."""
    filled = (at for at, page in enumerate(pages, 1) for each in page.split("\n") if each.strip())
    lines, page = [], 1
    for number, raw in enumerate(text.rstrip().split("\n"), 1):
        pieces = [piece for piece in raw.split("\f") if piece.strip()]
        for _ in pieces:
            page = next(filled, page)
        lines.append(PacketLine(_plain(" ".join(pieces)), page, number))
    return lines


def _plain(line: str) -> str:
    """Without a converter's marks, and with its tables' bars as tabs."""
    line = _MARKUP.sub("", line[:20_000])
    if italic := re.fullmatch(r"\*([^*\s][^*]*)\*\s*", line):
        line = italic[1]
    if len(line) < 400 and _RULE.fullmatch(line):
        return ""
    if line.lstrip(" -").startswith("|") and "\t" not in line:
        line = line.lstrip(" -")[1:].rstrip().removesuffix("|").replace("|", "\t")
    return "\t".join(cell.strip() for cell in line.split("\t"))


def row_of(line: PacketLine) -> Row:
    cells = line.text.split("\t")
    return [PrintedCell(text, f"line {line.number}, item {at}") for at, text in enumerate(cells, 1)]


def words_of(row: Row) -> str:
    return " ".join(cell.text for cell in row if cell.text)


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    return len(text) < 30 and parse_number(text) is not None


def is_amount(text: str) -> bool:
    """A number that is no year, age or rating area, and so cannot be a header."""
    return is_number(text) and not re.fullmatch(r"\d\d?|20\d\d", text)
