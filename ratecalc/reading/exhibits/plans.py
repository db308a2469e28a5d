"""Tables 10 and 11."""

import re
from collections.abc import Iterator
from datetime import date

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label, fold
from ratecalc.reading.intake.grid import is_blank
from ratecalc.reading.intake.values import parse_date, parse_number
from ratecalc.reading.plan_names import PlanNames
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import NOT_APPLICABLE, Reading, source_of
from ratecalc.reading.tables import TOTAL_LABEL, read_pairs, read_row
from ratecalc.templates.dimensions import PLAN, TOTAL, quarter_of
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_plans import T10, T11
from ratecalc.templates.vocabulary import SMALL_GROUP, rating_area

_TRANSITIONAL = Label("TRANSITIONAL...")
_LIVES_BY_AREA = Label("...Covered Lives by Rating Area")
_AGE_21 = Label("...21-year-old...Premium...")
_CHANGE = Label("Change in...")
_ALL_AREAS = Label("Average...", "Total")
_QUARTER = re.compile(
    r"\b(?:quarter|qtr|q)\s*([1-4])\b|\b([1-4])(?:st|nd|rd|th)?\s*(?:quarter|q)\b"
)
_ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}


def read_plan_rates(reading: Reading, table: Region) -> bool:
    ids = table.find(T10.plan_id.printed)
    if not ids:
        return False
    read_pairs(reading, table.above(ids.row), [f for f in T10.all if not f.dimensions])
    header_row = table.only_row(ids.row)
    headers = header_row.fields(f for f in T10.all if f.dimensions == (PLAN,))
    lives = table.above(ids.row).find(_LIVES_BY_AREA)
    areas = _area_columns(header_row.from_column(lives.column)) if lives else {}
    known = {spot.column for spot in headers.values()} | set(areas.values())
    for spot, _ in header_row.from_column(ids.column).texts():
        if spot.column not in known:
            reading.puzzled_by(table.grid, *spot)
    for plan, row in _plan_rows(reading, table, ids):
        # The totals row, and plans that are ending, have N/A where a factor would be.
        status = as_text(table.grid.cell(row, headers.get(T10.status, ids).column)).upper()
        ending = plan == TOTAL or status.startswith("D")
        wanted = {
            field: spot
            for field, spot in headers.items()
            if not (ending and _says_nothing(table, row, spot.column))
        }
        read_row(reading, table.grid, wanted, row, plan)
        for area, column in areas.items():
            reading.take(T10.area_lives, table.grid, row, column, plan, area)
    return True


def for_market(reading: Reading, tables: list[Region]) -> list[Region]:
    """The template has a Table 11 for each market, and fills both."""
    other = "individual" if reading.value(T0.market.key()) == SMALL_GROUP else "smallgroup"
    own = [table for table in tables if other not in _heading(table)]
    return own or tables


def _heading(table: Region) -> str:
    titles = Region.of(table.grid, table.top + 1).below(max(table.top - 3, -1)).texts()
    return fold(table.grid.sheet) + "".join(
        fold(text) for _, text in titles if "part" in fold(text)
    )


def read_age_21_rates(reading: Reading, table: Region) -> bool:
    ids = table.find(T10.plan_id.printed)
    if not ids:
        return False
    above = table.below(table.top).above(ids.row)
    bands = sorted(above.find_all(_AGE_21), key=lambda spot: spot.column)
    rows = list(_plan_rows(reading, table, ids))
    ends = [*(band.column for band in bands[1:]), table.right]
    for band, end in zip(bands, ends, strict=False):
        heading = as_text(table.cell(band))
        field = _band_field(reading, heading, [as_text(table.cell(b)) for b in bands])
        quarter = _quarter(reading, table, heading)
        areas = _area_columns(table.only_row(ids.row).from_column(band.column).before_column(end))
        for plan, row in rows:
            for area, column in areas.items():
                # The template shows a zero for an area with no lives, whatever its rate.
                if parse_number(table.grid.cell(row, column)) == 0:
                    continue
                if field.key(plan, area, quarter) in reading.figures:
                    reading.not_understood.append((source_of(table.grid, row, column), heading))
                else:
                    reading.take(field, table.grid, row, column, plan, area, quarter)
    return bool(bands)


def _band_field(reading: Reading, heading: str, headings: list[str]) -> Field:
    if _CHANGE.matches(heading):
        return T11.change
    years = re.findall(r"\b20\d\d\b", " ".join(headings))
    effective = reading.value(T0.effective_date.key())
    plan_year = str(effective.year) if isinstance(effective, date) else max(years, default="")
    own = re.findall(r"\b20\d\d\b", heading)
    is_prior = bool(own) and own[0] < min(plan_year, max(years))
    return T11.prior_rate if is_prior else T11.rate


def _quarter(reading: Reading, table: Region, heading: str) -> str:
    """A band's quarter: named in its heading, the title or the sheet name, or else by date."""
    title = " ".join(text for _, text in table.only_row(table.top).texts())
    for text in (heading, title, table.grid.sheet):
        words = " ".join(_ORDINALS.get(word, word) for word in text.lower().split())
        if match := _QUARTER.search(words):
            return f"Q{match[1] or match[2]}"
    label = table.find(T0.effective_date.printed)
    beside = label and table.beside(label)
    start = (beside and parse_date(table.cell(beside))) or reading.value(T0.effective_date.key())
    return quarter_of(start.month if isinstance(start, date) else 1)


def _plan_rows(reading: Reading, table: Region, ids: Spot) -> Iterator[tuple[str, int]]:
    """The totals row and each plan's; unused rows hold a zero or nothing."""
    names = PlanNames(reading, table.grid)
    for row in range(ids.row + 1, table.bottom):
        cell = table.grid.cell(row, ids.column)
        if table.only_row(row).before_column(ids.column + 1).find(TOTAL_LABEL):
            yield TOTAL, row
        elif not (is_blank(cell) or parse_number(cell) == 0 or _TRANSITIONAL.matches(cell)):
            yield names.at(row, ids.column), row


def _area_columns(headers: Region) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, cell in headers.filled(headers.top):
        if area := rating_area(cell):
            columns.setdefault(str(area), column)
        elif _ALL_AREAS.matches(cell):
            columns.setdefault(TOTAL, column)
    return columns


def _says_nothing(table: Region, row: int, column: int) -> bool:
    cell = table.grid.cell(row, column)
    return is_blank(cell) or NOT_APPLICABLE.matches(cell)
