"""Worksheet 1 from version 5 on."""

from ratecalc.reading.recognition.finding import Search, take_added
from ratecalc.reading.region import Region, is_figure
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_column, read_row, spots_for
from ratecalc.reading.urrt import labels
from ratecalc.reading.urrt.sections import expect, market_sections, read_categories, read_experience
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.urrt import PROJECTION_TOTALS, Projection, Trend


def read(reading: Reading, sheet: Region) -> None:
    parts = market_sections(sheet, labels.TREND_COLUMNS)
    if "I" in parts:
        read_experience(reading, parts["I"])
    expect(reading, sheet, "Worksheet 1, Section II", "II" in parts, Trend.all + Projection.all)
    if "II" in parts:
        _read_projection(reading, _read_trend(reading, parts["II"]))


def _read_trend(reading: Reading, section: Region) -> Region:
    """Returns what lies below it."""
    found, body = Search(reading, labels.TREND_COLUMNS).headers(section)
    expect(reading, section, "Worksheet 1, trend by category", found.fields, Trend.all)
    if not found.fields:
        return section
    total, below = read_categories(reading, body, found, labels.TREND_ROWS, labels.PROJECTION_ROWS)
    if total:
        read_row(reading, section.grid, spots_for(found.fields, labels.TREND_TOTALS), total.row)
    return below


def _read_projection(reading: Reading, block: Region) -> None:
    search = Search(reading, labels.PROJECTION_ROWS)
    spots = [spot for spot, _ in block.texts(labels.PROJECTION_ROWS.spelled_as)]
    # Two of the labels end in a date, which may be saved as a number.
    column = block.value_column(s for s in spots if " for" not in str(block.cell(s)))
    if column is None and spots and reading.mappings.blank:
        column = spots[0].column + 1
    expect(reading, block, "Worksheet 1, index rate", column is not None, Projection.all)
    if column is None:
        return
    rows = search.rows(block.before_column(column), [column])
    read_column(reading, block.grid, rows.fields, column)
    take_added(reading, block, rows, {"pmpm": column})
    right = block.from_column(column + 1)
    for spot, _ in list(right.texts(lambda text: text.strip() and not is_figure(text)))[:1]:
        header, below = right.only_row(spot.row), right.below(spot.row)
        totals = Search(reading, labels.PROJECTION_COLUMNS).columns(header, below).named
        if TOTAL in totals:
            amounts = spots_for(rows.fields, PROJECTION_TOTALS)
            read_column(reading, block.grid, amounts, totals[TOTAL].column)
