"""PA Actuarial Memorandum Rate Exhibits, Parts III to V: Tables 10 to 14."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import (
    ACTUARIAL_VALUE,
    COARSE_PERCENT,
    COARSE_RATE_CHANGE,
    COUNT,
    FACTOR,
    PERCENT,
    PMPM,
    TEXT,
)
from ratecalc.templates.dimensions import AGE, AREA, NETWORK, PLAN, QUARTER

_CALIBRATED = "...Calibrated Plan Adjusted Index Rate..."


class T10(Table, id="pa.t10", name="Table 10", title="Plan Rates"):
    market_adjusted = Field("Market Adjusted Index Rate", PMPM)
    age_calibration = Field("Age Calibration Factor", FACTOR)
    area_calibration = Field("Geographic Calibration Factor", FACTOR)
    tobacco_calibration = Field("Tobacco Calibration Factor", FACTOR, blank=1)
    calibration = Field("Aggregate Calibration Factor", FACTOR)
    plan_id = Field("HIOS Plan ID", TEXT, PLAN, spelled=("HIOS Plan ID...",))
    plan_type = Field("Plan Type", TEXT, PLAN, spelled=("Plan Type...",))
    plan_name = Field("Plan Marketing Name", TEXT, PLAN, spelled=("...Plan Marketing Name",))
    status = Field("Plan Status", TEXT, PLAN, spelled=("Existing, Modified, New...",))
    mapped_to = Field("Mapped to Plan", TEXT, PLAN, spelled=("...Plan ID (If ... Mapped)",))
    metal = Field("Metallic Tier", TEXT, PLAN)
    metal_av = Field("Metallic Tier Actuarial Value", ACTUARIAL_VALUE, PLAN, may_be_na=True)
    av_approach = Field("AV Approach", TEXT, PLAN, spelled=("Standard AV, Approach...",))
    exchange = Field("Exchange", TEXT, PLAN, spelled=("Exchange On/Off...",))
    pricing_av = Field("Pricing AV", FACTOR, PLAN, spelled=("Pricing AV...",))
    richness = Field("Benefit Richness", FACTOR, PLAN, spelled=("Benefit Richness...",), blank=1)
    non_ehb = Field("Benefits in addition to EHB", FACTOR, PLAN, blank=1)
    network = Field("Provider Network", FACTOR, PLAN, blank=1)
    catastrophic = Field("Catastrophic Eligibility", FACTOR, PLAN, blank=1)
    csr_load = Field("Non-Funding of CSR Adjustment", FACTOR, PLAN, absent=1)
    pure_premium = Field("Pure Premium", PMPM, PLAN)
    admin = Field("Admin Costs", PERCENT, PLAN)
    taxes = Field("Taxes & Fees", PERCENT, PLAN, spelled=("Taxes & Fees...",))
    profit = Field("Profit or Contingency", PERCENT, PLAN)
    lives = Field("Covered Lives", COUNT, PLAN, spelled=("Total Covered Lives Mapped...",), blank=0)
    policyholders = Field("Policyholders", COUNT, PLAN, spelled=("Total Policyholders...",))
    prior_rate = Field(
        "Last Year's Calibrated Plan Adjusted Index Rate",
        PMPM,
        PLAN,
        spelled=(_CALIBRATED,),
        may_be_na=True,
    )
    calibrated = Field("Calibrated Plan Adjusted Index Rate", PMPM, PLAN, spelled=(_CALIBRATED,))
    change = Field(
        "Proposed Rate Change",
        COARSE_RATE_CHANGE,
        PLAN,
        spelled=("Proposed Rate Change...",),
        may_be_na=True,
    )
    share = Field("% of Total Covered Lives", COARSE_PERCENT, PLAN)
    area_lives = Field("Covered Lives by Rating Area", COUNT, PLAN, AREA)


class T11(Table, id="pa.t11", name="Table 11", title="Premium for a 21-Year-Old Non-Tobacco User"):
    prior_rate = Field("Last Year's Age-21 Premium", PMPM, PLAN, AREA, QUARTER, may_be_na=True)
    rate = Field("Age-21 Premium", PMPM, PLAN, AREA, QUARTER, may_be_na=True)
    change = Field(
        "Change in Age-21 Premium", COARSE_RATE_CHANGE, PLAN, AREA, QUARTER, may_be_na=True
    )


class T12(Table, id="pa.t12", name="Table 12", title="Age and Tobacco Factors"):
    age = Field("Age Factor", FACTOR, AGE)
    tobacco = Field("Tobacco Factor", FACTOR, AGE, blank=1, may_be_na=True)


class T13(Table, id="pa.t13", name="Table 13", title="Geographic Factors"):
    counties = Field("Counties", TEXT, AREA)
    current = Field("Current Factor", FACTOR, AREA, may_be_na=True)
    proposed = Field("Proposed Factor", FACTOR, AREA, may_be_na=True)


class T14(Table, id="pa.t14", name="Table 14", title="Network Factors"):
    areas = Field("Rating Area", TEXT, NETWORK)
    current = Field("Current Factor", FACTOR, NETWORK, may_be_na=True)
    proposed = Field("Proposed Factor", FACTOR, NETWORK, may_be_na=True)
    approved = Field("DOH Approval Date", TEXT, NETWORK)
