"""Tables 10 and 11."""

import re
from dataclasses import replace
from datetime import date

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label, fold
from ratecalc.core.wording import quoted
from ratecalc.reading.exhibits import labels
from ratecalc.reading.exhibits.development import plan_year, this_year
from ratecalc.reading.intake.grid import is_blank
from ratecalc.reading.intake.values import parse_date, parse_number
from ratecalc.reading.plan_names import PlanNames
from ratecalc.reading.recognition import contents
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.recognition.lists import line, named
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import NOT_APPLICABLE, Reading, source_of
from ratecalc.reading.tables import TOTAL_LABEL, read_row
from ratecalc.templates.dimensions import TOTAL, quarter_of
from ratecalc.templates.pa_data import T0
from ratecalc.templates.pa_plans import T10, T11
from ratecalc.templates.vocabulary import SMALL_GROUP

_TRANSITIONAL = Label("TRANSITIONAL...")
_UNUSED = re.compile(r"plan[0-9]+")
_AGE_21 = Label("...21-year-old...Premium...")
_CHANGE = Label("Change in...")
_QUARTER = re.compile(
    r"\b(?:quarter|qtr|q)\s*([1-4])\b|\b([1-4])(?:st|nd|rd|th)?\s*(?:quarter|q)\b"
)
_ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4"}
_AREAS = 9

AreaColumns = dict[str, int]
"""A run of columns, by rating area."""


def read_plan_rates(reading: Reading, table: Region) -> bool:
    search = this_year(reading, labels.PLAN_COLUMNS)
    if (top := search.header_row(table)) is None:
        return False
    header, body = table.only_row(top), table.below(top)
    areas = next(iter(_bands(search, header, T10.area_lives)), {})
    found = search.columns(header, body, skip=areas.values())
    if not (ids := (headers := found.fields).get(T10.plan_id)):
        return False
    Search(reading, labels.PLAN_HEADING).pairs(table.above(top))
    if len(areas.keys() - {TOTAL}) < _AREAS and not found.strays:
        every = named("areas", Label("Covered Lives in each Rating Area"), [T10.area_lives])
        search.recorder(header).lack(every, unless_it_closes=bool(areas))
    rows, others = _plan_rows(reading, body, ids.column)
    numeric = [spot.column for field, spot in headers.items() if field.unit.numeric]
    margin = body.before_column(ids.column + 1)
    totals = Search(reading, labels.PLAN_ROWS).rows(margin, numeric, {*rows, *others}).named
    rows |= {spot.row: TOTAL for spot in totals.values()}
    for row, plan in sorted(rows.items()):
        # The totals row, and plans that are ending, have N/A where a factor would be.
        status = as_text(table.grid.cell(row, headers.get(T10.status, ids).column)).upper()
        ending = plan == TOTAL or status.startswith("D")
        wanted = {
            field: spot
            for field, spot in headers.items()
            if not (ending and _says_nothing(table, row, spot.column))
        }
        read_row(reading, table.grid, wanted, row, plan)
        for area, column in areas.items():
            reading.take(T10.area_lives, table.grid, row, column, plan, area)
        for step, name, spot in found.added:
            reading.take(step, table.grid, row, spot.column, plan, name)
    return True


def for_market(reading: Reading, tables: list[Region]) -> list[Region]:
    """The template has a Table 11 for each market, and fills both."""
    other = "individual" if reading.value(T0.market.key()) == SMALL_GROUP else "smallgroup"
    own = [table for table in tables if other not in _heading(table)]
    return own or tables


def _heading(table: Region) -> str:
    titles = Region.of(table.grid, table.top + 1).below(max(table.top - 3, -1)).texts()
    return fold(table.grid.sheet) + "".join(
        fold(text) for _, text in titles if "part" in fold(text)
    )


def read_age_21_rates(reading: Reading, table: Region) -> bool:
    if not (ids := table.find(T10.plan_id.printed) or _above_plan_ids(table)):
        return False
    header, body = table.only_row(ids.row), table.below(ids.row)
    search = Search(reading, labels.AGE_21_COLUMNS)
    bands = _bands(search, header, T11.rate, T11.prior_rate, T11.change)
    if not bands:
        return False
    taken = {column for band in bands for column in band.values()}
    search.columns(header.from_column(min(taken)), body, skip=taken)
    rows, others = _plan_rows(reading, body, ids.column)
    rows |= _totals_row(body, ids.column, {*rows, *others}, min(rows, default=body.top))
    spots = _band_headings(table.below(table.top).above(ids.row), bands)
    headings = [as_text(table.cell(spot)) for spot in spots]
    for at, (areas, heading) in enumerate(zip(bands, headings, strict=True)):
        if not (field := _band_field(reading, table, spots, at)):
            continue
        quarter = _quarter(reading, table, heading)
        if any(
            field.key(plan, area, quarter) in reading.figures
            for plan in rows.values()
            for area in areas
        ):
            source = source_of(table.grid, *spots[at])
            reading.doubt(source, f"{T11.name} has two bands like {quoted(heading)}.", [field])
            reading.not_understood.append((source, heading))
            continue
        for row, plan in sorted(rows.items()):
            for area, column in areas.items():
                # The template shows a zero for an area with no lives, whatever its rate.
                if parse_number(table.grid.cell(row, column)) != 0:
                    reading.take(field, table.grid, row, column, plan, area, quarter)
        if {area for band in bands for area in band} - {*areas, TOTAL}:
            reason = f"{T11.name} lacks a rating area under {quoted(heading)}."
            reading.doubt(source_of(table.grid, *spots[at]), reason, [field])
    return True


def _above_plan_ids(table: Region) -> Spot | None:
    """Where the header of the ids would be: in the row that numbers the areas."""
    first = next((spot for spot, text in table.texts(contents.is_id) if " " not in text), None)
    for row in range(table.top, first.row) if first else ():
        if first and sum(bool(contents.area_named(cell)) for _, cell in table.filled(row)) > 2:
            return Spot(row, first.column)
    return None


def _totals_row(body: Region, ids: int, taken: set[int], first_plan: int) -> dict[int, str]:
    """By its label, or else as the one labelled row above the plans."""
    margin = body.before_column(ids + 1)
    labelled = {spot.row: text for spot, text in margin.texts() if spot.row not in taken}
    rows = [row for row, text in labelled.items() if TOTAL_LABEL.matches(text)]
    rows = rows or [row for row, text in labelled.items() if row < first_plan and len(text) < 45]
    return {rows[0]: TOTAL} if len(rows) == 1 else {}


def _band_headings(above: Region, bands: list[AreaColumns]) -> list[Spot]:
    """The text over each band that is nearest to it, a known wording before any other."""
    spots, left = [], min(bands[0].values()) - 1
    for band in bands:
        right = max(band.values()) + 1
        texts = list(above.from_column(left).before_column(right).texts(str.strip))
        ranked = ((_AGE_21.matches(text), spot) for spot, text in texts)
        spots.append(max(ranked, default=(False, Spot(above.bottom - 1, left + 1)))[1])
        left = right
    return spots


def _band_field(reading: Reading, table: Region, spots: list[Spot], at: int) -> Field | None:
    headings = [as_text(table.cell(spot)) for spot in spots]
    heading, search = headings[at], Search(reading, labels.AGE_21_BANDS)
    if mapping := search.mapping(heading):
        return next((field for field in T11.all if field.id == mapping.meaning), None)
    years, own = (re.findall(r"\b20\d\d\b", text) for text in (" ".join(headings), heading))
    latest = str(plan_year(reading) or max(years, default=""))
    if _AGE_21.matches(heading) and (own or _CHANGE.matches(heading) or len(spots) % 3):
        if _CHANGE.matches(heading):
            return T11.change
        # Issuers leave last year's headings standing, but a print may just have lost this year's.
        is_whole = reading.infers or len(set(years)) > 1
        newest = min(latest, max(years, default="")) if is_whole else latest
        return T11.prior_rate if own and own[0] < newest else T11.rate
    if len(spots) % 3 and not reading.infers:
        return None  # a page may print any of the bands without the others
    # The bands come in threes: last year, this year and the change.
    field = T11.all[at % 3] if len(spots) % 3 == 0 else T11.rate
    if own and field is not T11.change:
        field = T11.prior_rate if own[0] < latest else T11.rate
    search.recorder(table).infer_at(spots[at], line(field))
    return field


def _quarter(reading: Reading, table: Region, heading: str) -> str:
    """A band's quarter: named in its heading, the title or the sheet name, or else by date."""
    title = " ".join(text for _, text in table.only_row(table.top).texts())
    for text in (heading, title, table.grid.sheet):
        words = " ".join(_ORDINALS.get(word, word) for word in text.lower().split())
        if match := _QUARTER.search(words):
            return f"Q{match[1] or match[2]}"
    label = table.find(T0.effective_date.printed)
    beside = label and table.beside(label)
    start = (beside and parse_date(table.cell(beside))) or reading.value(T0.effective_date.key())
    return quarter_of(start.month if isinstance(start, date) else 1)


def _plan_rows(reading: Reading, body: Region, ids: int) -> tuple[dict[int, str], set[int]]:
    """Each plan by its row, and the rows that are not in use, which hold a zero or nothing."""
    names, plans, unused = PlanNames(reading, body.grid), {}, set()
    for row in range(body.top, body.bottom):
        cell = body.grid.cell(row, ids)
        margin = [text for column, text in body.grid.texts(row) if body.left <= column <= ids]
        if any(map(_TRANSITIONAL.matches, margin)) or parse_number(cell) == 0:
            unused.add(row)
        elif is_blank(cell):
            numbers = (parse_number(each) for _, each in body.filled(row, ids))
            if any(_UNUSED.fullmatch(fold(text)) for text in margin) and {*numbers} <= {0, 1, None}:
                unused.add(row)
        elif contents.is_id(cell) or _describes_a_plan(body, row, ids):
            plans[row] = names.at(row, ids)
    return plans, unused


def _describes_a_plan(body: Region, row: int, ids: int) -> bool:
    cells = [cell for _, cell in body.filled(row, ids) if isinstance(cell, str)]
    return any(contents.is_metal(cell) or contents.is_status(cell) for cell in cells)


def _bands(search: Search, header: Region, *fields: Field) -> list[AreaColumns]:
    """Each run of numbered areas, with the column for all of them that closes it."""
    bands: list[AreaColumns] = []
    cells = dict(header.filled(header.top))
    for column, cell in cells.items():
        if area := contents.area_named(cell):
            if not bands or str(area) in bands[-1] or column - 1 not in cells:
                is_resumed = bands and str(area) not in bands[-1] and TOTAL not in bands[-1]
                bands += [] if is_resumed else [{}]
            bands[-1][str(area)] = column
        elif bands and labels.ALL_AREAS.label.matches(cell):
            bands[-1].setdefault(TOTAL, column)
    for band in bands:
        after = max(band.values()) + 1
        text = cells.get(after)
        is_free = isinstance(text, str) and not search.labels.spelled_as(text)
        if TOTAL not in band and is_free and not search.mapping(str(text)):
            band[TOTAL] = after
            keys = tuple(field.key() for field in fields)
            search.recorder(header).infer_at(
                Spot(header.top, after), replace(labels.ALL_AREAS, keys=keys)
            )
    return bands


def _says_nothing(table: Region, row: int, column: int) -> bool:
    cell = table.grid.cell(row, column)
    return is_blank(cell) or NOT_APPLICABLE.matches(cell)
