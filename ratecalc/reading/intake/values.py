"""Numbers and dates as people type them."""

import math
import re
from contextlib import suppress
from datetime import date, datetime, timedelta

from ratecalc.core.cells import Cell, as_text

DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))  # noqa: RUF001
_NUMBER = re.compile(
    r"(?P<before>[-+($]*)"
    r"(?P<digits>(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?P<exponent>[eE][-+]?\d{1,3})?"
    r"(?P<after>[-)%]*)",
    re.ASCII,
)
_EXCEL_EPOCH = date(1899, 12, 30)
_PLAUSIBLE_YEARS = range(1990, 2100)
_DATE_FORMATS = (
    *("%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y", "%Y-%m-%d", "%Y/%m/%d", "%Y%m%d"),
    *("%B %d, %Y", "%b %d, %Y", "%B %d %Y", "%d-%b-%Y", "%d-%b-%y", "%d %B %Y", "%d %b %Y"),
    *("%b. %d, %Y", "%A, %B %d, %Y"),
)
_MONTH_FORMATS = (
    *("%Y%m", "%Y-%m", "%m/%Y", "%m-%Y"),
    *("%b-%y", "%b-%Y", "%b %Y", "%b %y", "%B %Y", "%B-%y", "%B-%Y"),
)
_TIME_OF_DAY = re.compile(r"[ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$", re.IGNORECASE)


def parse_number(cell: Cell) -> float | None:
    """None where the cell is no number. '7.88%' is 0.0788, '$ (1,200)' is -1200, '$ -' is 0."""
    if isinstance(cell, (float, int)) and not isinstance(cell, bool):
        return float(cell) if math.isfinite(cell) else None
    if not cell or not isinstance(cell, str):
        return None
    spaced = as_text(cell).translate(DASHES).removeprefix("'")
    if re.search(r"\d \d", spaced):
        return None
    text = spaced.replace(" ", "")
    if text in ("-", "$-", "--"):
        return 0.0
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    marks = match["before"] + match["after"]
    signs = marks.count("-") + marks.count("(") + marks.count("+")
    if len(set(marks)) < len(marks) or signs > 1 or ("(" in marks) != (")" in marks):
        return None
    # Shifting the exponent keeps 7.88% exactly 0.0788, where dividing by 100 would not.
    exponent = int(match["exponent"][1:] if match["exponent"] else 0) - 2 * ("%" in marks)
    value = float(f"{match['digits'].replace(',', '')}e{exponent}")
    if not math.isfinite(value):
        return None
    return -value if value and ("-" in marks or "(" in marks) else value


def printed_precision(text: str) -> float:
    """Half the last digit of a number as it is written: 0.0005 for '-8.0%'."""
    decimals = re.search(r"\.([0-9]{1,15})", text)
    return 0.5 * 10.0 ** -((len(decimals[1]) if decimals else 0) + 2 * ("%" in text))


def parse_date(cell: Cell) -> date | None:
    """A date, an Excel serial, or text with the month first, as the templates ask."""
    if isinstance(cell, datetime):
        cell = cell.date()
    if isinstance(cell, date):
        return cell if cell.year in _PLAUSIBLE_YEARS else None
    text = _TIME_OF_DAY.sub("", as_text(cell))
    if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text):
        return parse_date(_EXCEL_EPOCH + timedelta(days=int(float(text))))
    if re.fullmatch(r"[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}", text):
        # 01.04.2020 is April to a German Excel, and January to an American who types it.
        days = {_first_match(text, (order,)) for order in ("%d.%m.%Y", "%m.%d.%Y")} - {None}
        return days.pop() if len(days) == 1 else None
    return None if re.fullmatch(r"\d{6,7}", text) else _first_match(text, _DATE_FORMATS)


def parse_month(cell: Cell) -> date | None:
    """The first of the month, from 201501, 'Jan-14' or any date."""
    found = parse_date(cell) or _first_match(as_text(cell), _MONTH_FORMATS)
    return found.replace(day=1) if found else None


def _first_match(text: str, formats: tuple[str, ...]) -> date | None:
    if len(text) > 30 or not any(character.isdigit() for character in text):
        return None
    for pattern in formats:
        with suppress(ValueError):
            found = datetime.strptime(text, pattern).date()
            if found.year in _PLAUSIBLE_YEARS:
                return found
    return None
