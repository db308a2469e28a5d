"""Plans & Benefits as the exchanges publish it: the Plan Attributes PUF, a row for each variant."""

from ratecalc.core.cells import as_text
from ratecalc.core.fields import Field
from ratecalc.core.labels import Label, fold
from ratecalc.core.wording import listing
from ratecalc.rating.charges import is_none, parse_charge
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.region import Region
from ratecalc.reading.result import Reading, source_of
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans, BenefitsHeading, Variants

PLAN_COLUMNS = {
    "StandardComponentId": BenefitPlans.plan_id,
    "PlanMarketingName": BenefitPlans.plan_name,
    "NetworkId": BenefitPlans.network,
    "ServiceAreaId": BenefitPlans.service_area,
    "PlanType": BenefitPlans.plan_type,
    "MetalLevel": BenefitPlans.metal,
    "UniquePlanDesign": BenefitPlans.unique,
    "QHPNonQHPTypeId": BenefitPlans.exchange,
    "EHBPercentTotalPremium": BenefitPlans.ehb_share,
}
_VARIANT_COLUMNS = {
    "CSRVariationType": Variants.csr_type,
    "IsHSAEligible": Variants.hsa,
    "BeginPrimaryCareCostSharingAfterNumberOfVisits": Variants.free_visits,
    "BeginPrimaryCareDeductibleCoinsuranceAfterNumberOfCopays": Variants.copay_visits,
}
_AMOUNT_COLUMNS = {
    "MEHBInnTier1IndividualMOOP": Variants.medical_out_of_pocket,
    "MEHBInnTier1FamilyPerGroupMOOP": Variants.family_medical_out_of_pocket,
    "DEHBInnTier1IndividualMOOP": Variants.drug_out_of_pocket,
    "DEHBInnTier1FamilyPerGroupMOOP": Variants.family_drug_out_of_pocket,
    "TEHBInnTier1IndividualMOOP": Variants.out_of_pocket,
    "TEHBInnTier1FamilyPerGroupMOOP": Variants.family_out_of_pocket,
    "MEHBDedInnTier1Individual": Variants.medical_deductible,
    "MEHBDedInnTier1FamilyPerGroup": Variants.family_medical_deductible,
    "DEHBDedInnTier1Individual": Variants.drug_deductible,
    "DEHBDedInnTier1FamilyPerGroup": Variants.family_drug_deductible,
    "TEHBDedInnTier1Individual": Variants.deductible,
    "TEHBDedInnTier1FamilyPerGroup": Variants.family_deductible,
}
_AVS = "IssuerActuarialValue", "AVCalculatorOutputNumber"
COLUMNS = {
    name: Label(name)
    for name in (
        *("BusinessYear", "MarketCoverage", "DentalOnlyPlan", *PLAN_COLUMNS, "PlanId"),
        *(*_AVS, *_VARIANT_COLUMNS, *_AMOUNT_COLUMNS),
    )
}
"""All that are read."""
FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")
"""A spreadsheet runs text that starts with one, so an export puts an apostrophe before it."""
_NEEDED = {"StandardComponentId", "MetalLevel", "ServiceAreaId"}
_HEAD_ROWS = 40

Row = dict[str, str]


def header_of(grid: Grid) -> tuple[int, dict[str, int]] | None:
    head = Region.of(grid, _HEAD_ROWS)
    for spot in head.find_all(COLUMNS["StandardComponentId"]):
        found = head.only_row(spot.row).match(COLUMNS)
        if found.keys() >= _NEEDED:
            return spot.row, {name: each.column for name, each in found.items()}
    return None


def read_attributes(reading: Reading, grid: Grid, header: int, columns: dict[str, int]) -> None:
    rows = _own_rows(reading, grid, header, columns)
    for row, said in rows.items():
        plan = vocabulary.plan_id(said["StandardComponentId"])
        if BenefitPlans.plan_id.key(plan) not in reading.figures:
            for name, field in PLAN_COLUMNS.items():
                text = said[name]
                if text[:1] == "'" and text[1:].startswith(FORMULA_MARKS):
                    source = source_of(grid, row, columns[name])
                    reading.state(field.key(plan), field, text[1:], source)
                elif text:
                    reading.take(field, grid, row, columns[name], plan)
        if code := vocabulary.variant(said["PlanId"]):
            _read_variant(reading, grid, row, columns, said, plan, code)
    row, said = next(iter(rows.items()))
    if said["MarketCoverage"]:
        reading.take(BenefitsHeading.market, grid, row, columns["MarketCoverage"])
    plan = said["StandardComponentId"].strip().upper()
    source = source_of(grid, row, columns["StandardComponentId"])
    for field, text in ((BenefitsHeading.issuer_id, plan[:5]), (BenefitsHeading.state, plan[5:7])):
        reading.state(field.key(), field, text, source)
    reading.expect("Benefits Package", True)
    reading.notes.append("It is a public use file, which has no cost sharing by benefit.")


def _own_rows(reading: Reading, grid: Grid, header: int, columns: dict[str, int]) -> dict[int, Row]:
    """Those of medical plans. Raises UnreadableFile where they are several filings'."""
    rows = {}
    for row in range(header + 1, len(grid.rows)):
        said = dict.fromkeys(COLUMNS, "")
        said |= {name: as_text(grid.cell(row, column)) for name, column in columns.items()}
        plan = vocabulary.plan_id(said["StandardComponentId"])
        if not vocabulary.PLAN_ID.fullmatch(plan):
            if plan and not COLUMNS["StandardComponentId"].matches(plan):
                reading.puzzled_by(grid, row, columns["StandardComponentId"])
        elif not vocabulary.yes(said["DentalOnlyPlan"]):
            rows[row] = said | {"StandardComponentId": plan}
    if not rows:
        raise UnreadableFile("It is the Plan Attributes file, but it lists no medical plans.")
    for plural, found in (
        ("issuers", {said["StandardComponentId"][:7] for said in rows.values()}),
        ("plan years", {said["BusinessYear"] for said in rows.values()}),
        ("markets", {vocabulary.market(said["MarketCoverage"]) for said in rows.values()}),
    ):
        if len(found := found - {""}) > 1:
            raise UnreadableFile(
                f"It holds the plans of several {plural} ({listing(sorted(found))}). Send only "
                "this filing's rows, or load it with its rates file as an earlier year."
            )
    return rows


def _read_variant(
    reading: Reading, grid: Grid, row: int, columns: dict[str, int], said: Row, *members: str
) -> None:
    avs = _AVS[::-1] if fold(said["UniquePlanDesign"]) == "no" else _AVS
    stated: dict[str, Field] = dict(_VARIANT_COLUMNS)
    for name in [name for name in avs if said[name] != "0" and not is_none(said[name])][:1]:
        stated[name] = Variants.av
    for name, field in stated.items():
        if not is_none(said[name]):
            reading.take(field, grid, row, columns[name], *members)
    for name, field in _AMOUNT_COLUMNS.items():
        text = said[name].lower().replace("per group", "").strip()
        if is_none(text):
            continue
        if charge := parse_charge(text):
            source = source_of(grid, row, columns[name])
            reading.state(field.key(*members), field, charge.amount, source)
        else:
            reading.puzzled_by(grid, row, columns[name])
