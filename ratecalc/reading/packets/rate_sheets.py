"""A printed Rates Table, laid out as the workbook has it."""

import re
from typing import NamedTuple

from ratecalc.reading.packets.lines import BLANK, PrintedCell, Row, words_of
from ratecalc.reading.packets.mending import supplied
from ratecalc.reading.rates.listing import HEADERS
from ratecalc.templates.pa_rate_tables import PaRates
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.vocabulary import PLAN_ID

_AMOUNT = r"\$? ?(\d[\d,]{0,6}(?:\.\d{1,6})?)"
_RATE = re.compile(
    rf"({PLAN_ID.pattern}) (Rating Area ?\d+) ?(Tobacco[-a-z /]*?|No Pref[a-z]*) ?"
    rf"(0 ?- ?\d\d|\d\d and over|\d\d) {_AMOUNT}(?: {_AMOUNT})?",
    re.IGNORECASE,
)
_COLUMNS = ("plan", "area", "preference", "age", "rate", "tobacco_rate")
_DATE = re.compile(r"\d{1,2}/\d{1,2}/\d{4}|\d{4}-\d\d-\d\d")
_ISSUER = re.compile(r"(?<![\d-])\d{5}(?![\d-])")


class RateSheets(NamedTuple):
    sheets: list[list[Row]]
    lost: list[PrintedCell]
    """The first cell of each row that holds rates but could not be made out."""


def rate_sheets(rows: list[Row]) -> RateSheets:
    """Each row names its plan, area and age, so it is read from its words and needs no columns."""
    found = RateSheets([], [])
    heading: list[PrintedCell] = []
    for row in rows:
        cells = [cell for cell in row if cell.text]
        if match := _RATE.fullmatch(words_of(row)):
            if not found.sheets or any(_DATE.search(cell.text) for cell in heading):
                found.sheets.append(_heading(heading))
            heading = []
            plan, _, _, area, preference, age, rate, tobacco = match.groups("")
            preference = "No Preference" if preference.lower().startswith("no") else preference
            rated = cells[-2] if tobacco and len(cells) > 1 else cells[-1]
            found.sheets[-1].append(
                [
                    *(cells[0]._replace(text=text) for text in (plan, area, preference, age)),
                    rated._replace(text=rate),
                    cells[-1]._replace(text=tobacco) if tobacco else BLANK,
                ]
            )
        elif re.search(r"\d\d\.\d\d", words_of(row)):
            found.lost.append(cells[0])
        else:
            heading += cells
    return found


def over_their_pairs(rows: list[Row]) -> list[Row]:
    """The PA Rate Tables merge a plan's cells over its two columns. They go in the first."""
    top = 0
    for at, header in enumerate(rows):
        firsts = [
            c for c, cell in enumerate(header[:-1]) if PaRates.rate.printed.matches(cell.text)
        ]
        for column, end in zip(firsts, [*firsts[1:], len(header)], strict=False):
            for row in rows[top:at]:
                filled = [c for c in range(column, end) if row[c].text]
                if len(filled) == 1 and any(cell.text.endswith("=>") for cell in row):
                    row[filled[0]], row[column] = row[column], row[filled[0]]
        top = at if firsts else top
    return rows


def _heading(cells: list[PrintedCell]) -> list[Row]:
    """Its values are told apart by their form and order, as a print may part them from labels."""
    days = [cell._replace(text=day) for cell in cells for day in _DATE.findall(cell.text)]
    ids = [cell._replace(text=each) for cell in cells for each in _ISSUER.findall(cell.text)]
    dates = RatesTable.effective_date, RatesTable.expiration_date
    stated = [*zip([RatesTable.issuer_id], ids, strict=False), *zip(dates, days, strict=False)]
    return [
        *([cell] for cell in cells if "Rates Table Template" in cell.text),
        *([PrintedCell(field.label), cell] for field, cell in stated),
        supplied(*(HEADERS[name].text for name in _COLUMNS)),
    ]
