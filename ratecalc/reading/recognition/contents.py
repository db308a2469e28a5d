"""Tests of what cells hold, for lines that have no arithmetic to know them by."""

import re

from ratecalc.core.cells import Cell, as_text
from ratecalc.core.labels import Label, without_footnote
from ratecalc.reading.intake.values import parse_number
from ratecalc.templates import vocabulary

_STATUS = Label("E", "M", "N", "D", "DM", "DNM", "Exist...", "Modif...", "New...", "Discont...")
_CATEGORY = Label("Renew...", "New...", "Terminat...")
_EXCHANGE = Label("Yes", "No", "On...", "Off...", "Both")
_AREA = re.compile(r"\b(?:area|region|zone|ra)\b", re.IGNORECASE)

is_status, is_category, is_exchange = _STATUS.matches, _CATEGORY.matches, _EXCHANGE.matches


def is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and parse_number(cell) is None


def is_id(cell: Cell) -> bool:
    """A plan's or a product's, even a mistyped one."""
    return sum(map(str.isdigit, as_text(cell))) >= 5 and is_words(cell)


def is_metal(cell: Cell) -> bool:
    return bool(vocabulary.metal(as_text(cell)))


def is_market(cell: Cell) -> bool:
    return vocabulary.market(as_text(cell)) in vocabulary.MARKET_NAMES


def is_state(cell: Cell) -> bool:
    return is_words(cell) and len(as_text(cell)) == 2


def is_issuer_id(cell: Cell) -> bool:
    return re.fullmatch(r"[0-9]{4,5}", as_text(cell)) is not None


def area_named(cell: Cell) -> int | None:
    """As `rating_area`, and also from 'Region 6' or 'Rating Area 7 (York)'."""
    if area := vocabulary.rating_area(cell):
        return area
    if not isinstance(cell, str) or len(cell) > 60 or not _AREA.search(cell):
        return None
    numbers = re.findall(r"[0-9]+", without_footnote(cell))
    return int(numbers[0]) if len(numbers) == 1 and len(numbers[0]) <= 2 else None


def is_share(cell: Cell) -> bool:
    number = parse_number(cell)
    return number is not None and abs(number) <= 1
