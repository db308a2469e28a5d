"""The federal Service Area Template, and the same facts as the exchanges publish them."""

import re
from collections import defaultdict
from collections.abc import Mapping

from ratecalc.core.cells import address, as_text
from ratecalc.core.fields import Field
from ratecalc.core.keys import member
from ratecalc.core.labels import Label, fold
from ratecalc.core.wording import counted, listing, quoted
from ratecalc.pennsylvania.counties import find_county
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import HELP_TEXT, lacks_column, read_pairs, read_row, report_unknown
from ratecalc.templates import vocabulary
from ratecalc.templates.service_area import COUNTY, SERVICE_AREA, ServiceAreas

AREA_ID = Label("Service Area ID")
OWNERS = {
    "issuer": Label("Issuer ID", "HIOS Issuer ID"),
    "state": Label("State Code"),
    "year": Label("Business Year", "Plan Year"),
    "market": Label("Market Coverage"),
    "dental": Label("Dental Only Plan", "Dental Plan Only", "Dental Only"),
}
"""The columns by which a public use file says whose each row is."""

_NOT_NEEDED = Label(
    "...Justification...", "Source Name", "Version Num...", "Import Date", "Row N..."
)
_CROSSWALK = Label("...Crosswalk...")
_CODE = re.compile(r"\s*[-–]\s*[0-9]{5}$")
_ANSWERS = ServiceAreas.statewide, ServiceAreas.partial


def recognizes(content: Content) -> bool:
    return any(_id_header(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    listed = [_read_sheet(reading, g, ids) for g in content.grids if (ids := _id_header(g))]
    if not any(listed):
        raise UnreadableFile(
            "It is the Service Area Template, but it lists no service areas of medical plans."
        )
    reading.expect("Service areas", True)


def _id_header(grid: Grid) -> Spot | None:
    head = Region.of(grid, 60)
    beside = ServiceAreas.county.printed, ServiceAreas.statewide.printed
    found = (s for s in head.find_all(AREA_ID) if any(map(head.only_row(s.row).find, beside)))
    # The crosswalk's workbook has these columns too.
    return next((spot for spot in found if not head.only_row(spot.row).find(_CROSSWALK)), None)


def _read_sheet(reading: Reading, grid: Grid, ids: Spot) -> bool:
    sheet = Region.of(grid)
    owners = sheet.only_row(ids.row).match(OWNERS)
    headers = _headers(reading, sheet.only_row(ids.row))
    by_area = {f: spot for f, spot in headers.items() if f.dimensions == (SERVICE_AREA,)}
    by_county = {f: spot for f, spot in headers.items() if COUNTY in f.dimensions}
    county_column = headers[ServiceAreas.county].column
    areas: set[str] = set()
    for row in _own_rows(reading, sheet, ids, owners, headers):
        area = member(as_text(grid.shown(row, ids.column)))
        county = _county(as_text(grid.cell(row, county_column)))
        if not (area or county):
            continue
        described = any(not is_blank(grid.shown(row, spot.column)) for spot in by_area.values())
        if not area:
            report_unknown(reading, grid, Spot(row, county_column), "row", [ServiceAreas.county])
            continue
        if not (county or described):
            reading.puzzled_by(grid, row, ids.column)
            continue
        if area not in areas:
            areas.add(area)
            _take(reading, grid, by_area, row, area)
        if county:
            _take_county(reading, grid, by_county, row, area, county)
        elif reading.value(ServiceAreas.statewide.key(area)) == "No":
            report_unknown(reading, grid, Spot(row, ids.column), "row")
    if areas:
        top = sheet.above(ids.row)
        read_pairs(reading, top, [ServiceAreas.issuer_id, ServiceAreas.state])
        reading.note_version(text for _, text in top.texts())
    return bool(areas)


def _headers(reading: Reading, row: Region) -> dict[Field, Spot]:
    fields = [field for field in ServiceAreas.all if field.dimensions]
    known = [AREA_ID, _NOT_NEEDED, *OWNERS.values(), *(field.printed for field in fields)]
    headers = row.fields(fields)
    below = range(row.bottom, len(row.grid.rows))
    unknown = [
        spot
        for spot, text in row.texts(str.strip)
        if not any(label.matches(text) for label in known)
        and not all(map(is_blank, row.grid.column(spot.column, below)))
    ]
    # Under other words, an unknown column may say that a county is served only in part.
    for field in (ServiceAreas.county, *(_ANSWERS if unknown else ())):
        if field not in headers:
            raise lacks_column(row.grid, row.top, field.printed)
    for spot in unknown:
        lacking = [field for field in fields if field not in headers]
        report_unknown(reading, row.grid, spot, "column", lacking)
    return headers


def _own_rows(
    reading: Reading, sheet: Region, ids: Spot, owners: dict[str, Spot], headers: dict[Field, Spot]
) -> list[int]:
    """The rows of medical plans. Raises UnreadableFile where they are several filings'."""
    grid = sheet.grid

    def said(name: str, row: int) -> str:
        return as_text(grid.cell(row, owners[name].column)) if name in owners else ""

    listed = [
        row
        for row in range(ids.row + 1, sheet.bottom)
        if not any(label.matches(grid.cell(row, ids.column)) for label in (HELP_TEXT, AREA_ID))
    ]
    rows = [row for row in listed if not vocabulary.yes(said("dental", row))]
    if dental := len(listed) - len(rows):
        reading.notes.append(f"Left out: {counted(dental, 'row')} of dental plans.")
    named = [row for row in rows if not is_blank(grid.shown(row, ids.column))]
    for name, plural, canonical in (
        ("issuer", "issuers", vocabulary.issuer_id),
        ("state", "states", lambda text: fold(text).upper()),
        ("year", "plan years", str),
    ):
        if len(found := {canonical(said(name, row)) for row in named} - {""}) > 1:
            raise _several(plural, found)
    # Both markets may use one id for areas that differ.
    covered: dict[str, dict[str, set[tuple[str, ...]]]] = defaultdict(lambda: defaultdict(set))
    for row in rows if "market" in owners else ():
        extent = tuple(as_text(grid.cell(row, spot.column)) for spot in headers.values())
        covered[as_text(grid.cell(row, ids.column))][said("market", row)].add(extent)
    for by_market in covered.values():
        if len(set(map(frozenset, by_market.values()))) > 1:
            raise _several("markets", set(by_market))
    for field, name in ((ServiceAreas.issuer_id, "issuer"), (ServiceAreas.state, "state")):
        for row in [row for row in named if said(name, row)][:1]:
            reading.take(field, grid, row, owners[name].column)
    return rows


def _several(plural: str, found: set[str]) -> UnreadableFile:
    return UnreadableFile(
        f"It holds the service areas of several {plural} ({listing(sorted(found))}). Send only "
        "this filing's rows, or load it with its rates file as an earlier year."
    )


def _county(text: str) -> str:
    """The federal file gives a county's code alone."""
    coded = find_county(text) if text.isdigit() else None
    return coded.name if coded else member(_CODE.sub("", text))


def _take(
    reading: Reading, grid: Grid, headers: Mapping[Field, Spot], row: int, *members: str
) -> None:
    read_row(reading, grid, headers, row, *members)
    for field in (field for field in _ANSWERS if field in headers):
        column = headers[field].column
        if is_blank(cell := grid.shown(row, column)) or as_text(cell).upper() == "N/A":
            continue
        answer = vocabulary.yes(as_text(cell))
        if answer is None:
            raise UnreadableFile(
                f"On sheet “{grid.sheet}”, {address(row, column)} holds {quoted(cell)} where Yes "
                "or No belongs."
            )
        source = source_of(grid, row, column)
        reading.state(field.key(*members), field, "Yes" if answer else "No", source)


def _take_county(
    reading: Reading, grid: Grid, headers: Mapping[Field, Spot], row: int, *members: str
) -> None:
    """A county may take several rows, each with some of its ZIP codes."""
    key = ServiceAreas.zip_codes.key(*members)
    earlier = reading.figures.get(key)
    _take(reading, grid, headers, row, *members)
    if earlier and earlier.value and (now := reading.value(key)) != earlier.value:
        reading.state(key, ServiceAreas.zip_codes, f"{earlier.value}, {now}", earlier.source)
