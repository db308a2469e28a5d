"""The supporting-exhibits workbook. `reading.supporting.sheets` lays it out and explains it."""

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.units import (
    ACTUARIAL_VALUE,
    COUNT,
    DOLLARS,
    FACTOR,
    PERCENT,
    PMPM,
    QUANTITY,
    RATE_CHANGE,
    TEXT,
)
from ratecalc.templates.dimensions import AGE, AREA, CATEGORY, MONTH, PLAN, TOTAL
from ratecalc.templates.identity import identity

LAG = Dimension("lag", "lags", "lag {}".format)
CALENDAR_YEAR = Dimension("calendar_year", "years")
COUNTY = Dimension("county", "counties", lambda name: "whole area" if name == TOTAL else name)
TIER = Dimension("tier", "tiers")
BENEFIT = Dimension("benefit", "benefits")
SERVICE = Dimension("service", "services")
COVERAGE = Dimension("coverage", "coverages")
ITEM = Dimension("item", "items")
CELL = Dimension("cell", "cells")

# Like a rate change, a loss ratio may pass 100%, yet a bare 88 is a percentage without its sign.
_LOSS_RATIO = RATE_CHANGE


def _label() -> Field:
    """Holds a label that could not be read, so that nothing is computed without its figures."""
    return Field("Label", TEXT, CELL)


class About(Table, id="support.about", name="Supporting exhibits", title="About"):
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    market = identity("market", "Market")
    effective_date = identity("effective_date", "Rate Effective Date")
    origin = Field("Origin of the Figures", TEXT)


class Triangle(Table, id="support.triangle", name="Paid claims triangle", title="Completion"):
    label = _label()
    average = Field("Link Ratio Average", TEXT)
    window = Field("Months Averaged", COUNT)
    threshold = Field("Completion Threshold", PERCENT)
    members = Field("Members", COUNT, MONTH)
    paid = Field("Paid Claims", DOLLARS, MONTH, LAG)


class Units(Table, id="support.units", name="Units and costs", title="Trend"):
    label = _label()
    allowed = Field("Allowed Claims", DOLLARS, CATEGORY, CALENDAR_YEAR)
    units = Field("Units", QUANTITY, CATEGORY, CALENDAR_YEAR)
    member_months = Field("Member Months", COUNT, CATEGORY, CALENDAR_YEAR)


class Risk(Table, id="support.risk", name="Risk adjustment factors", title="Risk transfer"):
    label = _label()
    premium = Field("State Average Premium PMPM", PMPM)
    market_risk = Field("Market Mean with Risk Selection", FACTOR)
    market_rating = Field("Market Mean without Risk Selection", FACTOR)
    catastrophic_premium = Field("Catastrophic Average Premium PMPM", PMPM)
    catastrophic_risk = Field("Catastrophic Mean with Risk Selection", FACTOR)
    catastrophic_rating = Field("Catastrophic Mean without Risk Selection", FACTOR)
    member_months = Field("Billable Member Months", COUNT, PLAN, AREA)
    score = Field("Plan Liability Risk Score", FACTOR, PLAN, AREA)
    rating = Field("Allowable Rating Factor", FACTOR, PLAN, AREA)
    geographic = Field("Geographic Cost Factor", FACTOR, PLAN, AREA)
    av = Field("Actuarial Value", ACTUARIAL_VALUE, PLAN, AREA)
    induced = Field("Induced Demand Factor", FACTOR, PLAN, AREA)


class Members(Table, id="support.members", name="Members by age", title="Calibration"):
    label = _label()
    children = Field("Adjustment for Children beyond Three", FACTOR)
    all_users = Field("Tobacco Users of All Ages", QUANTITY)
    all_non_users = Field("Non-Users of All Ages", QUANTITY)
    members = Field("Members", QUANTITY, AGE)
    users = Field("Tobacco Users", QUANTITY, AGE)


class AreaClaims(Table, id="support.area_claims", name="Area experience", title="Area factors"):
    label = _label()
    member_months = Field("Member Months", COUNT, AREA, COUNTY)
    premium = Field("Premium", DOLLARS, AREA, COUNTY)
    incurred = Field("Incurred Claims", DOLLARS, AREA, COUNTY)
    rebates = Field("Drug Rebates", DOLLARS, AREA, COUNTY)
    risk_adjustment = Field("Risk Adjustment", DOLLARS, AREA, COUNTY)


class AreaTargets(Table, id="support.area_targets", name="Area loss ratios", title="Area factors"):
    label = _label()
    projected = Field("Projected Loss Ratio", _LOSS_RATIO, AREA)
    target = Field("Target Loss Ratio", _LOSS_RATIO, AREA)


class Tiers(Table, id="support.tiers", name="Tier blends", title="Actuarial value"):
    label = _label()
    share = Field("Share of Utilization", PERCENT, PLAN, TIER)
    av = Field("Tier Actuarial Value", ACTUARIAL_VALUE, PLAN, TIER)


class Copays(Table, id="support.copays", name="Copay blends", title="Actuarial value"):
    label = _label()
    share = Field("Share of Utilization", PERCENT, PLAN, BENEFIT, SERVICE)
    copay = Field("Copay", PMPM, PLAN, BENEFIT, SERVICE)
    coinsurance = Field("Coinsurance", PERCENT, PLAN, BENEFIT, SERVICE)
    unit_cost = Field("Cost per Unit", PMPM, PLAN, BENEFIT, SERVICE)
    entered = Field("Copay Entered in the AV Calculator", PMPM, PLAN, BENEFIT, SERVICE)


class Coverages(Table, id="support.coverages", name="Paid claims by coverage", title="Paid claims"):
    label = _label()
    completed = Field("Completed Paid Claims", DOLLARS, COVERAGE)
    member_months = Field("Member Months", COUNT, COVERAGE)
    trend = Field("Annual Trend", PERCENT, COVERAGE)
    months = Field("Months of Trend", QUANTITY, COVERAGE)
    past_benefits = Field("Manual Cost of Past Benefits", PMPM, COVERAGE)
    new_benefits = Field("Manual Cost of New Benefits", PMPM, COVERAGE)
    morbidity = Field("Morbidity", FACTOR, COVERAGE)
    capitation = Field("Capitation PMPM", PMPM, COVERAGE)
    rebates = Field("Rebates PMPM", PMPM, COVERAGE)


class Retention(Table, id="support.retention", name="Retention items", title="Retention"):
    label = _label()
    fixed = Field("Fixed PMPM", PMPM, ITEM)
    share = Field("Percent of Premium", PERCENT, ITEM)


class ClaimCost(Table, id="support.claim_cost", name="Claim-cost pricing", title="Plan rates"):
    label = _label()
    base = Field("Age-21 Silver Claim Cost PMPM", PMPM)
    relativity = Field("Benefit Relativity", FACTOR, PLAN)
    riders = Field("Riders PMPM", PMPM, PLAN)
