"""The federal Unified Rate Review Template."""

from ratecalc.core.labels import Label
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.recognition.contents import area_named
from ratecalc.reading.recognition.finding import Search
from ratecalc.reading.recognition.lists import LabelList
from ratecalc.reading.region import Region, Spot, is_date, is_figure
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import read_period_end
from ratecalc.reading.urrt import labels, legacy, legacy_plans, market, plans
from ratecalc.reading.urrt.sections import id_row
from ratecalc.templates.urrt import (
    W1,
    W2,
    W3,
    Areas,
    Experience,
    Heading,
    PlanClaims,
    PlanRates,
    Plans,
)
from ratecalc.templates.vocabulary import PLAN_ID, plan_id

_HEAD_ROWS = 150
_TITLE = Label("Unified Rate Review...")
_EXPERIENCE = Label("Section I: Experience Period Data")
_AREAS = Label("Rating Area Data Collection...")
_PLANS = Label("Section I: General Product and Plan Information")
_HEADING = Label(
    "...Unified Rate...", "...Legal Name", "HIOS Issuer ID", "Effective Date of Rate Change..."
)
_MANY_LABELS = 8


def _any_of(*lists: LabelList) -> Label:
    lines = (line for each in lists for line in each.lines)
    return Label(*(text for line in lines for text in line.label.spellings if text[0] != "."))


_MARKET_LINES = _any_of(
    *(labels.EXPERIENCE_ROWS, labels.TREND_ROWS, labels.PROJECTION_ROWS),
    labels.LEGACY_PREMIUM_ROWS,
)
_PLAN_LINES = _any_of(labels.PLAN_ROWS, labels.RATE_ROWS)


def recognizes(content: Content) -> bool:
    return bool(_market_sheets([Region.of(grid, _HEAD_ROWS) for grid in content.grids]))


def read(content: Content, reading: Reading) -> None:
    heads = [Region.of(grid, _HEAD_ROWS) for grid in content.grids]
    market_sheet = _only(W1, _market_sheets(heads))
    others = [head for head in heads if head.grid is not market_sheet]
    plan_sheet = _only(W2, _plan_sheets(heads, reading))
    if not plan_sheet:
        _doubt_other_plans(reading, others)
    assert market_sheet is not None
    first = Region.of(market_sheet)
    _read_heading(reading, first)
    reading.expect(W1, True)
    reading.expect(W2, plan_sheet)
    if first.find(legacy.MARK):
        legacy.read_market(reading, first)
        if plan_sheet:
            legacy_plans.read(reading, Region.of(plan_sheet))
            _default_effective_date(reading)
        return
    market.read(reading, first)
    if plan_sheet:
        plans.read(reading, Region.of(plan_sheet))
        _default_effective_date(reading)
    area_sheet = _only(W3, _area_sheets(heads))
    found = area_sheet and _read_areas(reading, Region.of(area_sheet))
    reading.expect(W3, found)
    if area_sheet and not found and any(map(area_named, area_sheet.labels(0, _HEAD_ROWS))):
        reason = f"{W3} has no column that was recognized as its factors."
        reading.doubt(source_of(area_sheet, 0, 0), reason, Areas.all)


def _market_sheets(heads: list[Region]) -> list[Region]:
    """By the title of Section I, or else by many of its labels."""
    if titled := [head for head in heads if head.find(_EXPERIENCE)]:
        return titled
    headed = [head for head in heads if head.find(_HEADING) and not head.find(_PLANS)]
    alike = [h for h in headed if h.count(_MARKET_LINES) >= max(_MANY_LABELS, h.count(_PLAN_LINES))]
    return alike[:1]


def _plan_sheets(heads: list[Region], reading: Reading) -> list[Region]:
    # The template's hidden look-alike has the labels but no plans.
    titled = [head for head in heads if head.find(_PLANS) and _has_plans(head, reading)]
    alike = (head for head in heads if head.count(_PLAN_LINES) >= _MANY_LABELS // 2)
    return titled or [head for head in alike if _has_plans(head, reading)][:1]


def _has_plans(head: Region, reading: Reading) -> bool:
    if not (ids := id_row(head)):
        return False
    cells = [cell for _, cell in head.filled(*ids)]
    return any(PLAN_ID.fullmatch(plan_id(cell)) for cell in cells) or (
        bool(cells or reading.mappings.blank) and not head.grid.hidden
    )


def _doubt_other_plans(reading: Reading, heads: list[Region]) -> None:
    for head in heads:
        if not head.grid.hidden and (ids := id_row(head)) and _has_plans(head, reading):
            reason = f"Sheet {quoted(head.grid.sheet)} lists plans, but was not understood as {W2}."
            fields = (*Plans.all, *PlanRates.all, *PlanClaims.all)
            reading.doubt(source_of(head.grid, *ids), reason, fields)


def _area_sheets(heads: list[Region]) -> list[Region]:
    """By its title or header, or else as a narrow sheet that lists rating areas."""
    titled = [head for head in heads if head.find(Areas.factor.printed) or head.find(_AREAS)]
    narrow = (head for head in heads if head.right <= 4 and not head.grid.hidden)
    return titled or [head for head in narrow if _above_first_factor(head)][:1]


def _only(worksheet: str, found: list[Region]) -> Grid | None:
    grids = [head.grid for head in found]
    grids = [grid for grid in grids if not grid.hidden] or grids
    if len(grids) > 1:
        names = listing(quoted(grid.sheet) for grid in grids)
        raise UnreadableFile(
            f"Sheets {names} each look like {worksheet}. Keep the one that counts."
        )
    return grids[0] if grids else None


def _read_heading(reading: Reading, sheet: Region) -> None:
    if title := sheet.find(_TITLE):
        reading.note_version([str(sheet.cell(title))])
    found = (sheet.find(field.printed) for field in (Experience.allowed, Experience.incurred))
    top = sheet.above(min((spot.row for spot in found if spot), default=min(sheet.bottom, 15)))
    # The period stands above the header of Section I, which is no part of the heading.
    rows = [row for row in range(top.bottom) if any(is_date(c) for _, c in top.filled(row))]
    period = top.find(Heading.experience_start.printed)
    top = top.above(min(max([*rows, period.row if period else 0, 4]) + 1, top.bottom))
    spots = Search(reading, labels.HEADING).pairs(top).fields
    read_period_end(reading, sheet, spots.get(Heading.experience_start), Heading.experience_end)


def _default_effective_date(reading: Reading) -> None:
    """The template computes the date as the latest of the plans', so it can be stale."""
    key = Heading.effective_date.key()
    dated = [
        figure
        for figure in reading.figures.values()
        if figure.key.field == Plans.effective_date.id and figure.value
    ]
    if reading.value(key) is None and dated:
        reading.figures[key] = max(dated, key=lambda figure: str(figure.value))._replace(key=key)


def _read_areas(reading: Reading, sheet: Region) -> bool:
    header = sheet.find(Areas.factor.printed) or _above_first_factor(sheet)
    if header is None:
        return False
    names = sheet.before_column(header.column)
    known = set()
    for row in range(header.row + 1, sheet.bottom):
        cells = [cell for _, cell in names.filled(row)]
        area = next(filter(None, map(area_named, sorted(cells, key=is_figure))), None)
        if area and Areas.factor.key(str(area)) not in reading.figures:
            reading.take(Areas.factor, sheet.grid, row, header.column, str(area))
            known.add(row)
    Search(reading, labels.AREA_ROWS).rows(names.below(header.row), [header.column], known)
    return True


def _above_first_factor(sheet: Region) -> Spot | None:
    """Where the header would be, in a sheet that has lost it."""
    areas = [spot for spot, text in sheet.texts() if area_named(text) and not is_figure(text)]
    column = sheet.value_column(areas)
    return None if column is None else Spot(areas[0].row - 1, column)
