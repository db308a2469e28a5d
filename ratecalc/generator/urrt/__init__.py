"""The Unified Rate Review Template, in the layout of version 6 or, from 2027, of 8.2."""

from ratecalc.generator.submission import Submission
from ratecalc.generator.urrt.market import market_experience
from ratecalc.generator.urrt.plans import plan_information
from ratecalc.generator.workbook import SheetDraft, Title, factor, headers


def urrt(submission: Submission) -> list[SheetDraft]:
    areas = SheetDraft("Wksh 3 - Rating Areas", {})
    areas.put("A1", Title("Rating Area Data Collection"))
    areas.put("A5", *headers("Rating Area", "Rating Factor"))
    factors = submission.pricing.area_factors.items()
    areas.table("A6", ([f"Rating Area {area}", factor(value)] for area, value in factors))
    return [market_experience(submission), plan_information(submission), areas]
