"""What a cell can hold, and how cells are addressed."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache


@dataclass(frozen=True)
class CellError:
    """An Excel error value, such as #REF!."""

    code: str

    def __str__(self) -> str:
        return self.code


@dataclass(frozen=True)
class Uncalculated:
    """A formula saved without a result that can be trusted."""

    def __str__(self) -> str:
        return "(formula)"


Cell = str | float | int | bool | date | datetime | time | timedelta | CellError | Uncalculated


@lru_cache(maxsize=1024)
def column_letters(column: int) -> str:
    letters = ""
    column += 1
    while column:
        column, remainder = divmod(column - 1, 26)
        letters = chr(ord("A") + remainder) + letters
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def position(cell_address: str) -> tuple[int, int]:
    """(row, column) of an address such as 'C63'. Raises ValueError."""
    match = re.fullmatch(r"([A-Z]{1,3})([1-9][0-9]{0,6})", cell_address)
    if not match:
        raise ValueError(f"not a cell address: {cell_address!r}")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def as_text(cell: Cell) -> str:
    """A cell as it would be typed: 53789.0 is '53789'."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(unicodedata.normalize("NFKC", str(cell)).replace("\u200b", "").split())
