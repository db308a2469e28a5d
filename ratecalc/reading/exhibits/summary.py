"""Table 15 and the reinsurance continuance tables."""

import re

from ratecalc.core.cells import as_text
from ratecalc.core.labels import Label, fold
from ratecalc.reading.exhibits import labels
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import read_row
from ratecalc.templates.dimensions import EXPERIENCE, TOTAL
from ratecalc.templates.pa_summary import Continuance
from ratecalc.templates.urrt import PROJECTION

_CONTINUANCE = {
    EXPERIENCE: Label("Continuance Table for...Experience Period..."),
    PROJECTION: Label("Continuance Table for...Projection Period..."),
}
_ANY_CONTINUANCE = Label(
    *(spelling for label in _CONTINUANCE.values() for spelling in label.spellings),
    Continuance.net_claims.label,
)


def read_rate_change(reading: Reading, table: Region) -> bool:
    return bool(Search(reading, labels.SUMMARY_ROWS).pairs(table).fields)


def read_continuance_tables(reading: Reading, grids: list[Grid]) -> None:
    for grid in grids:
        sheet = Region.of(grid, 500)
        if not (mark := sheet.find(_ANY_CONTINUANCE)):
            continue
        titles = sheet.match(_CONTINUANCE) or _by_sheet_name(reading, sheet, mark)
        for period, title in titles.items():
            end = min((spot.row for spot in titles.values() if spot > title), default=sheet.bottom)
            found = _read_continuance(reading, sheet.below(title.row).above(end), period)
            reading.expect(f"Reinsurance table, {period} period", found)
            if not found:
                reason = "The headers of a reinsurance table were not understood."
                figures = (field.key(period) for field in Continuance.all)
                reading.doubt(source_of(grid, *title), reason, figures)


def _by_sheet_name(reading: Reading, sheet: Region, header: Spot) -> dict[str, Spot]:
    """The period of a table whose title is not a known one."""
    title, text = next(sheet.texts())
    for words in (fold(text), fold(sheet.grid.sheet)):
        if len(periods := [p for p in _CONTINUANCE if p[:3] in words]) == 1:
            return {periods[0]: title}
    reason = "It is not known which period a reinsurance table is for."
    reading.doubt(source_of(sheet.grid, *header), reason, Continuance.all)
    return {}


def _read_continuance(reading: Reading, table: Region, period: str) -> bool:
    search = Search(reading, labels.CONTINUANCE_COLUMNS, (period,))
    if (top := search.header_row(table)) is None:
        return False
    body, header = table.below(top), table.only_row(top)
    # A range's two bounds stand under one header.
    headed = [at for at, _ in header.filled(top)]
    bounds = range(headed[0] + 1, headed[1]) if len(headed) > 1 else ()
    found = search.columns(header, body, skip=bounds)
    if not (ranges := found.named.get(labels.KEY)):
        return False
    Search(reading, labels.CONTINUANCE_TERMS, (period,)).pairs(table.above(top))
    known: dict[str, int] = {}
    for row in range(body.top, body.bottom):
        text = as_text(table.grid.cell(row, ranges.column))
        floor = re.match(r"\$? ?([0-9][0-9,]{0,12})", text)
        name = str(int(floor[1].replace(",", ""))) if floor else "0" if "-" in text[:3] else None
        if name:
            known.setdefault(name, row)
    margin = body.before_column(ranges.column + 1)
    rows = Search(reading, labels.CONTINUANCE_ROWS, (period,))
    if total := rows.rows(margin, found.columns, {*known.values()}).named.get(TOTAL):
        known[TOTAL] = total.row
    for name, row in known.items():
        read_row(reading, table.grid, found.fields, row, period, name)
    return bool(found.fields)
