"""The federal Unified Rate Review Template."""

from ratecalc.core.labels import Label
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.region import Region, Spot, is_figure
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_pairs, read_period_end
from ratecalc.reading.urrt import legacy, legacy_plans, market, plans
from ratecalc.templates.urrt import W1, W2, W3, Areas, Heading, Plans
from ratecalc.templates.vocabulary import PLAN_ID, plan_id, rating_area

_HEAD_ROWS = 150
_TITLE = Label("Unified Rate Review...")
_EXPERIENCE = Label("Section I: Experience Period Data")
_AREAS = Label("Rating Area Data Collection...")
_PLANS = Label("Section I: General Product and Plan Information")


def recognizes(content: Content) -> bool:
    return any(_is_market_sheet(Region.of(grid, _HEAD_ROWS)) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    heads = [Region.of(grid, _HEAD_ROWS) for grid in content.grids]
    market_sheet = _only(W1, [head for head in heads if _is_market_sheet(head)])
    plan_sheet = _only(W2, [head for head in heads if _is_plan_sheet(head)])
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
    area_sheet = _only(W3, [head for head in heads if _is_area_sheet(head)])
    reading.expect(W3, area_sheet and _read_areas(reading, Region.of(area_sheet)))


def _is_market_sheet(head: Region) -> bool:
    return bool(head.find(_EXPERIENCE))


def _is_plan_sheet(head: Region) -> bool:
    # The template's hidden look-alike has the labels but no plans.
    ids = head.find(Plans.plan_id.printed) if head.find(_PLANS) else None
    if not ids:
        return False
    cells = [cell for _, cell in head.filled(*ids)]
    return any(PLAN_ID.fullmatch(plan_id(cell)) for cell in cells) or (
        bool(cells) and not head.grid.hidden
    )


def _is_area_sheet(head: Region) -> bool:
    return bool(head.find(Areas.factor.printed) or head.find(_AREAS))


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
    spots = read_pairs(reading, sheet, set(Heading.all) - {Heading.experience_end})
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
    for row in range(header.row + 1, sheet.bottom):
        for column, cell in list(names.filled(row))[-1:]:
            area = rating_area(cell)
            if area and Areas.factor.key(str(area)) not in reading.figures:
                reading.take(Areas.factor, sheet.grid, row, header.column, str(area))
            elif sheet.grid.cell(row, header.column) != "":
                reading.puzzled_by(sheet.grid, row, column)
    return True


def _above_first_factor(sheet: Region) -> Spot | None:
    """Where the header would be, in a sheet that has lost it."""
    areas = [spot for spot, text in sheet.texts() if rating_area(text) and not is_figure(text)]
    column = sheet.value_column(areas)
    return None if column is None else Spot(areas[0].row - 1, column)
