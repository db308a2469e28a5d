"""The figures of the cover letter."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import COUNT, DOLLARS, RATE_CHANGE, TEXT
from ratecalc.templates.identity import identity


class Letter(Table, id="letter", name="Cover letter", title="Summary of the filing"):
    """A figure's precision is that of the digits printed: -8.0% stands for -8.05% to -7.95%.

    Its source has the page in place of a cell, or says that the actuary typed it in
    (`Source.typed`). A figure on which two letters differ is absent, and `Figures.disputed`
    has the reason.
    """

    average_change = Field("Average Rate Change", RATE_CHANGE)
    minimum_change = Field("Minimum Rate Change", RATE_CHANGE)
    maximum_change = Field("Maximum Rate Change", RATE_CHANGE)
    lives = Field("Covered Lives", COUNT)
    policyholders = Field("Policyholders", COUNT)
    plans = Field("Number of Plans", COUNT)
    """Offered in the plan year."""
    added_revenue = Field("Additional Annual Revenue", DOLLARS)
    carrier = identity("carrier", "Company Name")
    naic = Field("NAIC Number", TEXT)
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    market = identity("market", "Market")
    effective_date = identity("effective_date", "Effective Date")
    serff_number = identity("serff_number", "SERFF Tracking Number")


HEADLINE_FIGURES = (
    Letter.average_change,
    Letter.minimum_change,
    Letter.maximum_change,
    Letter.lives,
    Letter.plans,
    Letter.added_revenue,
)
"""Every letter should state these."""
