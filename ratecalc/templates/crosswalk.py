"""The federal Plan ID Crosswalk."""

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.units import TEXT
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.identity import identity

NAME = "Plan ID Crosswalk"
NO_PLAN = "00000XX0000000"
"""As the public use file writes it, where members have no plan to go to."""
UNREAD = "not understood"
DESTINATION = Dimension("destination", "destinations", "mapping {}".format)


class CrosswalkHeading(Table, id="crosswalk.heading", name=NAME, title="Identifying information"):
    issuer_id = identity("issuer_id", "HIOS Issuer ID")
    state = identity("state", "Issuer State", "State")
    market = identity("market", "Market Coverage")
    plan_year = Field("Plan year", TEXT)


class CrosswalkRows(Table, id="crosswalk.plan", name=NAME, title="Plans"):
    """By last year's plan. Rows that differ only in their county are kept as one."""

    successor = Field("This year's plan", TEXT, PLAN, DESTINATION)
    """A plan id, NO_PLAN or UNREAD."""
    places = Field("Counties", TEXT, PLAN, DESTINATION)
    """'42001; 42003: 15001 15002'. Absent for the whole service area."""
    level = Field("Crosswalk Level", TEXT, PLAN, DESTINATION)
    reason = Field("Reason for Crosswalk", TEXT, PLAN, DESTINATION)
    age_off = Field("Plan for members who age off", TEXT, PLAN, DESTINATION)
