"""The shapes that tables come in, each read in one way for every template."""

from collections.abc import Iterable, Mapping, Sequence

from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.recognition.lists import Expected, named
from ratecalc.reading.region import Region, Spot, is_date
from ratecalc.reading.result import Reading
from ratecalc.templates.dimensions import CATEGORIES

TOTAL_LABEL = Label("Total", "Totals")
HELP_TEXT = Label("Required...")
"""The row under the headers of a federal template."""
_TO = Label("to", "through")


def read_pairs(
    reading: Reading, region: Region, fields: Iterable[Field], *members: str
) -> dict[Field, Spot]:
    """Labels that each have their value beside them."""
    spots = region.fields(fields)
    for field, spot in spots.items():
        value = region.beside(spot)
        if value is None or value in spots.values():
            value = Spot(spot.row, spot.column + 1)
            if region.cell(value) != "":
                continue
        reading.take(field, region.grid, *value, *members)
    return spots


def header_row(
    region: Region, fields: Iterable[Field], needed: Sequence[Field]
) -> dict[Field, Spot]:
    """The labels in the first row that has all those needed. Empty where no row has."""
    for spot in region.find_all(needed[0].printed):
        headers = region.only_row(spot.row).fields(fields)
        if all(field in headers for field in needed):
            return headers
    return {}


def lacks_column(grid: Grid, header_row: int, header: Label) -> UnreadableFile:
    return UnreadableFile(
        f"Sheet “{grid.sheet}” has no column headed “{header.text}” in row {header_row + 1}. "
        "Restore it as the template has it."
    )


def read_period_end(reading: Reading, region: Region, start: Spot | None, end: Field) -> None:
    """The second date of 'Experience Period: 1/1/2018 to 12/31/2018'."""
    if not start:
        return
    word = region.only_row(start.row).from_column(start.column).find(_TO)
    dates = [Spot(start.row, column) for column, cell in region.filled(*start) if is_date(cell)]
    if value := region.beside(word) if word else next(iter(dates[1:]), None):
        reading.take(end, region.grid, *value)


def read_column(
    reading: Reading, grid: Grid, labels: Mapping[Field, Spot], column: int, *members: str
) -> None:
    """One column of figures, against labels down the side."""
    for field, spot in labels.items():
        reading.take(field, grid, spot.row, column, *members)


def read_row(
    reading: Reading, grid: Grid, headers: Mapping[Field, Spot], row: int, *members: str
) -> None:
    """One row of figures, under labels across the top."""
    for field, spot in headers.items():
        reading.take(field, grid, row, spot.column, *members)


def category_rows(fields: Sequence[Field]) -> list[Expected]:
    """A row for each benefit category, which holds a figure of each of these fields."""
    return [
        named(category, label, (field.key(category) for field in fields))
        for category, label in CATEGORIES.items()
    ]


def read_categories(
    reading: Reading, body: Region, headers: Mapping[Field, Spot], *members: str
) -> dict[str, Spot]:
    """A row for each benefit category."""
    first = min(spot.column for spot in headers.values())
    rows = body.before_column(first).match(CATEGORIES)
    for category, spot in rows.items():
        read_row(reading, body.grid, headers, spot.row, *members, category)
    return rows


def report_unknown(
    reading: Reading, grid: Grid, spot: Spot, what: str, about: Iterable[Field] = ()
) -> None:
    """A row or column that may matter, with the figures that cannot be trusted without it."""
    reading.puzzled_by(grid, *spot)
    source, text = reading.not_understood[-1]
    label = f", at {quoted(text)}" if text else ""
    reason = f"Sheet “{grid.sheet}” of {grid.file} has a {what} that was not understood{label}."
    reading.doubt(source, reason, about)


def report_strays(
    reading: Reading, region: Region, known: Iterable[Spot], columns: Iterable[int]
) -> list[Spot]:
    wanted = list(columns)
    strays = list(region.strays(known, wanted)) if wanted else []
    for spot in strays:
        reading.puzzled_by(region.grid, *spot)
    return strays


def report_unknown_headers(reading: Reading, region: Region, known: Iterable[Spot]) -> None:
    """Text in a header row that names no known column."""
    spots = sorted(known)
    row = region.only_row(spots[0].row).from_column(min(spot.column for spot in spots))
    for spot, _ in row.texts():
        if spot not in spots:
            reading.puzzled_by(region.grid, *spot)


def columns_of(spots: Mapping[Field, Spot]) -> list[int]:
    return [spot.column for spot in spots.values()]


def spots_for(spots: Mapping[Field, Spot], twins: Mapping[Field, Field]) -> dict[Field, Spot]:
    """The rows of some fields, as the rows of their twins in another column."""
    return {twin: spots[field] for field, twin in twins.items() if field in spots}
