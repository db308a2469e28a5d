"""The federal Plans & Benefits Template."""

import re
from collections.abc import Iterator
from itertools import islice

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.plan_names import PlanNames
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import NOT_APPLICABLE, Reading, source_of
from ratecalc.reading.tables import header_row, read_pairs, read_row
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans, BenefitsHeading, Variants

_HEAD_ROWS = 40
_BENEFITS = Label("Benefit Information", "Benefits")
_VARIANT_ID = Label("HIOS Plan ID (Standard Component + Variant)")
_AVS = Label("Issuer Actuarial Value"), Label("AV Calculator Output Number")
_IN_NETWORK = Label("In Network", "In Network (Tier 1)")
_INDIVIDUAL, _FAMILY = Label("Individual"), Label("Family")
_AMOUNTS: dict[Label, dict[Field, Label]] = {
    Label("Maximum Out of Pocket for Medical and Drug EHB Benefits..."): {
        Variants.out_of_pocket: _INDIVIDUAL,
        Variants.family_out_of_pocket: _FAMILY,
    },
    Label("Maximum Out of Pocket for Medical EHB Benefits"): {
        Variants.medical_out_of_pocket: _INDIVIDUAL,
        Variants.family_medical_out_of_pocket: _FAMILY,
    },
    Label("Maximum Out of Pocket for Drug EHB Benefits"): {
        Variants.drug_out_of_pocket: _INDIVIDUAL,
        Variants.family_drug_out_of_pocket: _FAMILY,
    },
    Label("Combined Medical and Drug EHB Deductible"): {Variants.deductible: _INDIVIDUAL},
    Label("Medical EHB Deductible"): {Variants.medical_deductible: _INDIVIDUAL},
    Label("Drug EHB Deductible"): {Variants.drug_deductible: _INDIVIDUAL},
}
# A family's amount reads "$7500 per person | $15000 per group".
_PER_GROUP = re.compile(r"\|\s*(?:(\S+) per group|per group not applicable)$", re.IGNORECASE)


def recognizes(content: Content) -> bool:
    return any(_package_headers(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    names = PlanNames(reading, content.grids[0])
    packages = [_read_package(reading, grid, names.on(grid)) for grid in content.grids]
    if not any(packages):
        raise UnreadableFile("It is the Plans & Benefits Template, but it lists no plans.")
    variances = [_read_variances(reading, grid) for grid in content.grids]
    reading.expect("Benefits Package", True)
    reading.expect("Cost Share Variances", any(variances))


def _package_headers(grid: Grid) -> dict[Field, Spot]:
    needed = BenefitPlans.plan_id, BenefitPlans.metal, BenefitPlans.service_area
    return header_row(Region.of(grid, _HEAD_ROWS), BenefitPlans.all, needed)


def _read_package(reading: Reading, grid: Grid, names: PlanNames) -> bool:
    """Whether the sheet lists plans. The template's hidden blank package lists none."""
    headers = _package_headers(grid)
    if not headers:
        return False
    ids, sheet = headers[BenefitPlans.plan_id], Region.of(grid)
    column = sheet.below(ids.row).from_column(ids.column).before_column(ids.column + 1)
    end = column.find(_BENEFITS)
    rows = [spot.row for spot, text in column.above(end.row if end else sheet.bottom).texts()]
    rows = [row for row in rows if not is_blank(grid.cell(row, ids.column))]
    for row in rows:
        read_row(reading, grid, headers, row, names.at(row, ids.column))
    if not rows:
        return False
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
    return True


def _read_variances(reading: Reading, grid: Grid) -> bool:
    head = Region.of(grid, _HEAD_ROWS)
    ids = head.find(_VARIANT_ID)
    if not ids:
        return False
    row_of_headers = head.only_row(ids.row)
    headers = row_of_headers.fields([Variants.csr_type, Variants.hsa])
    avs = [spot.column for label in _AVS if (spot := row_of_headers.find(label))]
    amounts = dict(_amount_columns(head, ids.row))
    seen: set[tuple[str, str]] = set()
    for row in range(ids.row + 1, len(grid.rows)):
        cell = grid.cell(row, ids.column)
        members = vocabulary.plan_id(cell), vocabulary.variant(cell)
        if not members[1] or members in seen:
            if not is_blank(cell):
                reading.puzzled_by(grid, row, ids.column)
            continue
        seen.add(members)
        read_row(reading, grid, headers, row, *members)
        for column in [c for c in avs if not _is_unstated(grid, row, c)][:1]:
            reading.take(Variants.av, grid, row, column, *members)
        for field, column in amounts.items():
            _take_amount(reading, field, grid, Spot(row, column), members)
    return bool(seen)


def _is_unstated(grid: Grid, row: int, column: int) -> bool:
    return is_blank(cell := grid.cell(row, column)) or NOT_APPLICABLE.matches(cell)


def _amount_columns(head: Region, header: int) -> Iterator[tuple[Field, int]]:
    """Three rows of headers narrow down: the kind of amount, the network, and whose it is."""
    above = head.above(header)
    for title, fields in _AMOUNTS.items():
        group = above.find(title)
        network = group and _under(above, group).find(_IN_NETWORK)
        if network:
            for field, spot in _under(head, network).only_row(header).match(fields).items():
                yield field, spot.column


def _under(region: Region, header: Spot) -> Region:
    """Below a header, as far as the next one in its row."""
    end = next((column for column, _ in region.filled(*header)), region.right)
    return region.below(header.row).from_column(header.column).before_column(end)


def _take_amount(
    reading: Reading, field: Field, grid: Grid, spot: Spot, members: tuple[str, str]
) -> None:
    per_group = _PER_GROUP.search(as_text(grid.cell(*spot)))
    if per_group and not per_group[1]:
        return
    amount = parse_number(per_group[1]) if per_group else None
    if amount is None:
        reading.take(field, grid, *spot, *members)
    else:
        reading.state(field.key(*members), field, amount, source_of(grid, *spot))
