"""The federal Service Area Template."""

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.units import TEXT
from ratecalc.templates.identity import identity

SERVICE_AREA = Dimension("service_area", "service areas", "service area {}".format)
COUNTY = Dimension("county", "counties", "{} County".format)
"""A county's name without its code: "Appling"."""


class ServiceAreas(Table, id="service", name="Service Area Template", title="Service areas"):
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    state = identity("state", "Issuer State")
    area_name = Field("Service Area Name", TEXT, SERVICE_AREA)
    statewide = Field("State", TEXT, SERVICE_AREA, spelled=("Cover Entire State", "Statewide"))
    """'Yes' where it covers the whole state, and so lists no county."""
    county = Field("County Name", TEXT, SERVICE_AREA, COUNTY, spelled=("County", "County FIPS..."))
    """As typed, with the FIPS code: "Appling - 13001"."""
    partial = Field("Partial County", TEXT, SERVICE_AREA, COUNTY)
    zip_codes = Field(
        "Service Area Zip Code(s)",
        TEXT,
        SERVICE_AREA,
        COUNTY,
        spelled=("...Zip Code", "...Zip Codes"),
    )
