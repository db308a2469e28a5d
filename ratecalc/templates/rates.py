"""The federal Rates Table, and the member rates that a development implies."""

from ratecalc.core.fields import Field, Table
from ratecalc.core.units import PMPM, TEXT
from ratecalc.templates.dimensions import AGE, AREA, PLAN, QUARTER
from ratecalc.templates.identity import identity


class RatesTable(Table, id="rates", name="Rates Table", title="Rates Table Template"):
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    effective_date = identity("effective_date", "Rate Effective Date")
    expiration_date = identity("expiration_date", "Rate Expiration Date")
    method = Field("Rating Method", TEXT)
    # Premiums live in a frame. Only one that cannot be read becomes a figure, to be reported.
    rate = Field("Individual Rate", PMPM, PLAN, AREA, QUARTER, AGE)
    tobacco_rate = Field("Individual Tobacco Rate", PMPM, PLAN, AREA, QUARTER, AGE)
