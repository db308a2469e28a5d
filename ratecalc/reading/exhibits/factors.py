"""Tables 12 to 14."""

from ratecalc.core.cells import as_text
from ratecalc.core.keys import member
from ratecalc.reading.exhibits import labels
from ratecalc.reading.intake.grid import is_blank
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.recognition.contents import area_named
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.region import Region
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_row
from ratecalc.templates.pa_plans import T12, T14
from ratecalc.templates.vocabulary import age_band


def read_ages(reading: Reading, table: Region) -> bool:
    """The ages run down two blocks of columns, side by side."""
    search = Search(reading, labels.AGE_COLUMNS)
    if (top := search.header_row(table)) is None:
        return False
    body, first_rows = table.below(top), range(top + 1, min(top + 9, table.bottom))
    starts = [
        column
        for column, cell in table.filled(top)
        if labels.AGE_COLUMNS.lines[0].label.matches(cell)
        or len(set(map(age_band, table.grid.column(column, first_rows))) - {None}) > 4
    ]
    # A block begins at a gap, or else at its column of ages.
    lefts = [_left_of(table, top, *pair) for pair in zip([-1, *starts], starts, strict=False)]
    for start, left, end in zip(starts, lefts, [*lefts[1:], table.right], strict=False):
        block = body.from_column(left).before_column(end)
        found = search.columns(block.only_row(top), block)
        known = set()
        for row in range(block.top, block.bottom):
            band = age_band(table.grid.cell(row, start))
            if band and T12.age.key(band) not in reading.figures:
                read_row(reading, table.grid, found.fields, row, band)
                known.add(row)
        Search(reading, labels.AGE_ROWS).rows(block.before_column(start + 1), found.columns, known)
    return bool(starts)


def _left_of(table: Region, row: int, previous: int, start: int) -> int:
    before = range(max(previous, table.left - 1) + 1, start)
    gaps = [column for column in before if is_blank(table.grid.cell(row, column))]
    return gaps[-1] + 1 if gaps else start


def read_areas(reading: Reading, table: Region) -> bool:
    found, body = Search(reading, labels.AREA_COLUMNS).headers(table)
    if not (start := found.named.get(labels.KEY)):
        return False
    known: dict[int, int] = {}
    for row in range(body.top, body.bottom):
        area = area_named(table.grid.cell(row, start.column))
        if area and area not in known:
            read_row(reading, table.grid, found.fields, row, str(area))
            known[area] = row
    factors = (spot.column for field, spot in found.fields.items() if field.unit.numeric)
    margin = body.before_column(start.column + 1)
    Search(reading, labels.AREA_ROWS).rows(margin, factors, {*known.values()})
    return True


def read_networks(reading: Reading, table: Region) -> bool:
    found, body = Search(reading, labels.NETWORK_COLUMNS).headers(table)
    if not (start := found.named.get(labels.KEY)):
        return False
    headers, seen = found.fields, set[str]()
    for row in range(body.top, body.bottom):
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
