"""What both URRT layouts share: numbered sections, and plans that run across."""

import re
from collections.abc import Sequence

from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.plan_names import PlanNames
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import read_column, report_strays, spots_for
from ratecalc.templates.dimensions import PRODUCT
from ratecalc.templates.urrt import EXPERIENCE_PMPM, Experience, Plans

_SECTION = re.compile(
    r"\s*section\s+(IV|I{1,3})(?:\s*[:.\-–—]|\s+(?:general|exper|plan|projec|compon|allowed))",
    re.IGNORECASE,
)
_TOTAL = Label("Total", "Experience Period Aggregate Amount")
_PMPM = Label("PMPM")


def sections(sheet: Region) -> dict[str, Region]:
    """Each section by its Roman numeral, from its title row down to the next one."""
    starts: dict[str, int] = {}
    for spot, text in sheet.texts():
        if match := _SECTION.match(text):
            starts.setdefault(match[1].upper(), spot.row)
    ends = [*list(starts.values())[1:], sheet.bottom]
    return {
        numeral: sheet.below(start - 1).above(end)
        for (numeral, start), end in zip(starts.items(), ends, strict=False)
    }


def labels_below_ids(
    section: Region, column: int, fields: list[Field]
) -> tuple[dict[Field, Spot], Region]:
    """A section's labels, and its rows below the line that repeats the plan ids."""
    margin = section.before_column(column + 1)
    ids = margin.find(Plans.plan_id.printed)
    top = ids.row if ids else section.top
    return margin.below(top).fields(fields), section.below(top)


def read_experience(reading: Reading, section: Region) -> tuple[dict[str, int], list[Spot]]:
    """Worksheet 1, Section I. Returns the columns and rows that it used."""
    columns = {
        name: spot.column for name, spot in section.match({"total": _TOTAL, "pmpm": _PMPM}).items()
    }
    labels = section.fields([*EXPERIENCE_PMPM, Experience.member_months])
    reading.expect("Worksheet 1, Section I", labels and "total" in columns)
    if "total" in columns:
        read_column(reading, section.grid, labels, columns["total"])
    if "pmpm" in columns:
        read_column(reading, section.grid, spots_for(labels, EXPERIENCE_PMPM), columns["pmpm"])
    return columns, list(labels.values())


def read_plan_list(
    reading: Reading, sheet: Region, more: Sequence[Field] = ()
) -> tuple[dict[str, int], int]:
    """Worksheet 2, Section I. Returns each plan's column, and the column of the labels.

    `more` are the further lines of this version; of those, it reads the products'.
    """
    section = sections(sheet).get("I")
    ids = section and section.find(Plans.plan_id.printed)
    if not section or not ids:
        raise UnreadableFile(
            f"Sheet “{sheet.grid.sheet}” has no row labelled “{Plans.plan_id.printed.text}” under "
            "the title of Section I. Restore it as the template has it."
        )
    names = PlanNames(reading, section.grid)
    columns = {names.at(ids.row, column): column for column, _ in section.filled(*ids)}
    margin = section.before_column(ids.column + 1)
    labels = margin.fields([*Plans.all, *more])
    report_strays(reading, section, labels.values(), columns.values())
    merged = {f: labels.pop(f) for f in (Plans.product_name, Plans.product) if f in labels}
    by_product = {f: labels.pop(f) for f in list(labels) if f.dimensions == (PRODUCT,)}
    labels = {field: spot for field, spot in labels.items() if field.table is Plans}
    submission_change = labels.pop(Plans.submission_change, None)
    if submission_change and (value := section.beside(submission_change)):
        reading.take(Plans.submission_change, section.grid, *value)
    for plan, column in columns.items():
        read_column(reading, section.grid, labels, column, plan)
        for field, spot in merged.items():
            # A product's cells are merged over its plans, so its value stands at the left.
            starts = [at for at, _ in section.filled(*spot) if at <= column]
            reading.take(field, section.grid, spot.row, starts[-1] if starts else column, plan)
    if by_product and Plans.product in merged:
        products = PlanNames(reading, section.grid, noun="Product")
        for column, _ in section.filled(*merged[Plans.product]):
            product = products.at(merged[Plans.product].row, column)
            read_column(reading, section.grid, by_product, column, product)
    return columns, ids.column
