"""Tables 0 to 4."""

import re
from collections.abc import Collection
from datetime import date
from functools import lru_cache

from ratecalc.core.cells import Cell, as_text
from ratecalc.core.keys import member
from ratecalc.core.wording import listing
from ratecalc.reading.exhibits import labels
from ratecalc.reading.intake.values import parse_month
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.region import Region, is_figure
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import read_period_end, read_row, spots_for
from ratecalc.templates.dimensions import CATEGORIES, MANUAL, MONTH, TOTAL
from ratecalc.templates.pa_data import T0, T2, T3, T4

_AGE_RANGE = re.compile(
    r"(?:\b(?!20[0-9][0-9])[0-9]{1,4}\b|\W|\b(?:ages?d?|and|or|to|through|under|over|up|plus|less|than"
    r"|above|below|older|younger|years?|old|members)\b)+"
)


def read_identity(reading: Reading, table: Region) -> bool:
    spots = Search(reading, labels.IDENTITY).pairs(table).fields
    read_period_end(reading, table, spots.get(T0.effective_date), T0.expiration_date)
    read_period_end(reading, table, spots.get(T0.experience_start), T0.experience_end)
    return bool(spots)


def read_members(reading: Reading, table: Region) -> bool:
    found, body = Search(reading, labels.MEMBER_COLUMNS).headers(table)
    if not (headers := found.fields):
        return False
    margin = body.before_column(min(found.columns))
    ages = {
        spot.row: member(name)
        for spot, text in margin.texts()
        if len(name := as_text(text).lower()) < 40
        and re.search(r"\d", name)
        and _AGE_RANGE.fullmatch(name)
    }
    rows = Search(reading, labels.MEMBER_ROWS).rows(margin, found.columns, skip=ages).named
    if average := rows.get("average_age"):
        read_row(reading, table.grid, spots_for(headers, labels.AVERAGE_AGES), average.row)
    if total := rows.get(TOTAL):
        ages[total.row] = TOTAL
    for row, name in sorted(ages.items()):
        read_row(reading, table.grid, headers, row, name)
    return True


def read_experience(reading: Reading, table: Region, basis: str) -> bool:
    search = Search(reading, labels.EXPERIENCE_COLUMNS, (basis,))
    if (top := search.header_row(table)) is None:
        return False
    body, grid = table.below(top), table.grid
    counts = {
        row: sum(is_figure(cell) for _, cell in body.filled(row))
        for row in range(body.top, body.bottom)
    }
    # The results below have one figure each, at the far right.
    full = [row for row, count in counts.items() if count > 1]
    row = max(full, key=counts.__getitem__, default=body.top)
    found = search.columns(table.only_row(top), table.only_row(row))
    if not full:
        return True
    read_row(reading, grid, found.fields, row, basis)
    columns = range(min(found.columns, default=body.left), body.right)
    results = Search(reading, labels.EXPERIENCE_ROWS, (basis,)).rows(body, columns, skip=[row])
    for field, spot in results.fields.items():
        if value := body.beside(spot):
            reading.take(field, grid, *value, basis)
    if rivals := [spot for spot in results.strays if counts[spot.row] >= counts[row]]:
        reason = f"{T2.name} has more than one row of amounts."
        reading.doubt(source_of(grid, *rivals[0]), reason, (f.key(basis) for f in found.fields))
    return True


def read_trend(reading: Reading, table: Region, basis: str) -> bool:
    found, body = Search(reading, labels.TREND_COLUMNS, (basis,)).headers(table)
    if not (headers := found.fields):
        return False
    margin = body.before_column(min(found.columns))
    rows = Search(reading, labels.TREND_ROWS, (basis,)).rows(margin, found.columns)
    for category in CATEGORIES:
        if spot := rows.named.get(category):
            read_row(reading, table.grid, headers, spot.row, basis, category)
    if T3.composite in headers:
        for field, spot in rows.fields.items():
            reading.take(field, table.grid, spot.row, headers[T3.composite].column, basis)
    if T3.annual in rows.fields and T3.weight in headers:
        row = rows.fields[T3.annual].row
        reading.take(T3.total_weight, table.grid, row, headers[T3.weight].column, basis)
    return True


def read_history(reading: Reading, table: Region, basis: str) -> bool:
    found, body = Search(reading, labels.HISTORY_COLUMNS, (basis,)).headers(table)
    if not (months := found.named.get(labels.KEY)) or not found.fields:
        return False
    known: dict[str, int] = {}
    for row in range(body.top, body.bottom):
        month = _month(table.grid.cell(row, months.column))
        if month and (name := f"{month:%Y-%m}") not in known:
            known[name] = row
            read_row(reading, table.grid, found.fields, row, basis, name)
    margin = body.before_column(months.column + 1)
    search = Search(reading, labels.HISTORY_ROWS, (basis,))
    if not search.rows(margin, found.columns, {*known.values()}).strays:
        _doubt_lacking_months(reading, body, basis, known)
    return True


@lru_cache(maxsize=256)
def _month(cell: Cell) -> date | None:
    """Also with words or a footnote mark after it."""
    return parse_month(cell) or parse_month(re.split(r" [-(\[]|[,*†]", as_text(cell))[0])


def _doubt_lacking_months(
    reading: Reading, body: Region, basis: str, known: Collection[str]
) -> None:
    """Without them, the base period could not be tied to Table 2."""
    start = reading.value(T0.experience_start.key())
    if not isinstance(start, date):
        return
    numbers = (start.year * 12 + start.month - 1 + later for later in range(12))
    lacking = [name for n in numbers if (name := f"{n // 12}-{n % 12 + 1:02}") not in known]
    if 0 < len(lacking) < 12:
        table = T4.manual_name if basis == MANUAL else T4.name
        reason = f"{table} has no row that was recognized as {listing(map(MONTH.show, lacking))}."
        keys = (field.key(basis, month) for field in T4.all for month in lacking)
        reading.doubt(source_of(body.grid, body.top - 1, body.left), reason, keys)
