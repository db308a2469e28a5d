"""What both URRT layouts share: numbered sections, and plans that run across."""

import re
from collections.abc import Collection, Sequence

from ratecalc.core.fields import Field
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.plan_names import PlanNames
from ratecalc.reading.recognition import contents
from ratecalc.reading.recognition.finding import Located, Search
from ratecalc.reading.recognition.lists import LabelList
from ratecalc.reading.region import Region, Spot, is_date, is_figure
from ratecalc.reading.result import Reading, source_of
from ratecalc.reading.tables import read_column, read_row, spots_for
from ratecalc.reading.urrt import labels
from ratecalc.templates.dimensions import CATEGORIES, PRODUCT, TOTAL
from ratecalc.templates.urrt import EXPERIENCE_PMPM, Experience, Plans
from ratecalc.templates.vocabulary import PLAN_ID, plan_id

_SECTION = re.compile(
    r"\s*section\s+(IV|I{1,3})(?:\s*[:.\-–—]|\s+(?:general|exper|plan|projec|compon|allowed))",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"\s*(?:section|part|sec\.?)?\s*(IV|I{1,3}|[1-4])\b(?!\.[0-9])", re.I)
_NUMERALS = ("I", "II", "III", "IV")


def sections(sheet: Region, untitled: dict[str, int] | None = None) -> dict[str, Region]:
    """Each section by its Roman numeral, from its title row down to the next one.

    `untitled` is where each would begin, if its title is not found.
    """
    starts = (untitled or {}) | _titles(sheet)
    ends = [*sorted(starts.values())[1:], sheet.bottom]
    return {
        numeral: sheet.below(starts[numeral] - 1).above(end)
        for numeral, end in zip(sorted(starts, key=starts.__getitem__), ends, strict=False)
    }


def _titles(sheet: Region) -> dict[str, int]:
    starts: dict[str, int] = {}
    for spot, text in sheet.mentions("section", _SECTION.match):
        if match := _SECTION.match(text):
            starts.setdefault(match[1].upper(), spot.row)
    return starts


def market_sections(sheet: Region, second: LabelList) -> dict[str, Region]:
    """Worksheet 1. Section II begins a little above the header of its benefit categories."""
    found = sections(sheet)
    if "I" in found and "II" in found:
        return found
    first = sheet.find(Experience.incurred.printed) or sheet.find(Experience.allowed.printed)
    if not first:
        return found
    header = Search(Reading(""), second).header_row(sheet.below(first.row))
    untitled = {"I": max(first.row - 5, 0)}
    return sections(sheet, untitled | ({"II": header - 2} if header else {}))


def plan_sections(sheet: Region, *, legacy: bool = False) -> dict[str, Region]:
    """Worksheet 2. Each later section opens with a row that repeats the plans' ids."""
    titled, ids = _titles(sheet), id_row(sheet)
    if len(titled) == len(_NUMERALS) or not ids:
        return sections(sheet)
    untitled = {"I": max(ids.row - (9 if legacy else 4), 0)}
    repeats = sorted(repeated_ids(sheet.below(ids.row), ids, sheet))
    last = 0
    for previous, row in zip([ids.row, *repeats], repeats, strict=False):
        above = sheet.below(max(row - 4, previous)).above(row)
        numerals = [n for n, start in titled.items() if previous < start < row]
        numerals += (m[1].upper() for _, text in above.texts() if (m := _NUMBERED.match(text)))
        if numerals:
            last = int(numerals[0]) - 1 if numerals[0].isdigit() else _NUMERALS.index(numerals[0])
        else:
            last = 3 if legacy and row == repeats[-1] else min(last + 1, 3)
        untitled.setdefault(_NUMERALS[last], row - 1)
    return sections(sheet, untitled)


def id_row(sheet: Region) -> Spot | None:
    """The label of the first row of plan ids, in whatever words."""
    labelled = sheet.find(Plans.plan_id.printed)
    above = sheet.above(labelled.row) if labelled else sheet
    for spot, _ in above.texts(lambda text: len(text) < 20 and PLAN_ID.fullmatch(plan_id(text))):
        texts = sheet.only_row(spot.row).before_column(spot.column).texts(contents.is_words)
        left = [at for at, text in texts if not labels.PLAN_ROWS.spelled_as(text)]
        if left:
            return Spot(spot.row, labelled.column) if labelled else left[-1]
    return labelled


def repeated_ids(section: Region, ids: Spot, sheet: Region) -> set[int]:
    """The rows that list the plans again."""
    rows = {s.row for s in section.before_column(ids.column + 1).find_all(Plans.plan_id.printed)}
    for column, cell in list(sheet.filled(*ids))[:1]:
        span = range(section.top, section.bottom)
        rows |= {r for r, c in zip(span, sheet.grid.column(column, span), strict=True) if c == cell}
    return rows - {ids.row}


def below_ids(section: Region, ids: Spot, sheet: Region) -> Region:
    """A later section's rows, below the one that repeats the plans' ids."""
    return section.below(min(repeated_ids(section, ids, sheet), default=section.top))


def read_experience(
    reading: Reading, section: Region, rows: LabelList = labels.EXPERIENCE_ROWS
) -> tuple[dict[str, int], list[Spot]]:
    """Worksheet 1, Section I. Returns the columns and rows that it used."""
    head = range(section.top, min(section.top + 4, section.bottom))
    dated = [row for row in head if sum(is_date(c) for _, c in section.filled(row)) > 1]
    table = section.below(dated[0] if dated else section.top)
    found, body = Search(reading, labels.EXPERIENCE_COLUMNS).headers(table)
    columns = {name: spot.column for name, spot in found.named.items()}
    spots = {}
    if columns:
        margin = body.before_column(min(columns.values()))
        spots = Search(reading, rows).rows(margin, columns.values()).fields
    expect(reading, section, "Worksheet 1, Section I", spots and TOTAL in columns, Experience.all)
    amounts = {field: spot for field, spot in spots.items() if field.table is Experience}
    if TOTAL in columns:
        read_column(reading, section.grid, amounts, columns[TOTAL])
    if "pmpm" in columns:
        read_column(reading, section.grid, spots_for(spots, EXPERIENCE_PMPM), columns["pmpm"])
    for field in spots.keys() - amounts.keys():
        if value := body.beside(spots[field], among=list(columns.values())):
            reading.take(field, section.grid, *value)
    return columns, list(spots.values())


def read_categories(
    reading: Reading, body: Region, headers: Located, rows: LabelList, next_rows: LabelList
) -> tuple[Spot | None, Region]:
    """A row for each benefit category. Returns the totals row, and what lies below the table."""
    margin = body.before_column(min(headers.columns))
    own = [spot.row for spot, _ in margin.texts(rows.spelled_as)]
    end = max((row for row in own if row < body.top + 2 * len(rows.lines)), default=body.top) + 1
    # Rows that follow without a gap are its own, unless they have a single figure.
    while end < body.bottom and not any(body.only_row(end).texts(next_rows.spelled_as)):
        if sum(is_figure(body.grid.cell(end, column)) for column in headers.columns) < 2:
            break
        end += 1
    found = Search(reading, rows).rows(margin.above(end), headers.columns).named
    for category in CATEGORIES:
        if spot := found.get(category):
            read_row(reading, body.grid, headers.fields, spot.row, category)
    return found.get(TOTAL), body.below(end - 1)


def expect(
    reading: Reading, region: Region, name: str, found: object, fields: Sequence[Field]
) -> None:
    """Note a part that every URRT has. Without it, its figures are in doubt."""
    reading.expect(name, found)
    if not found:
        source = source_of(region.grid, region.top, region.left)
        reading.doubt(source, f"The headers of URRT {name} were not understood.", fields)


def plan_columns(
    reading: Reading, section: Region | None, sheet: Region
) -> tuple[dict[str, int], Spot]:
    """Each plan's column, and the label of the row that names them."""
    ids = section and id_row(section)
    if not section or not ids:
        raise UnreadableFile(
            f"Sheet “{sheet.grid.sheet}” has no row labelled “{Plans.plan_id.printed.text}” under "
            "the title of Section I. Restore it as the template has it."
        )
    names, rows = PlanNames(reading, section.grid), range(section.top, section.bottom)
    columns = {
        names.at(ids.row, column): column
        for column, cell in section.filled(*ids)
        if contents.is_id(cell) or any(map(contents.is_metal, section.grid.column(column, rows)))
    }
    return columns, ids


def read_plans(
    reading: Reading,
    section: Region,
    rows: LabelList,
    columns: dict[str, int],
    ids: Spot,
    skip: Collection[int] = (),
) -> Located:
    """Worksheet 2, Section I. Returns its lines that are still to be read."""
    found = Search(reading, rows).rows(
        section.before_column(ids.column + 1), columns.values(), skip
    )
    spots = found.fields
    merged = {f: spots.pop(f) for f in (Plans.product_name, Plans.product) if f in spots}
    by_product = {f: spots.pop(f) for f in list(spots) if f.dimensions == (PRODUCT,)}
    submission_change = spots.pop(Plans.submission_change, None)
    if submission_change and (value := section.beside(submission_change)):
        reading.take(Plans.submission_change, section.grid, *value)
    own = [f for f in spots if f.table is Plans and f is not Plans.current_premium]
    by_plan = {field: spots.pop(field) for field in own}
    for plan, column in columns.items():
        read_column(reading, section.grid, by_plan, column, plan)
        for field, spot in merged.items():
            # A product's cells are merged over its plans, so its value stands at the left.
            starts = [at for at, _ in section.filled(*spot) if at <= column]
            reading.take(field, section.grid, spot.row, starts[-1] if starts else column, plan)
    if by_product and Plans.product in merged:
        products = PlanNames(reading, section.grid, noun="Product")
        for column, _ in section.filled(*merged[Plans.product]):
            if column in columns.values():
                product = products.at(merged[Plans.product].row, column)
                read_column(reading, section.grid, by_product, column, product)
    return found


def read_plan_list(
    reading: Reading, sheet: Region, more: Sequence[Field] = ()
) -> tuple[dict[str, int], int]:
    """Worksheet 2, Section I. Returns each plan's column, and the column of the labels.

    With `more`, the further lines of versions 2 to 4, it is read as one of those.
    """
    section = plan_sections(sheet, legacy=bool(more)).get("I")
    columns, ids = plan_columns(reading, section, sheet)
    rows = labels.LEGACY_PLAN_ROWS if more else labels.PLAN_ROWS
    read_plans(reading, section or sheet, rows, columns, ids)
    return columns, ids.column


def labels_below_ids(
    section: Region, column: int, fields: list[Field]
) -> tuple[dict[Field, Spot], Region]:
    """A section's labels, and its rows below the line that repeats the plan ids."""
    margin = section.before_column(column + 1)
    ids = margin.find(Plans.plan_id.printed)
    top = ids.row if ids else section.top
    return margin.below(top).fields(fields), section.below(top)
