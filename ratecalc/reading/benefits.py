"""The federal Plans & Benefits Template."""

from itertools import islice

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label, fold
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.plan_attributes import header_of, read_attributes
from ratecalc.reading.plan_names import PlanNames
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Reading
from ratecalc.reading.tables import header_row, read_pairs, read_row
from ratecalc.reading.variances import VarianceReader
from ratecalc.templates.benefits import BenefitPlans, BenefitsHeading

_HEAD_ROWS = 40
_BENEFITS = Label("Benefit Information", "Benefits")
_EHB, _VARIANCE_REASON = Label("EHB"), Label("EHB Variance Reason")
_IS_EHB = Label("Yes", "Additional EHB Benefit", "Substituted", "Using Alternate Benchmark")


def recognizes(content: Content) -> bool:
    return any(_package_headers(grid) or header_of(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    if not any(map(_package_headers, content.grids)):
        grid, header = next((grid, found) for grid in content.grids if (found := header_of(grid)))
        read_attributes(reading, grid, *header)
        return
    names = PlanNames(reading, content.grids[0])
    packages = [_read_package(reading, grid, names.on(grid)) for grid in content.grids]
    if not any(packages):
        raise UnreadableFile("It is the Plans & Benefits Template, but it lists no plans.")
    variances = VarianceReader(reading, {p: b for each in packages for p, b in each.items()})
    listed = [variances.read(grid) for grid in content.grids]
    variances.finish()
    reading.expect("Benefits Package", True)
    reading.expect("Cost Share Variances", any(listed))


def _package_headers(grid: Grid) -> dict[Field, Spot]:
    needed = BenefitPlans.plan_id, BenefitPlans.metal, BenefitPlans.service_area
    return header_row(Region.of(grid, _HEAD_ROWS), BenefitPlans.all, needed)


def _read_package(reading: Reading, grid: Grid, names: PlanNames) -> dict[str, set[str]]:
    """Its plans, each with its benefits beyond EHB. The template's hidden blank lists none."""
    headers = _package_headers(grid)
    if not headers:
        return {}
    ids, sheet = headers[BenefitPlans.plan_id], Region.of(grid)
    column = sheet.below(ids.row).from_column(ids.column).before_column(ids.column + 1)
    end = column.find(_BENEFITS)
    rows = [spot.row for spot, text in column.above(end.row if end else sheet.bottom).texts()]
    rows = [row for row in rows if not is_blank(grid.cell(row, ids.column))]
    plans = [names.at(row, ids.column) for row in rows]
    for row, plan in zip(rows, plans, strict=True):
        read_row(reading, grid, headers, row, plan)
    if not rows:
        return {}
    heading = Reading(reading.file)
    # Instructions fill the columns further right.
    top = sheet.above(ids.row).before_column(headers.get(BenefitPlans.network, ids).column)
    read_pairs(heading, top, BenefitsHeading.all)
    for key, figure in heading.figures.items():
        if reading.figures.setdefault(key, figure).value != figure.value:
            raise UnreadableFile(
                f"Its packages differ on the issuer, state or market ({figure.source.sheet}, "
                f"{figure.source.cell}). Send only this filing's plans."
            )
    reading.note_version(text for _, text in islice(top.texts(), 3))
    return dict.fromkeys(plans, _beyond_ehb(sheet.below(end.row - 1), ids.column) if end else set())


def _beyond_ehb(benefits: Region, names: int) -> set[str]:
    """Folded. An issuer may also declare a benefit essential by its reason for a variance."""
    if not (ehb := benefits.find(_EHB)):
        return set()
    reason, grid = benefits.only_row(ehb.row).find(_VARIANCE_REASON) or ehb, benefits.grid
    return {
        fold(as_text(grid.cell(row, names)))
        for row in range(ehb.row + 1, benefits.bottom)
        if not any(_IS_EHB.matches(grid.cell(row, spot.column)) for spot in (ehb, reason))
    }
