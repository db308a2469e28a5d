"""What fields repeat over, and the members that the templates fix."""

import calendar

from ratecalc.core.fields import Dimension
from ratecalc.core.labels import Label

EXPERIENCE, MANUAL = "experience", "manual"
PRIOR, CURRENT = "prior", "current"
TOTAL = "total"
CAPITATION = "capitation"

CATEGORIES = {
    "inpatient": Label("Inpatient Hospital", "Inpatient"),
    "outpatient": Label("Outpatient Hospital", "Outpatient"),
    "professional": Label("Professional"),
    "other": Label("Other Medical"),
    CAPITATION: Label("Capitation"),
    "drugs": Label("Prescription Drugs", "Prescription Drug"),
}


def _month(member: str) -> str:
    year, month = member.split("-")
    return f"{calendar.month_name[int(month)]} {year}"


PLAN = Dimension("plan", "plans", lambda plan: "all plans" if plan == TOTAL else f"plan {plan}")
PRODUCT = Dimension("product", "products", "product {}".format)
AREA = Dimension(
    "area", "rating areas", lambda area: "all areas" if area == TOTAL else f"Rating Area {area}"
)
AGE = Dimension("age", "ages", lambda age: "all ages" if age == TOTAL else f"age {age}")
QUARTER = Dimension("quarter", "quarters")
MONTH = Dimension("month", "months", _month)
CATEGORY = Dimension("category", "categories", lambda category: CATEGORIES[category].text)
BASIS = Dimension(
    "basis", "columns", {EXPERIENCE: "actual experience", MANUAL: "manual"}.__getitem__
)
YEAR = Dimension("year", "years", {PRIOR: "last year", CURRENT: "this year"}.__getitem__)
PERIOD = Dimension("period", "periods", "{} period".format)
NETWORK = Dimension("network", "networks")
CLAIM_RANGE = Dimension(
    "claim_range",
    "claim ranges",
    lambda floor: "all ranges" if floor == TOTAL else f"claims from ${int(floor):,}",
)
LINE = Dimension("line", "lines", lambda line: line.replace("_", " "))


def quarter_of(month: int) -> str:
    return f"Q{(month + 2) // 3}"
