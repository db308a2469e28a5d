"""Table 15 and the reinsurance continuance tables."""

import re

from ratecalc.core.cells import as_text
from ratecalc.core.labels import Label
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import TOTAL_LABEL, columns_of, read_pairs, read_row, report_strays
from ratecalc.templates.dimensions import EXPERIENCE, PERIOD, TOTAL
from ratecalc.templates.pa_summary import T15, Continuance
from ratecalc.templates.urrt import PROJECTION

_CONTINUANCE = {
    EXPERIENCE: Label("Continuance Table for...Experience Period..."),
    PROJECTION: Label("Continuance Table for...Projection Period..."),
}
_RANGES = Label("Annual Incurred Claims Range")


def read_rate_change(reading: Reading, table: Region) -> bool:
    return bool(read_pairs(reading, table, T15.all))


def read_continuance_tables(reading: Reading, grids: list[Grid]) -> None:
    for grid in grids:
        sheet = Region.of(grid, 500)
        titles = sheet.match(_CONTINUANCE)
        for period, title in titles.items():
            end = min((spot.row for spot in titles.values() if spot > title), default=sheet.bottom)
            found = _read_continuance(reading, sheet.below(title.row).above(end), period)
            reading.expect(f"Reinsurance table, {period} period", found)


def _read_continuance(reading: Reading, table: Region, period: str) -> bool:
    ranges = table.find(_RANGES)
    if not ranges:
        return False
    terms = [field for field in Continuance.all if field.dimensions == (PERIOD,)]
    read_pairs(reading, table.above(ranges.row), terms, period)
    headers = table.only_row(ranges.row).fields(Continuance.all)
    known: dict[str, Spot] = {}
    for row in range(ranges.row + 1, table.bottom):
        text = as_text(table.grid.cell(row, ranges.column))
        floor = re.match(r"\$? ?([0-9][0-9,]{0,12})", text)
        name = str(int(floor[1].replace(",", ""))) if floor else "0" if "-" in text[:3] else None
        if TOTAL_LABEL.matches(text):
            name = TOTAL
        if name and name not in known:
            known[name] = Spot(row, ranges.column)
            read_row(reading, table.grid, headers, row, period, name)
    report_strays(reading, table.below(ranges.row), known.values(), columns_of(headers))
    return bool(headers)
