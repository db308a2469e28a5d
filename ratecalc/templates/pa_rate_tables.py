"""The PA Plan Design Summary and Rate Tables."""

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.units import PMPM, TEXT
from ratecalc.templates.dimensions import AGE, AREA, PLAN, QUARTER
from ratecalc.templates.identity import identity

ENTRY = Dimension("entry", "entries", "entry {}".format)


class PaRates(Table, id="pa.rates", name="PA Rate Tables", title="Rate Tables"):
    """The premiums are in `Bundle.pa_rates`. Only one that cannot be read becomes a figure."""

    carrier = identity("carrier", "Company Name")
    market = identity("market", "Market")
    effective_date = identity("effective_date", "Effective Date of Rates")
    expiration_date = identity("expiration_date", "Ending date of Rates")
    rate = Field("Non-Tobacco", PMPM, PLAN, AREA, QUARTER, AGE)
    tobacco_rate = Field("Tobacco", PMPM, PLAN, AREA, QUARTER, AGE)


class PaRatePlans(Table, id="pa.rates.plan", name="PA Rate Tables", title="Plans"):
    """What stands above each pair of rate columns, so once for each plan and area."""

    plan_name = Field("Plan Marketing Name", TEXT, PLAN, AREA)
    network = Field("Network", TEXT, PLAN, AREA)
    metal = Field("Metal", TEXT, PLAN, AREA)
    deductible = Field("Deductible", TEXT, PLAN, AREA)
    out_of_pocket = Field("OOP Maximum", TEXT, PLAN, AREA)
    """As typed: "$8150 Med/Rx Combined"."""


class PlanDesign(Table, id="pa.design", name="Plan Design Summary", title="Plans and counties"):
    """A plan may be listed on several rows. Its entries are numbered from "1"."""

    plan_id = Field("HIOS Plan ID", TEXT, PLAN, spelled=("HIOS Plan ID...",))
    plan_name = Field("Plan Marketing Name", TEXT, PLAN)
    plan_type = Field("Product", TEXT, PLAN)
    metal = Field("Metal", TEXT, PLAN, spelled=("Metal Level",))
    exchange = Field("On/Off Exchange", TEXT, PLAN)
    network = Field("Network", TEXT, PLAN)
    areas = Field("Rating Area", TEXT, PLAN, ENTRY, spelled=("Rating Areas", "Rating Area(s)"))
    """As typed: "6,7,9". `vocabulary.rating_areas` gives the numbers."""
    counties = Field("Counties Covered", TEXT, PLAN, ENTRY, spelled=("Counties",))
    """As typed: a list of names, or "All" for every county of the entry's areas."""
