"""PA Actuarial Memorandum Rate Exhibits, Part II: Tables 5 to 9."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import (
    COARSE_RATIO,
    COUNT,
    DATE,
    DOLLARS,
    FACTOR,
    PERCENT,
    PMPM,
    PROJECTED_COUNT,
    QUARTERLY_FACTOR,
    RATIO,
)
from ratecalc.templates.dimensions import BASIS, LINE, QUARTER, YEAR


def _paid_or_incurred(label: str, *, blank: float | None = None) -> Field:
    """Later templates say "Incurred" where earlier ones say "Paid", or say nothing."""
    stem = label.replace("Projected Paid ", "Projected ")
    later = stem.replace("Projected ", "Projected Incurred ")
    singular = later.replace("Fees", "Fee")
    paid = stem.replace("Projected ", "Projected Paid ")
    return Field(label, PMPM, spelled=(later, singular, paid), blank=blank)


class T5(Table, id="pa.t5", name="Table 5", title="Development of the Index Rate"):
    base = Field(
        "Total Allowed EHB Claims PMPM",
        PMPM,
        BASIS,
        spelled=("Total Allowed EHB Claims + EHB Capitation...",),
    )
    trend = Field("Trend Projection Factor", FACTOR, BASIS, spelled=("...trend projection factor",))
    trended = Field("Unadjusted Projected Allowed EHB Claims PMPM", PMPM, BASIS)
    reinsurance_morbidity = Field(
        "Change in Morbidity - Impact of Reinsurance Program", FACTOR, BASIS, absent=1
    )
    morbidity = Field(
        "Change in Morbidity", FACTOR, BASIS, spelled=("Change in Morbidity - All Other",), blank=1
    )
    non_morbidity = Field(
        "Total Non-Morbidity Changes", FACTOR, BASIS, spelled=("Change in Other",)
    )
    demographics = Field("Change in Demographics", FACTOR, BASIS, blank=1)
    network = Field("Change in Network", FACTOR, BASIS, blank=1)
    benefits = Field("Change in Benefits", FACTOR, BASIS, blank=1)
    other = Field("Change in Other", FACTOR, BASIS, blank=1)
    adjusted = Field("Total Adjusted Projected Allowed EHB Claims PMPM", PMPM, BASIS)
    credibility = Field(
        "Credibility Factor",
        PERCENT,
        BASIS,
        spelled=("Credibility Factors", "Credibidility Factors"),
    )
    index_rate = Field("Projected Index Rate", PMPM, spelled=("Blended Projected EHB Claims PMPM",))
    allowed_ehb = Field("Adjusted Projected Allowed EHB Claims PMPM", PMPM)
    small_group_allowed_ehb = Field(
        "Adjusted Projected Allowed EHB Claims PMPM, small group",
        PMPM,
        spelled=("Adjusted Projected Allowed EHB Claims PMPM ... small group...",),
        absent=0,
        may_be_na=True,
    )
    paid_to_allowed = Field("Projected Paid to Allowed Ratio", FACTOR)
    paid = _paid_or_incurred("Projected Paid EHB Claims PMPM")
    risk_adjustment = _paid_or_incurred("Projected Risk Adjustment PMPM", blank=0)
    exchange_fee = _paid_or_incurred("Projected Paid Exchange User Fees PMPM", blank=0)
    reinsurance = Field(
        "Projected Incurred Reinsurance Recoveries PMPM",
        PMPM,
        spelled=("Projected ... Reinsurance Recoveries PMPM",),
        absent=0,
    )
    market_adjusted_paid = _paid_or_incurred("Market-Adjusted Projected Paid EHB Claims PMPM")
    market_adjusted = Field(
        "Market-Adjusted Index Rate",
        PMPM,
        spelled=("Market-Adjusted Projected Allowed EHB Claims PMPM",),
    )
    non_ehb = Field("Projected Allowed Non-EHB Claims PMPM", PMPM, blank=0)
    paid_total = _paid_or_incurred("Market-Adjusted Projected Paid Total Claims PMPM")
    allowed_total = Field("Market-Adjusted Projected Allowed Total Claims PMPM", PMPM)
    formula_paid_to_allowed = Field("Paid to Allowed Ratio by the Department's Formula", FACTOR)


class Blended(Table, id="pa.blended", name="Part II", title="For Informational Purposes Only"):
    base = Field(
        "Blended Base Period Unadjusted Claims before Normalization",
        PMPM,
        spelled=("Blended Base Period...",),
    )
    premium = Field("Blended Earned Premium", DOLLARS)
    loss_ratio = Field("Blended Loss Ratio", RATIO)


class T5A(Table, id="pa.t5a", name="Table 5A", title="Small Group Quarterly Trend"):
    effective_date = Field("Effective Date", DATE, QUARTER)
    renewing = Field(
        "Member Months Renewing in Quarter",
        PROJECTED_COUNT,
        QUARTER,
        spelled=("# of Member Months Renewing in Quarter",),
    )
    base = Field(
        "First-Quarter Index Rate",
        PMPM,
        QUARTER,
        spelled=("Adjusted Projected Allowed EHB Claims PMPM...",),
    )
    months = Field("Months of Trend", COUNT, QUARTER)
    trend = Field("Annual Trend", PERCENT, QUARTER)
    allowed = Field("Single Risk Pool Projected Allowed Claims", PMPM, QUARTER)
    factor = Field("Quarterly Trend Factor", QUARTERLY_FACTOR, QUARTER)
    rate_factor = Field(
        "Trend Factor by Quarter",
        QUARTERLY_FACTOR,
        QUARTER,
        spelled=("...Trend Factors by Quarter",),
    )
    pool_allowed = Field("Single Risk Pool Projected Allowed Claims, all quarters", PMPM)
    pool_factor = Field("Quarterly Trend Factor, all quarters", QUARTERLY_FACTOR)


class T6(Table, id="pa.t6", name="Table 6", title="Retention"):
    admin = Field("Administrative Expenses", PERCENT)
    general = Field("General and Claims", PERCENT, blank=0)
    commissions = Field("Agent/Broker Fees and Commissions", PERCENT, blank=0)
    quality = Field("Quality Improvement Initiatives", PERCENT, blank=0)
    taxes = Field("Taxes and Fees", PERCENT)
    user_fee = Field("Risk Adjustment User Fee", PERCENT, spelled=("RA User Fee",), absent=0)
    pcori = Field("PCORI Fee", PERCENT, spelled=("PCORI Fees...",), absent=0)
    premium_tax = Field("PA Premium Tax", PERCENT, spelled=("PA Premium ... Tax...",), blank=0)
    income_tax = Field("Federal Income Tax", PERCENT, blank=0)
    insurer_fee = Field(
        "Health Insurance Providers Fee",
        PERCENT,
        spelled=("Health Insurance Provider... Fee...",),
        absent=0,
    )
    profit = Field("Profit/Contingency", PERCENT, spelled=("Profit/Contingency...",), blank=0)
    total = Field("Total Retention", PERCENT)
    pmpm = Field("PMPM Amount", PMPM, LINE)
    required_revenue = Field("Projected Required Revenue PMPM", PMPM)


RETENTION_LINES = tuple(field for field in T6.all if field.unit is PERCENT)


class T7(Table, id="pa.t7", name="Table 7", title="Normalized Allowed Claims"):
    age = Field("Average Age Factor", FACTOR, YEAR)
    area = Field("Average Geographic Factor", FACTOR, YEAR)
    tobacco = Field("Average Tobacco Factor", FACTOR, YEAR)
    richness = Field(
        "Average Benefit Richness", FACTOR, YEAR, spelled=("Average Benefit Richness...",)
    )
    network = Field("Average Network Factor", FACTOR, YEAR)
    allowed_total = Field("Market-Adjusted Projected Allowed Total Claims PMPM", PMPM, YEAR)
    normalized = Field("Normalized Market-Adjusted Projected Allowed Total Claims PMPM", PMPM, YEAR)


def _component(label: str, *spelled: str, absent: float | None = None) -> Field:
    return Field(label, PMPM, YEAR, spelled=spelled, absent=absent)


class T8(Table, id="pa.t8", name="Table 8", title="Components of Rate Change"):
    calibrated = _component("A. Calibrated Plan Adjusted Index Rate", "A. Calibrated Plan...")
    base = _component("B. Base period allowed claims before normalization")
    normalization = _component("C. Normalization factor component of change")
    normalized = _component("D1. Base period allowed claims after normalization")
    trend = _component("D2. URRT Trend")
    morbidity = _component("D3. URRT Morbidity")
    other = _component("D4. URRT Other")
    risk_adjustment = _component("D5. Normalized Risk Adjustment", "D5. Normalized...")
    exchange_fee = _component("D6. Normalized Exchange User Fee", "D6. Normalized Exchange...")
    reinsurance = _component(
        "D7. Normalized Reinsurance Recoveries", "D7. Normalized Reinsurance...", absent=0
    )
    allowed_subtotal = _component("D. Subtotal", "D7. Subtotal...", "D8. Subtotal...")
    network = _component("E1. Network")
    pricing_av = _component("E2. Pricing AV")
    richness = _component("E3. Benefit Richness")
    catastrophic = _component("E4. Catastrophic Eligibility")
    plan_subtotal = _component("E. Subtotal", "E5. Subtotal...")
    admin = _component("F1. Administrative Expenses")
    taxes = _component("F2. Taxes and Fees")
    profit = _component("F3. Profit and/or Contingency")
    retention_subtotal = _component("F. Subtotal", "F4. Subtotal...")
    miscellaneous = Field("G. Change in Miscellaneous Items", PMPM, YEAR, blank=0)
    total = _component("H. Sum of Components of Rate Change", "H. Sum of Components...")
    difference = Field("Difference", PMPM, LINE)
    percent = Field("Percent Change", COARSE_RATIO, LINE)


COMPONENT_LINES = tuple(field for field in T8.all if field.dimensions == (YEAR,))


class T9(Table, id="pa.t9", name="Table 9", title="Year-over-Year Data"):
    paid_to_allowed = Field("Paid-to-Allowed", FACTOR, YEAR)
    trend = Field("URRT Trend", FACTOR, YEAR, spelled=("URRT Trend...",))
    morbidity = Field("URRT Morbidity", FACTOR, YEAR)
    other = Field("URRT Other", FACTOR, YEAR)
    risk_adjustment = Field("Risk Adjustment", PMPM, YEAR)
    exchange_fee = Field("Exchange User Fee", PMPM, YEAR)
    reinsurance = Field("Reinsurance Recoveries", PMPM, YEAR, spelled=("Reinsurance...",), absent=0)
    capitation = Field("Capitation", PMPM, YEAR)
    network = Field("Network", FACTOR, YEAR)
    pricing_av = Field("Pricing AV", FACTOR, YEAR)
    richness = Field("Benefit Richness", FACTOR, YEAR)
    catastrophic = Field("Catastrophic Eligibility", FACTOR, YEAR)
    admin = Field("Administrative Expenses", PERCENT, YEAR)
    taxes = Field("Taxes and Fees", PERCENT, YEAR)
    profit = Field("Profit and/or Contingency", PERCENT, YEAR)


def line_of(field: Field) -> str:
    """The LINE member under which Tables 6 and 8 keep a line's further columns."""
    return field.id.rpartition(".")[2]
