"""Tables 5 to 9."""

import re
from datetime import date

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.exhibits import labels
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.recognition.finding import Located, Search, take_added
from ratecalc.reading.recognition.lists import LabelList
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_column, read_pairs, spots_for
from ratecalc.templates.dimensions import CURRENT, PRIOR, TOTAL, quarter_of
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_development import T5A, T6, Blended, line_of

_YEAR = re.compile(r"\D{0,30}(20\d\d)\D{0,30}")
_BLENDED = Label(*(text for field in Blended.all for text in field.printed.spellings))


def plan_year(reading: Reading) -> int | None:
    effective = reading.value(T0.effective_date.key())
    return effective.year if isinstance(effective, date) else None


def this_year(reading: Reading, label_list: LabelList) -> Search:
    return Search(reading, label_list, usual=labels.usual_in(plan_year(reading)))


def read_index_rate(reading: Reading, table: Region) -> bool:
    found, body = Search(reading, labels.INDEX_RATE_COLUMNS).headers(table)
    if not (bases := {basis: spot.column for basis, spot in sorted(found.named.items())}):
        return False
    columns = list(bases.values())
    rows = this_year(reading, labels.INDEX_RATE_ROWS).rows(
        body.before_column(min(columns)), columns
    )
    for field, spot in rows.fields.items():
        if field.dimensions:
            for basis, column in bases.items():
                reading.take(field, table.grid, spot.row, column, basis)
        elif value := body.beside(spot, among=columns):
            reading.take(field, table.grid, *value)
        elif len(bases) > 1:
            reading.take(field, table.grid, spot.row, columns[0])
        else:
            # Its figure may have stood in the column that is not there.
            Search(reading, labels.INDEX_RATE_ROWS).lack(body, field)
    take_added(reading, body, rows, bases)
    if (sheet := Region.of(table.grid, table.bottom + 200)).find(_BLENDED):
        read_pairs(reading, sheet, Blended.all)
    return True


def read_quarters(reading: Reading, table: Region) -> bool:
    for row in range(table.top, table.bottom):
        if starts := {at: day for at, cell in table.filled(row) if (day := parse_date(cell))}:
            break
    else:
        return False
    columns = {quarter_of(day.month): column for column, day in starts.items()}
    body, first = table.below(row), min(columns.values())
    header = table.only_row(row).from_column(first)
    pool = Search(reading, labels.POOL_COLUMN).columns(header, body, skip=columns.values()).named
    margin = body.before_column(first)
    rows = Search(reading, labels.QUARTER_ROWS).rows(margin, columns.values()).fields
    for quarter, column in columns.items():
        reading.take(T5A.effective_date, table.grid, row, column, quarter)
        read_column(reading, table.grid, rows, column, quarter)
    if TOTAL in pool:
        totals = {T5A.allowed: T5A.pool_allowed, T5A.factor: T5A.pool_factor}
        read_column(reading, table.grid, spots_for(rows, totals), pool[TOTAL].column)
    return True


def read_retention(reading: Reading, table: Region) -> bool:
    found, body = Search(reading, labels.RETENTION_COLUMNS).headers(table)
    if not (shares := found.named.get("share")):
        return False
    margin = body.before_column(min(found.columns))
    rows = this_year(reading, labels.RETENTION_ROWS).rows(margin, found.columns)
    revenue = rows.fields.pop(T6.required_revenue, None)
    if revenue and (value := body.beside(revenue, among=found.columns)):
        reading.take(T6.required_revenue, table.grid, *value)
    read_column(reading, table.grid, rows.fields, shares.column)
    take_added(reading, body, rows, {"share": shares.column})
    if amounts := found.named.get("amount"):
        _read_lines(reading, table, rows.fields, T6.pmpm, amounts.column)
    return True


def read_normalization(reading: Reading, table: Region) -> bool:
    return _read_two_years(reading, table, labels.NORMALIZATION_COLUMNS, labels.NORMALIZATION_ROWS)


def read_year_over_year(reading: Reading, table: Region) -> bool:
    return _read_two_years(
        reading, table, labels.YEAR_OVER_YEAR_COLUMNS, labels.YEAR_OVER_YEAR_ROWS
    )


def read_components(reading: Reading, table: Region) -> bool:
    return _read_two_years(reading, table, labels.COMPONENT_COLUMNS, labels.COMPONENT_ROWS)


def _read_lines(
    reading: Reading, table: Region, rows: dict[Field, Spot], field: Field, column: int
) -> None:
    for line, spot in rows.items():
        reading.take(field, table.grid, spot.row, column, line_of(line))


def _read_two_years(reading: Reading, table: Region, across: LabelList, down: LabelList) -> bool:
    """A table with a column headed by last year and one by this year."""
    found, body = _year_columns(reading, table, across)
    if not (columns := [spot.column for spot in found.named.values()]):
        return False
    rows = Search(reading, down).rows(body.before_column(min(columns)), columns).fields
    for year in (PRIOR, CURRENT):
        if header := found.named.get(year):
            read_column(reading, table.grid, rows, header.column, year)
    for field, header in found.fields.items():
        _read_lines(reading, table, rows, field, header.column)
    return bool(rows)


def _year_columns(reading: Reading, table: Region, across: LabelList) -> tuple[Located, Region]:
    search, this = Search(reading, across), plan_year(reading)
    for row in range(table.top + 1, min(table.top + 12, table.bottom)):
        years = {
            int(year[1]): column
            for column, cell in table.filled(row)
            if (year := _YEAR.fullmatch(as_text(cell)))
        }
        if len(years) == 2:
            known = dict(zip((years[y] for y in sorted(years)), (PRIOR, CURRENT), strict=True))
        elif this:
            known = {years[y]: n for y, n in ((this - 1, PRIOR), (this, CURRENT)) if y in years}
        else:
            continue
        # A subtitle may name the year too, but has no figures under it.
        if known and any(column > table.left + 1 or len(known) > 1 for column in known):
            body = table.below(row)
            return search.columns(table.only_row(row), body, known=known), body
    return search.headers(table.below(table.top))
