"""The Unified Rate Review Template, version 5 and later."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import (
    ACTUARIAL_VALUE,
    COUNT,
    DATE,
    DOLLARS,
    FACTOR,
    FINE_FACTOR,
    PERCENT,
    PMPM,
    PROJECTED_COUNT,
    RATE_CHANGE,
    RATIO,
    TEXT,
    TYPED_RATE_CHANGE,
)
from ratecalc.templates.dimensions import AREA, CATEGORY, PERIOD, PLAN, PRODUCT
from ratecalc.templates.identity import identity

W1, W2, W3 = "URRT Worksheet 1", "URRT Worksheet 2", "URRT Worksheet 3"
PROJECTION = "projection"


class Heading(Table, id="urrt.heading", name=W1, title="Identifying information"):
    carrier = identity("carrier", "Company Legal Name")
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    state = identity("state", "State")
    market = identity("market", "Market")
    effective_date = identity(
        "effective_date", "Effective Date of Rate Change", "Effective Date of Rate Change(s)"
    )
    experience_start = identity("experience_start", "Experience Period Start", "Experience Period")
    experience_end = identity("experience_end", "Experience Period End")


class Experience(Table, id="urrt.experience", name=W1, title="Experience period"):
    allowed = Field("Allowed Claims", DOLLARS)
    reinsurance = Field("Reinsurance", DOLLARS, absent=0)
    incurred = Field("Incurred Claims in Experience Period", DOLLARS)
    risk_adjustment = Field("Risk Adjustment", DOLLARS)
    premium = Field(
        "Experience Period Premium", DOLLARS, spelled=("Premiums ... in Experience Period",)
    )
    member_months = Field("Experience Period Member Months", COUNT)
    allowed_pmpm = Field("Allowed Claims PMPM", PMPM)
    reinsurance_pmpm = Field("Reinsurance PMPM", PMPM)
    incurred_pmpm = Field("Incurred Claims PMPM", PMPM)
    risk_adjustment_pmpm = Field("Risk Adjustment PMPM", PMPM)
    premium_pmpm = Field("Premium PMPM", PMPM)


EXPERIENCE_PMPM = {
    Experience.allowed: Experience.allowed_pmpm,
    Experience.reinsurance: Experience.reinsurance_pmpm,
    Experience.incurred: Experience.incurred_pmpm,
    Experience.risk_adjustment: Experience.risk_adjustment_pmpm,
    Experience.premium: Experience.premium_pmpm,
}


class Trend(Table, id="urrt.trend", name=W1, title="Trend by benefit category"):
    base = Field("Experience Period Index Rate PMPM", PMPM, CATEGORY, blank=0)
    cost_1 = Field("Year 1 Cost Trend", FACTOR, CATEGORY, blank=1)
    utilization_1 = Field("Year 1 Utilization Trend", FACTOR, CATEGORY, blank=1)
    cost_2 = Field("Year 2 Cost Trend", FACTOR, CATEGORY, blank=1)
    utilization_2 = Field("Year 2 Utilization Trend", FACTOR, CATEGORY, blank=1)
    trended = Field("Trended EHB Allowed Claims PMPM", PMPM, CATEGORY)
    base_total = Field("Total Experience Period Index Rate PMPM", PMPM)
    trended_total = Field("Total Trended EHB Allowed Claims PMPM", PMPM)


class Projection(Table, id="urrt.projection", name=W1, title="Index rate"):
    morbidity = Field("Morbidity Adjustment", FACTOR, blank=1)
    demographics = Field("Demographic Shift", FACTOR, blank=1)
    plan_design = Field("Plan Design Changes", FACTOR, blank=1)
    other = Field("Other", FACTOR, blank=1)
    adjusted = Field(
        "Adjusted Trended EHB Allowed Claims PMPM",
        PMPM,
        spelled=("Adjusted Trended EHB Allowed Claims PMPM for...",),
    )
    manual = Field("Manual EHB Allowed Claims PMPM", PMPM, blank=0)
    credibility = Field("Applied Credibility %", PERCENT)
    index_rate = Field("Projected Index Rate", PMPM, spelled=("Projected Index Rate for...",))
    reinsurance = Field("Reinsurance", PMPM, blank=0)
    risk_adjustment = Field("Risk Adjustment Payment/Charge", PMPM, blank=0)
    exchange_fee = Field("Exchange User Fees", PERCENT, blank=0)
    market_adjusted = Field("Market Adjusted Index Rate", PMPM)
    member_months = Field("Projected Member Months", PROJECTED_COUNT)
    index_rate_total = Field("Projected Index Rate, period total", DOLLARS)
    reinsurance_total = Field("Reinsurance, period total", DOLLARS)
    risk_adjustment_total = Field("Risk Adjustment, period total", DOLLARS)
    exchange_fee_total = Field("Exchange User Fees, period total", DOLLARS)
    market_adjusted_total = Field("Market Adjusted Index Rate, period total", DOLLARS)


PROJECTION_TOTALS = {
    Projection.index_rate: Projection.index_rate_total,
    Projection.reinsurance: Projection.reinsurance_total,
    Projection.risk_adjustment: Projection.risk_adjustment_total,
    Projection.exchange_fee: Projection.exchange_fee_total,
    Projection.market_adjusted: Projection.market_adjusted_total,
}


class Plans(Table, id="urrt.plan", name=W2, title="Plans"):
    product_name = Field("Product Name", TEXT, PLAN, spelled=("Product",))
    product = Field("Product ID", TEXT, PLAN)
    plan_name = Field("Plan Name", TEXT, PLAN)
    plan_id = Field("Plan ID", TEXT, PLAN, spelled=("Plan ID (Standard Component ID)",))
    metal = Field("Metal", TEXT, PLAN)
    metal_av = Field("AV Metal Value", ACTUARIAL_VALUE, PLAN, may_be_na=True)
    category = Field("Plan Category", TEXT, PLAN)
    plan_type = Field("Plan Type", TEXT, PLAN)
    exchange = Field("Exchange Plan?", TEXT, PLAN)
    effective_date = Field("Effective Date of Proposed Rates", DATE, PLAN)
    change = Field(
        "Cumulative Rate Change %",
        TYPED_RATE_CHANGE,
        PLAN,
        spelled=("Cumulative Rate Change ...", "Cum'tive Rate Change ..."),
        may_be_na=True,
    )
    enrollment = Field("Current Enrollment", COUNT, PLAN, blank=0)
    current_premium = Field(
        "Current Premium PMPM", PMPM, PLAN, spelled=("Average Current Rate PMPM",)
    )
    product_change = Field("Product Rate Increase %", RATE_CHANGE, PRODUCT)
    submission_change = Field("Submission Level Rate Increase %", RATE_CHANGE)


class PlanRates(Table, id="urrt.rate", name=W2, title="Plan adjustment factors"):
    market_adjusted = Field("Market Adjusted Index Rate", PMPM)
    cost_sharing = Field("AV and Cost Sharing Design of Plan", FINE_FACTOR, PLAN)
    csr_load = Field(
        "CSR Load",
        FINE_FACTOR,
        PLAN,
        spelled=("...CSR...", "...Cost Sharing Reduction..."),
        absent=1,
    )
    network = Field("Provider Network Adjustment", FINE_FACTOR, PLAN, blank=1)
    non_ehb = Field("Benefits in Addition to EHB", FINE_FACTOR, PLAN, blank=1)
    admin = Field("Administrative Expense", PERCENT, PLAN, blank=0)
    taxes = Field("Taxes and Fees", PERCENT, PLAN, blank=0)
    profit = Field("Profit & Risk Load", PERCENT, PLAN, blank=0)
    catastrophic = Field("Catastrophic Adjustment", FINE_FACTOR, PLAN, blank=1)
    plan_adjusted = Field("Plan Adjusted Index Rate", PMPM, PLAN)
    age_calibration = Field("Age Calibration Factor", FINE_FACTOR)
    area_calibration = Field("Geographic Calibration Factor", FINE_FACTOR, blank=1)
    tobacco_calibration = Field("Tobacco Calibration Factor", FINE_FACTOR, blank=1)
    calibrated = Field("Calibrated Plan Adjusted Index Rate", PMPM, PLAN)
    average_calibrated = Field("Average Calibrated Plan Adjusted Index Rate", PMPM)


class PlanClaims(Table, id="urrt.claims", name=W2, title="Claims and premium by plan"):
    """Sections II and IV, which have the same lines for the experience and projection periods."""

    allowed = Field("Allowed Claims", DOLLARS, PERIOD, PLAN)
    reinsurance = Field("Reinsurance", DOLLARS, PERIOD, PLAN)
    cost_sharing = Field("Member Cost Sharing", DOLLARS, PERIOD, PLAN)
    csr = Field("Cost Sharing Reduction", DOLLARS, PERIOD, PLAN)
    incurred = Field("Incurred Claims", DOLLARS, PERIOD, PLAN)
    risk_adjustment = Field("Risk Adjustment Transfer Amount", DOLLARS, PERIOD, PLAN)
    premium = Field("Premium", DOLLARS, PERIOD, PLAN)
    member_months = Field(
        "Member Months",
        PROJECTED_COUNT,
        PERIOD,
        PLAN,
        spelled=("Experience Period Member Months", "Projected Member Months"),
    )
    loss_ratio = Field("Loss Ratio", RATIO, PERIOD, PLAN)
    allowed_pmpm = Field("Allowed Claims PMPM", PMPM, PERIOD, PLAN, spelled=(allowed.label,))
    reinsurance_pmpm = Field("Reinsurance PMPM", PMPM, PERIOD, PLAN, spelled=(reinsurance.label,))
    cost_sharing_pmpm = Field(
        "Member Cost Sharing PMPM", PMPM, PERIOD, PLAN, spelled=(cost_sharing.label,)
    )
    csr_pmpm = Field("Cost Sharing Reduction PMPM", PMPM, PERIOD, PLAN, spelled=(csr.label,))
    incurred_pmpm = Field("Incurred Claims PMPM", PMPM, PERIOD, PLAN, spelled=(incurred.label,))
    risk_adjustment_pmpm = Field(
        "Risk Adjustment Transfer PMPM", PMPM, PERIOD, PLAN, spelled=(risk_adjustment.label,)
    )
    premium_pmpm = Field("Premium PMPM", PMPM, PERIOD, PLAN, spelled=(premium.label,))


PLAN_PMPM = {
    PlanClaims.allowed: PlanClaims.allowed_pmpm,
    PlanClaims.reinsurance: PlanClaims.reinsurance_pmpm,
    PlanClaims.cost_sharing: PlanClaims.cost_sharing_pmpm,
    PlanClaims.csr: PlanClaims.csr_pmpm,
    PlanClaims.incurred: PlanClaims.incurred_pmpm,
    PlanClaims.risk_adjustment: PlanClaims.risk_adjustment_pmpm,
    PlanClaims.premium: PlanClaims.premium_pmpm,
}


class Areas(Table, id="urrt.area", name=W3, title="Rating areas"):
    factor = Field("Rating Factor", FACTOR, AREA)
