"""The PA Plan Design Summary and Rate Tables: two columns of rates for each plan and area."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from ratecalc.core.cells import Cell, address, as_text
from ratecalc.core.fields import Field
from ratecalc.core.keys import member
from ratecalc.core.labels import Label
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.rates.inferring import infer_period, note_unlabelled
from ratecalc.reading.rates.premiums import Period, Premiums, misplaced, period_of, state_span
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import NOT_APPLICABLE, Reading
from ratecalc.reading.tables import (
    header_row,
    read_column,
    read_pairs,
    read_row,
    report_unknown,
)
from ratecalc.templates import vocabulary
from ratecalc.templates.pa_rate_tables import ENTRY, PaRatePlans, PaRates, PlanDesign

_AGE = Label("Age Band", "Age")
_PLAN_ID = Label("HIOS Plan ID...")
_AREA = Label("Rating Area", "Rating Areas", "Rating Area(s)")
_DATES = PaRates.effective_date, PaRates.expiration_date
_HEAD_ROWS = 100
_BANDS = vocabulary.AGE_BANDS, vocabulary.AGE_BANDS_BEFORE_2018


def recognizes(content: Content) -> bool:
    heads = (Region.of(grid, _HEAD_ROWS) for grid in content.grids)
    return any(_is_rate_sheet(head) or _design_headers(head) for head in heads)


def read(content: Content, reading: Reading) -> None:
    headings: list[Reading] = []
    entries: Counter[str] = Counter()
    for grid in content.grids:
        head = Region.of(grid, _HEAD_ROWS)
        if _is_rate_sheet(head):
            headings += _read_rate_sheet(reading, Region.of(grid))
        elif headers := _design_headers(head):
            _read_design(reading, grid, headers, entries)
        elif spot := _like_a_table(head):
            report_unknown(reading, grid, spot, "table")
    if headings:
        state_span(reading, headings, *_DATES)
    else:
        reading.expect("Rate Tables", False)
    reading.expect("Plan Design Summary", entries)


def _is_rate_sheet(head: Region) -> bool:
    return any(head.above(age.row).find(_AREA) for age in _age_headers(head)) and bool(
        head.find(Label("HIOS Plan ID (On Exchange)", "HIOS Plan ID (Off Exchange)"))
    )


def _like_a_table(head: Region) -> Spot | None:
    """A header of a rate sheet or a plan list that lacks some other header."""
    rate = head.find(PaRates.rate.printed)
    if rate and head.find(_PLAN_ID):
        return rate
    for spot in head.find_all(PlanDesign.plan_name.printed):
        if len(head.only_row(spot.row).fields(PlanDesign.all)) >= len(PlanDesign.all) - 2:
            return spot
    return None


def _age_headers(sheet: Region) -> list[Spot]:
    """One for each table; a sheet may hold several, one below the other."""
    firsts = {spot.row: spot for spot in reversed(list(sheet.find_all(_AGE)))}
    return sorted(s for s in firsts.values() if sheet.only_row(s.row).find(PaRates.rate.printed))


def _read_rate_sheet(reading: Reading, sheet: Region) -> list[Reading]:
    """Returns the heading of each table on it."""
    headings: list[Reading] = []
    top = -1
    headers = _age_headers(sheet)
    for age, following in pairwise([*headers, Spot(sheet.bottom, 0)]):
        body = sheet.below(age.row).above(following.row)
        ages = {
            row: band
            for row in range(body.top, body.bottom)
            if (band := vocabulary.age_band(sheet.grid.cell(row, age.column)))
        }
        head = sheet.below(top).above(age.row)
        top = max(ages, default=age.row)
        heading = Reading(reading.file, figures=dict(headings[-1].figures) if headings else {})
        read_pairs(heading, head, [field for field in PaRates.all if not field.dimensions])
        pairs = list(_column_pairs(sheet.only_row(age.row), ages))
        _check_other_columns(reading, sheet.only_row(age.row).from_column(age.column + 1), ages)
        if not pairs:
            continue
        infer_period(reading, heading, head, *_DATES)
        unstated = (f for f in (PaRates.carrier, PaRates.market) if f.key() not in heading.figures)
        note_unlabelled(reading, sheet.grid, unstated)
        period = period_of(heading, sheet.grid, *_DATES)
        headings.append(heading)
        _read_table(reading, head.before_column(age.column + 1), ages, pairs, period)
        rest = body if age is headers[-1] else body.above(top + 1)
        for stray in rest.strays((Spot(row, 0) for row in ages), [pairs[0][0]]):
            # Left out, it would look like an age that the issuer had not rated.
            if not any(set(ages.values()) >= set(b) for b in _BANDS):
                raise misplaced(sheet.grid, stray.row, age.column, "an age")
            report_unknown(reading, sheet.grid, stray, "row")
    return headings


def _column_pairs(headers: Region, ages: dict[int, str]) -> Iterator[tuple[int, int | None]]:
    """The non-tobacco and tobacco columns that are in use. Spare ones hold zeros or nothing."""

    def used(column: int) -> bool:
        return not all(_says_nothing(headers.grid.cell(row, column)) for row in ages)

    starts = [spot.column for spot in headers.find_all(PaRates.rate.printed)]
    tobacco = [s.column for s in headers.find_all(PaRates.tobacco_rate.printed) if used(s.column)]
    for column, end in pairwise([-1, *starts, headers.right]):
        own = [each for each in tobacco if column < each < end]
        # Paired with another plan's column, it would give that plan wrong premiums.
        if unpaired := (own[1:] if column >= 0 else own):
            raise UnreadableFile(
                f"On sheet “{headers.grid.sheet}”, the tobacco column at "
                f"{address(headers.top, unpaired[0])} has no non-tobacco column on its left. "
                "Restore the template's order."
            )
        if column >= 0 and (used(column) or own):
            yield column, own[0] if own else None


def _check_other_columns(reading: Reading, headers: Region, ages: dict[int, str]) -> None:
    """Figures under an unknown header are listed. Among the premiums, they stop the file."""
    grid, labels = headers.grid, (PaRates.rate.printed, PaRates.tobacco_rate.printed, _AGE)
    known = {spot.column for label in labels for spot in headers.find_all(label)}
    last = max((spot.column for spot in headers.find_all(PaRates.rate.printed)), default=-1)
    for column in sorted(set(range(headers.left, headers.right)) - known):
        if not any(map(parse_number, grid.column(column, list(ages)))):
            continue
        if column <= last + 1:
            raise misplaced(grid, headers.top, column, "“Non-Tobacco” or “Tobacco”")
        report_unknown(reading, grid, Spot(headers.top, column), "column")


def _says_nothing(cell: Cell) -> bool:
    return is_blank(cell) or NOT_APPLICABLE.matches(cell) or parse_number(cell) == 0


def _read_table(
    reading: Reading,
    margin: Region,
    ages: dict[int, str],
    pairs: list[tuple[int, int | None]],
    period: Period,
) -> None:
    grid = margin.grid
    id_rows = [spot.row for spot in margin.find_all(_PLAN_ID)] or [margin.top]
    area_row = (margin.find(_AREA) or Spot(margin.top, 0)).row
    labels = margin.fields(PaRatePlans.all)
    note_unlabelled(reading, grid, (field for field in PaRatePlans.all if field not in labels))
    with Premiums(reading, grid, PaRates.rate, PaRates.tobacco_rate) as premiums:
        for column, tobacco_column in pairs:
            # A plan may have one id on the exchange and another off it.
            ids = (grid.shown(row, column) for row in id_rows)
            plans = {member(vocabulary.plan_id(c)): None for c in ids if not _says_nothing(c)}
            areas = vocabulary.rating_areas(as_text(grid.shown(area_row, column)))
            if not plans:
                raise misplaced(grid, id_rows[0], column, "a plan id")
            if not areas:
                raise misplaced(grid, area_row, column, "a rating area")
            for plan in plans:
                for area in areas:
                    read_column(reading, grid, labels, column, plan, str(area))
                    for row, age in ages.items():
                        premiums.add(plan, area, age, period, row, column, tobacco_column)


def _design_headers(head: Region) -> dict[Field, Spot]:
    needed = PlanDesign.counties, PlanDesign.plan_id, PlanDesign.areas
    return header_row(head, PlanDesign.all, needed)


def _read_design(
    reading: Reading, grid: Grid, headers: dict[Field, Spot], entries: Counter[str]
) -> None:
    ids = headers[PlanDesign.plan_id]
    by_entry = {field: spot for field, spot in headers.items() if ENTRY in field.dimensions}
    by_plan = {field: spot for field, spot in headers.items() if field not in by_entry}
    lacking = [field for field in PlanDesign.all if field not in headers]
    top = Region.of(grid).only_row(ids.row).from_column(min(headers.values()).column)
    for spot, _ in top.texts(str.strip):
        if spot not in headers.values():
            report_unknown(reading, grid, spot, "column", lacking)
    for row in range(ids.row + 1, len(grid.rows)):
        filled = [s.column for s in headers.values() if not is_blank(grid.cell(row, s.column))]
        plan = member(vocabulary.plan_id(grid.shown(row, ids.column)))
        if plan and filled and (filled != [ids.column] or vocabulary.PLAN_ID.fullmatch(plan)):
            entries[plan] += 1
            if entries[plan] == 1:
                read_row(reading, grid, by_plan, row, plan)
            read_row(reading, grid, by_entry, row, plan, str(entries[plan]))
        elif filled:
            reading.puzzled_by(grid, row, filled[0])
