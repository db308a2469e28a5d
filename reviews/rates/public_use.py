"""Approved plans, service areas and the crosswalk, in the columns of CMS's public use files."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from ratecalc.parameters import HOME_STATE
from ratecalc.rating.designs import PlanVariant
from ratecalc.reading.plan_attributes import FORMULA_MARKS
from ratecalc.templates.benefits import LIMITED, SILVER_VARIANTS, ZERO
from ratecalc.templates.crosswalk import NO_PLAN
from ratecalc.templates.vocabulary import INDIVIDUAL
from reviews.models.approved_rates import ApprovedPlan, ApprovedRenewal
from reviews.rates.service_areas import SharedArea

_OPENING = "BusinessYear", "StateCode", "IssuerId", "SourceName", "ImportDate"
_VARIANT_COLUMNS = (
    *("PlanId", "CSRVariationType", "IssuerActuarialValue"),
    *("TEHBInnTier1IndividualMOOP", "TEHBInnTier1FamilyPerGroupMOOP"),
    *("MEHBDedInnTier1Individual", "MEHBDedInnTier1FamilyPerGroup", "DEHBDedInnTier1Individual"),
    *("TEHBDedInnTier1Individual", "TEHBDedInnTier1FamilyPerGroup", "IsHSAEligible"),
)
_YES_NO = {True: "Yes", False: "No", None: ""}
_VARIATIONS = {
    "00": "Standard {} Off Exchange Plan",
    "01": "Standard {} On Exchange Plan",
    ZERO: "Zero Cost Sharing Plan Variation",
    LIMITED: "Limited Cost Sharing Plan Variation",
    **{code: f"{level}% AV Level Silver Plan" for code, level in SILVER_VARIANTS.items()},
}
_EVERYWHERE = "00000"
"""In place of a FIPS or ZIP code."""

Rows = Iterator[Sequence[object]]


def as_csv(rows: Rows) -> Iterator[bytes]:
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(map(_as_text, row))
        yield line.getvalue().encode()


def _as_text(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_MARKS) else cell


def plan_attributes(plans: Iterable[ApprovedPlan], areas: Iterable[SharedArea]) -> Rows:
    """A row for each variant, or one for a plan whose variants are not known."""
    area_of = {plan.pk: area.id for area in areas for plan in area.plans}
    yield (
        *(*_OPENING, "MarketCoverage", "DentalOnlyPlan", "StandardComponentId"),
        *("PlanMarketingName", "HIOSProductId", "NetworkId", "ServiceAreaId", "PlanType"),
        *("MetalLevel", "QHPNonQHPTypeId", "EHBPercentTotalPremium", *_VARIANT_COLUMNS),
    )
    for plan in plans:
        shared = (
            *(*_opening(plan), _market(plan), "No", plan.hios_id, plan.name, plan.hios_id[:10]),
            *(plan.network_id, area_of.get(plan.pk, plan.service_area_id), plan.plan_type),
            *(plan.metal, _sold(plan), plan.ehb_share),
        )
        variants = [_variant(each, plan.metal) for each in plan.variants or ()]
        yield from ((*shared, *each) for each in variants or [[""] * len(_VARIANT_COLUMNS)])


def _variant(variant: PlanVariant, metal: str) -> Sequence[object]:
    deductibles = _dollars(variant.deductible), _dollars(variant.family_deductible, " per group")
    drugs = _dollars(variant.drug_deductible)
    return (
        *(variant.id, " ".join(_VARIATIONS[variant.code].format(metal).split()), variant.av),
        *(_dollars(variant.out_of_pocket), _dollars(variant.family_out_of_pocket, " per group")),
        *((*deductibles, drugs, "", "") if drugs else ("", "", "", *deductibles)),
        _YES_NO[variant.hsa_eligible],
    )


def _dollars(amount: float | None, ending: str = "") -> str:
    return "" if amount is None else f"${amount:.2f}".removesuffix(".00") + ending


def _sold(plan: ApprovedPlan) -> str:
    if not plan.on_exchange:
        return "" if plan.on_exchange is None else "Off the Exchange"
    return "Both" if any(each.code == "00" for each in plan.variants or ()) else "On the Exchange"


def service_areas(areas: Iterable[SharedArea]) -> Rows:
    yield (
        *(*_OPENING, "ServiceAreaId", "ServiceAreaName", "CoverEntireState", "County"),
        *("PartialCounty", "ZipCodes", "PartialCountyJustification", "MarketCoverage"),
        "DentalOnlyPlan",
    )
    for area in areas:
        opening, market = _opening(area.plans[-1]), _market(area.plans[-1])
        for county, codes in sorted(area.counties.items()):
            extent = county.fips, _YES_NO[codes is not None], ", ".join(codes or ())
            yield *opening, area.id, area.id, "No", *extent, "", market, "No"


def crosswalk(renewals: Iterable[ApprovedRenewal], year: int) -> Rows:
    """A row for each county or ZIP code that a mapping names, or one for its whole area."""
    before = (f"{name}_{year - 1}" for name in ("PlanID", "IssuerID", "MetalLevel"))
    after = (f"{name}_{year}" for name in ("PlanID", "IssuerID", "MetalLevel", "AgeOffPlanID"))
    yield (
        *("State", "DentalPlan", *before, "FIPSCode", "ZipCode", "CrosswalkLevel"),
        *("ReasonForCrosswalk", *after, f"IssuerID_AgeOff{year}"),
    )
    for each in renewals:
        new, age_off = each.new_plan or NO_PLAN, each.age_off_plan or NO_PLAN
        old = HOME_STATE, "N", each.old_plan, each.old_plan[:5], each.old_metal
        ending = _level(each), each.reason, new, new[:5], each.new_metal, age_off, age_off[:5]
        for county, codes in (each.counties or {"": []}).items():
            for code in codes or [_EVERYWHERE]:
                yield *old, county or _EVERYWHERE, code, *ending


def _level(renewal: ApprovedRenewal) -> int:
    """CMS's codes: to the same plan, to another, by county, by ZIP code, to none."""
    if not renewal.new_plan:
        return 4
    if renewal.counties:
        return 3 if any(renewal.counties.values()) else 2
    return int(renewal.new_plan != renewal.old_plan)


def _opening(plan: ApprovedPlan) -> Sequence[object]:
    approved = f"{plan.disposition.decided_at:%Y-%m-%d %H:%M:%S}"
    return plan.plan_year, HOME_STATE, plan.carrier.issuer_id, "Ratedesk", approved


def _market(plan: ApprovedPlan) -> str:
    return "Individual" if plan.market == INDIVIDUAL else "SHOP (Small Group)"
