"""What later years added to the PA exhibits: the reinsurance tables and Table 15."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import (
    COARSE_PERCENT,
    COUNT,
    DOLLARS,
    PERCENT,
    PROJECTED_COUNT,
    TEXT,
    TYPED_RATE_CHANGE,
    WHOLE_PERCENT,
)
from ratecalc.templates.dimensions import CLAIM_RANGE, PERIOD


class Continuance(
    Table, id="pa.reinsurance", name="Reinsurance continuance table", title="State Reinsurance"
):
    attachment = Field("Attachment Point", DOLLARS, PERIOD)
    cap = Field("Reinsurance Cap", DOLLARS, PERIOD)
    coinsurance = Field("Coinsurance Rate", PERCENT, PERIOD)
    impact = Field(
        "Incurred Claim Impact", COARSE_PERCENT, PERIOD, spelled=("...Incurred Claim Impact",)
    )
    members = Field("Unique Members", PROJECTED_COUNT, PERIOD, CLAIM_RANGE)
    member_months = Field("Member Months", PROJECTED_COUNT, PERIOD, CLAIM_RANGE)
    claims = Field("Total Incurred Claims", DOLLARS, PERIOD, CLAIM_RANGE)
    net_claims = Field("Total Incurred Claims with Reinsurance", DOLLARS, PERIOD, CLAIM_RANGE)


class T15(Table, id="pa.t15", name="Table 15", title="Rate Change Summary"):
    initial_change = Field("Initial Requested Average Rate Change", TYPED_RATE_CHANGE)
    revised_change = Field(
        "Revised Requested Average Rate Change", TYPED_RATE_CHANGE, may_be_na=True
    )
    minimum_change = Field("Minimum Requested Rate Change", TYPED_RATE_CHANGE)
    maximum_change = Field("Maximum Requested Rate Change", TYPED_RATE_CHANGE)
    lives = Field("Mapped Members", COUNT)
    areas = Field("Available in Rating Areas", TEXT)
    premium = Field("Experience Premium", DOLLARS, spelled=("Premium", "Premiums"))
    claims = Field("Experience Claims", DOLLARS, spelled=("Claims",))
    admin = Field(
        "Experience Administrative Expenses", DOLLARS, spelled=("Administrative Expenses",)
    )
    taxes = Field("Experience Taxes & Fees", DOLLARS, spelled=("Taxes & Fees",))
    gain = Field("Company Made After Taxes", DOLLARS)
    claims_share = Field("Share of Premium for Claims", WHOLE_PERCENT, spelled=("Claims",))
    admin_share = Field(
        "Share of Premium for Administration", WHOLE_PERCENT, spelled=("Administrative...",)
    )
    taxes_share = Field(
        "Share of Premium for Taxes & Fees", WHOLE_PERCENT, spelled=("Taxes & Fees",)
    )
    profit_share = Field("Share of Premium for Profit", WHOLE_PERCENT, spelled=("Profit",))
    trend = Field(
        "Expected Annual Increase in Medical Costs",
        PERCENT,
        spelled=("The company expects its annual medical costs...",),
    )
