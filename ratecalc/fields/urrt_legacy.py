"""What versions 2 to 4 of the URRT (plan years to 2019) have in place of the later sections."""

from ratecalc.fields.base import Field, Table
from ratecalc.fields.dimensions import CATEGORY, PLAN
from ratecalc.fields.urrt import W1, W2
from ratecalc.units import (
    COUNT,
    DOLLARS,
    FACTOR,
    PERCENT,
    PMPM,
    PROJECTED_COUNT,
    QUANTITY,
    RATIO,
)


class Claims(Table, id="urrt4.claims", name=W1, title="Allowed claims by benefit category"):
    months = Field(
        "Months of Trend", COUNT, spelled=("Mid-point to Mid-point, Experience to Projection",)
    )
    utilization = Field("Experience Utilization per 1,000", QUANTITY, CATEGORY, blank=0)
    cost = Field("Experience Average Cost/Service", PMPM, CATEGORY, blank=0)
    pmpm = Field("Experience PMPM", PMPM, CATEGORY)
    morbidity = Field("Population Risk Morbidity", FACTOR, CATEGORY)
    other = Field("Other Adjustment", FACTOR, CATEGORY)
    cost_trend = Field("Annualized Cost Trend", FACTOR, CATEGORY)
    utilization_trend = Field("Annualized Utilization Trend", FACTOR, CATEGORY)
    projected_utilization = Field("Projected Utilization per 1,000", QUANTITY, CATEGORY)
    projected_cost = Field("Projected Average Cost/Service", PMPM, CATEGORY)
    projected_pmpm = Field("Projected PMPM", PMPM, CATEGORY)
    manual_utilization = Field("Manual Utilization per 1,000", QUANTITY, CATEGORY, blank=0)
    manual_cost = Field("Manual Average Cost/Service", PMPM, CATEGORY, blank=0)
    manual_pmpm = Field("Manual PMPM", PMPM, CATEGORY)
    total = Field("Total Experience PMPM", PMPM)
    projected_total = Field("Total Projected PMPM", PMPM)
    manual_total = Field("Total Manual PMPM", PMPM)


class Premium(Table, id="urrt4.premium", name=W1, title="Projected experience and premium"):
    experience_index_rate = Field("Index Rate of Experience Period", PMPM)
    credibility = Field("Credibility of the Experience", PERCENT)
    manual_credibility = Field("Credibility of the Manual", PERCENT)
    allowed = Field(
        "Projected Allowed Claims PMPM",
        PMPM,
        spelled=("Projected Allowed ... Claims PMPM...", "Projected Allowed Claims PMPM..."),
    )
    paid_to_allowed = Field("Paid to Allowed Average Factor in Projection Period", FACTOR)
    paid = Field(
        "Projected Incurred Claims before Reinsurance and Risk Adjustment",
        PMPM,
        spelled=("Projected Incurred Claims, before ACA rein...",),
    )
    risk_adjustment = Field("Projected Risk Adjustments PMPM", PMPM, blank=0)
    before_reinsurance = Field(
        "Projected Incurred Claims before Reinsurance",
        PMPM,
        spelled=("Projected Incurred Claims, before reinsurance recoveries...",),
    )
    reinsurance = Field(
        "Projected ACA Reinsurance Recoveries",
        PMPM,
        spelled=("Projected ACA reinsurance recoveries...",),
        blank=0,
    )
    incurred = Field("Projected Incurred Claims", PMPM)
    admin = Field("Administrative Expense Load", PERCENT, blank=0)
    profit = Field("Profit & Risk Load", PERCENT, blank=0)
    taxes = Field("Taxes & Fees", PERCENT, blank=0)
    gross_premium = Field("Single Risk Pool Gross Premium Avg. Rate, PMPM", PMPM)
    index_rate = Field("Index Rate for Projection Period", PMPM)
    increase = Field("% Increase over Experience Period", RATIO)
    annual_increase = Field("% Increase, Annualized", RATIO)
    member_months = Field("Projected Member Months", PROJECTED_COUNT)
    admin_pmpm = Field("Administrative Expense PMPM", PMPM)
    profit_pmpm = Field("Profit & Risk PMPM", PMPM)
    taxes_pmpm = Field("Taxes & Fees PMPM", PMPM)
    gross_premium_total = Field("Gross Premium, period total", DOLLARS)


LOAD_PMPM = {
    Premium.admin: Premium.admin_pmpm,
    Premium.profit: Premium.profit_pmpm,
    Premium.taxes: Premium.taxes_pmpm,
}


class LegacyPlans(Table, id="urrt4.plan", name=W2, title="Plan rates"):
    pricing_av = Field("AV Pricing Value", FACTOR, PLAN)
    member_months = Field("Projected Member Months", PROJECTED_COUNT, PLAN, blank=0)
    plan_adjusted = Field("Plan Adjusted Index Rate", PMPM, PLAN)
