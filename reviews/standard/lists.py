"""The questions and the checklist of a plan year. Until one is edited, they are these."""

from typing import NamedTuple

from django.db import models
from django.utils.text import slugify

from ratecalc.reading import kinds
from reviews.models.standard import YearLists

FIRST_YEAR = 2024


class AskedOf(models.TextChoices):
    ALL = "all", "Every filing"
    INDIVIDUAL = "individual", "Individual filings"
    SMALL_GROUP = "small_group", "Small group filings"
    OPTIONAL = "optional", "Optional: never asked in a letter"


class Question(NamedTuple):
    key: str
    """Answers are stored under it, and `contradictions` knows the shipped ones by it."""
    title: str
    text: str
    asked_of: str = AskedOf.ALL.value


class Item(NamedTuple):
    key: str
    reference: str
    title: str
    document: str = ""
    """The kind of document that it is, or is a section of."""
    tables: str = ""
    """The numbers of the exhibits' tables that go with it."""


class Lists(NamedTuple):
    questions: list[Question]
    items: list[Item]
    version: int = 0
    taken_from: int | None = None
    """The year of the Department's own lists. None for those shipped."""


_QUESTIONS = [
    Question(
        "membership",
        "Membership",
        "If projected membership is far from current membership, please say why.",
    ),
    Question(
        "experience",
        "Experience period claims",
        "Please confirm that the experience leaves out capitated and non-EHB claims, and say how "
        "drug rebates are projected and where that enters the rates.",
    ),
    Question(
        "covid", "COVID", "Please confirm that only Table 5 holds any adjustment for COVID-19."
    ),
    Question(
        "trend",
        "Trend",
        "Please support any difference between the annual trend of Table 3 and that of Table 5A, "
        "or the use of one trend for all quarters.",
        AskedOf.SMALL_GROUP.value,
    ),
    Question(
        "retention",
        "Retention",
        "Please confirm that Table 6 uses the federal rate of income tax and the year's risk "
        "adjustment user fee, and give commissions PMPM for new and renewing members, in open "
        "and in special enrollment.",
    ),
    Question(
        "pricing-avs",
        "Pricing AVs",
        "Please confirm that the pricing AVs come from a single risk pool, and support their "
        "distance from the metal AVs.",
    ),
    Question(
        "bronze",
        "Expanded bronze",
        "Please show how each expanded bronze plan qualifies as one.",
    ),
    Question(
        "factors",
        "Area and network factors",
        "Please support any change since last year in the rating area or network factors.",
    ),
    Question(
        "emergency",
        "Public health emergency",
        "Please say how the end of the public health emergency affects the rates, morbidity, and "
        "the coverage of COVID-19 tests and vaccines.",
    ),
    Question(
        "mlr",
        "MLR exhibit",
        "Please give the MLR and member months of the last three complete years, as priced and as "
        "they turned out.",
    ),
    Question(
        "withdrawal",
        "Plan of withdrawal",
        "If any plan is discontinued, please confirm that a plan of withdrawal has been filed.",
    ),
]
_OF_THEIR_YEAR = ("covid", "emergency")

_MEMO = kinds.MEMORANDUM
_ITEMS = [
    ("A.2", "Part I: Unified Rate Review Template", kinds.URRT, ""),
    ("A.2", "Part II: consumer justification", kinds.PART_II, ""),
    ("A.2", "Part III: federal actuarial memorandum", _MEMO, ""),
    ("A.2", "Federal rates template", kinds.RATES, ""),
    ("A.2.B", "HIOS submission", "", ""),
    ("A.2.C", "SERFF submission", "", ""),
    ("A.2.D", "SERFF rate and rule schedule", "", ""),
    ("B", "Cover letter", kinds.COVER_LETTER, ""),
    ("D.1.A", "Company information", _MEMO, ""),
    ("D.1.B", "Rate history", _MEMO, ""),
    ("D.1.C", "Average rate change", _MEMO, ""),
    ("D.1.D", "Membership count", _MEMO, "1"),
    ("D.1.E", "Benefit changes", _MEMO, ""),
    ("D.1.F", "Experience period claims and premium", _MEMO, "2"),
    ("D.1.G", "Credibility of data", _MEMO, ""),
    ("D.1.H", "Trend identification", _MEMO, "3"),
    ("D.1.I", "Historical experience", _MEMO, "4"),
    ("D.2.A", "Development of the index rate", _MEMO, "5"),
    ("D.2.B", "Retention items", _MEMO, "6"),
    ("D.2.C", "Normalized allowed claims", _MEMO, "7"),
    ("D.2.D", "Components of rate change", _MEMO, "8, 9"),
    ("D.3", "Plan rate development", _MEMO, "10"),
    ("D.4", "Plan premium development", _MEMO, "11"),
    ("D.5.A", "Age and tobacco factors", _MEMO, "12"),
    ("D.5.B", "Geographic factors", _MEMO, "13"),
    ("D.5.C", "Network factors", _MEMO, "14"),
    ("D.5.D", "Rate change request summary", "", "15"),
    ("D.5.E", "Service area composition", _MEMO, ""),
    ("D.5.F", "Composite rating", _MEMO, ""),
    ("D.6", "Actuarial certification", _MEMO, ""),
    ("E", "Plan design summary and rate tables", kinds.PA_RATE_TABLES, ""),
    ("E", "Service area map", "", ""),
]


def lists_for(year: int | None) -> Lists:
    """A year without lists of its own takes those of the last year that has."""
    own = YearLists.objects.filter(year__lte=year or 0).order_by("year").last()
    if own:
        questions = [Question(**each) for each in own.questions]
        version = own.version if own.year == year else 0
        return Lists(questions, [Item(**each) for each in own.items], version, own.year)
    if year is None or year < FIRST_YEAR:
        return Lists([], [])
    passed = _OF_THEIR_YEAR if year > FIRST_YEAR else ()
    questions = [
        each._replace(asked_of=AskedOf.OPTIONAL.value) if each.key in passed else each
        for each in _QUESTIONS
    ]
    return Lists(questions, [Item(slugify(row[1]), *row) for row in _ITEMS])
