"""Tables 5 to 9."""

import re
from collections.abc import Iterable

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_column, report_strays, spots_for
from ratecalc.templates.dimensions import CURRENT, EXPERIENCE, MANUAL, PRIOR, quarter_of
from ratecalc.templates.pa_development import (
    COMPONENT_LINES,
    RETENTION_LINES,
    T5,
    T5A,
    T6,
    T7,
    T8,
    T9,
    line_of,
)

_BASES = {EXPERIENCE: Label("Actual Experience..."), MANUAL: Label("Manual Data", "Manual")}
_INFORMATIONAL = Label("For Informational Purposes only...")
_POOL = Label("Total Single Risk Pool", "Total")
_SHARES, _AMOUNTS = Label("Percentages", "Percentage"), Label("PMPM Amounts", "PMPM Amount", "PMPM")


def read_index_rate(reading: Reading, table: Region) -> bool:
    headers = table.match(_BASES)
    if EXPERIENCE not in headers:
        return False
    body = table.below(headers[EXPERIENCE].row)
    if footer := body.find(_INFORMATIONAL):
        body = body.above(footer.row)
    columns = [spot.column for spot in headers.values()]
    labels = body.before_column(min(columns)).fields(T5.all)
    report_strays(reading, body, labels.values(), columns)
    for field, spot in labels.items():
        if field.dimensions:
            for basis, header in headers.items():
                reading.take(field, table.grid, spot.row, header.column, basis)
        else:
            value = body.beside(spot, among=columns) or Spot(spot.row, columns[0])
            reading.take(field, table.grid, *value)
    return True


def read_quarters(reading: Reading, table: Region) -> bool:
    labels = table.fields(field for field in T5A.all if field.dimensions)
    if T5A.effective_date not in labels:
        return False
    dates = table.only_row(labels[T5A.effective_date].row)
    columns = {
        quarter_of(start.month): column
        for column, cell in dates.filled(*labels[T5A.effective_date])
        if (start := parse_date(cell))
    }
    for quarter, column in columns.items():
        read_column(reading, table.grid, labels, column, quarter)
    if pool := dates.find(_POOL):
        totals = {T5A.allowed: T5A.pool_allowed, T5A.factor: T5A.pool_factor}
        read_column(reading, table.grid, spots_for(labels, totals), pool.column)
    report_strays(reading, table, labels.values(), columns.values())
    return bool(columns)


def read_retention(reading: Reading, table: Region) -> bool:
    shares, amounts = table.find(_SHARES), table.find(_AMOUNTS)
    if not shares:
        return False
    body = table.below(shares.row)
    columns = [spot.column for spot in (shares, amounts) if spot]
    labels = body.before_column(shares.column).fields([*RETENTION_LINES, T6.required_revenue])
    report_strays(reading, body, labels.values(), columns)
    revenue = labels.pop(T6.required_revenue, None)
    if revenue and (value := body.beside(revenue, among=columns)):
        reading.take(T6.required_revenue, table.grid, *value)
    read_column(reading, table.grid, labels, shares.column)
    if amounts:
        _read_lines(reading, table, labels, T6.pmpm, amounts.column)
    return True


def read_normalization(reading: Reading, table: Region) -> bool:
    return bool(_read_two_years(reading, table, T7.all))


def read_year_over_year(reading: Reading, table: Region) -> bool:
    return bool(_read_two_years(reading, table, T9.all))


def read_components(reading: Reading, table: Region) -> bool:
    labels = _read_two_years(reading, table, COMPONENT_LINES)
    for field, header in table.fields([T8.difference, T8.percent]).items():
        _read_lines(reading, table, labels, field, header.column)
    return bool(labels)


def _read_lines(
    reading: Reading, table: Region, labels: dict[Field, Spot], field: Field, column: int
) -> None:
    for line, spot in labels.items():
        reading.take(field, table.grid, spot.row, column, line_of(line))


def _read_two_years(reading: Reading, table: Region, fields: Iterable[Field]) -> dict[Field, Spot]:
    """A table with a column headed by last year and one by this year."""
    for row in range(table.top, table.bottom):
        years = sorted(
            (year[0], column)
            for column, cell in table.filled(row)
            if (year := re.fullmatch(r"20\d\d", as_text(cell)))
        )
        if len(years) == 2:
            columns = [column for _, column in years]
            body = table.below(row)
            labels = body.before_column(min(columns)).fields(fields)
            for year_name, column in zip((PRIOR, CURRENT), columns, strict=True):
                read_column(reading, table.grid, labels, column, year_name)
            report_strays(reading, body, labels.values(), columns)
            return labels
    return {}
