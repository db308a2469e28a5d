"""A printed Rates Table, laid out as the workbook has it."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.packets.cut_ids import BASE_AGE, KnownPlans
from ratecalc.reading.packets.lines import BLANK, PrintedCell, Row, words_of
from ratecalc.reading.packets.mending import supplied
from ratecalc.reading.rates.listing import HEADERS
from ratecalc.templates.pa_rate_tables import PaRates
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.vocabulary import PLAN_ID, rating_area

_AMOUNT = r"\$? ?(\d[\d,]{0,6}(?:\.\d{1,6})?)"
_RATE = re.compile(
    # A scan reads a digit that is cut in half as a letter.
    r"(\d{5}[A-Z]{2}\d{0,7})[CO(]? ?(Rating Area ?\d+) ?(Tobacco[-a-z /]*?|No Pref[a-z]*) ?"
    rf"(0 ?- ?\d\d|\d\d and over|\d\d) {_AMOUNT}(?: {_AMOUNT})?",
    re.IGNORECASE,
)
_COLUMNS = ("plan", "area", "preference", "age", "rate", "tobacco_rate")
_PLAN, _AREA, _AGE, _PRICE = map(_COLUMNS.index, ("plan", "area", "age", "rate"))
_DATE = re.compile(r"\d{1,2}/\d{1,2}/\d{4}|\d{4}-\d\d-\d\d")
_ISSUER = re.compile(r"(?<![\d-])\d{5}(?![\dA-Z-])")


class RateSheets(NamedTuple):
    sheets: list[list[Row]]
    lost: list[PrintedCell]
    """The first cell of each row that holds rates but could not be made out."""
    cut: list[PrintedCell]
    """Plan ids that are cut short, and that the packet's other tables complete."""
    nameless: list[PrintedCell]
    """Those that they do not. Their rates are left out."""


def rate_sheets(rows: list[Row], known: KnownPlans | None = None) -> RateSheets:
    """Each row names its plan, area and age, so it is read from its words and needs no columns."""
    found = RateSheets([], [], [], [])
    heading: list[PrintedCell] = []
    sheets: list[tuple[list[Row], list[Row]]] = []
    for row in rows:
        cells = [cell for cell in row if cell.text]
        if match := _RATE.fullmatch(words_of(row)):
            if not sheets or any(_DATE.search(cell.text) for cell in heading):
                sheets.append((_heading(heading), []))
            heading = []
            plan, area, preference, age, rate, tobacco = match.groups("")
            preference = "No Preference" if preference.lower().startswith("no") else preference
            rated = cells[-2] if tobacco and len(cells) > 1 else cells[-1]
            sheets[-1][1].append(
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
    for top, rates in sheets:
        if named := list(_with_whole_ids(rates, known or KnownPlans(), found)):
            found.sheets.append([*top, *named])
    return found


def _with_whole_ids(rates: list[Row], known: KnownPlans, found: RateSheets) -> Iterator[Row]:
    yield from (row for row in rates if PLAN_ID.fullmatch(row[_PLAN].text))
    runs = _by_plan_and_area([row for row in rates if not PLAN_ID.fullmatch(row[_PLAN].text)])
    uses = Counter((run[0][_PLAN].text, run[0][_AREA].text) for run in runs)
    repeated = {start for (start, _), count in uses.items() if count > 1}

    def owner(run: list[Row]) -> tuple[str | None, int]:
        start, area = run[0][_PLAN].text, rating_area(run[0][_AREA].text) or 0
        base = (parse_number(row[_PRICE].text) for row in run if row[_AGE].text == BASE_AGE)
        cents = next((round(100 * rate) for rate in base if rate), None)
        return known.whose(start, area, cents, start not in repeated), area

    owners = list(map(owner, runs))
    claims = Counter(owners)
    for run, (plan, area) in zip(runs, owners, strict=True):
        if plan and claims[plan, area] == 1:
            found.cut.append(run[0][_PLAN])
            yield from ([row[_PLAN]._replace(text=plan), *row[1:]] for row in run)
        else:
            found.nameless.append(run[0][_PLAN])


def _by_plan_and_area(rates: list[Row]) -> list[list[Row]]:
    """Plans whose ids begin alike are told apart where the ages start again."""
    runs: list[list[Row]] = []
    for _, alike in groupby(rates, key=lambda row: (row[_PLAN].text, row[_AREA].text)):
        ages: set[str] = set()
        for row in alike:
            if not ages or row[_AGE].text in ages:
                runs.append([])
                ages.clear()
            runs[-1].append(row)
            ages.add(row[_AGE].text)
    return runs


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
