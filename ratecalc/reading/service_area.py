"""The federal Service Area Template."""

import re

from ratecalc.core.cells import as_text
from ratecalc.core.keys import member
from ratecalc.core.labels import Label
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import HELP_TEXT, lacks_column, read_pairs, read_row
from ratecalc.templates.service_area import COUNTY, SERVICE_AREA, ServiceAreas

_ID = Label("Service Area ID")
_NO = Label("No")
_CODE = re.compile(r"\s*[-–]\s*[0-9]{5}$")


def recognizes(content: Content) -> bool:
    return any(_id_header(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    listed = [_read_sheet(reading, g, ids) for g in content.grids if (ids := _id_header(g))]
    if not any(listed):
        raise UnreadableFile("It is the Service Area Template, but it lists no service areas.")
    reading.expect("Service areas", True)


def _id_header(grid: Grid) -> Spot | None:
    head = Region.of(grid, 60)
    beside = ServiceAreas.county.printed, ServiceAreas.statewide.printed
    found = (s for s in head.find_all(_ID) if any(map(head.only_row(s.row).find, beside)))
    return next(found, None)


def _read_sheet(reading: Reading, grid: Grid, ids: Spot) -> bool:
    sheet = Region.of(grid)
    headers = sheet.only_row(ids.row).fields(ServiceAreas.all)
    by_area = {f: spot for f, spot in headers.items() if f.dimensions == (SERVICE_AREA,)}
    by_county = {f: spot for f, spot in headers.items() if COUNTY in f.dimensions}
    if ServiceAreas.county not in headers:
        raise lacks_column(grid, ids.row, ServiceAreas.county.printed)
    county_column = headers[ServiceAreas.county].column
    areas: set[str] = set()
    for row in range(ids.row + 1, sheet.bottom):
        area = member(as_text(grid.shown(row, ids.column)))
        county = member(_CODE.sub("", as_text(grid.cell(row, county_column))))
        if HELP_TEXT.matches(area) or not (area or county):
            continue
        described = any(not is_blank(grid.shown(row, spot.column)) for spot in by_area.values())
        if not area or not (county or described):
            reading.puzzled_by(grid, row, ids.column if area else county_column)
            continue
        if area not in areas:
            areas.add(area)
            read_row(reading, grid, by_area, row, area)
        if county:
            read_row(reading, grid, by_county, row, area, county)
        elif _NO.matches(reading.value(ServiceAreas.statewide.key(area))):
            reading.puzzled_by(grid, row, ids.column)
    if areas:
        top = sheet.above(ids.row)
        read_pairs(reading, top, [ServiceAreas.issuer_id, ServiceAreas.state])
        reading.note_version(text for _, text in top.texts())
    return bool(areas)
