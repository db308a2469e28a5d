"""The Unified Rate Review Template, in the layout of version 6."""

from ratecalc.generator.arithmetic import mean as mean
from ratecalc.generator.issuers import Design as Design
from ratecalc.generator.pricing import PlanRate as PlanRate
from ratecalc.generator.pricing import Pricing as Pricing
from ratecalc.generator.submission import Submission
from ratecalc.generator.urrt.market import market_experience
from ratecalc.generator.urrt.plans import plan_information
from ratecalc.generator.workbook import Cell as Cell
from ratecalc.generator.workbook import Row as Row
from ratecalc.generator.workbook import (
    Sheet,
    Title,
    factor,
    headers,
)
from ratecalc.generator.workbook import count as count
from ratecalc.generator.workbook import dollars as dollars
from ratecalc.generator.workbook import fine_factor as fine_factor
from ratecalc.generator.workbook import labelled as labelled
from ratecalc.generator.workbook import money as money
from ratecalc.generator.workbook import percent as percent


def urrt(submission: Submission) -> list[Sheet]:
    areas = Sheet("Wksh 3 - Rating Areas", {})
    areas.put("A1", Title("Rating Area Data Collection"))
    areas.put("A5", *headers("Rating Area", "Rating Factor"))
    factors = submission.pricing.area_factors.items()
    areas.table("A6", ([f"Rating Area {area}", factor(value)] for area, value in factors))
    return [market_experience(submission), plan_information(submission), areas]
