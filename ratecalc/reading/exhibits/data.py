"""Tables 0 to 4."""

import re

from ratecalc.core.cells import as_text
from ratecalc.core.keys import member
from ratecalc.core.labels import Label
from ratecalc.reading.intake.values import parse_month
from ratecalc.reading.region import Region, Spot, is_figure
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import (
    TOTAL_LABEL,
    columns_of,
    read_categories,
    read_pairs,
    read_period_end,
    read_row,
    report_strays,
    report_unknown_headers,
    spots_for,
)
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_data import T0, T1, T2, T3, T4

_AVERAGE_AGE = Label("Average Age")
_AVERAGE_AGES = {
    T1.experience: T1.experience_age,
    T1.current: T1.current_age,
    T1.projected: T1.projected_age,
}
_MONTH = Label("Month-Year", "Month")


def read_identity(reading: Reading, table: Region) -> bool:
    spots = read_pairs(reading, table, T0.all)
    read_period_end(reading, table, spots.get(T0.effective_date), T0.expiration_date)
    read_period_end(reading, table, spots.get(T0.experience_start), T0.experience_end)
    return bool(spots)


def read_members(reading: Reading, table: Region) -> bool:
    headers = table.fields(_AVERAGE_AGES)
    if not headers:
        return False
    body = table.below(max(headers.values()).row)
    margin = body.before_column(min(columns_of(headers)))
    known = []
    for spot, text in margin.texts():
        if _AVERAGE_AGE.matches(text):
            read_row(reading, table.grid, spots_for(headers, _AVERAGE_AGES), spot.row)
        elif TOTAL_LABEL.matches(text):
            read_row(reading, table.grid, headers, spot.row, TOTAL)
        elif re.search(r"\d", text) and len(text) < 25:
            read_row(reading, table.grid, headers, spot.row, member(as_text(text).lower()))
        else:
            continue
        known.append(spot)
    report_strays(reading, body, known, columns_of(headers))
    return True


def read_experience(reading: Reading, table: Region, basis: str) -> bool:
    headers = table.fields(T2.all)
    results = {f: headers.pop(f) for f in (T2.allowed_ehb, T2.loss_ratio) if f in headers}
    if not headers:
        return False
    body = table.below(max(headers.values()).row)
    rows = [
        row
        for row in range(body.top, min((s.row for s in results.values()), default=body.bottom))
        if any(is_figure(table.grid.cell(row, column)) for column in columns_of(headers))
    ]
    if rows:
        read_row(reading, table.grid, headers, rows[0], basis)
        read_pairs(reading, body, results, basis)
        known = [Spot(rows[0], 0), *results.values()]
        report_strays(reading, body, known, columns_of(headers))
        report_unknown_headers(reading, table, headers.values())
    return True


def read_trend(reading: Reading, table: Region, basis: str) -> bool:
    headers = table.fields([T3.cost, T3.utilization, T3.induced, T3.composite, T3.weight])
    if T3.composite not in headers:
        return False
    body = table.below(headers[T3.composite].row)
    rows = read_categories(reading, body, headers, basis)
    results = body.fields([T3.annual, T3.months, T3.factor])
    for field, spot in results.items():
        reading.take(field, table.grid, spot.row, headers[T3.composite].column, basis)
    if T3.annual in results and T3.weight in headers:
        row = results[T3.annual].row
        reading.take(T3.total_weight, table.grid, row, headers[T3.weight].column, basis)
    report_strays(reading, body, [*rows.values(), *results.values()], columns_of(headers))
    report_unknown_headers(reading, table, headers.values())
    return True


def read_history(reading: Reading, table: Region, basis: str) -> bool:
    months = table.find(_MONTH)
    headers = table.only_row(months.row).fields(T4.all) if months else {}
    if not months or not headers:
        return False
    body = table.below(months.row)
    known: dict[str, Spot] = {}
    for row in range(body.top, body.bottom):
        month = parse_month(table.grid.cell(row, months.column))
        if month and (name := f"{month:%Y-%m}") not in known:
            known[name] = Spot(row, months.column)
            read_row(reading, table.grid, headers, row, basis, name)
    report_strays(reading, body, known.values(), columns_of(headers))
    report_unknown_headers(reading, table, headers.values())
    return True
