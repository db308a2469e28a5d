"""The federal Plans & Benefits Template."""

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.units import ACTUARIAL_VALUE, COUNT, DOLLARS, PERCENT, TEXT
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.identity import identity

NAME = "Plans & Benefits"
VARIANT = Dimension("variant", "variants", "variant {}".format)
"""'00' off exchange, '01' on, '02' and '03' tribal, '04' to '06' the silver 73, 87 and 94."""
STANDARD, ZERO, LIMITED = ("00", "01"), "02", "03"
SILVER_VARIANTS = {"04": 73, "05": 87, "06": 94}
VARIANT_NAMES = {
    "00": "standard off-exchange",
    "01": "standard on-exchange",
    ZERO: "zero cost sharing",
    LIMITED: "limited cost sharing",
    **{variant: f"{level}% silver" for variant, level in SILVER_VARIANTS.items()},
}
BENEFIT = Dimension("benefit", "benefits")
LAYOUT = Dimension("layout", "layouts")


class BenefitsHeading(Table, id="benefits.heading", name=NAME, title="Identifying information"):
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    state = identity("state", "Issuer State")
    market = identity("market", "Market Coverage")


class BenefitPlans(Table, id="benefits.plan", name=NAME, title="Benefits packages"):
    plan_id = Field("HIOS Plan ID", TEXT, PLAN, spelled=("HIOS Plan ID (Standard Component)",))
    plan_name = Field("Plan Marketing Name", TEXT, PLAN)
    product = Field("HIOS Product ID", TEXT, PLAN)
    network = Field("Network ID", TEXT, PLAN)
    service_area = Field("Service Area ID", TEXT, PLAN)
    """A member of `service_area.SERVICE_AREA`."""
    status = Field("New/Existing Plan?", TEXT, PLAN)
    plan_type = Field("Plan Type", TEXT, PLAN)
    metal = Field("Level of Coverage", TEXT, PLAN)
    """As typed, so "Expanded Bronze" is told from "Bronze"."""
    unique = Field("Unique Plan Design?", TEXT, PLAN)
    """'Yes' where the AV Calculator cannot value the design."""
    exchange = Field("QHP/Non-QHP", TEXT, PLAN)
    """'On the Exchange', 'Off the Exchange' or 'Both'."""
    ehb_share = Field("EHB Percent of Total Premium", PERCENT, PLAN, may_be_na=True)


def _amount(label: str) -> Field:
    return Field(label, DOLLARS, PLAN, VARIANT, may_be_na=True)


def _visits(label: str) -> Field:
    return Field(label, COUNT, PLAN, VARIANT, may_be_na=True)


class Variants(Table, id="benefits.variant", name=NAME, title="Cost share variances"):
    """Amounts are in network, first tier. One that is "Not Applicable" is absent.

    A plan has either the combined medical and drug amounts, or the separate ones.
    """

    csr_type = Field("CSR Variation Type", TEXT, PLAN, VARIANT)
    av = Field("Actuarial Value", ACTUARIAL_VALUE, PLAN, VARIANT, may_be_na=True)
    """The issuer's own, for a unique plan design; else the AV Calculator's."""
    hsa = Field("HSA Eligible", TEXT, PLAN, VARIANT)
    out_of_pocket = _amount("Maximum Out of Pocket, individual")
    family_out_of_pocket = _amount("Maximum Out of Pocket, family")
    medical_out_of_pocket = _amount("Medical Maximum Out of Pocket, individual")
    family_medical_out_of_pocket = _amount("Medical Maximum Out of Pocket, family")
    drug_out_of_pocket = _amount("Drug Maximum Out of Pocket, individual")
    family_drug_out_of_pocket = _amount("Drug Maximum Out of Pocket, family")
    deductible = _amount("Deductible, individual")
    medical_deductible = _amount("Medical Deductible, individual")
    drug_deductible = _amount("Drug Deductible, individual")
    family_deductible = _amount("Deductible, family")
    family_medical_deductible = _amount("Medical Deductible, family")
    family_drug_deductible = _amount("Drug Deductible, family")
    free_visits = _visits("Begin Primary Care Cost-Sharing After a Set Number of Visits?")
    copay_visits = _visits(
        "Begin Primary Care Deductible/Coinsurance After a Set Number of Copays?"
    )


class VariantCharges(Table, id="benefits.charge", name=NAME, title="Cost sharing by benefit"):
    charge = Field("Cost sharing", TEXT, PLAN, VARIANT, BENEFIT)
    """Never stored: a comparison unpacks the ones that changed."""


class PackedCharges(Table, id="benefits.packed", name=NAME, title="Cost sharing, packed"):
    """A variant has some 400 cells of cost sharing, in few wordings: too many for a figure each.

    `rating.schedules` packs and unpacks them.
    """

    terms = Field("Wordings of cost sharing", TEXT)
    layout = Field("Columns of cost sharing", TEXT, LAYOUT)
    row = Field("Cost sharing", TEXT, PLAN, VARIANT)
    """Its source is the cell of the variant's id."""
