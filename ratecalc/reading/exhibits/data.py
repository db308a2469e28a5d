"""Tables 0 to 4."""

import re

from ratecalc.core.cells import as_text
from ratecalc.core.keys import member
from ratecalc.reading.exhibits import labels
from ratecalc.reading.intake.values import parse_month
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.region import Region, is_figure
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import read_period_end, read_row, spots_for
from ratecalc.templates.dimensions import CATEGORIES, TOTAL
from ratecalc.templates.pa_data import T0, T2, T3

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
        month = parse_month(table.grid.cell(row, months.column))
        if month and (name := f"{month:%Y-%m}") not in known:
            known[name] = row
            read_row(reading, table.grid, found.fields, row, basis, name)
    margin = body.before_column(months.column + 1)
    Search(reading, labels.HISTORY_ROWS, (basis,)).rows(margin, found.columns, {*known.values()})
    return True
