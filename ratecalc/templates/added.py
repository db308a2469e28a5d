"""Lines that a template did not have, which the Department has placed at a step."""

from typing import Literal

from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.units import FACTOR, FINE_FACTOR, PERCENT, PMPM, Unit
from ratecalc.templates.dimensions import BASIS, PLAN
from ratecalc.templates.urrt import W1, W2

ADDED = Dimension("added_line", "added lines", "“{}”".format)

STEPS: dict[Field, str] = {}
"""What each of these fields does, in the words in which the Department chooses it."""


def _added(label: str, unit: Unit, does: str, *over: Dimension, neutral: Literal[0, 1]) -> Field:
    field = Field(label, unit, *over, ADDED, absent=neutral, may_be_na=True)
    STEPS[field] = does
    return field


def _factor(label: str, of: str, *over: Dimension, unit: Unit = FACTOR) -> Field:
    return _added(label, unit, f"A new multiplier {of}", *over, neutral=1)


def _amount(label: str, does: str, *over: Dimension) -> Field:
    return _added(label, PMPM, f"A new PMPM amount, {does}", *over, neutral=0)


def _share(label: str, within: str) -> Field:
    return _added(label, PERCENT, f"A new share of premium, within {within}", neutral=0)


class T5Added(Table, id="pa.t5_added", name="Table 5", title="Added Lines of the Index Rate"):
    morbidity = _factor("Added Morbidity Factor", "that is part of the change in morbidity", BASIS)
    non_morbidity = _factor(
        "Added Non-Morbidity Factor", "within the subtotal of non-morbidity changes", BASIS
    )
    factor = _factor("Added Factor", "of projected allowed claims, outside that subtotal", BASIS)
    claims = _amount("Added Allowed Claims", "added to adjusted projected allowed claims", BASIS)
    paid_factor = _factor("Added Factor on Paid Claims", "of projected paid claims")
    charge = _amount("Added Market-wide Charge", "added as a market-wide adjustment")
    credit = _amount("Added Market-wide Credit", "taken off as a market-wide adjustment")


class T6Added(Table, id="pa.t6_added", name="Table 6", title="Added Lines of Retention"):
    admin = _share("Added Administrative Expense", "administrative expenses")
    taxes = _share("Added Tax or Fee", "taxes and fees")
    retention = _share("Added Retention", "total retention alone")


class T10Added(Table, id="pa.t10_added", name="Table 10", title="Added Lines of Plan Rates"):
    factor = _factor("Added Plan Factor", "of each plan's pure premium", PLAN)
    amount = _amount("Added Plan Amount", "added to each plan's pure premium", PLAN)


class ProjectionAdded(Table, id="urrt.projection_added", name=W1, title="Added lines"):
    factor = _factor("Added Factor", "of trended allowed claims")
    charge = _amount("Added Market-wide Charge", "added as a market-wide adjustment")
    credit = _amount("Added Market-wide Credit", "taken off as a market-wide adjustment")


class PlanRatesAdded(Table, id="urrt.rate_added", name=W2, title="Added plan factors"):
    factor = _factor("Added Plan Factor", "of each plan's rate", PLAN, unit=FINE_FACTOR)
