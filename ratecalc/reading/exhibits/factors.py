"""Tables 12 to 14."""

from ratecalc.core.cells import as_text
from ratecalc.core.keys import member
from ratecalc.core.labels import Label
from ratecalc.reading.intake.grid import is_blank
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_row, report_strays
from ratecalc.templates.pa_plans import T12, T13, T14
from ratecalc.templates.vocabulary import age_band, rating_area

_AGE, _AREA = Label("Age Band", "Age"), Label("Area", "Rating Area")
_NETWORK = Label("Network Name")


def read_ages(reading: Reading, table: Region) -> bool:
    """The ages run down two blocks of columns, side by side."""
    starts = list(table.find_all(_AGE))
    ends = [*(spot.column for spot in starts[1:]), table.right]
    for start, end in zip(starts, ends, strict=False):
        block = table.from_column(start.column).before_column(end)
        headers = block.only_row(start.row).fields(T12.all)
        known = []
        for row in range(start.row + 1, table.bottom):
            band = age_band(table.grid.cell(row, start.column))
            if band and T12.age.key(band) not in reading.figures:
                read_row(reading, table.grid, headers, row, band)
                known.append(Spot(row, start.column))
        report_strays(reading, block.below(start.row), known, (s.column for s in headers.values()))
    return bool(starts)


def read_areas(reading: Reading, table: Region) -> bool:
    start = table.find(_AREA)
    if not start:
        return False
    headers = table.only_row(start.row).fields(T13.all)
    known: dict[int, Spot] = {}
    for row in range(start.row + 1, table.bottom):
        area = rating_area(table.grid.cell(row, start.column))
        if area and area not in known:
            read_row(reading, table.grid, headers, row, str(area))
            known[area] = Spot(row, start.column)
    factors = (spot.column for field, spot in headers.items() if field.unit.numeric)
    report_strays(reading, table.below(start.row), known.values(), factors)
    return True


def read_networks(reading: Reading, table: Region) -> bool:
    start = table.find(_NETWORK)
    if not start:
        return False
    headers = table.only_row(start.row).fields(T14.all)
    seen: set[str] = set()
    for row in range(start.row + 1, table.bottom):
        if is_blank(cell := table.grid.cell(row, start.column)):
            continue
        name = member(as_text(cell))
        if name in seen:
            # One network may have a row for each of its areas.
            areas = as_text(table.grid.cell(row, headers.get(T14.areas, start).column))
            name = member(f"{name} in {areas}")
        seen.add(name)
        read_row(reading, table.grid, headers, row, name)
        # The approval is text, for it may say "Pending". A date is written in one way.
        approval = reading.figures.get(T14.approved.key(name))
        if approval and (day := parse_date(str(approval.value))):
            reading.figures[approval.key] = approval._replace(value=day.isoformat())
    return True
