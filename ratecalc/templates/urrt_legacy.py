"""What versions 2 to 4 of the URRT (plan years to 2019) have in place of the later sections."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import (
    COUNT,
    DOLLARS,
    FACTOR,
    PERCENT,
    PMPM,
    PROJECTED_COUNT,
    QUANTITY,
    RATE_CHANGE,
    RATIO,
    Unit,
)
from ratecalc.templates.dimensions import CATEGORY, PERIOD, PLAN, PRODUCT
from ratecalc.templates.urrt import W1, W2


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
    change_over_filing = Field(
        "Rate Change % (over prior filing)", RATE_CHANGE, PLAN, may_be_na=True
    )
    change_over_experience = Field(
        "Rate Change % (over experience period)",
        RATIO,
        PLAN,
        spelled=("Proj'd Per Rate Change...",),
        may_be_na=True,
    )


def _past_increase(label: str, year: str) -> Field:
    spelled = (f"Historical Rate Increase - Calendar Year {year}",)
    return Field(label, RATE_CHANGE, PRODUCT, spelled=spelled, may_be_na=True)


class LegacyProducts(Table, id="urrt4.product", name=W2, title="Historical rate increases"):
    two_years_ago = _past_increase("Rate Increase Two Years Ago", "- 2")
    last_year = _past_increase("Rate Increase Last Year", "- 1")
    this_year = _past_increase("Rate Increase in the Current Year", "0")


def _component(label: str, printed: str) -> Field:
    return Field(f"Premium Increase from {label}", PMPM, PLAN, spelled=(printed,), may_be_na=True)


class Increase(Table, id="urrt4.increase", name=W2, title="Components of premium increase"):
    inpatient = _component("Inpatient", "Inpatient")
    outpatient = _component("Outpatient", "Outpatient")
    professional = _component("Professional", "Professional")
    drugs = _component("Prescription Drugs", "Prescription Drug")
    other = _component("Other Claims", "Other")
    capitation = _component("Capitation", "Capitation")
    admin = _component("Administration", "Administration")
    taxes = _component("Taxes & Fees", "Taxes & Fees")
    profit = _component("Risk & Profit", "Risk & Profit Charge")
    total = Field("Total Rate Increase", PMPM, PLAN)
    cost_sharing = Field("Member Cost Share Increase", PMPM, PLAN, may_be_na=True)


def _line(label: str, unit: Unit, *spelled: str) -> Field:
    return Field(label, unit, PERIOD, PLAN, spelled=spelled, may_be_na=True)


class LegacyClaims(Table, id="urrt4.plan_claims", name=W2, title="Claims and premium by plan"):
    """Sections III and IV, which have the same lines for the experience and projection periods."""

    experience_rate = Field(
        "Plan Adjusted Index Rate of the Experience Period",
        PMPM,
        PLAN,
        spelled=("Plan Adjusted Index Rate", "Average Rate PMPM"),
        may_be_na=True,
    )
    member_months = _line("Member Months", PROJECTED_COUNT)
    premium = _line("Total Premium (TP)", DOLLARS)
    premium_ehb = _line("EHB Percent of TP", RATIO, "EHB Percent of TP...")
    premium_mandated = _line("State Mandated Portion of TP", RATIO, "State mandated...of TP...")
    premium_other = _line("Other Benefits Portion of TP", RATIO)
    allowed = _line("Total Allowed Claims (TAC)", DOLLARS)
    allowed_ehb = _line("EHB Percent of TAC", RATIO, "EHB Percent of TAC...")
    allowed_mandated = _line("State Mandated Portion of TAC", RATIO, "State mandated...of TAC...")
    allowed_other = _line("Other Benefits Portion of TAC", RATIO)
    not_owed = _line("Allowed Claims which are not the issuer's obligation", DOLLARS)
    csr = _line("Portion Payable by HHS", DOLLARS, "Portion of above payable by HHS...dollars")
    csr_share = _line("Share Payable by HHS", RATIO, "Portion of above payable by HHS...as %")
    incurred = _line("Total Incurred Claims", DOLLARS, "Total Incurred claims, payable...")
    reinsurance = _line("Net Amount of Reinsurance", DOLLARS, "Net Amt of Rein")
    risk_adjustment = _line(
        "Net Amount of Risk Adjustment",
        DOLLARS,
        "Net Amt of Risk Adj",
        "Risk Adjustment Transfer Amount",
    )
    incurred_pmpm = _line("Incurred Claims PMPM", PMPM)
    allowed_pmpm = _line("Allowed Claims PMPM", PMPM)
    allowed_ehb_pmpm = _line("EHB portion of Allowed Claims, PMPM", PMPM)
