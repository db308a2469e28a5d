"""PA Actuarial Memorandum Rate Exhibits, Part I: Tables 0 to 4 and their manual twins."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import (
    COUNT,
    DATE,
    DOLLARS,
    FACTOR,
    PERCENT,
    PMPM,
    PROJECTED_COUNT,
    QUANTITY,
    RATIO,
    TEXT,
)
from ratecalc.templates.dimensions import AGE, BASIS, CATEGORY, MONTH
from ratecalc.templates.identity import identity


class T0(Table, id="pa.t0", name="Table 0", title="Identifying Information"):
    carrier = identity("carrier", "Carrier Name")
    products = Field("Products", TEXT)
    market = identity("market", "Market Segment")
    effective_date = identity("effective_date", "Rate Effective Date")
    expiration_date = identity("expiration_date", "Rate End Date")
    experience_start = identity("experience_start", "Base Period Start Date")
    experience_end = identity("experience_end", "Base Period End Date")
    membership_date = Field("Date of Most Recent Membership", DATE)


class T1(Table, id="pa.t1", name="Table 1", title="Number of Members"):
    experience = Field(
        "Experience Period Member Months", COUNT, AGE, spelled=("Experience Period...",)
    )
    current = Field("Current Members", COUNT, AGE, spelled=("Current Period...",))
    projected = Field(
        "Projected Member Months", PROJECTED_COUNT, AGE, spelled=("Projected Rating Period...",)
    )
    experience_age = Field("Average Age in the Experience Period", QUANTITY)
    current_age = Field("Average Age of Current Members", QUANTITY)
    projected_age = Field("Projected Average Age", QUANTITY)


class T2(
    Table,
    id="pa.t2",
    name="Table 2",
    manual_name="Table 2b",
    title="Experience Period Claims and Premiums",
):
    premium = Field("Earned Premium", DOLLARS, BASIS)
    paid = Field("Paid Claims", DOLLARS, BASIS)
    ultimate = Field("Ultimate Incurred Claims", DOLLARS, BASIS)
    member_months = Field("Member Months", COUNT, BASIS)
    cost_sharing = Field(
        "Estimated Cost Sharing", DOLLARS, BASIS, spelled=("Estimated Cost Sharing...",)
    )
    allowed = Field("Allowed Claims (Non-Capitated)", DOLLARS, BASIS)
    non_ehb = Field("Non-EHB portion of Allowed Claims", DOLLARS, BASIS, blank=0)
    rebates = Field("Total Prescription Drug Rebates", DOLLARS, BASIS, blank=0)
    ehb_capitation = Field("Total EHB Capitation", DOLLARS, BASIS, blank=0)
    non_ehb_capitation = Field("Total Non-EHB Capitation", DOLLARS, BASIS, blank=0)
    risk_adjustment = Field("Estimated Risk Adjustment", DOLLARS, BASIS, blank=0)
    reinsurance = Field("Estimated Reinsurance Recoveries", DOLLARS, BASIS, absent=0)
    allowed_ehb = Field(
        "Allowed EHB Claims PMPM",
        PMPM,
        BASIS,
        spelled=("...Total Allowed EHB Claims + EHB Capitation...",),
    )
    loss_ratio = Field("Loss Ratio", RATIO, BASIS)


class T3(Table, id="pa.t3", name="Table 3", manual_name="Table 3b", title="Trend Components"):
    cost = Field("Cost Trend", PERCENT, BASIS, CATEGORY, spelled=("Cost",), may_be_na=True)
    utilization = Field(
        "Utilization Trend",
        PERCENT,
        BASIS,
        CATEGORY,
        spelled=("Utilization",),
        blank=0,
        may_be_na=True,
    )
    induced = Field(
        "Induced Demand",
        PERCENT,
        BASIS,
        CATEGORY,
        spelled=("Induced Utilization",),
        blank=0,
        may_be_na=True,
    )
    composite = Field("Composite Trend", PERCENT, BASIS, CATEGORY, spelled=("Composite ... Trend",))
    weight = Field("Weight", PERCENT, BASIS, CATEGORY, blank=0)
    total_weight = Field("Total Weight", RATIO, BASIS)
    annual = Field("Total Annual Trend", PERCENT, BASIS)
    months = Field("Months of Trend", COUNT, BASIS)
    factor = Field("Total Applied Trend Projection Factor", FACTOR, BASIS)


class T4(Table, id="pa.t4", name="Table 4", manual_name="Table 4b", title="Historical Experience"):
    premium = Field("Total Annual Premium", DOLLARS, BASIS, MONTH)
    incurred = Field("Incurred Claims", DOLLARS, BASIS, MONTH)
    completion = Field("Completion Factor", FACTOR, BASIS, MONTH, spelled=("Completion Factors",))
    ultimate = Field("Ultimate Incurred Claims", DOLLARS, BASIS, MONTH)
    members = Field("Members", COUNT, BASIS, MONTH)
    ultimate_pmpm = Field("Ultimate Incurred PMPM", PMPM, BASIS, MONTH)
    cost_sharing = Field(
        "Estimated Annual Cost Sharing",
        DOLLARS,
        BASIS,
        MONTH,
        spelled=("Estimated Annual Cost Sharing...",),
    )
    rebates = Field("Prescription Drug Rebates", DOLLARS, BASIS, MONTH)
    allowed = Field("Allowed Claims", DOLLARS, BASIS, MONTH, spelled=("Allowed Claims (Net ...",))
    allowed_pmpm = Field("Allowed PMPM", PMPM, BASIS, MONTH)
